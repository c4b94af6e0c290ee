#include "solver/mesh/seeds.h"

#include <cstdint>
#include <utility>

#include "solver/base/errors.h"
#include "solver/geometry/box_tree.h"
#include "solver/geometry/loops.h"

namespace wavebound {
namespace {

/// Cuts the edge between two seeds evenly, and adds its parts to `parts`.
void sowEdge(std::array<int, 2> edge, double step, std::vector<Seed>& points,
             std::vector<std::array<int, 2>>& parts) {
  const Point start = points[edge[0]].point;
  const Point span = points[edge[1]].point - start;
  const int count = static_cast<int>(std::ceil(length(span) / step - 1e-6));
  int from = edge[0];
  for (int part = 1; part < count; ++part) {
    const int seed = static_cast<int>(points.size());
    points.push_back({start + (static_cast<double>(part) / count) * span, edge, true});
    parts.push_back({std::exchange(from, seed), seed});
  }
  parts.push_back({from, edge[1]});
}

void sowLines(const Region& region, const std::vector<Segment>& interfaces, double step, Seeds& seeds) {
  std::vector<Point> corners;
  for (const Loop& loop : region.loops) corners.insert(corners.end(), loop.begin(), loop.end());
  for (const auto& [from, to] : interfaces) corners.insert(corners.end(), {from, to});
  // Lines that touch share a seed there.
  std::vector<int> seedOf = representatives(corners, 0);
  for (int corner = 0; corner < std::ssize(corners); ++corner) {
    const bool isNew = seedOf[corner] == corner;
    seedOf[corner] = isNew ? static_cast<int>(seeds.points.size()) : seedOf[seedOf[corner]];
    if (isNew) seeds.points.push_back({corners[corner], {-1, -1}, true});
  }
  std::size_t first = 0;
  for (const Loop& loop : region.loops) {
    for (std::size_t at = 0; at < loop.size(); ++at)
      sowEdge({seedOf[first + at], seedOf[first + (at + 1) % loop.size()]}, step, seeds.points,
              seeds.boundary);
    first += loop.size();
  }
  for (; first < corners.size(); first += 2)
    sowEdge({seedOf[first], seedOf[first + 1]}, step, seeds.points, seeds.interfaces);
}

using Site = std::pair<std::int64_t, std::int64_t>;  // row and column

/// The lattice's points by row and column, centred on the region so that a symmetric one is filled evenly.
struct PlacedLattice {
  Lattice lattice;
  Point origin;

  double shift(std::int64_t row) const { return lattice.staggered && row % 2 != 0 ? 0.5 : 0.0; }
  double y(std::int64_t row) const { return origin.y + static_cast<double>(row) * lattice.rowStep; }
  Point at(Site site) const {
    return {origin.x + (static_cast<double>(site.second) + shift(site.first)) * lattice.step, y(site.first)};
  }
  std::int64_t rowFrom(double height) const {
    return std::llround(std::ceil((height - origin.y) / lattice.rowStep));
  }
  std::int64_t columnFrom(std::int64_t row, double x) const {
    return std::llround(std::ceil((x - origin.x) / lattice.step - shift(row)));
  }
};

}  // namespace

Seeds sowSeeds(const Region& region, const Lattice& lattice, const std::stop_token& stop,
               const std::vector<Segment>& interfaces) {
  Seeds seeds;
  sowLines(region, interfaces, lattice.step, seeds);

  const Box box = boundingBox(region);
  const PlacedLattice placed{lattice, midpoint(box.low, box.high)};
  const double clearance = 0.55 * lattice.step;
  std::vector<Site> tooClose;
  std::vector<std::pair<std::int64_t, double>> crossings;  // row and x
  const auto survey = [&](const std::array<int, 2>& part, bool isBoundary) {
    const Point a = seeds.points[part[0]].point;
    const Point b = seeds.points[part[1]].point;
    const Box reach = boxAround(a, b, clearance);
    for (auto row = placed.rowFrom(reach.low.y); row < placed.rowFrom(reach.high.y); ++row) {
      const double y = placed.y(row);
      if (isBoundary && (a.y > y) != (b.y > y))
        crossings.emplace_back(row, a.x + (y - a.y) / (b.y - a.y) * (b.x - a.x));
      for (Site site{row, placed.columnFrom(row, reach.low.x)}; placed.at(site).x < reach.high.x;
           ++site.second) {
        if (distanceToSegment(placed.at(site), a, b) < clearance) tooClose.push_back(site);
      }
    }
  };
  for (const auto& part : seeds.boundary) survey(part, true);
  for (const auto& part : seeds.interfaces) survey(part, false);
  std::sort(tooClose.begin(), tooClose.end());
  std::sort(crossings.begin(), crossings.end());

  // Each row enters and leaves the region in turn.
  for (std::size_t enter = 0; enter + 1 < crossings.size(); enter += 2) {
    throwIfCancelled(stop);
    const auto [row, x] = crossings[enter];
    for (Site site{row, placed.columnFrom(row, x)}; placed.at(site).x < crossings[enter + 1].second;
         ++site.second) {
      if (!std::binary_search(tooClose.begin(), tooClose.end(), site))
        seeds.points.push_back({placed.at(site)});
    }
  }
  return seeds;
}

}  // namespace wavebound
