#include "solver/system/level_meshes.h"

#include "solver/base/errors.h"
#include "solver/base/limits.h"
#include "solver/base/text.h"
#include "solver/mesh/forest.h"

namespace wavebound {
namespace {

constexpr int batch = 4096;

/// A forest that grows by more cells than this is counted before it grows on.
constexpr int cheapGrowth = 200'000;

constexpr int timesChecked = 8;

}  // namespace

int mostTriangles(int degree) { return std::min(limits::cells, 2 * limits::unknowns / (degree * degree)); }

LevelMeshes::LevelMeshes(const Problem& problem, const Setting& setting, SystemStore& systems)
    : setting_(setting), systems_(systems), field_(problem, *setting.base, setting.layout) {}

SystemPtr LevelMeshes::at(double t) {
  if (system_ && stillHolds(t)) return system_;
  if (field_.trivial()) {
    system_ = systems_.find(rootCut(*setting_.base));
  } else {
    grow(t);
  }
  return system_;
}

bool LevelMeshes::stillHolds(double t) {
  if (field_.strokesBefore(t) != strokesApplied_) return false;
  if (!field_.dependsOnTime()) return true;
  const auto changes = setting_.workers.sum<1>(nodes_.size(), batch, [&](int begin, int end) {
    field_.decide(nodes_, begin, end, t, wanted_.data());
    int count = 0;
    for (int i = begin; i < end; ++i)
      count += fates_[i] == (wanted_[i] != 0 ? Fate::leaf : Fate::wanted) ? 1 : 0;
    return std::array{static_cast<double>(count)};
  });
  return changes[0] == 0;
}

void LevelMeshes::grow(double t) {
  Forest forest(*setting_.base);
  nodes_ = {};
  bool counted = false;
  for (int done = 0; done < forest.nodeCount();) {
    throwIfCancelled(setting_.workers.stop());
    const int end = std::min(forest.nodeCount(), done + batch);
    for (int node = done; node < end; ++node)
      field_.add(nodes_, forest.triangle(node), forest.address(node).depth, t);
    wanted_.resize(end);
    field_.decide(nodes_, done, end, t, wanted_.data());
    for (; done < end; ++done) {
      if (wanted_[done] == 0) continue;
      if (forest.address(done).depth >= limits::bisections) refuse(field_, t, true);
      forest.refine(done);
    }
    if (!counted && forest.leafCount() > setting_.base->cellCount() + cheapGrowth) {
      requireAffordable(field_, t);
      counted = true;
    }
    if (forest.leafCount() > mostTriangles(setting_.degree)) refuse(field_, t, false);
  }
  fates_.resize(forest.nodeCount());
  for (int node = 0; node < forest.nodeCount(); ++node) {
    fates_[node] = wanted_[node] != 0 ? Fate::wanted : forest.isLeaf(node) ? Fate::leaf : Fate::closure;
  }
  strokesApplied_ = field_.strokesBefore(t);
  system_ = systems_.find(forest.cut(), [&] { return forest.mesh(); });
}

void LevelMeshes::requireAffordable(const TimeGrid& grid) const {
  const double mostCells =
      setting_.base->cellCount() * std::exp2(field_.ceiling(boundingBox(*setting_.base), grid.end()));
  if (mostCells <= mostTriangles(setting_.degree)) return;
  for (int i = field_.dependsOnTime() ? 0 : timesChecked; i <= timesChecked; ++i) {
    requireAffordable(field_, grid.time(grid.steps() * i / timesChecked));
  }
}

// Counts the wanted bisections depth first, which takes no memory to speak of.
void LevelMeshes::requireAffordable(const LevelField& field, double t) const {
  const Mesh& base = *setting_.base;
  std::vector<std::pair<Triangle, int>> pending;
  std::vector<std::pair<Triangle, int>> taken;
  std::vector<char> bisect(batch);
  int leaves = base.cellCount();
  for (int root = 0; root < base.cellCount() || !pending.empty();) {
    throwIfCancelled(setting_.workers.stop());
    for (; root < base.cellCount() && pending.size() < batch; ++root)
      pending.emplace_back(triangleAt(base, {root}), 0);
    const int count = std::min<int>(batch, static_cast<int>(pending.size()));
    taken.assign(pending.end() - count, pending.end());
    pending.resize(pending.size() - count);
    LevelField::Cells cells;
    for (const auto& [triangle, depth] : taken) field.add(cells, triangle, depth, t);
    field.decide(cells, 0, count, t, bisect.data());
    for (int i = 0; i < count; ++i) {
      if (bisect[i] == 0) continue;
      const bool tooDeep = taken[i].second >= limits::bisections;
      if (tooDeep || ++leaves > mostTriangles(setting_.degree)) refuse(field, t, tooDeep);
      for (const int which : {0, 1}) pending.emplace_back(half(taken[i].first, which), taken[i].second + 1);
    }
  }
}

void LevelMeshes::addStroke(const BrushStroke& stroke, double t) {
  LevelField painted = field_;
  painted.addStroke(stroke);
  requireAffordable(painted, t);
  field_ = std::move(painted);
}

void LevelMeshes::refuse(const LevelField& field, double t, bool tooDeep) const {
  const std::string excess =
      tooDeep ? "bisect a cell more than the limit of " + std::to_string(limits::bisections) + " times"
              : "have more than " + formatCount(mostTriangles(setting_.degree)) +
                    " cells, the limit for degree " + std::to_string(setting_.degree);
  const std::string when = field.dependsOnTime() ? " at t = " + formatNumber(t) : "";
  throw InputError(field.key(), "The mesh" + when + " would " + excess +
                                    ". Each level doubles the cells: lower it, or refine a smaller region.");
}

}  // namespace wavebound
