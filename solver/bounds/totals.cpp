#include "solver/bounds/totals.h"

namespace wavebound {

using enum Quantity;

void startTerms(const BoundDeclaration& declaration, HistoryRow& row) {
  for (const DeclaredTerm& part : declaration.terms) {
    if (!part.mayBeEmpty) row[part.quantity] = 0;
  }
}

void addUpTotals(const BoundDeclaration& declaration, const InitialErrors& initial, HistoryRow& row) {
  const auto sum = [&](double DeclaredTerm::*weight) {
    double total = 0;
    for (const DeclaredTerm& part : declaration.terms) {
      const double value = row[part.quantity];
      if (part.*weight > 0 && !(part.mayBeEmpty && std::isnan(value))) total += part.*weight * value;
    }
    return total;
  };
  row[bound] = sum(&DeclaredTerm::weight);
  row[boundSharp] = sum(&DeclaredTerm::weightInSharp) + initial.sharp();
}

void raiseToSharpBound(HistoryRow& row) {
  row.boundIsSharp = row[boundSharp] > row[bound];
  row[bound] = std::max(row[bound], row[boundSharp]);
  // Without the oscillation, the bound would fall no further than that either.
  if (const double room = row[bound] - row[boundSharp]; row[oscillation] > room) {
    row.oscillationInDelta1 *= room / row[oscillation];
    row[oscillation] = room;
  }
}

}  // namespace wavebound
