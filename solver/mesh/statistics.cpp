#include "solver/mesh/statistics.h"

#include <array>
#include <charconv>
#include <numbers>

#include "solver/geometry/box_tree.h"

namespace wavebound {
namespace {

int significantDigits(double value) {
  std::array<char, 32> text{};
  char* end =
      std::to_chars(text.data(), text.data() + text.size(), std::abs(value), std::chars_format::scientific)
          .ptr;
  return std::max(1, static_cast<int>(std::find(text.data(), end, 'e') - text.data()) - 1);
}

/// How far off its straight boundary a vertex may be, given the precision that the coordinates show: a file
/// may hold floats, or six digits.
double coordinateRounding(const Mesh& mesh) {
  constexpr int fullPrecision = 15;
  int digits = 6;
  bool floats = true;
  for (const Point vertex : mesh.vertices) {
    floats = floats && static_cast<float>(vertex.x) == vertex.x && static_cast<float>(vertex.y) == vertex.y;
    if (digits < fullPrecision)
      digits = std::max({digits, significantDigits(vertex.x), significantDigits(vertex.y)});
    if (digits >= fullPrecision && !floats) break;
  }
  const Box box = boundingBox(mesh);
  const double relative = std::max(floats ? 2e-7 : 0, 1.5 * std::pow(10.0, 1 - std::min(digits, 16)));
  return std::max(1e-11 * box.diagonal(), relative * magnitude(box));
}

/// The sum of the cells' angles at the end of this boundary side, as far as the next one.
double angleAfter(const Mesh& mesh, const std::vector<int>& opposite, int side) {
  const auto direction = [&](int of) {
    return mesh.vertices[mesh.corners[mesh.nextSide(of)]] - mesh.vertices[mesh.corners[of]];
  };
  double angle = 0;
  for (int in = side; in >= 0; in = opposite[mesh.nextSide(in)]) {
    const Point from = direction(in), to = direction(mesh.nextSide(in));
    angle += std::atan2(cross(from, to), -dot(from, to));
  }
  return angle;
}

/// Whether the boundary a, b, c, with the domain on its left, turns right at b. Where it doubles back, only
/// the `angle` inside tells a slit from a spike, since a slit's lips may cross by rounding.
bool isReentrant(Point a, Point b, Point c, double angle, double rounding) {
  constexpr double plainTurn = 1e-3;  // no rounding excuses a turn like this
  return angle > 1.5 * std::numbers::pi ||
         cross(b - a, c - b) < -std::min(rounding * length(c - a), plainTurn * length(b - a) * length(c - b));
}

void measureCells(const Mesh& mesh, MeshStatistics& statistics) {
  double largestCosine = -1;
  long double area = 0;
  for (int cell = 0; cell < mesh.cellCount(); ++cell) {
    area += cellArea(mesh, cell);
    statistics.largestDiameter = std::max(statistics.largestDiameter, cellDiameter(mesh, cell));
    for (int corner = 0; corner < mesh.cornersPerCell(); ++corner) {
      const Point apex = mesh.corner(cell, (corner + 1) % mesh.cornersPerCell());
      const Point back = mesh.corner(cell, corner) - apex;
      const Point ahead = mesh.corner(cell, (corner + 2) % mesh.cornersPerCell()) - apex;
      const double cosine = dot(back, ahead) / (length(back) * length(ahead));
      if (cosine <= largestCosine) continue;
      largestCosine = cosine;
      statistics.leastAngleDegrees =
          std::atan2(cross(ahead, back), dot(ahead, back)) * 180 / std::numbers::pi;
    }
  }
  statistics.area = static_cast<double>(area);
}

}  // namespace

MeshStatistics measure(const Mesh& mesh) {
  MeshStatistics statistics;
  statistics.cells = mesh.cellCount();
  statistics.vertices = mesh.vertexCount();
  if (statistics.cells == 0) return statistics;
  measureCells(mesh, statistics);

  const std::vector<int> opposite = oppositeSides(mesh);
  const std::vector<int> piece = labelPieces(mesh, opposite);
  statistics.pieces = *std::max_element(piece.begin(), piece.end()) + 1;

  const double rounding = coordinateRounding(mesh);
  const auto startOf = [&](int side) { return mesh.vertices[mesh.corners[side]]; };
  std::vector<bool> walked(opposite.size());
  std::vector<bool> onBoundary(mesh.vertices.size());
  int loops = 0;
  for (int first = 0; first < std::ssize(opposite); ++first) {
    if (opposite[first] >= 0 || walked[first]) continue;
    ++loops;
    for (int side = first; !walked[side];) {
      walked[side] = true;
      onBoundary[mesh.corners[side]] = true;
      ++statistics.boundaryEdges;
      const int next = nextBoundarySide(mesh, opposite, side);
      if (isReentrant(startOf(side), startOf(next), startOf(mesh.nextSide(next)),
                      angleAfter(mesh, opposite, side), rounding)) {
        statistics.reentrantCorners.push_back(startOf(next));
      }
      side = next;
    }
  }
  statistics.holes = loops - statistics.pieces;
  statistics.edges = (static_cast<int>(opposite.size()) + statistics.boundaryEdges) / 2;
  statistics.boundaryVertices = static_cast<int>(std::count(onBoundary.begin(), onBoundary.end(), true));
  return statistics;
}

}  // namespace wavebound
