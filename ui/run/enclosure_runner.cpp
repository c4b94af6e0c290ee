#include "ui/run/enclosure_runner.h"

#include <QElapsedTimer>

#include "solver/base/errors.h"
#include "solver/simulation/simulation.h"
#include "ui/document/document.h"
#include "ui/document/listener_edits.h"

namespace wavebound {
namespace {

/// Some rows of one pass, in order.
struct Batch {
  std::vector<HistoryRow> rows;
  EnclosureOutcome outcome;
  std::shared_ptr<const Companion> companion;
};

/// Sends the rows a few times a second, at the end of each pass, and before a fault.
void enclose(const Problem& problem, const SimulationOptions& options,
             const std::function<void(Batch)>& send) {
  constexpr int batchMs = 120;
  Batch batch;
  QElapsedTimer clock;
  const auto flush = [&] {
    if (!batch.rows.empty()) send(std::exchange(batch, {}));
    clock.start();
  };
  clock.start();
  try {
    for (Simulation simulation(problem, options);; simulation.advance()) {
      const RunInfo& info = simulation.info();
      if (simulation.row().step() == 0) flush();
      if (info.enclosure) {
        batch.rows.push_back(simulation.row());
        batch.outcome = *info.enclosure;
        batch.companion = simulation.companion();
      }
      if (simulation.row().step() == info.steps || clock.elapsed() >= batchMs) flush();
      if (simulation.finished()) return;
    }
  } catch (const InputError&) {
    flush();
    throw;
  }
}

}  // namespace

EnclosureSettings enclosureSettingsOf(const Problem& problem) {
  return problem.enclosure.value_or(EnclosureSettings{.maxDofs = 200'000});
}

EnclosureRunner::EnclosureRunner(std::shared_ptr<CompanionCache> companions)
    : companions_(std::move(companions)) {
  connect(&job_, &BackgroundJob::finished, this, [this] { emit progressed(0, 0); });
  connect(&job_, &BackgroundJob::failed, this, [this](const QString& message) {
    fault_ = message;
    emit progressed(0, 0);
  });
}

void EnclosureRunner::start(const Problem& problem) {
  clear();
  launch(problem);
}

void EnclosureRunner::restart(const Problem& problem, double time) {
  band_.forgetAfter(time);
  launch(problem);
}

void EnclosureRunner::goOn() {
  if (!outOfBudget()) return;
  modest_ = false;
  launch(*problem_);
  emit progressed(0, 0);
}

void EnclosureRunner::adopt(const Problem& problem, std::span<const HistoryRow> rows,
                            const EnclosureOutcome& outcome, std::shared_ptr<const Companion> companion) {
  if (!problem_) problem_ = problem;
  take(rows, outcome, std::move(companion));
}

bool EnclosureRunner::follows(const Problem& problem) const {
  return problem_ && sameRun(*problem_, problem);
}

void EnclosureRunner::take(std::span<const HistoryRow> rows, const EnclosureOutcome& outcome,
                           std::shared_ptr<const Companion> companion) {
  for (const HistoryRow& row : rows) band_.add(row);
  band_.setOutcome(outcome);
  if (companion) companion_ = std::move(companion);
  if (!rows.empty()) stage_ = tr("Measuring the error at t = %1").arg(rows.back().time(), 0, 'g', 3);
}

void EnclosureRunner::stop() {
  job_.cancel();
  problem_.reset();
}

void EnclosureRunner::clear() {
  stop();
  band_ = {};
  companion_.reset();
  modest_ = true;
  fault_.clear();
}

void EnclosureRunner::launch(const Problem& problem) {
  problem_ = problem;
  fault_.clear();
  stage_.clear();
  Problem enclosed = withoutListeners(problem);
  enclosed.enclosure = enclosureSettingsOf(enclosed);
  job_.start(
      [this, enclosed, companions = companions_, modest = modest_](const BackgroundJob::Context& context) {
        const auto onStage = [&](const std::string& stage) {
          context.post([this, stage] {
            stage_ = QString::fromStdString(stage);
            emit progressed(0, 0);
          });
        };
        const SimulationOptions options{.smoothFrames = false,
                                        .stop = context.stop,
                                        .onStage = onStage,
                                        .onlyEnclosure = true,
                                        .splitError = true,
                                        .companions = companions,
                                        .modestBand = modest};
        enclose(enclosed, options, [&](Batch sent) {
          context.post([this, batch = std::move(sent)] {
            const std::size_t before = band_.size();
            take(batch.rows, batch.outcome, batch.companion);
            const std::size_t end = batch.rows.back().step() + 1;
            emit progressed(batch.rows.front().step(), band_.size() < before ? before : end);
          });
        });
      });
}

}  // namespace wavebound
