#pragma once

#include <span>
#include <vector>

#include "solver/linear/supernode_tree.h"

namespace wavebound {

/// The order of elimination and the shape of the factors, which all matrices on a pattern share.
class Elimination {
 public:
  Elimination(const SparsePattern& pattern, Workers& workers);

  /// The numbers that a factorisation stores.
  std::size_t factorEntries() const { return factorEntries_; }
  /// The numbers that it needs besides while it is being made, about.
  std::size_t workEntries() const { return workEntries_; }
  /// The additions and multiplications that it takes. Complex ones cost four times as much.
  double flops() const { return flops_; }

  /// Consecutive columns of L that have the same rows.
  struct Supernode {
    int columns;
    int rows;      ///< with those of its own columns, which come first
    int children;  ///< in its own part
  };

  /// A connected part of the tree of supernodes, and one thread's task. It touches only its own unknowns and
  /// its border, which belongs to parts nearer the root. Its local numbers count these two in turn.
  struct Part {
    int first = 0;  ///< the place of its first unknown in the order
    int unknowns = 0;
    std::vector<Supernode> supernodes;  ///< in postorder
    std::vector<int> rows;              ///< the local numbers of each supernode's rows in turn, rising
    std::vector<int> border;            ///< places in the order, rising
    std::vector<int> borderInParent;    ///< the same as local numbers of the parent
    int parent = -1;
    int parentSupernode = 0;  ///< where it hangs in the parent
    std::vector<int> children;
    int largestFront = 0;        ///< the most rows of a supernode
    std::size_t firstEntry = 0;  ///< in the factors
    std::size_t entries = 0;
    std::size_t firstLocal = 0;  ///< among the local numbers of all parts

    int locals() const { return unknowns + static_cast<int>(border.size()); }
    int localNumber(int place) const;
  };

  const std::vector<Part>& parts() const { return parts_; }
  /// The parts in groups that can be worked on at once. Children come in earlier waves than their parents.
  const Lists& waves() const { return waves_; }
  std::size_t locals() const { return locals_; }

  int unknownAt(int place) const { return order_[place]; }
  int placeOf(int unknown) const { return places_[unknown]; }

 private:
  void linkParts();
  void measure();

  std::vector<int> order_, places_;
  std::vector<Part> parts_;
  Lists waves_;
  std::size_t factorEntries_ = 0, workEntries_ = 0, locals_ = 0;
  double flops_ = 0;
};

}  // namespace wavebound
