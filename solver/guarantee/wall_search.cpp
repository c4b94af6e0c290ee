#include "solver/guarantee/wall_search.h"

#include <numbers>

#include "solver/formula/batch_evaluator.h"
#include "solver/guarantee/branch_and_bound.h"
#include "solver/guarantee/series.h"

namespace wavebound {
namespace {

/// So many of Chebyshev's points along the wall, and in time. Their Lebesgue constant is below the second.
constexpr int points = 12;
constexpr double lebesgue = 2.6;

/// A stretch of wall during some time. Its urgency is its bound.
struct Stretch {
  WallPiece piece;
  Interval t;
  bool cutTime = false;  ///< next
  double urgency = 0;
  int depth = 0;
};

class WallSearch {
 public:
  explicit WallSearch(const WallCondition& condition)
      : ranges_{Ranges(condition.fluxX), Ranges(condition.fluxY), Ranges(condition.rest)},
        evaluators_{BatchEvaluator(condition.fluxX), BatchEvaluator(condition.fluxY),
                    BatchEvaluator(condition.rest)} {}

  WallMiss miss;

  // Terms that cancel defeat intervals. So |g| ≤ Λ² max|samples| + (1 + Λ)(dist along + Λ dist in time)
  // serves too.
  Stretch assess(const WallPiece& piece, Interval t, int depth) {
    const Patch patch{{piece.from, piece.to, piece.to}, 3, t};
    const std::array factors{piece.normal.x, piece.normal.y, 1.0};
    Interval range;
    double inSpace = 0;
    double inTime = 0;
    for (int part = 0; part < 3; ++part) {
      if (factors[part] == 0) continue;
      Ranges& ranges = ranges_[part];
      range = rangeOf(
          symbolic::Op::add, range,
          rangeOf(symbolic::Op::multiply, ranges.onClosed(patch).values, {factors[part], factors[part]}));
      inSpace += std::abs(factors[part]) * series_.inSpace(ranges, patch.reach(), points - 1)[points - 1];
      inTime += std::abs(factors[part]) * series_.inTime(ranges, t.width() / 2, points - 1)[points - 1];
    }
    const double sampled = range.largest() > miss.found ? largestSample(piece, t, factors) : HUGE_VAL;
    const double bound = lebesgue * lebesgue * sampled + (1 + lebesgue) * (inSpace + lebesgue * inTime);
    const bool cutTime = piece.from == piece.to ||
                         (inTime == inSpace || bound > range.largest() ? depth % 2 == 1 : inTime > inSpace);
    return {piece, t, cutTime && t.width() > 0 && std::ranges::any_of(ranges_, &Ranges::inTime),
            std::fmin(range.largest(), bound), depth};
  }

 private:
  double largestSample(const WallPiece& piece, Interval t, const std::array<double, 3>& factors) {
    std::array<double, points> x{}, y{}, times{};
    std::array<std::array<double, points>, points> values{}, sum{};
    std::array<double*, points> rows{};
    for (int i = 0; i < points; ++i) {
      const double share = (1 - std::cos(std::numbers::pi * (i + 0.5) / points)) / 2;
      x[i] = std::lerp(piece.from.x, piece.to.x, share);
      y[i] = std::lerp(piece.from.y, piece.to.y, share);
      times[i] = std::lerp(t.low, t.high, share);
      rows[i] = values[i].data();
    }
    for (int part = 0; part < 3; ++part) {
      if (factors[part] == 0) continue;
      evaluators_[part].evaluate(x, y, times, rows);
      for (int i = 0; i < points * points; ++i)
        sum[i / points][i % points] += factors[part] * values[i / points][i % points];
    }
    double largest = 0;
    for (int i = 0; i < points * points; ++i) {
      const double height = std::abs(sum[i / points][i % points]);
      largest = std::isnan(height) ? HUGE_VAL : std::max(largest, height);
      if (height > miss.found && std::isfinite(height))
        miss = {height, 0, {{x[i % points], y[i % points]}, times[i / points]}};
    }
    return largest;
  }

  std::array<Ranges, 3> ranges_;
  std::array<BatchEvaluator, 3> evaluators_;
  Series series_;
};

}  // namespace

std::vector<WallPiece> joined(std::span<const WallPiece> pieces) {
  std::vector<WallPiece> lines;
  for (const WallPiece& piece : pieces) {
    if (!lines.empty() && lines.back().to == piece.from && lines.back().normal == piece.normal) {
      lines.back().to = piece.to;
    } else {
      lines.push_back(piece);
    }
  }
  return lines;
}

WallMiss largestOnWall(const WallCondition& condition, std::span<const WallPiece> pieces, double end,
                       double small, const std::stop_token& stop) {
  WallSearch search(condition);
  std::vector<Stretch> stretches;
  for (const WallPiece& piece : joined(pieces)) stretches.push_back(search.assess(piece, {0, end}, 0));
  int budget = 3000;
  const auto done = [&](const std::vector<Stretch>& left) {
    return left.front().urgency <= std::max(small, 1.002 * search.miss.found) || --budget < 0;
  };
  const auto cut = [&](const Stretch& whole, const auto& keep) {
    for (const bool upper : {false, true}) {
      Stretch part = whole;
      if (whole.cutTime) {
        (upper ? part.t.low : part.t.high) = whole.t.middle();
      } else {
        (upper ? part.piece.from : part.piece.to) = midpoint(whole.piece.from, whole.piece.to);
      }
      keep(search.assess(part.piece, part.t, whole.depth + 1));
    }
  };
  stretches = branchAndBound(std::move(stretches), done, cut, stop);
  search.miss.bound = stretches.empty() ? 0 : stretches.front().urgency;
  return search.miss;
}

}  // namespace wavebound
