#include <algorithm>
#include <optional>

#include "solver/formula/graph.h"
#include "solver/formula/interval.h"

namespace wavebound {

using namespace symbolic;

namespace {

/// limit + ρ^order·factor: the first term of a series in ρ, which is a node that may vanish in the box.
struct Leading {
  double limit = 0;
  double order = 0;
  Interval factor;
};

Interval point(double value) { return {value, value}; }
Interval times(Interval a, Interval b) { return rangeOf(Op::multiply, a, b); }
bool isWhole(double value) { return value == std::floor(value); }

class Expansion {
 public:
  Expansion(const Expression& expression, std::span<Enclosure> known, Id gauge)
      : expression_(expression), known_(known), rho_(known[gauge].values), terms_(known.size()) {
    seed(gauge, {0, 1, point(1)});
  }

  void tighten() {
    for (Id id = 0; id < std::ssize(known_); ++id) {
      const Node& node = expression_.nodes[id];
      Interval& values = known_[id].values;
      if (node.op > Op::t) values = intersection(values, encloseNode(expression_, id, known_, 0).values);
      if (!terms_[id] && node.op > Op::t) terms_[id] = expand(node);
      if (terms_[id]) {
        values = intersection(values, valuesOf(*terms_[id]));
      } else {
        terms_[id] = values.width() == 0 ? Leading{values.low} : Leading{0, 0, values};
      }
    }
  }

 private:
  /// Each term of a sum of squares is at most the sum, and the root of a square is as small as its root.
  void seed(Id id, Leading term) {
    terms_[id] = term;
    const Node& node = expression_.nodes[id];
    const auto [a, b, c] = node.operands;
    if (rho_.low < 0 || a == none || b == none || term.factor.low < 0) return;
    const auto part = [&](double scale) { return Leading{0, term.order, {0, scale * term.factor.high}}; };
    const Interval first = known_[a].values;
    const Interval second = known_[b].values;
    if (node.op == Op::add && first.low >= 0 && second.low >= 0) {
      for (const Id operand : {a, b}) {
        if (expression_.nodes[operand].op != Op::constant) seed(operand, part(1));
      }
    } else if (node.sumOfSquares && node.op == Op::integerPower) {
      const double most = std::pow(term.factor.high, 1 / second.low);
      terms_[a] = {0, term.order / second.low, {first.low < 0 ? -most : 0, first.high > 0 ? most : 0}};
    } else if (node.sumOfSquares && node.op != Op::add) {
      node.op == Op::multiply ? seed(b, part(1 / first.low)) : seed(a, part(second.low));
    }
  }

  Interval powerOfRho(double order) const {
    return order == 0 ? point(1) : rangeOf(Op::power, rho_, point(order));
  }
  Interval valuesOf(const Leading& a) const {
    return rangeOf(Op::add, point(a.limit), times(powerOfRho(a.order), a.factor));
  }

  Leading sum(const Leading& a, const Leading& b) const {
    const bool aLeads = b.factor.largest() == 0 || (a.factor.largest() > 0 && a.order < b.order);
    const auto& [first, second] = aLeads ? std::pair(a, b) : std::pair(b, a);
    return {a.limit + b.limit, first.order,
            rangeOf(Op::add, first.factor, times(powerOfRho(second.order - first.order), second.factor))};
  }

  Leading product(const Leading& a, const Leading& b) const {
    return sum(sum({a.limit * b.limit, a.order, times(a.factor, point(b.limit))},
                   {0, b.order, times(b.factor, point(a.limit))}),
               {0, a.order + b.order, times(a.factor, b.factor)});
  }

  std::optional<Leading> power(const Leading& a, double exponent) const {
    if (a.limit != 0 || !(isWhole(exponent) || (rho_.low >= 0 && a.factor.low >= 0))) return std::nullopt;
    return Leading{0, a.order * exponent, rangeOf(Op::power, a.factor, point(exponent))};
  }

  /// g(limit + d) = g(limit) + g′(ξ)d
  static std::optional<Leading> meanValue(Op op, const Leading& a, Interval values) {
    const Interval between{std::min(values.low, a.limit), std::max(values.high, a.limit)};
    std::optional<Interval> slope;
    if (op == Op::sin) slope = rangeOf(Op::cos, between);
    if (op == Op::sinh) slope = rangeOf(Op::cosh, between);
    if (op == Op::exp) slope = rangeOf(Op::exp, between);
    if (op == Op::tanh || op == Op::atan) slope = Interval{0, 1};
    if (op == Op::tan) slope = rangeOf(Op::add, point(1), rangeOf(Op::power, rangeOf(op, between), point(2)));
    if (op == Op::asin && between.largest() < 1)
      slope = Interval{1, 1 / std::cos(std::asin(between.largest()))};
    if (op == Op::log && between.low > 0) slope = Interval{1 / between.high, 1 / between.low};
    if (!slope || !slope->bounded()) return std::nullopt;
    return Leading{apply(op, a.limit), a.order, times(a.factor, *slope)};
  }

  /// exp(−c/ρᵐ)/ρⁿ rises up to ρᵐ = cm/n, and then falls. n is the order of the pole of a second derivative.
  std::optional<Leading> flatExponential(const Leading& a) const {
    if (rho_.low < 0 || !(a.factor.high < 0)) return std::nullopt;
    const double m = -a.order;
    const double n = 2 * m + 2;
    const double peak = std::clamp(std::pow(-a.factor.high * m / n, 1 / m), rho_.low, rho_.high);
    const double most = std::exp(a.limit + a.factor.high / std::pow(peak, m) - n * std::log(peak));
    return std::isfinite(most) ? std::optional(Leading{0, n, {0, most}}) : std::nullopt;
  }

  std::optional<Leading> expand(const Node& node) const {
    const Leading a = *terms_[node.operands[0]];
    const Leading b = node.operands[1] == none ? Leading{} : *terms_[node.operands[1]];
    const bool constantB = b.factor.largest() == 0;
    switch (node.op) {
      case Op::add:
        return sum(a, b);
      case Op::subtract:
        return sum(a, product({-1}, b));
      case Op::multiply:
        return product(a, b);
      case Op::divide: {
        const Interval below = known_[node.operands[1]].values;
        const std::optional<Leading> inverse = b.factor.least() > 0 ? power(b, -1) : std::nullopt;
        if (!inverse && below.least() == 0) return std::nullopt;
        return product(a, inverse.value_or(Leading{0, 0, rangeOf(Op::divide, point(1), below)}));
      }
      case Op::sqrt:
        return power(a, 0.5);
      case Op::power:
      case Op::integerPower:
        return constantB ? power(a, b.limit) : std::nullopt;
      case Op::cos: {  // 0 ≤ 1 − cos z ≤ z²/2
        const std::optional<Leading> square = power(a, 2);
        return square ? std::optional(Leading{1, square->order, times(square->factor, {-0.5, 0})}) : square;
      }
      case Op::besselj: {  // |Jᵥ(z)| ≤ |z/2|^ν/Γ(ν + 1)
        const std::optional<Leading> raised = b.limit > 0 ? power(a, b.limit) : std::nullopt;
        const double most = std::pow(0.5, b.limit) / std::tgamma(b.limit + 1);
        return raised ? std::optional(product(*raised, {0, 0, {-most, most}})) : raised;
      }
      default:
        if (node.op == Op::exp && a.order < 0) return flatExponential(a);
        return a.order > 0 ? meanValue(node.op, a, known_[node.operands[0]].values) : std::nullopt;
    }
  }

  const Expression& expression_;
  std::span<Enclosure> known_;
  Interval rho_;
  std::vector<std::optional<Leading>> terms_;
};

/// The node from which a denominator has its zero.
Id gaugeOf(const std::vector<Node>& nodes, std::span<const Enclosure> known, Id id) {
  const auto [a, b, c] = nodes[id].operands;
  const auto smallness = [&](Id of) { return known[of].values.least() / known[of].values.largest(); };
  switch (nodes[id].op) {
    case Op::multiply:
      return gaugeOf(nodes, known, smallness(a) < smallness(b) ? a : b);
    case Op::divide:
    case Op::sqrt:
    case Op::power:
    case Op::integerPower:
      return gaugeOf(nodes, known, a);
    default:
      return id;
  }
}

}  // namespace

void cancelPoles(const Expression& expression, std::span<Enclosure> known) {
  std::vector<Id> tried;
  for (Id id = 0; id < std::ssize(known); ++id) {
    const Node& node = expression.nodes[id];
    const bool divides = node.op == Op::divide || node.op == Op::power || node.op == Op::integerPower;
    if (!divides || (node.op != Op::divide && known[node.operands[1]].values.low >= 0)) continue;
    const Id below = node.operands[node.op == Op::divide ? 1 : 0];
    // Beside a zero, intervals lose almost as much as at it.
    const Interval values = known[below].values;
    if (values.least() >= std::max(1e-25, values.largest() / 4)) continue;
    const Id gauge = gaugeOf(expression.nodes, known, below);
    // Its zeros must fill no area, for there the quotient has no value.
    if (!known[gauge].smooth || known[gauge].values.width() == 0 || std::ranges::count(tried, gauge) > 0)
      continue;
    tried.push_back(gauge);
    Expansion(expression, known, gauge).tighten();
  }
}

}  // namespace wavebound
