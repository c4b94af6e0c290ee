#pragma once

#include <array>
#include <optional>
#include <unordered_map>
#include <utility>
#include <vector>

#include "solver/formula/formula.h"
#include "solver/formula/operation.h"

namespace wavebound::symbolic {

/// The index of a node.
using Id = int;
constexpr Id none = -1;

constexpr unsigned maskOf(Variable variable) { return 1U << static_cast<unsigned>(variable); }

struct Node {
  Op op = Op::constant;
  std::array<Id, 3> operands{none, none, none};
  double value = 0;           ///< of a constant
  unsigned variables = 0;     ///< the masks of those that it depends on
  bool sumOfSquares = false;  ///< with positive weights, so that its root is a distance

  bool dependsOnTime() const { return (variables & maskOf(Variable::t)) != 0; }
  bool dependsOnSpace() const { return (variables & ~maskOf(Variable::t)) != 0; }
};

/// Each node comes after its operands and the last is the result, so every pass is a loop, not a recursion.
struct Expression {
  std::vector<Node> nodes;
};

/// The value of a node, given those of the nodes before it.
inline double valueOf(const Node& node, const double* values, const std::array<double, 3>& xyt) {
  if (node.op == Op::constant) return node.value;
  if (node.op <= Op::t) return xyt[static_cast<int>(node.op) - static_cast<int>(Op::x)];
  const auto [a, b, c] = node.operands;
  return apply(node.op, values[a], b == none ? 0 : values[b], c == none ? 0 : values[c]);
}

/// Builds expressions, simplifying as it goes. Equal subexpressions are one node.
class Graph {
 public:
  Id constant(double value);
  Id make(Op op, Id a = none, Id b = none, Id c = none);

  Id add(Id a, Id b) { return make(Op::add, a, b); }
  Id subtract(Id a, Id b) { return make(Op::subtract, a, b); }
  Id multiply(Id a, Id b) { return make(Op::multiply, a, b); }
  Id divide(Id a, Id b) { return make(Op::divide, a, b); }
  Id scale(double factor, Id a) { return multiply(constant(factor), a); }
  Id power(Id a, double exponent) { return make(Op::power, a, constant(exponent)); }

  /// Adds a node exactly as it is given.
  Id verbatim(Op op, Id a = none, Id b = none, Id c = none);

  /// Copies a formula in. `copy(op, a, b, c)` makes each node from the copies of its operands.
  template <class Copy>
  Id insert(const Formula& formula, const Copy& copy) {
    std::vector<Id> copies;
    const auto copyOf = [&](Id id) { return id == none ? none : copies[id]; };
    for (const Node& node : formula.expression().nodes) {
      const auto [a, b, c] = node.operands;
      copies.push_back(node.op == Op::constant ? constant(node.value)
                                               : copy(node.op, copyOf(a), copyOf(b), copyOf(c)));
    }
    return copies.back();
  }
  Id insert(const Formula& formula);

  /// The formula that ends in `root`, without the nodes that it does not use.
  Formula extract(Id root) const;

  /// By value, since making a node moves the others.
  Node operator[](Id id) const { return nodes_[id]; }
  int size() const { return static_cast<int>(nodes_.size()); }
  std::optional<double> constantOf(Id id) const;
  bool is(Id id, double value) const { return constantOf(id) == value; }

  /// A node as factor × rest. The rest of a constant is the node 1.
  std::pair<double, Id> splitFactor(Id id);

 private:
  using Key = std::array<std::uint64_t, 3>;
  struct Hash {
    std::size_t operator()(const Key& key) const;
  };

  Id intern(const Node& node);
  Id makeSum(Op op, Id a, Id b);
  Id makeProduct(Id a, Id b);
  Id makeQuotient(Id a, Id b);
  Id makePower(Id a, Id b);

  std::vector<Node> nodes_;
  std::unordered_map<Key, Id, Hash> known_;
};

}  // namespace wavebound::symbolic
