#include "solver/simulation/terms.h"

#include "solver/simulation/scheme_table.h"

namespace wavebound {
namespace {

std::vector<Term> termsOf(const BoundDeclaration& declaration) {
  std::vector<Term> all(commonTerms().begin(), commonTerms().end());
  for (const DeclaredTerm& declared : declaration.terms) {
    Term& one = all[static_cast<std::size_t>(declared.quantity)];
    static_cast<DeclaredTerm&>(one) = declared;
    if (declared.quantity == Quantity::bound) one.name = declaration.name;
  }
  return all;
}

}  // namespace

std::span<const Term> terms(Scheme scheme) {
  static const std::vector<std::vector<Term>> tables = [] {
    std::vector<std::vector<Term>> all(schemeCount());
    for (int i = 0; i < schemeCount(); ++i) all[i] = termsOf(*entryOf(static_cast<Scheme>(i)).bound);
    return all;
  }();
  return tables[static_cast<std::size_t>(scheme)];
}

const Term& term(Quantity quantity, Scheme scheme) {
  return terms(scheme)[static_cast<std::size_t>(quantity)];
}

std::vector<Quantity> partsOf(Quantity total, Scheme scheme) {
  std::vector<Quantity> parts;
  for (const DeclaredTerm& declared : entryOf(scheme).bound->terms) {
    if (total == Quantity::bound ? declared.weight > 0 || declared.share != nullptr
                                 : declared.weightInSharp > 0)
      parts.push_back(declared.quantity);
  }
  // The sharp bound's own parts come first.
  std::stable_partition(parts.begin(), parts.end(), [&](Quantity part) {
    return total == Quantity::bound || term(part, scheme).weight == 0;
  });
  return parts;
}

double shareOf(Quantity part, Quantity total, Scheme scheme, const HistoryRow& row) {
  const Term& declared = term(part, scheme);
  if (declared.mayBeEmpty && std::isnan(row[part])) return 0;
  if (total != Quantity::bound) return declared.weightInSharp * row[part];
  return declared.share != nullptr ? declared.share(row) : declared.weight * row[part];
}

bool declares(Scheme scheme, Quantity quantity) {
  return std::ranges::count(entryOf(scheme).bound->terms, quantity, &DeclaredTerm::quantity) > 0;
}

}  // namespace wavebound
