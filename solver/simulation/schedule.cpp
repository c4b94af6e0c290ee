#include "solver/simulation/schedule.h"

#include "solver/adapt/planner.h"
#include "solver/base/errors.h"
#include "solver/system/level_meshes.h"

namespace wavebound {
namespace {

class PrescribedSchedule final : public Schedule {
 public:
  PrescribedSchedule(const Problem& problem, const Setting& setting, SystemStore& systems)
      : setting_(setting), grid_(makeTimeGrid(problem)), meshes_(problem, setting, systems) {
    meshes_.requireAffordable(grid_);
  }

  SystemPtr begin() override { return meshes_.at(0); }
  const TimeGrid& grid() const override { return grid_; }
  SystemPtr systemFor(const TimeSpan& span) override { return meshes_.at(span.t); }

  void paint(const BrushStroke& stroke, double t) override {
    if (setting_.base->type != CellType::triangle) {
      throw InputError("mesh.cells",
                       "Changing meshes need triangles, so the brush cannot work on quadrilaterals.");
    }
    if (const SchemeTraits& scheme = setting_.scheme; !scheme.changesMesh) {
      throw InputError("method.scheme", "The " + std::string(scheme.key) +
                                            " scheme needs a fixed mesh. Choose the implicit one to paint.");
    }
    meshes_.addStroke(stroke, t);
  }

 private:
  const Setting& setting_;
  TimeGrid grid_;
  LevelMeshes meshes_;
};

class AdaptiveSchedule final : public Schedule {
 public:
  AdaptiveSchedule(const Problem& problem, const Setting& setting, SystemStore& systems,
                   const SimulationOptions& options, RunInfo& info)
      : tolerance_(problem.adapt->tolerance),
        systems_(systems),
        options_(options),
        info_(info),
        planner_(*problem.adapt, setting, systems, entryOf(problem.method.scheme).bound->rateWeight),
        system_(LevelMeshes(problem, setting, systems).at(0)),
        plan_(planner_.first(system_, makeTimeGrid(problem))) {}

  SystemPtr begin() override {
    if (info_.adapt) return system_ = systems_.find(plan_.meshes[window_ = 0]);
    if (passes_ > 0) plan_ = planner_.next(*observed_);
    for (; plan_.trial; plan_ = planner_.next(*observed_)) runTrial();
    return beginPass();
  }

  const TimeGrid& grid() const override { return plan_.grid; }

  SystemPtr systemFor(const TimeSpan& span) override {
    const int window = plan_.windowOf(slotOf(span, plan_.grid.end()));
    if (window != window_) system_ = systems_.find(plan_.meshes[window_ = window]);
    return system_;
  }

  bool wantsShares(const TimeSpan& span) const override {
    return !info_.adapt && observed_->wantsShares(span);
  }

  void observe(const Run& run) override {
    if (info_.adapt) return;
    const HistoryRow& row = run.row();
    if (row.step() == 0) {
      const Squares velocity =
          scaled(std::min(plan_.grid.end(), run.initialErrors().poincareTime), run.initial().errorOfV);
      observed_.emplace(plan_, sumOfNorms({&run.estimates().b, &run.initial().errorOfU, &velocity}));
      return;
    }
    // Much of `unseen` may be the search's doubt, which no model of the mesh predicts.
    const double doubt = std::fmax(0, row[Quantity::unseen] - tolerance_ / 8);
    observed_->record(run.step(), run.estimates(), row[Quantity::boundSharp] - doubt, row[Quantity::theta]);
    if (plan_.trial || row.step() < plan_.grid.steps()) return;
    if (row[Quantity::boundSharp] <= tolerance_) {
      info_.adapt = {true, "", passes_};
    } else if (const std::optional<std::string> obstacle = planner_.obstacle(*observed_)) {
      info_.adapt = {false, *obstacle, passes_};
    }
  }

  bool repeats() const override { return !info_.adapt; }

  void paint(const BrushStroke& /*stroke*/, double /*t*/) override {
    throw InputError("adapt", "An adaptive run chooses its own meshes. Switch adaptivity off to paint.");
  }

 private:
  SystemPtr beginPass() {
    ++passes_;
    return system_ = systems_.find(plan_.meshes[window_ = 0]);
  }

  void runTrial() {
    const std::string aim = planner_.needed() ? ", towards " + describe(*planner_.needed()) : "";
    if (options_.onStage) options_.onStage("Trial run " + std::to_string(passes_ + 1) + aim);
    Run run(systems_, beginPass(), info_.elliptic, info_.constants);
    observe(run);
    for (int n = 1; n <= plan_.grid.steps(); ++n) {
      run.advance(span(n), systemFor(span(n)), wantsShares(span(n)) ? PerCell::keep : PerCell::skip);
      info_.work += system_->space.firstHeld();
      observe(run);
    }
  }

  double tolerance_;
  SystemStore& systems_;
  const SimulationOptions& options_;
  RunInfo& info_;
  Planner planner_;
  SystemPtr system_;
  Plan plan_;
  int window_ = 0;
  int passes_ = 0;
  std::optional<Observations> observed_;
};

}  // namespace

std::unique_ptr<Schedule> makePrescribedSchedule(const Problem& problem, const Setting& setting,
                                                 SystemStore& systems) {
  return std::make_unique<PrescribedSchedule>(problem, setting, systems);
}

std::unique_ptr<Schedule> makeAdaptiveSchedule(const Problem& problem, const Setting& setting,
                                               SystemStore& systems, const SimulationOptions& options,
                                               RunInfo& info) {
  return std::make_unique<AdaptiveSchedule>(problem, setting, systems, options, info);
}

}  // namespace wavebound
