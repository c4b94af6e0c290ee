#pragma once

#include <optional>
#include <string>
#include <vector>

#include "solver/geometry/point.h"

namespace wavebound {

/// A closed chain of vertices; the last one is joined to the first.
using Loop = std::vector<Point>;

struct Segment {
  Point from;
  Point to;
};

/// Positive for a counter-clockwise loop.
double signedArea(const Loop& loop);

std::vector<Segment> segmentsOf(const std::vector<Loop>& loops);

/// The segment's share in the winding number about `point`: ±1 if it crosses the ray to the right, else 0.
int windingShare(const Segment& segment, Point point);
int windingNumber(const Loop& loop, Point point);

/// Where two segments cross, if each has its ends more than `tolerance` to either side of the other.
std::optional<Point> crossing(const Segment& a, const Segment& b, double tolerance);

/// The distance below which two points of a figure that fills this box count as one.
double coincidenceTolerance(const Box& box);

/// Whether a figure that fills this box is neither too large, too small nor too far away to compute with.
bool hasWorkableScale(const Box& box);

/// The same boundary as simple loops, in which all that is within `tolerance` touches exactly. Edges that
/// then run back along each other cancel, so that no sliver is left between shapes that were meant to meet.
std::vector<Loop> weld(const std::vector<Loop>& loops, double tolerance);

/// The simple loops in a drawing of loose segments that meet within `tolerance`: counter-clockwise round each
/// face, and clockwise round each group of adjoining faces. Segments that enclose nothing are left out.
std::vector<Loop> traceFaces(const std::vector<Segment>& segments, double tolerance);

/// The digits that tell places apart: `least` near the origin, and more for a map's degrees or metres.
int digitsOfPlace(Point point, int least);

/// A place for a message: "(0.5, 1)".
std::string formatPoint(Point point);

}  // namespace wavebound
