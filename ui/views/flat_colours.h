#pragma once

#include "ui/views/scene_renderer.h"

namespace wavebound {

constexpr int shades = 255;  // odd, so that zero has a shade of its own

/// The picture of a flat scene, from one whose pixels hold the numbers of the display's triangles. White, the
/// background, is no triangle's number.
QImage flatColours(QImage numbers, const Scene& scene, const DomainUnits& units);

}  // namespace wavebound
