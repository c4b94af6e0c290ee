#include "solver/enclosure/mesh_refinement.h"

#include <numeric>
#include <queue>

#include "solver/base/limits.h"
#include "solver/mesh/forest.h"

namespace wavebound {
namespace {

/// What one more degree does to a squared indicator, where the wave is smooth and where it is not.
constexpr double smoothGainPerDegree = 1.0 / 30;
constexpr double singularGainPerDegree = 0.6;

/// A cell with its predicted squared indicator, in three parts that bisection shrinks at different rates.
struct Candidate {
  CellAddress address;
  Triangle triangle;
  double smooth = 0;    ///< falls like h^(2·degree)
  double singular = 0;  ///< like h^(2λ), and stays in the corner
  double rough = 0;     ///< like h, along a jump of a

  double total() const { return smooth + singular + rough; }
  bool operator<(const Candidate& other) const { return total() < other.total(); }
};

std::vector<Candidate> candidatesOf(const Companion& companion, const SingularCorners& corners, int degree) {
  const Mesh& mesh = *companion.mesh;
  const std::vector<double>& squares = companion.diagnosis.cells;
  const std::vector<int> opposite = oppositeSides(mesh);
  const auto triangleOf = [&](int cell) {
    return Triangle{mesh.corner(cell, 0), mesh.corner(cell, 1), mesh.corner(cell, 2)};
  };
  const int raised = degree - companion.design.degree;
  std::vector<Candidate> candidates;
  for (int cell = 0; cell < mesh.cellCount(); ++cell) {
    Candidate& one = candidates.emplace_back(Candidate{companion.design.cut[cell], triangleOf(cell)});
    if (companion.diagnosis.rough[cell] != 0) {
      one.rough = squares[cell];
      continue;
    }
    one.smooth = squares[cell];
    if (corners.exponentAt(one.triangle) < degree) {
      // The corner is to blame for what the cell has beyond the least of its neighbours.
      for (int side = 3 * cell; side < 3 * cell + 3; ++side) {
        if (opposite[side] >= 0) one.smooth = std::min(one.smooth, squares[opposite[side] / 3]);
      }
    }
    one.singular = (squares[cell] - one.smooth) * std::pow(singularGainPerDegree, raised);
    one.smooth *= std::pow(smoothGainPerDegree, raised);
  }
  return candidates;
}

std::array<Candidate, 2> halvesOf(const Candidate& whole, const SingularCorners& corners, int degree) {
  const double exponent = corners.exponentAt(whole.triangle);
  std::array<Candidate, 2> halves;
  int inCorner = 0;
  for (const int which : {0, 1}) {
    halves[which] = {whole.address.child(which), half(whole.triangle, which),
                     std::ldexp(whole.smooth, -degree - 1), 0, whole.rough * std::exp2(-1.5)};
    inCorner += corners.exponentAt(halves[which].triangle) == exponent ? 1 : 0;
  }
  for (Candidate& part : halves) {
    if (whole.singular > 0 && corners.exponentAt(part.triangle) == exponent)
      part.singular = whole.singular * std::exp2(-exponent) / inCorner;
  }
  return halves;
}

}  // namespace

Cut conformingCut(const Mesh& base, const Cut& wanted) {
  Forest forest(base);
  forest.refineTo(wanted);
  return forest.cut();
}

Cut gradedTowardsCorners(const Mesh& base, const Cut& cut, const SingularCorners& corners, int degree) {
  Forest forest(base);
  forest.refineTo(cut);
  for (int node = 0; node < forest.nodeCount(); ++node) {
    if (corners.wantsBisection(forest.triangle(node), forest.address(node).depth, 3.5 * degree))
      forest.refine(node);
  }
  return forest.cut();
}

double unknownsOn(const Mesh& base, const Cut& cut, int degree) {
  Forest forest(base);
  forest.refineTo(cut);
  const Mesh mesh = forest.mesh();
  const double cells = mesh.cellCount();
  const double edges = (3 * cells + static_cast<double>(std::ranges::count(oppositeSides(mesh), -1))) / 2;
  return mesh.vertexCount() + (degree - 1) * (edges + cells * (degree - 2) / 2);
}

RefinedMesh refineByIndicators(const Mesh& base, const Companion& companion, const SingularCorners& corners,
                               int degree, double gain, double mostUnknowns) {
  const std::vector<double>& squares = companion.diagnosis.cells;
  const double present = std::reduce(squares.begin(), squares.end());
  if (!(present > 0)) return {companion.design.cut};
  const std::vector<Candidate> candidates = candidatesOf(companion, corners, degree);
  double left = 0;
  for (const Candidate& one : candidates) left += one.total();

  // Each bisection in the order of its worth, with what is left after it.
  Cut wanted = companion.design.cut;
  std::vector<double> lefts{left};
  std::priority_queue queue(candidates.begin(), candidates.end());
  while (left > gain * gain * present && !queue.empty() &&
         std::ssize(wanted) * degree * degree < 2 * mostUnknowns) {
    const Candidate whole = queue.top();
    queue.pop();
    if (whole.address.depth + 2 >= limits::bisections) continue;
    left -= whole.total();
    for (const Candidate& part : halvesOf(whole, corners, degree)) {
      left += part.total();
      queue.push(part);
    }
    wanted.push_back(whole.address.child(0));
    lefts.push_back(left);
  }
  // Conformity takes more cells, so the last bisections may have to go again.
  std::size_t kept = lefts.size() - 1;
  while (kept > 0 && unknownsOn(base, wanted, degree) > mostUnknowns)
    wanted.resize(candidates.size() + (kept = kept * 3 / 4));
  return {conformingCut(base, wanted), std::sqrt(std::max(0.0, lefts[kept]) / present)};
}

}  // namespace wavebound
