#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

/// How far a miss δ of the data can move the solution. Each function is one inequality of docs/guarantee.md.
namespace wavebound::weights {

/// The constants of the inequalities, all proved.
struct Levers {
  double leastA = 1;                                              ///< α
  double poincareTime = std::numeric_limits<double>::infinity();  ///< √(C_Ω/α), if all walls are fixed
  double mostDamping = 0;
  double mostA = 1;
};

/// (1) Of u₀: ‖δ‖ + (t/2)^½ C(δ, δ)^½.
inline double ofDisplacement(double norm, double absorbed, double t) {
  return norm + std::sqrt(t / 2 * absorbed);
}

/// (2) Of an impulse of norm 1 and of this age: min{age, √(C_Ω/α)}.
inline double ofImpulse(const Levers& levers, double age) { return std::min(age, levers.poincareTime); }

/// (3) Of an impulse with mean zero on each cell, and with ‖h δ‖ = 1: 1/(π√α).
inline double ofMeanFreeInCells(const Levers& levers) {
  return 1 / (std::numbers::pi * std::sqrt(levers.leastA));
}

/// (4) Of a source with mean zero on a step, and with ∫‖δ‖² = k: k²/π.
inline double ofMeanFreeInStep(double k) { return k * k / std::numbers::pi; }

/// (5) ‖(I − Π)(g w)‖ ≤ 2 dist(g, P_{m−j}) ‖w‖ for a polynomial w of degree j.
inline double ofProduct(double distance, double norm) { return norm == 0 ? 0 : 2 * distance * norm; }

/// (6) ∫‖X‖ over a step, for the paper's cubic through values of these norms at the last three nodes.
/// `slopeBefore` is at least ‖∂Xⁿ⁻¹‖. The line through the last two is smaller.
inline double ofInterpolant(double k, double now, double before, double slopeBefore) {
  return k * (now + before) / 2 + k * (now + before + k * slopeBefore) / 12;
}

/// (7) What the sharp bounds grow by if each bʲ and dʲ does.
class OfEllipticErrors {
 public:
  void add(double k, double b, double d) {
    if (k == 0) first_ = b;
    largest_ = std::max(largest_, b);
    sum_ += k * (d + 4.0 / 9 * dBefore_);
    dBefore_ = d;
  }
  double total() const { return first_ + largest_ + sum_; }

 private:
  double first_ = 0, largest_ = 0, sum_ = 0, dBefore_ = 0;
};

/// On triangles of degree 1 to 4, the mass matrix is at least this share of its diagonal.
constexpr double leastShareOfDiagonal = 0.1;

/// So the function s with ⟨s, φᵢ⟩ = rᵢ has at most this norm, where `sum` is Σ rᵢ²/Mᵢᵢ.
inline double ofResidual(double sum) { return std::sqrt(sum / leastShareOfDiagonal); }

/// Kobayashi's c₀ for a triangle of this diameter is at most (3/83)^½ h².
inline double interpolationError(double diameter) { return std::sqrt(3.0 / 83) * diameter * diameter; }

/// A solution that is not zero on the fixed walls, cut off within a layer along them.
struct WallLayer {
  double area = 0;
  double height = 0;  ///< at least |w|, |w_t| and |∇w| of what is left
  double rate = 0;
  double slope = 0;
};

/// (8) ‖w(t)‖ + ‖w(0)‖ + ∫(‖w_t + cw‖ + ‖√a∇w‖)
inline double ofWallValues(const Levers& levers, const WallLayer& w, double t) {
  return std::sqrt(w.area) *
         (2 * w.height + t * (w.rate + levers.mostDamping * w.height + std::sqrt(levers.mostA) * w.slope));
}

/// The effect of impulses so far, by (2).
class Impulses {
 public:
  /// `lasting` is an effect that does not depend on the age.
  void add(double norm, double lasting = 0) {
    norms_ += norm;
    lasting_ += lasting;
  }
  void age(double k) { aged_ += k * norms_; }
  double effect(const Levers& levers) const {
    return norms_ == 0 ? lasting_ : lasting_ + std::min(aged_, levers.poincareTime * norms_);
  }

 private:
  double norms_ = 0, aged_ = 0, lasting_ = 0;
};

}  // namespace wavebound::weights
