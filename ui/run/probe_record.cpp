#include "ui/run/probe_record.h"

#include <algorithm>
#include <bit>
#include <complex>
#include <numbers>

namespace wavebound {
namespace {

/// Σ vₙ exp(−2πi nk/N), in place, for N a power of two.
void transform(std::vector<std::complex<double>>& values) {
  const std::size_t size = values.size();
  for (std::size_t i = 1, reversed = 0; i < size; ++i) {
    std::size_t bit = size / 2;
    for (; (reversed & bit) != 0; bit /= 2) reversed ^= bit;
    reversed ^= bit;
    if (i < reversed) std::swap(values[i], values[reversed]);
  }
  for (std::size_t half = 1; half < size; half *= 2) {
    const std::complex<double> turn = std::polar(1.0, -std::numbers::pi / static_cast<double>(half));
    std::complex<double> root = 1;
    for (std::size_t k = 0; k < half; ++k, root *= turn) {
      for (std::size_t i = k; i < size; i += 2 * half) {
        const std::complex<double> odd = root * values[i + half];
        values[i + half] = values[i] - odd;
        values[i] += odd;
      }
    }
  }
}

}  // namespace

void ProbeRecord::add(double time, std::span<const double> values) {
  if (probes() == 0) return;
  const bool lastIsOffGrid = steps_ > 0 && (steps_ - 1) % stride_ != 0;
  if (lastIsOffGrid) table_.resize(table_.size() - width_);
  if (table_.size() + width_ > budget_) thin();
  table_.push_back(time);
  table_.insert(table_.end(), values.begin(), values.end());
  ++steps_;
}

void ProbeRecord::thin() {
  const std::size_t kept = (samples() + 1) / 2;
  for (std::size_t i = width_; i < kept * width_; ++i) table_[i] = table_[i + i / width_ * width_];
  table_.resize(kept * width_);
  stride_ *= 2;
}

std::vector<Point> ProbeRecord::signal(std::size_t probe) const {
  std::vector<Point> points(samples());
  for (std::size_t sample = 0; sample < points.size(); ++sample)
    points[sample] = {time(sample), value(sample, probe)};
  return points;
}

std::vector<Point> spectrumOf(std::span<const Point> signal) {
  constexpr std::size_t mostIntervals = 4096;
  constexpr std::size_t padding = 4;  // so that no peak falls between two frequencies
  if (signal.size() < 4) return {};
  const std::size_t count = std::min(signal.size() - 1, mostIntervals);
  const auto intervals = static_cast<double>(count);
  const double spacing = signal.back().x / intervals;

  std::vector<std::complex<double>> values(std::bit_ceil(padding * count));
  for (std::size_t n = 0, next = 1; n < count; ++n) {
    const double time = static_cast<double>(n) * spacing;
    while (signal[next].x < time) ++next;
    const Point before = signal[next - 1];
    const double window = std::pow(std::sin(std::numbers::pi * static_cast<double>(n) / intervals), 2);
    values[n] = window * std::lerp(before.y, signal[next].y, (time - before.x) / (signal[next].x - before.x));
  }
  transform(values);

  // The window's mean is ½, and a cosine has half of its height at +ω.
  std::vector<Point> spectrum(values.size() / 2);
  const double unit = 2 * std::numbers::pi / (spacing * static_cast<double>(values.size()));
  for (std::size_t k = 0; k < spectrum.size(); ++k)
    spectrum[k] = {unit * static_cast<double>(k), 4 * std::sqrt(std::norm(values[k])) / intervals};
  return spectrum;
}

}  // namespace wavebound
