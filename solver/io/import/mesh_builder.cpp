#include "solver/io/import/mesh_builder.h"

#include "solver/base/limits.h"
#include "solver/base/text.h"
#include "solver/mesh/repair.h"

namespace wavebound::importing {
namespace {

/// Enough for the most cells at second order.
constexpr std::int64_t mostNodes = 4LL * limits::cells;

[[noreturn]] void refuseSize(const Source& source) {
  source.refuse("The mesh passes the limit of " + formatCount(limits::cells) + " cells or " +
                formatCount(mostNodes) + " nodes. Export a coarser mesh.");
}

}  // namespace

void Numbering::close(const Source& source, const std::vector<Coordinates>& nodes) {
  if (!std::is_sorted(entries_.begin(), entries_.end())) std::sort(entries_.begin(), entries_.end());
  for (std::size_t at = 1; at < entries_.size(); ++at) {
    const auto [tag, position] = entries_[at];
    if (tag == entries_[at - 1].first && nodes[position] != nodes[entries_[at - 1].second]) {
      source.refuse("Two different nodes have the number " + std::to_string(tag) + ". Renumber one of them.");
    }
  }
}

int Numbering::position(const Source& source, Tag tag) const {
  if (!entries_.empty()) {
    const auto guess = static_cast<std::size_t>(tag) - static_cast<std::size_t>(entries_.front().first);
    if (guess < entries_.size() && entries_[guess].first == tag) return entries_[guess].second;
  }
  const auto found = std::lower_bound(entries_.begin(), entries_.end(), std::pair(tag, 0));
  if (found == entries_.end() || found->first != tag) {
    source.refuse("Node " + std::to_string(tag) +
                  " is used, but it is not among the nodes. Add it, or export the file again.");
  }
  return found->second;
}

int Numbering::shiftFor(Tag least, Tag most) const {
  if (entries_.empty()) return 0;
  const Tag first = entries_.front().first;
  const Tag last = entries_.back().first;
  if (first == 1 && least == 0 && most == last - 1) return 1;
  return first == 0 && least == 1 && most - 1 == last ? -1 : 0;
}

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
  hasLines_ |= kind == Element::line;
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

ImportedDomain MeshBuilder::finish() {
  if (triangles_.empty() && quadrilaterals_.empty()) {
    source_.refuse(
        std::string(hasLines_ ? "The mesh has only boundary lines, and no" : "The mesh has no") +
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
  RepairedMesh repaired = repairMesh(raw);
  notes_.insert(notes_.end(), repaired.notes.begin(), repaired.notes.end());
  return {{{}, std::make_shared<const Mesh>(std::move(repaired.mesh))}, std::move(notes_)};
}

}  // namespace wavebound::importing
