#include "solver/simulation/exact_check.h"

#include <queue>

#include "solver/base/text.h"
#include "solver/guarantee/wall_search.h"
#include "solver/mesh/locate.h"

namespace wavebound {
namespace {

/// A place in space and time.
using Event = std::array<double, 3>;

/// Where g jumps by more than `least` on the line through `event` along one axis. Interval arithmetic clears
/// most of the line, and the rest is halved down to rounding.
std::optional<Event> findJump(const Formula& g, double least, Event event, int axis, Interval line,
                              const Mesh& mesh) {
  constexpr int budget = 1000;
  const double length = line.high - line.low;
  const auto moved = [&](double position) {
    event[axis] = position;
    return event;
  };
  const auto inside = [&](double position) {
    const auto [x, y, t] = moved(position);
    return position > line.low && position < line.high && cellAt(mesh, {x, y});
  };
  std::vector<Interval> parts{line};
  for (int tried = 0; tried < budget && !parts.empty(); ++tried) {
    const Interval part = parts.back();
    parts.pop_back();
    const auto [x0, y0, t0] = moved(part.low);
    const auto [x1, y1, t1] = moved(part.high);
    if (enclose(g, {x0, x1}, {y0, y1}, {t0, t1}).lipschitz) continue;
    const double middle = (part.low + part.high) / 2;
    if (part.high - part.low > 1e-12 * length) {
      parts.insert(parts.end(), {{middle, part.high}, {part.low, middle}});
      continue;
    }
    const auto valueAt = [&](double position) { return std::apply(g, moved(position)); };
    const auto riseOver = [&](double share) {
      return std::abs(valueAt(middle + share * length) - valueAt(middle - share * length));
    };
    // A jump is as high from further away. A steep slope is higher, and a pole lower.
    if (const double rise = riseOver(1e-11); rise > least && std::abs(riseOver(4e-11) - rise) < rise / 4 &&
                                             inside(middle - 1e-6 * length) && inside(middle + 1e-6 * length))
      return moved(middle);
  }
  return std::nullopt;
}

/// A place on a jump that may be too small for any line to meet. The range of g shrinks with the box where g
/// is continuous, so the search follows the boxes whose range stays wide.
std::optional<Event> closeInOnJump(const Formula& g, double least, const std::array<Interval, 3>& whole) {
  constexpr int budget = 3000;
  constexpr int deepest = 3 * 34;
  struct Part {
    std::array<Interval, 3> ranges;
    int depth = 0;
    double promise = 0;
    bool operator<(const Part& other) const {
      return std::pair(promise, depth) < std::pair(other.promise, other.depth);
    }
  };
  std::priority_queue<Part> parts;
  parts.push({whole});
  for (int cut = 0; cut < budget && !parts.empty(); ++cut) {
    const Part top = parts.top();
    parts.pop();
    if (top.depth == deepest)
      return Event{top.ranges[0].middle(), top.ranges[1].middle(), top.ranges[2].middle()};
    for (const bool upper : {false, true}) {
      Part part{top.ranges, top.depth + 1};
      Interval& range = part.ranges[top.depth % 3];
      (upper ? range.low : range.high) = range.middle();
      const Enclosure found = enclose(g, part.ranges[0], part.ranges[1], part.ranges[2]);
      part.promise = found.values.width() * std::pow(1.15, part.depth);
      if (!found.lipschitz && found.values.width() > least) parts.push(part);
    }
  }
  return std::nullopt;
}

std::optional<Event> findAnyJump(const Formula& g, int axis, const Mesh& mesh, double end) {
  constexpr int linesTried = 32;
  const Box box = boundingBox(mesh);
  const std::array<Interval, 3> whole{{{box.low.x, box.high.x}, {box.low.y, box.high.y}, {0, end}}};
  if (enclose(g, whole[0], whole[1], whole[2]).lipschitz) return std::nullopt;
  const double least = 1e-6 * largestInside(g, mesh, end);
  for (int line = 1; line <= linesTried; ++line) {
    const auto within = [&](int i, double square) {
      return std::lerp(whole[i].low, whole[i].high, std::fmod(line * std::sqrt(square), 1.0));
    };
    const Event event{within(0, 2), within(1, 3), within(2, 5)};
    if (const std::optional<Event> jump = findJump(g, least, event, axis, whole[axis], mesh)) return jump;
  }
  const std::optional<Event> suspect = closeInOnJump(g, least, whole);
  if (!suspect) return std::nullopt;
  // The suspect may lie just outside a corner of the jump, so the lines pass it on all sides.
  for (const double distance : {1e-8, 1e-6}) {
    for (int corner = 0; corner < 8; ++corner) {
      Event event = *suspect;
      for (int i = 0; i < 3; ++i)
        event[i] += ((corner >> i) % 2 == 0 ? distance : -distance) * whole[i].width();
      if (const std::optional<Event> jump = findJump(g, least, event, axis, whole[axis], mesh)) return jump;
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::string> checkExactIsSmooth(const Setting& setting, double end) {
  const Formula& u = *setting.data.exact;
  for (int axis = 0; axis < 3; ++axis) {
    const Formula slope = u.derivative(static_cast<Variable>(axis));
    for (const Formula& g : {u, axis < 2 ? setting.data.a * slope : slope}) {
      const std::optional<Event> jump = findAnyJump(g, axis, *setting.base, end);
      if (!jump) continue;
      const auto [x, y, t] = *jump;
      return "The exact solution, its velocity or its flux a∇u jumps near " + describe({x, y}) +
             ", t = " + formatNumber(t) +
             ". No source f gives that, so the bounds are not about this function.";
    }
  }
  return std::nullopt;
}

}  // namespace wavebound
