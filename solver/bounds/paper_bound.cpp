#include "solver/bounds/paper_bound.h"

#include "solver/bounds/absorption.h"
#include "solver/bounds/paper_integrands.h"
#include "solver/bounds/time_norms.h"

namespace wavebound {
namespace {

using enum Quantity;
using std::numbers::pi;

/// ‖(I − Πⁿ)U_t‖ through a step that changes the mesh.
NormOverStep lostVelocity(const Space& space, const ImplicitEuler::Losses& losses) {
  const Vector both = combination(1, losses.now, 1, losses.before);
  const Squares now = squaredNorm({space, &losses.now}, PerCell::keep);
  const Squares before = squaredNorm({space, &losses.before}, PerCell::keep);
  const Squares sum = squaredNorm({space, &both}, PerCell::keep);
  const auto gram = [](double a, double b, double ofSum) { return std::array{a, (ofSum - a - b) / 2, b}; };
  const std::array weights = paper::velocity(0.0, 0.0).weights;
  const std::vector<double> factors = meanSquareFactors(weights);
  std::vector<double> shares(now.cells.size());
  for (std::size_t cell = 0; cell < shares.size(); ++cell) {
    const std::array local = gram(now.cells[cell], before.cells[cell], sum.cells[cell]);
    shares[cell] = std::max(0.0, factors[0] * local[0] + factors[1] * local[1] + factors[2] * local[2]);
  }
  return {weights, gram(now.total, before.total, sum.total), std::move(shares)};
}

/// (1/2π) Σ_{j<n} Xⱼ + Xₙ, the form of η₃ and η₄.
class DiscountedSum {
 public:
  double add(double last) { return std::exchange(past_, past_ + last) / (2 * pi) + last; }

 private:
  double past_ = 0;
};

class PaperBound final : public Bound {
 public:
  explicit PaperBound(const ImplicitEuler& integrator)
      : integrator_(integrator), now_(integrator.differences()) {}

  void add(const StepMeasures& measures, HistoryRow& row, Maps& maps) override {
    const TimeSpan& span = measures.span;
    const Elliptic elliptic = ellipticParts(measures);
    if (span.n > 0) {
      const auto [g, r, acceleration] =
          norms_.advance({span.k}, now_.system,
                         {.acceleration = operand(now_.acceleration),
                          .rLessMean = -1.0 * now_.oscillation - now_.z,
                          .dr = now_.df + now_.dragRest - now_.dz,
                          .drBefore = now_.dfBefore + now_.dragRestBefore - now_.dzBefore,
                          .dg = now_.dMean + now_.dragRest - now_.dz,
                          .dgBefore = now_.dMeanBefore + now_.dragRestBefore - now_.dzBefore},
                         now_.losses == nullptr && now_.dragRest.size() == 0, measures.shares);
      meshChange(span.k, row, maps[eta1]);
      row[eta2] += evolution(span.k, g, maps[eta2]);
      row[eta3] = data(measures, maps[eta3]);
      row[eta4] = reconstruction(span.k, acceleration, maps[eta4]);
      row[theta] += timePart(span.k, r, maps[eta3], maps[theta]);
      row[sigma] = spacePart(span.k, elliptic);
      gatherMaps(maps, *now_.system->mesh, *integrator_.step().value.system->mesh);
    }
    if (span.n == 0) row[eta1_1] = row[eta1_2] = 0;
    absorb(measures, row, maps);

    // The oscillation is what δ₁ + 2δ₂ would lose without o and p.
    const Elliptic bare{elliptic.b, elliptic.d};
    followSteps(span);
    row[delta1] = largestElliptic(elliptic, largest_);
    row[delta2] += ellipticRate(span.k, elliptic, before_);
    row.oscillationInDelta1 = row[delta1] - largestElliptic(bare, largestBare_);
    oscillationInDelta2_ += ellipticRate(span.k, {.p = elliptic.p}, {.p = before_.p});
    row[oscillation] = row.oscillationInDelta1 + 2 * oscillationInDelta2_;
    row[initial] = measures.initial.ofPaper();
    before_ = elliptic;
    lastStep_ = span.k;
  }

 private:
  struct Elliptic {
    double b = 0, d = 0, o = 0, p = 0;
  };

  /// bⁿ and dⁿ, with the oscillations oⁿ = (C_Ω/α)‖f̄ⁿ − fⁿ‖ and pⁿ = (C_Ω/α)‖∂(f̄ − f)ⁿ‖.
  Elliptic ellipticParts(const StepMeasures& measures) const {
    Elliptic parts{measures.estimates.b.root(), measures.estimates.d.root()};
    if (measures.span.n == 0) return parts;
    const Source& source = now_.system->mesh->source;
    const double factor = measures.constants.cOmega / measures.constants.alpha;
    parts.o = factor * std::sqrt(source.squaredNorm(now_.oscillation));
    parts.p = factor * std::sqrt(source.squaredNorm(now_.dMean - now_.df));
    return parts;
  }

  /// η₁ = Σ ∫‖(I − Πʲ)U_t‖ dt + Σ (tⁿ − tʲ)‖(Πʲ⁺¹ − Πʲ)∂Uʲ‖
  void meshChange(double length, HistoryRow& row, Squares& map) {
    if (now_.losses != nullptr) {
      const NormOverStep lost = lostVelocity(now_.system->space, *now_.losses);
      const Squares change = squaredNorm({now_.system->space, &now_.losses->projectionChange}, PerCell::keep);
      row[eta1_1] += length * lost.mean();
      projectionChanges_ += change.root();
      map = sumOfNorms({&lost.meanSquare(), &change});
    }
    row[eta1_2] += length * projectionChanges_;
    row[eta1] = row[eta1_1] + row[eta1_2];
  }

  /// η₂ = Σ ∫‖G‖ dt
  static double evolution(double length, const NormOverStep& g, Squares& map) {
    map = g.meanSquare();
    return length * g.mean();
  }

  /// η₃ = (1/2π) Σ_{j<n} Dⱼ + Dₙ,   Dⱼ = (k³ ∫‖f̄ʲ − f‖² dt)^½
  double data(const StepMeasures& measures, Squares& d) {
    const double length = measures.span.k;
    d = scaled(length * length, now_.system->mesh->source.variance(measures.span, measures.shares));
    return data_.add(d.root());
  }

  /// η₄ = (1/2π) Σ_{j<n} Mⱼ + Mₙ,   Mⱼ = √3 k²‖∂²Uʲ‖
  double reconstruction(double length, const NormOverStep& acceleration, Squares& m) {
    m = scaled(std::numbers::sqrt3 * length * length, acceleration.meanSquare());
    return reconstruction_.add(m.root());
  }

  /// In the cells the drag is taken with Vⁿ = Πⁿ∂Uⁿ all through a step, and on open walls with the cubic in
  /// time through the Vⁿ. Within the step ε has kx(1 − x)²∂εⁿ⁻¹ beyond its straight line, and x(1 − x)² ≤
  /// 4/27.
  void absorb(const StepMeasures& measures, HistoryRow& row, Maps& maps) {
    const Step& now = integrator_.step();
    const double length = now.span.k;
    AbsorptionTerm::Drift drift;
    if (AbsorptionTerm::applies(now, measures)) {
      using paper::x, paper::y;
      constexpr Polynomial ofBend = x * x * (0.5 - 2 * x / 3 + x * x / 4);
      const double square = length * length;
      drift.everywhere = {{-square * (x * y * y), now_.system, now_.acceleration}};
      if (now_.losses != nullptr) drift.everywhere.push_back({length * x, now_.system, &now_.losses->now});
      drift.onWalls = {{square * (x - x * x / 2 + ofBend), now.rate.system, now.rate.velocity},
                       {-square * ofBend, rateSystemBefore_, &velocityRateBefore_}};
    }
    absorption_.add(now, measures, drift, 4 * length / 27 * absorbedRateBefore_, row, maps);
    if (!measures.estimates.flux || !now.value.system->absorbs()) return;
    rateSystemBefore_ = now.rate.system;
    velocityRateBefore_ = *now.rate.velocity;
    absorbedRateBefore_ = measures.estimates.flux->absorbed(1);
  }

  void followSteps(const TimeSpan& span) {
    if (span.n == 1) firstStepTerm_ = 8 * span.k / 27 * before_.d;
    if (span.n >= 2) kappa_ = std::max(kappa_, span.k / lastStep_);
  }

  /// δ₁ = max{(8k₁/27) d⁰, ((35 + 31κ)/27) max (bʲ + oʲ)},   κ = max{1, kⱼ/kⱼ₋₁}
  double largestElliptic(const Elliptic& now, double& largest) const {
    largest = std::max(largest, now.b + now.o);
    return std::max(firstStepTerm_, (35 + 31 * kappa_) / 27 * largest);
  }

  /// δ₂ = ⅔ Σ k (2(dʲ + pʲ) + dʲ⁻¹ + pʲ⁻¹)
  static double ellipticRate(double length, const Elliptic& now, const Elliptic& before) {
    return 2 * length / 3 * (2 * (now.d + now.p) + before.d + before.p);
  }

  /// θ = Σ [(k ∫‖R‖² dt)^½ + Dⱼ/π]
  static double timePart(double length, const NormOverStep& r, const Squares& d, Squares& map) {
    const Squares first = scaled(length, r.meanSquare());
    const Squares second = scaled(1 / pi, d);
    map = sumOfNorms({&first, &second});
    return first.root() + second.root();
  }

  /// σ = max [max{bʲ, bʲ⁻¹} + (4k/27) dʲ⁻¹] + Σ k (dʲ + (8/27) dʲ⁻¹)
  double spacePart(double length, const Elliptic& now) {
    sigmaMaximum_ = std::max(sigmaMaximum_, std::max(now.b, before_.b) + 4 * length / 27 * before_.d);
    sigmaSum_ += length * (now.d + 8 * before_.d / 27);
    return sigmaMaximum_ + sigmaSum_;
  }

  const ImplicitEuler& integrator_;
  const ImplicitEuler::Differences& now_;
  TimeNorms<paper::Integrands> norms_;
  Elliptic before_;
  double lastStep_ = 0;
  double projectionChanges_ = 0;  ///< Σ ‖(Πʲ⁺¹ − Πʲ)∂Uʲ‖, the slope of η₁,₂ in t
  DiscountedSum data_, reconstruction_;
  double firstStepTerm_ = 0, kappa_ = 1, largest_ = 0;
  double largestBare_ = 0, oscillationInDelta2_ = 0;
  double sigmaMaximum_ = 0, sigmaSum_ = 0;

  AbsorptionTerm absorption_;
  SystemPtr rateSystemBefore_;
  Vector velocityRateBefore_;  ///< ∂Vⁿ⁻¹
  double absorbedRateBefore_ = 0;
};

}  // namespace

std::unique_ptr<Bound> makePaperBound(const ImplicitEuler& integrator) {
  return std::make_unique<PaperBound>(integrator);
}

}  // namespace wavebound
