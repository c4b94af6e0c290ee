#include "solver/simulation/companion_store.h"

namespace wavebound {

std::shared_ptr<CompanionCache> makeCompanionCache() { return std::make_shared<CompanionCache>(); }

CompanionKey::CompanionKey(const Problem& problem, const Setting& setting, double endTime)
    : base(*setting.base),
      walls(setting.layout.walls),
      mediaOfCells(setting.layout.media),
      formulas{problem.data.a,  problem.data.f,     problem.data.u0,
               problem.data.u1, problem.data.exact, problem.data.damping},
      end(endTime),
      wishes(*problem.enclosure) {
  for (const Medium& medium : problem.media) formulas.insert(formulas.end(), {medium.a, medium.damping});
  wishes.accuracy = 0;
  const bool byHand = wishes.degree || wishes.steps;
  if (byHand) meshByHand = problem.mesh;
  for (const Parameter& parameter : problem.parameters) {
    const auto mentions = [&](const std::string& formula) {
      const auto inName = [&](std::size_t at) {
        return at < formula.size() &&
               (std::isalpha(static_cast<unsigned char>(formula[at])) != 0 || formula[at] == '_');
      };
      for (std::size_t at = formula.find(parameter.name); at != std::string::npos;
           at = formula.find(parameter.name, at + 1)) {
        if (!inName(at - 1) && !inName(at + parameter.name.size())) return true;
      }
      return false;
    };
    if (byHand || std::ranges::any_of(formulas, mentions))
      parameters.emplace_back(parameter.name, parameter.value);
  }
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
