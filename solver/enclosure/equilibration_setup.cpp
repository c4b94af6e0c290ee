#include <Eigen/Cholesky>

#include "solver/enclosure/equilibration.h"

namespace wavebound {
namespace {

using Matrix = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

}  // namespace

Equilibration::Equilibration(const WaveSystem& system, const CellCoefficients& coefficients,
                             const OpenWalls& walls)
    : mesh_(*system.mesh),
      coefficients_(coefficients),
      walls_(walls),
      space_(system.space),
      element_(system.space.element(), mesh_.quadrature.rule()),
      momentsPerCell_(3 * element_.momentsPerSide),
      inverses_(mesh_.cells()),
      fields_(static_cast<std::size_t>(mesh_.cells()) * (element_.divergences + element_.curls)),
      moments_(static_cast<std::size_t>(mesh_.cells()) * momentsPerCell_),
      unmatched_(mesh_.cells()),
      steepest_(mesh_.cells()),
      gaps_{StageVector(mesh_.cells())} {
  numberMultipliers();
  findFloatingPieces();
  factorise();
}

void Equilibration::numberMultipliers() {
  const int perSide = element_.momentsPerSide;
  std::vector<int> firsts(mesh_.opposite.size(), -1);
  for (int side = 0; side < std::ssize(firsts); ++side) {
    if (mesh_.onFixedWall(side)) continue;
    const int other = mesh_.opposite[side];
    firsts[side] = other >= 0 && other < side ? firsts[other]
                                              : std::exchange(multiplierCount_, multiplierCount_ + perSide);
  }
  multipliers_ = CellArray<int>(mesh_.cells(), momentsPerCell_, multiplierCount_);
  for (int side = 0; side < std::ssize(firsts); ++side) {
    const bool reversed = mesh_.opposite[side] >= 0 && mesh_.opposite[side] < side;
    for (int j = 0; j < perSide; ++j) {
      if (firsts[side] >= 0) multipliers_(side / 3, side % 3 * perSide + j) = firsts[side] + j;
      signs_.push_back(reversed && j % 2 == 1 ? -1 : 1);
    }
  }
}

void Equilibration::findFloatingPieces() {
  pieces_ = labelPieces(*mesh_.geometry, mesh_.opposite);
  std::vector<int> numbers(1 + *std::ranges::max_element(pieces_));
  for (int side = 0; side < std::ssize(mesh_.opposite); ++side) {
    if (mesh_.onFixedWall(side)) numbers[pieces_[side / 3]] = -1;
  }
  int count = 0;
  for (int& number : numbers) number = number < 0 ? -1 : count++;
  areas_.resize(count);
  for (int cell = 0; cell < mesh_.cells(); ++cell) {
    pieces_[cell] = numbers[pieces_[cell]];
    if (pieces_[cell] >= 0) areas_[pieces_[cell]] += cellArea(*mesh_.geometry, cell);
  }
}

// A cell adds B A⁻¹ Bᵀ, where A = ⟨curl/a, curl⟩ and B holds the curls' moments on its sides.
void Equilibration::factorise() {
  const int curls = element_.curls;
  const int points = space_.points();
  const Eigen::Map<const Matrix> x(element_.curlValues[0].data(), points, curls);
  const Eigen::Map<const Matrix> y(element_.curlValues[1].data(), points, curls);
  const Eigen::Map<const Matrix> b(element_.curlMoments.data(), momentsPerCell_, curls);
  const Eigen::Map<const Eigen::VectorXd> weights(mesh_.quadrature.rule().weights.data(), points);
  const Matrix xx = x.transpose() * weights.asDiagonal() * x;
  const Matrix xy = x.transpose() * weights.asDiagonal() * y;
  const Matrix yy = y.transpose() * weights.asDiagonal() * y;

  const auto gramOf = [&](int cell) -> Matrix {
    const PiolaMetric g(CellMap(*mesh_.geometry, cell, {}));
    if (mesh_.a.constantInEachCell())
      return (g.xx * xx + g.xy * (xy + xy.transpose()) + g.yy * yy) / mesh_.a.at(cell, 0);
    Eigen::VectorXd weighted(points);
    for (int q = 0; q < points; ++q) weighted[q] = weights[q] / mesh_.a.at(cell, q);
    return x.transpose() * (weighted.asDiagonal() * (g.xx * x + g.xy * y)) +
           y.transpose() * (weighted.asDiagonal() * (g.xy * x + g.yy * y));
  };

  Workers& workers = mesh_.setting.workers;
  const SparsePattern pattern(multiplierCount_, multipliers_, mesh_.cells());
  std::vector<double> values(pattern.slotCount());
  constexpr int batch = 1024;
  std::vector<Matrix> locals(batch);
  for (int first = 0; first < mesh_.cells(); first += batch) {
    const int count = std::min(batch, mesh_.cells() - first);
    workers.forEach(count, cellChunk, [&](int begin, int end) {
      for (int i = begin; i < end; ++i) {
        const Matrix inverse = Eigen::LLT<Matrix>(gramOf(first + i)).solve(Matrix::Identity(curls, curls));
        inverses_[first + i] = Table(curls, curls, [&](int row, int column) { return inverse(row, column); });
        locals[i] = b * inverse * b.transpose();
      }
    });
    for (int cell = first; cell < first + count; ++cell) {
      for (int i = 0; i < momentsPerCell_; ++i) {
        for (int j = 0; j < momentsPerCell_; ++j) {
          if (std::max(multipliers_(cell, i), multipliers_(cell, j)) == multiplierCount_) continue;
          values[pattern.slot(multipliers_(cell, i), multipliers_(cell, j))] +=
              sign(cell, i) * sign(cell, j) * locals[cell - first](i, j);
        }
      }
    }
  }
  // On a floating piece the multipliers may all rise together. A spring on one of them bears no force, since
  // the divergence is balanced.
  for (int cell = 0, held = 0; cell < mesh_.cells(); ++cell) {
    if (pieces_[cell] != held) continue;
    values[pattern.slot(multipliers_(cell, 0), multipliers_(cell, 0))] *= 2;
    ++held;
  }
  if (multiplierCount_ > 0)
    factors_.emplace(std::make_shared<const Elimination>(pattern, workers), pattern, values, workers);
}

}  // namespace wavebound
