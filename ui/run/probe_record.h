#pragma once

#include <deque>
#include <span>
#include <vector>

#include "solver/geometry/point.h"

namespace wavebound {

/// U at each probe against time. Past its budget it keeps every second step, then every fourth, and so on,
/// and always the last.
class ProbeRecord {
 public:
  /// The budget counts values.
  explicit ProbeRecord(std::size_t probes = 0, std::size_t budget = 8'400'000)
      : width_(probes + 1), budget_(budget) {}

  void add(double time, std::span<const double> values);

  std::size_t probes() const { return width_ - 1; }
  std::size_t samples() const { return table_.size() / width_; }
  /// The steps from one sample to the next.
  std::size_t stride() const { return stride_; }
  double time(std::size_t sample) const { return table_[sample * width_]; }
  double value(std::size_t sample, std::size_t probe) const { return table_[sample * width_ + probe + 1]; }
  std::vector<Point> signal(std::size_t probe) const;

 private:
  void thin();

  std::size_t width_;
  std::size_t budget_;
  std::size_t stride_ = 1;
  std::size_t steps_ = 0;
  std::deque<double> table_;  ///< row by row, with the time first
};

/// The height of each angular frequency ω in a signal from t = 0, under a Hann window: A cos(ωt) gives a peak
/// of height A at ω. Signals with the same times have the same frequencies.
std::vector<Point> spectrumOf(std::span<const Point> signal);

}  // namespace wavebound
