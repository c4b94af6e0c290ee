#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "solver/simulation/history.h"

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
};

/// One row for each Quantity, in its order.
std::span<const Term> terms();
const Term& term(Quantity quantity);

}  // namespace wavebound
