#include "solver/system/corners.h"

#include <algorithm>
#include <numbers>

namespace wavebound {
namespace {

using std::numbers::pi;

/// Where a medium has a corner, λ depends on the contrast. This is a typical value.
constexpr double exponentAtMedium = 0.85;

double angleAt(const Mesh& mesh, int side) {
  const Point at = mesh.vertices[mesh.corners[side]];
  const Point ahead = mesh.corner(side / 3, (side + 1) % 3) - at;
  const Point behind = mesh.corner(side / 3, (side + 2) % 3) - at;
  return std::atan2(cross(ahead, behind), dot(ahead, behind));
}

bool nearlyWhole(double number) { return std::abs(number - std::round(number)) < 1e-4; }

}  // namespace

SingularCorners::SingularCorners(const Mesh& mesh, const Layout& layout) {
  struct Vertex {
    double angle = 0;
    int medium = -1;
    double angleOfMedium = 0;
    int walls = 0, fixedWalls = 0, openWalls = 0;
  };
  std::vector<Vertex> vertices(mesh.vertexCount());
  const std::vector<int> opposite = oppositeSides(mesh);
  for (int side = 0; side < std::ssize(opposite); ++side) {
    Vertex& vertex = vertices[mesh.corners[side]];
    vertex.angle += angleAt(mesh, side);
    if (vertex.medium < 0) vertex.medium = layout.medium(side / 3);
    if (vertex.medium == layout.medium(side / 3)) vertex.angleOfMedium += angleAt(mesh, side);
    if (opposite[side] >= 0) continue;
    for (const int end : {side, mesh.nextSide(side)}) {
      ++vertices[mesh.corners[end]].walls;
      if (layout.wall(side) == WallKind::fixed) ++vertices[mesh.corners[end]].fixedWalls;
      if (layout.wall(side) == WallKind::open) ++vertices[mesh.corners[end]].openWalls;
    }
  }
  for (int index = 0; index < mesh.vertexCount(); ++index) {
    const Vertex& vertex = vertices[index];
    double exponent = std::numeric_limits<double>::infinity();
    // λ = π/ω in a corner of the angle ω, and half of that where a fixed wall ends.
    const double ofWalls = pi / vertex.angle / (vertex.fixedWalls == 1 ? 2 : 1);
    // A whole λ is smooth, but where an open wall meets a free one the flux jumps and brings a logarithm.
    const bool fluxJumps = vertex.openWalls == 1 && vertex.fixedWalls == 0;
    if (vertex.walls > 0 && (fluxJumps || !nearlyWhole(ofWalls))) exponent = ofWalls;
    if (!nearlyWhole(2 * vertex.angleOfMedium / vertex.angle))
      exponent = std::min(exponent, exponentAtMedium);
    if (std::isfinite(exponent)) exponents_[{mesh.vertices[index].x, mesh.vertices[index].y}] = exponent;
  }
}

double SingularCorners::exponentAt(const Triangle& triangle) const {
  double least = std::numeric_limits<double>::infinity();
  for (const Point corner : triangle) {
    if (const auto found = exponents_.find({corner.x, corner.y}); found != exponents_.end())
      least = std::min(least, found->second);
  }
  return least;
}

bool SingularCorners::wantsBisection(const Triangle& triangle, int depth, double levels) const {
  return depth + 0.5 < levels * std::clamp(3 * (1 - exponentAt(triangle)), 0.0, 1.0);
}

}  // namespace wavebound
