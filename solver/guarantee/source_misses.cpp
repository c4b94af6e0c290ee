#include "solver/guarantee/source_misses.h"

#include "solver/guarantee/branch_and_bound.h"

namespace wavebound {
namespace {

/// δ = (S − ΠS)·Iτ + S·(τ − Iτ), where I interpolates at the step's Gauss points.
class SeparatedMisses final : public SourceMisses {
 public:
  SeparatedMisses(Ledger& ledger, const std::vector<SeparatedTerm>& terms)
      : ledger_(ledger), rule_(gaussRule(ledger.sampled.pointsPerStep)) {
    for (const SeparatedTerm& term : terms)
      terms_.push_back({term.time, Specimen(term.space), Specimen(term.time)});
  }

  double enterStep(double negligible) override {
    const double k = ledger_.grid.step(ledger_.n);
    const Interval span{ledger_.grid.time(ledger_.n - 1), ledger_.grid.time(ledger_.n)};
    const double enough = negligible * k / span.high / (2.0 * static_cast<double>(terms_.size()));
    double inTime = 0;
    for (Term& term : terms_) {
      double meanSquare = 0;
      for (int g = 0; g < rule_.size(); ++g)
        meanSquare += rule_.weights[g] * std::pow(term.time(0, 0, span.low + rule_.points[g] * k), 2);
      const double strength = k * std::sqrt(meanSquare);
      lookAtShape(term, strength, enough);
      const double ofShape = ledger_.enterImpulse(ledger_.inSpace, term.ofShape, strength);
      term.charged += ofShape;
      ledger_.inSpace.blame(ofShape / k, term.ofShape.place, span.middle());

      const double size = term.ofShape.size;
      if (size == 0) continue;
      const Miss miss =
          ledger_.search(term.factor, {.axis = Axis::time, .times = span, .pointsPerStep = rule_.size()},
                         ledger_.goalWithinSteps(k, enough / (size * k),
                                                 ledger_.purse / (ledger_.grid.steps() - ledger_.n + 20)));
      const double ofFactor = ledger_.enterWithinStep(miss, size);
      inTime += ofFactor;
      std::isinf(size) ? ledger_.inSpace.blame(ofFactor, term.ofShape.place, miss.t)
                       : ledger_.inTime.blame(ofFactor / k, {}, miss.t);
    }
    return inTime;
  }

  void spread(std::vector<double>& cells) const override {
    for (const Term& term : terms_) ledger_.spread(term.ofShape, term.charged, cells);
  }

 private:
  struct Term {
    Formula time;
    Specimen shape, factor;
    Miss ofShape;
    double work = 0;     ///< of the last search of the shape; infinite if no longer one helps
    double charged = 0;  ///< the effect since that search
  };

  /// A first search is short, and each later one four times as long. A short step leaves the next to the next
  /// step.
  void lookAtShape(Term& term, double strength, double enough) {
    const auto effect = [&] {
      return times(strength, ledger_.goalOfImpulse().worthOf(0, term.ofShape.scaled, term.ofShape.mean));
    };
    while (term.work == 0 || (effect() > enough && !std::isinf(term.work))) {
      ledger_.spread(term.ofShape, std::exchange(term.charged, 0), ledger_.shares);
      const double affordable = ledger_.purse / (8.0 * static_cast<double>(terms_.size()));
      term.work = std::min(std::max(4 * term.work, 1e5), affordable);
      const double before = term.shape.work();
      term.ofShape = ledger_.search(term.shape, {Axis::space, &*ledger_.groups, ledger_.sampled.ruleDegree},
                                    ledger_.goalOfImpulse(0, term.work));
      if (term.work == affordable || term.shape.work() - before < term.work) term.work = HUGE_VAL;
      if (ledger_.grid.step(ledger_.n) <= ledger_.grid.end() / 100) return;
    }
  }

  Ledger& ledger_;
  LineRule rule_;
  std::vector<Term> terms_;
};

/// δ = (f − Πf) + Π(f − If). One search serves a window of many steps.
class JointMisses final : public SourceMisses {
 public:
  JointMisses(Ledger& ledger, const Formula& f, int life) : ledger_(ledger), f_(f) {
    lengths_.fill(std::min(life, longestWindow()));
  }

  // Up to the time t, a window from t₀ to t₁ has ∫‖δ‖ ≤ ((t − t₀)(t₁ − t₀))^½·rms. Its bound in time holds on
  // each step.
  double enterStep(double negligible) override {
    const Window& inSpace = windowAlong(Axis::space, negligible / 2);
    const auto rootOfAge = [&](int n) { return std::sqrt(ledger_.grid.time(n) - inSpace.times.low); };
    ledger_.enterImpulse(
        ledger_.inSpace, inSpace.miss,
        std::sqrt(inSpace.times.width()) * (rootOfAge(ledger_.n) - rootOfAge(ledger_.n - 1)));
    if (ledger_.n == inSpace.first)
      ledger_.spread(inSpace.miss, times(ledger_.counted(inSpace.miss), inSpace.effect), ledger_.shares);
    return ledger_.enterWithinStep(windowAlong(Axis::time, negligible / 2).miss, 1);
  }

 private:
  /// Steps from `first` to `last`, with what is missed during them.
  struct Window {
    int first = 0, last = 0;
    Interval times;
    Miss miss;
    double effect = 0;
    bool crude = false;  ///< a shorter one might lower the effect
    double urgency = 0;
    int depth = 0;
  };

  int longestWindow() const { return ledger_.grid.steps() / 10 + 2; }

  const Window& windowAlong(Axis axis, double negligible) {
    std::vector<Window>& windows = windows_[static_cast<int>(axis)];
    if (!windows.empty() && windows.back().last < ledger_.n) windows.pop_back();
    if (windows.empty()) windows = lookAhead(axis, negligible, lengths_[static_cast<int>(axis)]);
    const Window& window = windows.back();
    (axis == Axis::space ? ledger_.inSpace : ledger_.inTime)
        .blame(window.effect / window.times.width(), window.miss.place, window.miss.t);
    return window;
  }

  Window assess(Axis axis, int first, int last, int depth, double rate, double work) {
    Window window{.first = first,
                  .last = last,
                  .times = {ledger_.grid.time(first - 1), ledger_.grid.time(last)},
                  .depth = depth};
    double k = 0;
    for (int n = first; n <= last; ++n) k = std::max(k, ledger_.grid.step(n));
    // A shorter window needs almost as long a search.
    work = std::min(work, std::max(std::ldexp(work, -depth), 2e6));
    const Goal goal =
        axis == Axis::space ? ledger_.goalOfImpulse(rate, work) : ledger_.goalWithinSteps(k, rate, work);
    const double before = f_.work();
    window.miss = ledger_.search(f_,
                                 {axis, &*ledger_.groups, ledger_.sampled.ruleDegree, window.times,
                                  ledger_.sampled.pointsPerStep, first < last ? k : 0},
                                 goal);
    window.effect = window.times.width() * goal.worthOf(window.miss);
    // A search that ran out of work would do so again, unless something brief is in the way.
    window.crude = goal.worthOf(window.miss) > (f_.work() - before > work ? 100 : 3) * rate &&
                   window.miss.confirmed < 0.5;
    window.urgency = first < last && window.crude ? window.effect : settled;
    return window;
  }

  /// Covers the next steps with windows, the latest first. They are halved while that lowers an effect that
  /// is not negligible. The next ones start from the length that served.
  std::vector<Window> lookAhead(Axis axis, double negligible, int& length) {
    const int left = ledger_.grid.steps() - ledger_.n + 1;
    const int count = 2 * left < 3 * length ? left : length;
    const int last = ledger_.n + count - 1;
    const double rate = negligible / ledger_.grid.time(last);
    const double purse = ledger_.purse;
    const double work = purse * count / (left + count) * (axis == Axis::space ? 0.85 : 0.4);
    bool lost = false;
    const auto cut = [&](Window whole, const auto& keep) {
      const int middle = (whole.first + whole.last) / 2;
      std::array halves{assess(axis, whole.first, middle, whole.depth + 1, rate, work),
                        assess(axis, middle + 1, whole.last, whole.depth + 1, rate, work)};
      const double effect = halves[0].effect + halves[1].effect;
      const bool concentrated = std::max(halves[0].effect, halves[1].effect) > 0.9 * effect;
      whole.urgency = settled;
      if (effect > (concentrated ? 1 : 0.8) * whole.effect) return keep(std::move(whole));
      for (Window& half : halves) {
        lost = lost || (half.first == half.last && std::isinf(half.effect));
        keep(std::move(half));
      }
    };
    const auto done = [&](const std::vector<Window>& windows) {
      return lost || (purse - ledger_.purse > 2 * work && std::isfinite(windows.front().effect));
    };
    std::vector<Window> windows =
        branchAndBound<Window>({assess(axis, ledger_.n, last, 0, rate, work)}, done, cut, ledger_.stop);
    const Window& longest = *std::ranges::min_element(windows, {}, &Window::depth);
    length = longest.last - longest.first + 1;
    if (longest.depth == 0 && !longest.crude) length = std::min(length * 9 / 8 + 1, longestWindow());
    std::ranges::sort(windows, std::greater(), &Window::first);
    return windows;
  }

  Ledger& ledger_;
  Specimen f_;
  std::array<std::vector<Window>, 2> windows_;
  std::array<int, 2> lengths_{};
};

}  // namespace

std::unique_ptr<SourceMisses> separatedMisses(Ledger& ledger, const std::vector<SeparatedTerm>& terms) {
  return std::make_unique<SeparatedMisses>(ledger, terms);
}

std::unique_ptr<SourceMisses> jointMisses(Ledger& ledger, const Formula& f, int life) {
  return std::make_unique<JointMisses>(ledger, f, life);
}

}  // namespace wavebound
