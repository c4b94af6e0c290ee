#pragma once

#include "solver/base/table.h"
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
  /// Σ over the points of field·value, for each component.
  std::array<Table, 2> againstCurls, againstParticular;
  /// ∫ curl·∇Z from Z's nodal values, which is the same on every cell.
  Table curlsAgainstGradient;

  /// The moments of a field's outward flux on the three sides; the curls' part of that; and the transposes of
  /// both parts.
  Table moments, momentsOfCurls, curlsOfMoments, particularOfMoments;
};

/// The orthonormal polynomials along a side.
double sideMode(int degree, double x);

}  // namespace wavebound
