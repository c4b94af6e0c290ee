#include "ui/compare/difference.h"

#include "solver/geometry/box_tree.h"
#include "ui/run/sampling.h"

namespace wavebound {
namespace {

bool isTriangular(const DisplayMesh& display) { return display.mesh->type == CellType::triangle; }

/// The (i, j) of each point of a cell's lattice, in the lattice's order.
std::vector<Point> latticeOf(const DisplayMesh& display) {
  std::vector<Point> nodes;
  for (int j = 0; j <= display.subdivision; ++j) {
    for (int i = 0; i + (isTriangular(display) ? j : 0) <= display.subdivision; ++i)
      nodes.push_back({1.0 * i, 1.0 * j});
  }
  return nodes;
}

/// x(x − 1)…(x − n + 1)/n!
double binomial(double x, double n) {
  double product = 1;
  for (int m = 0; m < static_cast<int>(n); ++m) product *= (x - m) / (m + 1);
  return product;
}

/// The Lagrange polynomial of a lattice's node. The lattice is at least as fine as the degree, so these give
/// U itself, where the flat triangles of the picture would hide a small difference.
double lagrange(const DisplayMesh& display, Point node, Point at) {
  const double s = display.subdivision;
  const double rising = binomial(at.x, node.x) * binomial(at.y, node.y);
  if (isTriangular(display)) return rising * binomial(s - at.x - at.y, s - node.x - node.y);
  return rising * binomial(s - at.x, s - node.x) * binomial(s - at.y, s - node.y);
}

/// Uⁿ − (tⁿ − t)∂Uⁿ
std::vector<double> solutionAt(const Frame& frame, double time) {
  std::vector<double> values = frame.field(FieldKind::solution);
  const std::vector<double>& velocity = frame.field(FieldKind::velocity);
  for (std::size_t i = 0; i < velocity.size(); ++i) values[i] -= (frame.row.time() - time) * velocity[i];
  return values;
}

bool withinAStep(const Frame& one, const Frame& other) {
  const HistoryRow& later = one.row.time() > other.row.time() ? one.row : other.row;
  return std::abs(one.row.time() - other.row.time()) <= later[Quantity::k];
}

}  // namespace

void Difference::locatePoints(const Frame& frame, const Frame& other) {
  if (points_ == frame.display && cells_ == other.display) return;
  points_ = frame.display;
  cells_ = other.display;
  const Mesh& mesh = *cells_->mesh;
  std::vector<Box> boxes(mesh.cellCount());
  for (int cell = 0; cell < mesh.cellCount(); ++cell) {
    for (const int corner : mesh.cell(cell)) boxes[cell].include(mesh.vertices[corner]);
  }
  const BoxTree tree(boxes);
  const double margin = 1e-9 * boundingBox(mesh).diagonal();
  const std::vector<Point> nodes = latticeOf(*cells_);
  places_.clear();
  for (const Point point : points_->points) {
    Place& place = places_.emplace_back();
    tree.near(point, point, margin, [&](int cell) {
      const std::optional<MeshPlace> found =
          place.cell < 0 ? locateInCell(*cells_, cell, point) : std::nullopt;
      if (!found) return;
      place.cell = cell;
      const auto lattice = std::span(cells_->lattice).subspan(cell * nodes.size(), nodes.size());
      for (std::size_t k = 0; k < found->points.size(); ++k) {
        const Point node = nodes[std::ranges::find(lattice, found->points[k]) - lattice.begin()];
        place.inLattice = place.inLattice + found->weights[k] * node;
      }
    });
  }
}

std::shared_ptr<const Frame> Difference::at(const RunRecord& one, const RunRecord& other, double time) {
  std::array records{&one, &other};
  std::array indices{one.nearest(time), other.nearest(time)};
  const auto frameOf = [&](std::size_t side) -> const Frame& {
    return *records[side]->snapshots()[indices[side]].frame;
  };
  if (!withinAStep(frameOf(0), frameOf(1))) --indices[frameOf(0).row.time() > frameOf(1).row.time() ? 0 : 1];
  if (!withinAStep(frameOf(0), frameOf(1))) return nullptr;

  const double common = std::min(frameOf(0).row.time(), frameOf(1).row.time());
  locatePoints(frameOf(0), frameOf(1));
  std::vector<double> values = solutionAt(frameOf(0), common);
  const std::vector<double> taken = solutionAt(frameOf(1), common);
  const std::vector<Point> nodes = latticeOf(*cells_);
  for (std::size_t i = 0; i < values.size(); ++i) {
    const auto [cell, inLattice] = places_[i];
    if (cell < 0) values[i] = 0;
    for (std::size_t k = 0; cell >= 0 && k < nodes.size(); ++k)
      values[i] -= lagrange(*cells_, nodes[k], inLattice) * taken[cells_->lattice[cell * nodes.size() + k]];
  }
  auto frame = std::make_shared<Frame>();
  frame->row = frameOf(0).row;
  frame->row[Quantity::t] = common;
  frame->display = points_;
  frame->fields[static_cast<std::size_t>(FieldKind::solution)] = std::move(values);
  return frame;
}

}  // namespace wavebound
