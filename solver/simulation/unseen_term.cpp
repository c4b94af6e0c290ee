#include "solver/simulation/unseen_term.h"

#include <numeric>

#include "solver/base/text.h"
#include "solver/guarantee/resampling.h"
#include "solver/simulation/unseen_coefficients.h"
#include "solver/system/data_audit.h"

namespace wavebound {
namespace {

/// A search may stop at this share of the sharp bound; and from this share on, the user is warned.
constexpr double negligibleShare = 0.01;
constexpr double largeShare = 0.25;

/// The most work that all searches may take: about three seconds, and a few percent of the run's own.
double workFor(const RunMesh& mesh, const TimeGrid& grid) {
  return 1.2e8 + 0.02 * mesh.cells() * grid.steps();
}

/// A step that has passed, with the error of the load for which its Uⁿ is the Galerkin solution.
struct Level {
  TimeSpan span;
  SystemPtr system;
  double unsolved = 0;
};

/// At least the distance between the samples of a level's source on its own mesh and on a finer one.
double resampled(const Level& level, const SystemPtr& finer) {
  if (!level.system || level.system == finer) return 0;
  const RunMesh& own = *level.system->mesh;
  if (own.setting.data.f.constant()) return 0;
  std::vector<double> times{level.span.t};
  for (const double x : gaussRule(own.source.pointsPerStep()).points)
    times.push_back(level.span.t - x * level.span.k);
  return resamplingGap(own.setting.source.evaluator, times, own.quadrature, own.cut, finer->mesh->cut);
}

}  // namespace

class UnseenTerm::Implementation {
 public:
  Implementation(const Setting& setting, const Statement& statement, TimeGrid grid, bool met)
      : setting_(setting),
        statement_(statement),
        grid_(std::move(grid)),
        met_(met),
        levers_(leversOf(setting)) {
    for (int cell = 0; cell < setting.base->cellCount(); ++cell)
      baseDiameter_ = std::max(baseDiameter_, cellDiameter(*setting.base, cell));
  }

  std::string reason;

  void add(const Step& step, const StepMeasures& measures, HistoryRow& row, Maps& maps) {
    if (!reason.empty()) return;
    const double ofData = addData(step, negligibleShare * row[Quantity::boundSharp]);
    const double ofMethod = met_ && std::isfinite(ofData) ? addMethod(step, measures, row) : 0;
    // That part is proved for the sharp bound, which the paper's is almost always above.
    const double excess = ofMethod > 0 ? std::max(0.0, row[Quantity::boundSharp] - row[Quantity::bound]) : 0;
    const double total = ofData + ofMethod + excess + statement_.offset(step.span.t);
    blamesData_ = !(ofCoefficients_ > ofData);
    if (!std::isfinite(total) && reason.empty()) reason = whyUnbounded(culprit());
    if (!reason.empty()) return;
    largest_ = std::max(largest_, total);
    row[Quantity::unseen] = largest_;
    row[Quantity::bound] += largest_;
    row[Quantity::boundSharp] += largest_;
    if (measures.shares == PerCell::keep) maps[Quantity::unseen] = mapOf(*step.value.system->mesh);
  }

  Culprit culprit() const {
    return blamesData_ || !coefficients_ ? data_->culprit() : coefficients_->culprit();
  }

 private:
  double addData(const Step& step, double negligible) {
    const RunMesh& mesh = *step.value.system->mesh;
    if (!data_)
      data_.emplace(setting_.data, setting_.source, grid_, levers_, workFor(mesh, grid_),
                    setting_.workers.stop());
    if (step.span.n == 0 || !step.coarsening.empty()) {
      const bool absorbs = setting_.estimator.byFlux && step.value.system->absorbs();
      SampledMesh sampled = samplingOf(mesh);
      if (absorbs) sampled.openWalls = openWallsOf(*mesh.geometry, mesh.wallSides);
      sampled.pointsPerWall = openWallRule(setting_.degree).size();
      data_->useMesh(sampled, negligible, absorbs);
    }
    if (step.span.n > 0) data_->step(step.span.n, negligible);
    return data_->total();
  }

  /// Λ: an error of norm 1 in the load that an elliptic estimator is given makes it too small by at most
  /// this.
  double loadWeight(const StepMeasures& measures, int which) const {
    if (const auto& flux = measures.estimates.flux) return std::pow(flux->constants[which].ofMesh, 2);
    return measures.constants.cReg() * weights::interpolationError(baseDiameter_);
  }

  // The load for which Uⁿ is the Galerkin solution is not quite the one that is measured: an iteration leaves
  // a residual, and an overlay has samples of its own. That is an error of the source, of bⁿ and of dⁿ.
  double addMethod(const Step& step, const StepMeasures& measures, const HistoryRow& row) {
    const double k = step.span.k;
    const bool cubic = !setting_.scheme.linearSource;
    const SystemPtr& pair = step.rate.system;
    const SystemPtr all = cubic && lastPair_ ? measures.systems.overlay(step.value.system, lastPair_) : pair;
    lastPair_ = pair;
    levels_ = {Level{step.span, step.value.system, step.unsolved}, levels_[0], cubic ? levels_[1] : Level()};
    EllipticErrors errors{.b = loadWeight(measures, 0) * step.unsolved};
    if (step.span.n > 0) {
      std::array<double, 3> e{};
      for (int age = 0; age < 3; ++age) e[age] = levels_[age].unsolved + resampled(levels_[age], all);
      const auto onPair = [&](int age) {
        return all == pair ? e[age] : levels_[age].unsolved + resampled(levels_[age], pair);
      };
      errors.d = loadWeight(measures, 1) * (onPair(0) + onPair(1)) / k;
      // The first slope of r is made of f⁰ itself.
      const double slopeBefore = step.span.n == 1 ? e[1] : (e[1] + e[2]) / levels_[1].span.k;
      loads_.add(weights::ofInterpolant(k, e[0], e[1], cubic ? slopeBefore : 0) + k * e[0]);
      loads_.age(k);
    }
    if (step.span.n == 0) coefficients_ = makeUnseenCoefficients(*step.value.system->mesh, levers_);
    if (coefficients_) {
      reason = coefficients_->add(step, measures, row, loadWeight(measures, 1), errors).value_or("");
    }
    elliptic_.add(k, errors.b, errors.d);
    // η₅ holds C_C times the gaps, which are b and d over C_T.
    if (const auto& flux = measures.estimates.flux) {
      const auto absorbed = [&](int which, double error) {
        return flux->constants[which].ofAbsorption / flux->constants[which].ofMesh * error;
      };
      const double now = absorbed(0, errors.b);
      absorbed_ += k / 2 * std::pow(std::max(now, absorbedBefore_[0]) + 4 * k / 27 * absorbedBefore_[1], 2);
      absorbedBefore_ = {now, absorbed(1, errors.d)};
    }
    ofCoefficients_ = coefficients_ ? coefficients_->total() + elliptic_.total() : 0;
    return loads_.effect(levers_) + std::sqrt(absorbed_) + std::max(ofCoefficients_, elliptic_.total());
  }

  /// The cells' shares are those of the larger cause.
  Squares mapOf(const RunMesh& mesh) const {
    Squares map{largest_ * largest_, blamesData_ ? data_->cells() : coefficients_->cells()};
    map.cells.resize(mesh.cells());
    if (std::ranges::max(map.cells) == 0) {
      for (int cell = 0; cell < mesh.cells(); ++cell) map.cells[cell] = cellArea(*mesh.geometry, cell);
    }
    const double sum = std::reduce(map.cells.begin(), map.cells.end());
    for (double& share : map.cells) share = map.total * (share / sum);
    map.cells.resize(simd::padded(mesh.cells()));
    return map;
  }

  const Setting& setting_;
  const Statement& statement_;
  const TimeGrid grid_;
  bool met_;
  weights::Levers levers_;
  double baseDiameter_ = 0;  ///< no later cell is wider
  double largest_ = 0;

  std::optional<UnseenData> data_;
  std::unique_ptr<UnseenCoefficients> coefficients_;
  double ofCoefficients_ = 0;
  bool blamesData_ = true;

  std::array<Level, 3> levels_;  ///< the latest first
  SystemPtr lastPair_;
  weights::Impulses loads_;
  weights::OfEllipticErrors elliptic_;
  double absorbed_ = 0;
  std::array<double, 2> absorbedBefore_{};
};

UnseenTerm::UnseenTerm(const Setting& setting, const Statement& statement, TimeGrid grid, bool met)
    : implementation_(std::make_unique<Implementation>(setting, statement, std::move(grid), met)) {}

UnseenTerm::~UnseenTerm() = default;

void UnseenTerm::add(const Step& step, const StepMeasures& measures, HistoryRow& row, Maps& maps) {
  implementation_->add(step, measures, row, maps);
}

const std::string& UnseenTerm::reason() const { return implementation_->reason; }

std::optional<std::string> UnseenTerm::warning(const HistoryRow& row) const {
  const double share = row[Quantity::unseen] / row[Quantity::boundSharp];
  const bool aboveRounding = row[Quantity::unseen] > 1e-9 * row[Quantity::normMax];
  if (!(share > largeShare && aboveRounding)) return std::nullopt;
  return "What quadrature may have missed makes up " + formatNumber(std::round(100 * share)) +
         "% of the sharp bound. " + whyLarge(implementation_->culprit());
}

}  // namespace wavebound
