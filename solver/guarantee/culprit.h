#pragma once

#include <optional>
#include <string>

#include "solver/fem/orthonormal.h"

namespace wavebound {

/// A datum of which quadrature may miss something, and where it misses most.
struct Culprit {
  std::string name;  ///< "f", "u0", "media[0].a"
  Axis axis = Axis::space;
  std::optional<Point> place;
  std::optional<double> t;
};

/// With the place, the time and the remedy: for a miss that has no bound, and for one that is merely large.
std::string whyUnbounded(const Culprit& culprit);
std::string whyLarge(const Culprit& culprit);

}  // namespace wavebound
