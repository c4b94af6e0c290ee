#include "solver/guarantee/ranges.h"

namespace wavebound {

using namespace symbolic;

namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

/// Derivatives keep a distance above 1e-30, so a pole of theirs is only this high.
constexpr double wild = 1e18;

/// Fifteen halvings of space, and as many of time.
constexpr std::size_t chainLength = 31;

/// With a − b < 0 for a < b, so that x < y is linear too.
Formula withComparisonsToZero(const Formula& formula) {
  Graph graph;
  return graph.extract(graph.insert(formula, [&](Op op, Id a, Id b, Id c) {
    if (!isComparison(op) || graph.constantOf(a) || graph.constantOf(b)) return graph.verbatim(op, a, b, c);
    const Id difference = graph.verbatim(Op::subtract, a, b);
    return graph.verbatim(op, difference, graph.constant(0));
  }));
}

}  // namespace

Ranges::Ranges(const Formula& formula)
    : formula_(withComparisonsToZero(formula)), known_(nodes().size()), poles_(nodes().size()) {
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
  // A zero on the rim, which the interior leaves out, still makes a pole. Only its sign is kept.
  const double rim = 1e-12 * std::max(std::abs(offset), range.width());
  if (range.low > 0 && range.low < rim) range.low = std::min(range.low, 1e-100);
  if (range.high < 0 && range.high > -rim) range.high = std::max(range.high, -1e-100);
  return std::isfinite(range.width()) ? range : Interval{-infinity, infinity};
}

bool Ranges::startsOrPassesPole(const Node& node) const {
  const auto [a, b, c] = node.operands;
  if (poles_[a] != 0 || (b != none && poles_[b] != 0) || (c != none && poles_[c] != 0)) return true;
  const auto vanishes = [&](Id id) {
    return known_[id].values.least() < 1e-15 * known_[id].values.largest();
  };
  if (node.op == Op::divide) return vanishes(b) && known_[b].values.least() < 1e-25;
  const bool isPower = node.op == Op::power || node.op == Op::integerPower || node.op == Op::besselj;
  return isPower && known_[b].values.low < 0 && vanishes(a) && known_[a].values.least() < 1e-25;
}

const Enclosure& Ranges::enclose(const Patch& patch, const std::vector<std::optional<Interval>>& sampled) {
  const Patch inner = patch.interior();
  const auto count = static_cast<Id>(known_.size());
  for (Id id = 0; id < count; ++id) {
    if (const std::optional<Linear>& linear = linear_[id]) {
      const bool fixed = nodes()[id].variables == 0 && std::isfinite(linear->offset);
      known_[id] = {fixed ? Interval{linear->offset, linear->offset} : linear->on(inner), true, true};
      continue;
    }
    known_[id] = encloseNode(formula_.expression(), id, known_);
    const bool pole = known_[id].values.largest() > wild && startsOrPassesPole(nodes()[id]);
    const std::optional<Interval> instead = pole && !sampled.empty() ? sampled[id] : std::nullopt;
    if (instead) known_[id] = {*instead, false, false};
    poles_[id] = static_cast<char>(pole && !instead);
  }
  work_ += count;
  return known_.back();
}

const Enclosure& Ranges::on(const Patch& patch) { return enclose(patch, {}); }

void Ranges::includeSamples(const Patch& patch, std::vector<Interval>& ranges) {
  std::vector<double> values(known_.size());
  // Odd places, since a pole tends to lie at a round one.
  for (const auto& [xi, eta, when] : {std::array{0.031, 0.043, 0.47}, std::array{0.913, 0.037, 0.03},
                                      std::array{0.029, 0.907, 0.97}, std::array{0.471, 0.443, 0.61}}) {
    const Point place = patch.at({xi, eta});
    const std::array xyt{place.x, place.y, patch.t.low + when * patch.t.width()};
    for (std::size_t id = 0; id < values.size(); ++id) {
      values[id] = valueOf(nodes()[id], values.data(), xyt);
      ranges[id] = {std::fmin(ranges[id].low, values[id]), std::fmax(ranges[id].high, values[id])};
    }
    work_ += static_cast<double>(values.size());
  }
}

bool Ranges::closeInOnPole(std::vector<Patch>& chain, int& budget) {
  if (chain.size() == chainLength) return true;
  const Patch whole = chain.back();
  const auto among = [&](const auto& parts) {
    for (const Patch& part : parts) {
      if (--budget < 0) break;
      on(part);
      if (!hasPole()) continue;
      chain.push_back(part);
      if (closeInOnPole(chain, budget)) return true;
      chain.pop_back();
    }
    return false;
  };
  const bool spaceIsLeft = inSpace() && !whole.isSpeck();
  const bool timeIsLeft = inTime() && !whole.isInstant();
  if (chain.size() % 2 == 0 && timeIsLeft) return among(whole.halvesInTime());
  if (chain.size() % 2 == 1 && spaceIsLeft) return among(whole.quarters());
  chain.push_back(whole);
  if (closeInOnPole(chain, budget)) return true;
  chain.pop_back();
  return false;
}

const Enclosure& Ranges::acrossPole(const Patch& patch) {
  // From the far samples to the near ones, 1/r grows 4,000-fold and 1/√r 64-fold. That is still square
  // integrable in the plane, but not in time.
  const double allowedGrowth = inSpace() ? 100 : 3;
  std::vector<Patch> chain{patch};
  if (int budget = 300; !closeInOnPole(chain, budget)) return on(patch);
  std::vector<Interval> far(known_.size(), {infinity, -infinity});
  std::vector<Interval> near = far;
  if (inSpace()) {
    for (const Patch& part : patch.quarters()) includeSamples(part, far);
  }
  for (std::size_t link = 0; link <= 6; link += 2) {
    includeSamples(chain[link], far);
    includeSamples(chain[chainLength - 1 - link], near);
  }
  std::vector<std::optional<Interval>> sampled(known_.size());
  for (std::size_t id = 0; id < sampled.size(); ++id) {
    const Interval both{std::min(far[id].low, near[id].low), std::max(far[id].high, near[id].high)};
    if (std::isfinite(both.width()) && both.largest() <= allowedGrowth * far[id].largest())
      sampled[id] = {both.low - both.width() / 4, both.high + both.width() / 4};
  }
  return enclose(patch, sampled);
}

}  // namespace wavebound
