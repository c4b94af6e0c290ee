// SVG: the domain is what is painted, and white paint cuts holes. A drawing without paint is read by its
// lines.
#include <set>

#include "solver/io/import/formats.h"
#include "solver/io/import/outlines.h"
#include "solver/io/import/svg_figures.h"

namespace wavebound::importing {
namespace {

bool isInk(const Figure& figure) { return figure.fill != "none" && figure.fill != "white"; }

struct Layer {
  Region region;
  Operation operation;
};

Region regionOf(const Figure& figure, Flattener& flatten) {
  std::vector<Loop> loops;
  loops.reserve(figure.paths.size());
  for (const Path& path : figure.paths) loops.push_back(flatten(path));
  return fill(loops, figure.rule);
}

/// Each figure stays a shape of its own, unless one has a hole, through which those beneath must show.
std::vector<Shape> stackedShapes(const std::vector<Layer>& layers) {
  const auto hasHole = [](const Layer& layer) {
    return std::any_of(layer.region.loops.begin(), layer.region.loops.end(),
                       [](const Loop& loop) { return signedArea(loop) < 0; });
  };
  std::vector<Shape> shapes;
  if (std::none_of(layers.begin(), layers.end(), hasHole)) {
    for (const Layer& layer : layers) {
      for (Shape& shape : nestedShapes(layer.region.loops))
        shapes.push_back({std::move(shape.form), layer.operation});
    }
    return shapes;
  }
  Region whole;
  Region run;
  for (std::size_t at = 0; at < layers.size(); ++at) {
    const auto& [region, operation] = layers[at];
    run.loops.insert(run.loops.end(), region.loops.begin(), region.loops.end());
    if (at + 1 < layers.size() && layers[at + 1].operation == operation) continue;
    whole = combine(whole, operation, run);
    run = {};
  }
  return nestedShapes(whole.loops);
}

std::vector<Shape> paintedShapes(const Source& source, const std::vector<Figure>& figures, Flattener& flatten,
                                 std::vector<std::string>& notes) {
  const bool hasInk = std::any_of(figures.begin(), figures.end(), isInk);
  std::vector<Layer> layers;
  std::set<std::string> colours;
  int changes = 0;
  bool hasLines = false;
  for (const Figure& figure : figures) {
    hasLines |= figure.fill == "none" || (figure.stroked && figure.fill == "white" && layers.empty());
    const Operation operation = isInk(figure) || !hasInk ? Operation::add : Operation::subtract;
    if (figure.fill == "none" || (operation == Operation::subtract && layers.empty())) continue;
    Region region = regionOf(figure, flatten);
    if (region.loops.empty()) continue;
    if (operation == Operation::add) colours.insert(figure.fill);
    changes += !layers.empty() && layers.back().operation != operation ? 1 : 0;
    layers.push_back({std::move(region), operation});
  }
  if (layers.empty()) return {};
  if (changes > 200)
    source.refuse("White and coloured shapes take turns over 200 times. Unite them as one path.");
  if (changes > 0) notes.emplace_back("Shapes filled with white were subtracted.");
  if (colours.size() > 1)
    notes.emplace_back("Shapes of all colours but white were joined. Subtract those meant as holes.");
  if (hasLines) notes.emplace_back("Left out lines without a fill, since other shapes are filled.");
  return stackedShapes(layers);
}

}  // namespace

bool isSvg(const Source& source) {
  return source.findNearTop("<svg") || (source.findNearTop("<?xml") && source.findNearTop(":svg "));
}

ImportedDomain readSvg(const Source& source) {
  requireSmallDrawing(source.content().size());
  std::vector<std::string> notes;
  const std::vector<Figure> figures = svgFigures(source, notes);
  if (figures.empty())
    source.refuse("The drawing has no visible shapes. Convert text and pictures to paths.");
  Box box;
  for (const Figure& figure : figures) {
    for (const Path& path : figure.paths) path.includeIn(box);
  }
  Flattener flatten(box);
  const bool hasInk = std::any_of(figures.begin(), figures.end(), isInk);
  const bool hasLines =
      std::any_of(figures.begin(), figures.end(), [](const Figure& one) { return one.stroked; });
  std::vector<Shape> shapes;
  if (hasInk || !hasLines) shapes = paintedShapes(source, figures, flatten, notes);
  if (shapes.empty() && hasLines) {
    std::vector<Segment> segments;
    for (const Figure& figure : figures) {
      if (!figure.stroked) continue;
      for (const Path& path : figure.paths) appendSegments(flatten(path), segments);
    }
    shapes = enclosedShapes(std::move(segments), notes);
  }
  return outlineDomain(flatten.withRoundShapes(std::move(shapes)), std::move(notes));
}

}  // namespace wavebound::importing
