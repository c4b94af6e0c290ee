#include "solver/geometry/loops.h"

#include <numbers>
#include <tuple>
#include <utility>

#include "solver/base/text.h"
#include "solver/geometry/box_tree.h"

namespace wavebound {
namespace {

using Edge = std::pair<int, int>;

struct Graph {
  std::vector<Point> points;
  std::vector<Edge> edges;  ///< directed
};

/// Merges ends that are close, and cuts each segment at the ends that lie on it.
Graph connect(const std::vector<Segment>& segments, double tolerance) {
  std::vector<Point> ends;
  for (const Segment& segment : segments) ends.insert(ends.end(), {segment.from, segment.to});
  Graph graph;
  std::vector<int> node = representatives(ends, tolerance);
  for (int end = 0; end < std::ssize(ends); ++end) {
    const bool isNew = node[end] == end;
    node[end] = isNew ? static_cast<int>(graph.points.size()) : node[node[end]];
    if (isNew) graph.points.push_back(ends[end]);
  }

  const BoxTree tree(graph.points);
  std::vector<std::pair<double, int>> cuts;
  for (std::size_t end = 0; end < ends.size(); end += 2) {
    int from = node[end];
    const int to = node[end + 1];
    if (from == to) continue;
    const Point a = graph.points[from];
    const Point b = graph.points[to];
    cuts.clear();
    tree.near(a, b, tolerance, [&](int other) {
      const Point p = graph.points[other];
      const bool between = dot(p - a, b - a) > 0 && dot(p - b, a - b) > 0;
      if (between && distanceToSegment(p, a, b) <= tolerance) cuts.emplace_back(dot(p - a, b - a), other);
    });
    std::sort(cuts.begin(), cuts.end());
    for (const auto& cut : cuts) graph.edges.emplace_back(std::exchange(from, cut.second), cut.second);
    graph.edges.emplace_back(from, to);
  }
  return graph;
}

/// Follows the edges, always round the face on the left, and closes a loop whenever a point comes again.
std::vector<Loop> trace(const Graph& graph) {
  const auto heading = [&](int from, int to) {
    const Point direction = graph.points[to] - graph.points[from];
    return std::atan2(direction.y + 0.0, direction.x);  // adding zero turns −0 into +0
  };
  std::vector<std::tuple<int, double, int>> exits;
  exits.reserve(graph.edges.size());
  for (const auto& [from, to] : graph.edges) exits.emplace_back(from, heading(from, to), to);
  std::sort(exits.begin(), exits.end());
  const auto firstExit = [&](int from, double angle) {
    return std::lower_bound(exits.begin(), exits.end(), std::tuple(from, angle, -1)) - exits.begin();
  };

  std::vector<Loop> loops;
  std::vector<bool> used(exits.size());
  std::vector<int> placeOnPath(graph.points.size(), -1);
  std::vector<int> path;
  const auto shorten = [&](int size) {
    for (; std::ssize(path) > size; path.pop_back()) placeOnPath[path.back()] = -1;
  };
  const auto arriveAt = [&](int point) {
    if (const int first = placeOnPath[point]; first >= 0) {
      Loop loop;
      for (int at = first; at < std::ssize(path); ++at) loop.push_back(graph.points[path[at]]);
      if (loop.size() > 2) loops.push_back(std::move(loop));
      shorten(first);
    }
    placeOnPath[point] = static_cast<int>(path.size());
    path.push_back(point);
  };
  for (std::ptrdiff_t start = 0; start < std::ssize(exits); ++start) {
    arriveAt(std::get<0>(exits[start]));
    for (std::ptrdiff_t edge = start; !used[edge];) {
      used[edge] = true;
      const int to = std::get<2>(exits[edge]);
      arriveAt(to);
      // The next edge is the first one clockwise from the way back.
      edge = firstExit(to, heading(to, std::get<0>(exits[edge])));
      if (edge == 0 || std::get<0>(exits[edge - 1]) != to) edge = firstExit(to, 2 * std::numbers::pi);
      --edge;
    }
    shorten(0);
  }
  return loops;
}

}  // namespace

double signedArea(const Loop& loop) {
  double twice = 0;
  for (std::size_t at = 2; at < loop.size(); ++at) twice += cross(loop[at - 1] - loop[0], loop[at] - loop[0]);
  return twice / 2;
}

std::vector<Segment> segmentsOf(const std::vector<Loop>& loops) {
  std::vector<Segment> segments;
  for (const Loop& loop : loops) {
    for (std::size_t at = 0; at < loop.size(); ++at)
      segments.push_back({loop[at], loop[(at + 1) % loop.size()]});
  }
  return segments;
}

int windingShare(const Segment& segment, Point point) {
  const bool rises = segment.to.y > point.y;
  if (rises == (segment.from.y > point.y)) return 0;
  const double side = cross(segment.to - segment.from, point - segment.from);
  if (rises) return side > 0 ? 1 : 0;
  return side < 0 ? -1 : 0;
}

int windingNumber(const Loop& loop, Point point) {
  int winding = 0;
  for (std::size_t at = 0; at < loop.size(); ++at) {
    winding += windingShare({loop[at], loop[(at + 1) % loop.size()]}, point);
  }
  return winding;
}

std::optional<Point> crossing(const Segment& a, const Segment& b, double tolerance) {
  const auto straddles = [tolerance](const Segment& line, const Segment& other) {
    const Point direction = line.to - line.from;
    const double first = cross(direction, other.from - line.from);
    const double second = cross(direction, other.to - line.from);
    return (first > 0) != (second > 0) &&
           std::min(std::abs(first), std::abs(second)) > tolerance * length(direction);
  };
  if (!straddles(a, b) || !straddles(b, a)) return std::nullopt;
  const Point direction = b.to - b.from;
  return a.from + cross(b.from - a.from, direction) / cross(a.to - a.from, direction) * (a.to - a.from);
}

double coincidenceTolerance(const Box& box) {
  return std::max(1e-9 * box.diagonal(), 64 * std::numeric_limits<double>::epsilon() * magnitude(box));
}

bool hasWorkableScale(const Box& box) {
  return magnitude(box) < 1e30 && box.diagonal() > std::max(1e-30, 1e-9 * magnitude(box));
}

std::vector<Loop> weld(const std::vector<Loop>& loops, double tolerance) {
  Graph graph = connect(segmentsOf(loops), tolerance);
  std::vector<Edge> forward = std::exchange(graph.edges, {});
  std::vector<Edge> backward = forward;
  for (Edge& edge : backward) std::swap(edge.first, edge.second);
  std::sort(forward.begin(), forward.end());
  std::sort(backward.begin(), backward.end());
  std::set_difference(forward.begin(), forward.end(), backward.begin(), backward.end(),
                      std::back_inserter(graph.edges));
  return trace(graph);
}

std::vector<Loop> traceFaces(const std::vector<Segment>& segments, double tolerance) {
  Graph graph = connect(segments, tolerance);
  for (const auto& [from, to] : std::vector(graph.edges)) graph.edges.emplace_back(to, from);
  std::sort(graph.edges.begin(), graph.edges.end());
  graph.edges.erase(std::unique(graph.edges.begin(), graph.edges.end()), graph.edges.end());
  return trace(graph);
}

int digitsOfPlace(Point point, int least) {
  const double distance = std::max(std::abs(point.x), std::abs(point.y));
  return distance < 10 ? least : (distance < 1e4 ? 8 : 10);
}

std::string formatPoint(Point point) {
  const int digits = digitsOfPlace(point, 6);
  return "(" + formatNumber(point.x, digits) + ", " + formatNumber(point.y, digits) + ")";
}

}  // namespace wavebound
