#pragma once

#include <memory>

#include "solver/geometry/region.h"
#include "solver/io/import/css_colour.h"
#include "solver/io/import/curves.h"
#include "solver/io/import/scanner.h"

namespace wavebound::importing {

struct Clip;

/// A visible element of an SVG document, with y pointing up.
struct Figure {
  std::vector<Path> paths;
  std::optional<Colour> fill;  ///< none if it cannot be seen
  std::optional<Colour> stroke;
  FillRule rule = FillRule::nonZero;
  std::shared_ptr<const Clip> clip;
};

/// Only what lies in one of the figures, and within the outer clip, is seen.
struct Clip {
  std::vector<Figure> figures;
  std::shared_ptr<const Clip> outer;
};

struct SvgDrawing {
  std::vector<Figure> figures;  ///< in the order in which they are painted
  Box page;                     ///< empty if the file gives it no size
};

SvgDrawing svgDrawing(const Source& source, std::vector<std::string>& notes);

}  // namespace wavebound::importing
