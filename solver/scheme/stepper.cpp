#include "solver/scheme/stepper.h"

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
double toleranceFor(int degree) { return degree == 1 ? 1e-6 : degree == 2 ? 1e-8 : 1e-10; }

}  // namespace

Stepper::Stepper(MeshPtr mesh, Vector u, Vector v, Vector z)
    : mesh_(std::move(mesh)),
      u_(std::move(u)),
      v_(std::move(v)),
      massDiagonal_(diagonal(mesh_->matrices().mass)),
      next_(u_.size()),
      drifted_(u_.size()),
      residual_(u_.size()) {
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
    const int kept = std::clamp(unknownsKept / (mesh_->space.unknowns() + 1), 2, mostSystemsKept);
    if (static_cast<int>(solvers_.size()) == kept) solvers_.pop_back();
    const Matrices& matrices = mesh_->matrices();
    solvers_.emplace_front(
        k, LinearSolver(sum(matrices.mass, k * k, matrices.stiffness), mesh_->setting.workers));
  }
  return solvers_.front().second;
}

void Stepper::advance(double k, const Vector& force, Vector& dz) {
  LinearSolver& solver = solverFor(k);
  const SparseMatrix& stiffness = mesh_->matrices().stiffness;
  predict(k, bestTerms_);
  mesh_->setting.workers.forEachPack(stiffness.size(), rowChunk, [&]<class Pack>(int i) {
    store(&residual_[i], load<Pack>(&force[i]) - stiffness.product<Pack>(i, drifted_) -
                             solver.matrix().product<Pack>(i, next_));
  });
  solver.correct(residual_, next_, toleranceFor(mesh_->setting.degree), lastIncrement_);
  accept(k, dz);
}

void Stepper::predict(double k, int terms) {
  mesh_->setting.workers.forEachPack(mesh_->space.unknowns(), rowChunk, [&]<class Pack>(int i) {
    Pack guess{};
    for (int order = 0; order < terms; ++order) guess += load<Pack>(&differences_[order][i]);
    store(&next_[i], guess);
    store(&drifted_[i], load<Pack>(&u_[i]) + k * load<Pack>(&v_[i]));
  });
}

void Stepper::accept(double k, Vector& dz) {
  dz.resize(u_.size());
  // The new difference of order m is the error that a prediction from m terms had.
  const auto squares = mesh_->setting.workers.sumPacks<longestMemory>(
      mesh_->space.unknowns(), rowChunk, [&]<class Pack>(int i, std::array<Pack, longestMemory>& sums) {
        Pack difference = load<Pack>(&next_[i]);
        const Pack velocity = load<Pack>(&v_[i]) + k * difference;
        store(&v_[i], velocity);
        store(&u_[i], load<Pack>(&u_[i]) + k * velocity);
        store(&dz[i], (1 / k) * (difference - load<Pack>(&differences_[0][i])));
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
