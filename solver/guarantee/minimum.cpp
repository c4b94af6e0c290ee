#include "solver/guarantee/minimum.h"

#include <queue>

#include "solver/base/errors.h"
#include "solver/guarantee/ranges.h"

namespace wavebound {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();
constexpr double mostWork = 1e7;
constexpr int cutsBeforeSampling = 3;

class Minimizer {
 public:
  Minimizer(const Formula& formula, CellGroups& groups)
      : groups_(groups),
        values_(formula),
        direction_(values_.soleDirection()),
        slopes_{Ranges(formula.derivative(Variable::x)), Ranges(formula.derivative(Variable::y))} {}

  Minimum run(double share, double enough, const std::stop_token& stop) {
    add({groups_.patch(CellGroups::all), CellGroups::all});
    double uncut = infinity;
    while (!parts_.empty() && !std::isnan(best_.found)) {
      throwIfCancelled(stop);
      const Part whole = parts_.top();
      const bool close = whole.bound >= best_.found - share * std::abs(best_.found);
      if (close || whole.bound >= std::min(enough, uncut) || work() > mostWork) break;
      parts_.pop();
      if (whole.group >= 0 && !groups_[whole.group].isOneCell()) {
        for (const int half : groups_.halves(whole.group))
          add({groups_.patch(half), half, 0, whole.bound, whole.depth + 1});
      } else if (whole.patch.isSpeck()) {
        uncut = whole.bound;
      } else {
        for (const Patch& quarter : partsOf(whole.patch))
          add({quarter, -1, whole.cuts + 1, whole.bound, whole.depth + 1});
      }
    }
    best_.bound = std::min({uncut, parts_.empty() ? infinity : parts_.top().bound, best_.found});
    return best_;
  }

 private:
  struct Part {
    Patch patch;
    int group = -1;  ///< −1 within a cell
    int cuts = 0;    ///< of the cell
    double bound = -infinity;
    int depth = 0;

    // Among equals the smallest goes first, and so closes in on something.
    bool operator<(const Part& other) const {
      return std::pair(-bound, depth) < std::pair(-other.bound, other.depth);
    }
  };

  double work() const { return values_.work() + slopes_[0].work() + slopes_[1].work(); }

  /// Along a straight wall nothing changes, so two half-size copies of the patch hold all its values.
  std::vector<Patch> partsOf(const Patch& patch) const {
    if (!direction_) {
      const std::array<Patch, 4> quarters = patch.quarters();
      return {quarters.begin(), quarters.end()};
    }
    const auto [first, last] = std::ranges::minmax(std::span(patch.corners).first(patch.count), {},
                                                   [&](Point corner) { return dot(corner, *direction_); });
    std::vector<Patch> copies(2, patch);
    for (int i = 0; i < patch.count; ++i) {
      copies[0].corners[i] = midpoint(patch.corners[i], first);
      copies[1].corners[i] = midpoint(patch.corners[i], last);
    }
    return copies;
  }

  void sample(const Patch& patch) {
    for (int i = 0; i <= patch.count; ++i) {
      const Point place = i < patch.count ? patch.corners[i] : patch.centre();
      const double value = values_.formula()(place.x, place.y, 0);
      // A quotient may be 0/0 at one point, but not also beside it.
      const Point beside = place + 1e-3 * (patch.at({0.31, 0.17}) - place);
      const bool undefined = std::isnan(value) && std::isnan(values_.formula()(beside.x, beside.y, 0));
      if (value < best_.found || undefined) best_ = {0, value, place};
    }
  }

  /// g(p) ≥ g(c) + ∇g·(p − c), for some gradient on the patch. Its error falls with the square of the size.
  double meanValueBound(const Patch& patch) {
    const Point centre = patch.centre();
    const Interval dx = slopes_[0].on(patch).values;
    const Interval dy = slopes_[1].on(patch).values;
    if (!std::isfinite(dx.width() + dy.width())) return -infinity;
    double fall = 0;
    for (int i = 0; i < patch.count; ++i) {
      const Point to = patch.corners[i] - centre;
      fall = std::min(fall, to.x * (to.x > 0 ? dx.low : dx.high) + to.y * (to.y > 0 ? dy.low : dy.high));
    }
    return values_.formula()(centre.x, centre.y, 0) + fall;
  }

  void add(Part part) {
    Enclosure range = values_.on(part.patch);
    if (values_.hasPole() && part.cuts >= cutsBeforeSampling) range = values_.acrossPole(part.patch);
    part.bound = std::max(part.bound, range.values.low);
    if (part.bound >= best_.found) return;
    if (range.lipschitz) part.bound = std::fmax(part.bound, meanValueBound(part.patch));
    if (part.bound >= best_.found) return;
    sample(part.group < 0 ? part.patch : Patch::of(groups_.mesh(), groups_.firstCell(part.group)));
    parts_.push(part);
  }

  CellGroups& groups_;
  Ranges values_;
  std::optional<Point> direction_;
  std::array<Ranges, 2> slopes_;
  std::priority_queue<Part> parts_;
  Minimum best_{0, std::numeric_limits<double>::max(), {}};
};

}  // namespace

Minimum findMinimum(const Formula& formula, CellGroups& groups, double share, double enough,
                    const std::stop_token& stop) {
  return Minimizer(formula, groups).run(share, enough, stop);
}

}  // namespace wavebound
