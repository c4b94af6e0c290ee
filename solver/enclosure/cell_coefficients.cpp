#include "solver/enclosure/cell_coefficients.h"

#include <numeric>

#include "solver/flux/cell_constants.h"

namespace wavebound {
namespace {

constexpr int mostGroups = 32768;

}  // namespace

CellCoefficients::Varying::Varying(const WaveSystem& system, int degree)
    : a(smoothnessOf(system.mesh->setting.a, *system.mesh, degree, mostGroups)),
      c(smoothnessOf(system.mesh->setting.damping, *system.mesh, degree, mostGroups)),
      ofGradient(system.space, a, ProductMiss::Of::gradient),
      ofValues(system.space, c, ProductMiss::Of::values) {}

CellCoefficients::CellCoefficients(const WaveSystem& system) : rough(system.mesh->cells()) {
  const RunMesh& mesh = *system.mesh;
  const Setting& setting = mesh.setting;
  ranges = rangesOnCells(setting.a, *mesh.geometry, mesh.layout, setting.provedA.least);
  if (mesh.a.constantInEachCell() && mesh.damping.constantInEachCell()) return;
  for (const auto& [medium, cells] : cellsByMedium(mesh.layout)) {
    for (const int cell : cellsWithJumps(setting.a.pieces[medium].formula, *mesh.geometry, cells))
      rough[cell] = static_cast<char>(ranges[cell].bounded());
  }
  const int spare = setting.ruleDegree - 2 * (setting.degree - 1);
  const Varying& found = varying_.emplace(system, std::max(setting.ruleDegree / 2, spare));
  for (int cell = 0; cell < mesh.cells(); ++cell) {
    const double spreadOfC = 2 * found.c.distance(cell, 0);
    if (!std::isfinite(found.a.distance(cell, 0) + spreadOfC)) {
      unbounded = {
          std::isfinite(spreadOfC) ? "a" : "the damping", Axis::space, cellCentre(*mesh.geometry, cell), {}};
      varying_.reset();
      return;
    }
    fluxFactor_ = std::max(fluxFactor_, ratioOn(cell));
    energyFactor_ = std::max(energyFactor_, 1 + 2 * found.a.distance(cell, spare) / ranges[cell].low);
    spreadOfC_ = std::max(spreadOfC_, spreadOfC);
  }
}

double CellCoefficients::ratioOn(int cell) const {
  return rough[cell] != 0
             ? 1
             : 1 + std::min(2 * varying_->a.distance(cell, 0), ranges[cell].width()) / ranges[cell].low;
}

// ‖(σ − a∇Z)/√a‖ ≤ (max a/min a)^½ times the rule's + ‖(I − Π)(a∇Z)‖/√(min a). The top mode vanishes at the
// stages.
void CellCoefficients::widenGaps(const StepPolynomial& z, std::vector<double>& squares) const {
  if (!varying_) return;
  std::vector<double> missed(squares.size());
  for (int m = 0; m < stageCount; ++m)
    varying_->ofGradient.addSquares(z[0] + m, StepPolynomial::modes, 1.0 / (2 * m + 1), missed);
  for (int cell = 0; cell < std::ssize(squares); ++cell) {
    if (rough[cell] == 0)
      squares[cell] =
          std::pow(std::sqrt(ratioOn(cell) * squares[cell]) + std::sqrt(missed[cell] / ranges[cell].low), 2);
  }
}

double CellCoefficients::missedDrag(const StepPolynomial& z, const Vector& first, double displacement,
                                    double factor, std::vector<double>& cells) const {
  if (!varying_ || spreadOfC_ == 0) return 0;
  std::vector<double> missed(cells.size());
  std::vector<double> change(z.unknowns() + 1);
  for (int i = 0; i < z.unknowns(); ++i) change[i] = z[i][0] - first[i];
  varying_->ofValues.addSquares(change.data(), 1, 1, missed);
  for (int m = 1; m < StepPolynomial::modes; ++m)
    varying_->ofValues.addSquares(z[0] + m, StepPolynomial::modes, 1.0 / (2 * m + 1), missed);
  for (std::size_t cell = 0; cell < cells.size(); ++cell) cells[cell] += factor * missed[cell];
  return std::sqrt(std::reduce(missed.begin(), missed.end())) + spreadOfC_ * std::sqrt(displacement);
}

}  // namespace wavebound
