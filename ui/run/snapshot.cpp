#include "ui/run/snapshot.h"

#include <algorithm>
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
  // A sample is enough for a quantile.
  std::vector<double> sizes;
  const std::size_t stride = values.size() / 1500 | 1U;
  for (std::size_t i = 0; i < values.size(); i += stride)
    sizes.push_back(std::isnan(values[i]) ? 0 : std::abs(values[i]));
  const auto bulk = sizes.end() - 1 - std::ssize(sizes) / 50;
  std::ranges::nth_element(sizes, bulk);
  return {peak, std::min(peak, std::sqrt(squares / static_cast<double>(values.size()))), *bulk};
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

void include(Extents& largest, const Extents& more) {
  for (const auto& [layer, extent] : more) {
    Extent& known = largest[layer];
    known = {std::max(known.peak, extent.peak), std::max(known.rootMeanSquare, extent.rootMeanSquare),
             std::max(known.bulk, extent.bulk)};
  }
}

Snapshot::Snapshot(std::shared_ptr<const Frame> source, const Problem& problem) : frame(std::move(source)) {
  const auto measure = [this](Layer layer) {
    const std::vector<double>& values = valuesOf(*frame, layer);
    if (!values.empty()) extents[layer] = extentOf(values);
    valueBytes += bytesOf(values);
  };
  for (std::size_t i = 0; i < fieldKindCount; ++i) measure(static_cast<FieldKind>(i));
  for (std::size_t i = 0; i < quantityCount; ++i) measure(static_cast<Quantity>(i));
  for (const CutProfile& cut : frame->cuts) valueBytes += bytesOf(cut.values, cut.rootMeanSquare);
  const DisplayMesh& display = *frame->display;
  if (frame->row.step() == 0) medium = mediumContour(problem, display);
  meshBytes = bytesOf(display.points, display.lattice, display.triangles, display.mesh->vertices,
                      display.mesh->corners);
}

}  // namespace wavebound
