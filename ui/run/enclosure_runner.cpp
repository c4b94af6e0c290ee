#include "ui/run/enclosure_runner.h"

#include <QElapsedTimer>

#include "solver/base/errors.h"
#include "solver/simulation/simulation.h"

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

void EnclosureRunner::stop() {
  job_.cancel();
  problem_.reset();
}

void EnclosureRunner::clear() {
  stop();
  band_ = {};
  companion_.reset();
  fault_.clear();
}

void EnclosureRunner::launch(const Problem& problem) {
  problem_ = problem;
  fault_.clear();
  Problem enclosed = problem;
  enclosed.enclosure = enclosureSettingsOf(problem);
  job_.start([this, enclosed, companions = companions_](const BackgroundJob::Context& context) {
    const SimulationOptions options{.smoothFrames = false,
                                    .stop = context.stop,
                                    .onlyEnclosure = true,
                                    .splitError = true,
                                    .companions = companions};
    enclose(enclosed, options, [&](Batch sent) {
      context.post([this, batch = std::move(sent)] {
        const std::size_t before = band_.size();
        for (const HistoryRow& row : batch.rows) band_.add(row);
        band_.setOutcome(batch.outcome);
        if (batch.companion) companion_ = batch.companion;
        const std::size_t end = batch.rows.back().step() + 1;
        emit progressed(batch.rows.front().step(), band_.size() < before ? before : end);
      });
    });
  });
}

}  // namespace wavebound
