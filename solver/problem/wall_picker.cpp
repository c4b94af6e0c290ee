#include "solver/problem/wall_picker.h"

#include <numbers>

#include "solver/base/errors.h"
#include "solver/base/text.h"
#include "solver/problem/label_search.h"
#include "solver/problem/wave_data.h"

namespace wavebound {

bool isCorner(const Segment& in, const Segment& out) {
  const Point before = in.to - in.from;
  const Point after = out.to - out.from;
  return dot(before, after) < std::cos(4 * std::numbers::pi / chordsPerTurn) * length(before) * length(after);
}

double longestSliver(const Box& box) { return 2e-3 * box.diagonal(); }

int sideCount(const Shape& shape) {
  if (const auto* polygon = std::get_if<Polygon>(&shape.form))
    return static_cast<int>(polygon->vertices.size());
  return std::holds_alternative<Rectangle>(shape.form) ? 4 : 0;
}

std::vector<Segment> sidesPicked(const Domain& domain, const Wall& wall, double chord,
                                 const std::string& key) {
  if (domain.mesh) throw InputError(key + ".shape", "A loaded mesh has no shapes. Pick by label or where.");
  const int index = wall.shape.value_or(-1);
  if (index < 0 || index >= std::ssize(domain.shapes)) {
    throw InputError(key + ".shape", "Give the number of one of the domain's shapes. It has " +
                                         formatCount(std::ssize(domain.shapes)) + ", counted from 0.");
  }
  const Shape& shape = domain.shapes[index];
  const int count = sideCount(shape);
  if (wall.side && (*wall.side < 0 || *wall.side >= count)) {
    throw InputError(key + ".side", count == 0 ? "A round shape has no sides. Pick a part of it with where."
                                               : "The shape has " + formatCount(count) +
                                                     " sides, counted from 0, and none is " +
                                                     formatCount(*wall.side) + ".");
  }
  const std::vector<Segment> sides = segmentsOf({outline(shape, chord)});
  return wall.side ? std::vector{sides[*wall.side]} : sides;
}

WallPicker::WallPicker(const Problem& problem, double chord, const Box& box)
    : tolerance_(4 * coincidenceTolerance(box)), sliver_(longestSliver(box)) {
  const Domain& domain = problem.domain;
  for (const Wall& wall : problem.walls) {
    const std::string key = keyOfWall(entries_.size());
    Entry& entry = entries_.emplace_back(Entry{wall.kind, isDriven(wall)});
    if (!isBlank(wall.where)) entry.where = compileFormula(problem, key + ".where", wall.where);
    if (wall.shape || wall.side) entry.carriers.emplace_back(sidesPicked(domain, wall, chord, key));
    if (wall.label.empty()) continue;
    std::vector<Segment> edges;
    for (const auto& [from, to] : labelledEdges(domain, wall.label, key + ".label"))
      edges.push_back({domain.mesh->vertices[from], domain.mesh->vertices[to]});
    entry.carriers.emplace_back(std::move(edges));
  }
}

bool WallPicker::picks(std::size_t entry, const Segment& edge, Point point) const {
  const auto& [kind, driven, where, carriers] = entries_[entry];
  const auto carriesEdge = [&](const SegmentIndex& carrier) { return carrier.carries(edge, tolerance_); };
  if (!std::ranges::all_of(carriers, carriesEdge)) return false;
  const double value = where ? (*where)(point.x, point.y, 0) : 1;
  if (std::isnan(value)) {
    throw InputError(keyOfWall(entry) + ".where", "The formula has no value at " + formatPoint(point) +
                                                      ". Write a comparison, such as x > 0.5.");
  }
  return value != 0;
}

int WallPicker::entryAt(const Segment& edge, double share) const {
  int entry = static_cast<int>(entries_.size()) - 1;
  while (entry >= 0 && !picks(entry, edge, along(edge, share))) --entry;
  return entry;
}

WallPicker::Rule WallPicker::ruleAt(const Segment& edge, double share) const {
  const int entry = entryAt(edge, share);
  if (entry < 0) return {WallKind::fixed, -1};
  return {entries_[entry].kind, entries_[entry].driven ? entry : -1};
}

/// One straight edge of the domain may be made of the sides of several shapes.
std::vector<Segment> WallPicker::cutAtCarrierEnds(const Segment& edge) const {
  std::vector<Point> cuts;
  for (const Entry& entry : entries_) {
    for (const SegmentIndex& carrier : entry.carriers) {
      carrier.near(edge, tolerance_, [&](int index) {
        for (const Point end : {carrier.segments()[index].from, carrier.segments()[index].to}) {
          if (distanceToSegment(end, edge.from, edge.to) <= tolerance_) cuts.push_back(end);
        }
      });
    }
  }
  std::ranges::sort(cuts, {}, [&](Point cut) { return length(cut - edge.from); });
  std::vector<Segment> pieces{edge};
  for (const Point cut : cuts) {
    if (std::min(length(cut - pieces.back().from), length(cut - edge.to)) <= 4 * tolerance_) continue;
    pieces.back().to = cut;
    pieces.push_back({cut, edge.to});
  }
  return pieces;
}

/// Searches between the shares `first` and `last`. A chord of a curve is judged by its ends alone, since only
/// they lie on the curve.
std::vector<Point> WallPicker::switchesWithin(const Segment& edge, double step, double first,
                                              double last) const {
  constexpr double samplesPerStep = 32;
  const double steps = length(edge.to - edge.from) / step;
  const int samples = steps < 1.001 ? 1 : static_cast<int>(samplesPerStep * steps);
  std::vector<Point> switches;
  double low = first;
  Rule kind = ruleAt(edge, low);
  for (int sample = 1; sample <= samples; ++sample) {
    const double reach = first + (last - first) * sample / samples;
    if (const Rule next = ruleAt(edge, reach); next != kind) {
      double high = reach;
      for (int halving = 0; halving < std::numeric_limits<double>::digits; ++halving) {
        const double middle = (low + high) / 2;
        (ruleAt(edge, middle) == kind ? low : high) = middle;
      }
      const Point place = along(edge, high);
      // A formula such as x == 0.5 switches twice in one place, and picks no edge.
      if (!switches.empty() && length(place - switches.back()) <= 4 * tolerance_) {
        switches.pop_back();
      } else {
        switches.push_back(place);
      }
      kind = next;
    }
    low = reach;
  }
  return switches;
}

Region WallPicker::withChangesMarked(const Region& region, double step, const std::stop_token& stop) const {
  if (entries_.empty()) return region;
  Region marked;
  for (const Loop& loop : region.loops) {
    Loop& vertices = marked.loops.emplace_back();
    const std::vector<Segment> edges = segmentsOf({loop});
    for (std::size_t at = 0; at < edges.size(); ++at) {
      throwIfCancelled(stop);
      const bool fromCorner = isCorner(edges[(at + edges.size() - 1) % edges.size()], edges[at]);
      const bool toCorner = isCorner(edges[at], edges[(at + 1) % edges.size()]);
      std::optional<Rule> before;
      for (const Segment& piece : cutAtCarrierEnds(edges[at])) {
        // A switch next to a vertex is moved onto it.
        const double size = length(piece.to - piece.from);
        const auto margin = [&](bool corner) {
          return std::min(sliver_, std::min(size, step) / (corner ? 4 : 64)) / size;
        };
        const double first = margin(fromCorner && piece.from == edges[at].from);
        const double last = 1 - margin(toCorner && piece.to == edges[at].to);
        if (before != ruleAt(piece, first)) vertices.push_back(piece.from);
        std::ranges::copy(switchesWithin(piece, step, first, last), std::back_inserter(vertices));
        before = ruleAt(piece, last);
      }
    }
  }
  return marked;
}

}  // namespace wavebound
