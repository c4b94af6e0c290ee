#include "ui/run/run_record.h"

#include <algorithm>

#include "ui/run/true_error.h"
#include "ui/theme/term_style.h"

namespace wavebound {

void Envelope::add(int slice, Point point) {
  if (!std::isfinite(point.y)) return;
  if (slice != slice_) {
    if (!empty()) appendSlice(closed_);
    slice_ = slice;
    lowest_ = highest_ = point;
  }
  if (point.y < lowest_.y) lowest_ = point;
  if (point.y >= highest_.y) highest_ = point;
  last_ = point;
  peak_ = std::max(peak_, std::abs(point.y));
}

void Envelope::appendSlice(std::vector<Point>& points) const {
  const bool rising = lowest_.x < highest_.x;
  points.push_back(rising ? lowest_ : highest_);
  if (lowest_ != highest_) points.push_back(rising ? highest_ : lowest_);
}

std::vector<Point> Envelope::points() const {
  if (empty()) return {};
  std::vector<Point> points = closed_;
  appendSlice(points);
  if (points.back() != last_) points.push_back(last_);
  return points;
}

RunRecord::RunRecord(Problem problem, RunInfo info, std::size_t frameBudget)
    : problem_(std::move(problem)), info_(std::move(info)), frameBudget_(frameBudget) {
  if (info_.base && info_.layout) outlines_ = outlinesOf(*info_.base, *info_.layout);
  curves_.scheme = problem_.method.scheme;
  curves_.endTime = info_.endTime;
  if (problem_.adapt) curves_.tolerance = problem_.adapt->tolerance;
}

void RunRecord::add(const HistoryRow& row) {
  const double time = row.time();
  const int slice = sliceOf(time);
  const HistoryRow& before = rows_.empty() ? HistoryRow() : rows_.back();
  for (std::size_t i = 0; i < quantityCount; ++i) {
    curves_.values.values[i].add(slice, {time, row.values[i]});
    curves_.increments.values[i].add(slice, {time, row.values[i] - before.values[i]});
  }
  addEffectivities(row);
  std::vector<double>& changes = curves_.meshChanges;
  if (row.meshChanged && (changes.empty() || sliceOf(changes.back()) != slice)) changes.push_back(time);
  rows_.push_back(row);
}

void RunRecord::addEffectivities(const HistoryRow& row) {
  const double time = row.time();
  const int slice = sliceOf(time);
  for (const Quantity bound : totals) {
    const Between effectivity = effectivityRangeOf(row, bound);
    if (!std::isfinite(effectivity.high)) continue;
    curves_.leastEffectivity[bound].add(slice, {time, effectivity.low});
    curves_.greatestEffectivity[bound].add(slice, {time, effectivity.high});
  }
}

void RunRecord::setInfo(RunInfo info) {
  info_ = std::move(info);
  if (info_.enclosure) curves_.bandGuaranteed = info_.enclosure->guaranteed;
}

void RunRecord::enclose(const Band& band, std::size_t from, std::size_t to) {
  curves_.bandGuaranteed = band.guaranteed();
  to = std::min(to, rows_.size());
  if (from >= to) return;
  for (std::size_t step = from; step < to; ++step) band.fill(rows_[step]);
  redrawBand();
}

// From a sample of the rows, since this happens many times a second. The band's edges only ever rise.
void RunRecord::redrawBand() {
  const bool exact = !curves_.values[Quantity::errorMax].empty();
  for (const Quantity column : bandColumns) curves_.values[column] = {};
  if (!exact) curves_.leastEffectivity = curves_.greatestEffectivity = {};
  const std::size_t stride = rows_.size() / Curves::slices + 1;
  const auto draw = [&](const HistoryRow& row) {
    for (const Quantity column : bandColumns)
      curves_.values[column].add(sliceOf(row.time()), {row.time(), row[column]});
    if (!exact) addEffectivities(row);
  };
  for (std::size_t step = 0; step + 1 < rows_.size(); step += stride) draw(rows_[step]);
  draw(rows_.back());
}

void RunRecord::add(Snapshot snapshot) {
  constexpr std::size_t mostSnapshots = 1000;
  include(extents_, snapshot.extents);
  ranges_.follow(snapshot.extents);
  snapshots_.push_back(std::move(snapshot));
  while (snapshots_.size() > 2 && (snapshots_.size() > mostSnapshots || frameBytes() > frameBudget_)) {
    dropOneSnapshot();
  }
}

void RunRecord::dropOneSnapshot() {
  // Frames of a mesh change are the only ones with a map of η₁, so they are kept for longer.
  const auto loss = [this](std::size_t i) {
    return (snapshots_[i + 1].time() - snapshots_[i - 1].time()) *
           (snapshots_[i].frame->row.meshChanged ? 4 : 1);
  };
  std::size_t cheapest = 1;
  for (std::size_t i = 2; i + 1 < snapshots_.size(); ++i) {
    if (loss(i) < loss(cheapest)) cheapest = i;
  }
  snapshots_.erase(snapshots_.begin() + static_cast<std::ptrdiff_t>(cheapest));
}

std::size_t RunRecord::frameBytes() const {
  std::size_t bytes = 0;
  const DisplayMesh* counted = nullptr;
  for (const Snapshot& snapshot : snapshots_) {
    bytes += snapshot.valueBytes + (snapshot.frame->display.get() == counted ? 0 : snapshot.meshBytes);
    counted = snapshot.frame->display.get();
  }
  return bytes;
}

std::size_t RunRecord::nearest(double time) const {
  auto found = std::partition_point(snapshots_.begin(), snapshots_.end() - 1,
                                    [time](const Snapshot& snapshot) { return snapshot.time() < time; });
  if (found != snapshots_.begin() && time - (found - 1)->time() < found->time() - time) --found;
  return found - snapshots_.begin();
}

}  // namespace wavebound
