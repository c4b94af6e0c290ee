#pragma once

#include <span>

#include "solver/io/import/domain_import.h"
#include "solver/io/import/scanner.h"

namespace wavebound::importing {

enum class Element { point, line, triangle, quadrilateral, solid };

using Tag = std::int64_t;  ///< a node's number in the file
using Coordinates = std::array<double, 3>;

/// Finds nodes by their numbers, which may have gaps and come in any order.
class Numbering {
 public:
  void add(Tag tag) { entries_.emplace_back(tag, static_cast<int>(entries_.size())); }
  /// Call once, before `position`. Refuses a number that two different nodes have.
  void close(const Source& source, const std::vector<Coordinates>& nodes);
  int position(const Source& source, Tag tag) const;
  /// ±1 if references from `least` to `most` only fit when counted from the other of 0 and 1; otherwise 0.
  int shiftFor(Tag least, Tag most) const;

 private:
  std::vector<std::pair<Tag, int>> entries_;
};

/// The whole number that is word `column` after the heading at `offset`, to be judged before the nodes are
/// read. It is 0 if it is missing or more than the file can hold, which are faults that the reader names.
std::int64_t countAhead(const Source& source, std::optional<std::size_t> offset, int column = 1);

/// Collects what a mesh file lists, within the limits, and turns it into a conforming mesh.
class MeshBuilder {
 public:
  explicit MeshBuilder(const Source& source) : source_(source) {}

  Tag nodeCount() const { return std::ssize(nodes_); }
  void addNode(Tag tag, const Coordinates& place);
  /// The corners come first in `nodes`.
  void addElement(Element kind, std::span<const Tag> nodes);
  /// Reads an element's `size` nodes as text.
  void readElement(Scanner& scanner, Element kind, int size);
  void markCurved() { curved_ = true; }
  /// These refuse at once a header's count that passes the limits.
  void announceNodes(std::int64_t count) const;
  void announceCells(std::int64_t count) const;
  void note(std::string sentence) { notes_.push_back(std::move(sentence)); }

  ImportedDomain finish();

 private:
  const Source& source_;
  Numbering numbering_;
  std::vector<Coordinates> nodes_;
  std::vector<Tag> triangles_;
  std::vector<Tag> quadrilaterals_;
  bool hasLines_ = false;
  bool curved_ = false;
  std::vector<std::string> notes_;
};

}  // namespace wavebound::importing
