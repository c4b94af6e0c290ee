#pragma once

#include "solver/problem/time_grid.h"
#include "solver/system/level_field.h"
#include "solver/system/wave_system.h"

namespace wavebound {

/// The most cells that a mesh of triangles of this degree may have.
int mostTriangles(int degree);

/// At each time, the coarsest conforming mesh in which no cell has been bisected less often than its level
/// says.
class LevelMeshes {
 public:
  LevelMeshes(const Problem& problem, const Setting& setting, SystemStore& systems);

  /// Throws InputError, before taking the memory, if the mesh would pass a limit.
  SystemPtr at(double t);

  /// Refuses now a level that would pass a limit at one of some times across the run.
  void requireAffordable(const TimeGrid& grid) const;

  /// Throws InputError, and changes nothing, if the mesh at time t would then pass a limit.
  void addStroke(const BrushStroke& stroke, double t);

 private:
  bool stillHolds(double t);
  void grow(double t);
  void requireAffordable(const LevelField& field, double t) const;
  [[noreturn]] void refuse(const LevelField& field, double t, bool tooDeep) const;

  const Setting& setting_;
  SystemStore& systems_;
  LevelField field_;
  SystemPtr system_;
  int strokesApplied_ = 0;
  // For each node of the mesh's forest: its place, and whether it is bisected, and why.
  enum class Fate : char { leaf, wanted, closure };
  LevelField::Cells nodes_;
  std::vector<Fate> fates_;
  std::vector<char> wanted_;
};

}  // namespace wavebound
