#include "solver/linear/linear_solver.h"

#include <cmath>

#include "solver/linear/factorisation.h"

namespace wavebound {
namespace {

constexpr double roundingTolerance = 1e-14;

/// Up to this size a matrix is solved to rounding, and factorised on its second use.
constexpr int smallSize = 1000;

// Costs in nanoseconds an unknown, fitted to two-dimensional meshes of 10⁴ to 10⁶ unknowns.
double iterationCost(const SparsePattern& pattern) {
  return 2 + 0.6 * pattern.slotCount() / (pattern.size() + 1);
}
double substitutionCost(int size) { return 2.5 * std::pow(size, 0.25); }
double factorisationCost(int size) { return 700 * std::pow(size, 0.125); }

}  // namespace

LinearSolver::LinearSolver(SparseMatrix matrix, Workers& workers, int held)
    : matrix_(std::move(matrix)), firstHeld_(matrix_.size() - held), workers_(workers) {
  for (int column = firstHeld_; column < matrix_.size(); ++column) {
    matrix_.pattern->forEachEntry(column, [&](int row, std::size_t slot) {
      if (row < firstHeld_) couplings_.push_back({row, column, matrix_.values[slot]});
    });
  }
  isolateHeld(*matrix_.pattern, held, matrix_.values);
  inverseDiagonal_ = diagonal(matrix_);
  for (int i = 0; i < matrix_.size(); ++i) inverseDiagonal_[i] = 1 / inverseDiagonal_[i];
}

void LinearSolver::factorise() {
  if (cholesky_) return;
  cholesky_ = std::make_unique<Cholesky>(matrix_, workers_);
  for (Vector* unused : {&inverseDiagonal_, &u_, &w_, &p_, &s_}) *unused = Vector();
}

bool LinearSolver::factoriseIfItFits() {
  try {
    if (!tooLarge_) factorise();
  } catch (const FactorsTooLarge&) {
    tooLarge_ = true;
  } catch (const std::bad_alloc&) {
    tooLarge_ = true;
  }
  return !tooLarge_;
}

void LinearSolver::substitute(Vector& x) {
  cholesky_->solve(x);
  ++substitutions_;
}

void LinearSolver::subtractHeld(const Vector& x, Vector& residual) const {
  for (const auto& [row, column, value] : couplings_) residual[row] -= value * x[column];
}

Vector LinearSolver::solve(Vector b, std::span<const double> held) {
  if (!held.empty()) {
    for (const auto& [row, column, value] : couplings_) b[row] -= value * held[column - firstHeld_];
  }
  if (cholesky_) {
    substitute(b);
  } else {
    Vector x(b.size());
    correct(b, x, roundingTolerance, 0);
    b = std::move(x);
  }
  std::fill(std::ranges::copy(held, b.begin() + firstHeld_).out, b.end(), 0);
  return b;
}

double LinearSolver::correct(Vector& residual, Vector& x, double tolerance, double scale) {
  std::fill(residual.begin() + firstHeld_, residual.begin() + matrix_.size(), 0);
  const bool small = matrix_.size() <= smallSize;
  if (small && std::exchange(used_, true)) factoriseIfItFits();
  if (!cholesky_ && iterate(residual, x, small ? roundingTolerance : tolerance, scale)) return leftover_;
  factorise();
  substitute(residual);
  workers_.forEachPack(matrix_.size(), rowChunk, [&]<class Pack>(int i) {
    simd::store(&x[i], simd::load<Pack>(&x[i]) + simd::load<Pack>(&residual[i]));
  });
  return 0;
}

// Conjugate gradients with Jacobi's preconditioner, in the form of Chronopoulos and Gear, which has two loops
// an iteration: u = D⁻¹r, w = Au and s = Ap.
bool LinearSolver::iterate(Vector& r, Vector& x, double tolerance, double scale) {
  using simd::load;
  using simd::store;
  const int size = matrix_.size();
  for (Vector* work : {&u_, &w_, &p_, &s_}) work->resize(r.size());
  double ru = workers_.sumPacks<1>(size, rowChunk, [&]<class Pack>(int i, std::array<Pack, 1>& sums) {
    const Pack ri = load<Pack>(&r[i]);
    const Pack ui = ri * load<Pack>(&inverseDiagonal_[i]);
    store(&u_[i], ui);
    sums[0] += ri * ui;
  })[0];
  const double goal = tolerance * tolerance * std::max(ru, scale * scale);
  excessCost_ = std::max(0.0, excessCost_) - substitutionCost(size);
  const double affordable = factorisationCost(size);
  double alpha = 1;
  double beta = 0;
  while (ru > goal) {
    excessCost_ += iterationCost(*matrix_.pattern);
    if (excessCost_ > affordable && factoriseIfItFits()) return false;
    ++iterations_;
    const double uw = workers_.sumPacks<1>(size, rowChunk, [&]<class Pack>(int i, std::array<Pack, 1>& sums) {
      const Pack wi = matrix_.product<Pack>(i, u_);
      store(&w_[i], wi);
      sums[0] += wi * load<Pack>(&u_[i]);
    })[0];
    alpha = ru / (uw - beta * ru / alpha);
    const double next =
        workers_.sumPacks<1>(size, rowChunk, [&]<class Pack>(int i, std::array<Pack, 1>& sums) {
          const Pack pi = load<Pack>(&u_[i]) + beta * load<Pack>(&p_[i]);
          const Pack si = load<Pack>(&w_[i]) + beta * load<Pack>(&s_[i]);
          const Pack ri = load<Pack>(&r[i]) - alpha * si;
          const Pack ui = ri * load<Pack>(&inverseDiagonal_[i]);
          store(&x[i], load<Pack>(&x[i]) + alpha * pi);
          store(&p_[i], pi);
          store(&s_[i], si);
          store(&r[i], ri);
          store(&u_[i], ui);
          sums[0] += ri * ui;
        })[0];
    beta = next / ru;
    ru = next;
  }
  leftover_ = ru;
  // Sums that overflow prove nothing about convergence; a direct solve passes the trouble on to the caller.
  return std::isfinite(ru);
}

}  // namespace wavebound
