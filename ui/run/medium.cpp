#include "ui/run/medium.h"

#include "solver/problem/wave_data.h"

namespace wavebound {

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
      const double share = (contour->level - values[from]) / (values[to] - values[from]);
      crossings.push_back(display.points[from] + share * (display.points[to] - display.points[from]));
    }
    if (crossings.size() == 2 && std::isfinite(length(crossings[1] - crossings[0])))
      contour->segments.push_back({crossings[0], crossings[1]});
  }
  return contour;
}

}  // namespace wavebound
