#include "solver/system/eigenpairs.h"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <random>

#include "solver/linear/elimination.h"
#include "solver/linear/factorisation.h"

namespace wavebound {
namespace {

using Basis = std::vector<const Vector*>;

class Eigensolver {
 public:
  explicit Eigensolver(WaveSystem& system)
      : system_(system),
        workers_(system.workers()),
        matrices_(system.matrices()),
        stiffest_(diagonal(matrices_.stiffness)),
        elimination_(std::make_shared<const Elimination>(*matrices_.mass.pattern, workers_)),
        scale_(system.mesh->a.least() / std::pow(boundingBox(*system.mesh->geometry).diagonal(), 2)),
        factors_(shiftedBy(-scale_)) {}

  std::vector<Eigenpair> found;

  /// Adds the lowest so many that it can reach outside those found.
  void findMore(int wanted) {
    constexpr double tolerance = 1e-10;
    std::vector<Vector> krylov;
    std::vector<double> diagonal, beside;
    Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> ritz;
    Vector next = randomVector();
    orthogonalise(next, krylov);
    const int room = system_.space.unknowns() - static_cast<int>(found.size());
    for (int size = 1, checkAt = wanted;; ++size) {
      const double norm = orthogonalise(next, krylov);
      const bool exhausted = size > room || (size > 1 && norm <= 1e-13 * diagonal.front());
      if (exhausted || size > checkAt) {
        const int steps = size - 1;
        // Eigen's test for deflation wants entries of about 1.
        ritz.computeFromTridiagonal(scale_ * Eigen::Map<Eigen::VectorXd>(diagonal.data(), steps),
                                    scale_ * Eigen::Map<Eigen::VectorXd>(beside.data(), steps - 1));
        const int count = std::min(wanted, steps);
        const Eigen::ArrayXd residuals =
            scale_ * norm * ritz.eigenvectors().row(steps - 1).tail(count).transpose().array().abs();
        if (exhausted || (residuals <= tolerance * ritz.eigenvalues().tail(count).array()).all())
          return keep(krylov, ritz.eigenvectors().rightCols(count));
        checkAt = size + size / 16 + 1;
      }
      if (size > 1) beside.push_back(norm);
      const Vector& now = krylov.emplace_back(combination(1 / norm, next, 0, next));
      const Vector image = timesMass(now);
      next = image;
      factors_.solve(std::array{next.data()}, workers_);
      diagonal.push_back(std::inner_product(next.begin(), next.end(), image.begin(), 0.0));
      setCombination(next, 1, next, -diagonal.back(), now, workers_);
      if (size > 1) setCombination(next, 1, next, -norm, krylov[size - 2], workers_);
    }
  }

  /// How many eigenvalues lie below a point between these two. None if rounding may have spoilt the count.
  std::optional<int> countBelow(double low, double high) {
    for (const double share : {0.5, 0.3, 0.7}) {
      const double shift = std::lerp(low, high, share);
      const Factorisation<double> factors = shiftedBy(shift);
      const Vector x = randomVector();
      Vector back;
      subtractProduct(combination(shift, timesMass(x), 0, x), matrices_.stiffness, x, back, workers_);
      factors.solve(std::array{back.data()}, workers_);
      if (massNorm(combination(1, x, 1, back)) < 1e-5 * massNorm(x)) return factors.negativePivots();
    }
    return std::nullopt;
  }

  /// Kahan: if orthonormal vectors have the residuals R with the numbers μᵢ = 1/(λᵢ + σ), then as many
  /// eigenvalues of (K + σM)⁻¹M lie within ‖R‖ of them.
  void bracket() {
    double squares = 0;
    double rounding = 0;
    for (const Eigenpair& pair : found) {
      Vector image = timesMass(pair.vector);
      factors_.solve(std::array{image.data()}, workers_);
      squares +=
          std::pow(massNorm(combination(scale_, image, -scale_ / (pair.value + scale_), pair.vector)), 2);
    }
    const double residual = std::sqrt(squares) / scale_;
    for (Eigenpair& pair : found) {
      rounding = std::max(rounding, roundingOf(pair.vector));
      const double mu = 1 / (pair.value + scale_);
      pair.low = std::max(0.0, 1 / (mu + residual) - scale_ - rounding);
      pair.high = mu > residual ? 1 / (mu - residual) - scale_ + rounding : HUGE_VAL;
    }
  }

  bool areApart(double low, double high) const { return high - low > 1e-5 * (high + scale_); }

 private:
  Factorisation<double> shiftedBy(double shift) const {
    return {elimination_, *matrices_.mass.pattern, sum(matrices_.stiffness, -shift, matrices_.mass).values,
            workers_};
  }

  /// The terms of xᵀKx cancel, so that its rounding goes with Σ Kᵢᵢxᵢ², and not with λ.
  double roundingOf(const Vector& x) const {
    double sum = 0;
    for (int i = 0; i < system_.space.unknowns(); ++i) sum += stiffest_[i] * x[i] * x[i];
    return 1e-14 * sum;
  }

  Vector randomVector() {
    Vector values = system_.space.zero();
    for (int i = 0; i < system_.space.unknowns(); ++i)
      values[i] = std::ldexp(static_cast<double>(random_()), -32) - 0.5;
    return values;
  }

  Vector timesMass(const Vector& x) const {
    Vector image(x.size());
    workers_.forEachPack(system_.space.unknowns(), rowChunk, [&]<class Pack>(int i) {
      simd::store(&image[i], matrices_.mass.product<Pack>(i, x));
    });
    return image;
  }

  double massNorm(const Vector& x) const { return std::sqrt(quadraticForm(matrices_.mass, x, workers_)); }

  /// x += Σ weightⱼ·basisⱼ
  void addTo(Vector& x, const Basis& basis, const double* weights) const {
    workers_.forEach(static_cast<int>(x.size()), rowChunk, [&](int begin, int end) {
      for (std::size_t j = 0; j < basis.size(); ++j) {
        for (int i = begin; i < end; ++i) x[i] += weights[j] * (*basis[j])[i];
      }
    });
  }

  /// Against these and the eigenvectors found. Returns the norm that is left.
  double orthogonalise(Vector& x, const std::vector<Vector>& krylov) const {
    Basis basis;
    for (const Eigenpair& pair : found) basis.push_back(&pair.vector);
    for (const Vector& vector : krylov) basis.push_back(&vector);
    const Vector image = timesMass(x);
    std::vector<double> weights(basis.size());
    workers_.forEach(static_cast<int>(basis.size()), 1, [&](int j, int /*end*/) {
      weights[j] = -std::transform_reduce(image.begin(), image.end(), basis[j]->begin(), 0.0);
    });
    addTo(x, basis, weights.data());
    return massNorm(x);
  }

  void keep(const std::vector<Vector>& krylov, const Eigen::MatrixXd& weights) {
    Basis basis;
    for (const Vector& vector : krylov) basis.push_back(&vector);
    for (int column = 0; column < weights.cols(); ++column) {
      Vector x = system_.space.zero();
      addTo(x, basis, weights.col(column).data());
      const double value = quadraticForm(matrices_.stiffness, x, workers_) / std::pow(massNorm(x), 2);
      found.push_back({value < 1e-9 * scale_ + roundingOf(x) / 16 ? 0 : value, std::move(x)});
    }
    std::ranges::stable_sort(found, {}, &Eigenpair::value);
  }

  WaveSystem& system_;
  Workers& workers_;
  const Matrices& matrices_;
  Vector stiffest_;  ///< the diagonal of K
  std::shared_ptr<const Elimination> elimination_;
  double scale_;  ///< of the lowest eigenvalues
  Factorisation<double> factors_;
  std::mt19937 random_;
};

}  // namespace

Eigenpairs lowestEigenpairs(WaveSystem& system, int count) {
  Eigensolver solver(system);
  const std::vector<Eigenpair>& found = solver.found;
  const auto known = [&] { return static_cast<int>(found.size()); };
  bool counted = true;
  for (int wanted = count + 2, missingBefore = 0; known() < system.space.unknowns();) {
    solver.findMore(wanted);
    int gap = count;
    while (gap < known() && !solver.areApart(found[gap - 1].value, found[gap].value)) ++gap;
    if (gap >= known()) {
      wanted = gap + 2 - known();
      continue;
    }
    const int missing = solver.countBelow(found[gap - 1].value, found[gap].value).value_or(-1) - gap;
    counted = missing == 0;
    // A round that finds none of the missing ones shows that the count is wrong.
    if (missing <= 0 || (missing == missingBefore && known() > 4 * count + 20)) break;
    wanted = missingBefore = missing;
  }
  counted = counted || known() == system.space.unknowns();
  solver.bracket();
  solver.found.resize(count);
  return {std::move(solver.found), counted};
}

}  // namespace wavebound
