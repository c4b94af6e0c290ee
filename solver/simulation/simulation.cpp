#include "solver/simulation/simulation.h"

#include <set>

#include "solver/base/text.h"
#include "solver/estimators/hypotheses.h"
#include "solver/problem/check.h"
#include "solver/simulation/accuracy_search.h"
#include "solver/simulation/cautions.h"
#include "solver/simulation/frame_maker.h"
#include "solver/simulation/identity.h"
#include "solver/simulation/listeners.h"
#include "solver/simulation/schedule.h"
#include "solver/simulation/stable_step.h"
#include "solver/simulation/true_error.h"
#include "solver/simulation/unseen_term.h"
#include "solver/system/stability.h"

namespace wavebound {

class Simulation::Implementation {
 public:
  Implementation(const Problem& problem, SimulationOptions options, std::optional<double> goal = {})
      : options_(std::move(options)),
        workers_(options_.threads, options_.stop),
        setting_(problem, workers_),
        systems_(setting_),
        frames_(options_.smoothFrames),
        stability_(stabilityLimitOf(problem.method)),
        startIdentity_(identityOfStart(problem, setting_)),
        listeners_(problem, *setting_.base) {
    const MeshStatistics statistics = measure(*setting_.base);
    info.scheme = problem.method.scheme;
    info.base = setting_.base;
    info.layout = std::make_shared<const Layout>(setting_.layout);
    const auto reasonsWith = [&](EllipticKind kind) {
      std::vector<Hypothesis> hypotheses = hypothesesOf(kind);
      std::ranges::copy(entryOf(info.scheme).bound->hypotheses, std::back_inserter(hypotheses));
      return findBrokenHypotheses(hypotheses, problem, setting_, statistics);
    };
    info.reasons = reasonsWith(ellipticKindOf(problem));
    info.fluxWouldGuarantee = !info.reasons.empty() && reasonsWith(EllipticKind::flux).empty();
    info.reentrantCorners = statistics.reentrantCorners;
    info.elliptic = ellipticKindOf(problem);
    info.constants = {.cEl = problem.estimator.cEl,
                      .cOmega = problem.estimator.cOmega.value_or(
                          poincareConstant(boundingBox(*setting_.base), statistics.area))};
    schedule_ = problem.adapt ? makeAdaptiveSchedule(problem, setting_, systems_, options_, info)
                              : makePrescribedSchedule(problem, setting_, systems_);
    info.endTime = schedule_->grid().end();
    statement_.emplace(problem, setting_, info.endTime);
    const Cautions cautions = findCautions(problem, setting_, schedule_->grid());
    info.warnings = cautions.warnings;
    if (cautions.idleDatum) warnedOf_.insert("unseen");
    warn("walls", statement_->warning);
    std::ranges::copy(statement_->reasons, std::back_inserter(info.reasons));
    info.fluxWouldGuarantee = info.fluxWouldGuarantee && statement_->reasons.empty();
    standingReasons_ = info.reasons.size();
    if (problem.enclosure) trueError_.emplace(problem, setting_, options_, info.endTime, *statement_, goal);
    beginPass();
  }

  HistoryRow row;
  std::shared_ptr<const Frame> frame;
  RunInfo info;

  const std::vector<double>& probes() const { return listeners_.probes(); }
  bool passOver() const { return row.step() == info.steps; }
  bool finished() const {
    return passOver() && !schedule_->repeats() && !(trueError_ && trueError_->repeats());
  }
  std::shared_ptr<const Companion> companion() const {
    return trueError_ ? trueError_->companion() : nullptr;
  }
  double nextTime() const {
    return passOver() ? (finished() ? info.endTime : 0) : schedule_->grid().time(row.step() + 1);
  }

  void advance(Keep keep) {
    if (finished()) return;
    if (passOver()) return beginPass();
    const TimeSpan span = schedule_->span(row.step() + 1);
    const SystemPtr system = schedule_->systemFor(span);
    if (span.n == info.steps || (keep == Keep::frameOfNewMesh && system != run_->step().value.system))
      keep = Keep::frame;
    checkStability(span, system);
    try {
      run_->advance(span, system,
                    keep == Keep::frame || schedule_->wantsShares(span) ? PerCell::keep : PerCell::skip);
    } catch (const Overflow&) {
      if (!warnedOf_.contains("stability")) throw;
      throw blowUp(span.t, *info.stableStep);
    }
    info.work += system->space.firstHeld();
    publish(keep);
  }

  BrushStroke paint(BrushStroke stroke) {
    stroke.time = row.time();
    schedule_->paint(stroke, nextTime());
    return stroke;
  }

 private:
  void beginPass() {
    run_.reset();
    const SystemPtr system = schedule_->begin();
    // While an adaptive run is still planning, it has no band.
    const bool enclosed =
        trueError_ && !schedule_->repeats() && !(options_.rowsFirst && !trueError_->surveyed());
    if (enclosed && trueError_->wantsSurvey()) survey(system);
    if (enclosed) trueError_->chooseCompanion(*system);
    if (options_.onStage) options_.onStage("Projecting the initial data");

    constexpr int mostRowsKept = 500'000;
    keepsRows_ = trueError_ && !enclosed && options_.reuseRows && schedule_->grid().steps() <= mostRowsKept;
    if (!enclosed) firstRows_.clear();
    const bool estimated = !enclosed || (!options_.onlyEnclosure && firstRows_.empty());
    if (estimated) info.reasons.resize(standingReasons_);
    unseen_.emplace(setting_, *statement_, schedule_->grid(), standingReasons_ == 0);
    run_.emplace(systems_, system, estimated ? std::optional(info.elliptic) : std::nullopt, info.constants,
                 &*unseen_);
    warn("slowness", run_->integrator().warning(info.endTime));
    info.stableStep.reset();
    checkStability(schedule_->span(1), system);
    publish(Keep::frame);
    info.steps = schedule_->grid().steps();
  }

  /// A pass with no estimator and no rows, which shows the enclosure what it has to measure.
  void survey(const SystemPtr& first) {
    const int steps = schedule_->grid().steps();
    Run run(systems_, first, std::nullopt, info.constants);
    trueError_->observe(run.step(), steps);
    try {
      for (int n = 1; n <= steps; ++n) {
        if (options_.onStage && n % (steps / 100 + 1) == 0)
          options_.onStage("A first look at the run: step " + formatCount(n) + " of " + formatCount(steps));
        run.advance(schedule_->span(n), schedule_->systemFor(schedule_->span(n)), PerCell::skip);
        info.work += run.step().value.system->space.firstHeld();
        trueError_->observe(run.step(), steps);
      }
    } catch (const InputError&) {
      // The pass that follows meets the same fault, with its rows so far.
      return;
    }
  }

  /// Lets the caller see the step, once nothing can fail any more.
  void publish(Keep keep) {
    const std::shared_ptr<Frame> picture = keep == Keep::frame ? frames_.make(*run_) : nullptr;
    HistoryRow next = run_->row();
    const auto index = static_cast<std::size_t>(next.step());
    if (!run_->estimator() && index < firstRows_.size()) next = firstRows_[index];
    next.identity = identityAfter(index == 0 ? startIdentity_ : row.identity, run_->step());
    if (keepsRows_) firstRows_.push_back(next);
    if (trueError_) {
      trueError_->measure(run_->step(), schedule_->grid().steps(), next, picture.get());
      info.enclosure = trueError_->outcome();
      if (info.enclosure && info.enclosure->guaranteed) warn("error", cautionOfErrorOutsideBand(next));
    }
    schedule_->observe(*run_);
    if (!unseen_->reason().empty() && info.reasons.size() == standingReasons_)
      info.reasons.push_back(unseen_->reason());
    if (next.step() == schedule_->grid().steps() && !schedule_->repeats() && run_->estimator())
      warn("unseen", unseen_->warning(next));
    row = next;
    listeners_.listen(run_->step());
    info.probePeaks = listeners_.peaks();
    if (picture) {
      picture->cuts = listeners_.cuts();
      picture->row = row;
      frame = picture;
    }
    if (run_->estimator()) info.constants = run_->estimator()->constants();
    info.effort = setting_.effort;
    if (row.step() > 0 && !row.meshChanged) return;
    const Mesh& mesh = *run_->step().value.system->mesh->geometry;
    info.largestDiameter = 0;
    for (int cell = 0; cell < mesh.cellCount(); ++cell)
      info.largestDiameter = std::max(info.largestDiameter, cellDiameter(mesh, cell));
  }

  void checkStability(const TimeSpan& span, const SystemPtr& system) {
    const double stable = stability_.stableStep(system);
    if (std::isinf(stable)) return;
    info.stableStep = std::min(info.stableStep.value_or(stable), stable);
    if (span.k >= stable) warn("stability", stabilityWarning(span.k, stable));
  }

  void warn(const std::string& subject, const std::optional<std::string>& warning) {
    if (warning && warnedOf_.insert(subject).second) info.warnings.push_back(*warning);
  }

  SimulationOptions options_;
  Workers workers_;
  Setting setting_;
  SystemStore systems_;
  FrameMaker frames_;
  StabilityWatch stability_;
  std::uint64_t startIdentity_;
  Listeners listeners_;
  std::unique_ptr<Schedule> schedule_;
  std::optional<Statement> statement_;
  std::size_t standingReasons_ = 0;  ///< those of `info` that hold for every pass
  std::optional<UnseenTerm> unseen_;
  std::optional<Run> run_;
  std::optional<TrueError> trueError_;
  std::set<std::string> warnedOf_;
  std::vector<HistoryRow> firstRows_;  ///< of the pass before the band, for `reuseRows`
  bool keepsRows_ = false;
};

Simulation::Simulation(const Problem& problem, const SimulationOptions& options) {
  requireSound(problem);
  if (options.onStage) options.onStage("Meshing");
  if (!problem.adapt || !problem.adapt->error) {
    implementation_ = std::make_unique<Implementation>(problem, options);
    return;
  }
  search_ = std::make_unique<AccuracySearch>(
      problem, options, [](const Problem& trial, const SimulationOptions& quick, double goal) {
        Implementation run(trial, quick, goal);
        while (!run.finished()) run.advance(Keep::row);
        return AccuracySearch::Result{run.row, run.info, run.companion()->size};
      });
  SimulationOptions chosen = options;
  chosen.companions = search_->companions();
  chosen.rowsFirst = chosen.reuseRows = chosen.modestBand = chosen.onlyEnclosure = false;
  // A width that the user asked for comes on top of the goal.
  implementation_ = std::make_unique<Implementation>(
      search_->problem(), chosen, problem.enclosure ? std::nullopt : std::optional(search_->goal()));
  implementation_->info.work += search_->work();
}

Simulation::~Simulation() = default;

bool Simulation::finished() const { return implementation_->finished(); }

void Simulation::advance(Keep keep) {
  implementation_->advance(keep);
  if (search_ && finished()) implementation_->info.adapt = search_->outcome(row(), info());
}

double Simulation::nextTime() const { return implementation_->nextTime(); }

const HistoryRow& Simulation::row() const { return implementation_->row; }

std::shared_ptr<const Frame> Simulation::frame() const { return implementation_->frame; }

const std::vector<double>& Simulation::probes() const { return implementation_->probes(); }

const RunInfo& Simulation::info() const { return implementation_->info; }

std::shared_ptr<const Companion> Simulation::companion() const { return implementation_->companion(); }

BrushStroke Simulation::paint(BrushStroke stroke) { return implementation_->paint(std::move(stroke)); }

}  // namespace wavebound
