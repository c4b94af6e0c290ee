#pragma once

#include "solver/fem/coefficient.h"
#include "solver/formula/interval.h"

namespace wavebound {

/// ĉ_p: ‖v − Π_p v‖ ≤ ĉ_p‖∇v‖ on the equilateral triangle of side 1. ĉ₄ serves for higher degrees.
double referenceProjectionConstant(int degree);

/// c_K = ĉ_p s_K/√α_K, so that ‖v − Π_p v‖ ≤ c_K‖√a ∇v‖ on a cell where a ≥ α_K. s_K is the largest stretch
/// of the map from the equilateral triangle: s_K² = Q + (Q² − 16S²/3)^½, with the area S and the mean Q of
/// the squared sides.
double projectionConstant(const Mesh& mesh, int cell, int degree, double leastA);

/// t_e = ((|e|/S) h_K² (1 + π)/(π² α_K))^½, so that ‖v − mean_K v‖_e ≤ t_e‖√a ∇v‖_K.
double traceConstant(const Mesh& mesh, int cell, int side, double leastA);

/// For each cell, an interval that holds the coefficient. Its lower end is at least `least`, and its upper
/// one may be infinite.
std::vector<Interval> rangesOnCells(const MediumFormulas& formulas, const Mesh& mesh, const Layout& layout,
                                    double least);

}  // namespace wavebound
