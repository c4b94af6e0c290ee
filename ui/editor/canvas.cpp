#include "ui/editor/canvas.h"

#include <QKeyEvent>
#include <QPainter>
#include <QScopedValueRollback>

#include "solver/geometry/box_tree.h"
#include "solver/geometry/loops.h"
#include "ui/base/number_text.h"
#include "ui/document/domain_edits.h"
#include "ui/editor/canvas_painting.h"
#include "ui/editor/domain_preview.h"
#include "ui/editor/drawing.h"
#include "ui/editor/placed_data.h"
#include "ui/editor/shape_edits.h"

namespace wavebound {
namespace {

constexpr double reachPixels = 7;

double distance(QPointF a, QPointF b) { return QLineF(a, b).length(); }

/// The step that an arrow key stands for; zero for any other key.
Point arrowStep(int key) {
  return {static_cast<double>((key == Qt::Key_Right) - (key == Qt::Key_Left)),
          static_cast<double>((key == Qt::Key_Up) - (key == Qt::Key_Down))};
}

}  // namespace

Canvas::Canvas(Drawing* drawing, const DomainPreview* preview) : drawing_(drawing), preview_(preview) {
  setObjectName("canvas");
  setMouseTracking(true);
  setFocusPolicy(Qt::StrongFocus);
  setMinimumSize(200, 150);
  connect(preview, &DomainPreview::changed, this, &Canvas::redrawDomain);
  connect(drawing, &Drawing::selectionChanged, this, qOverload<>(&QWidget::update));
  connect(&drawing->document(), &Document::problemChanged, this,
          [this](Document::Change change) { followProblem(change == Document::Change::replaced); });
}

void Canvas::followProblem(bool replaced) {
  if (editing_) return;
  if (gesture_ == Gesture::move || gesture_ == Gesture::handle || replaced) gesture_ = Gesture::none;
  if (replaced) points_.clear();
  if (!isVisible()) return;
  const Box box = boundingBox(drawing_->document().problem().domain);
  const QRectF domain = viewport_.toPixels(box);
  const bool lost = !domain.intersects(rect()) || std::max(domain.width(), domain.height()) < 30;
  const bool outgrown = fitted_ && !QRectF(rect()).contains(domain);
  if (replaced || (!box.empty() && (lost || outgrown))) fit();
}

void Canvas::setTool(Tool tool) {
  finishPolygon();
  tool_ = tool;
  gesture_ = Gesture::none;
  points_.clear();
  showCursor();
  update();
}

void Canvas::setOperation(std::optional<Operation> operation) {
  operation_ = operation.value_or(Operation::add);
  drawsMedia_ = !operation;
  update();
}

void Canvas::setGridSpacing(std::optional<double> spacing) {
  gridSpacing_ = spacing;
  redrawDomain();
}

void Canvas::redrawDomain() {
  domainPicture_ = {};
  update();
}

void Canvas::fit() {
  Box box = boundingBox(drawing_->document().problem().domain);
  if (box.empty() || !hasWorkableScale(box)) box = {{0, 0}, {1, 1}};
  viewport_ = {midpoint(box.low, box.high), 0.78 * std::min(width() / box.width(), height() / box.height()),
               size()};
  fitted_ = true;
  redrawDomain();
}

void Canvas::zoom(double factor, QPointF pixel) {
  const Point fixed = viewport_.toPoint(pixel);
  const Point radius = (0.5 / factor) * (viewport_.visible().high - viewport_.visible().low);
  if (!hasWorkableScale({fixed - radius, fixed + radius})) return;
  viewport_.scale *= factor;
  viewport_.centre = viewport_.centre + fixed - viewport_.toPoint(pixel);
  fitted_ = false;
  redrawDomain();
}

double Canvas::gridSpacing() const { return gridSpacing_.value_or(viewport_.roundLength(7)); }

Point Canvas::snapped(Point point) const {
  const bool snaps = snapping_ && !snapSuspended_;
  const double unit = snaps ? gridSpacing() : std::pow(10.0, std::floor(-std::log10(viewport_.scale)));
  const Point onGrid{nearestMultiple(point.x, unit), nearestMultiple(point.y, unit)};
  if (!snaps) return onGrid;
  const bool dragging = gesture_ == Gesture::move || gesture_ == Gesture::handle;
  const int ignored = dragging ? drawing_->selected() : -1;
  return attracted(point, drawing_->figures(), ignored, 4 / viewport_.scale, onGrid);
}

std::optional<Handle> Canvas::handleAt(QPointF pixel) const {
  std::optional<Handle> nearest;
  if (!drawing_->selectedShape()) return nearest;
  for (const Handle& handle : handlesOf(*drawing_->selectedShape(), viewport_)) {
    if (distance(handle.pixel, pixel) < (nearest ? distance(nearest->pixel, pixel) : reachPixels))
      nearest = handle;
  }
  return nearest;
}

int Canvas::shapeUnder(QPointF pixel) const {
  return shapeAt(drawing_->figures(), viewport_.toPoint(pixel), 5 / viewport_.scale);
}

std::optional<Shape> Canvas::draft() const {
  if (points_.empty()) return std::nullopt;
  const Point first = points_.front();
  if (tool_ == Tool::polygon || tool_ == Tool::freehand) {
    Polygon polygon{points_};
    if (tool_ == Tool::polygon && hover_) polygon.vertices.push_back(pointer());
    return Shape{polygon, operation_};
  }
  if (tool_ == Tool::circle) {
    const double radius = length(points_.back() - first);
    return Shape{Circle{first, snapping_ && !snapSuspended_ ? nearestMultiple(radius, gridSpacing())
                                                            : rounded(radius, 3)},
                 operation_};
  }
  Shape shape{Rectangle{}, operation_};
  if (tool_ == Tool::ellipse) shape.form = Ellipse{};
  return fitted(shape, boxAround(first, points_.back()));
}

std::optional<Shape> Canvas::shapeBeingSized() const {
  if (gesture_ == Gesture::handle && handle_.kind == Handle::Kind::resize) return *drawing_->selectedShape();
  return gesture_ == Gesture::span ? draft() : std::nullopt;
}

std::optional<WallTarget> Canvas::wallUnderPointer() const {
  static const std::vector<Shape> none;
  return wallTargetAt(drawing_->document().problem().domain,
                      preview_->mesh() ? preview_->mesh()->outline : none, viewport_.toPoint(*hover_),
                      reachPixels / viewport_.scale, shifted_);
}

std::pair<Point, Point> Canvas::crest() const {
  const Point start = snapped(viewport_.toPoint(gesture_ == Gesture::aim ? pressed_ : *hover_));
  const bool aimed = gesture_ == Gesture::aim && distance(pressed_, *hover_) > 2 * reachPixels;
  return {start, headingFrom(drawing_->document().problem().domain, start,
                             aimed ? std::optional(viewport_.toPoint(*hover_)) : std::nullopt)};
}

void Canvas::showCursor() {
  if (gesture_ == Gesture::pan) return setCursor(Qt::ClosedHandCursor);
  if (setsWalls()) return setCursor(Qt::PointingHandCursor);
  if (tool_ != Tool::select) return setCursor(Qt::CrossCursor);
  if (gesture_ != Gesture::none || !hover_) return;
  if (const std::optional<Handle> handle = handleAt(*hover_)) return setCursor(cursorFor(*handle));
  setCursor(shapeUnder(*hover_) >= 0 ? Qt::SizeAllCursor : Qt::ArrowCursor);
}

bool Canvas::event(QEvent* event) {
  if (event->type() == QEvent::Show) fit();
  if (event->type() == QEvent::StyleChange) redrawDomain();
  if (event->type() == QEvent::Leave && gesture_ == Gesture::none) {
    hover_.reset();
    update();
  }
  if (event->type() == QEvent::ShortcutOverride) {
    const auto* key = static_cast<QKeyEvent*>(event);
    if (arrowStep(key->key()) != Point{} || key->key() == Qt::Key_Escape ||
        (!points_.empty() && key->matches(QKeySequence::Undo))) {
      event->accept();
      return true;
    }
  }
  return QWidget::event(event);
}

void Canvas::resizeEvent(QResizeEvent* event) {
  // The drawing holds still under the pointer when the hint line below it grows.
  if (fitted_ && event->oldSize().width() != width()) return fit();
  viewport_.centre = viewport_.toPoint(QRectF(rect()).center());
  viewport_.size = size();
  redrawDomain();
}

void Canvas::paintEvent(QPaintEvent*) {
  if (domainPicture_.isNull() || domainPicture_.devicePixelRatio() != devicePixelRatioF()) {
    domainPicture_ = QPixmap(size() * devicePixelRatioF());
    domainPicture_.setDevicePixelRatio(devicePixelRatioF());
    QPainter painter(&domainPicture_);
    painter.setFont(font());
    paintDomain(painter, viewport_, drawing_->document().problem(), *preview_, gridSpacing());
  }
  QPainter painter(this);
  painter.drawPixmap(0, 0, domainPicture_);
  painter.setRenderHint(QPainter::Antialiasing);
  if (const Shape* selected = drawing_->selectedShape()) {
    if (tool_ == Tool::select) paintSelection(painter, viewport_, *selected, drawing_->selectedVertex());
    if (tool_ != Tool::select && tool_ <= Tool::freehand && points_.empty())
      paintDraft(painter, viewport_, *selected, false);
  }
  paintCrossings(painter, viewport_, preview_->crossings());
  if (const std::optional<Shape> shape = draft()) {
    paintDraft(painter, viewport_, *shape, true);
    if (tool_ == Tool::polygon) {
      for (const Point point : points_)
        paintDot(painter, viewport_.toPixel(point), point == points_.front() ? 6 : 3.5, false);
      paintCrossings(painter, viewport_, selfCrossings(std::get<Polygon>(shape->form).vertices));
    }
  }
  if (hover_) paintPointer(painter);
}

void Canvas::paintPointer(QPainter& painter) const {
  if (setsWalls()) {
    if (const std::optional<WallTarget> target = wallUnderPointer())
      paintHighlight(painter, viewport_, target->edges);
  } else if (tool_ == Tool::plane) {
    const auto [start, heading] = crest();
    paintCrest(painter, viewport_, start, heading);
  } else if (tool_ != Tool::select && tool_ != Tool::freehand) {
    paintDot(painter, viewport_.toPixel(pointer()), 2.5, true);
  }
  paintReadout(painter, viewport_, pointer(), shapeBeingSized());
}

void Canvas::mousePressEvent(QMouseEvent* event) {
  if (gesture_ != Gesture::none) return;
  hover_ = pressed_ = event->position();
  snapSuspended_ = event->modifiers().testFlag(Qt::ControlModifier);
  travelled_ = false;
  shifted_ = event->modifiers().testFlag(Qt::ShiftModifier);
  const QScopedValueRollback editing(editing_, true);
  if (event->button() != Qt::LeftButton) {
    gesture_ = Gesture::pan;
  } else if (tool_ == Tool::select) {
    takeHold(pressed_);
  } else if (tool_ == Tool::polygon) {
    addVertex();
  } else if (tool_ == Tool::pulse) {
    drawing_->placePulse(pointer(), shifted_);
  } else if (tool_ == Tool::source) {
    drawing_->placeSource(pointer(), shifted_);
  } else if (tool_ == Tool::plane) {
    gesture_ = Gesture::aim;
  } else if (setsWalls()) {
    if (const std::optional<WallTarget> target = wallUnderPointer()) placeWall(target->wall);
  } else {
    snapSuspended_ |= tool_ == Tool::freehand;
    points_ = {pointer()};
    gesture_ = tool_ == Tool::freehand ? Gesture::trace : Gesture::span;
  }
  showCursor();
  update();
}

void Canvas::placeWall(Wall wall) {
  wall.kind = tool_ == Tool::fixed || tool_ == Tool::shake ? WallKind::fixed
              : tool_ == Tool::free                        ? WallKind::free
                                                           : WallKind::open;
  tool_ >= Tool::shake ? drawing_->placeDrivenWall(wall) : drawing_->placeWall(wall);
}

void Canvas::takeHold(QPointF pixel) {
  if (const std::optional<Handle> handle = handleAt(pixel)) {
    handle_ = *handle;
    gesture_ = Gesture::handle;
    drawing_->select(drawing_->selected(), handle->kind == Handle::Kind::vertex ? handle->vertex : -1);
  } else {
    drawing_->select(shapeUnder(pixel));
    gesture_ = drawing_->selectedShape() ? Gesture::move : Gesture::pan;
  }
  if (gesture_ == Gesture::pan) return;
  grabbed_ = *drawing_->selectedShape();
  grabbedAt_ = viewport_.toPoint(pixel);
  drawing_->document().finishMerging();
  if (gesture_ == Gesture::handle && handle_.kind == Handle::Kind::insert) dragSelection();
}

void Canvas::dragSelection() {
  const Point travel = viewport_.toPoint(*hover_) - grabbedAt_;
  if (gesture_ == Gesture::move) {
    const Point anchor = anchorOf(grabbed_);
    return showEdit(moved(grabbed_, snapped(anchor + travel) - anchor), tr("move shape"));
  }
  const Point anchor = anchorOf(grabbed_, handle_);
  const bool resizes = handle_.kind == Handle::Kind::resize;
  showEdit(dragged(grabbed_, handle_, travelled_ ? snapped(anchor + travel) : anchor),
           resizes ? tr("resize shape") : tr("place vertex"));
  if (!resizes) drawing_->select(drawing_->selected(), handle_.vertex);
}

void Canvas::showEdit(const Shape& shape, const QString& name) {
  const QScopedValueRollback editing(editing_, true);
  drawing_->replaceSelected(shape, name, "drag");
}

void Canvas::addVertex() {
  const auto isAt = [this](Point point) {
    return point == pointer() || distance(viewport_.toPixel(point), *hover_) < reachPixels;
  };
  if (!points_.empty() && (isAt(points_.front()) || isAt(points_.back()))) return finishPolygon();
  points_.push_back(pointer());
}

void Canvas::finishPolygon() {
  if (tool_ != Tool::polygon || points_.size() < 3) return;
  const QScopedValueRollback noPointer(hover_, std::optional<QPointF>());
  finishDraft();
}

void Canvas::finishDraft() {
  if (tool_ == Tool::freehand) points_ = closedStroke(points_, 1.2 / viewport_.scale);
  const std::optional<Shape> shape = draft();
  points_.clear();
  update();
  if (!shape) return;
  const Box box = boundingBox(*shape);
  if (!travelled_ && tool_ != Tool::polygon)
    return emit drawing_->noticed(tr("Hold the button down, and drag."));
  if (box.width() == 0 || box.height() == 0) {
    return emit drawing_->noticed(
        tr("That was thinner than the grid. Zoom in, or hold Ctrl to draw without snapping."));
  }
  const QScopedValueRollback editing(editing_, true);
  if (drawsMedia_) return drawing_->addMedium(*shape);
  drawing_->add(*shape);
  emit shapeDrawn();
}

void Canvas::mouseMoveEvent(QMouseEvent* event) {
  const QPointF before = hover_.value_or(event->position());
  hover_ = event->position();
  snapSuspended_ = event->modifiers().testFlag(Qt::ControlModifier) || tool_ == Tool::freehand;
  shifted_ = event->modifiers().testFlag(Qt::ShiftModifier);
  travelled_ |= gesture_ != Gesture::none && distance(*hover_, pressed_) > 3;
  if (gesture_ == Gesture::pan) {
    viewport_.centre = viewport_.centre + viewport_.toPoint(before) - viewport_.toPoint(*hover_);
    fitted_ = fitted_ && !travelled_;
    redrawDomain();
  } else if (gesture_ == Gesture::span) {
    points_ = {points_.front(), pointer()};
  } else if (gesture_ == Gesture::trace) {
    if (distance(viewport_.toPixel(points_.back()), *hover_) > 3) points_.push_back(pointer());
  } else if (gesture_ != Gesture::none && gesture_ != Gesture::aim && travelled_) {
    dragSelection();
  }
  showCursor();
  update();
}

void Canvas::mouseReleaseEvent(QMouseEvent* event) {
  if (event->buttons() != Qt::NoButton) return;
  if (gesture_ != Gesture::none) mouseMoveEvent(event);
  if (gesture_ == Gesture::aim) {
    const auto [start, heading] = crest();
    drawing_->placePlaneWave(start, heading, shifted_);
  }
  const Gesture gesture = std::exchange(gesture_, Gesture::none);
  if (gesture == Gesture::span || gesture == Gesture::trace) finishDraft();
  if (event->button() == Qt::RightButton && !travelled_) finishPolygon();
  drawing_->document().finishMerging();
  showCursor();
}

void Canvas::mouseDoubleClickEvent(QMouseEvent* event) {
  if (event->button() != Qt::LeftButton || gesture_ != Gesture::none) return;
  if (tool_ == Tool::polygon && points_.empty()) return;  // its first click has closed the polygon
  if (tool_ != Tool::select) return mousePressEvent(event);
  const std::optional<Handle> handle = handleAt(event->position());
  const bool justInserted =
      handle && handle_.kind == Handle::Kind::insert && handle_.vertex == handle->vertex;
  if (handle && handle->kind == Handle::Kind::vertex) {
    drawing_->select(drawing_->selected(), handle->vertex);
    if (!justInserted) drawing_->removeSelectedVertex();
  } else {
    insertVertexAt(event->position());
  }
}

void Canvas::insertVertexAt(QPointF pixel) {
  if (!drawing_->selectedShape()) return;
  const Shape shape = asPolygon(*drawing_->selectedShape());
  const Point point = viewport_.toPoint(pixel);
  const std::optional<Handle> handle =
      insertionNear(std::get<Polygon>(shape.form), point, reachPixels / viewport_.scale);
  if (!handle) return;
  drawing_->replaceSelected(dragged(shape, *handle, snapped(point)), tr("insert vertex"));
  drawing_->select(drawing_->selected(), handle->vertex);
}

void Canvas::wheelEvent(QWheelEvent* event) {
  zoom(std::pow(1.2, event->angleDelta().y() / 120.0), event->position());
}

void Canvas::cancel() {
  if (gesture_ == Gesture::move || gesture_ == Gesture::handle) {
    showEdit(grabbed_, tr("move shape"));
  } else if (points_.empty()) {
    if (tool_ == Tool::select) drawing_->select(-1);
    emit selectToolWanted();
  }
  gesture_ = Gesture::none;
  points_.clear();
}

void Canvas::keyPressEvent(QKeyEvent* event) {
  const int key = event->key();
  const bool erases = key == Qt::Key_Delete || key == Qt::Key_Backspace;
  update();
  if (key == Qt::Key_Escape) return cancel();
  if (gesture_ != Gesture::none) return;
  if (!points_.empty() && (erases || event->matches(QKeySequence::Undo))) return points_.pop_back();
  if (key == Qt::Key_Return || key == Qt::Key_Enter) return finishPolygon();
  if (key == Qt::Key_Plus || key == Qt::Key_Equal || key == Qt::Key_Minus) {
    return zoom(key == Qt::Key_Minus ? 0.8 : 1.25, rect().center());
  }
  const int vertex = drawing_->selectedVertex();
  if (erases && vertex >= 0) return drawing_->removeSelectedVertex();
  const Shape* shape = drawing_->selectedShape();
  if (arrowStep(key) == Point{} || !shape) return event->ignore();
  const Point step = gridSpacing() * arrowStep(key);
  if (vertex < 0) return showEdit(moved(*shape, step), tr("move shape"));
  const Point target = drawing_->selectedPolygon()->vertices[vertex] + step;
  showEdit(
      dragged(*shape, {Handle::Kind::vertex, {}, vertex}, {rounded(target.x, 13), rounded(target.y, 13)}),
      tr("place vertex"));
}

}  // namespace wavebound
