#pragma once

#include "solver/enclosure/stages.h"
#include "solver/fem/element.h"
#include "solver/fem/rules.h"

namespace wavebound {

/// The Raviart–Thomas fields of degree r on the reference triangle, in two parts: one particular field for
/// each polynomial divergence of degree r, and the curls of the polynomials of degree r + 1, which have none.
/// Divergences, curls and the moments on each side all have orthonormal bases. Piola's map takes them to a
/// cell.
struct FluxElement {
  FluxElement(const Element& element, const CellRule& rule);

  int divergences;  ///< as many as the element has nodes
  int curls;
  int momentsPerSide;

  // To the coefficients of a divergence, from nodal values and from values at the points; and back to those.
  Table divergenceOfNodal, divergenceOfValues, valuesOfDivergence;

  // For each of the two components: to values at the points. A field has its divergence's coefficients first.
  std::array<Table, 2> gradient, particular, field;
  /// Σ over the points of curl·value, for each component.
  std::array<Table, 2> againstCurls;
  /// ∫ curl·∇Z from Z's nodal values, which is the same on every cell.
  Table curlsAgainstGradient;

  /// The moments of a field's outward flux on the three sides; and the transpose of the curls' part of that.
  Table moments, curlsOfMoments;

  /// Row q holds each curl at point q, for each component; and row i each curl's moment i.
  std::array<std::vector<double>, 2> curlValues;
  std::vector<double> curlMoments;
};

/// The orthonormal polynomials along a side.
double sideMode(int degree, double x);

}  // namespace wavebound
