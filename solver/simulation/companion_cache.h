#pragma once

#include <memory>

namespace wavebound {

/// Keeps the last companion for the runs that follow, if they differ only in what does not change the true
/// solution or the base mesh: the scheme, the steps, the degree, the estimator. Any thread may use it.
class CompanionCache;

std::shared_ptr<CompanionCache> makeCompanionCache();

}  // namespace wavebound
