#include "solver/io/import/overshoots.h"

#include "solver/io/import/outlines.h"

namespace wavebound::importing {
namespace {

/// Segment s has the ends 2s and 2s + 1.
Point& placeOf(std::vector<Segment>& segments, int end) {
  return end % 2 == 0 ? segments[end / 2].from : segments[end / 2].to;
}

/// A segment near a loose end of its chain, running away from that.
struct Piece {
  Segment line;
  int end = 0;       ///< the one at `line.from`
  int first = 0;     ///< the piece at the loose end
  double start = 0;  ///< from the loose end
  double reach = 0;  ///< the most that may be cut off
};

struct Corner {
  double overshoot = 0;
  std::array<int, 2> pieces{};
  Point place;
};

/// For each end the one other end at its place; −1 if there is none, and −2 if there are several.
std::vector<int> partnersOf(const std::vector<Point>& ends, double tolerance) {
  const std::vector<int> node = representatives(ends, tolerance);
  std::vector<int> partner(ends.size(), -1);
  for (int end = 0; end < std::ssize(ends); ++end) {
    if (node[end] == end) continue;
    partner[end] = node[end];
    partner[node[end]] = partner[node[end]] == -1 ? end : -2;
  }
  for (std::size_t end = 0; end < ends.size(); ++end) {
    if (partner[node[end]] == -2) partner[end] = -2;
  }
  return partner;
}

/// Up to a third of each open chain, from each end that does not rest on a closed loop.
std::vector<Piece> loosePieces(const std::vector<Point>& ends, const Box& box,
                               const std::vector<Loop>& closed) {
  const double tolerance = coincidenceTolerance(box);
  const std::vector<int> partner = partnersOf(ends, tolerance);
  std::vector<Piece> pieces;
  if (std::ranges::count(partner, -1) < 2) return pieces;
  const std::vector<Segment> walls = segmentsOf(closed);
  const BoxTree wallTree(boxesOf(walls));
  for (int loose = 0; loose < std::ssize(ends); ++loose) {
    if (partner[loose] != -1) continue;
    bool rests = false;
    wallTree.near(ends[loose], ends[loose], tolerance, [&](int wall) {
      rests |= distanceToSegment(ends[loose], walls[wall].from, walls[wall].to) <= tolerance;
    });
    if (rests) continue;
    double whole = 0;
    for (int end = loose; end >= 0; end = partner[end ^ 1]) whole += length(ends[end ^ 1] - ends[end]);
    const double reach = std::min(whole / 3, box.diagonal() / 5);
    const int first = static_cast<int>(pieces.size());
    double start = 0;
    for (int end = loose; end >= 0 && start < reach; end = partner[end ^ 1]) {
      pieces.push_back({{ends[end], ends[end ^ 1]}, end, first, start, reach});
      start += length(ends[end ^ 1] - ends[end]);
    }
  }
  return pieces;
}

/// Where the pieces meet, if both are within reach there. A loose end may fall short by `slack`.
std::optional<Corner> cornerOf(const Piece& a, const Piece& b, double slack) {
  const Point u = a.line.to - a.line.from;
  const Point v = b.line.to - b.line.from;
  if (!(std::abs(cross(u, v)) > 1e-3 * length(u) * length(v))) return std::nullopt;
  const double alongA = cross(b.line.from - a.line.from, v) / cross(u, v);
  const double alongB = cross(b.line.from - a.line.from, u) / cross(u, v);
  Corner corner{.place = a.line.from + alongA * u};
  for (const auto& [piece, along] : {std::pair(&a, alongA), std::pair(&b, alongB)}) {
    const double cut = piece->start + along * length(piece->line.to - piece->line.from);
    if (along > 1 + 1e-9 || cut > piece->reach || cut < (piece->start == 0 ? -slack : piece->start))
      return std::nullopt;
    corner.overshoot += std::abs(cut);
  }
  return corner;
}

/// The shortest overshoots first. None in a thicket of loose lines, which is no outline.
std::vector<Corner> cornersOf(const std::vector<Piece>& pieces, double slack) {
  std::vector<Segment> lines;
  lines.reserve(pieces.size());
  for (const Piece& piece : pieces) lines.push_back(piece.line);
  const BoxTree tree(boxesOf(lines));
  std::vector<Corner> corners;
  std::size_t tried = 0;
  for (int at = 0; at < std::ssize(pieces); ++at) {
    tree.near(lines[at].from, lines[at].to, slack, [&](int other) {
      ++tried;
      if (pieces[other].first <= pieces[at].first) return;
      if (const auto corner = cornerOf(pieces[at], pieces[other], slack))
        corners.push_back({corner->overshoot, {at, other}, corner->place});
    });
    if (tried > 5'000'000) return {};
  }
  std::ranges::stable_sort(corners, {}, &Corner::overshoot);
  return corners;
}

}  // namespace

std::vector<Segment> withoutOvershoots(std::vector<Segment> segments, const std::vector<Loop>& closed) {
  std::vector<Point> ends;
  for (const Segment& segment : segments) ends.insert(ends.end(), {segment.from, segment.to});
  const Box box = boundingBox(ends);
  const std::vector<Piece> pieces = loosePieces(ends, box, closed);
  const std::vector<Corner> corners = cornersOf(pieces, 1e-3 * box.diagonal());
  if (corners.empty()) return {};
  const LoopIndex index(closed);
  std::vector<double> sizes;
  sizes.reserve(closed.size());
  for (const Loop& loop : closed) sizes.push_back(boundingBox(loop).diagonal());
  std::vector<bool> isCut(pieces.size());
  for (const auto& [overshoot, meeting, place] : corners) {
    const Piece& a = pieces[meeting[0]];
    const Piece& b = pieces[meeting[1]];
    if (isCut[a.first] || isCut[b.first]) continue;
    // Centre lines cross in a hole that is smaller than they are.
    const double longest = std::max(length(a.line.to - a.line.from), length(b.line.to - b.line.from));
    if (!closed.empty() &&
        std::ranges::any_of(index.around(place), [&](int loop) { return sizes[loop] < longest; }))
      continue;
    for (const int piece : meeting) {
      isCut[pieces[piece].first] = true;
      for (int before = pieces[piece].first; before < piece; ++before) segments[pieces[before].end / 2] = {};
      placeOf(segments, pieces[piece].end) = place;
    }
  }
  std::erase_if(segments, [](const Segment& segment) { return segment.from == segment.to; });
  return segments;
}

}  // namespace wavebound::importing
