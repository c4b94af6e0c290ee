#pragma once

#include <optional>
#include <vector>

#include "solver/formula/formula.h"

namespace wavebound {

struct SeparatedTerm {
  Formula space;  ///< in x and y
  Formula time;   ///< in t
};

/// The formula as Σ space·time with at most `maxTerms` terms, if we can find that form. Zero has no terms.
std::optional<std::vector<SeparatedTerm>> separate(const Formula& formula, int maxTerms);

}  // namespace wavebound
