#include "solver/simulation/unseen_coefficients.h"

#include "solver/system/data_audit.h"

namespace wavebound {
namespace {

/// The largest of a cell's weights, and that cell.
struct Worst {
  double value = 0;
  int cell = 0;
};

Worst worstOf(const Smoothness& smoothness, const std::function<double(int)>& weight) {
  const int cell = smoothness.worstCell(weight);
  return {weight(cell), cell};
}

Culprit culpritAt(const MediumFormulas& coefficient, const std::string& name, const RunMesh& mesh, int cell) {
  const int medium = mesh.layout.medium(cell);
  return {
      medium == 0 ? name : coefficient.pieces[medium].key, Axis::space, cellCentre(*mesh.geometry, cell), {}};
}

/// ν with a(W, W) ≤ (1 + ν)² times what the mesh's rule gives, for all W of the run's degree.
double energyExcess(const Smoothness& a, const RunMesh& mesh) {
  const int spare = mesh.setting.ruleDegree - 2 * (mesh.setting.degree - 1);
  return worstOf(a,
                 [&](int cell) {
                   return a.distance(cell, spare) / std::max(a.range(cell).low, mesh.setting.provedA.least);
                 })
      .value;
}

/// Newmark's η₄ and θ hold an energy, which the paper's terms do not.
double ofEnergyTerm(const Setting& setting, double excess, const HistoryRow& row) {
  return setting.scheme.linearSource && row[Quantity::eta4] > 0 ? excess * row[Quantity::eta4] : 0;
}

/// `explicit` and `enriched` need the true a. Their estimate grows to (1 + ν)·Est + μ‖r‖.
class ForResiduals final : public UnseenCoefficients {
 public:
  std::optional<std::string> add(const Step& step, const StepMeasures& measures, const HistoryRow& row,
                                 double loadWeight, EllipticErrors& errors) override {
    const RunMesh& mesh = *step.value.system->mesh;
    if (step.span.n == 0 || !step.coarsening.empty()) include(mesh);
    const double mu = weightOfLoad(measures.constants, loadWeight);
    const double load = squaredNorm(step.value.load()).root();
    // Across a change of mesh ∂U is no Galerkin solution, and is bounded by its two ends.
    const double rate = squaredNorm(step.rate.load()).root() +
                        (step.coarsening.empty() ? 0 : (load + loadBefore_) / step.span.k);
    loadBefore_ = load;
    const double nu = 2 * fromLinear_ / measures.constants.alpha;
    errors.b += nu * measures.estimates.b.root() + mu * load;
    errors.d += nu * measures.estimates.d.root() + mu * rate;
    total_ = ofEnergyTerm(mesh.setting, energyExcess_, row);
    return std::nullopt;
  }

  double total() const override { return total_; }

 private:
  /// μ: what the rule misses of ∇a·∇Z and of aΔZ, and of a(Z, Iφ) for the dual solution φ.
  double weightOfLoad(const Constants& constants, double loadWeight) const {
    const double gradient = std::sqrt(constants.cOmega) / constants.alpha;  // ‖∇Z‖/‖r‖
    const double laplacian = (1 + constants.maxGradientA * gradient) / constants.alpha;
    return loadWeight * 2 * (ofSlope_ * gradient + ofValue_ * laplacian) +
           2 * ofStiffness_ * gradient * (gradient + interpolation_ * constants.cReg());
  }

  /// The constants are the largest of all meshes so far, and so hold on their overlays too.
  void include(const RunMesh& mesh) {
    const Setting& setting = mesh.setting;
    const int seen = setting.ruleDegree / 2;
    const int q = setting.degree + setting.estimator.addedDegree;
    const int groups = std::clamp(mesh.cells() / (++meshes_ > 8 ? 8 : 1), 64, 4096);
    const double steepest = setting.provedA.steepest.value_or(HUGE_VAL);
    const auto largest = [](const Smoothness& g, int degree) {
      return worstOf(g, [&](int cell) { return g.distance(cell, degree); });
    };
    const auto ofSlope = [&](Variable along) {
      const auto slope = [along](const Formula& a) { return a.derivative(along); };
      return std::min(
          steepest, largest(smoothnessOf(setting.a, mesh, seen - q + 1, groups, slope), seen - q + 1).value);
    };
    const Smoothness a = smoothnessOf(setting.a, mesh, 2 * seen - q + 1, groups);
    fromLinear_ = std::max(fromLinear_, largest(a, 1).value);
    ofValue_ = std::max(ofValue_, largest(a, seen - q + 2).value);
    ofStiffness_ = std::max(ofStiffness_, largest(a, 2 * seen - q + 1).value);
    ofSlope_ = std::max(ofSlope_, std::hypot(ofSlope(Variable::x), ofSlope(Variable::y)));
    energyExcess_ = std::max(energyExcess_, energyExcess(a, mesh));
    culprit_ = culpritAt(setting.a, "a", mesh, largest(a, seen - q + 2).cell);
    cells_.resize(mesh.cells());
    for (int cell = 0; cell < mesh.cells(); ++cell) {
      const Mesh& cells = *mesh.geometry;
      const Triangle corners{cells.corner(cell, 0), cells.corner(cell, 1), cells.corner(cell, 2)};
      interpolation_ = std::max(interpolation_, interpolationConstants(corners).c1);
      cells_[cell] = cellArea(cells, cell) * std::pow(a.distance(cell, 1), 2);
    }
  }

  int meshes_ = 0;
  // Distances of a and of ∇a from the polynomials for which the rules would be exact.
  double fromLinear_ = 0, ofValue_ = 0, ofSlope_ = 0, ofStiffness_ = 0;
  double interpolation_ = 0;  ///< c₁
  double energyExcess_ = 0;
  double loadBefore_ = 0;
  double total_ = 0;
};

/// The norms of a function at the last nodes, for its integral through the steps.
class Integral {
 public:
  /// At step 0, `slope` is the norm of the first slope. Returns the step's part.
  double add(double k, double norm, double slope, bool cubic) {
    const double part =
        k == 0 ? 0
               : (cubic ? weights::ofInterpolant(k, norm, before_, slopeBefore_) : k * (norm + before_) / 2);
    slopeBefore_ = k == 0 ? slope : (norm + before_) / k;
    before_ = norm;
    total += part;
    return part;
  }
  double total = 0;

 private:
  double before_ = 0, slopeBefore_ = 0;
};

/// `flux` is exact for operators Ã and C̃, which do to polynomials what quadrature makes of a and c. Their
/// differences from a and c are residuals of the energy identity.
class ForFluxes final : public UnseenCoefficients {
 public:
  explicit ForFluxes(const weights::Levers& levers) : levers_(levers) {}

  std::optional<std::string> add(const Step& step, const StepMeasures& measures, const HistoryRow& row,
                                 double /*loadWeight*/, EllipticErrors& errors) override {
    const RunMesh& mesh = *step.value.system->mesh;
    const bool changed = !step.coarsening.empty();
    bool absorptionVaries = onMesh_ && onMesh_->absorptionVaries();
    bool aVaries = onMesh_ && onMesh_->spreadOfA.value > 0;
    if (step.span.n == 0 || changed) onMesh_ = std::make_unique<OnMesh>(step.value.system, levers_);
    absorptionVaries = absorptionVaries || onMesh_->absorptionVaries();
    aVaries = aVaries || onMesh_->spreadOfA.value > 0;
    if (changed && absorptionVaries) {
      return "The bounds are not proved for changing meshes with a damping that varies within cells, or an a "
             "that "
             "varies along an open wall. Keep one mesh, or draw media with constant values.";
    }
    boundRateByEnds(measures, changed && aVaries, errors);
    const double ofA = addStiffness(step, measures, row) + addWalls(step, row);
    const double ofC = addDamping(step, measures);
    total_ = ofA + ofC;
    culprit_ = ofC > ofA ? culpritAt(mesh.setting.damping, "the damping", mesh, onMesh_->spreadOfC.cell)
                         : culpritAt(mesh.setting.a, "a", mesh, onMesh_->spreadOfA.cell);
    if (measures.shares == PerCell::skip) return std::nullopt;
    cells_.resize(mesh.cells());
    for (int cell = 0; cell < mesh.cells(); ++cell)
      cells_[cell] = cellArea(*mesh.geometry, cell) *
                     std::pow((ofC > ofA ? onMesh_->c : onMesh_->a).distance(cell, 0), 2);
    return std::nullopt;
  }

  double total() const override { return total_; }

 private:
  struct OnMesh {
    static constexpr int mostGroups = 16384;

    OnMesh(SystemPtr on, const weights::Levers& levers)
        : system(std::move(on)),
          mesh(*system->mesh),
          a(smoothnessOf(mesh.setting.a, mesh, 4, mostGroups)),
          c(smoothnessOf(mesh.setting.damping, mesh, mesh.setting.degree + 1, mostGroups)),
          ofGradient(system->space, a, ProductMiss::Of::gradient),
          ofValues(system->space, c, ProductMiss::Of::values),
          leastA(levers.leastA),
          spreadOfA(worstOf(a, [&](int cell) { return 2 * a.distance(cell, 0) / leastOn(cell); })),
          spreadOfC(worstOf(c, [&](int cell) { return 2 * c.distance(cell, 0); })),
          excess(energyExcess(a, mesh)) {
      if (system->openWalls.entries().empty() || spreadOfA.value == 0) return;
      const Smoothness speed = smoothnessOf(mesh.setting.a, mesh, 1, mostGroups, squareRoot);
      for (const WallSide& wall : mesh.wallSides) {
        if (wall.kind != WallKind::open) continue;
        const double least = std::sqrt(leastOn(wall.cell));
        spreadOnWalls = std::max(spreadOnWalls, 2 * speed.distance(wall.cell, 0) / least);
        missOnWalls = std::max(missOnWalls, 2 * speed.distance(wall.cell, 1) / least);
      }
    }

    bool absorptionVaries() const { return spreadOfC.value > 0 || spreadOnWalls > 0; }
    double leastOn(int cell) const { return std::max(a.range(cell).low, leastA); }

    SystemPtr system;
    const RunMesh& mesh;
    Smoothness a, c;
    ProductMiss ofGradient, ofValues;
    double leastA;
    Worst spreadOfA, spreadOfC;  ///< (max − min)/min of a in a cell, and max − min of c
    double excess;
    double spreadOnWalls = 0,
           missOnWalls = 0;  ///< the first for √a, and twice its distance from P₁, likewise
  };

  static bool cubic(const RunMesh& mesh) { return !mesh.setting.scheme.linearSource; }

  /// Each mesh has its own Ã, so across a change only k‖∂ε‖ ≤ bⁿ + bⁿ⁻¹ is known, and likewise in the norm of
  /// C.
  void boundRateByEnds(const StepMeasures& measures, bool needed, EllipticErrors& errors) {
    const ValueAndRate<FluxConstants>& constants = measures.estimates.flux->constants;
    const auto ratio = [&](int which) { return constants[which].ofAbsorption / constants[which].ofMesh; };
    const double b = measures.estimates.b.root() + errors.b;
    const double ends = b + std::exchange(bBefore_, b);
    const double absorbed = ratio(0) * b + std::exchange(absorbedBefore_, ratio(0) * b);
    if (!needed) return;
    const double d = std::max(ends, absorbed > 0 ? absorbed / ratio(1) : 0) / measures.span.k;
    errors.d = std::max(errors.d, d - measures.estimates.d.root());
  }

  double normOf(const ProductMiss& miss, const Vector& w, bool overA) {
    squares_.assign(onMesh_->mesh.cells(), 0);
    miss.addSquares(w.data(), 1, 1, squares_);
    double sum = 0;
    for (int cell = 0; cell < onMesh_->mesh.cells(); ++cell)
      sum += squares_[cell] / (overA ? onMesh_->leastOn(cell) : 1);
    return std::sqrt(sum);
  }

  /// ∫‖R₂‖, with R₂ = (Ã − a)∇(U + ε)/√a.
  double addStiffness(const Step& step, const StepMeasures& measures, const HistoryRow& row) {
    if (onMesh_->spreadOfA.value == 0 && stiffness_.total == 0) return 0;
    const auto residual = [&](const Vector& u, double gap) {
      return normOf(onMesh_->ofGradient, u, true) + (gap == 0 ? 0 : onMesh_->spreadOfA.value * gap);
    };
    const ValueAndRate<double>& gaps = measures.estimates.flux->gaps;
    const bool isCubic = cubic(onMesh_->mesh);
    stiffness_.add(step.span.k, residual(*step.value.solution, gaps[0]),
                   isCubic && step.span.n == 0 ? residual(*step.rate.solution, gaps[1]) : 0, isCubic);
    excess_ = std::max(excess_, onMesh_->excess);
    return stiffness_.total + ofEnergyTerm(onMesh_->mesh.setting, excess_, row);
  }

  /// On open walls, what the rule misses of √a∫V joins the drift in η₅, whose weight √a is sampled too.
  double addWalls(const Step& step, const HistoryRow& row) {
    if (onMesh_->spreadOnWalls == 0) return 0;
    const auto norm = [&](const Vector& v) { return std::sqrt(std::abs(onMesh_->system->openWalls(v, v))); };
    velocityOnWalls_.add(step.span.k, norm(*step.value.velocity),
                         step.span.n == 0 ? norm(*step.rate.velocity) : 0, cubic(onMesh_->mesh));
    onWalls_ += step.span.k / 2 * std::pow(onMesh_->missOnWalls * velocityOnWalls_.total, 2);
    return std::sqrt(onWalls_) + (std::sqrt(1 + onMesh_->spreadOnWalls) - 1) * row[Quantity::eta5];
  }

  /// What the rule misses of the drag cV is a source. In η₅ it misses at most (max − min) c times ‖m − ε‖².
  double addDamping(const Step& step, const StepMeasures& measures) {
    if (onMesh_->spreadOfC.value == 0) return 0;
    const double k = step.span.k;
    const Vector& u = *step.value.solution;
    const Vector& v = *step.value.velocity;
    const Space& space = onMesh_->system->space;
    const bool isCubic = cubic(onMesh_->mesh);
    const double miss = normOf(onMesh_->ofValues, v, false);
    const double missBefore = std::exchange(missBefore_, miss);
    if (step.span.n == 0) {
      carried_ = u;
      velocity_ = v;
      return 0;
    }
    drag_.add(k * (isCubic ? miss : (miss + missBefore) / 2));
    drag_.age(k);
    // m − ε = U − u₀ − ∫V. The paper's scheme has it in the bend of its cubic, and Newmark's at the nodes.
    carried_ = combination(1, carried_, k / 2, combination(1, v, 1, velocity_));
    const Vector drift =
        isCubic ? combination(4 * k / 27, v, -4 * k / 27, velocity_) : combination(1, u, -1, carried_);
    velocity_ = v;
    const double now = squaredNorm({space, &drift}).root();
    const double largest = isCubic ? now : std::max(now, std::exchange(driftBefore_, now));
    drifts_ += k / 2 * onMesh_->spreadOfC.value * std::pow(measures.initial.ofU + largest, 2);
    return drag_.effect(levers_) + std::sqrt(drifts_);
  }

  weights::Levers levers_;
  std::unique_ptr<OnMesh> onMesh_;
  std::vector<double> squares_;
  double total_ = 0;

  Integral stiffness_, velocityOnWalls_;
  double excess_ = 0, onWalls_ = 0;
  double bBefore_ = 0, absorbedBefore_ = 0;

  weights::Impulses drag_;
  Vector carried_, velocity_;  ///< U⁰ + ∫V_lin, and the last V
  double missBefore_ = 0, driftBefore_ = 0, drifts_ = 0;
};

}  // namespace

std::unique_ptr<UnseenCoefficients> makeUnseenCoefficients(const RunMesh& mesh,
                                                           const weights::Levers& levers) {
  if (mesh.a.constantInEachCell() && mesh.damping.constantInEachCell()) return nullptr;
  if (mesh.setting.estimator.byFlux) return std::make_unique<ForFluxes>(levers);
  return std::make_unique<ForResiduals>();
}

}  // namespace wavebound
