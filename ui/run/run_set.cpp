#include "ui/run/run_set.h"

#include <QElapsedTimer>

#include "solver/problem/wave_data.h"
#include "ui/run/band.h"
#include "ui/run/enclosure_runner.h"

namespace wavebound {
namespace {

/// The kept runs and the runs of one other comparison can be alive together.
constexpr std::size_t frameBudget = defaultFrameBudget / mostKeptRuns;

/// Some rows of one run, in order, with their frames.
struct Batch {
  std::vector<HistoryRow> rows;
  std::vector<Snapshot> snapshots;
  RunInfo info;
};

/// Gathers a run's rows and frames on its thread.
class Collector {
 public:
  Keep see(const Simulation& simulation, const Problem& problem, bool frames) {
    const HistoryRow& row = simulation.row();
    if (row.step() == 0) batch_ = {};
    batch_.rows.push_back(row);
    if (!frames) return Keep::row;
    if (simulation.frame() != framed_) {
      framed_ = simulation.frame();
      stride_ = strideFor(batch_.snapshots.emplace_back(framed_, problem).valueBytes);
    }
    const auto partOf = [&](double time) {
      return static_cast<int>(time / simulation.info().endTime * RunSet::ticks + 1e-6) / stride_;
    };
    return partOf(simulation.nextTime()) > partOf(row.time()) ? Keep::frame : Keep::row;
  }

  bool due() const { return !clock_.isValid() || clock_.elapsed() > 100; }

  Batch take(const RunInfo& info) {
    clock_.start();
    batch_.info = info;
    return std::exchange(batch_, {});
  }

 private:
  /// Each divides the next, so that a run with fewer frames has them where the others have one too.
  static int strideFor(std::size_t frameBytes) {
    for (const int stride : {1, 2, 4, 20}) {
      if (frameBytes * (RunSet::ticks / stride + 1) < frameBudget * 3 / 4) return stride;
    }
    return RunSet::ticks;
  }

  Batch batch_;
  std::shared_ptr<const Frame> framed_;
  int stride_ = 1;
  QElapsedTimer clock_;
};

void append(SetRun& run, const Batch& batch) {
  if (batch.rows.empty()) return;
  if (batch.rows.front().step() == 0) {
    run.record = RunRecord(run.problem, batch.info, frameBudget);
    run.whole = run.enclosed = false;
  }
  run.record.setInfo(batch.info);
  for (const HistoryRow& row : batch.rows) run.record.add(row);
  for (const Snapshot& snapshot : batch.snapshots) run.record.add(snapshot);
}

void takeBand(SetRun& run, const Band& band) {
  if (band.size() == 0) return;
  run.record.enclose(band, 0, run.record.rows().size());
  run.bandGuaranteed = band.guaranteed();
  if (!run.outcome || !run.outcome->failure.empty()) return;
  band.fill(run.outcome->last);
  run.outcome->info.enclosure = band.outcomeAt(band.size() - 1);
}

}  // namespace

struct RunSet::Work {
  Detail detail{};
  std::vector<std::size_t> places;  ///< of the problems in the set
  std::vector<Problem> problems;
  std::shared_ptr<CompanionCache> companions;
};

HistoryRow SetRun::lastRow() const {
  if (!record.rows().empty()) return record.rows().back();
  return outcome ? outcome->last : HistoryRow();
}

RunSet::RunSet(std::shared_ptr<CompanionCache> companions) : companions_(std::move(companions)) {
  connect(&job_, &BackgroundJob::finished, this, &RunSet::changed);
  connect(&job_, &BackgroundJob::failed, this, [this](const QString& message) {
    for (SetRun& run : runs_) {
      if (!run.whole) run.outcome = RunOutcome{.failure = message.toStdString()};
      run.whole = run.enclosed = true;
    }
    emit changed();
  });
}

void RunSet::assign(std::vector<Problem> problems) {
  runs_.clear();
  for (Problem& problem : problems) runs_.push_back({std::move(problem)});
  rearrange();
}

void RunSet::add(Problem problem) {
  runs_.push_back({std::move(problem)});
  rearrange();
}

void RunSet::remove(std::size_t index) {
  runs_.erase(runs_.begin() + static_cast<std::ptrdiff_t>(index));
  rearrange();
}

void RunSet::rearrange() {
  job_.cancel();
  emit rearranged();
  emit changed();
}

void RunSet::adopt(std::size_t index, const RunRecord& record, bool whole, bool enclosed) {
  SetRun& run = runs_[index];
  if (run.outcome || run.enclosed || record.rows().size() < run.record.rows().size()) return;
  job_.cancel();
  run.record = record.withoutFrames();
  run.whole = whole;
  run.enclosed = whole && enclosed;
  run.bandGuaranteed = record.curves().bandGuaranteed;
}

void RunSet::cancel() {
  if (!running()) return;
  job_.cancel();
  emit changed();
}

void RunSet::compute(Detail detail, bool bands, std::optional<std::size_t> except) {
  Work plain{.detail = detail};
  Work enclosed{.detail = detail, .companions = companions_};
  for (std::size_t index = 0; index < runs_.size(); ++index) {
    const SetRun& run = runs_[index];
    if (index == except || !run.failure().isEmpty()) continue;
    const bool missing = !run.whole || (detail == Detail::frames && run.record.empty());
    if (missing) {
      plain.places.push_back(index);
      plain.problems.emplace_back(run.problem).enclosure.reset();
    }
    if (bands && (missing || !run.enclosed) && isBlank(run.problem.data.exact)) {
      enclosed.places.push_back(index);
      enclosed.problems.emplace_back(run.problem).enclosure = enclosureSettingsOf(run.problem);
    }
  }
  if (plain.places.empty() && enclosed.places.empty()) return;
  progress_ = tr("Starting");
  job_.start([this, plain = std::move(plain),
              enclosed = std::move(enclosed)](const BackgroundJob::Context& context) {
    solve(plain, context);
    enclose(enclosed, context);
  });
  emit changed();
}

// This and the next are on the job's thread, and touch the set only in what they post.
void RunSet::solve(const Work& work, const BackgroundJob::Context& context) {
  std::vector<Collector> collectors(work.places.size());
  const auto send = [&](std::size_t run, const RunInfo& info) {
    context.post([this, place = work.places[run], batch = collectors[run].take(info)] {
      append(runs_[place], batch);
      emit changed();
    });
  };
  const auto onRow = [&](std::size_t run, const Simulation& simulation) {
    if (work.detail == Detail::lastRow) return Keep::row;
    const Keep keep = collectors[run].see(simulation, work.problems[run], work.detail == Detail::frames);
    if (collectors[run].due()) send(run, simulation.info());
    return keep;
  };
  std::size_t ended = 0;
  const auto showProgress = [&] {
    context.post([this, ended, count = work.places.size()] {
      progress_ = tr("%1 of %2 runs done").arg(ended).arg(count);
      emit changed();
    });
  };
  const auto onEnd = [&](std::size_t run, RunOutcome outcome) {
    send(run, outcome.info);
    outcome.info.base.reset();  // a sweep would keep thousands of meshes
    outcome.info.layout.reset();
    context.post([this, place = work.places[run], outcome] {
      runs_[place].outcome = outcome;
      runs_[place].whole = true;
    });
    ++ended;
    showProgress();
  };
  showProgress();
  runAll(work.problems, {.smoothFrames = work.detail == Detail::frames, .stop = context.stop},
         {onRow, onEnd});
}

void RunSet::enclose(const Work& work, const BackgroundJob::Context& context) {
  std::vector<Band> bands(work.places.size());
  const auto onRow = [&](std::size_t run, const Simulation& simulation) {
    const RunInfo& info = simulation.info();
    if (!info.enclosure) return Keep::row;
    bands[run].add(simulation.row());
    bands[run].setOutcome(*info.enclosure);
    if (simulation.row().step() < info.steps) return Keep::row;
    context.post([this, place = work.places[run], band = bands[run]] {
      takeBand(runs_[place], band);
      emit changed();
    });
    return Keep::row;
  };
  std::size_t ended = 0;
  const auto showProgress = [&] {
    context.post([this, ended, count = work.places.size()] {
      progress_ = tr("True error: %1 of %2 done").arg(ended).arg(count);
      emit changed();
    });
  };
  const auto onEnd = [&](std::size_t run, const RunOutcome& /*outcome*/) {
    bands[run] = {};
    context.post([this, place = work.places[run]] { runs_[place].enclosed = true; });
    ++ended;
    showProgress();
  };
  if (!bands.empty()) showProgress();
  runAll(work.problems,
         {.smoothFrames = false, .stop = context.stop, .onlyEnclosure = true, .companions = work.companions},
         {onRow, onEnd});
}

}  // namespace wavebound
