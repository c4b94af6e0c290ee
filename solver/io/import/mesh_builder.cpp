#include "solver/io/import/mesh_builder.h"

#include <utility>

#include "solver/base/limits.h"
#include "solver/base/text.h"
#include "solver/io/import/outlines.h"

namespace wavebound::importing {
namespace {

/// Enough for the most cells at second order.
constexpr std::int64_t mostNodes = 4LL * limits::cells;

[[noreturn]] void refuseSize(const Source& source) {
  source.refuse("The mesh passes the limit of " + formatCount(limits::cells) + " cells or " +
                formatCount(mostNodes) + " nodes. Export a coarser mesh.");
}

}  // namespace

std::int64_t countAhead(const Source& source, std::optional<std::size_t> offset, int column) {
  if (!offset) return 0;
  Scanner in(source, *offset);
  for (; column > 0 && !in.atEnd(); --column) in.word();
  const std::int64_t count = toInteger(in.peek()).value_or(0);
  return count > 0 && count <= std::ssize(source.content()) ? count : 0;
}

void MeshBuilder::announceNodes(std::int64_t count) const {
  if (count > mostNodes) refuseSize(source_);
}

void MeshBuilder::announceCells(std::int64_t count) const {
  if (count > limits::cells) refuseSize(source_);
}

void MeshBuilder::addNode(Tag tag, const Coordinates& place) {
  announceNodes(nodeCount() + 1);
  numbering_.add(tag);
  nodes_.push_back(place);
}

void MeshBuilder::addElement(Element kind, std::span<const Tag> nodes) {
  if (kind == Element::solid) {
    source_.refuse(
        "This is a 3D mesh, and Wavebound solves in 2D. Mesh a flat cross-section instead (in Gmsh: gmsh "
        "-2).");
  }
  lastKind_ = kind == Element::line && nodes.size() < 2 ? Element::point : kind;
  if (lastKind_ == Element::line) lines_.push_back({nodes[0], nodes[1]});
  if (kind == Element::point || kind == Element::line) return;
  const std::size_t corners = kind == Element::triangle ? 3 : 4;
  if (nodes.size() < corners) source_.refuse("A cell has fewer nodes than corners. Export the mesh again.");
  curved_ |= nodes.size() > corners;
  std::vector<Tag>& list = kind == Element::triangle ? triangles_ : quadrilaterals_;
  list.insert(list.end(), nodes.begin(), nodes.begin() + corners);
  announceCells(std::ssize(triangles_) / 3 + std::ssize(quadrilaterals_) / 4);
}

void MeshBuilder::readElement(Scanner& scanner, Element kind, int size) {
  std::array<Tag, 5> kept{};  // one more than the corners tells a higher order
  for (int node = 0; node < size; ++node) kept[std::min(node, 4)] = scanner.integer();
  addElement(kind, std::span(kept).first(std::min(size, 5)));
}

void MeshBuilder::label(Tag number, LabelBuilder& labels) const {
  if (std::cmp_greater(labels.size(), 2 * limits::cells)) {
    source_.refuse("The cells and edges carry over " + formatCount(2LL * limits::cells) +
                   " labels. Export the mesh with fewer groups.");
  }
  if (lastKind_ == Element::line) {
    labels.addEdge(number, lines_.back());
  } else if (lastKind_ == Element::triangle) {
    labels.addCell(number, CellType::triangle, static_cast<int>(triangles_.size() / 3) - 1);
  } else if (lastKind_ == Element::quadrilateral) {
    labels.addCell(number, CellType::quadrilateral, static_cast<int>(quadrilaterals_.size() / 4) - 1);
  }
}

ImportedDomain MeshBuilder::finishAsOutline() {
  requireFewVertices(std::ssize(lines_));
  numbering_.close(source_, nodes_);
  const auto placeOf = [&](Tag tag) {
    const auto [x, y, z] = nodes_[numbering_.position(source_, tag)];
    if (z != nodes_.front()[2])
      source_.refuse("The edges do not lie in the xy plane. Export a flat outline.");
    return Point{x, y};
  };
  std::vector<Segment> segments;
  for (const auto& [from, to] : lines_) appendSegments({placeOf(from), placeOf(to)}, segments);
  note(
      "The file has edges but no cells, so it was read as an outline, without labels. Each loop in another "
      "is a hole.");
  std::vector<Shape> shapes = enclosedShapes(std::move(segments), notes_);
  return outlineDomain(std::move(shapes), std::move(notes_));
}

ImportedDomain MeshBuilder::finish() {
  if (triangles_.empty() && quadrilaterals_.empty()) {
    source_.refuse(
        std::string(!lines_.empty() ? "The mesh has only boundary lines, and no" : "The mesh has no") +
        " triangles or quadrilaterals. Mesh the surface too. In Gmsh, add a Plane Surface, put it in "
        "a Physical Surface if there are physical groups, and run gmsh -2.");
  }
  numbering_.close(source_, nodes_);
  Tag least = std::numeric_limits<Tag>::max();
  Tag most = 0;
  for (const auto* list : {&triangles_, &quadrilaterals_}) {
    for (const Tag tag : *list) {
      least = std::min(least, tag);
      most = std::max(most, tag);
    }
  }
  const int shift = numbering_.shiftFor(least, most);
  if (shift != 0) note("The cells count their nodes from " + std::to_string(least) + ", and were read so.");
  if (curved_)
    note("The cells are of higher order. Only their corners are used, so curved sides are straight.");

  RawMesh raw{std::move(nodes_), {}, {}};
  const auto resolve = [&](std::vector<Tag> tags, auto& cells, std::size_t corners) {
    cells.resize(tags.size() / corners);
    for (std::size_t at = 0; at < tags.size(); ++at) {
      cells[at / corners][at % corners] = numbering_.position(source_, tags[at] + shift);
    }
  };
  resolve(std::move(triangles_), raw.triangles, 3);
  resolve(std::move(quadrilaterals_), raw.quadrilaterals, 4);
  labels_.handTo(raw, numbering_, shift, notes_);
  RepairedMesh repaired = repairMesh(raw);
  labels_.spreadFromNodes(repaired);
  repaired.notes.insert(repaired.notes.begin(), notes_.begin(), notes_.end());
  return meshDomain(std::move(repaired));
}

}  // namespace wavebound::importing
