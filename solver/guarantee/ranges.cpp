#include "solver/guarantee/ranges.h"

#include "solver/formula/radial.h"

namespace wavebound {

using namespace symbolic;

namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

/// With a − b < 0 for a < b, so that x < y is linear too; or with 0 < b − a, if the formula holds that
/// difference.
Formula withComparisonsToZero(const Formula& formula) {
  Graph graph;
  const Id written =
      graph.insert(formula, [&](Op op, Id a, Id b, Id c) { return graph.verbatim(op, a, b, c); });
  return graph.extract(graph.insert(formula, [&](Op op, Id a, Id b, Id c) {
    if (!isComparison(op) || graph.constantOf(a) || graph.constantOf(b)) return graph.verbatim(op, a, b, c);
    const Id zero = graph.constant(0);
    const Id reversed = graph.verbatim(Op::subtract, b, a);
    return reversed <= written ? graph.verbatim(op, zero, reversed)
                               : graph.verbatim(op, graph.verbatim(Op::subtract, a, b), zero);
  }));
}

}  // namespace

Ranges::Ranges(const Formula& formula)
    : formula_(withComparisonsToZero(inSquaredDistances(formula))), known_(nodes().size()) {
  for (const Node& node : nodes()) linear_.push_back(linearForm(node));
}

std::optional<Ranges::Linear> Ranges::linearForm(const Node& node) const {
  if (node.op == Op::constant) return Linear{.offset = node.value};
  if (node.op == Op::t) return Linear{.rate = 1};
  if (node.op < Op::t) return Linear{.gradient = node.op == Op::x ? Point{1, 0} : Point{0, 1}};
  if (node.op > Op::divide) return std::nullopt;
  const std::optional<Linear>& a = linear_[node.operands[0]];
  const std::optional<Linear>& b = linear_[node.operands[1]];
  if (!a || !b) return std::nullopt;
  const auto combined = [&](double p, double q) {
    return Linear{p * a->gradient + q * b->gradient, p * a->rate + q * b->rate,
                  p * a->offset + q * b->offset};
  };
  const auto isConstant = [&](int operand) { return nodes()[node.operands[operand]].variables == 0; };
  if (node.op == Op::add || node.op == Op::subtract) return combined(1, node.op == Op::add ? 1 : -1);
  if (node.op == Op::multiply && isConstant(0)) return combined(0, a->offset);
  if (node.op == Op::divide && isConstant(1)) return combined(1 / b->offset, 0);
  return std::nullopt;
}

std::optional<Point> Ranges::soleDirection() const {
  std::optional<Point> direction;
  for (std::size_t id = 0; id < linear_.size(); ++id) {
    if (linear_[id]) continue;
    for (const Id operand : nodes()[id].operands) {
      if (operand == none || !linear_[operand] || linear_[operand]->gradient == Point{}) continue;
      if (direction && cross(*direction, linear_[operand]->gradient) != 0) return std::nullopt;
      direction = linear_[operand]->gradient;
    }
  }
  return direction;
}

Interval Ranges::Linear::on(const Patch& patch) const {
  Interval range{infinity, -infinity};
  for (int i = 0; i < patch.count; ++i) {
    const double value = dot(gradient, patch.corners[i]) + offset;
    range = {std::min(range.low, value), std::max(range.high, value)};
  }
  range.low += rate * (rate > 0 ? patch.t.low : patch.t.high);
  range.high += rate * (rate > 0 ? patch.t.high : patch.t.low);
  return std::isfinite(range.width()) ? range : Interval{-infinity, infinity};
}

bool Ranges::mayHavePoleOnRim() const {
  for (Id id = 0; id < std::ssize(known_); ++id) {
    const Node& node = nodes()[id];
    if (node.op == Op::tan && known_[id].values.largest() > 100) return true;
    const bool isPower = node.op == Op::power || node.op == Op::integerPower || node.op == Op::besselj;
    if (node.op != Op::divide && !(isPower && known_[node.operands[1]].values.low < 0)) continue;
    const Interval below = known_[node.operands[isPower ? 0 : 1]].values;
    if (below.least() < below.largest() / 4) return true;
  }
  return false;
}

// The interior is to leave out a switch on the rim, but neither a pole nor a steep part of a smooth function.
const Enclosure& Ranges::on(const Patch& patch) {
  if (onClosed(patch).smooth) return known_.back();
  closed_ = known_;
  if (!onClosed(patch.interior()).values.bounded()) return known_.back();
  bool hides = !closed_.back().values.bounded() && mayHavePoleOnRim();
  for (std::size_t id = 0; id < known_.size(); ++id) {
    const Interval whole = closed_[id].values;
    hides = hides ||
            (closed_[id].smooth && whole.width() > 2 * known_[id].values.width() + 1e-13 * whole.largest());
  }
  if (hides) known_.swap(closed_);
  return known_.back();
}

// A linear form rounds otherwise than the formula, as x/0.36 does at 0.36, so it serves only where it must.
const Enclosure& Ranges::onClosed(const Patch& patch, double slack) {
  constexpr unsigned plane = maskOf(Variable::x) | maskOf(Variable::y);
  const auto count = static_cast<Id>(known_.size());
  for (Id id = 0; id < count; ++id) {
    const Node& node = nodes()[id];
    const std::optional<Linear>& linear = linear_[id];
    const bool byForm = linear && ((node.variables & plane) == plane || node.op <= Op::t);
    known_[id] =
        byForm ? Enclosure{linear->on(patch), true, true} : encloseNode(formula_.expression(), id, known_);
    if (slack > 0 && node.op > Op::select)
      known_[id].values = rangeOf(Op::multiply, known_[id].values, {1 - slack, 1 + slack});
  }
  work_ += known_.back().lipschitz ? count : 3 * count;
  cancelPoles(formula_.expression(), known_);
  return known_.back();
}

}  // namespace wavebound
