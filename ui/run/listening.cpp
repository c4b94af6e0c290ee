#include "ui/run/listening.h"

#include "solver/problem/wave_data.h"
#include "solver/simulation/error_pictures.h"
#include "ui/document/document.h"
#include "ui/run/run_controller.h"
#include "ui/run/sampling.h"

namespace wavebound {
namespace {

using Kind = Listener::Kind;

std::vector<std::pair<Point, std::vector<Point>>> referencesAt(const std::vector<Point>& points,
                                                               const Problem& problem,
                                                               const Companion* companion, double end,
                                                               const std::stop_token& stop) {
  constexpr int intervals = 4096;
  std::vector<double> times(intervals + 1);
  for (int n = 0; n <= intervals; ++n) times[n] = end * n / intervals;
  const std::optional<Formula> exact = compileData(problem).exact;
  const auto accurate =
      exact ? std::vector<std::vector<double>>() : companionSignals(*companion, points, times, stop);

  std::vector<std::pair<Point, std::vector<Point>>> references;
  for (std::size_t i = 0; i < points.size(); ++i) {
    std::vector<Point> signal(times.size());
    for (int n = 0; n <= intervals; ++n)
      signal[n] = {times[n], exact ? (*exact)(points[i].x, points[i].y, times[n]) : accurate[i][n]};
    references.emplace_back(points[i], std::move(signal));
  }
  return references;
}

}  // namespace

Listening::Listening(Document* document, const RunController* run) : document_(document), run_(run) {
  connect(document, &Document::problemChanged, this, [this](Document::Change change) {
    if (change == Document::Change::replaced) probe_ = cut_ = firstPlotted_ = 0;
    emit changed();
  });
  connect(run, &RunController::began, this, [this] {
    ++runs_;
    references_.clear();
  });
  connect(run, &RunController::changed, this, &Listening::followRun);
}

const Problem& Listening::problem() const { return document_->problem(); }

void Listening::write(const Listener& listener) {
  const QString name = listener.index < countOf(problem(), listener.kind) ? tr("change %1") : tr("place %1");
  document_->edit(name.arg(listener.isProbe() ? tr("a probe") : tr("a cut")),
                  [&](Problem& problem) { writeListener(problem, listener); });
  choose(listener.kind, listener.index);
}

void Listening::remove(const Listener& listener) {
  document_->edit(listener.isProbe() ? tr("remove a probe") : tr("remove a cut"),
                  [&](Problem& problem) { removeListener(problem, listener.kind, listener.index); });
}

bool Listening::reaches(const Listener& listener) const {
  if (!run_->shown()) return true;
  const int pieces = listener.isProbe() ? 1 : 50;
  for (int piece = 0; piece <= pieces; ++piece) {
    if (locate(*run_->shown()->frame->display,
               listener.from + 1.0 * piece / pieces * (listener.to - listener.from)))
      return true;
  }
  return false;
}

void Listening::choose(Kind kind, std::size_t index) {
  (kind == Kind::probe ? probe_ : cut_) = index;
  firstPlotted_ = std::clamp(firstPlotted_, probe_ - std::min(probe_, mostPlotted - 1), probe_);
  followRun();
  emit changed();
  emit attended(kind);
}

std::optional<Listener> Listening::chosen(Kind kind) const {
  const std::size_t count = countOf(problem(), kind);
  if (count == 0) return std::nullopt;
  return listenerOf(problem(), kind, std::min(kind == Kind::probe ? probe_ : cut_, count - 1));
}

std::vector<Listener> Listening::plottedProbes() const {
  const std::size_t end = std::min(problem().probes.size(), firstPlotted_ + mostPlotted);
  std::vector<Listener> probes;
  for (std::size_t index = end - std::min(end, mostPlotted); index < end; ++index)
    probes.push_back(listenerOf(problem(), Kind::probe, index));
  return probes;
}

std::optional<std::size_t> Listening::recorded(const Listener& listener) const {
  const Problem& running = run_->record().problem();
  for (std::size_t index = 0; index < countOf(running, listener.kind); ++index) {
    if (listener.isProbe()
            ? running.probes[index].at == listener.from
            : running.cuts[index].from == listener.from && running.cuts[index].to == listener.to)
      return index;
  }
  return std::nullopt;
}

std::vector<Point> Listening::reference(const Listener& probe) const {
  for (const auto& [at, signal] : references_) {
    if (at == probe.from) return signal;
  }
  return {};
}

QColor Listening::colourOf(const Listener& listener) {
  constexpr std::array<QRgb, mostPlotted> colours{0x009E73, 0xD98200, 0x2B7FD4, 0xCC5FA0, 0x8666D9, 0x8C8C1F};
  return QColor::fromRgb(listener.isProbe() ? colours[listener.index % mostPlotted] : 0x159AA8);
}

void Listening::followRun() {
  if (run_->solver() == RunController::Solver::preparing) return;
  const RunRecord& record = run_->record();
  const bool exact = !isBlank(record.problem().data.exact);
  Source source{{}, exact ? nullptr : run_->enclosure().companion(), runs_};
  for (const Listener& probe : plottedProbes()) {
    if (recorded(probe)) source.points.push_back(probe.from);
  }
  if (source.points.empty() || !(exact || source.companion)) source = {};
  if (std::exchange(asked_, source) == source) return;
  job_.cancel();
  if (source.points.empty()) return references_.clear();
  job_.start([this, source, problem = record.problem(),
              end = record.info().endTime](const BackgroundJob::Context& context) {
    context.post(
        [this, found = referencesAt(source.points, problem, source.companion.get(), end, context.stop)] {
          references_ = found;
          emit changed();
        });
  });
}

}  // namespace wavebound
