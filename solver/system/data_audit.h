#pragma once

#include <functional>

#include "solver/guarantee/coefficient_misses.h"
#include "solver/guarantee/unseen_data.h"
#include "solver/system/run_mesh.h"

/// Tells solver/guarantee how a run or a companion samples its data.
namespace wavebound {

weights::Levers leversOf(const Setting& setting);

/// How a run samples its data on this mesh, apart from the walls.
SampledMesh samplingOf(const RunMesh& mesh);

/// The open walls as u₀ is sampled on them: just inside, since a formula may switch on the wall itself.
std::vector<OpenWall> openWallsOf(const Mesh& mesh, const std::vector<WallSide>& sides);

/// Of a coefficient, or of a function of it, to this degree.
Smoothness smoothnessOf(const MediumFormulas& coefficient, const RunMesh& mesh, int degree, int mostGroups,
                        const std::function<Formula(const Formula&)>& function = std::identity());

/// What is missed of u₀, u₁ and f in a whole pass on one mesh.
struct Audit {
  std::vector<double> atNodes;       ///< the effect up to each; infinite if it has no bound
  double inTime = 0;                 ///< the part of the last that shorter steps would lower
  std::vector<double> cells, steps;  ///< in proportion to the shares of the two parts
  Culprit culprit;

  double total() const { return atNodes.back(); }
};

Audit auditData(const Setting& setting, const SampledMesh& sampled, const TimeGrid& grid, double negligible,
                double work, Counting counting);

/// A bisection of the base mesh, and the nodes in time.
struct Resolution {
  Cut cut;
  std::vector<double> nodes;
};

/// Halves the cells and the steps that miss most, until each kind misses at most what is allowed for it, or
/// `fits` refuses. All that it reads of `sampled` are the rules.
Resolution seeingData(const Setting& setting, SampledMesh sampled, Resolution resolution,
                      double allowedInSpace, double allowedInTime,
                      const std::function<bool(const Resolution&)>& fits);

}  // namespace wavebound
