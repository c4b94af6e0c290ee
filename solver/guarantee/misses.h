#pragma once

#include <stop_token>
#include <vector>

#include "solver/fem/orthonormal.h"
#include "solver/guarantee/cell_groups.h"
#include "solver/guarantee/interpolant.h"

namespace wavebound {

/// Upper bounds for δ, which is a formula minus the polynomials that quadrature takes it for along one axis.
/// They are L² norms in space, and root mean squares over the times. Any may be infinite.
struct Miss {
  double norm = 0;       ///< of δ
  double scaled = 0;     ///< of δ times the diameter of its cell
  double mean = 0;       ///< of the mean of δ on each cell, or on each step
  double size = 0;       ///< of the formula itself
  double confirmed = 0;  ///< the share of its worth that samples have shown; the rest is not ruled out
  Point place;           ///< where most is missed
  double t = 0;
  std::vector<double> cells;  ///< squares, in proportion to each cell's share; only for the axis of space
};

/// Where quadrature looks at a formula.
struct Sampling {
  Axis axis = Axis::space;
  CellGroups* cells = nullptr;  ///< triangles; none for a formula in t alone
  int ruleDegree = 2;           ///< in space
  Interval times;
  int pointsPerStep = 1;   ///< of Gauss's rule
  double longestStep = 0;  ///< within the times; 0 if they are one step
};

/// When a search may stop. It only decides how small the bounds get, and never whether they hold.
struct Goal {
  double perNorm = 1;  ///< what each part of the miss is worth
  double perScaled = 0;
  double perMean = 0;
  double enough = 0;  ///< such a worth
  double work = 0;    ///< as a Specimen counts it

  double worthOf(double norm, double scaled, double mean) const;
  double worthOf(const Miss& miss) const { return worthOf(miss.norm, miss.scaled, miss.mean); }
};

/// Bounds what quadrature misses of a formula. Taylor's remainder bounds it on groups of cells. Where that
/// is too crude, one cell or step is cut into pieces, on which a fine rule measures the miss, and Taylor's
/// remainder bounds only what that rule misses in turn.
Miss findMiss(Specimen& formula, const Sampling& sampling, const Goal& goal,
              const std::stop_token& stop = {});

}  // namespace wavebound
