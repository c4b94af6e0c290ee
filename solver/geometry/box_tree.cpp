#include "solver/geometry/box_tree.h"

#include <cstdint>
#include <utility>

namespace wavebound {
namespace {

std::vector<Box> boxesOf(const std::vector<Point>& points) {
  std::vector<Box> boxes;
  boxes.reserve(points.size());
  for (const Point point : points) boxes.push_back({point, point});
  return boxes;
}

constexpr std::uint32_t hilbertSide = 1U << 24;

std::uint64_t hilbertKey(std::uint32_t x, std::uint32_t y) {
  std::uint64_t key = 0;
  for (std::uint32_t half = hilbertSide / 2; half > 0; half /= 2) {
    const bool right = (x & half) != 0;
    const bool upper = (y & half) != 0;
    key = 4 * key + ((right ? 3U : 0U) ^ (upper ? 1U : 0U));
    if (upper) continue;
    if (right) {
      x = ~x;
      y = ~y;
    }
    std::swap(x, y);
  }
  return key;
}

}  // namespace

Box boxAround(Point a, Point b, double margin) {
  return {{std::min(a.x, b.x) - margin, std::min(a.y, b.y) - margin},
          {std::max(a.x, b.x) + margin, std::max(a.y, b.y) + margin}};
}

Box boundingBox(const std::vector<Point>& points) {
  Box box;
  for (const Point point : points) box.include(point);
  return box;
}

double magnitude(const Box& box) { return std::max({-box.low.x, -box.low.y, box.high.x, box.high.y}); }

BoxTree::BoxTree(const std::vector<Box>& boxes) : nodes_(4 * boxes.size() / leafSize + 2) {
  items_.reserve(boxes.size());
  for (const Box& box : boxes) items_.push_back({box, size()});
  if (!items_.empty()) build(1, 0, size());
}

BoxTree::BoxTree(const std::vector<Point>& points) : BoxTree(boxesOf(points)) {}

void BoxTree::build(int node, int begin, int end) {
  Box centres;
  for (int at = begin; at < end; ++at) {
    const Box& box = items_[at].box;
    nodes_[node].include(box.low);
    nodes_[node].include(box.high);
    centres.include(box.low + box.high);
  }
  if (end - begin <= leafSize) return;
  const auto axis = centres.width() > centres.height() ? &Point::x : &Point::y;
  const int middle = (begin + end) / 2;
  std::nth_element(items_.begin() + begin, items_.begin() + middle, items_.begin() + end,
                   [axis](const Item& a, const Item& b) {
                     return a.box.low.*axis + a.box.high.*axis < b.box.low.*axis + b.box.high.*axis;
                   });
  build(2 * node, begin, middle);
  build(2 * node + 1, middle, end);
}

bool BoxTree::meets(const Probe& probe, double margin, const Box& box) {
  if (box.low.x > probe.reach.high.x || box.high.x < probe.reach.low.x || box.low.y > probe.reach.high.y ||
      box.high.y < probe.reach.low.y) {
    return false;
  }
  // The segment's normal is the remaining separating axis. The factor absorbs rounding.
  const double offset = cross(probe.direction, midpoint(box.low - probe.origin, box.high - probe.origin));
  const double radius = std::abs(probe.direction.x) * (box.height() / 2 + margin) +
                        std::abs(probe.direction.y) * (box.width() / 2 + margin);
  return std::abs(offset) <= 1.001 * radius;
}

std::vector<int> representatives(const std::vector<Point>& points, double tolerance) {
  const BoxTree tree(points);
  std::vector<int> chosen(points.size(), -1);
  for (int first = 0; first < std::ssize(points); ++first) {
    if (chosen[first] >= 0) continue;
    chosen[first] = first;
    tree.near(points[first], points[first], tolerance, [&](int other) {
      if (chosen[other] < 0) chosen[other] = first;
    });
  }
  return chosen;
}

std::vector<int> hilbertOrder(const std::vector<Point>& points) {
  const Box box = boundingBox(points);
  const double side = std::max(box.width(), box.height());
  const double scale = side > 0 ? (hilbertSide - 1) / side : 0;
  std::vector<std::pair<std::uint64_t, int>> keyed;
  keyed.reserve(points.size());
  for (const Point point : points) {
    const Point at = scale * (point - box.low);
    keyed.emplace_back(hilbertKey(static_cast<std::uint32_t>(at.x), static_cast<std::uint32_t>(at.y)),
                       static_cast<int>(keyed.size()));
  }
  std::sort(keyed.begin(), keyed.end());
  std::vector<int> order;
  order.reserve(keyed.size());
  for (const auto& entry : keyed) order.push_back(entry.second);
  return order;
}

}  // namespace wavebound
