#pragma once

#include "solver/geometry/region.h"
#include "solver/io/import/curves.h"
#include "solver/io/import/scanner.h"

namespace wavebound::importing {

/// A visible element of an SVG document, with y pointing up.
struct Figure {
  std::vector<Path> paths;
  std::string fill;  ///< in lower case; "none", "white", or the colour as written
  FillRule rule = FillRule::nonZero;
  bool stroked = false;
};

/// The figures in the order in which they are painted.
std::vector<Figure> svgFigures(const Source& source, std::vector<std::string>& notes);

}  // namespace wavebound::importing
