// ASCII DXF: what the solid lines in model space enclose, or else the hatches, or else the dashed lines too.
#include "solver/base/errors.h"
#include "solver/base/text.h"
#include "solver/io/import/dxf_drawing.h"
#include "solver/io/import/formats.h"
#include "solver/io/import/outlines.h"

namespace wavebound::importing {
namespace {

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

struct Outline {
  std::vector<Shape> shapes;
  std::vector<std::string> notes;

  Box extent() const {
    Box box;
    for (const Shape& shape : shapes) box = joined(box, boundingBox(shape));
    return box;
  }
};

Box extentOf(const std::vector<Path>& paths, Box box = {}) {
  for (const Path& path : paths) path.includeIn(box);
  return box;
}

std::vector<Shape> shapesIn(const std::vector<Path>& paths, Flattener& flatten,
                            std::vector<std::string>& notes) {
  std::vector<Segment> segments;
  for (const Path& path : paths) appendSegments(flatten(path), segments);
  return enclosedShapes(std::move(segments), notes);
}

Outline enclosedBy(std::vector<Path> paths) {
  const auto enclose = [&](std::vector<std::string> notes) {
    Flattener flatten(extentOf(paths));
    std::vector<Shape> shapes = flatten.withRoundShapes(shapesIn(paths, flatten, notes));
    return Outline{std::move(shapes), std::move(notes)};
  };
  Outline outline = enclose({});
  // Chords and gaps are measured against the whole drawing, which a stray line at the origin of a site plan
  // makes vast.
  const Box box = outline.extent();
  const auto isDistant = [&](const Path& path) {
    Box both = box;
    path.includeIn(both);
    return both.diagonal() > 10 * box.diagonal();
  };
  if (!box.empty() && std::erase_if(paths, isDistant) > 0)
    return enclose({"Left out lines far from the outline."});
  return outline;
}

Outline hatchedBy(const std::vector<DxfDrawing::Hatch>& hatches, const Box& extent) {
  Outline outline{{}, {"The lines do not enclose the hatched area, so that is the domain."}};
  Flattener flatten(extent);
  std::vector<Loop> loops;
  for (const auto& [edges, style] : hatches) {
    if (edges.empty()) continue;
    std::vector<std::string> notes;
    std::vector<Shape> shapes = shapesIn(edges, flatten, notes);
    if (outline.notes.size() == 1) outline.notes.insert(outline.notes.end(), notes.begin(), notes.end());
    // They come by depth, added and subtracted by turns.
    const auto holes = std::ranges::find(shapes, Operation::subtract, &Shape::operation);
    if (style == 1)
      shapes.erase(std::ranges::find(holes, shapes.end(), Operation::add, &Shape::operation), shapes.end());
    if (style == 2) shapes.erase(holes, shapes.end());
    for (Loop& loop : combine(shapes, std::numeric_limits<double>::infinity()).loops)
      loops.push_back(std::move(loop));
  }
  outline.shapes = flatten.withRoundShapes(nestedShapes(fill(loops, FillRule::nonZero).loops));
  return outline;
}

/// A dashed line from one loose end of the solid lines to another, such as a line of symmetry, closes them.
void adoptClosingLines(DxfDrawing& drawing) {
  if (drawing.solid.empty() || drawing.dashed.empty()) return;
  std::vector<Point> ends;
  for (const auto* paths : {&drawing.solid, &drawing.dashed}) {
    for (const Path& path : *paths) std::ranges::copy(path.ends(), std::back_inserter(ends));
  }
  requireInRange(ends);
  const std::vector<int> node = representatives(ends, 1e-6 * boundingBox(ends).diagonal());
  std::vector<int> solidEnds(ends.size());
  std::size_t end = 0;
  for (; end < 2 * drawing.solid.size(); ++end) ++solidEnds[node[end]];
  std::vector<Path> others;
  for (Path& path : drawing.dashed) {
    const bool closes =
        node[end] != node[end + 1] && solidEnds[node[end]] == 1 && solidEnds[node[end + 1]] == 1;
    (closes ? drawing.solid : others).push_back(std::move(path));
    end += 2;
  }
  drawing.dashed = std::move(others);
}

/// Adds to `drawing.skipped` what it does not use.
Outline outlineOf(DxfDrawing& drawing) {
  Box hatched;
  for (const DxfDrawing::Hatch& hatch : drawing.hatches) hatched = extentOf(hatch.edges, hatched);
  Outline outline;
  try {
    if (!drawing.solid.empty()) outline = enclosedBy(drawing.solid);
  } catch (const InputError&) {
    if (hatched.empty() && drawing.dashed.empty()) throw;
  }
  if (outline.shapes.empty() && hatched.empty() && !drawing.dashed.empty()) {
    drawing.solid.insert(drawing.solid.end(), drawing.dashed.begin(), drawing.dashed.end());
    outline = enclosedBy(drawing.solid);
    outline.notes.emplace_back("The solid lines enclose nothing, so the dashed ones count too.");
    return outline;
  }
  if (!drawing.dashed.empty()) drawing.skipped.emplace("dashed lines, such as centre lines and hidden edges");
  if (hatched.empty()) return outline;
  // Lines that lie well within a hatch are at most its holes.
  const Box lines = outline.extent();
  if (lines.empty() || (joined(hatched, lines).diagonal() < 1.01 * hatched.diagonal() &&
                        lines.diagonal() < 0.95 * hatched.diagonal()))
    return hatchedBy(drawing.hatches, hatched);
  drawing.skipped.emplace("hatches");
  return outline;
}

}  // namespace

bool isDxf(const Source& source) { return firstGroup(source).has_value(); }

ImportedDomain readDxf(const Source& source) {
  requireSmallDrawing(source.content().size());
  DxfDrawing drawing = dxfDrawing(source, firstGroup(source).value_or(0));
  if (drawing.steepest > 1e-6 * extentOf(drawing.solid).diagonal()) {
    source.refuse("This drawing is 3D: a line rises by " + formatNumber(drawing.steepest) +
                  " in z. Flatten it, or export a section.");
  }
  adoptClosingLines(drawing);
  const std::string onPaper =
      "The DXF file has lines in paper space (a layout), which is not read. If they are the outline, move "
      "them to model space.";
  Outline outline;
  try {
    outline = outlineOf(drawing);
  } catch (const InputError& error) {
    if (!drawing.hasLinesOnPaper) throw;
    throw InputError(error.place(), error.cause() + " " + onPaper);
  }
  if (outline.shapes.empty() && drawing.hasLinesOnPaper)
    source.refuse("Model space has no outline. " + onPaper);
  if (drawing.hasLinesOnPaper) drawing.skipped.emplace("paper space");
  std::string skipped;
  for (const std::string& kind : drawing.skipped) skipped += (skipped.empty() ? "" : "; ") + kind;
  if (outline.shapes.empty()) {
    source.refuse("The drawing has no visible lines in model space" +
                  (skipped.empty() ? "" : ", only " + skipped) +
                  ". Draw the outline with lines, arcs, circles or polylines, or explode what is there.");
  }
  if (!skipped.empty()) outline.notes.insert(outline.notes.begin(), "Left out " + skipped + ".");
  return outlineDomain(std::move(outline.shapes), std::move(outline.notes));
}

}  // namespace wavebound::importing
