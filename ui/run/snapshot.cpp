#include "ui/run/snapshot.h"

#include <span>

namespace wavebound {
namespace {

Extent extentOf(const std::vector<double>& values) {
  double peak = 0;
  double squares = 0;
  for (const double value : values) {
    peak = std::max(peak, std::abs(value));
    squares += value * value;
  }
  return {peak, std::min(peak, std::sqrt(squares / static_cast<double>(values.size())))};
}

template <class... Vectors>
std::size_t bytesOf(const Vectors&... vectors) {
  return (std::span(vectors).size_bytes() + ...);
}

}  // namespace

const std::vector<double>& valuesOf(const Frame& frame, Layer layer) {
  if (const auto* kind = std::get_if<FieldKind>(&layer)) return frame.field(*kind);
  return frame.indicators[std::get<Quantity>(layer)].cells;
}

Snapshot::Snapshot(std::shared_ptr<const Frame> source, const Problem& problem) : frame(std::move(source)) {
  const auto include = [this](Layer layer) {
    const std::vector<double>& values = valuesOf(*frame, layer);
    if (!values.empty()) extents[layer] = extentOf(values);
    valueBytes += bytesOf(values);
  };
  for (std::size_t i = 0; i < fieldKindCount; ++i) include(static_cast<FieldKind>(i));
  for (std::size_t i = 0; i < quantityCount; ++i) include(static_cast<Quantity>(i));
  const DisplayMesh& display = *frame->display;
  if (frame->row.step() == 0) medium = mediumContour(problem, display);
  meshBytes = bytesOf(display.points, display.lattice, display.triangles, display.mesh->vertices,
                      display.mesh->corners);
}

}  // namespace wavebound
