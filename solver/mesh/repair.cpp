#include "solver/mesh/repair.h"

#include <functional>
#include <numeric>
#include <optional>
#include <utility>

#include "solver/base/errors.h"
#include "solver/base/limits.h"
#include "solver/base/text.h"
#include "solver/geometry/box_tree.h"
#include "solver/geometry/loops.h"
#include "solver/mesh/conformity.h"
#include "solver/mesh/remesh.h"

namespace wavebound {
namespace {

/// A triangle has −1 as its last corner.
using Cell = std::array<int, 4>;

std::span<int> cornersOf(Cell& cell) { return std::span(cell).first(cell[3] < 0 ? 3 : 4); }

std::string counted(std::size_t count, const std::string& noun) {
  return formatCount(static_cast<std::int64_t>(count)) + " " + noun + (count == 1 ? "" : "s");
}

template <class Item>
void sortDistinct(std::vector<Item>& items) {
  if (!std::is_sorted(items.begin(), items.end())) std::sort(items.begin(), items.end());
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

/// Turns pairs of nodes into the boundary sides that they are.
void keepBoundarySides(RepairedMesh& repaired) {
  auto& boundaries = repaired.labels.boundaries;
  if (boundaries.empty()) return;
  const Mesh& mesh = repaired.mesh;
  const std::vector<int> opposite = oppositeSides(mesh);
  std::vector<std::array<int, 2>> sides;
  for (int side = 0; side < std::ssize(opposite); ++side) {
    if (opposite[side] < 0) sides.push_back({mesh.corners[side], mesh.corners[mesh.nextSide(side)]});
  }
  sortDistinct(sides);
  const auto vertexOf = [&](int node) {
    return node >= 0 && node < std::ssize(repaired.vertexOfNode) ? repaired.vertexOfNode[node] : -1;
  };
  const auto isSide = [&](const std::array<int, 2>& edge) { return std::ranges::binary_search(sides, edge); };
  std::vector<std::string> inner;
  for (auto& [label, boundary] : boundaries) {
    bool onCells = false;
    for (std::array<int, 2>& edge : boundary.edges) {
      edge = {vertexOf(edge[0]), vertexOf(edge[1])};
      onCells |= std::min(edge[0], edge[1]) >= 0;
      if (!isSide(edge)) std::swap(edge[0], edge[1]);
    }
    if (std::erase_if(boundary.edges, std::not_fn(isSide)) > 0) {
      inner.push_back(describeLabel(label, boundary.name));
      if (boundary.edges.empty())
        repaired.labels.leftOut.push_back({label, boundary.name, false, whyNoWall(onCells)});
    }
    sortDistinct(boundary.edges);
  }
  if (!inner.empty()) repaired.notes.push_back(noteOnInnerLabels(inner));
  std::erase_if(boundaries, [](const auto& entry) { return entry.second.edges.empty(); });
}

class Repair {
 public:
  explicit Repair(const RawMesh& raw) : labels_(raw.labels) {
    collectCells(raw);
    flatten(raw);
    orient();
    dropRepeatedCells();
    chooseCellType();
    if (mergeCoincidentNodes()) dropRepeatedCells();
    if (repeated_ > 0) notes_.push_back("Left out " + counted(repeated_, "repeated cell") + ".");
  }

  RepairedMesh finish() {
    Mesh mesh = assemble();
    std::vector<int> number(points_.size(), -1);
    for (const int node : mesh.corners) number[node] = 0;
    mesh.vertices.clear();
    for (std::size_t node = 0; node < points_.size(); ++node) {
      if (number[node] < 0) continue;
      number[node] = mesh.vertexCount();
      mesh.vertices.push_back(points_[node]);
    }
    for (int& node : mesh.corners) node = number[node];
    if (const std::optional<Point> seam = requireConforming(mesh)) {
      notes_.push_back("The mesh is not joined near " + formatPoint(*seam) +
                       ": a gap much thinner than the cells parts them there, and acts as a wall. " +
                       adviceOnJoining);
    }
    for (int& node : target_) node = number[node];
    for (auto& [label, region] : labels_.regions) sortDistinct(region.cells);
    std::erase_if(labels_.regions, [](const auto& entry) { return entry.second.cells.empty(); });
    RepairedMesh repaired{std::move(mesh), std::move(notes_), std::move(labels_), std::move(target_)};
    keepBoundarySides(repaired);
    return repaired;
  }

 private:
  void collectCells(const RawMesh& raw) {
    const std::size_t count = raw.triangles.size() + raw.quadrilaterals.size();
    if (count == 0) throw InputError("", "The mesh has no triangles or quadrilaterals. Export a 2D mesh.");
    requireFewEnough(count);
    used_.resize(raw.nodes.size());
    const auto use = [&](int node) {
      if (node < 0 || node >= std::ssize(raw.nodes)) {
        throw InputError("", "A cell uses node " + std::to_string(node) + ", but the " +
                                 counted(raw.nodes.size(), "node") +
                                 " are numbered from 0. Correct the cell.");
      }
      used_[node] = true;
      return node;
    };
    cells_.reserve(count);
    for (const auto& [a, b, c] : raw.triangles) cells_.push_back({use(a), use(b), use(c), -1});
    for (const auto& [a, b, c, d] : raw.quadrilaterals) {
      Cell cell{use(a), use(b), use(c), use(d)};
      // Some programs write a triangle as a quadrilateral with a corner twice.
      if (a == d || std::unique(cell.begin(), cell.end()) - cell.begin() == 3) cell[3] = -1;
      cells_.push_back(cell);
    }
    for (auto& [label, region] : labels_.regions)
      std::erase_if(region.cells, [&](int cell) { return cell < 0 || cell >= std::ssize(cells_); });
    const auto unused = std::count(used_.begin(), used_.end(), false);
    if (unused > 0)
      notes_.push_back("Left out " + counted(unused, "node") + " that no cell has as a corner.");
  }

  static void requireFewEnough(std::size_t cells) {
    if (cells <= limits::cells) return;
    throw InputError("", "The mesh has " + counted(cells, "cell") + ", and the limit is " +
                             formatCount(limits::cells) + ". Export a coarser mesh.");
  }

  /// Drops the coordinate that is constant.
  void flatten(const RawMesh& raw) {
    std::array<Box, 3> without;  // the box of the other two coordinates
    const auto project = [&](std::size_t node, int dropped) {
      return Point{raw.nodes[node][dropped == 0 ? 1 : 0], raw.nodes[node][dropped == 2 ? 1 : 2]};
    };
    for (std::size_t node = 0; node < used_.size(); ++node) {
      if (!used_[node]) continue;
      if (!std::isfinite(raw.nodes[node][0] + raw.nodes[node][1] + raw.nodes[node][2])) {
        throw InputError("", "A node has a coordinate that is not a finite number. Export the mesh again.");
      }
      for (int axis = 0; axis < 3; ++axis) without[axis].include(project(node, axis));
    }
    const std::array extent{without[2].width(), without[2].height(), without[0].height()};
    int dropped = 2;
    while (dropped >= 0 && extent[dropped] > 1e-6 * without[dropped].diagonal()) --dropped;
    if (dropped < 0) {
      throw InputError("", "This is a surface in 3D: z runs from " + formatNumber(without[0].low.y, 10) +
                               " to " + formatNumber(without[0].high.y, 10) +
                               ". Export a flat 2D mesh, with the same z at every node.");
    }
    if (dropped != 2) {
      notes_.push_back(std::string("The mesh lies in the ") + (dropped == 0 ? "yz" : "xz") +
                       " plane, which is taken as the xy plane.");
    } else if (std::abs(without[0].low.y) > 1e-6 * without[2].diagonal()) {
      notes_.push_back("Ignored the constant z = " + formatNumber(without[0].low.y, 10) + ".");
    }
    if (!hasWorkableScale(without[dropped])) {
      throw InputError("",
                       "The mesh is too large, too small or too far from the origin to compute with. Choose "
                       "other units, or move it.");
    }
    tolerance_ = coincidenceTolerance(without[dropped]);
    points_.resize(used_.size());
    for (std::size_t node = 0; node < used_.size(); ++node) points_[node] = project(node, dropped);
  }

  bool turnsLeft(int a, int b, int c) const {
    const Point in = points_[b] - points_[a];
    const Point out = points_[c] - points_[b];
    return cross(in, out) > 1e-12 * (dot(in, in) + dot(out, out));
  }

  bool isConvex(Cell cell) const {
    const std::span<int> v = cornersOf(cell);
    for (std::size_t at = 0; at < v.size(); ++at) {
      if (!turnsLeft(v[at], v[(at + 1) % v.size()], v[(at + 2) % v.size()])) return false;
    }
    return true;
  }

  void requireArea(const Cell& cell) const {
    if (isConvex(cell)) return;
    throw InputError("", "The cell with a corner at " + formatPoint(points_[cell[0]]) +
                             " is flat or twisted. Correct its nodes, or mesh the domain again.");
  }

  void orient() {
    std::size_t turned = 0;
    for (Cell& cell : cells_) {
      const std::span<int> v = cornersOf(cell);
      if (cross(points_[v[2]] - points_[v[0]], points_[v.back()] - points_[v[1]]) >= 0) continue;
      std::reverse(v.begin() + 1, v.end());
      ++turned;
    }
    if (turned > 0) notes_.push_back("Turned " + counted(turned, "clockwise cell") + " round.");
  }

  void dropRepeatedCells() {
    std::vector<std::pair<Cell, int>> keyed;
    keyed.reserve(cells_.size());
    for (Cell cell : cells_) {
      const std::span<int> v = cornersOf(cell);
      std::rotate(v.begin(), std::min_element(v.begin(), v.end()), v.end());
      keyed.emplace_back(cell, static_cast<int>(keyed.size()));
    }
    std::sort(keyed.begin(), keyed.end());
    // The first of equal cells stays, and takes the labels of all.
    std::vector<int> heir(cells_.size());
    for (std::size_t at = 0; at < keyed.size(); ++at) {
      const int cell = keyed[at].second;
      const bool repeats = at > 0 && keyed[at].first == keyed[at - 1].first;
      heir[cell] = repeats ? heir[keyed[at - 1].second] : cell;
      if (repeats) cells_[cell][0] = -1;
    }
    for (int cell = 0, kept = 0; cell < std::ssize(cells_); ++cell)
      heir[cell] = heir[cell] == cell ? kept++ : heir[heir[cell]];
    for (auto& [label, region] : labels_.regions) {
      for (int& cell : region.cells) cell = heir[cell];
    }
    repeated_ += std::erase_if(cells_, [](const Cell& cell) { return cell[0] < 0; });
  }

  void chooseCellType() {
    const auto isTriangle = [](const Cell& cell) { return cell[3] < 0; };
    const bool hasTriangles = std::any_of(cells_.begin(), cells_.end(), isTriangle);
    if (!hasTriangles &&
        std::all_of(cells_.begin(), cells_.end(), [&](const Cell& cell) { return isConvex(cell); })) {
      type_ = CellType::quadrilateral;
      return;
    }
    const std::size_t before = cells_.size();
    std::vector<int> otherHalf(before, -1);
    for (std::size_t cell = 0; cell < before; ++cell) {
      if (isTriangle(cells_[cell])) continue;
      otherHalf[cell] = static_cast<int>(cells_.size());
      const auto [first, second] = halves(points_, cells_[cell]);
      cells_[cell] = {first[0], first[1], first[2], -1};
      cells_.push_back({second[0], second[1], second[2], -1});
    }
    requireFewEnough(cells_.size());
    for (const Cell& cell : cells_) requireArea(cell);
    if (cells_.size() == before) return;
    for (auto& [label, region] : labels_.regions) {
      for (const int cell : std::vector(region.cells)) {
        if (otherHalf[cell] >= 0) region.cells.push_back(otherHalf[cell]);
      }
    }
    notes_.push_back("Cut " + counted(cells_.size() - before, "quadrilateral") + " into triangles, since " +
                     (hasTriangles ? "the mesh has both kinds of cell." : "not all are convex."));
  }

  Mesh assemble() {
    Mesh mesh{type_, points_, {}};
    mesh.corners.reserve(cells_.size() * mesh.cornersPerCell());
    for (const Cell& cell : cells_)
      mesh.corners.insert(mesh.corners.end(), cell.begin(), cell.begin() + mesh.cornersPerCell());
    return mesh;
  }

  /// Sews up cells and patches that were written with nodes of their own. A deliberate crack has coincident
  /// nodes too; it is told by its tip, where the boundary doubles back, and its two banks are one piece.
  bool mergeCoincidentNodes() {
    const Mesh mesh = assemble();
    const std::vector<int> opposite = oppositeSides(mesh);
    const std::vector<int> pieceOfCell = labelPieces(mesh, opposite);
    const auto startOf = [&](int side) { return points_[mesh.corners[side]]; };
    std::vector<int> sides;
    std::vector<Point> starts;
    double tolerance = tolerance_ / 2;
    for (int side = 0; side < std::ssize(opposite); ++side) {
      if (opposite[side] >= 0) continue;
      sides.push_back(side);
      starts.push_back(startOf(side));
      tolerance = std::min(tolerance, length(startOf(mesh.nextSide(side)) - startOf(side)) / 4);
    }
    const auto pieceOf = [&](int side) { return pieceOfCell[side / mesh.cornersPerCell()]; };
    std::vector<bool> cracked(cells_.size());  // by piece
    for (const int side : sides) {
      const int beyond = mesh.nextSide(nextBoundarySide(mesh, opposite, side));
      if (length(startOf(beyond) - startOf(side)) <= tolerance) cracked[pieceOf(side)] = true;
    }

    target_.resize(points_.size());
    std::iota(target_.begin(), target_.end(), 0);
    const std::vector<int> twin = representatives(starts, tolerance);
    std::size_t merged = 0;
    bool keptCrack = false;
    for (std::size_t at = 0; at < sides.size(); ++at) {
      const int side = sides[at];
      const int other = sides[twin[at]];
      const int node = mesh.corners[side];
      if (node == mesh.corners[other] || target_[node] != node) continue;
      if (pieceOf(side) == pieceOf(other) && cracked[pieceOf(side)]) {
        keptCrack = true;
      } else {
        target_[node] = mesh.corners[other];
        ++merged;
      }
    }
    if (keptCrack) {
      notes_.emplace_back(
          "Kept a crack, along which nodes coincide, as boundary. If none is meant, merge the "
          "duplicate nodes before exporting.");
    }
    if (merged == 0) return false;
    notes_.push_back("Merged " + counted(merged, "node") + " with others at the same place.");
    for (Cell& cell : cells_) {
      for (int& node : cornersOf(cell)) node = target_[node];
      requireArea(cell);
    }
    return true;
  }

  std::vector<Point> points_;
  std::vector<bool> used_;
  std::vector<int> target_;  ///< for each node, itself or the one that it was merged with
  std::vector<Cell> cells_;
  MeshLabels labels_;
  CellType type_ = CellType::triangle;
  double tolerance_ = 0;
  std::size_t repeated_ = 0;
  std::vector<std::string> notes_;
};

}  // namespace

RepairedMesh repairMesh(const RawMesh& raw) { return Repair(raw).finish(); }

}  // namespace wavebound
