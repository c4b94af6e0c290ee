#pragma once

#include <vector>

#include "solver/bounds/term.h"
#include "solver/problem/schemes.h"
#include "solver/simulation/history.h"

namespace wavebound {

/// One row for each Quantity, in its order, with the weights, orders and texts that the scheme's bound
/// declares.
std::span<const Term> terms(Scheme scheme = Scheme::implicit);
const Term& term(Quantity quantity, Scheme scheme = Scheme::implicit);

/// The terms that add up to `bound`, in the order in which they are shown.
std::vector<Quantity> partsOfBound(Scheme scheme);

/// Whether the scheme's bound has this term or total at all.
bool declares(Scheme scheme, Quantity quantity);

}  // namespace wavebound
