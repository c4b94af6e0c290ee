#include "solver/guarantee/jumps.h"

#include <functional>
#include <map>

#include "solver/geometry/box_tree.h"
#include "solver/guarantee/branch_and_bound.h"
#include "solver/guarantee/minimum.h"
#include "solver/guarantee/ranges.h"

namespace wavebound {

using namespace symbolic;

namespace {

/// The share of the coordinates that counts as rounding, and the share of a formula's largest value by which
/// it may change across a switch within that.
constexpr double rounding = 4e-15;
constexpr double allowedChange = 1e-11;

/// A node can jump only where this operand has this value; or anywhere, if there is none.
struct Threshold {
  Id operand = none;
  double value = 0;
};

/// A condition made of comparisons switches only with them.
bool isTruth(const std::vector<Node>& nodes, Id id) {
  const auto [a, b, c] = nodes[id].operands;
  const bool joins = nodes[id].op == Op::multiply || nodes[id].op == Op::max;
  return isComparison(nodes[id].op) || (joins && isTruth(nodes, a) && isTruth(nodes, b));
}

/// A derivative has a tiny constant added to it.
bool isSquaredDistance(const std::vector<Node>& nodes, Id id) {
  const auto [a, b, c] = nodes[id].operands;
  const auto fits = [&](Id term) { return nodes[term].sumOfSquares || nodes[term].op == Op::constant; };
  return nodes[id].sumOfSquares || (nodes[id].op == Op::add && fits(a) && fits(b));
}

/// Of a node that may jump although its operands do not.
std::optional<Threshold> thresholdOf(const std::vector<Node>& nodes, std::span<const Enclosure> known,
                                     Id id) {
  const Node& node = nodes[id];
  const auto [a, b, c] = node.operands;
  const Interval values = known[id].values;
  if (node.op <= Op::t || known[id].lipschitz || values.width() == 0) return std::nullopt;
  const Interval first = known[a].values;
  const auto atZeroOf = [](Id operand, bool reached) {
    return reached ? std::optional(Threshold{operand}) : std::nullopt;
  };
  if (isComparison(node.op)) {
    if (known[a].partial || known[b].partial) return Threshold{};
    return nodes[a].op == Op::constant ? Threshold{b, first.low} : Threshold{a, known[b].values.low};
  }
  switch (node.op) {
    case Op::sign:
      return Threshold{a};
    case Op::floor:
      return values.width() == 1 ? Threshold{a, values.high} : Threshold{};
    case Op::atan2:
      return atZeroOf(a, first.least() == 0 && known[b].values.low <= 0);
    case Op::select:
      return atZeroOf(known[a].partial ? none : a, first.least() == 0 && !isTruth(nodes, a));
    case Op::divide:
      return atZeroOf(b, known[b].values.least() < 1e-25);
    case Op::power:
    case Op::integerPower:
    case Op::besselj:
      return atZeroOf(a, known[b].values.low <= 0 && first.least() < 1e-25);
    case Op::log:
      return atZeroOf(a, first.low <= 0);
    case Op::tan:
      return atZeroOf(none, !values.bounded());
    default:
      return std::nullopt;
  }
}

/// A node as a constant plus multiples of nodes that are no sums.
struct Sum {
  double constant = 0;
  std::map<Id, double> terms;

  void add(double factor, const Sum& other) {
    constant += factor * other.constant;
    for (const auto& [id, weight] : other.terms) terms[id] += factor * weight;
  }

  /// The factor by which its terms are the other's, if there is one.
  std::optional<double> over(const Sum& other) const {
    if (terms.size() < 2 || terms.size() != other.terms.size()) return std::nullopt;
    const double factor = terms.begin()->second / other.terms.begin()->second;
    const auto agree = [&](const auto& own, const auto& theirs) {
      return own.first == theirs.first && own.second == factor * theirs.second;
    };
    return std::ranges::equal(terms, other.terms, agree) ? std::optional(factor) : std::nullopt;
  }
};

std::vector<Sum> sumsOf(const std::vector<Node>& nodes) {
  constexpr std::size_t mostTerms = 8;
  std::vector<Sum> sums(nodes.size());
  for (Id id = 0; id < std::ssize(nodes); ++id) {
    const Op op = nodes[id].op;
    const auto [a, b, c] = nodes[id].operands;
    Sum& sum = sums[id];
    if (op == Op::constant) {
      sum.constant = nodes[id].value;
    } else if ((op == Op::add || op == Op::subtract) &&
               sums[a].terms.size() + sums[b].terms.size() <= mostTerms) {
      sum.add(1, sums[a]);
      sum.add(op == Op::add ? 1 : -1, sums[b]);
    } else if (op == Op::multiply && nodes[a].op == Op::constant) {
      sum.add(nodes[a].value, sums[b]);
    } else if (op == Op::multiply && nodes[b].op == Op::constant) {
      sum.add(nodes[b].value, sums[a]);
    } else {
      sum.terms[id] = 1;
    }
  }
  return sums;
}

/// Proves a formula continuous, patch by patch. A node that may jump does so by at most the width of its
/// range close to its threshold. The mean value theorem passes that on, and each later node's own width caps
/// it.
class Continuity {
 public:
  Continuity(const Formula& formula, unsigned variables, std::function<double()> size)
      : ranges(formula),
        variables_(variables),
        findSize_(std::move(size)),
        slopes_(ranges.nodes().size()),
        sums_(sumsOf(ranges.nodes())) {}

  Ranges ranges;

  bool holdsOn(const Patch& patch) {
    // The solver has other routines for powers and functions, and may take the other branch on a wall.
    const Enclosure whole = ranges.onClosed(patch, rounding / 4);
    if (!whole.values.bounded() || whole.lipschitz) return whole.values.bounded();
    const std::vector<double> blur = blurOfNodes();
    for (Id id = 0; id < std::ssize(nodes()); ++id) {
      if ((nodes()[id].variables & variables_) == 0) continue;
      const std::optional<Threshold> threshold = thresholdOf(nodes(), ranges.all(), id);
      if (!threshold) continue;
      const double jump = jumpFrom(id, threshold->operand == none ? ranges.all() : around(*threshold, blur));
      if (jump == 0) continue;
      if (!size_) size_ = findSize_();
      if (!(jump <= allowedChange * *size_)) return false;
    }
    return true;
  }

 private:
  const std::vector<Node>& nodes() const { return ranges.nodes(); }

  /// The derivative of a node's operation by one operand, with x and y for the operands.
  const Formula& slopeOf(Id id, int operand) {
    std::optional<Formula>& slope = slopes_[id][operand];
    if (slope) return *slope;
    Graph graph;
    const Id first = graph.make(Op::x);
    Id second = nodes()[id].operands[1];
    if (second != none)
      second = nodes()[second].op == Op::constant ? graph.constant(nodes()[second].value) : graph.make(Op::y);
    const Formula operation = graph.extract(graph.verbatim(nodes()[id].op, first, second));
    return slope.emplace(operation.derivative(operand == 0 ? Variable::x : Variable::y));
  }

  /// The most by which a node changes with its operands, while it does not switch. May be NaN, for infinite.
  double passedOn(Id id, std::span<const Enclosure> known, std::span<const double> changes) {
    const auto [a, b, c] = nodes()[id].operands;
    if (nodes()[id].op == Op::select)
      return std::max(known[a].values.largest() > 0 || known[a].partial ? changes[b] : 0,
                      known[a].values.least() == 0 ? changes[c] : 0);
    double change = 0;
    for (const int operand : {0, 1}) {
      const Id from = operand == 0 ? a : b;
      if (from == none || changes[from] == 0) continue;
      const Interval second = b == none ? Interval{} : known[b].values;
      change += changes[from] * enclose(slopeOf(id, operand), known[a].values, second, {}).values.largest();
    }
    return change;
  }

  static double capped(double change, const Enclosure& range) {
    return std::fmin(std::fmin(change, range.values.width()), HUGE_VAL);
  }

  /// How far rounding the coordinates moves each node.
  std::vector<double> blurOfNodes() {
    std::vector<double> blur(nodes().size());
    for (Id id = 0; id < std::ssize(blur); ++id) {
      const Node& node = nodes()[id];
      const double size = ranges[id].values.largest();
      double moved = node.op <= Op::t ? rounding * size : passedOn(id, ranges.all(), blur);
      // A distance moves as little at its centre, where the root is infinitely steep, as it does further out.
      if (node.op == Op::sqrt && isSquaredDistance(nodes(), node.operands[0]))
        moved = blur[node.operands[0]] / size;
      blur[id] = capped(moved, ranges[id]);
    }
    return blur;
  }

  /// The enclosures within rounding of a threshold, on both sides of it.
  std::vector<Enclosure> around(Threshold threshold, std::span<const double> blur) const {
    const auto [operand, value] = threshold;
    const Expression& expression = ranges.formula().expression();
    const double reach = std::max(blur[operand], rounding * std::abs(value));
    std::vector<Enclosure> near = narrowed(expression, ranges.all(), operand, {value - reach, value + reach});
    // The same terms may be summed in another order, as in x² + y² and 1 − x² − y².
    for (Id other = 0; other < std::ssize(sums_); ++other) {
      const std::optional<double> factor = sums_[other].over(sums_[operand]);
      if (!factor || other == operand) continue;
      const double middle = sums_[other].constant + *factor * (value - sums_[operand].constant);
      const double spread = std::abs(*factor) * (reach + rounding * std::abs(sums_[operand].constant)) +
                            blur[other] + rounding * std::abs(sums_[other].constant);
      near = narrowed(expression, near, other, {middle - spread, middle + spread});
    }
    // Rounding may have lost a side, and the jump with it.
    const Interval before = ranges[operand].values;
    const Interval after = near[operand].values;
    if ((before.low < value && after.low >= value) || (before.high > value && after.high <= value) ||
        after.low > std::max(value, before.low) || after.high < std::min(value, before.high))
      return ranges.all();
    cancelPoles(expression, near);
    return near;
  }

  /// The most that the jump of one node comes to in the result.
  double jumpFrom(Id source, std::span<const Enclosure> near) {
    std::vector<double> jumps(near.size());
    jumps[source] = capped(HUGE_VAL, near[source]);
    for (Id id = source + 1; id < std::ssize(jumps); ++id) {
      const Node& node = nodes()[id];
      const auto jumpsAt = [&](Id operand) { return operand != none && jumps[operand] > 0; };
      if (std::ranges::none_of(node.operands, jumpsAt)) continue;
      const bool switches =
          node.op == Op::select ? jumpsAt(node.operands[0]) : thresholdOf(nodes(), near, id).has_value();
      jumps[id] = capped(switches ? HUGE_VAL : passedOn(id, near, jumps), near[id]);
    }
    return jumps.back();
  }

  unsigned variables_;
  std::function<double()> findSize_;
  std::optional<double> size_;
  std::vector<std::array<std::optional<Formula>, 2>> slopes_;
  std::vector<Sum> sums_;
};

/// With a rim as wide as rounding, as far as it lies in `all`. So both sides of an edge show in one patch.
Patch overlapping(Patch patch, const Patch& all) {
  const Box box = patch.box();
  const Box limits = all.box();
  const Point middle = patch.centre();
  const double share = 2 * rounding * magnitude(box) / std::min(box.width(), box.height());
  for (Point& corner : std::span(patch.corners).first(patch.count)) {
    corner = corner + share * (corner - middle);
    corner = {std::clamp(corner.x, limits.low.x, limits.high.x),
              std::clamp(corner.y, limits.low.y, limits.high.y)};
  }
  patch.t = {std::max(all.t.low, patch.t.low * (1 - rounding)),
             std::min(all.t.high, patch.t.high * (1 + rounding))};
  return patch;
}

/// The sum of the largest parts of the formula that depend on t alone.
Formula partsInTime(const Formula& formula) {
  if (!formula.expression().nodes.back().dependsOnSpace()) return formula;
  Graph graph;
  Id sum = graph.constant(0);
  graph.insert(formula, [&](Op op, Id a, Id b, Id c) {
    const Id id = graph.verbatim(op, a, b, c);
    for (const Id operand : {a, b, c}) {
      if (operand != none && graph[id].dependsOnSpace() && graph[operand].variables == maskOf(Variable::t))
        sum = graph.verbatim(Op::add, sum, operand);
    }
    return id;
  });
  return graph.extract(sum);
}

}  // namespace

std::optional<Event> findJump(const Formula& formula, unsigned variables, CellGroups& groups, Interval times,
                              const std::stop_token& stop) {
  constexpr double mostWork = 1e6;
  Continuity continuity(formula, variables, [&] { return findLargest(formula, groups, times, stop).low; });
  const Ranges& ranges = continuity.ranges;
  const Patch all = groups.patch(CellGroups::all, times);
  std::optional<Tile> suspect;
  const auto cut = [&](const Tile& tile, const auto& keep) {
    if (continuity.holdsOn(overlapping(tile.patch, all))) return;
    const std::vector<Tile> parts = partsOf(tile, groups, ranges.inSpace(), ranges.inTime());
    if (parts.empty() || ranges.work() > mostWork) suspect = tile;
    for (const Tile& part : parts) keep(part);
  };
  branchAndBound<Tile>(
      {{all, CellGroups::all}}, [&](const auto& /*tiles*/) { return suspect.has_value(); }, cut, stop);
  return suspect ? std::optional(Event{suspect->patch.centre(), suspect->patch.t.middle()}) : std::nullopt;
}

std::vector<double> switchTimes(const Formula& formula, double end) {
  const double apart = 1e-9 * end;
  std::vector<double> times;  // the earliest span goes first
  const Formula parts = partsInTime(formula);
  double passed = 0;
  const auto cut = [&](const Tile& span, const auto& keep) {
    const Interval t{std::max(span.patch.t.low, passed), span.patch.t.high};
    // A kink at the very end of a span shows in neither half, so they overlap.
    if (t.width() <= 0 || enclose(parts, {}, {}, {t.low - t.width() / 4, t.high + t.width() / 4}).smooth)
      return;
    if (t.width() > 4e-15 * t.high) {
      for (const Patch& half : Patch::of(Box(), t).halvesInTime()) keep(Tile{half, -1, 0, -half.t.low});
      return;
    }
    times.push_back(t.middle());
    passed = t.high + apart;
  };
  int budget = 400'000;
  branchAndBound<Tile>(
      {{{.t = {apart, end - apart}}}}, [&](const auto& /*spans*/) { return --budget < 0; }, cut);
  return times;
}

}  // namespace wavebound
