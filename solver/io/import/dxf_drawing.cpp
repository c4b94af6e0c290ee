#include "solver/io/import/dxf_drawing.h"

#include <map>

#include "solver/io/import/dxf_curves.h"
#include "solver/io/import/outlines.h"

namespace wavebound::importing {
namespace {

using Records = std::span<const DxfRecord>;

bool startsWithOneOf(std::string_view name, std::string_view starts) {
  return std::ranges::any_of(split(starts), [&](std::string_view start) { return name.starts_with(start); });
}

bool isLine(const DxfRecord& entity) {
  return startsWithOneOf(lowerCase(entity.type()),
                         "line arc circle ellipse spline lwpolyline polyline hatch insert");
}

class DrawingReader {
 public:
  DrawingReader(const Source& source, std::size_t start)
      : source_(source), records_(dxfRecords(source, start)) {}

  DxfDrawing read() {
    for (const Records section : indexRecords()) draw(section, {});
    return std::move(drawing_);
  }

 private:
  struct Layer {
    bool off = false;
    bool frozen = false;
    std::string_view lineType;
  };
  struct Block {
    const DxfRecord* head = nullptr;
    Records entities;
  };
  /// What the entities of a block take from its INSERT.
  struct Context {
    Transform placement;
    std::string layer = "0";
    std::string_view lineType;
    int depth = 0;
  };

  /// Finds layers, line types and blocks, and returns the sections of entities.
  std::vector<Records> indexRecords() {
    std::vector<Records> sections;
    for (auto at = records_.begin(); at != records_.end(); ++at) {
      const std::string name = lowerCase(at->text(2));
      const auto contents = [&] {
        return Records(at + 1, std::find_if(at + 1, records_.end(), [](const DxfRecord& next) {
                         return next.is("SECTION") || next.is("BLOCK");
                       }));
      };
      if (at->is("LAYER")) layers_[name] = {at->integer(62) < 0, (at->integer(70) & 1) != 0, at->text(6)};
      if (at->is("LTYPE"))
        hasGaps_[name] = std::ranges::any_of(at->numbers(49), [](double dash) { return dash < 0; });
      if (at->is("BLOCK")) blocks_[name] = {&*at, contents()};
      if (at->is("BLOCK") && name.starts_with("*paper_space"))
        drawing_.hasLinesOnPaper |= std::ranges::any_of(contents(), isLine);
      if (at->is("SECTION") && name == "entities") sections.push_back(contents());
    }
    layers_["defpoints"].off = true;
    return sections;
  }

  void skip(const std::string& what) {
    if (drawing_.skipped.size() < 10) drawing_.skipped.insert(what);
  }

  /// By its pattern, or by its name where the file does not define one.
  bool isDashed(std::string_view lineType) const {
    const std::string name = lowerCase(lineType);
    if (startsWithOneOf(name, "center centre phantom hidden dash")) return true;
    if (const auto defined = hasGaps_.find(name); defined != hasGaps_.end()) return defined->second;
    return startsWithOneOf(name, "dot divide border acad_iso iso") &&
           !startsWithOneOf(name, "acad_iso01 iso01");
  }

  /// Blocks within blocks could make a short file take for ever.
  void spend(const DxfRecord& entity, int depth) {
    effort_ += 1 + entity.groups().size();
    if (depth > 50 || effort_ > 10'000'000 + source_.content().size()) {
      entity.refuse(
          "Blocks are nested too deeply, in a circle, or copied too often. Explode those of the outline.");
    }
  }

  void draw(Records entities, const Context& around) {
    for (std::size_t at = 0; at < entities.size(); ++at) {
      const DxfRecord& entity = entities[at];
      spend(entity, around.depth);
      if (entity.is("VERTEX") || entity.is("SEQEND") || entity.is("ENDBLK") || entity.integer(60) == 1)
        continue;
      if (around.depth == 0 &&
          (entity.integer(67) == 1 || !(entity.text(410).empty() || sameWord(entity.text(410), "Model")))) {
        drawing_.hasLinesOnPaper |= isLine(entity);
        continue;
      }
      Context context = around;
      if (!entity.text(8).empty() && entity.text(8) != "0") context.layer = lowerCase(entity.text(8));
      const Layer& layer = layers_[context.layer];
      const std::string_view own = entity.text(6);
      if (!sameWord(own, "BYBLOCK"))
        context.lineType = own.empty() || sameWord(own, "BYLAYER") ? layer.lineType : own;
      // A block on a layer that is only off still shows what it has on other layers.
      if (layer.frozen || (layer.off && !entity.is("INSERT"))) {
        skip("hidden layers");
      } else if (entity.is("INSERT")) {
        insert(entity, context);
      } else {
        add(entity, entities.subspan(at + 1), context);
      }
    }
  }

  void add(const DxfRecord& entity, Records following, const Context& context) {
    if (entity.is("HATCH")) {
      drawing_.hatches.push_back({dxfHatchEdges(entity, context.placement), entity.integer(75)});
      for (const Path& edge : drawing_.hatches.back().edges)
        requireFewVertices(pieces_ += static_cast<std::int64_t>(edge.size()));
    } else if (auto path = dxfPath(entity, following, context.placement)) {
      requireFewVertices(pieces_ += static_cast<std::int64_t>(path->size()));
      const bool dashed = isDashed(context.lineType);
      if (!dashed) drawing_.steepest = std::max(drawing_.steepest, dxfRise(entity, following));
      (dashed ? drawing_.dashed : drawing_.solid).push_back(std::move(*path));
    } else {
      skip(entity.is("ARC") || entity.is("CIRCLE") || entity.is("ELLIPSE") ? "arcs of no length"
                                                                           : excerpt(entity.type()));
    }
  }

  void insert(const DxfRecord& entity, Context context) {
    constexpr int externalFlags = 4 | 8;
    const auto found = blocks_.find(lowerCase(entity.text(2)));
    if (found == blocks_.end()) {
      skip("blocks that are not in the file");
      return;
    }
    const auto& [head, entities] = found->second;
    if (((head->integer(70) & externalFlags) != 0 || !head->text(1).empty()) &&
        std::ranges::none_of(entities, isLine)) {
      if (layers_[context.layer].off) return skip("hidden layers");
      entity.refuse("This DXF file only points to the external reference (xref) " +
                    excerpt(head->text(head->text(1).empty() ? 2 : 1)) +
                    ". Open that drawing instead, bind it into this one, or freeze its layer.");
    }
    const Transform array = context.placement * entity.plane() * Transform::shift(entity.point(10)) *
                            Transform::turn(entity.number(50));
    const Transform own =
        Transform::scale(entity.number(41, 1), entity.number(42, 1)) * Transform::shift(-1 * head->point(10));
    ++context.depth;
    for (int column = 0; column < std::max(1, entity.integer(70)); ++column) {
      for (int row = 0; row < std::max(1, entity.integer(71)); ++row) {
        spend(entity, context.depth);
        context.placement =
            array * Transform::shift({column * entity.number(44), row * entity.number(45)}) * own;
        draw(entities, context);
      }
    }
  }

  const Source& source_;
  const std::vector<DxfRecord> records_;
  std::map<std::string, Layer> layers_;
  std::map<std::string, bool> hasGaps_;  ///< by line type
  std::map<std::string, Block> blocks_;
  DxfDrawing drawing_;
  std::int64_t pieces_ = 0;
  std::size_t effort_ = 0;
};

}  // namespace

DxfDrawing dxfDrawing(const Source& source, std::size_t start) { return DrawingReader(source, start).read(); }

}  // namespace wavebound::importing
