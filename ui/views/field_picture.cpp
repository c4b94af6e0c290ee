#include "ui/views/field_picture.h"

#include <QObject>

#include "solver/simulation/terms.h"
#include "ui/base/round_numbers.h"
#include "ui/run/error_frames.h"
#include "ui/theme/term_style.h"

namespace wavebound {
namespace {

double limitOf(const RunRecord& record, const Snapshot& snapshot, const ViewStyle& style) {
  if (style.range == ColourRange::fixed) return style.fixedLimit;
  if (style.range == ColourRange::steady) return record.ranges().limitOf(style.layer, style.logarithmic);
  const double peak = snapshot.extents.at(style.layer).peak;
  return peak < 1e-290 ? 1 : roundedUp(peak);
}

/// A term that lives only on steps where the mesh changes keeps its map up until the next such step.
const Snapshot& lastWithMap(const RunRecord& record, const Snapshot& snapshot, Layer layer) {
  const auto* quantity = std::get_if<Quantity>(&layer);
  if (!quantity || showsError(layer) || snapshot.frame->indicators[*quantity].total > 0) return snapshot;
  for (std::size_t i = record.nearest(snapshot.time()); i > 0; --i) {
    const Frame& frame = *record.snapshots()[i].frame;
    if (frame.row.meshChanged && frame.indicators[*quantity].total > 0) return record.snapshots()[i];
  }
  return snapshot;
}

QString captionOf(const Snapshot& snapshot, Layer layer, Scheme scheme, bool earlier) {
  QString time = "t = " + prettyNumber(snapshot.time());
  if (showsError(layer) && snapshot.frame->field(FieldKind::exact).empty())
    return QObject::tr("%1, against the companion Z").arg(time);
  const auto* quantity = std::get_if<Quantity>(&layer);
  if (!quantity) return time;
  // The panel's terms gather all steps so far, so no sum over these cells would agree with them.
  if (snapshot.frame->indicators[*quantity].total == 0)
    return QObject::tr("%1, zero in every cell").arg(time);
  if (earlier) time = QObject::tr("last mesh change, at %1").arg(time);
  if (term(*quantity, scheme).mapIsRate) return QObject::tr("%1, per unit of time").arg(time);
  return earlier ? time : QObject::tr("%1, this step alone").arg(time);
}

}  // namespace

FieldPicture pictureOf(const RunRecord& record, const Snapshot& snapshot, const ViewStyle& style) {
  const Snapshot& source = lastWithMap(record, snapshot, style.layer);
  const bool field = std::holds_alternative<FieldKind>(style.layer);
  const double limit = limitOf(record, source, style);
  FieldPicture picture{.frame = source.frame,
                       .layer = style.layer,
                       .colours = {style.map, limit, field, style.logarithmic},
                       .clipped = record.extents().at(style.layer).peak > limit * (1 + 1e-9) &&
                                  style.range != ColourRange::eachFrame,
                       .meshLines = style.meshLines,
                       .axes = style.axes && !(style.surface && field),
                       .reentrantCorners = style.corners ? record.sharpCorners() : std::vector<Point>(),
                       .medium = field ? record.snapshots().front().medium : nullptr,
                       .outlines = record.outlines(),
                       .caption = captionOf(source, style.layer, record.scheme(), &source != &snapshot)};
  if (style.surface && field) {
    const double peak = picture.clipped ? record.extents().at(style.layer).peak : limit;
    picture.surfacePeak = std::max(limit, peak / 2.5);
  }
  return picture;
}

QString nameOf(Layer layer) {
  constexpr std::array<const char*, fieldKindCount> names{
      "wavefield U", "velocity ∂U", "exact solution u", "error U − u", "reconstruction W", "gap W − U"};
  if (const auto* kind = std::get_if<FieldKind>(&layer)) return names[static_cast<std::size_t>(*kind)];
  return labelOf(std::get<Quantity>(layer));
}

}  // namespace wavebound
