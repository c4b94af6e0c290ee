#pragma once

#include <mutex>

#include "solver/enclosure/companion_search.h"
#include "solver/simulation/companion_cache.h"

namespace wavebound {

/// All that a companion depends on.
struct CompanionKey {
  CompanionKey(const Problem& problem, const Setting& setting, double endTime);

  Mesh base;
  std::vector<WallKind> walls;
  std::vector<int> mediaOfCells;
  Problem equation;
  double end;
  EnclosureSettings wishes;                ///< but for the accuracy
  std::optional<MeshSettings> meshByHand;  ///< a companion that is fixed by hand follows the run's meshes

  bool operator==(const CompanionKey&) const = default;
};

class CompanionCache {
 public:
  /// With no companion if the last one had another key.
  BestCompanion find(const CompanionKey& key);
  void keep(const CompanionKey& key, const BestCompanion& best);

 private:
  std::mutex mutex_;
  std::optional<CompanionKey> key_;
  BestCompanion best_;
};

}  // namespace wavebound
