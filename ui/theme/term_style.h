#pragma once

#include <QColor>
#include <QString>
#include <array>

#include <optional>
#include "solver/simulation/terms.h"

namespace wavebound {

inline QString toText(std::string_view text) {
  return QString::fromUtf8(text.data(), static_cast<qsizetype>(text.size()));
}

/// "η₂ evolution"
inline QString labelOf(Quantity quantity) {
  return (toText(term(quantity).symbol) + ' ' + toText(term(quantity).name)).trimmed();
}

/// "η₂", or the name of a term that has no symbol.
inline QString shortLabelOf(Quantity quantity) {
  return toText(term(quantity).symbol.empty() ? term(quantity).name : term(quantity).symbol);
}

inline std::optional<Quantity> quantityOfColumn(std::string_view column) {
  for (const Term& each : terms()) {
    if (each.column == column) return each.quantity;
  }
  return std::nullopt;
}

/// Invalid for a term that has the colour of text.
inline QColor colourOf(Quantity quantity) {
  return term(quantity).colour == 0 ? QColor() : QColor::fromRgb(term(quantity).colour);
}

/// What is left of a term that vanishes in exact arithmetic is less than this share of the bound.
constexpr double roundingShare = 1e-11;

/// The parts of the paper's bound, in the order in which the window lists them.
inline constexpr std::array paperTerms{Quantity::eta1,   Quantity::eta2,   Quantity::eta3,   Quantity::eta4,
                                       Quantity::delta1, Quantity::delta2, Quantity::initial};

struct WeightedTerm {
  Quantity quantity;
  double weight = 1;

  bool operator==(const WeightedTerm&) const = default;
};

}  // namespace wavebound
