#pragma once

#include <span>

#include "solver/io/import/domain_import.h"
#include "solver/io/import/label_builder.h"

namespace wavebound::importing {

enum class Element { point, line, triangle, quadrilateral, solid };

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
  /// Gives a label to the line or the cell that was added last.
  void label(Tag number) { label(number, labels_); }
  void label(Tag number, LabelBuilder& labels) const;
  LabelBuilder& labels() { return labels_; }
  void markCurved() { curved_ = true; }
  /// These refuse at once a header's count that passes the limits.
  void announceNodes(std::int64_t count) const;
  void announceCells(std::int64_t count) const;
  /// Said once, however often it is given.
  void note(std::string_view sentence) {
    if (std::ranges::count(notes_, sentence) == 0) notes_.emplace_back(sentence);
  }

  bool hasOnlyLines() const { return !lines_.empty() && triangles_.empty() && quadrilaterals_.empty(); }
  ImportedDomain finish();
  /// What the lines enclose.
  ImportedDomain finishAsOutline();

 private:
  const Source& source_;
  Numbering numbering_;
  std::vector<Coordinates> nodes_;
  std::vector<Tag> triangles_;
  std::vector<Tag> quadrilaterals_;
  LabelBuilder labels_;
  Element lastKind_ = Element::point;
  std::vector<std::array<Tag, 2>> lines_;
  bool curved_ = false;
  std::vector<std::string> notes_;
};

}  // namespace wavebound::importing
