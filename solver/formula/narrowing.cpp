#include <algorithm>
#include <limits>

#include "solver/formula/graph.h"
#include "solver/formula/interval.h"

namespace wavebound {

using namespace symbolic;

namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

/// Passes what is known of a node down to its operands.
struct Narrower {
  const std::vector<Node>& nodes;
  std::vector<Enclosure>& known;
  std::vector<char> changed;

  void narrow(Id id, Interval range) {
    const Interval before = known[id].values;
    range = intersection(before, range);
    if (range.low == before.low && range.high == before.high) return;
    known[id].values = range;
    changed[id] = 1;
    // Where an operand has no value, a comparison is false whatever the other is.
    const auto [a, b, c] = nodes[id].operands;
    if (a == none || known[a].partial || (b != none && known[b].partial)) return;
    narrowOperands(nodes[id], range);
  }

  /// Whether the node can stay at one value for a while, without being constant.
  bool mayRest(Id id) const { return !known[nodes[id].op == Op::abs ? nodes[id].operands[0] : id].smooth; }

  /// Up to the rounding of the limit, lest 1 − r²/0.09 reach below zero where r < 0.3.
  void order(Id lesser, Id greater, bool strict) {
    const bool excludesLimit = strict || !(mayRest(lesser) || mayRest(greater));
    const auto margin = [&](double limit) {
      return excludesLimit && std::isfinite(limit) ? 1e-15 * std::abs(limit) : 0;
    };
    const double above = known[greater].values.high;
    const double below = known[lesser].values.low;
    narrow(lesser, {-infinity, above - margin(above)});
    narrow(greater, {below + margin(below), infinity});
  }

  void narrowSize(Id id, Interval size) {
    const Interval now = known[id].values;
    narrow(id, {now.low > -size.low ? size.low : -size.high, now.high < size.low ? -size.low : size.high});
  }

  void narrowOperands(const Node& node, Interval range) {
    const auto [a, b, c] = node.operands;
    const Interval first = known[a].values;
    const Interval second = b == none ? Interval{} : known[b].values;
    switch (node.op) {
      case Op::less:
      case Op::lessEqual:
        if (range.low > 0) order(a, b, node.op == Op::less);
        if (range.high < 1) order(b, a, node.op == Op::lessEqual);
        return;
      case Op::add:
        narrow(a, rangeOf(Op::subtract, range, second));
        return narrow(b, rangeOf(Op::subtract, range, first));
      case Op::subtract:
        narrow(a, rangeOf(Op::add, range, second));
        return narrow(b, rangeOf(Op::subtract, first, range));
      case Op::multiply:
        if (second.least() > 0 || (range.least() > 0 && second.low == 0))
          narrow(a, rangeOf(Op::divide, range, second));
        if (first.least() > 0 || (range.least() > 0 && first.low == 0))
          narrow(b, rangeOf(Op::divide, range, first));
        return;
      case Op::divide:
        if (second.least() > 0) narrow(a, rangeOf(Op::multiply, range, second));
        return;
      case Op::max:
        narrow(a, {-infinity, range.high});
        return narrow(b, {-infinity, range.high});
      case Op::abs:
        return narrowSize(a, range);
      case Op::sqrt:
        return narrow(a, rangeOf(Op::multiply, range, range));
      case Op::integerPower:
        if (second.low == 2) narrowSize(a, rangeOf(Op::sqrt, range));
        return;
      default:
        return;
    }
  }
};

}  // namespace

std::vector<Enclosure> narrowed(const Expression& expression, std::span<const Enclosure> known, int id,
                                Interval range, int nesting) {
  std::vector<Enclosure> result(known.begin(), known.end());
  Narrower narrower{expression.nodes, result, std::vector<char>(known.size())};
  narrower.narrow(id, range);
  std::vector<char>& changed = narrower.changed;
  for (Id next = 0; next < std::ssize(result); ++next) {
    const auto isNew = [&](Id operand) { return operand != none && changed[operand] != 0; };
    if (std::ranges::none_of(expression.nodes[next].operands, isNew)) continue;
    const Enclosure again = encloseNode(expression, next, result, nesting);
    result[next].values = intersection(result[next].values, again.values);
    result[next].partial = result[next].partial && again.partial;
    changed[next] = 1;
  }
  return result;
}

}  // namespace wavebound
