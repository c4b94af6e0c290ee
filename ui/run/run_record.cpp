#include "ui/run/run_record.h"

#include <algorithm>
#include <map>
#include <numbers>

#include "ui/run/true_error.h"
#include "ui/theme/term_style.h"

namespace wavebound {

namespace {

/// Without the slight bends between the chords of a curved wall.
std::vector<Point> sharpOnes(const std::vector<Point>& corners, const Mesh& mesh) {
  constexpr double leastBend = 0.4;  // 23°
  std::map<std::pair<double, double>, double> angles;
  for (const Point corner : corners) angles[{corner.x, corner.y}] = 0;
  const int count = mesh.cornersPerCell();
  for (int cell = 0; !corners.empty() && cell < mesh.cellCount(); ++cell) {
    for (int i = 0; i < count; ++i) {
      const Point at = mesh.corner(cell, i);
      const auto found = angles.find({at.x, at.y});
      if (found == angles.end()) continue;
      const Point next = mesh.corner(cell, (i + 1) % count) - at;
      const Point last = mesh.corner(cell, (i + count - 1) % count) - at;
      found->second += std::atan2(cross(next, last), dot(next, last));
    }
  }
  std::vector<Point> sharp = corners;
  std::erase_if(sharp, [&](Point corner) {
    return std::abs(angles[{corner.x, corner.y}] - std::numbers::pi) < leastBend;
  });
  return sharp;
}

}  // namespace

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

bool Curves::matters(Quantity part) const {
  const Term& declared = term(part, scheme);
  if (part == Quantity::unseen)
    return values[part].peak() > leastUnseenShare * values[Quantity::boundSharp].peak();
  return values[part].peak() > 0 ||
         (!declared.mayBeEmpty && part != Quantity::oscillation && part != Quantity::energyIn);
}

void Curves::addEffectivities(const HistoryRow& row) {
  for (const Quantity bound : totals) {
    const Between effectivity = effectivityRangeOf(row, bound);
    if (!std::isfinite(effectivity.high)) continue;
    leastEffectivity[bound].add(sliceOf(row.time()), {row.time(), effectivity.low});
    greatestEffectivity[bound].add(sliceOf(row.time()), {row.time(), effectivity.high});
  }
}

void Curves::redrawBand(const std::vector<HistoryRow>& sample) {
  const bool exact = !values[Quantity::errorMax].empty();
  for (const Quantity column : bandColumns) values[column] = {};
  if (!exact) leastEffectivity = greatestEffectivity = {};
  for (const HistoryRow& row : sample) {
    for (const Quantity column : bandColumns)
      values[column].add(sliceOf(row.time()), {row.time(), row[column]});
    if (!exact) addEffectivities(row);
  }
}

RunRecord::RunRecord(Problem problem, RunInfo info, std::size_t frameBudget)
    : problem_(std::move(problem)), info_(std::move(info)), frameBudget_(frameBudget) {
  if (info_.base && info_.layout) outlines_ = outlinesOf(*info_.base, *info_.layout);
  if (info_.base) sharpCorners_ = sharpOnes(info_.reentrantCorners, *info_.base);
  curves_.scheme = problem_.method.scheme;
  curves_.endTime = info_.endTime;
  if (problem_.adapt && !problem_.adapt->error) curves_.tolerance = problem_.adapt->tolerance;
}

void RunRecord::add(const HistoryRow& row) {
  const double time = row.time();
  const int slice = curves_.sliceOf(time);
  const HistoryRow& before = rows_.empty() ? HistoryRow() : rows_.back();
  for (std::size_t i = 0; i < quantityCount; ++i) {
    curves_.values.values[i].add(slice, {time, row.values[i]});
    curves_.increments.values[i].add(slice, {time, row.values[i] - before.values[i]});
  }
  curves_.addEffectivities(row);
  if (info_.stableStep && row[Quantity::k] > *info_.stableStep) curves_.unstable = true;
  std::vector<double>& changes = curves_.meshChanges;
  if (row.meshChanged && (changes.empty() || curves_.sliceOf(changes.back()) != slice))
    changes.push_back(time);
  rows_.push_back(row);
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
  curves_.redrawBand(sample());
}

std::vector<HistoryRow> RunRecord::sample() const {
  std::vector<HistoryRow> sample;
  const std::size_t stride = rows_.size() / Curves::slices + 1;
  for (std::size_t step = 0; step + 1 < rows_.size(); step += stride) sample.push_back(rows_[step]);
  sample.push_back(rows_.back());
  return sample;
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

RunRecord RunRecord::withoutFrames() const {
  RunRecord copy = *this;
  copy.snapshots_.clear();
  copy.extents_.clear();
  return copy;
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
