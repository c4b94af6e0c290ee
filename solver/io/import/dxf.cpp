// ASCII DXF: the lines that are visible in model space, chained into loops.
#include <map>
#include <numbers>
#include <set>
#include <span>

#include "solver/base/text.h"
#include "solver/io/import/dxf_records.h"
#include "solver/io/import/formats.h"
#include "solver/io/import/outlines.h"

namespace wavebound::importing {
namespace {

constexpr double fullTurn = 2 * std::numbers::pi;

using Records = std::span<const DxfRecord>;

/// The group code 0 above the first SECTION.
std::optional<std::size_t> firstGroup(const Source& source) {
  Scanner in(source);
  std::string_view before;
  for (int lines = 0; lines < 200 && !in.atEnd(); ++lines) {
    const std::string_view line = trimmed(in.line());
    if (before == "0" && sameWord(line, "SECTION")) return before.data() - source.content().data();
    before = line;
  }
  return std::nullopt;
}

struct Vertex {
  Point point;
  double bulge = 0;  ///< tan(θ/4) of the arc to the next vertex
};

Path polyline(std::vector<Vertex> vertices, bool closed, const Transform& placement) {
  if (closed) vertices.push_back(vertices.front());
  Path path(placement, vertices.front().point);
  for (std::size_t at = 1; at < vertices.size(); ++at) {
    const auto [from, bulge] = vertices[at - 1];
    const Point to = vertices[at].point;
    if (std::abs(bulge) < 1e-6 || from == to) {
      path.lineTo(to);
      continue;
    }
    const Point centre = midpoint(from, to) + (1 / bulge - bulge) / 4 * Point{from.y - to.y, to.x - from.x};
    const Point radius = from - centre;
    path.curveTo(to, arc({radius, {-radius.y, radius.x}, centre}, 0, 4 * std::atan(bulge)));
  }
  return path;
}

/// Counter-clockwise on the unit circle; all of it if the ends meet.
Path arcPath(const Transform& circle, double start, double end) {
  const double sweep = end - start - fullTurn * std::floor((end - start) / fullTurn);
  if (sweep < 1e-6 || sweep > fullTurn - 1e-5) return Path::ellipse(circle);
  const Curve curve = arc({}, start, sweep);
  Path path(circle, curve(0));
  path.curveTo(curve(1), curve);
  return path;
}

/// Centre lines and hidden edges are no boundary.
bool isConstruction(std::string_view lineType) {
  const std::string name = lowerCase(lineType);
  return name.starts_with("center") || name.starts_with("phantom") || name.starts_with("hidden") ||
         name.starts_with("dashdot");
}

class DxfReader {
 public:
  explicit DxfReader(const Source& source)
      : source_(source), records_(dxfRecords(source, firstGroup(source).value_or(0))) {}

  ImportedDomain read() {
    for (const Records section : indexRecords()) draw(section, {}, 0);
    std::string skipped;
    for (const std::string& type : skipped_) skipped += (skipped.empty() ? "" : ", ") + type;
    if (paths_.empty()) {
      source_.refuse("The drawing has no visible lines in model space" +
                     (skipped.empty() ? "" : ", only " + skipped) +
                     ". Draw the outline with lines, arcs, circles or polylines, or explode what is there.");
    }
    std::vector<std::string> notes;
    if (!skipped.empty()) notes.push_back("Left out " + skipped + ".");
    const Box box = extent();
    if (steepest_ > 1e-6 * box.diagonal()) {
      source_.refuse("This drawing is 3D: a line rises by " + formatNumber(steepest_) +
                     " in z. Flatten it, or export a section.");
    }
    std::vector<std::string> remarks;
    std::vector<Shape> shapes = enclose(remarks);
    if (dropDistantPaths(shapes)) {
      remarks = {"Left out lines far from the outline."};
      shapes = enclose(remarks);
    }
    notes.insert(notes.end(), remarks.begin(), remarks.end());
    return outlineDomain(std::move(shapes), std::move(notes));
  }

 private:
  struct Layer {
    bool off = false;
    std::string_view lineType;
  };
  struct Block {
    Point base;
    Records entities;
  };

  Box extent() const {
    Box box;
    for (const Path& path : paths_) path.includeIn(box);
    return box;
  }

  std::vector<Shape> enclose(std::vector<std::string>& notes) const {
    Flattener flatten(extent());
    std::vector<Segment> segments;
    for (const Path& path : paths_) appendSegments(flatten(path), segments);
    return flatten.withRoundShapes(enclosedShapes(std::move(segments), notes));
  }

  /// Chords and gaps are measured against the whole drawing, which a stray line at the origin of a site plan
  /// makes vast. True if there were such lines.
  bool dropDistantPaths(const std::vector<Shape>& shapes) {
    if (shapes.empty()) return false;
    Box outline;
    for (const Shape& shape : shapes) {
      const Box box = boundingBox(shape);
      outline.include(box.low);
      outline.include(box.high);
    }
    return std::erase_if(paths_, [&](const Path& path) {
             Box both = outline;
             path.includeIn(both);
             return both.diagonal() > 10 * outline.diagonal();
           }) > 0;
  }

  /// Finds layers and blocks, and returns the sections of entities.
  std::vector<Records> indexRecords() {
    std::vector<Records> sections;
    for (auto at = records_.begin(); at != records_.end(); ++at) {
      const std::string name = lowerCase(at->text(2));
      const auto contents = [&] {
        return Records(at + 1, std::find_if(at + 1, records_.end(), [](const DxfRecord& next) {
                         return next.is("SECTION") || next.is("BLOCK");
                       }));
      };
      if (at->is("LAYER")) layers_[name] = {(at->integer(70) & 1) != 0 || at->integer(62) < 0, at->text(6)};
      if (at->is("BLOCK")) blocks_[name] = {at->point(10), contents()};
      if (at->is("SECTION") && name == "entities") sections.push_back(contents());
    }
    layers_["defpoints"].off = true;
    return sections;
  }

  void skip(const std::string& what) {
    if (skipped_.size() < 10) skipped_.insert(what);
  }

  bool isShown(const DxfRecord& entity) {
    const auto found = layers_.find(lowerCase(entity.text(8)));
    const Layer layer = found == layers_.end() ? Layer{} : found->second;
    const std::string_view own = entity.text(6);
    if (entity.integer(67) == 1 || entity.integer(60) == 1) return false;  // on paper, or invisible
    if (layer.off) {
      skip("hidden layers");
    } else if (isConstruction(own.empty() || sameWord(own, "BYLAYER") ? layer.lineType : own)) {
      skip("centre lines and hidden edges");
    } else {
      return true;
    }
    return false;
  }

  /// Blocks within blocks could make a short file take for ever.
  void spend(const DxfRecord& entity, int depth) {
    effort_ += 1 + entity.groups().size();
    if (depth > 50 || effort_ > 10'000'000 + source_.content().size()) {
      entity.refuse(
          "Blocks are nested too deeply, in a circle, or copied too often. Explode those of the outline.");
    }
  }

  void draw(Records entities, const Transform& placement, int depth) {
    for (std::size_t at = 0; at < entities.size(); ++at) {
      const DxfRecord& entity = entities[at];
      spend(entity, depth);
      if (entity.is("VERTEX") || entity.is("SEQEND") || entity.is("ENDBLK") || !isShown(entity)) continue;
      if (entity.is("INSERT")) {
        insert(entity, placement * entity.plane(), depth);
      } else if (auto path = pathOf(entity, entities.subspan(at + 1), placement)) {
        requireFewVertices(pieces_ += static_cast<std::int64_t>(path->size()));
        paths_.push_back(std::move(*path));
      } else {
        skip(excerpt(entity.type()));
      }
    }
  }

  void insert(const DxfRecord& entity, const Transform& placement, int depth) {
    const auto block = blocks_.find(lowerCase(entity.text(2)));
    if (block == blocks_.end()) {
      skip("blocks that are not in the file");
      return;
    }
    const Transform array =
        placement * Transform::shift(entity.point(10)) * Transform::turn(entity.number(50));
    const Transform own = Transform::scale(entity.number(41, 1), entity.number(42, 1)) *
                          Transform::shift(-1 * block->second.base);
    for (int column = 0; column < std::max(1, entity.integer(70)); ++column) {
      for (int row = 0; row < std::max(1, entity.integer(71)); ++row) {
        spend(entity, depth);
        const Point offset{column * entity.number(44), row * entity.number(45)};
        draw(block->second.entities, array * Transform::shift(offset) * own, depth + 1);
      }
    }
  }

  std::optional<Path> pathOf(const DxfRecord& entity, Records following, const Transform& placement) {
    if (entity.is("LINE")) {
      steepest_ = std::max(steepest_, std::abs(entity.number(31) - entity.number(30)));
      return polyline({{entity.point(10)}, {entity.point(11)}}, false, placement);
    }
    if (entity.is("CIRCLE") || entity.is("ARC")) {
      const double radius = entity.number(40);
      const Transform circle =
          placement * entity.plane() * Transform{{radius, 0}, {0, radius}, entity.point(10)};
      return arcPath(circle, entity.number(50) * fullTurn / 360, entity.number(51) * fullTurn / 360);
    }
    if (entity.is("ELLIPSE")) {
      const Point major = entity.point(11);
      const Point minor = entity.number(40, 1) * entity.plane().xAxis.x * Point{-major.y, major.x};
      return arcPath(placement * Transform{major, minor, entity.point(10)}, entity.number(41),
                     entity.number(42));
    }
    if (entity.is("SPLINE")) return dxfSpline(entity, placement);

    constexpr int closedFlag = 1;
    constexpr int spatialFlag = 8;
    constexpr int surfaceFlags = 16 | 64;
    std::vector<Vertex> vertices;
    if (entity.is("LWPOLYLINE")) vertices = listedVertices(entity);
    if (entity.is("POLYLINE") && (entity.integer(70) & surfaceFlags) == 0)
      vertices = followingVertices(following);
    if (vertices.empty()) return std::nullopt;
    const int flags = entity.integer(70);
    return polyline(std::move(vertices), (flags & closedFlag) != 0,
                    (flags & spatialFlag) != 0 ? placement : placement * entity.plane());
  }

  static std::vector<Vertex> listedVertices(const DxfRecord& entity) {
    std::vector<Vertex> vertices;
    for (const DxfRecord::Group& group : entity.groups()) {
      if (group.code == 10) vertices.push_back({{entity.number(group), 0}});
      if (group.code == 20 && !vertices.empty()) vertices.back().point.y = entity.number(group);
      if (group.code == 42 && !vertices.empty()) vertices.back().bulge = entity.number(group);
    }
    return vertices;
  }

  std::vector<Vertex> followingVertices(Records following) {
    constexpr int splineFrameFlag = 16;
    std::vector<Vertex> vertices;
    for (const DxfRecord& vertex : following) {
      if (!vertex.is("VERTEX")) break;
      steepest_ = std::max(steepest_, std::abs(vertex.number(30) - following.front().number(30)));
      if ((vertex.integer(70) & splineFrameFlag) == 0)
        vertices.push_back({vertex.point(10), vertex.number(42)});
    }
    return vertices;
  }

  const Source& source_;
  const std::vector<DxfRecord> records_;
  std::map<std::string, Layer> layers_;
  std::map<std::string, Block> blocks_;
  std::vector<Path> paths_;
  std::set<std::string> skipped_;
  double steepest_ = 0;
  std::int64_t pieces_ = 0;
  std::size_t effort_ = 0;
};

}  // namespace

bool isDxf(const Source& source) { return firstGroup(source).has_value(); }

ImportedDomain readDxf(const Source& source) {
  requireSmallDrawing(source.content().size());
  return DxfReader(source).read();
}

}  // namespace wavebound::importing
