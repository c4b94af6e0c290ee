#include "solver/guarantee/switch_times.h"

#include <algorithm>

#include "solver/formula/graph.h"
#include "solver/formula/interval.h"

namespace wavebound {

using namespace symbolic;

namespace {

/// The largest parts of the formula that depend on t alone.
std::vector<Formula> partsInTime(const Formula& formula) {
  if (!formula.expression().nodes.back().dependsOnSpace()) return {formula};
  Graph graph;
  std::vector<Id> roots;
  graph.insert(formula, [&](Op op, Id a, Id b, Id c) {
    const Id id = graph.verbatim(op, a, b, c);
    for (const Id operand : {a, b, c}) {
      if (operand != none && graph[id].dependsOnSpace() && graph[operand].variables == maskOf(Variable::t) &&
          std::ranges::find(roots, operand) == roots.end())
        roots.push_back(operand);
    }
    return id;
  });
  std::vector<Formula> parts;
  parts.reserve(roots.size());
  for (const Id root : roots) parts.push_back(graph.extract(root));
  return parts;
}

}  // namespace

std::vector<double> switchTimes(const Formula& formula, double end) {
  constexpr int budget = 400'000;
  const double apart = 1e-9 * end;
  std::vector<double> times;
  for (const Formula& part : partsInTime(formula)) {
    std::vector<Interval> suspects{{apart, end - apart}};
    for (int tried = 0; tried < budget && !suspects.empty(); ++tried) {
      const Interval span = suspects.back();
      suspects.pop_back();
      // A kink at the very end of a span shows in neither half, so they overlap.
      const double overlap = span.width() / 4;
      if (enclose(part, {}, {}, {span.low - overlap, span.high + overlap}).smooth) continue;
      if (span.width() > 4e-15 * span.high) {
        suspects.insert(suspects.end(), {{span.middle(), span.high}, {span.low, span.middle()}});
        continue;
      }
      times.push_back(span.middle());
      for (Interval& later : suspects) later.low = std::max(later.low, span.high + apart);
      std::erase_if(suspects, [](Interval later) { return later.width() <= 0; });
    }
  }
  std::ranges::sort(times);
  times.erase(std::unique(times.begin(), times.end(), [&](double a, double b) { return b - a < apart; }),
              times.end());
  return times;
}

}  // namespace wavebound
