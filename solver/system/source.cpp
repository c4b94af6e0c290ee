#include "solver/system/source.h"

namespace wavebound {
namespace {

/// Factors in t cost nothing per point, so they get the finer rule.
const LineRule& factorRule() {
  static const LineRule rule = gaussRule(8);
  return rule;
}

constexpr int samplesPerStep = 3;

double timeWithin(const TimeSpan& span, double x) { return span.t - (1 - x) * span.k; }

}  // namespace

Source::Source(const Setting& setting, const Quadrature& quadrature)
    : quadrature_(quadrature),
      forcing_(setting.method.forcing),
      linear_(setting.scheme.linearSource),
      f_(setting.source, quadrature),
      shapeProducts_(innerProducts(quadrature, f_.shapes())) {}

int Source::pointsPerStep() const { return separated() ? factorRule().size() : samplesPerStep; }

const Source::Level& Source::level(const TimeSpan& span) {
  Slot& slot = slots_[span.n % slots_.size()];
  if (slot.span == span) return slot.level;
  slot.span.reset();
  if (span.n == 0) {
    slot.level.value = slot.level.mean = f_.at(0, slot.value);
  } else {
    f_.separated() ? averageFactors(span, slot) : averageSamples(span, slot);
  }
  if (forcing_ == Forcing::mean) slot.level.value = slot.level.mean;
  slot.span = span;
  return slot.level;
}

// Both means are the end value plus a mean of differences, which is exact while f stands still.
void Source::averageFactors(const TimeSpan& span, Slot& slot) const {
  const LineRule& rule = factorRule();
  Level& level = slot.level;
  level.value = level.mean = f_.at(span.t, slot.value);
  for (int g = 0; g < rule.size(); ++g) {
    const DataSum inside = f_.at(timeWithin(span, rule.points[g]), slot.value);
    level.mean = level.mean + rule.weights[g] * (inside - level.value);
  }
}

const Samples& Source::valuesAtStart(const TimeSpan& span) {
  const Slot& before = slots_[(span.n - 1) % slots_.size()];
  if (before.span && std::abs(before.span->t - (span.t - span.k)) <= 1e-10 * span.k) return before.value;
  f_.at(span.t - span.k, start_);
  return start_;
}

void Source::averageSamples(const TimeSpan& span, Slot& slot) {
  static const LineRule rule = gaussRule(samplesPerStep);
  const Quadrature& quadrature = quadrature_;
  const Samples* const start = linear_ ? &valuesAtStart(span) : nullptr;
  if (slot.mean.empty()) {
    slot.value = slot.mean = Samples(quadrature.cells(), quadrature.points());
    slot.variance.cells = roomForShares(PerCell::keep, quadrature.cells());
  }
  std::array<double, samplesPerStep + 1> times{span.t};
  for (int g = 0; g < samplesPerStep; ++g) times[g + 1] = timeWithin(span, rule.points[g]);

  const auto averageChunk = [&](int begin, int end) {
    thread_local std::vector<double> inside;
    const Quadrature::Coordinates at = quadrature.coordinates(begin, end);
    inside.resize(samplesPerStep * at.x.size());
    std::array<double*, samplesPerStep + 1> values{&slot.value(begin)};
    for (int g = 0; g < samplesPerStep; ++g) values[g + 1] = &inside[g * at.x.size()];
    f_.function().evaluator.evaluate(at.x, at.y, times, values);
    std::array<double, 1> total{};
    simd::dispatch([&]<class Pack>() {
      for (int cell = begin; cell < end; cell += simd::width<Pack>) {
        Pack variance{};
        for (int q = 0; q < quadrature.points(); ++q) {
          const std::size_t i = slot.value.index(cell - begin, q);
          const Pack last = simd::load<Pack>(values[0] + i);
          Pack shift{};
          for (int g = 0; g < samplesPerStep; ++g) {
            shift += rule.weights[g] * (simd::load<Pack>(values[g + 1] + i) - last);
          }
          slot.mean.store(cell, q, last + shift);
          const Pack rise = start != nullptr ? last - start->load<Pack>(cell, q) : Pack{};
          for (int g = 0; g < samplesPerStep; ++g) {
            const Pack deviation =
                simd::load<Pack>(values[g + 1] + i) - last - shift - (rule.points[g] - 0.5) * rise;
            variance += rule.weights[g] * quadrature.weight<Pack>(cell, q) * deviation * deviation;
          }
        }
        simd::store(&slot.variance.cells[cell], variance);
        total[0] += simd::sum(variance);
      }
    });
    return total;
  };
  slot.variance.total =
      quadrature.workers().sum<1>(simd::padded(quadrature.cells()), quadrature.chunk(), averageChunk)[0];
  if (!std::isfinite(slot.variance.total)) {
    // Sampling one time after another names the first place at fault.
    std::sort(times.begin(), times.end());
    for (const double t : times) f_.at(t, slot.value);
  }
  slot.level = {dataOf(slot.value), dataOf(slot.mean)};
}

Squares Source::variance(const TimeSpan& span, PerCell shares) {
  const DataSum mean = level(span).mean;
  Slot& slot = slots_[span.n % slots_.size()];
  if (!f_.separated()) return shares == PerCell::keep ? slot.variance : Squares{slot.variance.total};

  const LineRule& rule = factorRule();
  const DataSum rise = linear_ ? slot.level.value - f_.at(span.t - span.k, slot.value) : DataSum();
  Squares result{.cells = roomForShares(shares, quadrature_.cells())};
  for (int g = 0; g < rule.size(); ++g) {
    const DataSum deviation =
        f_.at(timeWithin(span, rule.points[g]), slot.value) - mean - (rule.points[g] - 0.5) * rise;
    const double square = squaredNorm(deviation);
    result.total += rule.weights[g] * square;
    if (shares == PerCell::skip || square == 0) continue;
    const Squares part = wavebound::squaredNorm(quadrature_, deviation, shares);
    for (std::size_t i = 0; i < part.cells.size(); ++i) result.cells[i] += rule.weights[g] * part.cells[i];
  }
  return result;
}

double Source::squaredNorm(const DataSum& sum) const {
  if (!f_.separated()) return wavebound::squaredNorm(quadrature_, sum).total;
  double total = 0;
  const double* product = shapeProducts_.data();
  for (const Samples& a : f_.shapes()) {
    for (const Samples& b : f_.shapes()) total += sum.weightOf(a) * sum.weightOf(b) * *product++;
  }
  return std::max(total, 0.0);
}

}  // namespace wavebound
