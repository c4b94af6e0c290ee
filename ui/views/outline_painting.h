#pragma once

#include <QPointF>
#include <QRectF>
#include <QString>
#include <functional>

#include "ui/run/outlines.h"

class QPainter;

namespace wavebound {

/// A fixed wall is a thick line, a free one a double line, an open one dashed, and a medium's outline dotted,
/// so that they differ without colour. A driven wall has amber bars across it. `unit` scales the pens, and
/// what misses `view` is left out.
void paintOutlines(QPainter& painter, const Outlines& outlines, const std::function<QPointF(Point)>& place,
                   const QRectF& view, double unit);

/// A short piece of such a line, for a key.
void paintLineSample(QPainter& painter, LineKind kind, QPointF centre, double unit);

/// "fixed", "free", "open", "medium" or "driven".
QString nameOf(LineKind kind);

}  // namespace wavebound
