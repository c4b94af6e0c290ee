#include "solver/formula/interval.h"

#include <algorithm>
#include <limits>
#include <numbers>

#include "solver/formula/bessel.h"
#include "solver/formula/graph.h"

namespace wavebound {

using namespace symbolic;

namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();
constexpr double pi = std::numbers::pi;
constexpr Enclosure unknown{{-infinity, infinity}, false, false, true};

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

/// The same for one operand, with a second that is fixed.
Interval ends(Op op, Interval a, double b = 0) { return hull({apply(op, a.low, b), apply(op, a.high, b)}); }

Interval magnitude(Interval a) { return {a.least(), a.largest()}; }

/// An infinite end stands for large numbers, so zero times it is zero.
Interval product(Interval a, Interval b) {
  const auto times = [](double p, double q) { return p == 0 || q == 0 ? 0 : p * q; };
  return hull({times(a.low, b.low), times(a.low, b.high), times(a.high, b.low), times(a.high, b.high)});
}

/// Whether `a` contains phase + n·period for a whole n.
bool meets(Interval a, double phase, double period) {
  return phase + period * std::ceil((a.low - phase) / period) <= a.high;
}

Interval wave(Op op, Interval a) {
  if (!(a.high - a.low < 2 * pi)) return {-1, 1};
  const double crest = op == Op::sin ? pi / 2 : 0;
  const Interval outer = ends(op, a);
  return {meets(a, crest + pi, 2 * pi) ? -1 : outer.low, meets(a, crest, 2 * pi) ? 1 : outer.high};
}

/// A monotone operation that is smooth inside `domain`, and undefined beyond it.
Enclosure within(Interval domain, Op op, Interval a, Interval b = {}) {
  if (a.low > domain.low && a.high < domain.high) return smooth(corners(op, a, b));
  if (a.high < domain.low || a.low > domain.high) return unknown;
  return {corners(op, {std::max(a.low, domain.low), std::min(a.high, domain.high)}, b), false, false,
          a.low < domain.low || a.high > domain.high};
}

/// Derivatives keep a distance just above zero. An end that near it is a pole.
Interval reachingZero(Interval a) {
  if (a.least() >= 1e-25 || a.least() >= 1e-6 * a.largest()) return a;
  return {std::min(a.low, 0.0), std::max(a.high, 0.0)};
}

/// 1/a for an interval that ends at zero and keeps to its side of it.
Interval reciprocalUpToZero(Interval a) {
  return a.low == 0 ? Interval{1 / std::abs(a.high), infinity} : Interval{-infinity, 1 / a.low};
}

Enclosure quotient(Interval a, Interval b) {
  b = reachingZero(b);
  if (!contains(b, 0)) return smooth(corners(Op::divide, a, b));
  if (b.low < 0 && b.high > 0) return unknown;
  return {product(a, reciprocalUpToZero(b)), false, false, contains(a, 0)};
}

/// A node that stays at zero for a while may be −0 there, or +0. These are +0.
bool isUnsigned(const std::vector<Node>& nodes, Id id) {
  const auto [a, b, c] = nodes[id].operands;
  const auto isConstant = [&](Id operand) {
    return nodes[operand].op == Op::constant && nodes[operand].value >= 0;
  };
  switch (nodes[id].op) {
    case Op::abs:
      return true;
    case Op::max:
      return isConstant(a) || isConstant(b);
    case Op::multiply:
      return isConstant(a) && isUnsigned(nodes, b);
    case Op::sqrt:
    case Op::power:
    case Op::integerPower:
      return nodes[id].sumOfSquares || isUnsigned(nodes, a);
    default:
      return nodes[id].sumOfSquares;
  }
}

Enclosure power(Op op, Interval a, Interval b) {
  if (b.low < 0) a = reachingZero(a);
  if (b.low == b.high && b.low == std::floor(b.low)) {
    const Interval base = b.low / 2 == std::floor(b.low / 2) ? magnitude(a) : a;
    if (b.low < 0 && contains(base, 0)) return quotient({1, 1}, ends(op, base, -b.low));
    return smooth(ends(op, base, b.low));
  }
  if (a.low < 0 && b.low != b.high) return unknown;
  if (a.low == 0 && b.low >= 1) return kinked(corners(op, a, b));
  return within({0, infinity}, op, a, b);
}

/// A bound on |Jᵥ|. It is 1 for ν ≥ 0 and for a whole ν; below that, Jᵥ = 2(ν + 1)Jᵥ₊₁/z − Jᵥ₊₂.
double largestBessel(double order, double leastArgument) {
  if (order >= 0 || order == std::floor(order)) return 1;
  if (leastArgument <= 0 || order < -8) return infinity;
  return 2 * std::abs(order + 1) / leastArgument * largestBessel(order + 1, leastArgument) +
         largestBessel(order + 2, leastArgument);
}

/// By the mean value theorem, with 2Jᵥ′ = Jᵥ₋₁ − Jᵥ₊₁, and by |Jᵥ(z)| ≤ |z/2|^ν/Γ(ν + 1) for ν > 0.
Enclosure bessel(Interval a, double order) {
  const bool regular = order == std::floor(order) || a.low > 0;
  double size = largestBessel(order, a.low);
  if (order > 0) size = std::fmin(size, std::pow(a.largest() / 2, order) / std::tgamma(order + 1));
  const double reach = (largestBessel(order - 1, a.low) + largestBessel(order + 1, a.low)) * a.width() / 4;
  if (!regular || !(reach < 2 * size)) return {{-size, size}, regular, regular, !regular && a.low < 0};
  const double middle = apply(Op::besselj, a.middle(), order);
  return smooth(hull({std::max(-size, middle - reach), std::min(size, middle + reach)}));
}

/// By the mean value theorem. The operand is a sum of squares.
Interval radial(Interval a, double order) {
  a = {std::max(a.low, 0.0), std::max(a.high, 0.0)};
  if (order == -0.5) return wave(Op::cos, ends(Op::sqrt, a));
  const double size = largestRadialBessel(order, a.low);
  const double reach = largestRadialBessel(order + 1, a.low) / (order + 1) * a.width() / 8;
  if (!(reach < 2 * size)) return {-size, size};
  const double middle = radialBessel(order, a.middle());
  return hull({std::max(-size, middle - reach), std::min(size, middle + reach)});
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
    case Op::add:
      return smooth(hull({a.low + b.low, a.high + b.high}));
    case Op::subtract:
      return smooth(hull({a.low - b.high, a.high - b.low}));
    case Op::multiply:
      return smooth(product(a, b));
    case Op::divide:
      return quotient(a, b);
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
    case Op::radial:
      return smooth(radial(a, b.low));
    case Op::sin:
    case Op::cos:
      return smooth(wave(op, a));
    case Op::tan:
      return meets(a, pi / 2, pi) ? unknown : smooth(ends(op, a));
    case Op::cosh:
      return smooth(ends(op, magnitude(a)));
    default:
      return smooth(ends(op, a));
  }
}

Enclosure encloseChoice(const Expression& expression, int id, std::span<const Enclosure> known, int nesting) {
  const auto [condition, first, second] = expression.nodes[id].operands;
  const Interval truth = known[condition].values;
  if (!contains(truth, 0)) return known[first];
  if (truth.low == truth.high && !known[condition].partial) return known[second];
  const auto branch = [&, test = condition](Id chosen, Interval where) {
    if (nesting == 0 || expression.nodes[chosen].op == Op::constant) return known[chosen];
    const int deeper = known[chosen].values.bounded() ? 0 : nesting - 1;
    std::vector<Enclosure> there =
        narrowed(expression, known.first(std::max(chosen, test) + 1), test, where, deeper);
    cancelPoles(expression, std::span(there).first(chosen + 1));
    return there[chosen];
  };
  // A condition without a value counts as true.
  const bool isTruth = truth.low == 0 && truth.high == 1 && !known[condition].partial;
  const Enclosure b = branch(first, isTruth ? Interval{std::numeric_limits<double>::min(), 1} : truth);
  const Enclosure c = branch(second, {0, 0});
  return {hull({b.values.low, b.values.high, c.values.low, c.values.high}), false, false,
          b.partial || c.partial};
}

/// Whether a node is sure to have no value anywhere in the box.
bool isVoid(const std::vector<Node>& nodes, std::span<const Enclosure> known, Id id) {
  while (id != none && known[id].partial) {
    const Op op = nodes[id].op;
    const auto [a, b, c] = nodes[id].operands;
    if (a == none || op == Op::select || op == Op::power) return false;
    if ((op == Op::sqrt || op == Op::log) && known[a].values.high < 0) return true;
    if ((op == Op::asin || op == Op::acos) && known[a].values.least() > 1) return true;
    id = known[a].partial ? a : b;
  }
  return false;
}

/// The operand whose zero is a pole of the node.
Id denominatorOf(const Node& node, Interval exponent) {
  if (node.op == Op::divide) return node.operands[1];
  const bool isPower = node.op == Op::power || node.op == Op::integerPower;
  return isPower && exponent.low < 0 ? node.operands[0] : none;
}

}  // namespace

Interval rangeOf(Op op, Interval a, Interval b) { return encloseOperation(op, a, b).values; }

Interval intersection(Interval a, Interval b) {
  const Interval both{std::max(a.low, b.low), std::min(a.high, b.high)};
  return both.low <= both.high ? both : a;
}

Enclosure encloseNode(const Expression& expression, int id, std::span<const Enclosure> known, int nesting) {
  const std::vector<Node>& nodes = expression.nodes;
  const Node& node = nodes[id];
  if (node.op == Op::select) return encloseChoice(expression, id, known, nesting);
  const Enclosure a = known[node.operands[0]];
  const Enclosure b = node.operands[1] == none ? smooth({}) : known[node.operands[1]];
  if (isComparison(node.op) && (a.partial || b.partial)) {
    const double without = node.op == Op::notEqual ? 1 : 0;
    return isVoid(nodes, known, node.operands[a.partial ? 0 : 1]) ? smooth({without, without})
                                                                  : rough({0, 1});
  }
  if (const Id below = denominatorOf(node, b.values); below != none && contains(known[below].values, 0)) {
    const bool zeroInPassing = known[below].smooth && known[below].values.width() > 0;
    const bool even = node.op == Op::integerPower && std::fmod(b.values.low, 2) == 0;
    if (!zeroInPassing && !even && !isUnsigned(nodes, below)) return unknown;
  }
  Enclosure result = encloseOperation(node.op, a.values, b.values);
  // ∞ − ∞, 0·∞ and sin ∞ have no value.
  const bool mayBeIndefinite = node.op <= Op::divide || (node.op >= Op::besselj && node.op <= Op::tan);
  result.partial = result.partial || a.partial || b.partial ||
                   (mayBeIndefinite && !(a.values.bounded() && b.values.bounded()));
  // A switch that does not switch is constant, whatever its operands do.
  const bool isSwitch = isComparison(node.op) || node.op == Op::sign || node.op == Op::floor;
  if (isSwitch || (result.values.low == 0 && result.values.high == 0 && node.op == Op::multiply))
    return result;
  // A distance has a kink at its centre, but no infinite slope.
  if (node.op == Op::sqrt && nodes[node.operands[0]].sumOfSquares) result.lipschitz = true;
  result.lipschitz = result.lipschitz && a.lipschitz && b.lipschitz;
  result.smooth = result.smooth && a.smooth && b.smooth;
  return result;
}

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
      known.push_back(encloseNode(formula.expression(), static_cast<int>(known.size()), known));
    }
  }
  cancelPoles(formula.expression(), known);
  return known.back();
}

}  // namespace wavebound
