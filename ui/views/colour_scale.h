#pragma once

#include <QColor>
#include <array>

#include "ui/plot/scale.h"

namespace wavebound {

enum class ColourMap { blueRed, purpleOrange, viridis, inferno, cividis, grey };

inline constexpr std::array colourMapNames{"Blue to red", "Purple to orange", "Viridis",
                                           "Inferno",     "Cividis",          "Grey"};

constexpr bool diverges(ColourMap map) { return map == ColourMap::blueRed || map == ColourMap::purpleOrange; }

/// The colour at a fraction of the map. On a dark theme, the middle of blue to red is dark too.
QColor colourAt(ColourMap map, double fraction, bool dark);

/// From values to fractions of a colour map: [0, limit], or [−limit, limit] if `symmetric`. A logarithmic
/// scale spreads the `decades` below the limit, on each side of zero.
struct ColourScale {
  static constexpr int decades = 3;

  ColourMap map = ColourMap::blueRed;
  double limit = 1;
  bool symmetric = false;
  bool logarithmic = false;

  double fraction(double value) const;
  std::vector<Tick> ticks(int count) const;
  bool operator==(const ColourScale&) const = default;
};

}  // namespace wavebound
