#include "solver/problem/starter.h"

#include "solver/base/errors.h"
#include "solver/base/text.h"
#include "solver/problem/base_mesh.h"

namespace wavebound {
namespace {

/// The largest disc inside the mesh round one of a few hundred cell centres.
Circle roomiestDisc(const Mesh& mesh) {
  const std::vector<int> opposite = oppositeSides(mesh);
  std::vector<std::array<Point, 2>> boundary;
  for (int side = 0; side < std::ssize(opposite); ++side) {
    if (opposite[side] >= 0) continue;
    boundary.push_back({mesh.vertices[mesh.corners[side]], mesh.vertices[mesh.corners[mesh.nextSide(side)]]});
  }
  Circle best;
  for (int cell = 0; cell < mesh.cellCount(); cell += 1 + mesh.cellCount() / 500) {
    Circle disc{cellCentre(mesh, cell), std::numeric_limits<double>::infinity()};
    for (const auto& [from, to] : boundary) {
      disc.radius = std::min(disc.radius, distanceToSegment(disc.centre, from, to));
      if (disc.radius <= best.radius) break;
    }
    if (disc.radius > best.radius) best = disc;
  }
  return best;
}

/// To the second digit of `scale`.
double rounded(double value, double scale) {
  const double exponent = std::floor(std::log10(scale)) - 1;
  const double power = std::pow(10.0, std::abs(exponent));
  return exponent < 0 ? std::round(value * power) / power : std::round(value / power) * power;
}

std::string squaredOffset(const std::string& variable, double centre) {
  return "(" + variable + (centre < 0 ? "+" : "-") + formatNumber(std::abs(centre), 15) + ")^2";
}

}  // namespace

Problem starterProblem(Domain domain) {
  Problem problem;
  problem.domain = std::move(domain);
  problem.time = {.end = 1, .steps = 2000};
  std::shared_ptr<const Mesh> mesh = problem.domain.mesh;
  try {
    if (!mesh) mesh = std::make_shared<const Mesh>(makeBaseMesh(problem.domain, problem.mesh));
  } catch (const InputError&) {
    return problem;  // an outline that needs mending still opens in the editor
  }
  const Box box = boundingBox(*mesh);
  const Circle disc = roomiestDisc(*mesh);
  const double radius = std::min(disc.radius, box.diagonal() / 4);
  // The pulse has fallen to e⁻⁹ at that radius.
  const double sharpness = rounded(9 / (radius * radius), 9 / (radius * radius));
  problem.parameters = {{"w", sharpness, sharpness / 2, sharpness * 8}};
  problem.data.u0 = "exp(-w*(" + squaredOffset("x", rounded(disc.centre.x, radius)) + "+" +
                    squaredOffset("y", rounded(disc.centre.y, radius)) + "))";
  problem.time.end = rounded(box.diagonal(), box.diagonal());
  return problem;
}

}  // namespace wavebound
