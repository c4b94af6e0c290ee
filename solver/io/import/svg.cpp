// SVG: the domain is what is painted, and white paint cuts holes. A drawing without paint is read by its
// lines.
#include <set>

#include "solver/base/errors.h"
#include "solver/io/import/formats.h"
#include "solver/io/import/outlines.h"
#include "solver/io/import/svg_figures.h"

namespace wavebound::importing {
namespace {

bool isInk(const Figure& figure) { return figure.fill && !figure.fill->isWhite(); }
bool hasDarkLine(const Figure& figure) { return figure.stroke && !figure.stroke->isWhite(); }

Box boxOf(const Path& path) {
  Box box;
  path.includeIn(box);
  return box;
}

/// Whether `box` lies wholly beyond a side of `other`. A line along that side does not.
bool liesOutside(const Box& box, const Box& other) {
  const auto beyond = [](double near, double far, double side) { return near >= side && far > side; };
  return beyond(box.low.x, box.high.x, other.high.x) || beyond(-box.high.x, -box.low.x, -other.low.x) ||
         beyond(box.low.y, box.high.y, other.high.y) || beyond(-box.high.y, -box.low.y, -other.low.y);
}

bool holds(const Box& outer, const Box& inner) {
  return joined(outer, inner).diagonal() <= 1.001 * outer.diagonal();
}

/// What is parked beside the page goes. What hangs over its edge stays whole, with all that lies within
/// reach.
void dropWhatIsOffThePage(std::vector<Figure>& figures, const Box& page, std::vector<std::string>& notes) {
  if (page.empty()) return;
  std::vector<Box> drawn;
  for (const Figure& figure : figures) {
    if (isInk(figure) || hasDarkLine(figure))
      std::ranges::transform(figure.paths, std::back_inserter(drawn), boxOf);
  }
  if (!drawn.empty() && std::ranges::all_of(drawn, [&](const Box& box) { return liesOutside(box, page); })) {
    notes.emplace_back("The drawing lies off the page, and was read whole.");
    return;
  }
  Box reach = page;
  for (int round = 0; round < 100; ++round) {
    const Box before = reach;
    for (const Box& box : drawn) reach = liesOutside(box, reach) ? reach : joined(reach, box);
    if (reach == before) break;
  }
  std::size_t dropped = 0;
  for (Figure& figure : figures)
    dropped += std::erase_if(figure.paths, [&](const Path& path) { return liesOutside(boxOf(path), reach); });
  std::erase_if(figures, [](const Figure& figure) { return figure.paths.empty(); });
  if (dropped > 0) notes.emplace_back("Left out shapes that lie off the page.");
  if (!holds(page, reach)) notes.emplace_back("Shapes that hang over the edge of the page were kept whole.");
}

/// Turns figures into regions and segments, as far as their clips let them show.
class Tracer {
 public:
  explicit Tracer(const Box& drawing) : flatten_(drawing) {}

  Region regionOf(const Figure& figure) {
    std::vector<Loop> loops;
    loops.reserve(figure.paths.size());
    for (const Path& path : figure.paths) loops.push_back(flatten_(path));
    return clipped(fill(loops, figure.rule), figure.clip.get());
  }

  std::vector<Shape> enclosedBy(const std::vector<const Figure*>& figures, std::vector<std::string>& notes) {
    std::vector<Segment> segments;
    bool overhangs = false;
    for (const Figure* figure : figures) {
      for (const Path& path : figure->paths) {
        if (figure->clip) {
          const Box window = boundingBox(windowOf(*figure->clip));
          if (window.empty() || liesOutside(boxOf(path), window)) continue;
          overhangs |= !holds(window, boxOf(path));
        }
        appendSegments(flatten_(path), segments);
      }
    }
    if (overhangs) notes.emplace_back("Lines that are partly clipped were kept whole.");
    return enclosedShapes(std::move(segments), notes);
  }

  const Flattener& flattener() const { return flatten_; }

 private:
  const Region& windowOf(const Clip& clip) {
    if (const auto known = windows_.find(&clip); known != windows_.end()) return known->second;
    Region all;
    for (const Figure& figure : clip.figures) {
      for (Loop& loop : regionOf(figure).loops) all.loops.push_back(std::move(loop));
    }
    return windows_[&clip] = clipped(fill(all.loops, FillRule::nonZero), clip.outer.get());
  }

  Region clipped(Region region, const Clip* clip) {
    if (clip == nullptr || region.loops.empty()) return region;
    const Region& window = windowOf(*clip);
    for (const Loop& loop : window.loops) effort_ += loop.size();
    if (effort_ > 20'000'000)
      throw InputError("", "Too many shapes are clipped. Apply the clipping before saving.");
    Region seen = window.loops.empty() ? Region() : combine(region, Operation::intersect, window);
    return area(seen) > (1 - 1e-9) * area(region) ? std::move(region) : std::move(seen);
  }

  Flattener flatten_;
  std::map<const Clip*, Region> windows_;
  std::size_t effort_ = 0;
};

struct Layer {
  Region region;
  Operation operation;
};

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

std::vector<Shape> paintedShapes(const std::vector<Figure>& figures, Tracer& tracer,
                                 std::vector<std::string>& notes) {
  const bool hasInk = std::ranges::any_of(figures, isInk);
  std::vector<Layer> layers;
  std::set<std::string> colours;
  int changes = 0;
  bool hasLines = false;
  bool hasVeils = false;
  for (const Figure& figure : figures) {
    hasLines |= figure.stroke && (!figure.fill || (!isInk(figure) && layers.empty()));
    const Operation operation = isInk(figure) || !hasInk ? Operation::add : Operation::subtract;
    if (!figure.fill || (operation == Operation::subtract && layers.empty())) continue;
    if (operation == Operation::subtract && figure.fill->opacity < 0.9) {
      hasVeils = true;
      continue;
    }
    Region region = tracer.regionOf(figure);
    if (region.loops.empty()) continue;
    if (operation == Operation::add) colours.insert(figure.fill->name);
    changes += !layers.empty() && layers.back().operation != operation ? 1 : 0;
    layers.push_back({std::move(region), operation});
  }
  if (layers.empty()) return {};
  if (changes > 200)
    throw InputError("", "White and coloured shapes take turns over 200 times. Unite them as one path.");
  if (changes > 0) notes.emplace_back("Shapes filled with white were subtracted.");
  if (hasVeils) notes.emplace_back("Left out white shapes that can be seen through. Make holes opaque.");
  if (colours.size() > 1)
    notes.emplace_back("Shapes of all colours but white were joined. Subtract those meant as holes.");
  if (hasLines) notes.emplace_back("Left out lines without a fill, since other shapes are filled.");
  return stackedShapes(layers);
}

/// The strokes round no ink. White ones do not show on the page, and count only if all are white.
std::vector<const Figure*> linesOf(const std::vector<Figure>& figures) {
  const bool hasDark =
      std::ranges::any_of(figures, [](const Figure& one) { return isInk(one) || hasDarkLine(one); });
  std::vector<const Figure*> lines;
  for (const Figure& figure : figures) {
    if (!isInk(figure) && (hasDark ? hasDarkLine(figure) : figure.stroke.has_value()))
      lines.push_back(&figure);
  }
  return lines;
}

/// The area, holes included, and the box of the added shapes.
std::pair<double, Box> silhouetteOf(const std::vector<Shape>& shapes) {
  double size = 0;
  Box box;
  for (const Shape& shape : shapes) {
    if (shape.operation != Operation::add) continue;
    size += std::abs(signedArea(outline(shape, std::numeric_limits<double>::infinity())));
    box = joined(box, boundingBox(shape));
  }
  return {size, box};
}

/// Dots, arrowheads and lettering are filled too, so a far larger outline of lines wins over the paint.
std::optional<std::vector<Shape>> outlineBesideSpecks(const std::vector<const Figure*>& lines,
                                                      const std::vector<Shape>& painted, Tracer tracer,
                                                      std::vector<std::string>& notes) {
  const auto [paintedArea, paintedBox] = silhouetteOf(painted);
  Box extent;
  for (const Figure* figure : lines) {
    for (const Path& path : figure->paths) path.includeIn(extent);
  }
  const double size = extent.width() * extent.height();
  if (paintedArea > size / 2) return std::nullopt;
  std::vector<std::string> remarks{"Left out small filled shapes, since lines enclose a far larger outline."};
  std::vector<Shape> enclosed;
  try {
    enclosed = tracer.enclosedBy(lines, remarks);
  } catch (const InputError& error) {
    if (paintedArea > size / 200) return std::nullopt;
    throw InputError("", error.cause() + " If the small filled shape is the domain, delete the lines.");
  }
  const auto [enclosedArea, enclosedBox] = silhouetteOf(enclosed);
  // Round the paint, the lines may be a frame.
  if (paintedArea >= (holds(enclosedBox, paintedBox) ? 0.1 : 0.5) * enclosedArea) return std::nullopt;
  if (paintedArea > 0.02 * enclosedArea) {
    throw InputError(
        "",
        "The domain could be the filled shapes, or the larger outline that has no fill. Fill that "
        "outline and paint its holes white, or delete it.");
  }
  notes = std::move(remarks);
  return tracer.flattener().withRoundShapes(std::move(enclosed));
}

}  // namespace

bool isSvg(const Source& source) {
  return source.findNearTop("<svg") || (source.findNearTop("<?xml") && source.findNearTop(":svg "));
}

ImportedDomain readSvg(const Source& source) {
  requireSmallDrawing(source.content().size());
  std::vector<std::string> notes;
  auto [figures, page] = svgDrawing(source, notes);
  dropWhatIsOffThePage(figures, page, notes);
  if (figures.empty())
    source.refuse("The drawing has no visible shapes. Convert text and pictures to paths.");
  Box box;
  for (const Figure& figure : figures) {
    for (const Path& path : figure.paths) path.includeIn(box);
  }
  Tracer tracer(box);
  const std::vector<const Figure*> lines = linesOf(figures);
  std::vector<std::string> remarks;
  std::vector<Shape> shapes;
  if (lines.empty() || std::ranges::any_of(figures, isInk)) shapes = paintedShapes(figures, tracer, remarks);
  if (!lines.empty() && shapes.empty()) {
    shapes = tracer.enclosedBy(lines, remarks);
  } else if (!lines.empty()) {
    if (auto larger = outlineBesideSpecks(lines, shapes, Tracer(box), remarks)) shapes = std::move(*larger);
  }
  notes.insert(notes.end(), remarks.begin(), remarks.end());
  return outlineDomain(tracer.flattener().withRoundShapes(std::move(shapes)), std::move(notes));
}

}  // namespace wavebound::importing
