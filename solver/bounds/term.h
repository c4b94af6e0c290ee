#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "solver/bounds/quantity.h"
#include "solver/estimators/hypothesis.h"

namespace wavebound {

/// How a quantity is named, drawn and explained, wherever it appears.
struct Term {
  Quantity quantity;
  std::string_view column;     ///< in history.csv and summary.json
  std::string_view symbol;     ///< "η₂"; empty where the name says it all
  std::string_view name;       ///< "evolution"
  std::string_view mapColumn;  ///< its cell array in a .vtu; empty if it has no element-wise indicator
  double weightInBound = 0;    ///< bound = Σ weight·value
  std::uint32_t colour = 0;    ///< 0xRRGGBB; 0 for the colour of text
  std::string_view formula;    ///< HTML
  std::string_view measures;   ///< one sentence
  std::string_view remedy;     ///< one sentence on how to shrink it
  int orderInTime = 0;         ///< it falls like k to this power; 0 if shorter steps do not shrink it
  bool fromSpace = false;      ///< whether it falls like hᵖ⁺¹
  bool mapIsRate = false;      ///< whether its map shows an integrand in time, and not what one step adds
};

/// One row for each Quantity, in its order, with what does not depend on the scheme.
std::span<const Term> commonTerms();

/// What a scheme's bound says of one quantity.
struct DeclaredTerm {
  Quantity quantity;
  double weight = 0;  ///< in `bound`
  int orderInTime = 0;
  bool fromSpace = false;
  std::string_view formula;
  std::string_view measures;
  std::string_view remedy;
  bool mapIsRate = false;
};

/// All that the rest of the program knows of a scheme's bound.
struct BoundDeclaration {
  std::string_view name;                ///< of the column `bound`
  std::span<const DeclaredTerm> terms;  ///< in the order in which they are shown
  std::span<const Hypothesis> hypotheses;
  double rateWeight = 1;  ///< σ holds the integral of d this many times
};

}  // namespace wavebound
