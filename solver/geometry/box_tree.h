#pragma once

#include <vector>

#include "solver/geometry/point.h"

namespace wavebound {

/// The least box that holds the points, widened by `margin`.
Box boxAround(Point a, Point b, double margin = 0);
Box boundingBox(const std::vector<Point>& points);

/// The largest coordinate in a box, in absolute value. Rounding errors scale with it.
double magnitude(const Box& box);

/// A fixed set of boxes, searched in logarithmic time.
class BoxTree {
 public:
  explicit BoxTree(const std::vector<Box>& boxes);
  explicit BoxTree(const std::vector<Point>& points);

  /// Calls `visit(index)` for every box that comes within `margin` of the segment, and for few others.
  template <class Visit>
  void near(Point from, Point to, double margin, const Visit& visit) const {
    if (!items_.empty()) search({from, to - from, boxAround(from, to, margin)}, margin, 1, 0, size(), visit);
  }

 private:
  struct Item {
    Box box;
    int index = 0;
  };
  struct Probe {
    Point origin;
    Point direction;
    Box reach;
  };
  static constexpr int leafSize = 8;

  int size() const { return static_cast<int>(items_.size()); }
  void build(int node, int begin, int end);
  static bool meets(const Probe& probe, double margin, const Box& box);

  template <class Visit>
  void search(const Probe& probe, double margin, int node, int begin, int end, const Visit& visit) const {
    if (!meets(probe, margin, nodes_[node])) return;
    if (end - begin <= leafSize) {
      for (int at = begin; at < end; ++at) {
        if (meets(probe, margin, items_[at].box)) visit(items_[at].index);
      }
      return;
    }
    const int middle = (begin + end) / 2;
    search(probe, margin, 2 * node, begin, middle, visit);
    search(probe, margin, 2 * node + 1, middle, end, visit);
  }

  std::vector<Item> items_;
  std::vector<Box> nodes_;  ///< the children of node n are 2n and 2n + 1
};

/// For each point, the index of an earlier one within `tolerance` that stands for it, or else its own.
std::vector<int> representatives(const std::vector<Point>& points, double tolerance);

/// The indices of the points in their order along a Hilbert curve.
std::vector<int> hilbertOrder(const std::vector<Point>& points);

}  // namespace wavebound
