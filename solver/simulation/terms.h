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

/// The terms whose shares add up to `bound`, or with the initial errors to `bound_sharp`, in the order in
/// which they are shown.
std::vector<Quantity> partsOf(Quantity total, Scheme scheme);

/// How much of the total is due to one of its parts.
double shareOf(Quantity part, Quantity total, Scheme scheme, const HistoryRow& row);

/// Whether the scheme's bound has this term or total at all.
bool declares(Scheme scheme, Quantity quantity);

}  // namespace wavebound
