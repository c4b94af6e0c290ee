#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "solver/bounds/quantity.h"
#include "solver/estimators/hypothesis.h"

namespace wavebound {

/// What a scheme's bound says of one quantity. The run, the maps, the files and the window need no other
/// list.
struct DeclaredTerm {
  Quantity quantity;
  double weight = 0;         ///< in `bound`
  double weightInSharp = 0;  ///< in `bound_sharp`
  /// Its share of `bound`, where that is not its weight times its value, because one term lies within others.
  double (*share)(const HistoryRow&) = nullptr;
  bool mayBeEmpty = false;  ///< it starts empty, and not at 0, and adds nothing while it is
  int orderInTime = 0;      ///< it falls like k to this power; 0 if shorter steps do not shrink it
  bool fromSpace = false;   ///< whether it falls like hᵖ⁺¹
  bool mapIsRate = false;   ///< whether its map shows an integrand in time, and not what one step adds

  std::string_view formula;                 ///< HTML
  std::array<std::string_view, 5> symbols;  ///< what those of the formula stand for, in HTML
  std::string_view origin;                  ///< its place in the paper; a sentence, like the next two
  std::string_view measures;
  std::string_view remedy;
};

/// How a quantity is named and drawn, whatever the scheme.
struct TermNames {
  std::string_view column;     ///< in history.csv and summary.json
  std::string_view symbol;     ///< "η₂"; empty where the name says it all
  std::string_view name;       ///< "evolution"
  std::uint32_t colour = 0;    ///< 0xRRGGBB; 0 for the colour of text
  std::string_view mapColumn;  ///< its cell array in a .vtu; empty if it has no element-wise indicator
  char key = 0;                ///< that chooses it in the window
};

struct Term : DeclaredTerm, TermNames {};

/// One row for each Quantity, in its order, with what does not depend on the scheme.
std::span<const Term> commonTerms();

/// All that the rest of the program knows of a scheme's bound.
struct BoundDeclaration {
  std::string_view name;                ///< of the column `bound`
  std::span<const DeclaredTerm> terms;  ///< in the order in which they are shown
  std::span<const Hypothesis> hypotheses;
  double rateWeight = 1;  ///< σ holds the integral of d this many times
};

}  // namespace wavebound
