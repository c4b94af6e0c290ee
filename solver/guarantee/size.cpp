#include "solver/guarantee/size.h"

namespace wavebound {
namespace {

/// ∫|g|^power over a part lies between `low` and `high`.
struct Part {
  Patch patch;
  int group = -1;  ///< −1 within a cell
  double low = 0;
  double high = 0;
  double height = 0;
  int depth = 0;

  bool operator<(const Part& other) const {
    return std::pair(high - low, depth) < std::pair(other.high - other.low, other.depth);
  }
};

/// Halves the vaguest part until the bounds are within a factor of two.
Size measure(Ranges& ranges, CellGroups* groups, Interval times) {
  constexpr int mostCuts = 400;
  constexpr int depthBeforeSampling = 6;
  const int power = groups != nullptr ? 2 : 1;
  std::vector<Part> parts;
  const auto add = [&](const Patch& patch, int group, int depth) {
    const double extent =
        groups == nullptr ? patch.t.width() : (group < 0 ? patch.area() : (*groups)[group].area);
    Interval values = ranges.on(patch).values;
    if (ranges.hasPole() && depth >= depthBeforeSampling) {
      const Point centre = patch.centre();
      const double sample = ranges.formula()(centre.x, centre.y, patch.t.middle());
      values = {sample, sample};
    }
    const double high = extent * std::pow(values.largest(), power);
    const double low = std::isfinite(high) ? extent * std::pow(values.least(), power) : 0;
    parts.push_back({patch, group, low, std::fmin(high, HUGE_VAL), values.largest(), depth});
    std::push_heap(parts.begin(), parts.end());
  };
  const auto total = [&](double Part::*end) {
    double sum = 0;
    for (const Part& part : parts) sum += part.*end;
    return sum;
  };
  add(groups != nullptr ? groups->patch(CellGroups::all) : Patch::of(Box{{0, 0}, {1, 1}}, times),
      CellGroups::all, 0);
  for (int cut = 0; cut < mostCuts && total(&Part::high) > 2 * total(&Part::low); ++cut) {
    std::pop_heap(parts.begin(), parts.end());
    const Part whole = parts.back();
    parts.pop_back();
    if (groups == nullptr) {
      for (const Patch& half : whole.patch.halvesInTime()) add(half, -1, whole.depth + 1);
    } else if (whole.group >= 0 && !(*groups)[whole.group].isOneCell()) {
      for (const int half : groups->halves(whole.group)) add(groups->patch(half), half, 0);
    } else {
      for (const Patch& quarter : whole.patch.quarters()) add(quarter, -1, whole.depth + 2);
    }
  }
  const Part highest =
      std::ranges::max(parts, {}, [](const Part& part) { return std::pair(part.height, part.depth); });
  const bool isGroup = groups != nullptr && highest.group >= 0;
  const Patch where = isGroup ? Patch::of(groups->mesh(), groups->firstCell(highest.group)) : highest.patch;
  return {std::pow(total(&Part::high), 1.0 / power), where.centre(), highest.patch.t.middle()};
}

}  // namespace

Size sizeInSpace(Ranges& ranges, CellGroups& groups) { return measure(ranges, &groups, {}); }

Size sizeInTime(Ranges& ranges, Interval times) { return measure(ranges, nullptr, times); }

}  // namespace wavebound
