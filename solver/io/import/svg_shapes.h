#pragma once

#include "solver/io/import/curves.h"
#include "solver/io/import/svg_cascade.h"

/// Where SVG's elements lie. `viewport` is what percentages refer to. Throws InputError with an empty place.
namespace wavebound::importing {

/// The outline of a path or a basic shape; none for any other element.
std::vector<Path> svgShape(pugi::xml_node node, const Style& style, Point viewport,
                           const Transform& placement);

Path svgRectangle(const Box& box, const Transform& placement);

/// Two lengths, along x and along y.
Point svgPoint(std::string_view x, std::string_view y, Point viewport);

bool hasTransform(const Style& style);
/// The element's transform, with its origin. Both are measured against `reference`.
Transform ownTransform(const Style& style, const Box& reference);

/// The element's viewBox, or an empty box.
Box viewBoxOf(pugi::xml_node node);
/// Fits the viewBox into a viewport of this size at the origin, as preserveAspectRatio says.
Transform fitViewBox(pugi::xml_node node, Point size);

}  // namespace wavebound::importing
