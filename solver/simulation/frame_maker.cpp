#include "solver/simulation/frame_maker.h"

#include <numbers>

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

PerQuantity<Indicator> indicatorsOf(const Estimates& estimates, double k, int cells) {
  const TimeEstimates& time = estimates.time;
  PerQuantity<Indicator> indicators;
  const auto set = [&](Quantity quantity, const Squares& squares) {
    indicators[quantity] = indicatorOf(squares, cells);
  };
  set(Quantity::delta1, estimates.b);
  set(Quantity::delta2, estimates.d);
  set(Quantity::eta1, time.meshChange);
  set(Quantity::eta2, time.evolution);
  set(Quantity::eta3, time.data);
  set(Quantity::eta4, time.reconstruction);
  const Squares drift = scaled(k, estimates.d);
  set(Quantity::sigma, sumOfNorms({&estimates.b, &drift}));
  const Squares data = scaled(std::numbers::inv_pi, time.data);
  set(Quantity::theta, sumOfNorms({&time.residual, &data}));
  if (estimates.error) set(Quantity::error, *estimates.error);
  return indicators;
}

}  // namespace

/// The points at which the functions of one mesh are drawn.
class FrameMaker::Lattice {
 public:
  Lattice(const Discretization& mesh, int subdivision) {
    const Element lattice(mesh.mesh->type, subdivision);
    for (int node = 0; node < lattice.size(); ++node) places_.push_back(lattice.nodePosition(node));
    Nodes nodes(*mesh.mesh, mesh.opposite, lattice);
    const std::vector<std::array<int, 3>> pattern = latticeTriangles(lattice);
    DisplayMesh made{.mesh = mesh.mesh,
                     .subdivision = subdivision,
                     .points = mesh.mesh->vertices,
                     .pointsPerCell = lattice.size(),
                     .trianglesPerCell = static_cast<int>(pattern.size())};
    made.points.resize(nodes.count);
    made.triangles.reserve(pattern.size() * mesh.mesh->cellCount());
    owners_.resize(nodes.count);
    for (int cell = 0; cell < mesh.mesh->cellCount(); ++cell) {
      const int* points = &nodes.ofCells[static_cast<std::size_t>(cell) * lattice.size()];
      for (int node = 0; node < lattice.size(); ++node) {
        owners_[points[node]] = {cell, node};
        if (points[node] >= mesh.mesh->vertexCount())
          made.points[points[node]] = CellMap(*mesh.mesh, cell, places_[node]).position;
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

std::shared_ptr<const Frame> FrameMaker::make(const Run& run) {
  const Step& step = run.step();
  const MeshPtr& mesh = step.value.mesh;
  const std::optional<Reconstruction> reconstruction = run.estimator().elliptic().reconstruction();
  const int degree = mesh->setting.degree;
  const Lattice& lattice = lattices_.get(
      mesh, *mesh, smooth_ ? subdivisionFor(*mesh->mesh, degree + (reconstruction ? 1 : 0)) : degree);

  auto frame = std::make_shared<Frame>();
  frame->row = run.row();
  frame->display = lattice.display;
  frame->indicators = indicatorsOf(run.estimates(), step.span.k, mesh->quadrature.cells());
  const auto field = [&](FieldKind kind) -> std::vector<double>& {
    return frame->fields[static_cast<std::size_t>(kind)];
  };
  field(FieldKind::solution) = lattice.evaluate(mesh->space, *step.value.solution);
  field(FieldKind::velocity) = lattice.evaluate(mesh->space, *step.velocity);
  if (const std::optional<Formula>& exact = mesh->setting.data.exact) {
    std::vector<double>& values = field(FieldKind::exact) =
        evaluateAt(*exact, lattice.display->points, step.span.t);
    std::vector<double>& errors = field(FieldKind::error) = field(FieldKind::solution);
    for (std::size_t i = 0; i < values.size(); ++i) {
      // A formula such as sin(r)/r may have no value at a vertex, which no integral sees.
      if (!std::isfinite(values[i])) values[i] = errors[i];
      errors[i] -= values[i];
    }
  }
  if (reconstruction) {
    field(FieldKind::reconstruction) = lattice.evaluate(reconstruction->space, reconstruction->values);
    field(FieldKind::reconstructionGap) = lattice.evaluate(reconstruction->space, reconstruction->gap);
  }
  return frame;
}

}  // namespace wavebound
