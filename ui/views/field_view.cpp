#include "ui/views/field_view.h"

#include <QMouseEvent>
#include <QPainter>
#include <QPainterPath>
#include <QtMath>

#include "ui/plot/chart_painter.h"
#include "ui/run/sampling.h"
#include "ui/theme/term_style.h"
#include "ui/theme/theme.h"

namespace wavebound {

FieldView::FieldView(std::shared_ptr<SceneRenderer> renderer, QWidget* parent)
    : QWidget(parent), renderer_(std::move(renderer)), painter_(renderer_) {
  setMouseTracking(true);
  setAttribute(Qt::WA_OpaquePaintEvent);
  setFocusPolicy(Qt::ClickFocus);
  setMinimumSize(160, 130);
  setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
  moving_.setSingleShot(true);
  moving_.setInterval(300);
  connect(&moving_, &QTimer::timeout, this, [this] {
    if (!flat()) update();
  });
}

void FieldView::setPicture(FieldPicture picture) {
  if (picture.frame != picture_.frame) moving_.start();
  picture_ = std::move(picture);
  update();
}

void FieldView::setCamera(const Camera& camera) {
  camera_ = camera;
  moving_.start();
  update();
}

void FieldView::setTool(Tool tool) {
  tool_ = tool;
  path_.clear();
  held_.reset();
  setCursor(tool == Tool::pan ? Qt::ArrowCursor : Qt::CrossCursor);
  update();
}

void FieldView::setHover(std::optional<Point> point) {
  if (std::exchange(hover_, point) != point) update();
}

void FieldView::setVeil(const QString& text) {
  if (std::exchange(veil_, text) != text) update();
}

QString FieldView::hoverText() const {
  const auto place = hover_ && flat() ? locate(*picture_.frame->display, *hover_) : std::nullopt;
  if (!place) return {};
  const Frame& frame = *picture_.frame;
  if (std::holds_alternative<FieldKind>(picture_.layer)) {
    // Enough digits to tell two pixels apart, also far from the origin.
    const double pixels = std::max(std::abs(hover_->x), std::abs(hover_->y)) * fieldLayout().pixelsPerUnit;
    const int digits = std::clamp(static_cast<int>(std::log10(pixels + 1)) + 1, 3, 12);
    return tr("%1 = %2\nat (%3, %4)")
        .arg(nameOf(picture_.layer), prettyNumber(place->valueOf(valuesOf(frame, picture_.layer)), 4),
             prettyNumber(hover_->x, digits), prettyNumber(hover_->y, digits));
  }
  QString text = tr("cell with h = %1").arg(prettyNumber(cellDiameter(*frame.display->mesh, place->cell)));
  for (const Term& each : terms()) {
    const std::vector<double>& cells = frame.indicators[each.quantity].cells;
    if (cells.empty() || (cells[place->cell] == 0 && Layer(each.quantity) != picture_.layer)) continue;
    text += QString("\n%1  %2").arg(shortLabelOf(each.quantity), prettyNumber(cells[place->cell]));
  }
  return text;
}

void FieldView::paintEvent(QPaintEvent*) {
  QPainter painter(this);
  painter_.paint(painter, size(), picture_, camera_, !moving_.isActive());
  if (!veil_.isEmpty()) {
    QColor mist = themeColours().canvas;
    mist.setAlpha(200);
    painter.fillRect(rect(), mist);
    painter.setPen(themeColours().text);
    painter.setFont(scaledFont(font(), 1.25));
    painter.drawText(rect().marginsRemoved({20, 0, 20, 0}), Qt::AlignCenter | Qt::TextWordWrap, veil_);
  } else if (held_ && flat()) {
    paintMarks(painter, {{held_->listener(), themeColours().accent}}, fieldLayout());
  } else if (brushing()) {
    paintBrush(painter);
  } else {
    paintHover(painter);
  }
}

void FieldView::paintBrush(QPainter& painter) const {
  const FieldLayout layout = fieldLayout();
  QColor colour = tool_ == Tool::refine ? themeColours().accent : colourOf(Quantity::eta1);
  painter.setClipRect(layout.area);
  painter.setBrush(Qt::NoBrush);
  if (hover_) {
    for (const auto& [ring, width] : {std::pair(themeColours().canvas, 3.5), {colour, 1.8}}) {
      painter.setPen(QPen(ring, width));
      painter.drawEllipse(layout.positionOf(*hover_), brushPixels_, brushPixels_);
    }
  }
  if (path_.empty()) return;
  QPainterPath trail(layout.positionOf(path_.front()) + QPointF(0.01, 0));
  for (const Point& point : path_) trail.lineTo(layout.positionOf(point));
  colour.setAlpha(90);
  painter.strokePath(trail, QPen(colour, 2 * brushPixels_, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
}

void FieldView::paintHover(QPainter& painter) const {
  const QString text = hoverText();
  if (text.isEmpty()) return;
  const QPointF at = positionOf(*hover_);
  painter.setPen(QPen(themeColours().canvas, 1.5));
  painter.setBrush(themeColours().text);
  painter.drawEllipse(at, 3.5, 3.5);
  paintCallout(painter, at, text, size());
}

std::optional<MarkDrag> FieldView::markAt(QPointF position) const {
  if (!flat() || brushing()) return std::nullopt;
  return MarkDrag::grab(picture_.marks, fieldLayout(), position, tool_ == Tool::probe);
}

void FieldView::mousePressEvent(QMouseEvent* event) {
  mouse_ = event->position();
  if (event->button() != Qt::LeftButton || !flat() || !fieldLayout().area.contains(mouse_)) return;
  held_ = markAt(mouse_);
  if (!held_ && tool_ == Tool::probe) held_ = MarkDrag::draw(fieldLayout(), mouse_);
  if (brushing()) path_ = {fieldLayout().pointAt(mouse_)};
  update();
}

void FieldView::mouseMoveEvent(QMouseEvent* event) {
  const QPointF by = event->position() - std::exchange(mouse_, event->position());
  if (!picture_.frame) return;
  const FieldLayout layout = fieldLayout();
  const Point point = layout.pointAt(mouse_);
  const bool usingTool = event->buttons() == Qt::LeftButton && flat() && (tool_ != Tool::pan || held_);
  const bool dragging = event->buttons() != Qt::NoButton && !usingTool;
  if (dragging) drag(by, event->buttons());
  if (held_) {
    held_->moveTo(layout, mouse_);
    update();
  } else {
    setCursor(markAt(mouse_) ? Qt::SizeAllCursor : tool_ == Tool::pan ? Qt::ArrowCursor : Qt::CrossCursor);
  }
  if (!path_.empty() && length(point - path_.back()) * layout.pixelsPerUnit > brushPixels_ / 4)
    path_.push_back(point);
  emit hovered(flat() && !dragging && layout.area.contains(mouse_) ? std::optional(point) : std::nullopt);
}

void FieldView::mouseReleaseEvent(QMouseEvent* event) {
  constexpr int bisectionsToHalve = 2;
  if (event->button() != Qt::LeftButton) return;
  if (const std::optional<MarkDrag> held = std::exchange(held_, std::nullopt)) {
    update();
    emit markPlaced(held->listener());
  }
  if (path_.empty()) return;
  std::vector<Point> path = std::exchange(path_, {});
  update();
  if (!brushing()) return;
  emit stroked({.radius = brushPixels_ / fieldLayout().pixelsPerUnit,
                .levels = tool_ == Tool::refine ? bisectionsToHalve : -bisectionsToHalve,
                .path = std::move(path)});
}

void FieldView::mouseDoubleClickEvent(QMouseEvent* event) {
  if (const std::optional<MarkDrag> mark = markAt(event->position()))
    return emit markOpened(mark->listener());
  if (tool_ == Tool::pan) moveCamera({});
  mousePressEvent(event);
}

void FieldView::drag(QPointF by, Qt::MouseButtons buttons) {
  const FieldLayout layout = fieldLayout();
  Camera camera = camera_;
  Point shift = (1 / (layout.pixelsPerUnit * layout.domainSide)) * Point{-by.x(), by.y()};
  if (flat()) {
    camera.focus = camera.focus + shift;
  } else if (buttons == Qt::LeftButton) {
    camera.azimuthDegrees -= 0.4 * by.x();
    camera.elevationDegrees = std::clamp(camera.elevationDegrees + 0.4 * by.y(), 5.0, 90.0);
  } else {
    const double azimuth = qDegreesToRadians(camera.azimuthDegrees);
    const Point right{std::cos(azimuth), std::sin(azimuth)};
    shift.y /= std::sin(qDegreesToRadians(camera.elevationDegrees));
    camera.focus = camera.focus + shift.x * right + shift.y * Point{-right.y, right.x};
  }
  moveCamera(camera);
}

void FieldView::wheelEvent(QWheelEvent* event) {
  if (!picture_.frame) return;
  const double factor = std::pow(1.2, (event->angleDelta().y() + event->angleDelta().x()) / 120.0);
  if (brushing() && event->modifiers().testFlag(Qt::ShiftModifier)) {
    brushPixels_ = std::clamp(brushPixels_ * factor, 6.0, 200.0);
    update();
    return;
  }
  const FieldLayout layout = fieldLayout();
  Camera camera = camera_;
  camera.zoom = std::clamp(camera.zoom * factor, 0.25, 1e4);
  if (flat()) {
    const Point toMouse = (1 / layout.domainSide) * (layout.pointAt(event->position()) - layout.centre);
    camera.focus = camera.focus + (1 - camera_.zoom / camera.zoom) * toMouse;
  }
  moveCamera(camera);
}

void FieldView::moveCamera(Camera camera) {
  constexpr double reach = 0.75;
  camera.focus = {std::clamp(camera.focus.x, -reach, reach), std::clamp(camera.focus.y, -reach, reach)};
  setCamera(camera);
  emit cameraMoved(camera);
}

void FieldView::leaveEvent(QEvent*) { emit hovered(std::nullopt); }

}  // namespace wavebound
