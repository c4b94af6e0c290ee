#include "ui/compare/families.h"

#include "solver/base/limits.h"
#include "solver/problem/check.h"
#include "solver/problem/schemes.h"
#include "ui/document/domain_edits.h"

namespace wavebound {
namespace {

/// The paper's first. Of a family of schemes, the first and the last that have names.
std::vector<Problem> everyScheme(const Problem& problem) {
  std::vector<Problem> family;
  for (int index = 0; index < schemeCount(); ++index) {
    const auto scheme = static_cast<Scheme>(index);
    const std::span<const NamedBeta> named = traitsOf(scheme).betas;
    for (const double beta :
         named.empty() ? std::vector{Method().beta} : std::vector{named.front().beta, named.back().beta}) {
      Problem& member = family.emplace_back(problem);
      member.method.scheme = scheme;
      member.method.beta = beta;
      fitToScheme(member);
    }
  }
  std::stable_partition(family.begin(), family.end(),
                        [](const Problem& member) { return traitsOf(member.method.scheme).order > 0; });
  return family;
}

}  // namespace

void fitToScheme(Problem& problem) {
  const SchemeTraits& traits = traitsOf(problem.method.scheme);
  if (!traits.takesMeanForcing) problem.method.forcing = Forcing::point;
  if (traits.betas.empty()) problem.method.beta = Method().beta;
}

std::vector<Problem> familyOf(const Problem& problem, Comparison comparison) {
  std::vector<Problem> family;
  if (comparison == Comparison::schemes) family = everyScheme(problem);
  if (comparison == Comparison::estimators) {
    for (const EllipticKind kind : {EllipticKind::residual, EllipticKind::explicitConstants,
                                    EllipticKind::enriched, EllipticKind::flux})
      chooseEstimator(family.emplace_back(problem), kind);
  }
  for (int degree = 1; comparison == Comparison::degrees && degree <= limits::degree; ++degree)
    family.emplace_back(problem).mesh.degree = degree;
  // If the problem itself is at fault, its runs stay, to say so.
  if (findFaults(problem).empty())
    std::erase_if(family, [](const Problem& member) { return !findFaults(member).empty(); });
  return family;
}

}  // namespace wavebound
