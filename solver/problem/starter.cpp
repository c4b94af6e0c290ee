#include "solver/problem/starter.h"

#include <algorithm>

#include "solver/base/errors.h"
#include "solver/base/text.h"
#include "solver/geometry/loops.h"
#include "solver/geometry/region.h"

namespace wavebound {
namespace {

std::vector<Segment> boundaryOf(const Domain& domain) {
  if (!domain.mesh) return segmentsOf(combine(domain.shapes, std::numeric_limits<double>::infinity()).loops);
  const Mesh& mesh = *domain.mesh;
  const std::vector<int> opposite = oppositeSides(mesh);
  std::vector<Segment> boundary;
  for (int side = 0; side < std::ssize(opposite); ++side) {
    if (opposite[side] >= 0) continue;
    boundary.push_back({mesh.vertices[mesh.corners[side]], mesh.vertices[mesh.corners[mesh.nextSide(side)]]});
  }
  return boundary;
}

/// The longest piece of the line at this height that lies inside.
Segment longestChord(const std::vector<Segment>& boundary, double y) {
  std::vector<double> crossings;
  for (const auto& [a, b] : boundary) {
    if ((a.y > y) != (b.y > y)) crossings.push_back(a.x + (y - a.y) / (b.y - a.y) * (b.x - a.x));
  }
  std::sort(crossings.begin(), crossings.end());
  Segment longest;
  for (std::size_t enter = 0; enter + 1 < crossings.size(); enter += 2) {
    if (crossings[enter + 1] - crossings[enter] > longest.to.x - longest.from.x)
      longest = {{crossings[enter], y}, {crossings[enter + 1], y}};
  }
  return longest;
}

/// The largest disc inside the boundary round one of a few hundred points. Among equals, a central one.
Circle roomiestDisc(const std::vector<Segment>& boundary, const Box& box) {
  const auto fromTheMiddle = [](int index, int count) {
    const int offset = index % 2 == 0 ? index / 2 : -(index + 1) / 2;
    return 0.5 + offset / (count + 1.0);
  };
  constexpr int rows = 31;
  constexpr int columns = 15;
  std::vector<double> heights(rows);
  for (int row = 0; row < rows; ++row) heights[row] = box.low.y + fromTheMiddle(row, rows) * box.height();
  // Those rows could all miss a domain of small pieces; one across its tallest edge cannot.
  const Segment& tallest = *std::ranges::max_element(
      boundary, {}, [](const Segment& edge) { return std::abs(edge.to.y - edge.from.y); });
  heights.push_back(midpoint(tallest.from, tallest.to).y);
  Circle best;
  for (const double y : heights) {
    const auto [left, right] = longestChord(boundary, y);
    for (int column = 0; column < columns && left != right; ++column) {
      Circle disc{left + fromTheMiddle(column, columns) * (right - left), box.diagonal()};
      for (const auto& [from, to] : boundary) {
        disc.radius = std::min(disc.radius, distanceToSegment(disc.centre, from, to));
        if (disc.radius <= best.radius) break;
      }
      if (disc.radius > (1 + 1e-9) * best.radius) best = disc;
    }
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
  // An outline that needs mending still opens in the editor.
  std::vector<Segment> boundary;
  try {
    boundary = boundaryOf(problem.domain);
  } catch (const InputError&) {
    return problem;
  }
  if (boundary.empty()) return problem;
  Box box;
  for (const Segment& edge : boundary) box.include(edge.from);
  const Circle disc = roomiestDisc(boundary, box);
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
