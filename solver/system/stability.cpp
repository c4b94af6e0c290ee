#include "solver/system/stability.h"

#include <numeric>
#include <random>

#include "solver/linear/tridiagonal.h"

namespace wavebound {
namespace {

double innerProduct(const Vector& a, const Vector& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

}  // namespace

double largestEigenvalue(WaveSystem& system) {
  constexpr int leastSteps = 24;
  constexpr int mostSteps = 120;
  constexpr double settledGrowth = 5e-6;
  constexpr double solveTolerance = 1e-7;
  const Matrices& matrices = system.matrices();
  const Vector masses = diagonal(matrices.mass);
  const Vector zero = system.space.zero();

  // q is the basis vector, and `image` is M q. The start gives every cell the same weight, however small.
  std::minstd_rand random;
  Vector next = zero;
  for (int i = 0; i < system.space.firstHeld(); ++i)
    next[i] = (static_cast<double>(random()) / std::minstd_rand::max() - 0.5) * std::sqrt(masses[i]);
  Vector image = zero;
  std::vector<double> diagonal, beside;
  double largest = 0;
  for (int step = 0; step < std::min(mostSteps, system.space.firstHeld()); ++step) {
    Vector q = zero;
    Vector rest = next;
    system.massSolver().correct(rest, q, solveTolerance, 0);
    const double norm = std::sqrt(innerProduct(q, next));
    if (!(norm > solveTolerance * largest)) break;
    if (step > 0) beside.push_back(norm);
    q = combination(1 / norm, q, 0, zero);
    const Vector before = std::exchange(image, combination(1 / norm, next, 0, zero));

    Vector pushed;  // −K q
    subtractProduct(zero, matrices.stiffness, q, pushed, system.workers());
    diagonal.push_back(-innerProduct(q, pushed));
    next = combination(-1, pushed, -1, combination(diagonal.back(), image, norm, before));
    const double last = std::exchange(largest, largestOfTridiagonal(diagonal, beside));
    if (step >= leastSteps && largest - last < settledGrowth * largest) break;
  }
  return largest;
}

double StabilityWatch::stableStep(const SystemPtr& system) {
  if (std::isinf(limit_) || last_.lock() == system) return step_;
  last_ = system;
  const Vector masses = diagonal(system->matrices().mass);
  const Vector springs = diagonal(system->matrices().stiffness);
  double stiffness = 0;
  for (int i = 0; i < system->space.unknowns(); ++i) stiffness = std::max(stiffness, springs[i] / masses[i]);
  // Bisection repeats a few shapes, so a mesh that is no stiffer than an earlier one is judged by that one.
  if (stiffness > 1.001 * stiffness_) {
    stiffness_ = stiffness;
    eigenvalue_ = largestEigenvalue(*system);
  }
  return step_ = std::sqrt(limit_ / (eigenvalue_ * stiffness / stiffness_));
}

}  // namespace wavebound
