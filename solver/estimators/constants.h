#pragma once

#include <limits>

#include "solver/mesh/cut.h"

namespace wavebound {

/// The constants that enter the bounds.
struct Constants {
  double cEl = 1;                                           ///< C_el, assumed by the residual estimator
  double cOmega = 0;                                        ///< C_Ω: ‖v‖² ≤ C_Ω‖∇v‖²
  double alpha = 0;                                         ///< α = min a
  double maxGradientA = 0;                                  ///< max |∇a|
  double cMesh = std::numeric_limits<double>::quiet_NaN();  ///< C_T of the last mesh, with the flux estimator

  /// C_reg = (1 + max|∇a|·√C_Ω/α)/α, so that |φ|₂ ≤ C_reg‖∇·(a∇φ)‖ on a convex polygon.
  double cReg() const;
};

/// C_Ω from the bounding box (domain monotonicity) or the area (Faber–Krahn), whichever gives less.
double poincareConstant(const Box& box, double area);

/// ‖φ − Iφ‖ ≤ c0·|φ|₂ and ‖∇(φ − Iφ)‖ ≤ c1·|φ|₂ for the linear interpolant on a triangle.
struct InterpolationConstants {
  double c0;
  double c1;
};

/// By the formulas of K. Kobayashi.
InterpolationConstants interpolationConstants(const Triangle& triangle);

}  // namespace wavebound
