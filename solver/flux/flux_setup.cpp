// What a FluxSolver prepares once for its mesh.
#include <algorithm>

#include "solver/flux/cell_constants.h"
#include "solver/flux/flux_solver.h"
#include "solver/flux/packed_cholesky.h"

namespace wavebound {

FluxSolver::FluxSolver(const WaveSystem& system, std::span<const Interval> rangesOfA)
    : mesh_(*system.mesh),
      space_(system.space),
      element_(space_.element(), mesh_.quadrature.rule()),
      pieces_(*mesh_.geometry, mesh_.opposite, mesh_.layout),
      cells_(mesh_.cells(), firstSign + 3, 1),
      gramFactors_(mesh_.cells(), packedSize(element_.curls)) {
  describeCells(rangesOfA);
  numberMultipliers();
  factorise(eliminateCells());
}

void FluxSolver::describeCells(std::span<const Interval> rangesOfA) {
  const Mesh& mesh = *mesh_.geometry;
  for (int cell = 0; cell < mesh_.cells(); ++cell) {
    const CellMap map(mesh, cell, {});
    const double scale = length(map.alongXi) * std::sqrt(map.determinant());
    cells_(cell, r0) = dot(map.alongXi, map.alongXi) / scale;
    cells_(cell, r1) = dot(map.alongXi, map.alongEta) / scale;
    cells_(cell, r2) = map.determinant() / scale;
    cells_(cell, determinant) = map.determinant();
    cells_(cell, projection) = projectionConstant(mesh, cell, space_.element().degree(), rangesOfA[cell].low);
    largestProjectionConstant_ = std::max(largestProjectionConstant_, cells_(cell, projection));
  }
  for (const auto& [cell, side, kind, drive] : mesh_.wallSides) {
    if (kind == WallKind::open || drive >= 0)
      openSides_.push_back({cell, side, traceConstant(mesh, cell, side, rangesOfA[cell].low)});
  }
}

// A multiplier's polynomial runs along the side of the first of its two cells.
void FluxSolver::numberMultipliers() {
  const int perSide = element_.momentsPerSide;
  const int sides = static_cast<int>(mesh_.opposite.size());
  const auto isFirst = [&](int side) {
    return !mesh_.onFixedWall(side) && (mesh_.opposite[side] < 0 || mesh_.opposite[side] > side);
  };
  const auto momentsOf = [&](int side) -> std::ptrdiff_t {
    return side < 0 ? -1
                    : static_cast<std::ptrdiff_t>(Samples::index(side / 3, side % 3 * perSide, 3 * perSide));
  };
  for (int side = 0; side < sides; ++side) multiplierCount_ += isFirst(side) ? perSide : 0;
  firstMultipliers_ = CellArray<int>(mesh_.cells(), 3, multiplierCount_);
  for (int side = 0; side < sides; ++side) {
    if (!isFirst(side)) continue;
    const int other = mesh_.opposite[side];
    const int first = perSide * static_cast<int>(momentsOfSides_.size());
    momentsOfSides_.push_back({momentsOf(side), momentsOf(other)});
    firstMultipliers_(side / 3, side % 3) = first;
    if (other < 0) continue;
    firstMultipliers_(other / 3, other % 3) = first;
    cells_(other / 3, firstSign + other % 3) = -1;
  }
}

// A cell adds B A⁻¹ Bᵀ, where A = ⟨curl/a, curl⟩ = LLᵀ and B holds the curls' moments on its sides.
CellArray<double> FluxSolver::eliminateCells() {
  const int curls = element_.curls;
  const int moments = 3 * element_.momentsPerSide;
  const Quadrature& quadrature = mesh_.quadrature;
  const Samples& values = mesh_.a.values();
  CellArray<double> locals(mesh_.cells(), packedSize(moments));
  constexpr int chunk = 64;
  mesh_.setting.workers.forEachPack(mesh_.cells(), chunk, [&]<class Pack>(int cell) {
    const Pack first = cells_.load<Pack>(cell, r0);
    const Pack mixed = cells_.load<Pack>(cell, r1);
    const Pack second = cells_.load<Pack>(cell, r2);
    const std::array metric{first * first, first * mixed, mixed * mixed + second * second};
    const auto inverseOfA = [&](int q) {
      return 1 / (values.empty() ? Pack{} + mesh_.a.least() : values.load<Pack>(cell, q));
    };
    const PackedCholesky<Pack, double> factor(&gramFactors_(cell));
    CellValues<Pack> x, y;
    for (int i = 0; i < curls; ++i) {
      // Row i of A is the product of the curls with curl i.
      for (int q = 0; q < quadrature.points(); ++q) {
        const Pack weight = quadrature.rule().weights[q] * inverseOfA(q);
        const double alongXi = element_.againstCurls[0](i, q);
        const double alongEta = element_.againstCurls[1](i, q);
        x[q] = weight * (metric[0] * alongXi + metric[1] * alongEta);
        y[q] = weight * (metric[1] * alongXi + metric[2] * alongEta);
      }
      CellValues<Pack> row, rest;
      element_.againstCurls[0].apply(x.data(), row);
      element_.againstCurls[1].apply(y.data(), rest);
      for (int j = 0; j <= i; ++j) row[j] += rest[j];
      factor.append(i, row.data());
    }
    for (int i = 0; i < moments; ++i) {
      for (int l = 0; l < curls; ++l) x[l] = Pack{} + element_.curlsOfMoments(l, i);
      factor.solve(curls, x.data());
      element_.momentsOfCurls.apply(x.data(), y);
      for (int j = 0; j <= i; ++j) locals.store(cell, packedSize(i) + j, y[j]);
    }
  });
  return locals;
}

void FluxSolver::factorise(const CellArray<double>& locals) {
  if (multiplierCount_ == 0) return;
  const int perSide = element_.momentsPerSide;
  CellArray<int> multipliers(mesh_.cells(), 3 * perSide, multiplierCount_);
  for (int cell = 0; cell < mesh_.cells(); ++cell) {
    for (int i = 0; i < 3 * perSide; ++i)
      multipliers(cell, i) = std::min(multiplierCount_, firstMultipliers_(cell, i / perSide) + i % perSide);
  }
  const SparsePattern pattern(multiplierCount_, multipliers, mesh_.cells());
  std::vector<double> values(pattern.slotCount());
  for (int cell = 0; cell < mesh_.cells(); ++cell) {
    const auto sign = [&](int i) { return i % perSide % 2 == 0 ? 1 : cells_(cell, firstSign + i / perSide); };
    for (int i = 0; i < 3 * perSide; ++i) {
      for (int j = 0; j < 3 * perSide; ++j) {
        if (std::max(multipliers(cell, i), multipliers(cell, j)) == multiplierCount_) continue;
        values[pattern.slot(multipliers(cell, i), multipliers(cell, j))] +=
            sign(i) * sign(j) * locals(cell, packedSize(std::max(i, j)) + std::min(i, j));
      }
    }
  }
  // On a floating piece the multipliers may all rise together. A spring on one of them bears no force, since
  // the divergence is balanced.
  for (int cell = 0, held = 0; cell < mesh_.cells(); ++cell) {
    if (pieces_.ofCell[cell] != held) continue;
    double& diagonal = values[pattern.slot(multipliers(cell, 0), multipliers(cell, 0))];
    diagonal *= 2;
    ++held;
  }
  Workers& workers = mesh_.setting.workers;
  factors_.emplace(std::make_shared<const Elimination>(pattern, workers), pattern, values, workers);
}

}  // namespace wavebound
