#include "solver/collocation/collocation.h"

namespace wavebound {

std::array<double, StepPolynomial::modes> StepPolynomial::weightsAt(double x) {
  std::array<double, modes> weights{};
  for (int m = 0; m < modes; ++m) weights[m] = legendre(m, x);
  return weights;
}

Vector StepPolynomial::at(double x) const {
  const std::array<double, modes> weights = weightsAt(x);
  Vector result(vectorLength(unknowns()));
  for (int i = 0; i < unknowns(); ++i) {
    for (int m = 0; m < modes; ++m) result[i] += weights[m] * (*this)[i][m];
  }
  return result;
}

Collocation::Collocation(WaveSystem& system, std::shared_ptr<const Elimination> elimination, double firstStep)
    : system_(system), elimination_(std::move(elimination)) {
  if (firstStep > 0) factorsFor(firstStep);
  const int unknowns = system.space.unknowns();
  topZ_ = topV_ = restoring_ = restoringRate_ = system.space.zero();
  transformed_.fill(std::vector<Complex>(unknowns));
  stageZ_ = stageV_ = stageA_ = StageVector(unknowns + 1);
}

void Collocation::start(Vector z, Vector v) {
  z_ = std::move(z);
  v_ = std::move(v);
  measure();
}

const Collocation::Factors& Collocation::factorsFor(double k) {
  // The radius counts whatever a matrix for a slightly different step leaves over.
  constexpr double sameStep = 1e-10;
  const auto known =
      std::ranges::find_if(factors_, [k](const Factors& one) { return std::abs(one.k - k) <= sameStep * k; });
  if (known != factors_.end()) {
    factors_.splice(factors_.begin(), factors_, known);
    return factors_.front();
  }
  constexpr std::size_t bytesKept = 256 << 20;
  while (!factors_.empty() &&
         GaussMethod::pairs * (factors_.size() + 1) * Factorisation<Complex>::bytesFor(*elimination_) >
             bytesKept)
    factors_.pop_back();
  const Matrices& matrices = system_.matrices();
  Factors made{k};
  std::vector<Complex> values(matrices.mass.values.size());
  for (const GaussMethod::Eigenpair& pair : gaussMethod().eigenpairs) {
    const Complex first = k * pair.value;
    const Complex second = first * first;
    for (std::size_t slot = 0; slot < values.size(); ++slot) {
      values[slot] = matrices.mass.values[slot] + second * matrices.stiffness.values[slot];
      if (matrices.damping) values[slot] += first * matrices.damping->values[slot];
    }
    isolateHeld(*matrices.mass.pattern, system_.space.held(), values);
    made.ofEigenpairs.emplace_back(elimination_, *matrices.mass.pattern, values, system_.workers());
  }
  return factors_.emplace_front(std::move(made));
}

// The held nodes take V = g_t at the stages, plus the constant with which Z ends on g. That decides their A,
// whose force on the other nodes goes into `stageA_`.
void Collocation::holdWalls(double t, double k) {
  const GaussMethod& gauss = gaussMethod();
  const Matrices& matrices = system_.matrices();
  const int first = system_.space.firstHeld();
  const std::vector<double> ends = system_.driven.held({{1, t + k}});
  std::array<std::vector<double>, stageCount> rates;
  for (int j = 0; j < stageCount; ++j) rates[j] = system_.driven.held({{1, t + k * gauss.points[j], 1}});
  for (int i = first; i < system_.space.unknowns(); ++i) {
    Stages v, z;
    for (int j = 0; j < stageCount; ++j) v[j] = rates[j][i - first];
    v += (ends[i - first] - z_[i]) / k - meanOf(gauss, v) - v_[i];
    mix(gauss.slopes, v / k, stageA_[i]);
    mix(gauss.integrals, k * v, z);
    matrices.mass.pattern->forEachEntry(i, [&](int row, std::size_t slot) {
      if (row >= first) return;
      stageA_[row] -= matrices.mass.values[slot] * stageA_[i] + matrices.stiffness.values[slot] * z;
      if (matrices.damping) stageA_[row] -= matrices.damping->values[slot] * v;
    });
  }
}

// With Butcher's matrix 𝒜 and the accelerations A at the stages:  V = V₀ + k𝒜A,  Z = Z₀ + k𝒜V,
//   (M + k𝒜C + k²𝒜²K) A = F − (K Z₀ + C V₀) − k·points·K V₀.
void Collocation::advance(double t, double k, const StageVector* loads) {
  const GaussMethod& gauss = gaussMethod();
  const Factors& factors = factorsFor(k);
  Workers& workers = system_.workers();
  const int unknowns = system_.space.unknowns();
  const int firstHeld = system_.space.firstHeld();

  forEachVectorised(workers, firstHeld, rowChunk, [&](int i) {
    stageA_[i] = -restoring_[i] - k * restoringRate_[i] * simd::load<Stages>(gauss.points.data());
    if (loads != nullptr) stageA_[i] += (*loads)[i];
  });
  if (firstHeld < unknowns) holdWalls(t, k);
  forEachVectorised(workers, firstHeld, rowChunk, [&](int i) {
    const Stages force = stageA_[i];
    for (int e = 0; e < GaussMethod::pairs; ++e) {
      Complex sum;
      for (int j = 0; j < stageCount; ++j) sum += gauss.eigenpairs[e].left[j] * static_cast<double>(force[j]);
      transformed_[e][i] = sum;
    }
  });
  for (int e = 0; e < GaussMethod::pairs; ++e)
    factors.ofEigenpairs[e].solve(std::array{transformed_[e].data()}, workers);

  forEachVectorised(workers, unknowns, rowChunk, [&](int i) {
    Stages a = i < firstHeld ? Stages{} : stageA_[i];
    for (int e = 0; e < GaussMethod::pairs; ++e) {
      const Complex value = transformed_[e][i];
      for (int j = 0; j < stageCount; ++j) {
        const Complex right = gauss.eigenpairs[e].right[j];
        a[j] += 2 * (right.real() * value.real() - right.imag() * value.imag());
      }
    }
    Stages integral, modes;
    stageA_[i] = a;
    mix(gauss.integrals, a, integral);
    const Stages v = stageV_[i] = v_[i] + k * integral;
    mix(gauss.integrals, v, integral);
    stageZ_[i] = z_[i] + k * integral;
    // The mean is mode 0, and ∫L_{s−1} = (L_s − L_{s−2})/(4s − 2).
    mix(gauss.modes, a, modes);
    v_[i] += k * modes[0];
    topV_[i] = k * modes[stageCount - 1] / (4 * stageCount - 2);
    mix(gauss.modes, v, modes);
    z_[i] += k * modes[0];
    topZ_[i] = k * modes[stageCount - 1] / (4 * stageCount - 2);
  });
  measure();
}

// All products in one loop, so that each matrix is read once.
void Collocation::measure() {
  const Matrices& matrices = system_.matrices();
  const auto [top, topOfZ, z, energy] = system_.workers().sumPacks<4>(
      system_.space.unknowns(), rowChunk, [&]<class Pack>(int i, std::array<Pack, 4>& sums) {
        const auto at = [i](const Vector& values) { return simd::load<Pack>(&values[i]); };
        const auto form = [&](const SparseMatrix& matrix, const Vector& values) {
          return matrix.product<Pack>(i, values) * at(values);
        };
        const Pack elastic = matrices.stiffness.product<Pack>(i, z_);
        simd::store(&restoring_[i],
                    matrices.damping ? elastic + matrices.damping->product<Pack>(i, v_) : elastic);
        simd::store(&restoringRate_[i], matrices.stiffness.product<Pack>(i, v_));
        sums[0] += form(matrices.stiffness, topZ_) + form(matrices.mass, topV_);
        sums[1] += form(matrices.mass, topZ_);
        sums[2] += form(matrices.mass, z_);
        sums[3] += form(matrices.mass, v_) + elastic * at(z_);
      });
  norms_ = {std::abs(top), std::abs(topOfZ), std::abs(z), std::abs(energy)};
}

StepPolynomial Collocation::polynomial() const {
  const GaussMethod& gauss = gaussMethod();
  StepPolynomial result(system_.space.unknowns());
  forEachVectorised(system_.workers(), system_.space.unknowns(), rowChunk, [&](int i) {
    Stages modes;
    mix(gauss.modes, stageZ_[i], modes);
    simd::store(result[i], modes);
    result[i][stageCount] = topZ_[i];
  });
  return result;
}

}  // namespace wavebound
