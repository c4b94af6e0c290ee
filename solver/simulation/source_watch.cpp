#include "solver/simulation/source_watch.h"

#include "solver/guarantee/peak.h"

namespace wavebound {
namespace {

constexpr int growth = 4;
constexpr int longestStretch = 1 << 14;

/// The effort that each cell of each step adds to the budget: a few times what the step itself costs.
constexpr double effortPerCell = 1e-7;

/// The source at the cell and the time node nearest to its peak: a size that no unseen spike inflates.
double sampledHeight(const Formula& f, const Mesh& mesh, const TimeGrid& grid) {
  const Peak peak = findPeak(f, boundingBox(mesh), {0, grid.end()});
  Point nearest = cellCentre(mesh, 0);
  for (int cell = 1; cell < mesh.cellCount(); ++cell) {
    const Point centre = cellCentre(mesh, cell);
    if (length(centre - peak.place) < length(nearest - peak.place)) nearest = centre;
  }
  int n = 0;
  while (n < grid.steps() && grid.time(n) < peak.t) ++n;
  const double height = std::abs(f(nearest.x, nearest.y, grid.time(n)));
  return std::isfinite(height) ? height : 0;
}

}  // namespace

SourceWatch::SourceWatch(const RunMesh& first, const TimeGrid& grid, double lever, Response response)
    : setting_(first.setting), grid_(grid), lever_(lever), response_(response) {
  // The far tail of a pulse is never resolved, and for a while it may be all that there is.
  const double height = sampledHeight(setting_.data.f, *first.geometry, grid);
  negligible_ = 1e-10 * height * boundingBox(*first.geometry).diagonal() * grid.end() * lever;
}

Sampling SourceWatch::samplingOn(const Mesh& mesh, int pointsPerStep) const {
  return {
      .mesh = mesh, .ruleDegree = setting_.ruleDegree, .pointsPerStep = pointsPerStep, .response = response_};
}

std::vector<double> SourceWatch::nodesOf(int from, int count) const {
  std::vector<double> nodes(count + 1);
  for (int i = 0; i <= count; ++i) nodes[i] = grid_.time(from + i);
  return nodes;
}

// The last row takes the whole lever, since Response counts on it.
double SourceWatch::effectOf(const Missed& missed, int n) const {
  const double most = lever_ * missed.weight;
  return n == grid_.steps() ? most : std::fmin(most, grid_.time(n) * missed.weight - missed.moment);
}

/// Whether step `to` is still cleared if `more` is missed from step `from` on.
bool SourceWatch::fits(const Unseen& more, int from, int to, Allowance allowed) const {
  const double t = grid_.time(from);
  return effectOf(measured_.with(more.measured, t), to) <= allowed.measured &&
         effectOf(feared_.with(more.weight, t), to) <= allowed.feared;
}

Unseen SourceWatch::search(int from, int count, double target, double effort) {
  const double before = clearing_->effortSpent();
  Unseen unseen = clearing_->over(nodesOf(from, count), target, effort);
  effortLeft_ -= clearing_->effortSpent() - before;
  if (effortLeft_ < 0) reserve_ = std::max(0.0, reserve_ + std::exchange(effortLeft_, 0));
  return unseen;
}

void SourceWatch::clearAhead(int n, Allowance allowed) {
  const int from = n - 1;
  const int left = grid_.steps() - from;
  const double room = std::max(
      std::min(allowed.measured / lever_ - measured_.weight, allowed.feared / lever_ - feared_.weight),
      0.1 * allowed.measured / lever_);
  for (int count = std::min(stretch_, left);; count = std::max(1, count / growth)) {
    const int to = from + count;
    const double shareOfRest = static_cast<double>(count) / left;
    const double target = room * std::max(shareOfRest, 0.5 * count / to);
    Unseen unseen = search(from, count, target, std::max(effortLeft_, reserve_ / 10) * shareOfRest);
    while (!fits(unseen, from, to, allowed) && effectOf(feared_, to) > allowed.feared / 2) {
      if (!searchAgain()) break;
    }
    if (!fits(unseen, from, to, allowed)) {
      if (count > 1) continue;
      unseen = search(from, count, target, std::max(effortLeft_, reserve_ / 10) / 2);
    }
    feared_ = feared_.with(unseen.weight, grid_.time(from));
    measured_ = measured_.with(unseen.measured, grid_.time(from));
    if (unseen.weight > 2 * unseen.measured)
      keepForLater({mesh_, pointsPerStep_, from, count, unseen.weight});
    covered_ = to;
    stretch_ = std::min(longestStretch, count * (unseen.weight <= target ? growth : 2));
    if (unseen.t && unseen.weight / count > heaviest_.weight) {
      heaviest_ = unseen;
      heaviest_.weight /= count;
    }
    return;
  }
}

void SourceWatch::keepForLater(Unfinished stretch) {
  constexpr std::size_t mostKept = 16;
  if (!std::isfinite(stretch.weight)) return;
  unfinished_.push_back(std::move(stretch));
  if (unfinished_.size() > mostKept)
    unfinished_.erase(std::ranges::min_element(unfinished_, {}, &Unfinished::weight));
}

/// Gives the heaviest unfinished stretch more effort. False if none is worth it.
bool SourceWatch::searchAgain() {
  const auto heaviest = std::ranges::max_element(unfinished_, {}, &Unfinished::weight);
  if (reserve_ <= 0 || heaviest == unfinished_.end() || heaviest->weight < feared_.weight / 50) return false;
  Unfinished stretch = std::move(*heaviest);
  unfinished_.erase(heaviest);
  const double before = stretch.weight;
  Clearing clearing(setting_.data.f, samplingOn(*stretch.mesh, stretch.pointsPerStep),
                    setting_.workers.stop());
  const double effort = reserve_ * std::min(0.5, before / feared_.weight);
  const Unseen unseen = clearing.over(nodesOf(stretch.from, stretch.count), before / 3, effort);
  stretch.weight = std::fmin(before, unseen.weight);
  reserve_ -= clearing.effortSpent();
  feared_ = feared_.with(stretch.weight - before, grid_.time(stretch.from));
  if (stretch.weight < before / 2) keepForLater(std::move(stretch));
  return true;
}

std::optional<Unseen> SourceWatch::check(int n, const RunMesh& mesh, Allowance allowed) {
  allowed.measured += negligible_;
  allowed.feared += negligible_;
  effortLeft_ += effortPerCell * mesh.cells();
  if (mesh.geometry != mesh_) {
    if (mesh_) stretch_ = n - meshSince_;
    for (Unfinished& stretch : unfinished_) stretch.count = std::min(stretch.count, n - 1 - stretch.from);
    clearing_.reset();
    mesh_ = mesh.geometry;
    pointsPerStep_ = mesh.source.pointsPerStep();
    clearing_.emplace(setting_.data.f, samplingOn(*mesh_, pointsPerStep_), setting_.workers.stop());
    meshSince_ = n;
    covered_ = n - 1;
  }
  if (n > covered_) clearAhead(n, allowed);
  return fits({}, n, n, allowed) ? std::nullopt : std::optional(heaviest_);
}

}  // namespace wavebound
