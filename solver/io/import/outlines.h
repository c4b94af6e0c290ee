#pragma once

#include <cstdint>
#include <map>

#include "solver/geometry/box_tree.h"
#include "solver/geometry/loops.h"
#include "solver/geometry/region.h"
#include "solver/io/import/curves.h"
#include "solver/io/import/domain_import.h"

/// From the lines of a drawing to editable shapes. Faults are thrown as InputError with an empty place.
namespace wavebound::importing {

void requireFewVertices(std::int64_t count);
/// Refuses an SVG or DXF file past their size limit.
void requireSmallDrawing(std::size_t bytes);
void requireInRange(const std::vector<Point>& points);
void requireWorkable(const Box& drawing);

std::vector<Box> boxesOf(const std::vector<Segment>& segments);
/// The least box that holds both.
Box joined(Box box, const Box& other);

/// Cuts the paths of one drawing into chords, and remembers which of them were round.
class Flattener {
 public:
  explicit Flattener(const Box& drawing);

  std::vector<Point> operator()(const Path& path);
  /// Puts the circle or ellipse back for each polygon that is still all of one.
  std::vector<Shape> withRoundShapes(std::vector<Shape> shapes) const;

 private:
  using Fingerprint = std::pair<std::array<double, 4>, std::size_t>;  // box and vertex count
  static Fingerprint fingerprint(const Loop& loop);

  double size_;
  std::size_t vertices_ = 0;
  std::map<Fingerprint, Shape> round_;
};

/// Finds the loops round a point.
class LoopIndex {
 public:
  explicit LoopIndex(const std::vector<Loop>& loops);

  std::vector<int> around(Point point) const;
  double area(int loop) const { return areas_[loop]; }  ///< signed
  /// For each two loops that cross, in both orders, one place where they do.
  std::map<std::pair<int, int>, Point> crossings() const;

 private:
  std::vector<Segment> segments_;
  std::vector<int> loopOf_;
  std::vector<double> areas_;
  Box box_;
  BoxTree tree_;
};

void appendSegments(const std::vector<Point>& chain, std::vector<Segment>& segments);

/// The loops that segments form, as `traceFaces` gives them, after closing the small gaps that rounding
/// leaves and trimming overshoots. Refuses a drawing that closes nothing, or whose outermost line is open.
std::vector<Loop> closedLoops(std::vector<Segment>& segments, std::vector<std::string>& notes);

/// Simple loops as shapes: the outermost are added, those in them subtracted, and so on by turns. Of
/// two that cross, neither is in the other.
std::vector<Shape> nestedShapes(const std::vector<Loop>& loops);

void noteCrossing(const std::vector<Loop>& loops, std::vector<std::string>& notes);

/// The shapes that a line drawing encloses. Lines that only divide a face are dropped.
std::vector<Shape> enclosedShapes(std::vector<Segment> segments, std::vector<std::string>& notes);

/// Refuses shapes that leave no area.
ImportedDomain outlineDomain(std::vector<Shape> shapes, std::vector<std::string> notes);

}  // namespace wavebound::importing
