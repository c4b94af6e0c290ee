#pragma once

namespace wavebound {

/// Something that a bound or an estimator assumes. Reasons against a guarantee are given in this order.
enum class Hypothesis {
  convexDomain,
  lipschitzCoefficient,
  triangles,
  holdsBetweenNodes,  ///< the bound's maxima and integrals in time are exact
  knownEllipticConstant,
  computedPoincareConstant,
  fixedWalls,
  noDamping
};

}  // namespace wavebound
