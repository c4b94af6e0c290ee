#include "ui/forms/step_preview.h"

#include <QPainter>

#include "solver/base/text.h"
#include "solver/problem/time_grid.h"
#include "ui/base/number_text.h"
#include "ui/theme/theme.h"

namespace wavebound {
namespace {

/// Many steps are drawn in groups, each at its mean.
std::vector<Point> staircaseOf(const TimeGrid& grid) {
  const int group = (grid.steps() + 399) / 400;
  std::vector<Point> corners;
  for (int first = 0; first < grid.steps(); first += group) {
    const int last = std::min(first + group, grid.steps());
    const double step = (grid.time(last) - grid.time(first)) / (last - first);
    corners.insert(corners.end(), {{grid.time(first), step}, {grid.time(last), step}});
  }
  return corners;
}

}  // namespace

StepPreview::StepPreview(QWidget* parent) : QWidget(parent) {
  setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Fixed);
  connect(&job_, &BackgroundJob::failed, this, [this] {
    staircase_.clear();
    update();
  });
}

void StepPreview::showSteps(const Problem& problem) {
  const Problem wanted{.parameters = problem.parameters, .time = problem.time};
  if (shown_ == wanted) return;
  shown_ = wanted;
  job_.start([this, wanted](const BackgroundJob::Context& context) {
    const TimeGrid grid = makeTimeGrid(wanted);
    context.post([this, corners = staircaseOf(grid), steps = grid.steps()] {
      staircase_ = corners;
      steps_ = steps;
      update();
    });
  });
}

QSize StepPreview::sizeHint() const { return {100, 4 * fontMetrics().height()}; }

void StepPreview::paintEvent(QPaintEvent*) {
  const ThemeColours& colours = themeColours();
  QPainter painter(this);
  painter.setRenderHint(QPainter::Antialiasing);
  painter.setPen(colours.border);
  painter.setBrush(colours.canvas);
  painter.drawRoundedRect(QRectF(rect()).adjusted(0.5, 0.5, -0.5, -0.5), 5, 5);
  painter.setFont(scaledFont(font(), 0.9));
  painter.setPen(colours.mutedText);
  const QRectF inside = QRectF(rect()).adjusted(7, 4, -7, -3);
  if (staircase_.empty())
    return painter.drawText(inside, Qt::AlignCenter, job_.running() ? "…" : tr("No steps"));

  Box range;
  for (const Point corner : staircase_) range.include(corner);
  const std::string least = formatNumber(range.low.y, 3);
  const std::string most = formatNumber(range.high.y, 3);
  painter.drawText(inside, Qt::AlignTop | Qt::AlignLeft,
                   QString::fromStdString("k = " + least + (least == most ? "" : " to " + most)));
  painter.drawText(inside, Qt::AlignBottom | Qt::AlignLeft, "0");
  painter.drawText(inside, Qt::AlignBottom | Qt::AlignHCenter, countText(steps_, "step", "steps"));
  painter.drawText(inside, Qt::AlignBottom | Qt::AlignRight, QString("t = %1").arg(range.high.x, 0, 'g', 4));

  const int line = painter.fontMetrics().height();
  const QRectF plot = inside.adjusted(0, line + 2, 0, -line - 1);
  QPolygonF curve;
  for (const Point corner : staircase_) {
    curve << QPointF(plot.left() + plot.width() * corner.x / range.high.x,
                     plot.bottom() - plot.height() * corner.y / range.high.y);
  }
  painter.setPen(Qt::NoPen);
  painter.setBrush(blend(colours.canvas, colours.accent, 0.18));
  painter.drawPolygon(QPolygonF(curve) << plot.bottomRight() << plot.bottomLeft());
  painter.setPen(QPen(colours.accent, 1.5));
  painter.drawPolyline(curve);
}

}  // namespace wavebound
