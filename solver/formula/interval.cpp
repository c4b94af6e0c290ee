#include "solver/formula/interval.h"

#include <algorithm>
#include <limits>
#include <numbers>

#include "solver/formula/graph.h"

namespace wavebound {

using namespace symbolic;

namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();
constexpr double pi = std::numbers::pi;
constexpr Enclosure unknown{{-infinity, infinity}, false, false};

Enclosure smooth(Interval values) { return {values, true, true}; }
Enclosure kinked(Interval values) { return {values, true, false}; }
Enclosure rough(Interval values) { return {values, false, false}; }

bool contains(Interval a, double value) { return a.low <= value && value <= a.high; }

Interval hull(std::initializer_list<double> values) {
  if (std::ranges::any_of(values, [](double value) { return std::isnan(value); })) return unknown.values;
  return {std::min(values), std::max(values)};
}

/// The range of an operation that is monotone in each operand.
Interval corners(Op op, Interval a, Interval b = {}) {
  return hull({apply(op, a.low, b.low), apply(op, a.low, b.high), apply(op, a.high, b.low),
               apply(op, a.high, b.high)});
}

Interval magnitude(Interval a) {
  const Interval ends = corners(Op::abs, a);
  return {contains(a, 0) ? 0 : ends.low, ends.high};
}

/// Whether `a` contains phase + n·period for a whole n.
bool meets(Interval a, double phase, double period) {
  return phase + period * std::ceil((a.low - phase) / period) <= a.high;
}

Interval wave(Op op, Interval a) {
  if (!(a.high - a.low < 2 * pi)) return {-1, 1};
  const double crest = op == Op::sin ? pi / 2 : 0;
  const Interval ends = corners(op, a);
  return {meets(a, crest + pi, 2 * pi) ? -1 : ends.low, meets(a, crest, 2 * pi) ? 1 : ends.high};
}

/// A monotone operation that is smooth inside `domain`, and undefined beyond it.
Enclosure within(Interval domain, Op op, Interval a, Interval b = {}) {
  if (a.low > domain.low && a.high < domain.high) return smooth(corners(op, a, b));
  return rough(corners(op, {std::max(a.low, domain.low), std::min(a.high, domain.high)}, b));
}

Enclosure power(Op op, Interval a, Interval b) {
  if (b.low == b.high && b.low == std::floor(b.low)) {
    if (b.low < 0 && contains(a, 0)) return unknown;
    return smooth(corners(op, std::fmod(b.low, 2) == 0 ? magnitude(a) : a, b));
  }
  if (a.low < 0 && b.low != b.high) return unknown;
  if (a.low == 0 && b.low >= 1) return kinked(corners(op, a, b));
  return within({0, infinity}, op, a, b);
}

/// |Jₙ| ≤ 1 and |Jₙ′| ≤ 1 for a whole n, and for any n ≥ 1.
Enclosure bessel(Interval a, double order) {
  const bool whole = order == std::floor(order);
  if (!whole && order < 0) return {unknown.values, a.low > 0, a.low > 0};
  if (!whole && (order < 1 || a.low <= 0)) return {{-1, 1}, a.low > 0, a.low > 0};
  const double radius = (a.high - a.low) / 2;
  if (!(radius < 2)) return smooth({-1, 1});
  const double middle = apply(Op::besselj, a.low + radius, order);
  return smooth({std::max(-1.0, middle - radius), std::min(1.0, middle + radius)});
}

/// A piecewise constant operation: smooth exactly where it takes one value.
Enclosure steps(Op op, Interval a, Interval b) {
  const Interval values = corners(op, a, b);
  return values.low == values.high ? smooth(values) : rough(values);
}

Enclosure equality(Op op, Interval a, Interval b) {
  const bool decided = a.high < b.low || b.high < a.low || (a.low == a.high && b.low == b.high);
  return decided ? steps(op, a, b) : rough({0, 1});
}

/// What the operation itself does to operands that are smooth.
Enclosure encloseOperation(Op op, Interval a, Interval b) {
  switch (op) {
    case Op::divide:
      return contains(b, 0) ? unknown : smooth(corners(op, a, b));
    case Op::min:
    case Op::max:
      return a.high <= b.low || b.high <= a.low ? smooth(corners(op, a, b)) : kinked(corners(op, a, b));
    case Op::less:
    case Op::lessEqual:
    case Op::sign:
    case Op::floor:
      return steps(op, a, b);
    case Op::equal:
    case Op::notEqual:
      return equality(op, a, b);
    case Op::abs:
      return a.low < 0 && a.high > 0 ? kinked(magnitude(a)) : smooth(magnitude(a));
    case Op::sqrt:
    case Op::log:
      return within({0, infinity}, op, a);
    case Op::asin:
    case Op::acos:
      return within({-1, 1}, op, a);
    case Op::integerPower:
    case Op::power:
      return power(op, a, b);
    case Op::atan2:
      return contains(a, 0) && b.low <= 0 ? rough({-pi, pi}) : smooth(corners(op, a, b));
    case Op::besselj:
      return bessel(a, b.low);
    case Op::sin:
    case Op::cos:
      return smooth(wave(op, a));
    case Op::tan:
      return meets(a, pi / 2, pi) ? unknown : smooth(corners(op, a));
    case Op::cosh:
      return smooth(corners(op, magnitude(a)));
    default:
      return smooth(corners(op, a, b));
  }
}

Enclosure encloseNode(const std::vector<Node>& nodes, const Node& node, const std::vector<Enclosure>& known) {
  const Enclosure a = known[node.operands[0]];
  const Enclosure b = node.operands[1] == none ? smooth({}) : known[node.operands[1]];
  if (node.op == Op::select) {
    const Enclosure c = known[node.operands[2]];
    if (!contains(a.values, 0)) return b;
    if (a.values.low == a.values.high) return c;
    return rough(hull({b.values.low, b.values.high, c.values.low, c.values.high}));
  }
  Enclosure result = encloseOperation(node.op, a.values, b.values);
  const bool bounded = std::isfinite(result.values.low) && std::isfinite(result.values.high);
  // A switch that does not switch is constant, whatever its operands do.
  const bool isSwitch = isComparison(node.op) || node.op == Op::sign || node.op == Op::floor;
  if (isSwitch || (bounded && result.values.low == 0 && result.values.high == 0 && node.op == Op::multiply))
    return result;
  // A distance has a kink at its centre, but no infinite slope.
  if (node.op == Op::sqrt && nodes[node.operands[0]].sumOfSquares) result.lipschitz = true;
  return {result.values, result.lipschitz && a.lipschitz && b.lipschitz,
          result.smooth && a.smooth && b.smooth};
}

}  // namespace

Enclosure enclose(const Formula& formula, Interval x, Interval y, Interval t) {
  const std::vector<Node>& nodes = formula.expression().nodes;
  std::vector<Enclosure> known;
  known.reserve(nodes.size());
  for (const Node& node : nodes) {
    if (node.op == Op::constant) {
      known.push_back(std::isfinite(node.value) ? smooth({node.value, node.value}) : unknown);
    } else if (node.op <= Op::t) {
      known.push_back(smooth(node.op == Op::x ? x : (node.op == Op::y ? y : t)));
    } else {
      known.push_back(encloseNode(nodes, node, known));
    }
  }
  return known.back();
}

}  // namespace wavebound
