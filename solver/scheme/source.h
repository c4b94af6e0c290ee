#pragma once

#include "solver/scheme/setting.h"

namespace wavebound {

/// The source f on one mesh, with its means over the last three steps.
class Source {
 public:
  Source(const Setting& setting, const Space& space);

  struct Level {
    Blend value;  ///< fⁿ: f(tⁿ), or the mean where the method says so
    Blend mean;   ///< f̄ⁿ
  };
  /// Valid until a step with the same number modulo 3 is asked for.
  const Level& level(const TimeSpan& span);

  /// The mean over the step of ‖f̄ⁿ − f‖².
  Squares variance(const TimeSpan& span, Shares shares);

  /// Whether every value is a blend of these shapes.
  bool separated() const { return f_.separated(); }
  const std::vector<Samples>& shapes() const { return f_.shapes(); }

  /// f(t), in `room` if it needs any.
  Blend at(double t, Samples& room) const { return f_.at(t, room); }

  /// For any blend of this source's values: its squared norm, and ⟨blend, φᵢ⟩.
  double squaredNorm(const Blend& blend) const;
  void load(const Blend& blend, Vector& result);

 private:
  struct Slot {
    std::optional<TimeSpan> span;
    Level level;
    Samples value, mean;
    Squares variance;  ///< unless f is separated
  };
  void averageFactors(const TimeSpan& span, Slot& slot) const;
  void averageSamples(const TimeSpan& span, Slot& slot) const;

  const Space& space_;
  Forcing forcing_;
  SampledFunction f_;
  std::vector<double> shapeProducts_;  ///< ⟨shapeᵢ, shapeⱼ⟩
  std::vector<Vector> shapeLoads_;
  std::array<Slot, 3> slots_;
};

}  // namespace wavebound
