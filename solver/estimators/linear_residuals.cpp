#include "solver/estimators/linear_residuals.h"

namespace wavebound {

LinearResiduals::LinearResiduals(const Discretization& mesh)
    : space_(mesh.space),
      weights_(tabulateResidualWeights(mesh)),
      farUnknowns_(mesh.quadrature.cells(), 3, space_.unknowns()),
      farPlaces_(mesh.quadrature.cells(), 6) {
  const Mesh& cells = *mesh.mesh;
  mesh.setting.workers.forEach(cells.cellCount(), mesh.quadrature.chunk(), [&](int begin, int end) {
    for (int cell = begin; cell < end; ++cell) {
      const CellMap map(cells, cell, {});
      for (int side = 0; side < 3; ++side) {
        const int other = mesh.opposite[3 * cell + side];
        if (other < 0) continue;
        const int neighbour = other / 3;
        const int corner = (other + 2) % 3;
        farUnknowns_(cell, side) = space_.cellUnknowns()(neighbour, corner);
        const Point place = map.pullBack(cells.corner(neighbour, corner) - map.position);
        farPlaces_(cell, 2 * side) = place.x;
        farPlaces_(cell, 2 * side + 1) = place.y;
        // ‖J‖_e = a·|e|^½·height/distance, where the far corner's distance from e is 2|K′|/|e|.
        const double edge = sideLength(cells, cell, side);
        const double perHeight = mesh.a.least() * std::sqrt(edge) * edge / (2 * cellArea(cells, neighbour));
        weights_(cell, 2 + 2 * side) *= perHeight * perHeight;
        weights_(cell, 3 + 2 * side) *= perHeight;
      }
    }
  });
}

void LinearResiduals::measure(std::span<const ResidualInput> inputs, std::span<Residuals> results,
                              Shares shares) const {
  constexpr std::size_t sumsPerInput = 4;
  constexpr std::size_t sumCount = sumsPerInput * CellResiduals::mostInputs;
  const Quadrature& quadrature = space_.quadrature();
  const auto totals = space_.withCounts([&](auto /*nodes*/, auto points) {
    const auto kernel = [&]<class Pack>(int cell, std::array<Pack, sumCount>& sums) {
      constexpr std::integral_constant<int, 3> three;
      const double* const weights = &weights_(cell);
      const double* const places = &farPlaces_(cell);
      const auto row = [](const double* rows, int index) {
        return simd::load<Pack>(rows + index * simd::lanes);
      };
      for (std::size_t input = 0; input < inputs.size(); ++input) {
        const Field& load = inputs[input].load;
        Space::Local<Pack> u, z;
        space_.gather(inputs[input].solution, cell, three, u);
        space_.gather(*load.discrete, cell, three, z);
        Pack norm{}, energy{}, interior{};
        for (int q = 0; q < points; ++q) {
          const Pack weight = quadrature.weight<Pack>(cell, q);
          const Pack value = contract(space_.basis(q, three), u, three);
          const Pack residual = load.data.at<Pack>(cell, q) - contract(space_.basis(q, three), z, three);
          norm += weight * value * value;
          energy += weight * value * residual;
          interior += weight * residual * residual;
        }
        Pack classical = row(weights, 0) * interior;
        Pack eta = row(weights, 1) * simd::sqrt(interior);
        for (int side = 0; side < 3; ++side) {
          const Pack far = simd::gather<Pack>(inputs[input].solution.data(), &farUnknowns_(cell, side));
          const Pack height =
              far - u[0] - row(places, 2 * side) * (u[1] - u[0]) - row(places, 2 * side + 1) * (u[2] - u[0]);
          classical += row(weights, 2 + 2 * side) * height * height;
          eta += row(weights, 3 + 2 * side) * simd::abs(height);
        }
        sums[sumsPerInput * input] += classical;
        sums[sumsPerInput * input + 1] += eta * eta;
        sums[sumsPerInput * input + 2] += norm;
        sums[sumsPerInput * input + 3] += energy;
        if (shares == Shares::skip) continue;
        simd::store(&results[input].classical.cells[cell], classical);
        simd::store(&results[input].certified.cells[cell], eta * eta);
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
