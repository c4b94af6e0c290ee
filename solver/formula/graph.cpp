#include "solver/formula/graph.h"

#include <algorithm>
#include <bit>

namespace wavebound::symbolic {
namespace {

constexpr double largestIntegerPower = 64;

/// Like terms whose factors differ by less than this share cancel.
constexpr double cancellation = 1e-13;

bool isSumOfSquares(const Graph& graph, Op op, Id a, Id b) {
  switch (op) {
    case Op::integerPower:
      return graph[b].value > 0 && std::fmod(graph[b].value, 2) == 0;
    case Op::add:
      return graph[a].sumOfSquares && graph[b].sumOfSquares;
    case Op::multiply:
      return graph.constantOf(a) > 0 && graph[b].sumOfSquares;
    case Op::divide:
      return graph[a].sumOfSquares && graph.constantOf(b) > 0;
    default:
      return false;
  }
}

}  // namespace

std::size_t Graph::Hash::operator()(const Key& key) const {
  std::uint64_t hash = 0;
  for (const std::uint64_t word : key) hash = std::rotl((hash ^ word) * 0x9E3779B97F4A7C15ULL, 29);
  return hash;
}

Id Graph::intern(const Node& node) {
  const auto pack = [](int high, int low) {
    return std::bit_cast<std::uint64_t>(std::array<std::int32_t, 2>{high, low});
  };
  const Key key{pack(static_cast<int>(node.op), node.operands[0]), pack(node.operands[1], node.operands[2]),
                std::bit_cast<std::uint64_t>(node.value)};
  const auto [entry, isNew] = known_.try_emplace(key, size());
  if (isNew) nodes_.push_back(node);
  return entry->second;
}

Id Graph::constant(double value) { return intern({.value = value == 0 ? 0 : value}); }

Id Graph::verbatim(Op op, Id a, Id b, Id c) {
  Node node{.op = op, .operands = {a, b, c}, .sumOfSquares = isSumOfSquares(*this, op, a, b)};
  if (op <= Op::t) node.variables = 1U << (static_cast<int>(op) - static_cast<int>(Op::x));
  for (const Id operand : node.operands) {
    if (operand != none) node.variables |= nodes_[operand].variables;
  }
  return intern(node);
}

std::optional<double> Graph::constantOf(Id id) const {
  return nodes_[id].op == Op::constant ? std::optional(nodes_[id].value) : std::nullopt;
}

std::pair<double, Id> Graph::splitFactor(Id id) {
  const Node node = nodes_[id];
  if (node.op == Op::constant) return {node.value, constant(1)};
  if (node.op == Op::multiply && constantOf(node.operands[0])) {
    return {nodes_[node.operands[0]].value, node.operands[1]};
  }
  return {1, id};
}

Id Graph::make(Op op, Id a, Id b, Id c) {
  if (op <= Op::t) return verbatim(op);
  if (op == Op::power || op == Op::integerPower) return makePower(a, b);
  if (constantOf(a) && op == Op::select) return is(a, 0) ? c : b;
  if (constantOf(a) && (b == none || constantOf(b))) {
    return constant(apply(op, nodes_[a].value, b == none ? 0 : nodes_[b].value));
  }
  if (op == Op::add || op == Op::subtract) return makeSum(op, a, b);
  if (op == Op::multiply) return makeProduct(a, b);
  if (op == Op::divide) return makeQuotient(a, b);
  if (op == Op::select && b == c) return b;
  return verbatim(op, a, b, c);
}

Id Graph::makeSum(Op op, Id a, Id b) {
  const double sign = op == Op::add ? 1 : -1;
  if (is(b, 0)) return a;
  if (is(a, 0)) return scale(sign, b);
  const auto [factorA, restA] = splitFactor(a);
  const auto [factorB, restB] = splitFactor(b);
  if (restA == restB) {
    // So that (√5·π)² − 4π² − π² leaves no source of size 1e-15 beside a standing wave.
    const double factor = factorA + sign * factorB;
    return scale(std::abs(factor) < cancellation * std::abs(factorA) ? 0 : factor, restA);
  }
  if (factorB == -1) return verbatim(op == Op::add ? Op::subtract : Op::add, a, restB);
  return op == Op::add ? verbatim(op, std::min(a, b), std::max(a, b)) : verbatim(op, a, b);
}

// Constant factors gather in front, which lets like terms meet.
Id Graph::makeProduct(Id a, Id b) {
  const auto [factorA, restA] = splitFactor(a);
  const auto [factorB, restB] = splitFactor(b);
  const double factor = factorA * factorB;
  if (factor == 0) return constant(0);
  Id rest = none;
  if (is(restA, 1) || is(restB, 1)) {
    rest = is(restA, 1) ? restB : restA;
  } else if (restA == restB) {
    rest = verbatim(Op::integerPower, restA, constant(2));
  } else {
    rest = verbatim(Op::multiply, std::min(restA, restB), std::max(restA, restB));
  }
  return factor == 1 ? rest : verbatim(Op::multiply, constant(factor), rest);
}

Id Graph::makeQuotient(Id a, Id b) {
  if (is(a, 0) && !is(b, 0)) return a;
  // Only a power of two has an exact reciprocal, and floor(x/3) must step at 3.
  int exponent = 0;
  if (constantOf(b) && std::abs(std::frexp(nodes_[b].value, &exponent)) == 0.5 && exponent > -1000) {
    return scale(1 / nodes_[b].value, a);
  }
  return verbatim(Op::divide, a, b);
}

Id Graph::makePower(Id a, Id b) {
  if (!constantOf(b)) return is(a, std::exp(1.0)) ? make(Op::exp, b) : verbatim(Op::power, a, b);
  const double exponent = nodes_[b].value;
  if (constantOf(a)) return constant(std::pow(nodes_[a].value, exponent));
  if (exponent == 0) return constant(1);
  if (exponent == 1) return a;
  if (exponent == 0.5) return verbatim(Op::sqrt, a);
  const bool whole = exponent == std::floor(exponent) && std::abs(exponent) <= largestIntegerPower;
  return verbatim(whole ? Op::integerPower : Op::power, a, b);
}

Id Graph::insert(const Formula& formula) {
  return insert(formula, [this](Op op, Id a, Id b, Id c) { return make(op, a, b, c); });
}

Formula Graph::extract(Id root) const {
  std::vector<Id> place(root + 1, none);
  std::vector<bool> used(root + 1, false);
  used[root] = true;
  for (Id id = root; id >= 0; --id) {
    for (const Id operand : nodes_[id].operands) {
      if (used[id] && operand != none) used[operand] = true;
    }
  }
  Expression expression;
  for (Id id = 0; id <= root; ++id) {
    if (!used[id]) continue;
    place[id] = static_cast<Id>(expression.nodes.size());
    for (Id& operand : expression.nodes.emplace_back(nodes_[id]).operands) {
      if (operand != none) operand = place[operand];
    }
  }
  return Formula(std::move(expression));
}

}  // namespace wavebound::symbolic
