#include "solver/collocation/gauss.h"

#include <Eigen/Eigenvalues>

#include "solver/fem/rules.h"

namespace wavebound {
namespace {

GaussMethod makeGaussMethod() {
  GaussMethod gauss{};
  const LineRule rule = gaussRule(stageCount);
  Eigen::MatrixXd butcher(stageCount, stageCount);
  for (int j = 0; j < stageCount; ++j) {
    gauss.points[j] = rule.points[j];
    gauss.weights[j] = rule.weights[j];
    for (int m = 0; m < stageCount; ++m)
      gauss.modes[j][m] = (2 * m + 1) * rule.weights[j] * legendre(m, rule.points[j]);
    for (int i = 0; i < stageCount; ++i) {
      // ∫₀ˣ Lₘ = (Lₘ₊₁ − Lₘ₋₁)/(4m + 2)
      const double x = rule.points[i];
      double integral = gauss.modes[j][0] * x;
      for (int m = 1; m < stageCount; ++m)
        integral += gauss.modes[j][m] * (legendre(m + 1, x) - legendre(m - 1, x)) / (4 * m + 2);
      butcher(i, j) = gauss.integrals[j][i] = integral;
    }
  }
  const Eigen::EigenSolver<Eigen::MatrixXd> solver(butcher);
  const Eigen::MatrixXcd right = solver.eigenvectors();
  const Eigen::MatrixXcd left = right.inverse();
  for (int e = 0, found = 0; e < stageCount; ++e) {
    if (solver.eigenvalues()[e].imag() < 0) continue;
    GaussMethod::Eigenpair& pair = gauss.eigenpairs.at(found++);
    pair.value = solver.eigenvalues()[e];
    for (int i = 0; i < stageCount; ++i) {
      pair.left[i] = left(e, i);
      pair.right[i] = right(i, e);
    }
  }
  const Eigen::MatrixXd inverse = butcher.inverse();
  for (int i = 0; i < stageCount * stageCount; ++i)
    gauss.slopes[i / stageCount][i % stageCount] = inverse(i % stageCount, i / stageCount);
  return gauss;
}

}  // namespace

const GaussMethod& gaussMethod() {
  static const GaussMethod gauss = makeGaussMethod();
  return gauss;
}

}  // namespace wavebound
