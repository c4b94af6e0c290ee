#pragma once

#include "solver/geometry/loops.h"
#include "solver/guarantee/culprit.h"
#include "solver/guarantee/misses.h"
#include "solver/guarantee/weights.h"
#include "solver/problem/time_grid.h"

namespace wavebound {

/// A side of a cell on an open wall, and the line just inside it on which the solver samples u₀.
struct OpenWall {
  Segment side;
  Segment sampled;
};

/// How a solver samples the data on one mesh.
struct SampledMesh {
  std::shared_ptr<const Mesh> mesh;
  int ruleDegree = 2;      ///< of the source
  int initialDegree = 2;   ///< of u₀ and u₁
  bool separated = false;  ///< whether the source is sampled shape by shape
  int pointsPerStep = 1;
  std::vector<OpenWall> openWalls;  ///< along which u₀ is sampled, at so many Gauss points each
  int pointsPerWall = 1;
};

/// Whether all counts that cannot be ruled out, or only what samples confirm. Only the first is a bound; the
/// second says where refining would pay.
enum class Counting { proved, confirmed };

/// What is missed of one datum along one axis.
struct Account {
  Culprit culprit;
  weights::Impulses impulses;
  double heaviest = 0;

  void blame(double weight, std::optional<Point> place, std::optional<double> t) {
    if (weight > heaviest) std::tie(heaviest, culprit.place, culprit.t) = std::tie(weight, place, t);
  }
};

/// Zero times anything is zero, since a datum that is not there is not missed.
inline double times(double a, double b) { return a == 0 || b == 0 ? 0 : a * b; }

/// What the searches of one pass share: how far it has come, the work that is left, and what they have found.
struct Ledger {
  const TimeGrid& grid;
  weights::Levers levers;
  double purse = 0;  ///< the work that all further searches may do
  std::stop_token stop;
  Counting counting = Counting::proved;

  int n = 0;  ///< the present step
  SampledMesh sampled;
  std::shared_ptr<const Mesh> triangles;
  std::optional<CellGroups> groups;
  std::vector<double> shares;  ///< of the mesh's cells

  Account u0, u1, inSpace, inTime;
  double displacement = 0, absorbed = 0;  ///< ‖δ‖ and C(δ, δ) of u₀

  /// Pays from the purse.
  Miss search(Specimen& formula, const Sampling& sampling, Goal goal);
  double counted(const Miss& miss) const { return counting == Counting::proved ? 1 : miss.confirmed; }

  /// For an impulse, whose miss in space has a mean on each cell and a rest; and for a miss within steps,
  /// which has a mean on each and a rest.
  Goal goalOfImpulse(double enough = 0, double work = 0) const;
  Goal goalWithinSteps(double k, double enough = 0, double work = 0) const;

  /// Enter such a miss, times the strength, and return the most that it can come to. The second is of the
  /// present step.
  double enterImpulse(Account& account, const Miss& miss, double strength) const;
  double enterWithinStep(const Miss& miss, double strength);

  /// Adds an effect to the shares of the cells that it comes from.
  void spread(const Miss& miss, double effect, std::vector<double>& cells) const;
};

}  // namespace wavebound
