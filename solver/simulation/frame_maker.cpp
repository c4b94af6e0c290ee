#include "solver/simulation/frame_maker.h"

#include "solver/fem/nodes.h"

namespace wavebound {
namespace {

/// Cells are cut beyond their degree only while the picture has fewer triangles than this.
constexpr int affordableTriangles = 60'000;

int subdivisionFor(const Mesh& mesh, int degree) {
  if (degree == 1 && mesh.type == CellType::triangle) return 1;
  const double triangles = mesh.cellCount() * (mesh.cornersPerCell() - 2.0);
  return std::clamp(static_cast<int>(std::sqrt(affordableTriangles / triangles)), degree, 4 * degree);
}

std::vector<std::array<int, 3>> latticeTriangles(const Element& lattice) {
  std::vector<std::array<int, 3>> triangles;
  const int s = lattice.degree();
  const auto has = [&](int i, int j) {
    return i <= s && j <= s && (lattice.type() != CellType::triangle || i + j <= s);
  };
  for (int node = 0; node < lattice.size(); ++node) {
    const auto [i, j] = lattice.latticePoint(node);
    if (!has(i + 1, j) || !has(i, j + 1)) continue;
    triangles.push_back({node, lattice.nodeAt(i + 1, j), lattice.nodeAt(i, j + 1)});
    if (has(i + 1, j + 1))
      triangles.push_back({lattice.nodeAt(i + 1, j), lattice.nodeAt(i + 1, j + 1), lattice.nodeAt(i, j + 1)});
  }
  return triangles;
}

Indicator indicatorOf(const Squares& squares, int cells) {
  Indicator indicator{squares.cells, squares.root()};
  indicator.cells.resize(cells);
  for (double& share : indicator.cells) share = std::sqrt(share);
  return indicator;
}

PerQuantity<Indicator> indicatorsOf(const Run& run, int cells) {
  PerQuantity<Indicator> indicators;
  for (const Term& each : commonTerms()) {
    if (!each.mapColumn.empty() && !std::isnan(run.row()[each.quantity]))
      indicators[each.quantity] = indicatorOf(run.maps()[each.quantity], cells);
  }
  return indicators;
}

}  // namespace

/// The points at which the functions of one mesh are drawn.
class FrameMaker::Lattice {
 public:
  Lattice(const RunMesh& mesh, int subdivision) {
    const Element lattice(mesh.geometry->type, subdivision);
    for (int node = 0; node < lattice.size(); ++node) places_.push_back(lattice.nodePosition(node));
    Nodes nodes(*mesh.geometry, mesh.opposite, lattice);
    const std::vector<std::array<int, 3>> pattern = latticeTriangles(lattice);
    DisplayMesh made{.mesh = mesh.geometry,
                     .subdivision = subdivision,
                     .points = mesh.geometry->vertices,
                     .pointsPerCell = lattice.size(),
                     .trianglesPerCell = static_cast<int>(pattern.size())};
    made.points.resize(nodes.count);
    made.triangles.reserve(pattern.size() * mesh.geometry->cellCount());
    owners_.resize(nodes.count);
    for (int cell = 0; cell < mesh.geometry->cellCount(); ++cell) {
      const int* points = &nodes.ofCells[static_cast<std::size_t>(cell) * lattice.size()];
      for (int node = 0; node < lattice.size(); ++node) {
        owners_[points[node]] = {cell, node};
        if (points[node] >= mesh.geometry->vertexCount())
          made.points[points[node]] = CellMap(*mesh.geometry, cell, places_[node]).position;
      }
      for (const auto& [a, b, c] : pattern) made.triangles.push_back({points[a], points[b], points[c]});
    }
    made.lattice = std::move(nodes.ofCells);
    display = std::make_shared<const DisplayMesh>(std::move(made));
  }

  std::shared_ptr<const DisplayMesh> display;

  std::vector<double> evaluate(const Space& space, const Vector& function) const {
    const std::vector<double> basis = space.element().tabulate(places_);
    const int nodes = space.element().size();
    std::vector<double> values(owners_.size());
    for (std::size_t point = 0; point < values.size(); ++point) {
      const auto [cell, place] = owners_[point];
      for (int i = 0; i < nodes; ++i)
        values[point] += basis[place * nodes + i] * function[space.cellUnknowns()(cell, i)];
    }
    return values;
  }

 private:
  std::vector<Point> places_;
  std::vector<std::array<int, 2>> owners_;  ///< for each point, a cell that has it and its place there
};

FrameMaker::FrameMaker(bool smooth) : smooth_(smooth) {}

FrameMaker::~FrameMaker() = default;

const FrameMaker::Lattice& FrameMaker::latticeOf(const SystemPtr& system, int addedDegree) {
  const RunMesh& mesh = *system->mesh;
  const int degree = mesh.setting.degree;
  return lattices_.get(system, mesh, smooth_ ? subdivisionFor(*mesh.geometry, degree + addedDegree) : degree);
}

std::shared_ptr<const DisplayMesh> FrameMaker::displayOf(const SystemPtr& system) {
  return latticeOf(system).display;
}

std::vector<double> FrameMaker::draw(const SystemPtr& system, const Vector& function) {
  return latticeOf(system).evaluate(system->space, function);
}

std::shared_ptr<Frame> FrameMaker::make(const Run& run) {
  const Step& step = run.step();
  const SystemPtr& system = step.value.system;
  const RunMesh& mesh = *system->mesh;
  const Reconstruction* reconstruction =
      run.estimator() ? run.estimator()->elliptic().reconstruction() : nullptr;
  const Lattice& lattice = latticeOf(system, reconstruction != nullptr ? 1 : 0);
  auto frame = std::make_shared<Frame>();
  frame->row = run.row();
  frame->display = lattice.display;
  if (run.estimator()) frame->indicators = indicatorsOf(run, mesh.cells());
  const auto field = [&](FieldKind kind) -> std::vector<double>& {
    return frame->fields[static_cast<std::size_t>(kind)];
  };
  field(FieldKind::solution) = lattice.evaluate(system->space, *step.value.solution);
  field(FieldKind::velocity) = lattice.evaluate(system->space, *step.value.velocity);
  if (const std::optional<Formula>& exact = mesh.setting.data.exact) {
    std::vector<double>& values = field(FieldKind::exact) =
        evaluateAt(*exact, lattice.display->points, step.span.t);
    std::vector<double>& errors = field(FieldKind::error) = field(FieldKind::solution);
    for (std::size_t i = 0; i < values.size(); ++i) {
      // A formula such as sin(r)/r may have no value at a vertex, which no integral sees.
      if (!std::isfinite(values[i])) values[i] = errors[i];
      errors[i] -= values[i];
    }
  }
  if (reconstruction != nullptr) {
    field(FieldKind::reconstruction) = lattice.evaluate(*reconstruction->space, reconstruction->values);
    field(FieldKind::reconstructionGap) = lattice.evaluate(*reconstruction->space, reconstruction->gap);
  }
  return frame;
}

}  // namespace wavebound
