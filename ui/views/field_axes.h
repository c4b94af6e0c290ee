#pragma once

#include "ui/views/field_painter.h"

namespace wavebound {

/// The x and y axes, below and to the left of the part of the domain's box that is in view.
void paintAxes(QPainter& painter, const FieldLayout& layout, const Box& domain);

/// The width that the y axis needs, with its labels and its name.
double roomForAxis(const Box& domain, const QFont& font);

}  // namespace wavebound
