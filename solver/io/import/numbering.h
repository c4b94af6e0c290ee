#pragma once

#include "solver/io/import/scanner.h"

namespace wavebound::importing {

using Tag = std::int64_t;  ///< a node's number in the file
using Coordinates = std::array<double, 3>;

/// Finds nodes by their numbers, which may have gaps and come in any order.
class Numbering {
 public:
  void add(Tag tag) { entries_.emplace_back(tag, static_cast<int>(entries_.size())); }
  /// Call once, before `position`. Refuses a number that two different nodes have.
  void close(const Source& source, const std::vector<Coordinates>& nodes);
  std::optional<int> find(Tag tag) const;
  /// Refuses a number that no node has.
  int position(const Source& source, Tag tag) const;
  /// ±1 if references from `least` to `most` only fit when counted from the other of 0 and 1; otherwise 0.
  int shiftFor(Tag least, Tag most) const;

 private:
  std::vector<std::pair<Tag, int>> entries_;
};

}  // namespace wavebound::importing
