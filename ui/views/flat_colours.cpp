#include "ui/views/flat_colours.h"

#include "ui/theme/theme.h"

namespace wavebound {
namespace {

/// A linear function of the position in pixels.
struct Plane {
  Point origin;
  double height = 0;
  Point gradient;

  double at(Point point) const { return height + dot(gradient, point - origin); }
};

Plane planeThrough(const std::array<int, 3>& corners, const std::vector<Point>& places,
                   const std::vector<double>& heights) {
  const auto [a, b, c] = corners;
  const Point u = places[b] - places[a];
  const Point v = places[c] - places[a];
  const Point tilt = (heights[b] - heights[a]) * v - (heights[c] - heights[a]) * u;
  return {places[a], heights[a], (1 / cross(u, v)) * Point{tilt.y, -tilt.x}};
}

/// Where the display's points lie in the picture, with the centre of the first pixel at (0, 0).
std::vector<Point> placesInPixels(const Scene& scene, QSize size, const DomainUnits& units) {
  const double pixelsPerUnit = size.height() / scene.viewHeight;
  std::vector<Point> places = scene.frame->display->points;
  for (Point& place : places) {
    const Point offset = pixelsPerUnit * (units.fromProblem(place) - scene.camera.focus);
    place = {(size.width() - 1) / 2.0 + offset.x, (size.height() - 1) / 2.0 - offset.y};
  }
  return places;
}

}  // namespace

QImage flatColours(QImage numbers, const Scene& scene, const DomainUnits& units) {
  std::array<QRgb, shades> palette{};
  for (int i = 0; i < shades; ++i)
    palette[i] = colourAt(scene.colours.map, i / (shades - 1.0), scene.dark).rgb();
  const QRgb background = themeColours().canvas.rgb();
  std::vector<double> levels = valuesOf(*scene.frame, scene.layer);
  for (double& level : levels) level = shades * qBound(-8.0, scene.colours.fraction(level), 8.0);

  const DisplayMesh& display = *scene.frame->display;
  const bool perCell = std::holds_alternative<Quantity>(scene.layer);
  const QSize size = numbers.size();
  const std::vector<Point> places = perCell ? std::vector<Point>() : placesInPixels(scene, size, units);
  const std::size_t triangles = levels.empty() ? 0 : display.triangles.size();
  QRgb planeFor = RGB_MASK;
  Plane plane;
  for (int y = 0; y < size.height(); ++y) {
    auto* pixels = reinterpret_cast<QRgb*>(numbers.scanLine(y));
    for (int x = 0; x < size.width(); ++x) {
      const QRgb triangle = pixels[x] & RGB_MASK;
      if (triangle >= triangles) {
        pixels[x] = background;
        continue;
      }
      if (std::exchange(planeFor, triangle) != triangle) {
        plane = perCell ? Plane{.height = levels[triangle / display.trianglesPerCell]}
                        : planeThrough(display.triangles[triangle], places, levels);
      }
      pixels[x] = palette[static_cast<int>(qBound(0.0, plane.at({1.0 * x, 1.0 * y}), shades - 1.0))];
    }
  }
  return numbers;
}

}  // namespace wavebound
