#include "solver/estimators/wall_jumps.h"

namespace wavebound {

WallJumps::WallJumps(const WaveSystem& system)
    : system_(system),
      points_(system.space.element().degree() + 1),
      driven_(*system.mesh->setting.walls, *system.mesh->geometry, system.mesh->wallSides,
              gaussRule(points_)) {
  const RunMesh& mesh = *system.mesh;
  if (mesh.wallSides.empty()) return;
  const Mesh& cells = *mesh.geometry;
  near_.resize(simd::padded(mesh.cells()) / simd::lanes);
  norms_ = CellArray<double>(mesh.cells(), mostResidualInputs * cells.cornersPerCell());

  const LineRule rule = gaussRule(points_);
  const Element& element = system.space.element();
  const Element ofVelocity(cells.type, mesh.setting.degree);
  struct Tables {
    std::vector<Point> places;
    std::vector<double> xi, eta, velocity;
  };
  std::vector<Tables> tables;
  for (int side = 0; side < cells.cornersPerCell(); ++side) {
    const std::vector<Point> places = placesOnSide(cells.type, side, rule);
    tables.push_back({places, element.tabulate(places, Derivative::xi),
                      element.tabulate(places, Derivative::eta), ofVelocity.tabulate(places)});
  }
  const std::vector<double> coefficients = alongWalls(mesh.a, cells.type, mesh.wallSides, rule);
  const double* a = coefficients.data();
  for (const auto& [cell, side, kind, drive] : mesh.wallSides) {
    near_[cell / simd::lanes] = 1;
    const Point along = sideVector(cells, cell, side);
    const Point normal = (1 / length(along)) * Point{along.y, -along.x};
    const Tables& table = tables[side];
    for (int g = 0; g < points_; ++g, ++a) {
      const double scale = scales_.emplace_back(2 * std::sqrt(length(along) * rule.weights[g]));
      const Point flux = (scale * *a) * CellMap(cells, cell, table.places[g]).pullBack(normal);
      for (int i = g * element.size(); i < (g + 1) * element.size(); ++i)
        factors_.push_back(dot(flux, {table.xi[i], table.eta[i]}));
      for (int i = g * ofVelocity.size(); i < (g + 1) * ofVelocity.size(); ++i)
        factors_.push_back(kind == WallKind::open ? scale * std::sqrt(*a) * table.velocity[i] : 0);
    }
  }
}

void WallJumps::measure(std::span<const ResidualInput> inputs) {
  constexpr int sidesPerChunk = 128;
  const auto& walls = system_.mesh->wallSides;
  const CellArray<int>& unknowns = system_.space.cellUnknowns();
  std::array<std::vector<double>, mostResidualInputs> given;
  for (std::size_t input = 0; input < inputs.size(); ++input) {
    if (!inputs[input].g.empty()) given.at(input) = driven_.at(inputs[input].g);
  }
  const auto measureSide = [&](int index, int input) {
    const auto& [solution, load, velocity, data] = inputs[input];
    const CellArray<int>& ofVelocity = load.space.cellUnknowns();
    const WallSide& wall = walls[index];
    const double* factor = &factors_[factors_.size() / walls.size() * index];
    double square = 0;
    for (int g = 0; g < points_; ++g) {
      double jump = data.empty() ? 0 : -scales_[index * points_ + g] * given[input][index * points_ + g];
      for (int i = 0; i < unknowns.rows(); ++i) jump += *factor++ * solution[unknowns(wall.cell, i)];
      for (int i = 0; i < ofVelocity.rows(); ++i) jump += *factor++ * velocity[ofVelocity(wall.cell, i)];
      square += jump * jump;
    }
    norms_(wall.cell, mostResidualInputs * wall.side + input) = std::sqrt(square);
  };
  if (walls.empty()) return;
  system_.workers().forEach(static_cast<int>(walls.size()), sidesPerChunk, [&](int begin, int end) {
    for (int index = begin; index < end; ++index) {
      for (int input = 0; input < std::ssize(inputs); ++input) measureSide(index, input);
    }
  });
}

}  // namespace wavebound
