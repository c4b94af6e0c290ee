#pragma once

#include "solver/system/setting.h"

namespace wavebound {

/// The source f on one mesh, with its means over the last three steps.
class Source {
 public:
  Source(const Setting& setting, const Quadrature& quadrature);

  struct Level {
    DataSum value;  ///< fⁿ: f(tⁿ), or the mean where the method says so
    DataSum mean;   ///< f̄ⁿ
  };
  /// Valid until a step with the same number modulo 3 is asked for.
  const Level& level(const TimeSpan& span);

  /// The mean over the step of ‖f − f̄ⁿ − (x − ½)Δ‖², with x from 0 to 1. The rise Δ is fⁿ − fⁿ⁻¹ for a scheme
  /// that takes f to be linear within a step, and otherwise 0.
  Squares variance(const TimeSpan& span, PerCell shares);

  /// Whether every value is a sum of these shapes.
  bool separated() const { return f_.separated(); }
  const std::vector<Samples>& shapes() const { return f_.shapes(); }

  /// Of the Gauss rule that takes the means over a step.
  int pointsPerStep() const;
  /// f(t), in `room` if it needs any.
  DataSum at(double t, Samples& room) const { return f_.at(t, room); }

  /// For any sum of this source's values.
  double squaredNorm(const DataSum& sum) const;

 private:
  struct Slot {
    std::optional<TimeSpan> span;
    Level level;
    Samples value, mean;
    Squares variance;  ///< unless f is separated
  };
  void averageFactors(const TimeSpan& span, Slot& slot) const;
  void averageSamples(const TimeSpan& span, Slot& slot);
  const Samples& valuesAtStart(const TimeSpan& span);

  const Quadrature& quadrature_;
  Forcing forcing_;
  bool linear_;
  SampledFunction f_;
  std::vector<double> shapeProducts_;  ///< ⟨shapeᵢ, shapeⱼ⟩
  Samples start_;
  std::array<Slot, 3> slots_;
};

}  // namespace wavebound
