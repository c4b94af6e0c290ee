#include "ui/run/pin.h"

#include "ui/run/run_controller.h"

namespace wavebound {

Pin::Pin(const RunController* run) : run_(run), enclosure_(run->enclosure().companions()) {
  connect(run, &RunController::changed, this, &Pin::follow);
  connect(&enclosure_, &EnclosureRunner::progressed, this, &Pin::takeBand);
}

void Pin::set(bool on) {
  const RunRecord& record = run_->record();
  enclosure_.clear();
  pinned_.reset();
  bandFinished_ = false;
  if (on && !record.empty()) pinned_ = {record.problem(), record.curves(), record.sample()};
  follow();
}

void Pin::follow() {
  if (!pinned_) return;
  const RunRecord& record = run_->record();
  const EnclosureRunner& current = run_->enclosure();
  const bool same = record.problem() == pinned_->problem;
  const int lead = record.rows().back().step() - pinned_->last().step();
  if (same && (lead > 0 || (lead == 0 && !bandFinished_))) {
    pinned_ = {record.problem(), record.curves(), record.sample()};
    bandFinished_ = current.follows(record.problem()) && !current.running();
  }
  // The rows of an adaptive run may be those of a pass that it went on to discard.
  if (same || bandFinished_ || pinned_->problem.adapt || !run_->enclosing() || current.running()) {
    enclosure_.stop();
  } else if (!enclosure_.follows(pinned_->problem) && run_->solver() != RunController::Solver::preparing) {
    enclosure_.start(pinned_->problem);
  }
}

void Pin::takeBand() {
  if (!pinned_ || enclosure_.band().size() <= static_cast<std::size_t>(pinned_->last().step())) return;
  for (HistoryRow& row : pinned_->sample) enclosure_.band().fill(row);
  pinned_->curves.redrawBand(pinned_->sample);
  pinned_->curves.bandGuaranteed = enclosure_.band().guaranteed();
  bandFinished_ = !enclosure_.running();
  emit enclosed();
}

}  // namespace wavebound
