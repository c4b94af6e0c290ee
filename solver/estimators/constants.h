#pragma once

namespace wavebound {

/// The constants that enter the bounds.
struct Constants {
  double cEl = 1;           ///< C_el, assumed by the residual estimator
  double cOmega = 0;        ///< C_Ω: ‖v‖² ≤ C_Ω‖∇v‖²
  double alpha = 0;         ///< α = min a
  double maxGradientA = 0;  ///< max |∇a|

  /// C_reg = (1 + max|∇a|·√C_Ω/α)/α, so that |φ|₂ ≤ C_reg‖∇·(a∇φ)‖ on a convex polygon.
  double cReg() const;
};

}  // namespace wavebound
