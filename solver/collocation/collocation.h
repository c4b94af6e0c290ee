#pragma once

#include "solver/collocation/gauss.h"
#include "solver/linear/factorisation.h"
#include "solver/system/wave_system.h"

namespace wavebound {

/// A function through one step: for each unknown, its Legendre coefficients in time.
class StepPolynomial {
 public:
  static constexpr int modes = stageCount + 1;

  StepPolynomial() = default;
  explicit StepPolynomial(int unknowns) : values_(static_cast<std::size_t>(unknowns + 1) * modes) {}

  double* operator[](int unknown) { return &values_[static_cast<std::size_t>(unknown) * modes]; }
  const double* operator[](int unknown) const { return &values_[static_cast<std::size_t>(unknown) * modes]; }

  int unknowns() const { return static_cast<int>(values_.size() / modes) - 1; }

  /// At the share x of the step: the modes' weights, and the function.
  static std::array<double, modes> weightsAt(double x);
  Vector at(double x) const;

 private:
  std::vector<double> values_;
};

/// Gauss collocation for Z_t = V, M V_t + C V + K Z = F. With s stages, Z and V have the degree s on each
/// step, and the error at the nodes is of order 2s. In the eigenvectors of Butcher's matrix a step is s/2
/// complex solves, each with M + kλC + (kλ)²K.
class Collocation {
 public:
  /// The elimination is that of the system's pattern. The factors for a `firstStep` are made at once, while
  /// there is most room for the work.
  Collocation(WaveSystem& system, std::shared_ptr<const Elimination> elimination, double firstStep = 0);

  void start(Vector z, Vector v);
  /// From t to t + k. `loads` are those of Pf and of the walls at the stages; null for none.
  void advance(double t, double k, const StageVector* loads);

  const Vector& lastZ() const { return z_; }
  const Vector& lastV() const { return v_; }

  // Of the last step.
  const StageVector& z() const { return stageZ_; }
  const StageVector& v() const { return stageV_; }
  const StageVector& acceleration() const { return stageA_; }
  StepPolynomial polynomial() const;

  struct Norms {
    double top = 0;     ///< ‖V_s‖² + a(Z_s, Z_s), of the highest Legendre coefficients
    double topOfZ = 0;  ///< ‖Z_s‖²
    double z = 0;       ///< ‖Z‖² at the step's end
    double energy = 0;  ///< ‖V‖² + a(Z, Z) there
  };
  const Norms& norms() const { return norms_; }

 private:
  using Complex = std::complex<double>;
  struct Factors {
    double k;
    std::vector<Factorisation<Complex>> ofEigenpairs;
  };
  const Factors& factorsFor(double k);
  void holdWalls(double t, double k);
  void measure();

  WaveSystem& system_;
  std::shared_ptr<const Elimination> elimination_;
  std::list<Factors> factors_;  ///< the last used first
  Vector z_, v_, topZ_, topV_;
  Vector restoring_, restoringRate_;  ///< K Z + C V, and K V
  std::array<std::vector<Complex>, GaussMethod::pairs> transformed_;
  StageVector stageZ_, stageV_, stageA_;
  Norms norms_;
};

}  // namespace wavebound
