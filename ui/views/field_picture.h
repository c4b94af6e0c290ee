#pragma once

#include "ui/run/outlines.h"
#include "ui/run/run_record.h"
#include "ui/views/colour_scale.h"
#include "ui/views/listener_marks.h"

namespace wavebound {

enum class ColourRange {
  steady,     ///< one range for the whole run so far
  eachFrame,  ///< from the frame shown
  fixed,      ///< as the user typed it
};

/// What the user has chosen for one view.
struct ViewStyle {
  Layer layer = FieldKind::solution;
  ColourMap map = ColourMap::blueRed;
  bool logarithmic = false;
  ColourRange range = ColourRange::steady;
  double fixedLimit = 1;
  bool meshLines = false;
  bool surface = false;
  bool axes = false;
  bool corners = true;  ///< marks on the re-entrant ones
};

constexpr ViewStyle indicatorStyle{.layer = Quantity::delta1, .map = ColourMap::viridis, .meshLines = true};

/// A view's content as a plain value.
struct FieldPicture {
  std::shared_ptr<const Frame> frame;  ///< null: only the caption shows
  Layer layer;
  ColourScale colours;
  bool clipped = false;  ///< some values lie beyond the colours' limit
  bool meshLines = false;
  double surfacePeak = 0;  ///< the value at full height; 0 for a flat view
  bool axes = false;
  std::vector<Point> reentrantCorners;
  std::shared_ptr<const MediumContour> medium;
  std::shared_ptr<const Outlines> outlines;  ///< null if all walls are fixed and there are no media
  std::vector<ListenerMark> marks;
  QString caption;
};

/// `snapshot` must have values for the style's layer.
FieldPicture pictureOf(const RunRecord& record, const Snapshot& snapshot, const ViewStyle& style);

/// "wavefield U", "η₂ evolution"
QString nameOf(Layer layer);

/// Lengths are in units of the domain's longer side, from its centre.
struct Camera {
  Point focus;
  double zoom = 1;
  double azimuthDegrees = -25;  ///< this and the next are for the surface
  double elevationDegrees = 38;
  bool operator==(const Camera&) const = default;
};

}  // namespace wavebound
