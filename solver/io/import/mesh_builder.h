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
  /// The same for a count that follows `marker` further on, before the nodes are read. `extra` is no cell.
  void announceCellsAfter(std::string_view marker, int extra = 0) const;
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
