#include "solver/enclosure/equilibration.h"

#include <numbers>

namespace wavebound {

const FluxGaps& Equilibration::gaps(const FluxDemand& demand) {
  Workers& workers = mesh_.setting.workers;
  forEachVectorised(workers, mesh_.cells(), cellChunk, [&](int cell) { projectDivergence(demand, cell); });
  balance(demand);
  forEachVectorised(workers, mesh_.cells(), cellChunk, [&](int cell) { solveAlone(demand, cell); });
  solveForMultipliers(demand);
  forEachVectorised(workers, mesh_.cells(), cellChunk, [&](int cell) { measureGap(demand, cell); });
  gaps_.steepest = std::sqrt(*std::ranges::max_element(steepest_));
  return gaps_;
}

inline void Equilibration::projectDivergence(const FluxDemand& demand, int cell) {
  const double determinant = 2 * cellArea(*mesh_.geometry, cell);
  Stages* const divergence = fieldOf(cell);
  std::fill_n(divergence, element_.divergences, Stages{});
  unmatched_[cell] = Stages{};
  CellValues<Stages> local, modes;
  if (demand.nodalDivergence != nullptr) {
    space_.gather(*demand.nodalDivergence, cell, local);
    element_.divergenceOfNodal.apply(local.data(), modes);
    for (int j = 0; j < element_.divergences; ++j) divergence[j] = determinant * modes[j];
  }
  if (demand.sampledDivergence == nullptr) return;
  const Stages* values = &(*demand.sampledDivergence)[static_cast<std::size_t>(cell) * space_.points()];
  element_.divergenceOfValues.apply(values, modes);
  for (int j = 0; j < element_.divergences; ++j) divergence[j] += determinant * modes[j];
  element_.valuesOfDivergence.apply(modes.data(), local);
  Stages square{};
  for (int q = 0; q < space_.points(); ++q)
    square += mesh_.quadrature.weightAt(cell, q) * (values[q] - local[q]) * (values[q] - local[q]);
  for (int stage = 0; stage < stageCount; ++stage) unmatched_[cell][stage] = std::sqrt(square[stage]);
}

void Equilibration::balance(const FluxDemand& demand) {
  StageVector& excess = gaps_.imbalances;
  excess.assign(areas_.size(), Stages{});
  if (areas_.empty()) return;
  // The first divergence is the constant √2, on a triangle of area ½.
  constexpr double integralOfFirst = std::numbers::sqrt2 / 2;
  for (int cell = 0; cell < mesh_.cells(); ++cell) {
    if (pieces_[cell] >= 0) excess[pieces_[cell]] += integralOfFirst * fieldOf(cell)[0];
  }
  for (std::size_t wall = 0; demand.wallMoments != nullptr && wall < walls_.sides().size(); ++wall) {
    const int piece = pieces_[walls_.sides()[wall].cell];
    if (piece >= 0) excess[piece] -= (*demand.wallMoments)[wall * element_.momentsPerSide];
  }
  for (int cell = 0; cell < mesh_.cells(); ++cell) {
    if (const int piece = pieces_[cell]; piece >= 0)
      fieldOf(cell)[0] -= cellArea(*mesh_.geometry, cell) / (areas_[piece] * integralOfFirst) * excess[piece];
  }
  for (std::size_t piece = 0; piece < areas_.size(); ++piece) excess[piece] /= std::sqrt(areas_[piece]);
}

// The best field of one cell, with no regard for its neighbours: ⟨(σ − a∇Z)/a, curl⟩ = 0 for every curl.
inline void Equilibration::solveAlone(const FluxDemand& demand, int cell) {
  const PiolaMetric metric(CellMap(*mesh_.geometry, cell, {}));
  Stages* const field = fieldOf(cell);
  CellValues<Stages> x, y, first, second;
  element_.particular[0].apply(field, x);
  element_.particular[1].apply(field, y);
  for (int q = 0; q < space_.points(); ++q) {
    const double weight = -mesh_.quadrature.rule().weights[q] / mesh_.a.at(cell, q);
    const Stages along = x[q];
    x[q] = weight * (metric.xx * along + metric.xy * y[q]);
    y[q] = weight * (metric.xy * along + metric.yy * y[q]);
  }
  element_.againstCurls[0].apply(x.data(), first);
  element_.againstCurls[1].apply(y.data(), second);
  for (int l = 0; l < element_.curls; ++l) first[l] += second[l];
  if (demand.z != nullptr) {
    space_.gather(*demand.z, cell, x);
    element_.curlsAgainstGradient.apply(x.data(), second);
    for (int l = 0; l < element_.curls; ++l) first[l] += second[l];
  }
  inverses_[cell].apply(first.data(), second);
  std::copy_n(second.begin(), element_.curls, field + element_.divergences);
  element_.moments.apply(field, first);
  std::copy_n(first.begin(), momentsPerCell_, &moments_[static_cast<std::size_t>(cell) * momentsPerCell_]);
}

void Equilibration::solveForMultipliers(const FluxDemand& demand) {
  for (std::vector<double>& values : solution_) values.assign(multiplierCount_ + 1, 0);
  const auto add = [&](int cell, int moment, double factor, const Stages& value) {
    for (int stage = 0; stage < stageCount; ++stage)
      solution_[stage][multipliers_(cell, moment)] += factor * value[stage];
  };
  const Stages* moment = moments_.data();
  for (int cell = 0; cell < mesh_.cells(); ++cell) {
    for (int i = 0; i < momentsPerCell_; ++i) add(cell, i, sign(cell, i), *moment++);
  }
  if (demand.wallMoments != nullptr) {
    moment = demand.wallMoments->data();
    for (const WallSide& wall : walls_.sides()) {
      for (int j = 0; j < element_.momentsPerSide; ++j)
        add(wall.cell, wall.side * element_.momentsPerSide + j, -1, *moment++);
    }
  }
  std::array<double*, stageCount> vectors{};
  for (int stage = 0; stage < stageCount; ++stage) {
    solution_[stage].back() = 0;
    vectors[stage] = solution_[stage].data();
  }
  if (factors_) factors_->solve(vectors, mesh_.setting.workers);
}

// gap_K = ‖(σ − a∇Z)/√a‖_K + h_K/(π min √a) ‖unmatched divergence‖_K. The second term pays for a field that
// would supply the rest of the divergence, by the inequality of Payne and Weinberger.
inline void Equilibration::measureGap(const FluxDemand& demand, int cell) {
  Stages* const field = fieldOf(cell);
  CellValues<Stages> x, y, xi, eta;
  for (int i = 0; i < momentsPerCell_; ++i) {
    const int at = multipliers_(cell, i);
    x[i] = sign(cell, i) * Stages{solution_[0][at], solution_[1][at], solution_[2][at], solution_[3][at]};
  }
  element_.curlsOfMoments.apply(x.data(), y);
  inverses_[cell].apply(y.data(), x);
  for (int l = 0; l < element_.curls; ++l) field[element_.divergences + l] -= x[l];

  if (demand.z != nullptr) {
    space_.gather(*demand.z, cell, x);
  } else {
    std::fill_n(x.begin(), element_.divergences, Stages{});
  }
  element_.gradient[0].apply(x.data(), xi);
  element_.gradient[1].apply(x.data(), eta);
  element_.field[0].apply(field, x);
  element_.field[1].apply(field, y);

  const CellMap map(*mesh_.geometry, cell, {});
  const Point first = (1 / map.determinant()) * map.alongXi;
  const Point second = (1 / map.determinant()) * map.alongEta;
  const Interval range = coefficients_.ranges[cell];
  const bool rough = coefficients_.rough[cell] != 0;
  Stages square{};
  double steepest = 0;
  for (int q = 0; q < space_.points(); ++q) {
    const Stages fluxX = first.x * x[q] + second.x * y[q];
    const Stages fluxY = first.y * x[q] + second.y * y[q];
    const Stages slopeX = second.y * xi[q] - first.y * eta[q];
    const Stages slopeY = first.x * eta[q] - second.x * xi[q];
    const auto add = [&](double a) {
      const Stages gapX = fluxX - a * slopeX;
      const Stages gapY = fluxY - a * slopeY;
      square += (mesh_.quadrature.weightAt(cell, q) / a) * (gapX * gapX + gapY * gapY);
    };
    if (rough) {
      // It is convex in a, so the two ends of the range together are above every value between.
      add(range.low);
      add(range.high);
    } else {
      add(mesh_.a.at(cell, q));
    }
    if (!mesh_.a.constantInEachCell())
      steepest = std::max(steepest, simd::sum(slopeX * slopeX + slopeY * slopeY));
  }
  steepest_[cell] = steepest;
  const double poincare = cellDiameter(*mesh_.geometry, cell) / (std::numbers::pi * std::sqrt(range.low));
  for (int stage = 0; stage < stageCount; ++stage) {
    const double gap = std::sqrt(square[stage]) + poincare * unmatched_[cell][stage];
    gaps_.squares[cell][stage] = gap * gap;
  }
}

}  // namespace wavebound
