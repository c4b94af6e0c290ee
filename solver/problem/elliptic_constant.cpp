#include "solver/problem/elliptic_constant.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "solver/base/errors.h"
#include "solver/geometry/region.h"
#include "solver/geometry/segment_index.h"
#include "solver/problem/media.h"
#include "solver/problem/wave_data.h"

namespace wavebound {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();
constexpr int samplesPerSide = 32;

std::vector<Point> pointsIn(const Mesh& mesh) {
  std::vector<Point> centres;
  const int stride = 1 + mesh.cellCount() / (samplesPerSide * samplesPerSide);
  for (int cell = 0; cell < mesh.cellCount(); cell += stride) centres.push_back(cellCentre(mesh, cell));
  return centres;
}

std::vector<Point> pointsIn(const Region& region) {
  const SegmentIndex outline(segmentsOf(region.loops));
  const Box box = boundingBox(region);
  std::vector<Point> points;
  for (int row = 0; row < samplesPerSide; ++row) {
    for (int column = 0; column < samplesPerSide; ++column) {
      const Point point =
          box.low + 1.0 / samplesPerSide * Point{(column + 0.5) * box.width(), (row + 0.5) * box.height()};
      if (outline.encloses(point)) points.push_back(point);
    }
  }
  return points;
}

double leastSampledA(const Problem& problem) {
  const std::vector<Material> materials = compileData(problem).materials;
  if (const std::optional<double> a = materials[0].a.constant(); a && problem.media.empty()) return *a;

  const Domain& domain = problem.domain;
  std::vector<Point> open = domain.mesh ? pointsIn(*domain.mesh) : pointsIn(combine(domain.shapes, infinity));
  double least = infinity;
  const auto sample = [&](std::size_t material, const std::vector<Point>& points) {
    for (const Point point : points) least = std::min(least, materials[material].a(point.x, point.y, 0));
  };
  for (std::size_t index = problem.media.size(); index-- > 0;) {
    const SegmentIndex outline(outlineOfMedium(problem, index, infinity));
    const auto covered =
        std::partition(open.begin(), open.end(), [&](Point point) { return !outline.encloses(point); });
    std::vector<Point> points(covered, open.end());
    open.erase(covered, open.end());
    // A small medium may lie between the samples.
    if (points.empty() && !outline.segments().empty()) points = {outline.segments().front().from};
    sample(index + 1, points);
  }
  sample(0, open);
  return least;
}

}  // namespace

double suitableEllipticConstant(double alpha) {
  if (!(alpha > 1e-300 && alpha < 1e300)) return 1;
  const double exponent = std::floor(-std::log10(alpha)) - 1;
  const double power = std::pow(10.0, std::abs(exponent));
  return exponent < 0 ? std::round(power / alpha) / power : std::round(1 / alpha / power) * power;
}

double suitableEllipticConstant(const Problem& problem) {
  try {
    return suitableEllipticConstant(leastSampledA(problem));
  } catch (const InputError&) {
    return 1;
  }
}

}  // namespace wavebound
