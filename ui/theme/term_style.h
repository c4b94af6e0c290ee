#pragma once

#include <QColor>
#include <QString>
#include <array>

#include <algorithm>
#include <optional>
#include "solver/simulation/terms.h"

namespace wavebound {

inline QString toText(std::string_view text) {
  return QString::fromUtf8(text.data(), static_cast<qsizetype>(text.size()));
}

/// "η₂ evolution". The scheme matters only to the name of its bound.
inline QString labelOf(Quantity quantity, Scheme scheme = {}) {
  return (toText(term(quantity, scheme).symbol) + ' ' + toText(term(quantity, scheme).name)).trimmed();
}

/// "η₂", or the name of a term that has no symbol.
inline QString shortLabelOf(Quantity quantity, Scheme scheme = {}) {
  const Term& named = term(quantity, scheme);
  return toText(named.symbol.empty() ? named.name : named.symbol);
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

/// Below this share of the sharp bound, the unseen data take no room.
constexpr double leastUnseenShare = 0.01;

/// Every scheme has these two bounds on the same error.
inline constexpr std::array totals{Quantity::bound, Quantity::boundSharp};

inline bool isTotal(Quantity quantity) { return std::ranges::find(totals, quantity) != totals.end(); }

}  // namespace wavebound
