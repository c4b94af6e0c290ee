#pragma once

#include "solver/collocation/collocation.h"
#include "solver/system/data_audit.h"

namespace wavebound {

/// What interval arithmetic proves about a and c on each cell of the companion's mesh, and what their
/// quadrature therefore adds to the radius.
class CellCoefficients {
 public:
  /// The system must outlive it.
  explicit CellCoefficients(const WaveSystem& system);

  /// Holds every value of a in the cell, and its lower end is positive.
  std::vector<Interval> ranges;
  /// Whether a may jump inside the cell. Quadrature is then not trusted with a, and the radius takes the
  /// worst of its range.
  std::vector<char> rough;
  /// A coefficient that has no bound. Nothing is added for either then.
  std::optional<Culprit> unbounded;

  bool vary() const { return varying_.has_value(); }
  /// The most by which the rule falls short of ‖σ/√a‖², and of a(Z, Z), as factors.
  double fluxFactor() const { return fluxFactor_; }
  double energyFactor() const { return energyFactor_; }

  /// Turns each cell's mean square of the gap over a step, by quadrature, into one that holds for the true a.
  void widenGaps(const StepPolynomial& z, std::vector<double>& squares) const;
  /// At least the root mean square over a step of what the rule misses of c(Z − u₀), with ‖Z(0) − u₀‖² =
  /// `displacement`. Adds the cells' squares, times `factor`, to `cells`.
  double missedDrag(const StepPolynomial& z, const Vector& first, double displacement, double factor,
                    std::vector<double>& cells) const;

 private:
  struct Varying {
    Varying(const WaveSystem& system, int degree);

    Smoothness a, c;
    ProductMiss ofGradient, ofValues;
  };

  /// max a/min a, for which the cell's rule takes no account.
  double ratioOn(int cell) const;

  std::optional<Varying> varying_;
  double fluxFactor_ = 1, energyFactor_ = 1;
  double spreadOfC_ = 0;
};

}  // namespace wavebound
