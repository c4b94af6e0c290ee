#include "solver/scheme/stepper.h"

#include "solver/guarantee/weights.h"

namespace wavebound {
namespace {

using simd::load;
using simd::store;

/// Steps that differ only by the rounding of their nodes share a matrix.
constexpr double sameStep = 1e-10;

/// Systems are kept for so many unknowns in all, but for two values of k at least.
constexpr int unknownsKept = 1'000'000;
constexpr int mostSystemsKept = 16;

/// The error left in z, as a share of its change in the step. From degree 2 on, the residual is a small
/// difference of large terms, and needs more digits.
/// So does a graded mesh, since `unseen` weighs a residual in the smallest cells as if they were the largest.
double toleranceFor(int degree, std::span<const double> massDiagonal) {
  const double tolerance = degree == 1 ? 1e-6 : degree == 2 ? 1e-8 : 1e-10;
  if (massDiagonal.empty()) return tolerance;
  const auto [least, most] = std::ranges::minmax(massDiagonal);
  return std::clamp(1000 * least / most * tolerance, 1e-12, tolerance);
}

}  // namespace

Stepper::Stepper(SystemPtr system, const StepWeights& weights, Vector u, Vector v, Vector z)
    : system_(std::move(system)),
      weights_(weights),
      u_(std::move(u)),
      v_(std::move(v)),
      massDiagonal_(diagonal(system_->matrices().mass)),
      next_(u_.size()),
      residual_(u_.size()),
      knownU_(u_.size()) {
  if (weights.u != weights.v) quotient_ = next_;
  if (weights.v[0] != 0 && system_->absorbs()) knownV_ = next_;
  tolerance_ =
      toleranceFor(system_->mesh->setting.degree, std::span(massDiagonal_).first(system_->space.unknowns()));
  differences_.fill(next_);
  differences_[0] = std::move(z);
}

LinearSolver& Stepper::solverFor(double k) {
  const auto known = std::find_if(solvers_.begin(), solvers_.end(), [k](const auto& entry) {
    return std::abs(entry.first - k) <= sameStep * k;
  });
  if (known != solvers_.end()) {
    solvers_.splice(solvers_.begin(), solvers_, known);
  } else {
    const int kept = std::clamp(unknownsKept / (system_->space.unknowns() + 1), 2, mostSystemsKept);
    if (static_cast<int>(solvers_.size()) == kept) solvers_.pop_back();
    const Matrices& matrices = system_->matrices();
    SparseMatrix matrix = sum(matrices.mass, weights_.u[1] * k * k, matrices.stiffness);
    if (matrices.damping) matrix = sum(matrix, weights_.v[1] * k, *matrices.damping);
    const Vector ofSystem = diagonal(matrix);
    for (int i = 0; i < matrix.size(); ++i) stiffest_ = std::max(stiffest_, ofSystem[i] / massDiagonal_[i]);
    solvers_.emplace_front(k, LinearSolver(std::move(matrix), system_->workers(), system_->space.held()));
  }
  return solvers_.front().second;
}

// U = g at the held nodes. If V is ∂U, that decides z there. Otherwise V = g_t and z = g_tt, and the formulas
// for U and V hold only against functions that vanish there: they gain a lifting of what they miss.
void Stepper::followWalls(const TimeSpan& span) {
  const double k = span.k;
  const int first = system_->space.firstHeld();
  std::vector<double> missOfU = system_->driven.held({{1, span.t}});
  if (quotient_.empty()) {
    heldZ_ = std::move(missOfU);
    for (std::size_t i = 0; i < heldZ_.size(); ++i)
      heldZ_[i] = (heldZ_[i] - u_[first + i] - k * v_[first + i]) / (k * k);
    return;
  }
  std::vector<double> missOfV = system_->driven.held({{1, span.t, 1}});
  heldZ_ = system_->driven.held({{1, span.t, 2}});
  for (std::size_t i = 0; i < heldZ_.size(); ++i) {
    heldSize_ = std::max({heldSize_, std::abs(missOfU[i]), k * std::abs(missOfV[i])});
    const double zBefore = z()[first + i];
    missOfV[i] -= v_[first + i] + k * (weights_.v[0] * zBefore + weights_.v[1] * heldZ_[i]);
    missOfU[i] -= u_[first + i] + k * (v_[first + i] + missOfV[i] +
                                       k * (weights_.u[0] * zBefore + weights_.u[1] * heldZ_[i]));
  }
  system_->lifting().add(std::move(missOfV), heldSize_ / k, 1, v_);
  system_->lifting().add(missOfU, heldSize_, 1, u_);
  heldShift_ = std::move(missOfU);
}

void Stepper::advance(const TimeSpan& span, const Vector& force, Vector& dz) {
  const double k = span.k;
  if (system_->space.held() > 0) followWalls(span);
  LinearSolver& solver = solverFor(k);
  const Matrices& matrices = system_->matrices();
  predict(k, bestTerms_);
  std::ranges::copy(heldZ_, next_.begin() + system_->space.firstHeld());
  const SparseMatrix* const damping = matrices.damping ? &*matrices.damping : nullptr;
  const Vector& knownV = knownV_.empty() ? v_ : knownV_;
  const SparsePattern& pattern = *matrices.mass.pattern;
  const std::array terms{matrices.stiffness.times(knownU_), solver.matrix().times(next_)};
  system_->workers().forEachPack(system_->space.unknowns(), rowChunk, [&]<class Pack>(int i) {
    const auto [elastic, guessed] = pattern.products<Pack>(i, terms);
    Pack residual = load<Pack>(&force[i]) - elastic - guessed;
    if (damping != nullptr)
      residual -= drag_.empty() ? damping->product<Pack>(i, knownV) : load<Pack>(&drag_[i]);
    store(&residual_[i], residual);
  });
  solver.subtractHeld(next_, residual_);
  const Setting& setting = system_->mesh->setting;
  const std::int64_t iterations = solver.iterations();
  const std::int64_t substitutions = solver.substitutions();
  const double leftover = solver.correct(residual_, next_, tolerance_, lastIncrement_);
  unsolved_ = weights::ofResidual(stiffest_ * leftover);
  setting.effort.iterations += solver.iterations() - iterations;
  setting.effort.substitutions += solver.substitutions() - substitutions;
  accept(k, dz);
  if (!heldShift_.empty()) system_->lifting().add(heldShift_, heldSize_, 1 / k, quotient_);
  if (damping != nullptr) power_ = measurePower(*damping);
}

double Stepper::absorbed(double k) const { return k * power_; }

double Stepper::measurePower(const SparseMatrix& damping) {
  Workers& workers = system_->workers();
  if (!quotient_.empty() || !knownV_.empty()) return quadraticForm(damping, quotient(), workers);
  drag_.resize(v_.size());
  return workers.sumPacks<1>(damping.size(), rowChunk, [&]<class Pack>(int i, std::array<Pack, 1>& sums) {
    const Pack drag = damping.product<Pack>(i, v_);
    store(&drag_[i], drag);
    sums[0] += drag * load<Pack>(&v_[i]);
  })[0];
}

void Stepper::predict(double k, int terms) {
  system_->workers().forEachPack(system_->space.unknowns(), rowChunk, [&]<class Pack>(int i) {
    Pack guess{};
    for (int order = 0; order < terms; ++order) guess += load<Pack>(&differences_[order][i]);
    store(&next_[i], guess);
    const Pack v = load<Pack>(&v_[i]);
    const Pack z = load<Pack>(&differences_[0][i]);
    store(&knownU_[i], load<Pack>(&u_[i]) + k * (v + k * weights_.u[0] * z));
    if (!knownV_.empty()) store(&knownV_[i], v + k * weights_.v[0] * z);
  });
}

void Stepper::accept(double k, Vector& dz) {
  dz.resize(u_.size());
  const StepWeights w = weights_;
  double* const quotients = quotient_.empty() ? nullptr : quotient_.data();
  // The new difference of order m is the error that a prediction from m terms had.
  const auto squares = system_->workers().sumPacks<longestMemory>(
      system_->space.unknowns(), rowChunk, [&]<class Pack>(int i, std::array<Pack, longestMemory>& sums) {
        Pack difference = load<Pack>(&next_[i]);
        const Pack zBefore = load<Pack>(&differences_[0][i]);
        const Pack v = load<Pack>(&v_[i]);
        const Pack quotient = v + k * (w.u[0] * zBefore + w.u[1] * difference);
        store(&u_[i], load<Pack>(&u_[i]) + k * quotient);
        store(&v_[i], v + k * (w.v[0] * zBefore + w.v[1] * difference));
        if (quotients != nullptr) store(quotients + i, quotient);
        store(&dz[i], (1 / k) * (difference - zBefore));
        for (int order = 0; order < longestMemory; ++order) {
          const Pack old = load<Pack>(&differences_[order][i]);
          store(&differences_[order][i], difference);
          difference -= old;
          sums[order] += load<Pack>(&massDiagonal_[i]) * difference * difference;
        }
      });
  bestTerms_ = 1 + static_cast<int>(std::min_element(squares.begin(), squares.end()) - squares.begin());
  lastIncrement_ = std::sqrt(squares[0]);
}

}  // namespace wavebound
