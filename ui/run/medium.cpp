#include "ui/run/medium.h"

#include "solver/problem/wave_data.h"

namespace wavebound {
namespace {

/// By bisection, which also finds a jump.
Point crossing(const Formula& a, double level, Point from, Point to) {
  const auto below = [&](Point point) { return a(point.x, point.y, 0) < level; };
  if (!below(from)) std::swap(from, to);
  for (int halving = 0; halving < 10; ++halving) {
    const Point middle = midpoint(from, to);
    (below(middle) ? from : to) = middle;
  }
  return midpoint(from, to);
}

}  // namespace

std::shared_ptr<const MediumContour> mediumContour(const Problem& problem, const DisplayMesh& display) {
  if (isBlank(problem.data.a)) return nullptr;
  const Formula a = compileFormula(problem, "data.a", problem.data.a);
  if (a.constant()) return nullptr;
  std::vector<double> values;
  values.reserve(display.points.size());
  for (const Point& point : display.points) values.push_back(a(point.x, point.y, 0));
  const auto [least, most] = std::ranges::minmax(values);
  if (!std::isfinite(least + most) || most - least <= 1e-9 * most) return nullptr;

  auto contour = std::make_shared<MediumContour>();
  contour->level = (least + most) / 2;
  for (const std::array<int, 3>& triangle : display.triangles) {
    std::vector<Point> crossings;
    for (int side = 0; side < 3; ++side) {
      const int from = triangle[side];
      const int to = triangle[(side + 1) % 3];
      if ((values[from] < contour->level) == (values[to] < contour->level)) continue;
      crossings.push_back(crossing(a, contour->level, display.points[from], display.points[to]));
    }
    if (crossings.size() == 2) contour->segments.push_back({crossings[0], crossings[1]});
  }
  return contour;
}

}  // namespace wavebound
