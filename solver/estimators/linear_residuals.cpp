#include "solver/estimators/linear_residuals.h"

namespace wavebound {
namespace {

constexpr std::integral_constant<int, 3> corners;

/// A linear function on a pack of cells.
template <class Pack>
using Corners = std::array<Pack, corners>;

/// On each cell of a pack: ‖Z‖², ⟨r, Z⟩ and ‖r‖².
template <class Pack>
struct CellProducts {
  Pack norm, energy, residual;
};

/// ⟨a, b⟩ = (|K|/12)(Σaᵢbᵢ + Σaᵢ·Σbᵢ) for linear functions.
template <class Pack>
Pack innerProduct(const Pack& area, const Corners<Pack>& a, const Corners<Pack>& b) {
  return (1.0 / 12) * area *
         (a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + (a[0] + a[1] + a[2]) * (b[0] + b[1] + b[2]));
}

/// For r = −z.
template <class Pack>
CellProducts<Pack> productsWithoutData(const Pack& area, const Corners<Pack>& u, const Corners<Pack>& z) {
  return {innerProduct(area, u, u), -innerProduct(area, u, z), innerProduct(area, z, z)};
}

/// For r = w·s − z. Since s − p is orthogonal to linear functions, ‖r‖² = ‖w·p − z‖² + w²‖s − p‖².
template <class Pack>
CellProducts<Pack> productsWithShape(double w, const double* parts, const Pack& area, const Corners<Pack>& u,
                                     Corners<Pack> z) {
  const auto part = [parts](int row) { return simd::stream<Pack>(parts + row * simd::lanes); };
  for (int i = 0; i < corners; ++i) z[i] -= w * part(i);
  CellProducts<Pack> products = productsWithoutData(area, u, z);
  products.residual += w * w * part(corners);
  return products;
}

template <class Pack, class Count>
CellProducts<Pack> productsWithData(const Difference& r, int cell, Count points, const Corners<Pack>& u,
                                    const Corners<Pack>& z) {
  const Quadrature& quadrature = r.space.quadrature();
  CellProducts<Pack> products{};
  forEachBatch(points, [&](int first, int count) {
    const auto at = [&](const Corners<Pack>& v, int q) {
      return contract(r.space.basis(first + q, corners), v, corners);
    };
    Batch<Pack> residuals;
    for (int q = 0; q < count; ++q) residuals[q] = -at(z, q);
    r.data.addTo(residuals, Samples::index(cell, first, points), count);
    for (int q = 0; q < count; ++q) {
      const Pack weighted = quadrature.rule().weights[first + q] * residuals[q];
      products.energy += weighted * at(u, q);
      products.residual += weighted * residuals[q];
    }
  });
  const Pack area = quadrature.triangleArea<Pack>(cell);
  return {innerProduct(area, u, u), 2 * area * products.energy, 2 * area * products.residual};
}

/// How far a value at (ξ, η) is off the plane of u.
template <class Pack>
Pack distanceFromPlane(const Corners<Pack>& u, const Pack& xi, const Pack& eta, const Pack& value) {
  return simd::abs(value - u[0] - xi * (u[1] - u[0]) - eta * (u[2] - u[0]));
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
  if (mesh.source.separated() && mesh.source.shapes().size() == 1) {
    shape_ = &mesh.source.shapes().front();
    projectShape();
    ++mesh.setting.effort.projectedShapes;
  }
}

// The inverse of the reference triangle's mass matrix has the entries 24δᵢⱼ − 6.
void LinearResiduals::projectShape() {
  const Quadrature& quadrature = space_.quadrature();
  shapeParts_ = CellArray<double>(quadrature.cells(), corners + 1);
  quadrature.workers().forEachPack(quadrature.cells(), quadrature.chunk(), [&]<class Pack>(int cell) {
    Corners<Pack> p{};
    for (int q = 0; q < quadrature.points(); ++q) {
      const Pack weighted = quadrature.rule().weights[q] * shape_->load<Pack>(cell, q);
      for (int i = 0; i < corners; ++i) p[i] += (24 * space_.basis(q, corners)[i] - 6) * weighted;
    }
    Pack square{};
    for (int q = 0; q < quadrature.points(); ++q) {
      const Pack rest = shape_->load<Pack>(cell, q) - contract(space_.basis(q, corners), p, corners);
      square += quadrature.weight<Pack>(cell, q) * rest * rest;
    }
    for (int i = 0; i < corners; ++i) shapeParts_.store(cell, i, p[i]);
    shapeParts_.store(cell, corners, square);
  });
}

double LinearResiduals::weightOfShape(const DataSum& data) const {
  return shape_ != nullptr && data.size() == 1 ? data.weightOf(*shape_) : 0;
}

void LinearResiduals::interleave(const ResidualInput& first, const ResidualInput& second) {
  const int length = vectorLength(space_.unknowns());
  nodal_.resize(std::size_t{nodalStride} * length);
  const std::array from{first.solution.data(), second.solution.data(), first.load.discrete->data(),
                        second.load.discrete->data()};
  space_.quadrature().workers().forEach(length, rowChunk, [from, to = nodal_.data()](int begin, int end) {
    for (int i = begin; i < end; ++i) {
      for (int j = 0; j < nodalStride; ++j) to[nodalStride * i + j] = from[j][i];
    }
  });
}

// A single function is measured twice over.
void LinearResiduals::measure(std::span<const ResidualInput> inputs, const WallJumps& walls,
                              std::span<Residuals> results, PerCell shares) {
  static_assert(mostResidualInputs == 2);
  constexpr std::size_t sumsPerInput = 4;
  constexpr std::size_t sumCount = 2 * sumsPerInput;
  interleave(inputs.front(), inputs.back());
  const std::array loads{&inputs.front().load, &inputs.back().load};
  const std::array shapeWeights{weightOfShape(loads[0]->data), weightOfShape(loads[1]->data)};
  const Quadrature& quadrature = space_.quadrature();
  const auto totals = space_.withCounts([&](auto /*nodes*/, auto points) {
    const auto kernel = [&]<class Pack>(int cell, std::array<Pack, sumCount>& sums) {
      const int* const unknowns = &space_.cellUnknowns()(cell);
      const int* const farUnknowns = &farUnknowns_(cell);
      const double* const places = &farPlaces_(cell);
      std::array<Corners<Pack>, 2> u, z, heights;
      const auto gather = [&](int offset, const int* at, int i, std::array<Corners<Pack>, 2>& to) {
        if (offset == 0 && i != 1) simd::readAhead(at + i * simd::lanes);
        const auto pair = simd::gatherPairs<Pack, nodalStride>(nodal_.data() + offset, at + i * simd::lanes);
        to[0][i] = pair[0];
        to[1][i] = pair[1];
      };
#pragma GCC unroll 3
      for (int i = 0; i < 3; ++i) {
        gather(0, unknowns, i, u);
        gather(2, unknowns, i, z);
      }
#pragma GCC unroll 3
      for (int side = 0; side < 3; ++side) {
        gather(0, farUnknowns, side, heights);
        const Pack xi = simd::stream<Pack>(places + 2 * side * simd::lanes);
        const Pack eta = simd::stream<Pack>(places + (2 * side + 1) * simd::lanes);
        heights[0][side] = distanceFromPlane(u[0], xi, eta, heights[0][side]);
        heights[1][side] = distanceFromPlane(u[1], xi, eta, heights[1][side]);
      }
      const auto productsOf = [&](std::size_t input) {
        const Pack area = quadrature.triangleArea<Pack>(cell);
        if (shapeWeights[input] != 0)
          return productsWithShape(shapeWeights[input], &shapeParts_(cell), area, u[input], z[input]);
        if (loads[input]->data.vanishesOn(cell)) return productsWithoutData(area, u[input], z[input]);
        return productsWithData<Pack>(*loads[input], cell, points, u[input], z[input]);
      };
      const bool nearWall = walls.near(cell);
#pragma GCC unroll 2
      for (std::size_t input = 0; input < 2; ++input) {
        const CellProducts<Pack> products = productsOf(input);
        const auto [classical, certified] = weights_.weigh(cell, products.residual, corners, [&](int side) {
          const Pack height = heights[input][side];
          return nearWall ? height + walls.norm<Pack>(static_cast<int>(input), cell, side) : height;
        });
        sums[sumsPerInput * input] += classical;
        sums[sumsPerInput * input + 1] += certified;
        sums[sumsPerInput * input + 2] += products.norm;
        if (input == 0) sums[3] += products.energy;
        if (shares == PerCell::skip || input >= results.size()) continue;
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
