#include "solver/estimators/cell_residuals.h"

#include <numeric>

namespace wavebound {
namespace {

/// The factors of Z_ξ, Z_η, Z_ξξ, Z_ξη and Z_ηη in aΔZ + ∇a·∇Z.
std::array<double, 5> operatorFactors(const CellMap& map, double a, Point gradientOfA) {
  const std::array<double, 3> metric = map.metric();
  const Point first = map.pullBack(gradientOfA - (2 * a * metric[1]) * map.twist);
  return {first.x, first.y, a * metric[0], 2 * a * metric[1], a * metric[2]};
}

}  // namespace

CellResiduals::CellResiduals(const WaveSystem& system)
    : space_(system.space), residuals_(system.mesh->cells(), mostInputs) {
  const RunMesh& mesh = *system.mesh;
  const bool affine = mesh.geometry->type == CellType::triangle;
  uniform_ = affine && mesh.a.constantInEachCell();
  sidePoints_ = space_.element().degree() + (mesh.a.constantInEachCell() ? 0 : 1) + (affine ? 0 : 1);
  tabulateInterior(mesh);
  tabulateSides(mesh);
}

void CellResiduals::tabulateInterior(const RunMesh& mesh) {
  const Quadrature& quadrature = mesh.quadrature;
  const int first = uniform_ ? 2 : 0;
  const int terms = (space_.element().size() == 3 ? 2 : 5) - first;
  if (terms == 0) return;
  for (int term = 0; term < terms; ++term) {
    derivatives_.push_back(
        space_.element().tabulate(quadrature.rule().points, static_cast<Derivative>(1 + first + term)));
  }
  const int points = uniform_ ? 1 : quadrature.points();
  interiorFactors_ = CellArray<double>(quadrature.cells(), points * terms);
  quadrature.workers().forEach(quadrature.cells(), quadrature.chunk(), [&](int begin, int end) {
    for (int cell = begin; cell < end; ++cell) {
      for (int q = 0; q < points; ++q) {
        const CellMap map(*mesh.geometry, cell, quadrature.rule().points[q]);
        const std::array<double, 5> factors =
            operatorFactors(map, mesh.a.at(cell, q), mesh.a.gradient(cell, q));
        for (int term = 0; term < terms; ++term)
          interiorFactors_(cell, q * terms + term) = factors[first + term];
      }
    }
  });
}

void CellResiduals::tabulateSides(const RunMesh& mesh) {
  const Mesh& cells = *mesh.geometry;
  const int sides = cells.cornersPerCell();
  const int nodes = space_.element().size();
  const LineRule rule = gaussRule(sidePoints_);
  std::vector<Point> places;
  for (int side = 0; side < sides; ++side) {
    std::ranges::copy(placesOnSide(cells.type, side, rule), std::back_inserter(places));
  }
  sideDerivatives_ = {space_.element().tabulate(places, Derivative::xi),
                      space_.element().tabulate(places, Derivative::eta)};
  for (std::vector<double>& table : sideDerivatives_) {
    for (std::size_t i = 0; i < table.size(); ++i)
      table[i] *= std::sqrt(rule.weights[i / nodes % sidePoints_]);
  }

  const int points = uniform_ ? 1 : sidePoints_;
  fluxes_.fill(CellArray<double>(cells.cellCount(), sides * sidePoints_));
  sideFactors_ = CellArray<double>(cells.cellCount(), 2 * sides * points);
  neighbours_ = CellArray<int>(cells.cellCount(), sides);
  mesh.setting.workers.forEach(cells.cellCount(), mesh.quadrature.chunk(), [&](int begin, int end) {
    std::vector<int> chunk(end - begin);
    std::iota(chunk.begin(), chunk.end(), begin);
    const std::vector<double> a = mesh.a.at(chunk, places);
    for (int cell = begin; cell < end; ++cell) {
      for (int side = 0; side < sides; ++side) {
        const int other = mesh.opposite[cell * sides + side];
        const int across = other < 0 ? cell * sides + side : other;
        neighbours_(cell, side) =
            static_cast<int>(fluxes_[0].index(across / sides, across % sides * sidePoints_));
        if (other < 0) continue;
        const Point along = sideVector(cells, cell, side);
        // The unit normal, times the root of the side's length.
        const Point normal = (1 / std::sqrt(length(along))) * Point{along.y, -along.x};
        for (int point = 0; point < points; ++point) {
          const int place = side * sidePoints_ + point;
          const double value = a[(cell - begin) * places.size() + place];
          const Point factors = value * CellMap(cells, cell, places[place]).pullBack(normal);
          sideFactors_(cell, 2 * (side * points + point)) = factors.x;
          sideFactors_(cell, 2 * (side * points + point) + 1) = factors.y;
        }
      }
    }
  });
}

std::array<double, 2 * CellResiduals::mostInputs> CellResiduals::compute(
    std::span<const ResidualInput> inputs) {
  const Quadrature& quadrature = space_.quadrature();
  const int terms = static_cast<int>(derivatives_.size());
  const int interiorStride = uniform_ ? 0 : terms;
  const bool divergenceVaries = !uniform_ || space_.element().degree() > 2;
  const int sides = quadrature.mesh().cornersPerCell();
  return space_.withCounts([&](auto nodes, auto points) {
    const auto kernel = [&]<class Pack>(int cell, std::array<Pack, 2 * mostInputs>& sums) {
      for (std::size_t input = 0; input < inputs.size(); ++input) {
        const Difference& load = inputs[input].load;
        const auto loadNodes = countLike(nodes, load.space.element().size());
        Space::Local<Pack> solution;
        Space::Local<Pack> z;
        space_.gather(inputs[input].solution, cell, nodes, solution);
        load.space.gather(*load.discrete, cell, loadNodes, z);

        Pack norm{}, energy{}, square{}, divergence{};
        for (int q = 0; q < points; ++q) {
          const Pack weight = quadrature.weight<Pack>(cell, q);
          const Pack value = contract(space_.basis(q, nodes), solution, nodes);
          Pack residual = load.data.at<Pack>(Samples::index(cell, q, points)) -
                          contract(load.space.basis(q, loadNodes), z, loadNodes);
          norm += weight * value * value;
          energy += weight * value * residual;
          if (q == 0 || divergenceVaries) {
            divergence = Pack{};
            for (int term = 0; term < terms; ++term) {
              divergence += interiorFactors_.load<Pack>(cell, q * interiorStride + term) *
                            contract(&derivatives_[term][q * nodes], solution, nodes);
            }
          }
          residual += divergence;
          square += weight * residual * residual;
        }
        sums[2 * input] += norm;
        sums[2 * input + 1] += energy;
        residuals_.store(cell, static_cast<int>(input), square);

        for (int side = 0, place = 0; side < sides; ++side) {
          for (int point = 0; point < sidePoints_; ++point, ++place) {
            const int row = 2 * (uniform_ ? side : place);
            const Pack alongXi = contract(&sideDerivatives_[0][place * nodes], solution, nodes);
            const Pack alongEta = contract(&sideDerivatives_[1][place * nodes], solution, nodes);
            fluxes_[input].store(cell, place,
                                 sideFactors_.load<Pack>(cell, row) * alongXi +
                                     sideFactors_.load<Pack>(cell, row + 1) * alongEta);
          }
        }
      }
    };
    return quadrature.workers().sumPacks<2 * mostInputs>(quadrature.cells(), quadrature.chunk(), kernel);
  });
}

}  // namespace wavebound
