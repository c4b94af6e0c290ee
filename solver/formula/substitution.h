#pragma once

#include "solver/formula/formula.h"

namespace wavebound {

/// from + (to − from)·share, where the share is a variable.
Formula between(double from, double to, Variable share);

/// formula(x, y, t), with formulas for the three. Nothing is simplified, so that 0·(1/0) keeps its pole.
Formula substituted(const Formula& formula, const Formula& x, const Formula& y, const Formula& t);

/// A variable as a formula.
inline Formula formulaOf(Variable variable) { return between(0, 1, variable); }

}  // namespace wavebound
