#pragma once

#include <map>
#include <variant>

#include "solver/simulation/frame.h"
#include "ui/run/medium.h"

namespace wavebound {

/// What a view can show: a field at the points, or a term's indicator in the cells.
using Layer = std::variant<FieldKind, Quantity>;

const std::vector<double>& valuesOf(const Frame& frame, Layer layer);

/// The size of a layer's values, from which its colour range follows.
struct Extent {
  double peak = 0;
  double rootMeanSquare = 0;
  double bulk = 0;  ///< only a fiftieth of the values lie beyond it
};

/// An entry for each layer that has values.
using Extents = std::map<Layer, Extent>;

/// Makes `largest` cover `more` too.
void include(Extents& largest, const Extents& more);

/// A frame with what the window needs to know of it, worked out on the solver's thread.
struct Snapshot {
  Snapshot() = default;
  Snapshot(std::shared_ptr<const Frame> source, const Problem& problem);

  double time() const { return frame->row.time(); }

  std::shared_ptr<const Frame> frame;
  std::shared_ptr<const MediumContour> medium;  ///< only in the first snapshot of a run
  Extents extents;
  std::size_t valueBytes = 0;
  std::size_t meshBytes = 0;  ///< shared with the other frames on the same mesh
};

/// The memory that the stored frames of a run may take.
constexpr std::size_t defaultFrameBudget = std::size_t{256} << 20;

}  // namespace wavebound
