#pragma once

#include <string>

#include "solver/base/text.h"
#include "solver/geometry/point.h"

namespace wavebound {

inline std::string nameOfPlace(Point place) {
  return "x = " + formatNumber(place.x) + ", y = " + formatNumber(place.y);
}

}  // namespace wavebound
