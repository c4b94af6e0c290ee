#include "solver/bounds/newmark_bound.h"

#include "solver/bounds/absorption.h"
#include "solver/bounds/time_norms.h"

namespace wavebound {
namespace {

using enum Quantity;
using std::numbers::pi;

/// (t − tⁿ⁻¹)/k
constexpr Polynomial x(0, 1);

/// The parts of the residual R = L + k²(x(1 − x)/2 + β − ¼)∂z + Φ, and R itself, for TimeNorms.
struct Integrands {
  template <class T>
  struct Operands {
    T dz;
    T lostU, lostV;  ///< what Πⁿ takes from the brackets in Uⁿ and in Vⁿ
    T trapezoidGap;  ///< (fⁿ + fⁿ⁻¹)/2 − f̄ⁿ
  };
  template <class T>
  struct Sums {
    T lost;       ///< what the projections have taken from V
    T phiAtNode;  ///< Φ(tⁿ⁻¹)
    T both;       ///< the second less the first
  };

  double k, beta;

  template <class T>
  auto operator()(const Operands<T>& now, Sums<T>& sums) const {
    const auto& [dz, lostU, lostV, trapezoidGap] = now;
    auto& [lost, phiAtNode, both] = sums;
    constexpr Polynomial bubble = x * (1 - x) / 2;
    const auto evolution = times(bubble + (beta - 0.25), k * k * dz);
    const auto phiInStep = times(x, k * trapezoidGap);
    const auto l = times(-1, lost + (1 / k) * lostU);
    const auto phi = times(1, phiAtNode) + phiInStep;
    const auto r = times(1, both - (1 / k) * lostU) + evolution + phiInStep;
    lost += lostV;
    phiAtNode += k * trapezoidGap;
    both += k * trapezoidGap - lostV;
    return std::tuple(l, evolution, phi, r);
  }
};

/// (k ∫‖X‖² dt)^½, squared
Squares overStep(double length, const NormOverStep& norm) { return scaled(length, norm.meanSquare()); }

/// η₁ = Σ k‖L‖
Squares meshChange(double length, const NormOverStep& l) { return overStep(length, l); }

/// η₂ = Σ (k ∫‖k²(x(1 − x)/2 + β − ¼)∂z‖² dt)^½
Squares evolution(double length, const NormOverStep& integrand) { return overStep(length, integrand); }

/// D/π,   D = (k³ ∫‖f − f_lin + f_mid − f̄‖² dt)^½
Squares sourceBend(Source& source, const TimeSpan& span, PerCell shares) {
  return scaled(span.k * span.k / pi, source.variance(span, shares));
}

/// η₃ = Σ [(k ∫‖Φ‖² dt)^½ + D/π]
Squares data(double length, const NormOverStep& phi, const Squares& bend) {
  const Squares first = overStep(length, phi);
  return sumOfNorms({&first, &bend});
}

/// η₄ = Σ m,   m = k³ a(z̄, z̄)^½/√120
Squares reconstruction(double length, WaveSystem& system, const Vector& meanZ, PerCell shares) {
  Squares energy{std::abs(quadraticForm(system.matrices().stiffness, meanZ, system.workers()))};
  if (shares == PerCell::keep) energy.cells = squaredEnergyNorm(system.space, system.mesh->a, meanZ).cells;
  return scaled(length * length * length / std::sqrt(120.0), std::move(energy));
}

/// θ = Σ [(k ∫‖R‖² dt + m²)^½ + D/π]
Squares timePart(double length, const NormOverStep& r, const Squares& m, const Squares& bend) {
  Squares underRoot = overStep(length, r);
  underRoot.total += m.total;
  for (std::size_t cell = 0; cell < m.cells.size(); ++cell) underRoot.cells[cell] += m.cells[cell];
  return sumOfNorms({&underRoot, &bend});
}

class NewmarkBound final : public Bound {
 public:
  explicit NewmarkBound(const Newmark& integrator) : integrator_(integrator) {}

  void add(const StepMeasures& measures, HistoryRow& row, Maps& maps) override {
    if (measures.span.n > 0) addTimeTerms(measures.span, measures.shares, row, maps);
    absorption_.add(integrator_.step(), measures, drift(), 0, row, maps);
    // δ₁ = max bʲ,   δ₂ = Σ k dʲ
    row[delta1] = std::max(row[delta1], measures.estimates.b.root());
    row[delta2] += measures.span.k * measures.estimates.d.root();
    row[sigma] = row[delta1] + row[delta2];
    row[initial] = measures.initial.sharp();
  }

 private:
  /// Û − ∫V_lin, with Û = U_lin − (k²/2)x(1 − x)z̄.
  AbsorptionTerm::Drift drift() const {
    const Step& now = integrator_.step();
    const double length = now.span.k;
    const SystemPtr& pair = now.rate.system;
    return {{{length * x, pair, now.rate.solution},
             {-length * x, now.value.system, now.value.velocity},
             {length * length * (x - x * x / 2), pair, now.rate.velocity},
             {-length * length / 2 * (x * (1 - x)), pair, integrator_.differences().meanZ}}};
  }

  void addTimeTerms(const TimeSpan& span, PerCell shares, HistoryRow& row, Maps& maps) {
    const Newmark::Differences& now = integrator_.differences();
    const auto [l, ofEvolution, phi, r] = norms_.advance({span.k, integrator_.beta()}, now.system,
                                                         {.dz = operand(now.dz),
                                                          .lostU = operand(now.lostU),
                                                          .lostV = operand(now.lostV),
                                                          .trapezoidGap = operand(now.trapezoidGap)},
                                                         now.lostU == nullptr, shares);
    const Squares bend = sourceBend(now.system->mesh->source, span, shares);
    maps[eta1] = meshChange(span.k, l);
    maps[eta2] = evolution(span.k, ofEvolution);
    maps[eta3] = data(span.k, phi, bend);
    maps[eta4] = reconstruction(span.k, *now.system, *now.meanZ, shares);
    maps[theta] = timePart(span.k, r, maps[eta4], bend);
    for (const Quantity term : {eta1, eta2, eta3, eta4, theta}) row[term] += maps[term].root();
    gatherMaps(maps, *now.system->mesh, *integrator_.step().value.system->mesh);
  }

  const Newmark& integrator_;
  TimeNorms<Integrands> norms_;
  AbsorptionTerm absorption_;
};

}  // namespace

std::unique_ptr<Bound> makeNewmarkBound(const Newmark& integrator) {
  return std::make_unique<NewmarkBound>(integrator);
}

}  // namespace wavebound
