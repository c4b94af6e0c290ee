#pragma once

#include <string_view>

#include "solver/io/import/curves.h"

/// The small languages inside SVG's attributes. Faults are thrown as InputError with an empty place.
namespace wavebound::importing {

std::vector<double> svgNumbers(std::string_view text);

/// In user units; `whole` is what 100% stands for. An empty text is 0.
double svgLength(std::string_view text, double whole);

/// Whether the text is a length of 0, in any unit.
bool isZeroLength(std::string_view text);

/// As an attribute or as CSS. `size` is what 100% stands for.
Transform svgTransform(std::string_view text, Point size);

/// The subpaths of path data.
std::vector<Path> svgPaths(std::string_view data, const Transform& placement);

/// The "points" of a polyline or a polygon, as one path or none.
std::vector<Path> svgPolyline(std::string_view points, bool closed, const Transform& placement);

}  // namespace wavebound::importing
