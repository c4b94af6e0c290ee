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

// The last row takes the whole lever, since Response counts on it.
double SourceWatch::effectOf(const Missed& missed, int n) const {
  const double most = lever_ * missed.weight;
  return n == grid_.steps() ? most : std::fmin(most, grid_.time(n) * missed.weight - missed.moment);
}

SourceWatch::Missed SourceWatch::with(double weight, int from) const {
  return {missed_.weight + weight, missed_.moment + weight * grid_.time(from)};
}

Unseen SourceWatch::search(int from, int count, double target, double effort) {
  std::vector<double> nodes(count + 1);
  for (int i = 0; i <= count; ++i) nodes[i] = grid_.time(from + i);
  const double before = clearing_->effortSpent();
  Unseen unseen = clearing_->over(nodes, target, effort);
  effortLeft_ = std::max(0.0, effortLeft_ - (clearing_->effortSpent() - before));
  return unseen;
}

void SourceWatch::clearAhead(int n, double allowed) {
  const int from = n - 1;
  const int left = grid_.steps() - from;
  const double room = std::max(allowed / lever_ - missed_.weight, 0.1 * allowed / lever_);
  for (int count = std::min(stretch_, left);; count = std::max(1, count / growth)) {
    const double shareOfRest = static_cast<double>(count) / left;
    const double target = room * std::max(shareOfRest, 0.5 * count / (count + from));
    Unseen unseen = search(from, count, target, effortLeft_ * shareOfRest);
    const auto fits = [&] { return effectOf(with(unseen.weight, from), from + count) <= allowed; };
    if (count > 1 && !fits()) continue;
    // What was not found for want of effort would stay in the sum for good.
    if (!fits() || (unseen.outOfBudget && unseen.weight > std::max(4 * target, room)))
      unseen = search(from, count, target, effortLeft_ * (fits() ? std::sqrt(shareOfRest) : 1) / 2);
    missed_ = with(unseen.weight, from);
    covered_ = from + count;
    stretch_ = std::min(longestStretch, count * (unseen.weight <= target ? growth : 2));
    if (unseen.t && unseen.weight / count > heaviest_.weight) {
      heaviest_ = unseen;
      heaviest_.weight /= count;
    }
    return;
  }
}

std::optional<Unseen> SourceWatch::check(int n, const RunMesh& mesh, double allowed) {
  allowed += negligible_;
  effortLeft_ += effortPerCell * mesh.cells();
  if (mesh.geometry != mesh_) {
    if (mesh_) stretch_ = n - meshSince_;
    clearing_.emplace(setting_.data.f,
                      Sampling{.mesh = *mesh.geometry,
                               .ruleDegree = setting_.ruleDegree,
                               .pointsPerStep = mesh.source.pointsPerStep(),
                               .response = response_},
                      setting_.workers.stop());
    mesh_ = mesh.geometry;
    meshSince_ = n;
    covered_ = n - 1;
  }
  if (n > covered_) clearAhead(n, allowed);
  return effectOf(missed_, n) <= allowed ? std::nullopt : std::optional(heaviest_);
}

}  // namespace wavebound
