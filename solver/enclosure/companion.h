#pragma once

#include <string>

#include "solver/collocation/collocation.h"
#include "solver/enclosure/radius.h"
#include "solver/enclosure/step_store.h"
#include "solver/guarantee/ledger.h"

namespace wavebound {

/// The choices that make a companion.
struct CompanionDesign {
  Cut cut;  ///< of the base mesh, or of its triangulation if that has quadrilaterals
  int degree = 0;
  std::vector<double> nodes;  ///< in time
  std::size_t bytesInMemory = StepStore::usualBytes;

  bool operator==(const CompanionDesign&) const = default;
  int steps() const { return static_cast<int>(nodes.size()) - 1; }
};

/// Where a companion's radius comes from, and so what to refine.
struct Diagnosis {
  double space = 0;           ///< the part that a finer mesh or a higher degree would shrink
  double time = 0;            ///< the part that more steps would
  std::vector<double> cells;  ///< squares, in proportion to each cell's share of the first
  std::vector<char> rough;    ///< see CellCoefficients
  double unseen = 0;          ///< the part for what quadrature misses of u₀, u₁ and f
};

/// Z, a solution far more accurate than a run's, with a radius ≥ ‖Z − u‖. It is a plain value: it refers to
/// no run, and any thread may read it.
class Companion {
 public:
  CompanionDesign design;
  std::shared_ptr<const Mesh> mesh;
  int unknowns = 0;
  CellArray<int> cellUnknowns;
  StepStore steps;
  double size = 0;  ///< max ‖Z‖ at the nodes

  StartTerms startTerms;
  std::vector<StepTerms> stepTerms;
  std::vector<double> radiusAtNodes;
  Diagnosis diagnosis;
  SampledMesh sampling;  ///< of the data
  std::string doubt;     ///< why what quadrature misses has no bound; empty if it has

  /// The step that holds the time t, and how far into it that is.
  struct Moment {
    int step;
    double x;
  };
  Moment locate(double t) const {
    const std::vector<double>& nodes = design.nodes;
    const int end = static_cast<int>(std::lower_bound(nodes.begin() + 1, nodes.end() - 1, t) - nodes.begin());
    return {end - 1, (t - nodes[end - 1]) / (nodes[end] - nodes[end - 1])};
  }

  /// A time inside a step takes the radius at that step's end.
  double radius(double t) const { return radiusAtNodes[t > 0 ? locate(t).step + 1 : 0]; }
};

}  // namespace wavebound
