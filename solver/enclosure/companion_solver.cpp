#include "solver/enclosure/companion_solver.h"

#include <numbers>
#include <numeric>

#include "solver/enclosure/companion_start.h"
#include "solver/enclosure/wall_misses.h"
#include "solver/mesh/forest.h"

namespace wavebound {
namespace {

/// Rounding is allowed for by this share of ‖Z(0)‖ and of the root of the energy, integrated over time.
constexpr double roundingShare = 1e-12;

class CompanionSolver {
 public:
  CompanionSolver(WaveSystem& system, const CompanionDesign& design)
      : system_(system),
        mesh_(*system.mesh),
        coefficients_(system),
        walls_(system, coefficients_),
        misses_(system, coefficients_),
        elimination_(std::make_shared<const Elimination>(*system.matrices().mass.pattern, system.workers())),
        collocation_(system, elimination_, design.nodes[1]),
        equilibration_(system, coefficients_),
        source_(system),
        space_(system.space),
        result_{design, mesh_.geometry, system.space.unknowns(), system.space.cellUnknowns(),
                StepStore(design.bytesInMemory)} {}

  Companion solve(const std::function<void(int)>& onStep) {
    const CompanionStart start = chooseStart();
    begin(start);
    result_.startTerms = start.terms;
    result_.startTerms.flux *= coefficients_.fluxFactor();
    result_.size = std::sqrt(collocation_.norms().z);
    result_.startTerms.rounding = roundingShare * result_.size;
    // A cell's mass matrix is at most its diagonal times its count of nodes.
    Vector weights = diagonal(system_.matrices().mass);
    for (double& weight : weights) weight *= system_.space.element().size();
    double radius = radii(result_.startTerms, {}).back();
    for (int n = 0; n < result_.design.steps(); ++n) {
      if (onStep) onStep(n);
      StepTerms& terms = result_.stepTerms.emplace_back(advance(n));
      radius += radii({}, {terms}).back();
      terms.stored = result_.steps.add(std::move(polynomial_), weights, radius / 100);
      result_.size = std::max(result_.size, std::sqrt(collocation_.norms().z));
      // Z(0) is read from the first step's polynomial, and is rounded as that is.
      if (n == 0) result_.startTerms.rounding = roundingShare * result_.size;
    }
    result_.radiusAtNodes = radii(result_.startTerms, result_.stepTerms);
    diagnose();
    const int rule = mesh_.setting.ruleDegree;
    result_.sampling = {mesh_.geometry,
                        rule,
                        rule,
                        mesh_.source.separated(),
                        StageSource::samplesPerStep,
                        openWallsOf(*mesh_.geometry, mesh_.wallSides),
                        walls_.points()};
    if (coefficients_.unbounded) result_.doubt = whyUnbounded(*coefficients_.unbounded);
    if (misses_.unbounded()) result_.doubt = whyUnbounded(*misses_.unbounded());
    return std::move(result_);
  }

 private:
  double end() const { return result_.design.nodes.back(); }

  /// Whether the load at t = 0 is more than a hundredth of that at the first step's end, which makes high
  /// frequencies ring.
  bool startsAbruptly() {
    Samples room;
    const auto sizeAt = [&](double t) {
      Vector load;
      system_.load(mesh_.source.at(t, room), {{1, t}}, load);
      return std::inner_product(load.begin(), load.end(), load.begin(), 0.0);
    };
    return sizeAt(1e-9 * result_.design.nodes[1]) > 1e-4 * sizeAt(result_.design.nodes[1]);
  }

  /// Filters the initial data if a first step shows that this pays.
  CompanionStart chooseStart() {
    const WaveData& data = mesh_.setting.data;
    if (data.u0.constant() == 0.0 && data.u1.constant() == 0.0 && system_.space.held() == 0 &&
        !startsAbruptly()) {
      projectionErrors_.assign(mesh_.cells(), 0);
      return {system_.space.zero(),
              system_.space.zero(),
              {},
              {},
              std::vector<double>(equilibration_.floatingPieces())};
    }
    Starter starter(system_, elimination_, equilibration_);
    CompanionStart plain = starter.projected();
    projectionErrors_ = plain.cells;
    const double plainForecast = forecast(plain);
    // A step adds (ωk)ˢ⁺¹ s!/((2s)! √(2s + 1)) of a frequency's amplitude to the radius. The cutoff is where
    // all steps add 1.
    const double divisor =
        std::tgamma(2 * stageCount + 1) / std::tgamma(stageCount + 1) * std::sqrt(2 * stageCount + 1);
    const std::vector<double>& nodes = result_.design.nodes;
    double longest = 0;
    for (std::size_t n = 1; n < nodes.size(); ++n) longest = std::max(longest, nodes[n] - nodes[n - 1]);
    const double cutoff = std::pow(divisor * longest / end(), 1.0 / (stageCount + 1)) / longest;
    CompanionStart smooth = starter.filtered(plain, cutoff, source_.loads(), nodes[1]);
    return forecast(smooth) < plainForecast ? std::move(smooth) : std::move(plain);
  }

  /// The final radius, if every step were like the first.
  double forecast(const CompanionStart& start) {
    begin(start);
    StepTerms first = advance(0);
    first.k = end();
    first.source = 0;
    return radii(start.terms, {first}).back();
  }

  void begin(const CompanionStart& start) {
    collocation_.start(start.z, start.v);
    walls_.start(start.z);
    misses_.start();
    imbalances_ = start.imbalances;
    firstZ_ = start.z;
    displacement_ = start.terms.displacement;
    gapIntegrals_.assign(mesh_.cells(), 0);
  }

  StepTerms advance(int n) {
    const GaussMethod& gauss = gaussMethod();
    const std::vector<double>& nodes = result_.design.nodes;
    const double k = nodes[n + 1] - nodes[n];
    source_.moveTo(nodes[n], k);
    collocation_.advance(nodes[n], k, source_.loads());
    polynomial_ = collocation_.polynomial();

    const StageVector wallMoments = walls_.fluxMoments(collocation_.v(), source_);
    const FluxGaps& gaps = equilibration_.gaps(
        {&collocation_.z(), nodalDivergence(), sampledDrag(), &wallMoments, &source_.stages()});
    StepTerms terms{
        .k = k,
        .time = coefficients_.energyFactor() * collocation_.norms().top / (2 * stageCount + 1),
        .source = source_.meanSquareOfRest(),
        .wall = walls_.meanSquareResidual(polynomial_, k / 2, gapIntegrals_),
        .drag = coefficients_.missedDrag(polynomial_, firstZ_, displacement_, end() * k, gapIntegrals_),
        .rounding = roundingShare * std::sqrt(collocation_.norms().energy),
        .lifted = misses_.measure(nodes[n], k, polynomial_, source_, end() * k, gapIntegrals_)};
    std::vector<double> squares(mesh_.cells());
    for (int cell = 0; cell < mesh_.cells(); ++cell) squares[cell] = meanOf(gauss, gaps.squares[cell]);
    coefficients_.widenGaps(polynomial_, squares);
    for (int cell = 0; cell < mesh_.cells(); ++cell) {
      terms.space += squares[cell];
      gapIntegrals_[cell] += end() * k * squares[cell];
    }
    // What a floating piece cannot balance adds up in R₁.
    for (std::size_t piece = 0; piece < imbalances_.size(); ++piece) {
      const Stages& rate = gaps.imbalances[piece];
      terms.imbalance = std::hypot(terms.imbalance,
                                   std::abs(imbalances_[piece]) + k * std::sqrt(meanOf(gauss, rate * rate)));
      imbalances_[piece] += k * meanOf(gauss, rate);
    }
    return terms;
  }

  // div σ = V_t + cV − Pf. A constant c joins the first part.

  const StageVector* nodalDivergence() {
    if (!mesh_.damping.constant() || mesh_.damping.zero()) return &collocation_.acceleration();
    nodal_ = collocation_.acceleration();
    for (std::size_t i = 0; i < nodal_.size(); ++i) nodal_[i] += mesh_.damping.least() * collocation_.v()[i];
    return &nodal_;
  }

  const StageVector* sampledDrag() {
    if (mesh_.damping.constant()) return nullptr;
    if (sampled_.empty()) sampled_ = space_.zeroAtPoints();
    forEachVectorised(system_.workers(), mesh_.cells(), cellChunk, [&](int cell) {
      CellValues<Stages> v;
      space_.evaluate(collocation_.v(), cell, v);
      for (int q = 0; q < space_.points(); ++q)
        sampled_[static_cast<std::size_t>(cell) * space_.points() + q] = mesh_.damping.at(cell, q) * v[q];
    });
    return &sampled_;
  }

  /// The start's error counts against the mesh as far as the projections have it, and else against the steps,
  /// which set the filter.
  void diagnose() {
    Diagnosis& diagnosis = result_.diagnosis;
    const double projection = std::reduce(projectionErrors_.begin(), projectionErrors_.end());
    const StartTerms& start = result_.startTerms;
    std::vector<StepTerms> inSpace;
    std::vector<StepTerms> inTime;
    for (const StepTerms& step : result_.stepTerms) {
      inSpace.push_back({.k = step.k,
                         .space = step.space,
                         .wall = step.wall,
                         .imbalance = step.imbalance,
                         .drag = step.drag,
                         .lifted = step.lifted.scaled(1 - step.lifted.shareOfTime)});
      inTime.push_back(step.inTime());
    }
    diagnosis.space = radii({projection}, inSpace).back();
    diagnosis.time = radii({std::max(0.0, start.displacement + start.flux - projection)}, inTime).back();
    diagnosis.cells = gapIntegrals_;
    for (int cell = 0; cell < mesh_.cells(); ++cell) diagnosis.cells[cell] += projectionErrors_[cell];
    diagnosis.rough = coefficients_.rough;
  }

  WaveSystem& system_;
  const RunMesh& mesh_;
  CellCoefficients coefficients_;
  OpenWalls walls_;
  WallMisses misses_;
  std::shared_ptr<const Elimination> elimination_;
  Collocation collocation_;
  Equilibration equilibration_;
  StageSource source_;
  StageSpace space_;
  StageVector nodal_, sampled_;
  StepPolynomial polynomial_;
  std::vector<double> imbalances_;
  Vector firstZ_;
  double displacement_ = 0;
  std::vector<double> projectionErrors_, gapIntegrals_;
  Companion result_;
};

}  // namespace

Setting onTriangles(Setting setting) {
  const Mesh& quadrilaterals = *setting.base;
  if (quadrilaterals.type == CellType::triangle) return setting;
  Mesh mesh{CellType::triangle, quadrilaterals.vertices};
  Layout layout{.hasValue = setting.layout.hasValue};
  for (int cell = 0; cell < quadrilaterals.cellCount(); ++cell) {
    const auto diagonal = [&](int from) {
      return length(quadrilaterals.corner(cell, from + 2) - quadrilaterals.corner(cell, from));
    };
    // The shorter diagonal is each half's first side, and so is bisected first.
    const int first = diagonal(1) < diagonal(0) ? 1 : 0;
    for (const int from : {first, first + 2}) {
      for (const int offset : {2, 0, 1}) {
        const int corner = (from + offset) % 4;
        mesh.corners.push_back(quadrilaterals.cell(cell)[corner]);
        if (!setting.layout.walls.empty()) layout.walls.push_back(setting.layout.wall(4 * cell + corner));
        if (setting.layout.driven()) layout.entries.push_back(setting.layout.entries[4 * cell + corner]);
      }
      if (!setting.layout.media.empty()) layout.media.push_back(setting.layout.medium(cell));
    }
  }
  setting.base = std::make_shared<const Mesh>(std::move(mesh));
  setting.layout = std::move(layout);
  return setting;
}

// The squared gap has the degree 2r + 2. Data that are no polynomials get two more.
int companionRuleDegree(const Setting& setting, int degree) {
  const auto uniform = [](const Material& material) {
    return material.a.constant() && material.damping.constant();
  };
  return 2 * degree +
         (setting.data.f.constant() && std::ranges::all_of(setting.data.materials, uniform) ? 2 : 4);
}

void addUnseen(const Setting& setting, Companion& companion, double wanted) {
  const double negligible = 0.02 * std::max(companion.radiusAtNodes.back(), wanted);
  const double work = 4e7 + 60.0 * companion.unknowns * companion.design.steps();
  const auto audited = [&](double allowed) {
    return auditData(setting, companion.sampling, TimeGrid(companion.design.nodes), negligible, allowed,
                     Counting::proved);
  };
  Audit audit = audited(work);
  // A source that does not separate takes a long search, which pays once nothing else is in the way.
  if (!companion.sampling.separated && companion.radiusAtNodes.back() < wanted &&
      std::isfinite(audit.total()) && companion.radiusAtNodes.back() + audit.total() > wanted)
    audit = audited(8 * work);
  if (std::isinf(audit.total())) companion.doubt = whyUnbounded(audit.culprit);
  if (!companion.doubt.empty()) return;
  companion.diagnosis.unseen = audit.total();
  for (std::size_t n = 0; n < audit.atNodes.size(); ++n) companion.radiusAtNodes[n] += audit.atNodes[n];
}

Companion solveCompanion(Setting setting, const CompanionDesign& design,
                         const std::function<void(int)>& onStep) {
  setting.degree = design.degree;
  setting.ruleDegree = companionRuleDegree(setting, design.degree);
  SystemStore systems(setting);
  const SystemPtr system = systems.find(design.cut);
  return CompanionSolver(*system, design).solve(onStep);
}

}  // namespace wavebound
