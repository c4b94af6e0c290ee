#include "solver/guarantee/minimum.h"

#include "solver/guarantee/branch_and_bound.h"
#include "solver/guarantee/ranges.h"

namespace wavebound {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

/// A tile's urgency is minus its lower bound.
class Minimizer {
 public:
  Minimizer(const Formula& formula, CellGroups& groups)
      : groups_(groups),
        values_(formula),
        direction_(values_.soleDirection()),
        slopes_{Ranges(formula.derivative(Variable::x)), Ranges(formula.derivative(Variable::y)),
                Ranges(formula.derivative(Variable::t))} {}

  Minimum run(Interval times, double share, double enough, double mostWork, const std::stop_token& stop) {
    double uncut = infinity;
    const auto done = [&](const std::vector<Tile>& tiles) {
      const double bound = -tiles.front().urgency;
      return std::isnan(best_.found) || bound >= best_.found - share * std::abs(best_.found) ||
             bound >= std::min(enough, uncut) || work() > mostWork;
    };
    const auto cut = [&](const Tile& whole, const auto& keep) {
      std::vector<Tile> parts = partsToSearch(whole);
      if (parts.empty()) uncut = -whole.urgency;
      for (Tile& part : parts) {
        if (assess(part)) keep(part);
      }
    };
    Tile all{groups_.patch(CellGroups::all, times), CellGroups::all, 0, infinity};
    assess(all);
    const std::vector<Tile> left = branchAndBound<Tile>({all}, done, cut, stop);
    best_.bound = std::min({uncut, left.empty() ? infinity : -left.front().urgency, best_.found});
    return best_;
  }

 private:
  double work() const { return values_.work() + slopes_[0].work() + slopes_[1].work() + slopes_[2].work(); }

  /// Along a straight wall nothing changes, so two half-size copies of a patch hold all its values.
  std::vector<Tile> partsToSearch(const Tile& tile) const {
    std::vector<Tile> parts = partsOf(tile, groups_, values_.inSpace(), values_.inTime());
    if (!direction_ || parts.size() != 4) return parts;
    const Patch& patch = tile.patch;
    const auto [first, last] = std::ranges::minmax(std::span(patch.corners).first(patch.count), {},
                                                   [&](Point corner) { return dot(corner, *direction_); });
    parts.resize(2);
    for (int i = 0; i < patch.count; ++i) {
      parts[0].patch.corners[i] = midpoint(patch.corners[i], first);
      parts[1].patch.corners[i] = midpoint(patch.corners[i], last);
    }
    return parts;
  }

  void sample(const Patch& patch, double t) {
    for (int i = 0; i <= patch.count; ++i) {
      const Point place = i < patch.count ? patch.corners[i] : patch.centre();
      const double value = values_.formula()(place.x, place.y, t);
      // A quotient may be 0/0 at one point, but not also beside it.
      const Point beside = place + 1e-3 * (patch.at({0.31, 0.17}) - place);
      const bool undefined = std::isnan(value) && std::isnan(values_.formula()(beside.x, beside.y, t));
      if (value < best_.found || undefined) best_ = {0, value, place};
    }
  }

  /// g(p) ≥ g(c) + ∇g·(p − c), for some gradient on the patch. Its error falls with the square of the size.
  double meanValueBound(const Patch& patch) {
    const Point centre = patch.centre();
    const Interval dx = slopes_[0].on(patch).values;
    const Interval dy = slopes_[1].on(patch).values;
    const double drift = values_.inTime() ? slopes_[2].on(patch).values.largest() * patch.t.width() / 2 : 0;
    if (!std::isfinite(dx.width() + dy.width() + drift)) return -infinity;
    double fall = 0;
    for (int i = 0; i < patch.count; ++i) {
      const Point to = patch.corners[i] - centre;
      fall = std::min(fall, to.x * (to.x > 0 ? dx.low : dx.high) + to.y * (to.y > 0 ? dy.low : dy.high));
    }
    return values_.formula()(centre.x, centre.y, patch.t.middle()) + fall - drift;
  }

  /// Whether the tile may hold a value below the least that is known.
  bool assess(Tile& tile) {
    const Enclosure range = values_.on(tile.patch);
    double bound = std::max(-tile.urgency, range.values.low);
    if (bound < best_.found && range.lipschitz) bound = std::fmax(bound, meanValueBound(tile.patch));
    tile.urgency = -bound;
    if (bound >= best_.found) return false;
    sample(tile.group < 0 ? tile.patch : Patch::of(groups_.mesh(), groups_.firstCell(tile.group)),
           tile.patch.t.middle());
    return true;
  }

  CellGroups& groups_;
  Ranges values_;
  std::optional<Point> direction_;
  std::array<Ranges, 3> slopes_;
  Minimum best_{0, std::numeric_limits<double>::max(), {}};
};

}  // namespace

Minimum findMinimum(const Formula& formula, CellGroups& groups, double share, double enough,
                    const std::stop_token& stop) {
  return Minimizer(formula, groups).run({}, share, enough, 1e7, stop);
}

Interval findLargest(const Formula& formula, CellGroups& groups, Interval times,
                     const std::stop_token& stop) {
  if (const std::optional<double> value = formula.constant()) return {std::abs(*value), std::abs(*value)};
  symbolic::Graph graph;
  const Formula depth = graph.extract(graph.scale(-1, graph.make(symbolic::Op::abs, graph.insert(formula))));
  const Minimum least = Minimizer(depth, groups).run(times, 0.2, infinity, 1e5, stop);
  return {std::isfinite(least.found) ? std::max(0.0, -least.found) : 0,
          std::isnan(least.found) ? infinity : -least.bound};
}

}  // namespace wavebound
