#pragma once

namespace wavebound {

/// Something that a bound or an estimator assumes. Reasons against a guarantee are given in this order.
enum class Hypothesis {
  convexDomain,
  lipschitzCoefficient,
  triangles,
  holdsBetweenNodes,  ///< a bound lists it if it takes its maxima and integrals at the nodes only
  knownEllipticConstant,
  computedPoincareConstant,
  fixedWalls,
  noDamping,
  wallsAtRest,
  noLeakingVertex,
  boundedAbsorption  ///< c, and a on open walls, have upper bounds
};

}  // namespace wavebound
