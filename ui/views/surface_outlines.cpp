#include "ui/views/surface_outlines.h"

#include "solver/geometry/segment_index.h"

namespace wavebound {

int pointOnSide(const DisplayMesh& display, MeshEdges::Edge edge, int along) {
  const int n = display.subdivision;
  const int back = n - along;
  const bool triangle = display.mesh->type == CellType::triangle;
  using Places = std::array<std::array<int, 2>, 4>;
  const auto [i, j] = (triangle ? Places{{{along, 0}, {back, along}, {0, back}}}
                                : Places{{{along, 0}, {n, along}, {back, n}, {0, back}}})[edge.side];
  const int rowStart = j * (n + 1) - (triangle ? j * (j - 1) / 2 : 0);
  return display.lattice[edge.cell * display.pointsPerCell + rowStart + i];
}

SurfaceOutlines::SurfaceOutlines(const DisplayMesh& display, const MeshEdges& edges, const Outlines& outlines,
                                 bool bars) {
  const DomainUnits units(edges.box);
  const double tolerance = 4 * coincidenceTolerance(edges.box);
  for (const LineKind kind : lineKinds) {
    if (outlines[kind].empty() || bars != (kind == LineKind::driven)) continue;
    const SegmentIndex lines(outlines[kind]);
    for (const MeshEdges::Edge edge : kind == LineKind::medium ? edges.inner : edges.boundary) {
      const auto [start, end] = edges.ends(edge);
      if (!lines.carries({start, end}, tolerance)) continue;
      for (int part = 0; part < display.subdivision; ++part) {
        const int from = pointOnSide(display, edge, part);
        const int to = pointOnSide(display, edge, part + 1);
        addStrokes(kind, from, to,
                   {units.fromProblem(display.points[from]), units.fromProblem(display.points[to])});
      }
    }
  }
}

void SurfaceOutlines::addStrokes(LineKind kind, int from, int to, const Segment& scaled) {
  const auto add = [&](double first, double last, float lift) {
    for (const double share : {first, last}) ends_.push_back({from, to, static_cast<float>(share), lift});
  };
  if (kind == LineKind::fixed || kind == LineKind::free) {
    add(0, 1, 0);
    add(0, 1, kind == LineKind::fixed ? 0.002F : 0.012F);
    return;
  }
  // Dashes are counted along the nearer axis, so that they run on from edge to edge in any order.
  const double period = kind == LineKind::medium ? 0.012 : 0.028;
  const double inked = kind == LineKind::open ? 0.55 : 0.35;
  const Point span = scaled.to - scaled.from;
  const auto axis = std::abs(span.x) > std::abs(span.y) ? &Point::x : &Point::y;
  const double start = scaled.from.*axis / period;
  const double end = scaled.to.*axis / period;
  const auto shareAt = [&](double phase) { return std::clamp((phase - start) / (end - start), 0.0, 1.0); };
  for (auto dash = std::lround(std::floor(std::min(start, end))); dash < std::max(start, end); ++dash) {
    if (shareAt(dash) == shareAt(dash + inked)) continue;
    if (kind != LineKind::driven) {
      add(shareAt(dash), shareAt(dash + inked), 0);
    } else if (dash >= std::min(start, end)) {
      // An upright bar.
      for (const float lift : {-0.025F, 0.025F})
        ends_.push_back({from, to, static_cast<float>(shareAt(dash)), lift});
    }
  }
}

void SurfaceOutlines::place(const float* surface, float* ends) const {
  for (const auto& [from, to, share, lift] : ends_) {
    for (int axis = 0; axis < 3; ++axis)
      *ends++ = std::lerp(surface[3 * from + axis], surface[3 * to + axis], share) + (axis == 2 ? lift : 0);
  }
}

}  // namespace wavebound
