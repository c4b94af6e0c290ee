#pragma once

#include <algorithm>
#include <limits>
#include <stop_token>
#include <utility>
#include <vector>

#include "solver/base/errors.h"

namespace wavebound {

/// The urgency of a part that is not to be cut any more.
constexpr double settled = -std::numeric_limits<double>::infinity();

/// The one search of this folder. It replaces the most urgent part by those that `cut(part, keep)` hands to
/// `keep`, until `done(parts)`, whose first is the most urgent, or until all are settled. Parts have an
/// `urgency` and a `depth`. Among equals the deepest goes first, and so closes in on something.
template <class Part, class Done, class Cut>
std::vector<Part> branchAndBound(std::vector<Part> parts, const Done& done, const Cut& cut,
                                 const std::stop_token& stop = {}) {
  const auto later = [](const Part& a, const Part& b) {
    return std::pair(a.urgency, a.depth) < std::pair(b.urgency, b.depth);
  };
  const auto keep = [&](Part part) {
    parts.push_back(std::move(part));
    std::ranges::push_heap(parts, later);
  };
  parts.reserve(16);  // else GCC 14 warns of writing past a list of one
  std::ranges::make_heap(parts, later);
  while (!parts.empty() && parts.front().urgency != settled && !done(parts)) {
    throwIfCancelled(stop);
    std::ranges::pop_heap(parts, later);
    Part whole = std::move(parts.back());
    parts.pop_back();
    cut(std::move(whole), keep);
  }
  return parts;
}

}  // namespace wavebound
