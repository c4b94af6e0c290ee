#include "ui/run/kept_runs.h"

#include <ranges>

#include "solver/base/errors.h"
#include "solver/io/problem_file.h"
#include "ui/document/document.h"
#include "ui/run/run_controller.h"

namespace wavebound {

KeptRuns::KeptRuns(const Document* document, const RunController* run)
    : RunSet(run->enclosure().companions()), document_(document), run_(run) {
  connect(document, &Document::problemChanged, this, [this](Document::Change change) {
    if (change == Document::Change::replaced) open();
  });
  connect(run, &RunController::leaving, this, &KeptRuns::leave);
  connect(run, &RunController::changed, this, &KeptRuns::catchUp);
}

void KeptRuns::open() {
  const Problem& problem = document_->problem();
  lesson_.reset();
  if (!problem.lesson.change.empty()) lesson_ = problem;
  std::vector<Problem> saved;
  QStringList faults;
  for (const std::vector<std::string>& overrides : problem.lesson.runs) {
    try {
      saved.push_back(withOverrides(problem, overrides));
    } catch (const InputError& fault) {
      faults << fault.what();
    }
  }
  assign(std::move(saved));
  if (!faults.isEmpty()) emit refused(tr("A kept run of this file cannot be read: %1").arg(faults.front()));
}

std::optional<std::size_t> KeptRuns::indexOf(const Problem& problem) const {
  for (std::size_t index = 0; index < runs().size(); ++index) {
    if (sameRun(runs()[index].problem, problem)) return index;
  }
  return std::nullopt;
}

QString KeptRuns::keep() {
  if (holds(document_->problem())) return tr("This run is pinned already. Change something, and pin that.");
  const bool full = runs().size() == mostKeptRuns;
  if (full) remove(0);
  add(document_->problem());
  if (full) return tr("Pinned in place of the oldest, since four runs are kept.");
  return runs().size() == 1 ? tr("Pinned. Now change something.")
                            : tr("%1 runs are pinned. Compare shows them side by side.").arg(runs().size());
}

void KeptRuns::forget() {
  lesson_.reset();
  assign({});
}

const SetRun* KeptRuns::beside() const {
  for (std::size_t index = runs().size(); index-- > 0;) {
    const SetRun& run = runs()[index];
    if (!run.record.rows().empty() && !sameRun(run.problem, run_->record().problem())) return &run;
  }
  return nullptr;
}

void KeptRuns::leave(const Problem& next) {
  const RunRecord& record = run_->record();
  if (onShow_ || record.empty()) return;
  cancel();
  const Problem& left = record.problem();
  if (lesson_ && sameRun(*lesson_, left) && !sameRun(left, next)) {
    lesson_.reset();
    if (runs().empty() && left.domain == next.domain) add(left);
  }
  if (run_->solver() == RunController::Solver::preparing) return;  // it was left before
  const EnclosureRunner& band = run_->enclosure();
  if (const std::optional<std::size_t> index = indexOf(left))
    adopt(*index, record, run_->solver() == RunController::Solver::finished,
          band.follows(left) && !band.running());
}

void KeptRuns::catchUp() {
  if (onShow_ || running() || run_->solver() == RunController::Solver::preparing || run_->record().empty() ||
      run_->enclosure().running())
    return;
  compute(Detail::curves, run_->enclosing(), indexOf(run_->record().problem()));
}

}  // namespace wavebound
