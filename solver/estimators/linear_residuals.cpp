#include "solver/estimators/linear_residuals.h"

namespace wavebound {
namespace {

constexpr std::integral_constant<int, 3> corners;

/// On each cell of a pack: ‖Z‖², ⟨r, Z⟩ and ‖r‖².
template <class Pack>
struct CellProducts {
  Pack norm, energy, residual;
};

/// ⟨a, b⟩ = (|K|/12)(Σaᵢbᵢ + Σaᵢ·Σbᵢ) for linear functions.
template <class Pack>
Pack innerProduct(const Pack& area, const Space::Local<Pack>& a, const Space::Local<Pack>& b) {
  return (1.0 / 12) * area *
         (a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + (a[0] + a[1] + a[2]) * (b[0] + b[1] + b[2]));
}

/// For r = −z.
template <class Pack>
CellProducts<Pack> productsWithoutData(const Pack& area, const Space::Local<Pack>& u,
                                       const Space::Local<Pack>& z) {
  return {innerProduct(area, u, u), -innerProduct(area, u, z), innerProduct(area, z, z)};
}

template <class Pack, class Count>
CellProducts<Pack> productsWithData(const Difference& r, int cell, Count points, const Space::Local<Pack>& u,
                                    const Space::Local<Pack>& z) {
  const Quadrature& quadrature = r.space.quadrature();
  CellProducts<Pack> products{};
  for (int q = 0; q < points; ++q) {
    const double weight = quadrature.rule().weights[q];
    const Pack value = contract(r.space.basis(q, corners), u, corners);
    const Pack residual =
        r.data.at<Pack>(Samples::index(cell, q, points)) - contract(r.space.basis(q, corners), z, corners);
    products.energy += weight * value * residual;
    products.residual += weight * residual * residual;
  }
  const Pack area = quadrature.triangleArea<Pack>(cell);
  return {innerProduct(area, u, u), 2 * area * products.energy, 2 * area * products.residual};
}

}  // namespace

LinearResiduals::LinearResiduals(const WaveSystem& system)
    : space_(system.space),
      weights_(*system.mesh),
      farUnknowns_(system.mesh->cells(), 3, space_.unknowns()),
      farPlaces_(system.mesh->cells(), 6) {
  const RunMesh& mesh = *system.mesh;
  const Mesh& cells = *mesh.geometry;
  mesh.setting.workers.forEach(cells.cellCount(), mesh.quadrature.chunk(), [&](int begin, int end) {
    for (int cell = begin; cell < end; ++cell) {
      const CellMap map(cells, cell, {});
      for (int side = 0; side < 3; ++side) {
        const int other = mesh.opposite[3 * cell + side];
        // On the boundary the first corner stands in, whose height is 0.
        farUnknowns_(cell, side) = space_.cellUnknowns()(cell, 0);
        if (other < 0) continue;
        const int neighbour = other / 3;
        const int corner = (other + 2) % 3;
        farUnknowns_(cell, side) = space_.cellUnknowns()(neighbour, corner);
        const Point place = map.pullBack(cells.corner(neighbour, corner) - map.position);
        farPlaces_(cell, 2 * side) = place.x;
        farPlaces_(cell, 2 * side + 1) = place.y;
        // ‖J‖_e = a·|e|^½·height/distance, where the far corner's distance from e is 2|K′|/|e|.
        const double edge = sideLength(cells, cell, side);
        weights_.absorb(cell, side,
                        mesh.a.least() * std::sqrt(edge) * edge / (2 * cellArea(cells, neighbour)));
      }
    }
  });
}

void LinearResiduals::measure(std::span<const ResidualInput> inputs, const WallJumps& walls,
                              std::span<Residuals> results, PerCell shares) const {
  constexpr std::size_t sumsPerInput = 4;
  constexpr std::size_t sumCount = sumsPerInput * mostResidualInputs;
  const Quadrature& quadrature = space_.quadrature();
  const auto totals = space_.withCounts([&](auto /*nodes*/, auto points) {
    const auto kernel = [&]<class Pack>(int cell, std::array<Pack, sumCount>& sums) {
      const bool nearWall = walls.near(cell);
      const double* const places = &farPlaces_(cell);
      const int* const farUnknowns = &farUnknowns_(cell);
      for (const int side : {0, 2}) simd::readAhead(farUnknowns + side * simd::lanes);
      const auto row = [](const double* rows, int index) {
        return simd::stream<Pack>(rows + index * simd::lanes);
      };
      for (std::size_t input = 0; input < inputs.size(); ++input) {
        const Difference& load = inputs[input].load;
        Space::Local<Pack> u, z;
        space_.gather(inputs[input].solution, cell, corners, u);
        space_.gather(*load.discrete, cell, corners, z);
        const CellProducts<Pack> products =
            load.data.size() == 0 ? productsWithoutData(quadrature.triangleArea<Pack>(cell), u, z)
                                  : productsWithData<Pack>(load, cell, points, u, z);
        const auto [classical, certified] = weights_.weigh(cell, products.residual, corners, [&](int side) {
          const Pack far =
              simd::gather<Pack>(inputs[input].solution.data(), farUnknowns + side * simd::lanes);
          const Pack height = simd::abs(far - u[0] - row(places, 2 * side) * (u[1] - u[0]) -
                                        row(places, 2 * side + 1) * (u[2] - u[0]));
          return nearWall ? height + walls.norm<Pack>(static_cast<int>(input), cell, side) : height;
        });
        sums[sumsPerInput * input] += classical;
        sums[sumsPerInput * input + 1] += certified;
        sums[sumsPerInput * input + 2] += products.norm;
        sums[sumsPerInput * input + 3] += products.energy;
        if (shares == PerCell::skip) continue;
        simd::store(&results[input].classical.cells[cell], classical);
        simd::store(&results[input].certified.cells[cell], certified);
      }
    };
    return quadrature.workers().sumPacks<sumCount>(quadrature.cells(), quadrature.chunk(), kernel);
  });
  const double* total = totals.data();
  for (Residuals& result : results) {
    for (double* sum :
         {&result.classical.total, &result.certified.total, &result.squaredNorm, &result.energy})
      *sum = *total++;
  }
}

}  // namespace wavebound
