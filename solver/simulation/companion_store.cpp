#include "solver/simulation/companion_store.h"

#include "solver/problem/keys.h"

namespace wavebound {

std::shared_ptr<CompanionCache> makeCompanionCache() { return std::make_shared<CompanionCache>(); }

CompanionKey::CompanionKey(const Problem& problem, const Setting& setting, double endTime)
    : base(*setting.base),
      walls(setting.layout.walls),
      mediaOfCells(setting.layout.media),
      equation(equationOf(problem)),
      end(endTime),
      wishes(*problem.enclosure) {
  wishes.accuracy = 0;
  if (!wishes.degree && !wishes.steps) return;
  meshByHand = problem.mesh;
  equation.parameters = problem.parameters;
}

BestCompanion CompanionCache::find(const CompanionKey& key) {
  const std::lock_guard lock(mutex_);
  // One that does not fit any more gives its memory back.
  if (key_ != key) best_ = {};
  return best_;
}

void CompanionCache::keep(const CompanionKey& key, const BestCompanion& best) {
  const std::lock_guard lock(mutex_);
  key_ = key;
  best_ = best;
}

}  // namespace wavebound
