#include "ui/plot/chart_view.h"

#include <QMouseEvent>
#include <QPainter>

#include "ui/theme/theme.h"

namespace wavebound {

ChartView::ChartView(QWidget* parent) : QWidget(parent) {
  setMouseTracking(true);
  setAttribute(Qt::WA_OpaquePaintEvent);
  setMinimumSize(240, 130);
  setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
}

void ChartView::setChart(Chart chart) {
  chart_ = std::move(chart);
  update();
}

ChartLayout ChartView::chartLayout() const { return layOutChart(chart_, size(), font()); }

QPointF ChartView::positionOf(Point point) const { return chartLayout().positionOf(point); }

QRectF ChartView::legendEntry(int series) const { return chartLayout().legend.at(series); }

std::optional<int> ChartView::legendEntryAt(QPointF position) const {
  const ChartLayout layout = chartLayout();
  for (int i = 0; i < std::ssize(chart_.series); ++i) {
    if (layout.legend[i].contains(position)) return i;
  }
  return std::nullopt;
}

std::optional<ChartView::Hit> ChartView::curveNear(QPointF position) const {
  const ChartLayout layout = chartLayout();
  const Point mouse{position.x(), position.y()};
  double nearest = 7 * typeScale();
  std::optional<Hit> hit;
  for (int i = 0; i < std::ssize(chart_.series); ++i) {
    const ChartSeries& series = chart_.series[i];
    const ChartLayout& own = layout.of(series);
    if (series.hidden || !own.plot.adjusted(-4, -4, 4, 4).contains(position - own.origin)) continue;
    std::optional<Point> before;
    Point valueBefore;
    for (const Point& value : series.points) {
      const QPointF place = own.origin + own.positionOf(value, series.onRightAxis);
      if (!std::isfinite(place.x() + place.y())) continue;
      const Point here{place.x(), place.y()};
      const Point from = series.line == LineStyle::none ? here : before.value_or(here);
      if (const double distance = distanceToSegment(mouse, from, here); distance < nearest) {
        nearest = distance;
        hit = {i, length(mouse - from) < length(mouse - here) ? valueBefore : value};
      }
      before = here;
      valueBefore = value;
    }
  }
  return hit;
}

std::optional<ChartView::Hit> ChartView::hoveredCurve() const {
  return hover_ && !dragging_ ? curveNear(*hover_) : std::nullopt;
}

QString ChartView::hoverText() const {
  const std::optional<Hit> hit = hoveredCurve();
  if (!hit) return {};
  return tr("%1\n%2 at %3 = %4")
      .arg(chart_.series[hit->series].name, prettyNumber(hit->point.y, 4), chart_.x.title,
           prettyNumber(hit->point.x, 4))
      .trimmed();
}

void ChartView::paintEvent(QPaintEvent*) {
  QPainter painter(this);
  const ChartLayout layout = chartLayout();
  paintChart(painter, chart_, layout);
  const std::optional<Hit> hit = hoveredCurve();
  if (!hit) return;
  const ChartSeries& series = chart_.series[hit->series];
  const QPointF at = layout.of(series).origin + layout.of(series).positionOf(hit->point, series.onRightAxis);
  painter.setPen(QPen(themeColours().canvas, 1.5));
  painter.setBrush(colourOf(series));
  painter.drawEllipse(at, 4.5 * typeScale(), 4.5 * typeScale());
  paintCallout(painter, at, hoverText(), size());
}

void ChartView::mousePressEvent(QMouseEvent* event) {
  dragging_ = false;
  if (event->button() != Qt::LeftButton) return QWidget::mousePressEvent(event);
  const QPointF position = event->position();
  if (const std::optional<int> entry = legendEntryAt(position)) {
    const QRectF box = legendEntry(*entry);
    const bool hidden = chart_.series[*entry].hidden;
    if (hidden || position.x() < box.left() + box.height()) {
      chart_.series[*entry].hidden = !hidden;
      update();
      emit seriesToggled(*entry, !hidden);
    } else {
      emit seriesChosen(*entry);
    }
  } else if (const std::optional<Hit> hit = curveNear(position)) {
    emit seriesChosen(hit->series);
    emit pointChosen(hit->series, hit->point);
  } else if (chartLayout().plot.contains(position)) {
    moveCursor(position);
  }
}

void ChartView::mouseMoveEvent(QMouseEvent* event) {
  hover_ = event->position();
  if (!event->buttons().testFlag(Qt::LeftButton)) dragging_ = false;
  if (dragging_) moveCursor(event->position());
  setCursor(legendEntryAt(event->position()) ? Qt::PointingHandCursor : Qt::ArrowCursor);
  update();
}

void ChartView::moveCursor(QPointF position) {
  dragging_ = true;
  const ChartLayout layout = chartLayout();
  const double fraction = (position.x() - layout.plot.left()) / layout.plot.width();
  emit cursorMoved(layout.x.valueAt(std::clamp(fraction, 0.0, 1.0)));
}

void ChartView::leaveEvent(QEvent*) {
  hover_.reset();
  update();
}

}  // namespace wavebound
