#include "solver/simulation/course.h"

#include "solver/adapt/planner.h"
#include "solver/base/errors.h"
#include "solver/scheme/level_meshes.h"

namespace wavebound {
namespace {

class PrescribedCourse final : public Course {
 public:
  PrescribedCourse(const Problem& problem, const Setting& setting, MeshStore& meshes)
      : setting_(setting), grid_(makeTimeGrid(problem)), meshes_(problem, setting, meshes) {
    meshes_.requireAffordable(grid_);
  }

  MeshPtr begin() override { return meshes_.at(0); }
  const TimeGrid& grid() const override { return grid_; }
  MeshPtr meshFor(const TimeSpan& span) override { return meshes_.at(span.t); }

  void paint(const BrushStroke& stroke, double t) override {
    if (setting_.base->type != CellType::triangle) {
      throw InputError("mesh.cells",
                       "Changing meshes need triangles, so the brush cannot work on quadrilaterals.");
    }
    if (setting_.method.scheme != Scheme::implicit) {
      throw InputError("method.scheme",
                       "The semidiscrete scheme needs a fixed mesh. Choose the implicit one to paint.");
    }
    meshes_.addStroke(stroke, t);
  }

 private:
  const Setting& setting_;
  TimeGrid grid_;
  LevelMeshes meshes_;
};

class AdaptiveCourse final : public Course {
 public:
  AdaptiveCourse(const Problem& problem, const Setting& setting, MeshStore& meshes,
                 const SimulationOptions& options, RunInfo& info)
      : tolerance_(problem.adapt->tolerance),
        meshes_(meshes),
        options_(options),
        info_(info),
        planner_(*problem.adapt, setting),
        mesh_(LevelMeshes(problem, setting, meshes).at(0)),
        plan_(planner_.first(mesh_, meshes, makeTimeGrid(problem))) {}

  MeshPtr begin() override {
    if (passes_ > 0) plan_ = planner_.next(*observed_);
    for (; plan_.trial; plan_ = planner_.next(*observed_)) runTrial();
    return beginPass();
  }

  const TimeGrid& grid() const override { return plan_.grid; }

  MeshPtr meshFor(const TimeSpan& span) override {
    const int window = plan_.windowOf(slotOf(span, plan_.grid.end()));
    if (window != window_) mesh_ = meshes_.find(plan_.meshes[window_ = window]);
    return mesh_;
  }

  bool wantsShares(const TimeSpan& span) const override { return observed_->wantsShares(span); }

  void observe(const Run& run) override {
    const HistoryRow& row = run.row();
    if (row.step() == 0) {
      const Constants& constants = run.estimator().constants();
      const Squares velocity = scaled(
          std::min(plan_.grid.end(), std::sqrt(constants.cOmega / constants.alpha)), run.initial().errorOfV);
      observed_.emplace(plan_, sumOfNorms({&run.estimates().b, &run.initial().errorOfU, &velocity}));
      return;
    }
    observed_->record(run.step(), run.estimates(), row[Quantity::boundSharp], row[Quantity::theta]);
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
  MeshPtr beginPass() {
    ++passes_;
    return mesh_ = meshes_.find(plan_.meshes[window_ = 0]);
  }

  void runTrial() {
    if (options_.onStage) options_.onStage("Trial run " + std::to_string(passes_ + 1));
    Run run(meshes_, beginPass(), info_.elliptic, info_.constants);
    observe(run);
    for (int n = 1; n <= plan_.grid.steps(); ++n) {
      run.advance(span(n), meshFor(span(n)), wantsShares(span(n)) ? Shares::keep : Shares::skip);
      info_.work += mesh_->space.unknowns();
      observe(run);
    }
  }

  double tolerance_;
  MeshStore& meshes_;
  const SimulationOptions& options_;
  RunInfo& info_;
  Planner planner_;
  MeshPtr mesh_;
  Plan plan_;
  int window_ = 0;
  int passes_ = 0;
  std::optional<Observations> observed_;
};

}  // namespace

std::unique_ptr<Course> makePrescribedCourse(const Problem& problem, const Setting& setting,
                                             MeshStore& meshes) {
  return std::make_unique<PrescribedCourse>(problem, setting, meshes);
}

std::unique_ptr<Course> makeAdaptiveCourse(const Problem& problem, const Setting& setting, MeshStore& meshes,
                                           const SimulationOptions& options, RunInfo& info) {
  return std::make_unique<AdaptiveCourse>(problem, setting, meshes, options, info);
}

}  // namespace wavebound
