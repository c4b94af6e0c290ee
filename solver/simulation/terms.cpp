#include "solver/simulation/terms.h"

#include "solver/simulation/scheme_table.h"

namespace wavebound {
namespace {

std::vector<Term> termsOf(const BoundDeclaration& declaration) {
  std::vector<Term> all(commonTerms().begin(), commonTerms().end());
  for (const DeclaredTerm& declared : declaration.terms) {
    Term& one = all[static_cast<std::size_t>(declared.quantity)];
    one.weightInBound = declared.weight;
    one.orderInTime = declared.orderInTime;
    one.fromSpace = declared.fromSpace;
    one.mapIsRate = declared.mapIsRate;
    one.formula = declared.formula;
    one.measures = declared.measures;
    one.remedy = declared.remedy;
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

std::vector<Quantity> partsOfBound(Scheme scheme) {
  std::vector<Quantity> parts;
  for (const DeclaredTerm& declared : entryOf(scheme).bound->terms) {
    if (declared.weight > 0) parts.push_back(declared.quantity);
  }
  return parts;
}

bool declares(Scheme scheme, Quantity quantity) {
  return std::ranges::count(entryOf(scheme).bound->terms, quantity, &DeclaredTerm::quantity) > 0;
}

}  // namespace wavebound
