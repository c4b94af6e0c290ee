#include "solver/guarantee/jumps.h"

#include "solver/guarantee/branch_and_bound.h"
#include "solver/guarantee/ranges.h"

namespace wavebound {

using namespace symbolic;

namespace {

/// A node can jump only where this operand has this value.
struct Threshold {
  Id operand = none;
  double value = 0;
};

/// Of a node that may jump in the patch although its operands do not.
std::optional<Threshold> thresholdOf(const Ranges& ranges, Id id) {
  const Node& node = ranges.nodes()[id];
  const auto [a, b, c] = node.operands;
  const Interval values = ranges[id].values;
  if (node.op <= Op::t || ranges[id].lipschitz || values.width() == 0) return std::nullopt;
  const Interval first = ranges[a].values;
  if (isComparison(node.op)) {
    if (ranges[a].partial || ranges[b].partial) return Threshold{};
    return ranges.nodes()[a].op == Op::constant ? Threshold{b, first.low}
                                                : Threshold{a, ranges[b].values.low};
  }
  switch (node.op) {
    case Op::sign:
      return Threshold{a};
    case Op::floor:
      return values.width() == 1 ? Threshold{a, values.high} : Threshold{};
    case Op::atan2:
      return first.least() == 0 && ranges[b].values.low <= 0 ? std::optional(Threshold{a}) : std::nullopt;
    case Op::select: {
      // A condition made of comparisons switches only with them.
      const auto isTruth = [&](const auto& self, Id of) -> bool {
        const Node& part = ranges.nodes()[of];
        const bool joins = part.op == Op::multiply || part.op == Op::max;
        return isComparison(part.op) ||
               (joins && self(self, part.operands[0]) && self(self, part.operands[1]));
      };
      return first.least() > 0 || isTruth(isTruth, a) ? std::nullopt : std::optional(Threshold{a});
    }
    case Op::divide:
      return ranges[b].values.least() < 1e-25 ? std::optional(Threshold{b}) : std::nullopt;
    case Op::power:
    case Op::integerPower:
    case Op::besselj:
      return ranges[b].values.low <= 0 && first.least() < 1e-25 ? std::optional(Threshold{a}) : std::nullopt;
    case Op::log:
      return first.low <= 0 ? std::optional(Threshold{a}) : std::nullopt;
    case Op::tan:
      return values.bounded() ? std::nullopt : std::optional(Threshold{});
    default:
      return std::nullopt;
  }
}

/// Whether the jump of one node dies out before the result. It does so in a node whose range, close to the
/// threshold, shrinks with the distance from it down to rounding.
bool diesOut(const Ranges& ranges, Id id, Threshold threshold) {
  if (threshold.operand == none) return false;
  const Expression& expression = ranges.formula().expression();
  const double size = ranges[threshold.operand].values.largest();
  const double scale = threshold.value != 0 ? std::abs(threshold.value) : std::min(size, 1.0);
  const auto within = [&](double share) {
    std::vector<Enclosure> near =
        narrowed(expression, ranges.all(), threshold.operand,
                 {threshold.value - share * scale, threshold.value + share * scale});
    cancelPoles(expression, near);
    return near;
  };
  const std::vector<Enclosure> thin = within(4e-15);
  const std::vector<Enclosure> thick = within(4e-9);
  std::vector<char> jumps(thin.size());
  for (Id next = id; next < std::ssize(thin); ++next) {
    const auto [a, b, c] = expression.nodes[next].operands;
    const auto passes = [&](Id operand) { return operand != none && jumps[operand] != 0; };
    const bool shrinks =
        thick[next].values.bounded() && thin[next].values.width() <= thick[next].values.width() / 100;
    jumps[next] = static_cast<char>((next == id || passes(a) || passes(b) || passes(c)) && !shrinks);
  }
  return jumps.back() == 0;
}

bool isContinuous(Ranges& ranges, const Patch& patch, unsigned variables) {
  const Enclosure whole = ranges.onClosed(patch);
  if (!whole.values.bounded() || whole.lipschitz) return whole.values.bounded();
  for (Id id = 0; id < std::ssize(ranges.nodes()); ++id) {
    if ((ranges.nodes()[id].variables & variables) == 0) continue;
    const std::optional<Threshold> threshold = thresholdOf(ranges, id);
    if (threshold && !diesOut(ranges, id, *threshold)) return false;
  }
  return true;
}

/// The largest parts of the formula that depend on t alone.
std::vector<Formula> partsInTime(const Formula& formula) {
  if (!formula.expression().nodes.back().dependsOnSpace()) return {formula};
  Graph graph;
  std::vector<Id> roots;
  graph.insert(formula, [&](Op op, Id a, Id b, Id c) {
    const Id id = graph.verbatim(op, a, b, c);
    for (const Id operand : {a, b, c}) {
      if (operand != none && graph[id].dependsOnSpace() && graph[operand].variables == maskOf(Variable::t) &&
          std::ranges::find(roots, operand) == roots.end())
        roots.push_back(operand);
    }
    return id;
  });
  std::vector<Formula> parts;
  parts.reserve(roots.size());
  for (const Id root : roots) parts.push_back(graph.extract(root));
  return parts;
}

}  // namespace

std::optional<Event> findJump(const Formula& formula, unsigned variables, CellGroups& groups, Interval times,
                              const std::stop_token& stop) {
  constexpr double mostWork = 1e6;
  Ranges ranges(formula);
  std::optional<Tile> suspect;
  const auto cut = [&](const Tile& tile, const auto& keep) {
    if (isContinuous(ranges, tile.patch, variables)) return;
    const std::vector<Tile> parts = partsOf(tile, groups, ranges.inSpace(), ranges.inTime());
    if (parts.empty() || ranges.work() > mostWork) suspect = tile;
    for (const Tile& part : parts) keep(part);
  };
  branchAndBound<Tile>(
      {{groups.patch(CellGroups::all, times), CellGroups::all}},
      [&](const auto& /*tiles*/) { return suspect.has_value(); }, cut, stop);
  return suspect ? std::optional(Event{suspect->patch.centre(), suspect->patch.t.middle()}) : std::nullopt;
}

std::vector<double> switchTimes(const Formula& formula, double end) {
  struct Span {
    Interval t;
    double urgency = 0;  ///< the earliest goes first
    int depth = 0;
  };
  const double apart = 1e-9 * end;
  std::vector<double> times;
  for (const Formula& part : partsInTime(formula)) {
    double passed = 0;
    const auto cut = [&](const Span& span, const auto& keep) {
      const Interval t{std::max(span.t.low, passed), span.t.high};
      // A kink at the very end of a span shows in neither half, so they overlap.
      if (t.width() <= 0 || enclose(part, {}, {}, {t.low - t.width() / 4, t.high + t.width() / 4}).smooth)
        return;
      if (t.width() > 4e-15 * t.high) {
        keep({{t.low, t.middle()}, -t.low});
        return keep({{t.middle(), t.high}, -t.middle()});
      }
      times.push_back(t.middle());
      passed = t.high + apart;
    };
    int budget = 400'000;
    branchAndBound<Span>(
        {{{apart, end - apart}}}, [&](const auto& /*spans*/) { return --budget < 0; }, cut);
  }
  std::ranges::sort(times);
  times.erase(std::unique(times.begin(), times.end(), [&](double a, double b) { return b - a < apart; }),
              times.end());
  return times;
}

}  // namespace wavebound
