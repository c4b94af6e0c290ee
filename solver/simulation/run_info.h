#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "solver/estimators/constants.h"
#include "solver/problem/problem.h"
#include "solver/system/effort.h"

namespace wavebound {

/// How an adaptive run ended.
struct AdaptOutcome {
  bool met = false;
  std::string reason;  ///< why the tolerance was missed
  int passes = 0;      ///< runs over the time interval, the trial ones too
  // With `adapt.error`:
  std::shared_ptr<const Problem> settings;  ///< the problem as it was run in the end, without `adapt`
  std::string account;                      ///< what was chosen and why, in plain sentences
};

/// How the enclosure of the true error stands, in the pass that the rows belong to.
struct EnclosureOutcome {
  bool guaranteed = false;  ///< whether the radius holds all that quadrature may have missed
  bool met = false;         ///< whether the band is as narrow as was asked; false until it is finished
  bool finished = false;    ///< whether the last pass is over
  std::string reason;       ///< why it is not guaranteed, or why it finished without being met
  int passes = 0;           ///< companions computed; 0 if one was kept from an earlier run
  int degree = 0;           ///< of the companion, like the next two
  int dofs = 0;
  int steps = 0;
  bool outOfBudget = false;  ///< it finished too wide only because SimulationOptions::modestBand was set
};

struct Layout;

/// What holds for a run as a whole, so far.
struct RunInfo {
  std::vector<std::string> reasons;   ///< why the bounds are only estimates; a sentence each
  std::vector<std::string> warnings;  ///< only ever appended to
  std::vector<Point> reentrantCorners;
  Constants constants;
  EllipticKind elliptic = EllipticKind::residual;
  int steps = 0;  ///< the number of the last row
  double endTime = 0;
  double largestDiameter = 0;         ///< h of the current mesh
  std::int64_t work = 0;              ///< the unknowns of every step solved, in trial runs too
  std::optional<AdaptOutcome> adapt;  ///< set when an adaptive run has finished

  Scheme scheme = Scheme::implicit;
  std::shared_ptr<const Mesh> base;
  std::shared_ptr<const Layout> layout;  ///< the walls and media of the base mesh
  std::optional<double> stableStep;      ///< the least over the meshes so far; none if all steps are stable
  std::optional<EnclosureOutcome> enclosure;  ///< set once the rows have a band
  Effort effort;
  bool fluxWouldGuarantee =
      false;  ///< whether the estimator `flux` would do away with the reasons given at the start

  std::vector<double> probePeaks;  ///< max |U| so far at each probe

  bool guaranteed() const { return reasons.empty(); }
};

}  // namespace wavebound
