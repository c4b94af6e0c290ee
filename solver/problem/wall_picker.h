#pragma once

#include <optional>
#include <stop_token>
#include <vector>

#include "solver/formula/formula.h"
#include "solver/geometry/region.h"
#include "solver/geometry/segment_index.h"
#include "solver/problem/problem.h"

namespace wavebound {

/// How many sides of a shape can be picked one by one: none of a circle or an ellipse.
int sideCount(const Shape& shape);

/// What a wall entry with a `shape` runs along. A rectangle's sides are bottom, right, top and left; side i
/// of a polygon starts at its vertex i. Throws InputError, with `key` before its place, if there is no such
/// part.
std::vector<Segment> sidesPicked(const Domain& domain, const Wall& wall, double chord,
                                 const std::string& key);

/// Whether the boundary turns by clearly more than it does between two chords of a curve.
bool isCorner(const Segment& in, const Segment& out);

/// A wall may reach so far round a bend of a domain that fills this box, and is then taken to end at the
/// bend. So x > 0.999 means a side of the unit square, and no sliver of its neighbours.
double longestSliver(const Box& box);

/// Says which entries of `walls` pick an edge of the boundary.
class WallPicker {
 public:
  /// `chord` is that of the domain's curves, and `box` holds the domain. Throws InputError.
  WallPicker(const Problem& problem, double chord, const Box& box);

  bool picks(std::size_t entry, const Segment& edge) const { return picks(entry, edge, along(edge, 0.5)); }
  /// The last entry that picks the edge at this share of it, or −1.
  int entryAt(const Segment& edge, double share) const;

  /// The kind of wall there, and the entry that drives it or −1.
  using Rule = std::pair<WallKind, int>;
  Rule ruleAt(const Segment& edge, double share) const;
  WallKind kindOf(const Segment& edge) const { return ruleAt(edge, 0.5).first; }

  /// The same boundary with a vertex wherever the rule changes, for a mesh whose edges are `step` long.
  Region withChangesMarked(const Region& region, double step, const std::stop_token& stop = {}) const;

 private:
  struct Entry {
    WallKind kind = WallKind::fixed;
    bool driven = false;
    std::optional<Formula> where;
    std::vector<SegmentIndex> carriers;  ///< an edge must run along each of them
  };

  bool picks(std::size_t entry, const Segment& edge, Point point) const;
  std::vector<Segment> cutAtCarrierEnds(const Segment& edge) const;
  std::vector<Point> switchesWithin(const Segment& edge, double step, double first, double last) const;

  std::vector<Entry> entries_;
  double tolerance_;
  double sliver_;
};

}  // namespace wavebound
