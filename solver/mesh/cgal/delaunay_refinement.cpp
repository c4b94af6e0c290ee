// Delaunay refinement (Ruppert, Chew) with off-centres (Üngör), on CGAL's constrained triangulation. CGAL's
// own Mesh_2 also keeps boundary edges clear of points across a gap, which fills the banks of a thin slit
// with cells as small as the slit is wide. Here only the inside counts.
#include "solver/mesh/cgal/delaunay_refinement.h"

#include <CGAL/Constrained_Delaunay_triangulation_2.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Triangulation_face_base_with_info_2.h>
#include <CGAL/Triangulation_vertex_base_with_info_2.h>

#include <cstdint>
#include <numbers>
#include <queue>
#include <set>

#include "solver/base/errors.h"
#include "solver/geometry/box_tree.h"
#include "solver/geometry/loops.h"

namespace wavebound {
namespace {

struct VertexInfo {
  std::array<int, 2> edge{-1, -1};  ///< as in Seed
  int seed = -1;
  int number = -1;  ///< in the finished mesh
  bool onBoundary = false;
};

struct FaceInfo {
  bool inside = false;
  int visit = 0;  ///< the last search that came here
};

using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;
using FaceBase =
    CGAL::Constrained_triangulation_face_base_2<Kernel,
                                                CGAL::Triangulation_face_base_with_info_2<FaceInfo, Kernel>>;
using Structure =
    CGAL::Triangulation_data_structure_2<CGAL::Triangulation_vertex_base_with_info_2<VertexInfo, Kernel>,
                                         FaceBase>;
using Triangulation =
    CGAL::Constrained_Delaunay_triangulation_2<Kernel, Structure,
                                               CGAL::No_constraint_intersection_requiring_constructions_tag>;
using Vertex = Triangulation::Vertex_handle;
using Face = Triangulation::Face_handle;
using Side = Triangulation::Edge;  // a face, and its corner opposite the side

constexpr double degree = std::numbers::pi / 180;
constexpr double leastAngle = 25 * degree;
constexpr double sharpCorner = 35 * degree;
constexpr double bluntAngle = 120 * degree;

Point at(Vertex vertex) { return {vertex->point().x(), vertex->point().y()}; }
Kernel::Point_2 exact(Point point) { return {point.x, point.y}; }
Vertex startOf(const Side& side) { return side.first->vertex(Triangulation::ccw(side.second)); }
Vertex endOf(const Side& side) { return side.first->vertex(Triangulation::cw(side.second)); }
double lengthOf(const Side& side) { return length(at(endOf(side)) - at(startOf(side))); }
/// Of the region, or of a part of it: an interface is kept as the boundary is.
bool isBoundary(const Side& side) { return side.first->is_constrained(side.second); }
bool turnsLeft(Point a, Point b, Point c) { return CGAL::left_turn(exact(a), exact(b), exact(c)); }

bool isNarrower(Point apex, Point a, Point b, double angle) {
  return dot(a - apex, b - apex) > std::cos(angle) * length(a - apex) * length(b - apex);
}

bool facesAngleUnder(const Side& side, double angle) {
  return isNarrower(at(side.first->vertex(side.second)), at(startOf(side)), at(endOf(side)), angle);
}

/// The sides of a face from the shortest to the longest.
std::array<Side, 3> sidesByLength(Face face) {
  std::array<Side, 3> sides{{{face, 0}, {face, 1}, {face, 2}}};
  std::array lengths{lengthOf(sides[0]), lengthOf(sides[1]), lengthOf(sides[2])};
  for (const int first : {0, 1, 0}) {
    if (lengths[first] <= lengths[first + 1]) continue;
    std::swap(lengths[first], lengths[first + 1]);
    std::swap(sides[first], sides[first + 1]);
  }
  return sides;
}

class Refinement {
 public:
  Refinement(const Seeds& seeds, double size, const std::stop_token& stop)
      : size_(size), stop_(stop), hasInterfaces_(!seeds.interfaces.empty()) {
    for (const Seed& seed : seeds.points) seedPoints_.push_back(seed.point);
    const Box box = boundingBox(seedPoints_);
    thinWall_ = std::min(size, box.diagonal() / 10) / 100;
    smallest_ = 4 * coincidenceTolerance(box);
    insertSeeds(seeds, boxAround(box.low, box.high, box.diagonal()));
    markInside(seeds);
  }

  bool run(double mostCells) {
    for (const Face face : triangulation_.finite_face_handles()) {
      throwIfCancelled(stop_);
      cells_ += face->info().inside ? 1 : 0;
      enqueueIfBad(face);
    }
    while (!queue_.empty() && cells_ <= mostCells) {
      throwIfCancelled(stop_);
      const BadFace bad = queue_.top();
      queue_.pop();
      if (!bad.remains() || !improve(bad.face)) continue;
      // Cutting a boundary edge nearby may have left the face as it was.
      if (bad.remains()) enqueueIfBad(bad.face);
    }
    return cells_ <= mostCells;
  }

  Mesh mesh() {
    Mesh result;
    for (const Face face : triangulation_.finite_face_handles()) {
      for (int corner = 0; corner < 3 && face->info().inside; ++corner) {
        int& number = face->vertex(corner)->info().number;
        if (number < 0) {
          number = result.vertexCount();
          result.vertices.push_back(at(face->vertex(corner)));
        }
        result.corners.push_back(number);
      }
    }
    return result;
  }

 private:
  struct BadFace {
    std::pair<double, std::int64_t> urgency;  ///< short edges first, then first come
    Face face;
    std::array<Vertex, 3> corners;
    /// Insertion reuses faces and frees none. A search round a corner would be slow at the hub of a fan.
    bool remains() const {
      return std::ranges::all_of(corners, [&](Vertex corner) { return face->has_vertex(corner); });
    }
    bool operator<(const BadFace& other) const { return urgency > other.urgency; }
  };

  /// The frame keeps the boundary off the convex hull, where rounded points would make flat faces.
  void insertSeeds(const Seeds& seeds, const Box& frame) {
    for (const Point corner : outline({Rectangle{frame.low, frame.high}}, 0))
      triangulation_.insert(exact(corner));
    std::vector<Vertex> vertices(seeds.points.size());
    const std::vector<int> order = hilbertOrder(seedPoints_);
    Face hint;
    // Coarse samples go in first, which keeps each insertion local.
    for (std::size_t stride = 1 << 20; stride > 0; stride /= 16) {
      for (std::size_t place = 0; place < order.size(); place += stride) {
        const int seed = order[place];
        if (vertices[seed] != Vertex()) continue;
        throwIfCancelled(stop_);
        vertices[seed] = triangulation_.insert(exact(seedPoints_[seed]), hint);
        vertices[seed]->info() = {seeds.points[seed].edge, seed, -1, seeds.points[seed].onBoundary};
        hint = vertices[seed]->face();
      }
    }
    try {
      for (const auto* lines : {&seeds.boundary, &seeds.interfaces}) {
        for (const auto& [from, to] : *lines) {
          throwIfCancelled(stop_);
          if (vertices[from] != vertices[to]) triangulation_.insert_constraint(vertices[from], vertices[to]);
        }
      }
    } catch (const Triangulation::Intersection_of_constraints_exception&) {
      throw InputError("domain.shapes",
                       "Two edges are too close to tell apart. Move them together, or apart.");
    }
  }

  void markInside(const Seeds& seeds) {
    std::set<std::pair<int, int>> interfaces;
    for (const auto& [from, to] : seeds.interfaces) interfaces.emplace(std::minmax(from, to));
    const auto leavesOrEnters = [&](const Side& side) {
      return isBoundary(side) &&
             !interfaces.contains(std::minmax(startOf(side)->info().seed, endOf(side)->info().seed));
    };
    std::vector<Face> pending{triangulation_.infinite_face()};
    pending.back()->info().visit = ++visit_;
    while (!pending.empty()) {
      const Face face = pending.back();
      pending.pop_back();
      for (int side = 0; side < 3; ++side) {
        const Face next = face->neighbor(side);
        if (next->info().visit == visit_) continue;
        next->info() = {face->info().inside != leavesOrEnters({face, side}), visit_};
        pending.push_back(next);
      }
    }
  }

  /// Whether the side spans a wall or a wedge that no sensible number of well-shaped cells could fill.
  bool spansNarrows(const Side& side) const {
    const VertexInfo& one = startOf(side)->info();
    const VertexInfo& other = endOf(side)->info();
    if (isBoundary(side) || !one.onBoundary || !other.onBoundary) return false;
    return lengthOf(side) < thinWall_ || formSharpCorner(one.edge, other.edge);
  }

  bool formSharpCorner(std::array<int, 2> in, std::array<int, 2> out) const {
    if (in[0] < 0 || out[0] < 0) return false;
    // An interface may meet another line head to head.
    if (hasInterfaces_ && (in[0] == out[0]) != (in[1] == out[1])) std::swap(in[0], in[1]);
    if (in[1] != out[0]) std::swap(in, out);
    return in[1] == out[0] &&
           isNarrower(seedPoints_[in[1]], seedPoints_[in[0]], seedPoints_[out[1]], sharpCorner);
  }

  void enqueueIfBad(Face face) {
    if (!face->info().inside) return;
    const auto [shortest, middle, longest] = sidesByLength(face);
    if (lengthOf(longest) <= size_) {
      if (!facesAngleUnder(shortest, leastAngle) || lengthOf(longest) < smallest_) return;
      const bool fillsCorner = isBoundary(middle) && isBoundary(longest);
      if ((fillsCorner || spansNarrows(shortest)) && facesAngleUnder(longest, bluntAngle)) return;
    }
    queue_.push({{lengthOf(shortest), ++serial_}, face, {face->vertex(0), face->vertex(1), face->vertex(2)}});
  }

  void enqueueRound(Vertex vertex) {
    const auto first = triangulation_.incident_faces(vertex);
    auto face = first;
    do {
      enqueueIfBad(face);
    } while (++face != first);
  }

  /// The circumcentre or, if nearer, the point that makes a just acceptable triangle with the shortest side.
  static Point steinerPoint(const Side& shortest) {
    const Point a = at(startOf(shortest));
    const Point b = at(endOf(shortest));
    const Point c = at(shortest.first->vertex(shortest.second));
    const double cotangent = dot(a - c, b - c) / std::abs(cross(b - a, c - a));
    const double height = std::min(cotangent / 2, 0.475 / std::tan(leastAngle / 2));
    return midpoint(a, b) + height * Point{a.y - b.y, b.x - a.x};
  }

  /// A boundary edge that hides the point from the face, or that the point would crowd.
  std::optional<Side> edgeInTheWay(Face start, Point point) {
    std::vector<Face> cavity{start};
    start->info().visit = ++visit_;
    for (std::size_t next = 0; next < cavity.size(); ++next) {
      for (int corner = 0; corner < 3; ++corner) {
        const Side side{cavity[next], corner};
        const Face beyond = side.first->neighbor(corner);
        if (isBoundary(side)) {
          const Point a = at(startOf(side));
          const Point b = at(endOf(side));
          if (dot(a - point, b - point) < 0 || !turnsLeft(a, b, point)) return side;
        } else if (beyond->info().visit != visit_ && triangulation_.test_conflict(exact(point), beyond)) {
          beyond->info().visit = visit_;
          cavity.push_back(beyond);
        }
      }
    }
    return std::nullopt;
  }

  bool improve(Face face) {
    const auto [shortest, middle, longest] = sidesByLength(face);
    if (isBoundary(longest) && !facesAngleUnder(longest, bluntAngle)) return cut(longest);
    const Point point = steinerPoint(shortest);
    if (!triangulation_.test_conflict(exact(point), face)) return false;
    if (const auto side = edgeInTheWay(face, point)) return cut(*side);

    const std::size_t before = triangulation_.number_of_vertices();
    const Vertex vertex = triangulation_.insert(exact(point), face);
    if (triangulation_.number_of_vertices() == before) return false;
    const auto first = triangulation_.incident_faces(vertex);
    auto around = first;
    do {
      around->info().inside = true;
    } while (++around != first);
    cells_ += 2;
    enqueueRound(vertex);
    return true;
  }

  /// The edge of the region that a boundary side is part of.
  static std::array<int, 2> regionEdge(const Side& side) {
    const VertexInfo& start = startOf(side)->info();
    const VertexInfo& end = endOf(side)->info();
    if (start.edge[0] >= 0) return start.edge;
    return end.edge[0] >= 0 ? end.edge : std::array{start.seed, end.seed};
  }

  /// How far along a boundary side to cut it.
  double cutShare(const Side& side) const {
    const Point a = at(startOf(side));
    const Point span = at(endOf(side)) - a;
    // Across narrows, points that face each other give right angles.
    const Vertex across = side.first->vertex(side.second);
    if (across->info().onBoundary && !facesAngleUnder(side, bluntAngle) &&
        (cross(span, at(across) - a) < thinWall_ * length(span) ||
         formSharpCorner(regionEdge(side), across->info().edge))) {
      return dot(at(across) - a, span) / dot(span, span);
    }
    // Next to a corner, cuts at powers of two keep its two edges from crowding each other for ever.
    const bool fromCorner = startOf(side)->info().edge[0] < 0;
    if (fromCorner == (endOf(side)->info().edge[0] < 0)) return 0.5;
    const double share = std::ldexp(size_, std::ilogb(length(span) / size_ / 1.5)) / length(span);
    return fromCorner ? share : 1 - share;
  }

  bool cut(const Side& side) {
    const Vertex start = startOf(side);
    const Vertex end = endOf(side);
    const double share = cutShare(side);
    if (std::min(share, 1 - share) * lengthOf(side) < smallest_) return false;
    const Point point = at(start) + share * (at(end) - at(start));
    const Point inner = at(side.first->vertex(side.second));
    const Point outer = at(triangulation_.mirror_vertex(side.first, side.second));
    if (!turnsLeft(at(start), point, inner) || !turnsLeft(point, at(end), inner) ||
        !turnsLeft(point, at(start), outer) || !turnsLeft(at(end), point, outer)) {
      return false;
    }

    const bool isInterface = side.first->neighbor(side.second)->info().inside;
    const VertexInfo info{regionEdge(side), -1, -1, true};
    const Vertex vertex = triangulation_.insert(exact(point), Triangulation::EDGE, side.first, side.second);
    vertex->info() = info;
    // Counter-clockwise round the new vertex, the inside runs from the side's end to its start.
    auto face = triangulation_.incident_faces(vertex);
    const auto leading = [&] { return face->vertex(Triangulation::ccw(face->index(vertex))); };
    while (leading() != end) ++face;
    for (; leading() != start; ++face) face->info().inside = true;
    for (; leading() != end; ++face) face->info().inside = isInterface;
    cells_ += isInterface ? 2 : 1;
    enqueueRound(vertex);
    return true;
  }

  double size_;
  const std::stop_token& stop_;
  bool hasInterfaces_;
  double thinWall_ = 0;
  double smallest_ = 0;  ///< no edge is cut below this
  std::vector<Point> seedPoints_;
  Triangulation triangulation_;
  std::priority_queue<BadFace> queue_;
  std::int64_t serial_ = 0;
  int visit_ = 0;
  int cells_ = 0;
};

}  // namespace

std::optional<Mesh> triangulate(const Seeds& seeds, double size, double mostCells,
                                const std::stop_token& stop) {
  Refinement refinement(seeds, size, stop);
  if (!refinement.run(mostCells)) return std::nullopt;
  return refinement.mesh();
}

}  // namespace wavebound
