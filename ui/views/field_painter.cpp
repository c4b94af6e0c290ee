#include "ui/views/field_painter.h"

#include <QObject>
#include <QPainter>
#include <QPainterPath>

#include "solver/geometry/box_tree.h"
#include "ui/plot/figures.h"
#include "ui/theme/theme.h"
#include "ui/views/field_axes.h"
#include "ui/views/outline_painting.h"

namespace wavebound {
namespace {

QColor inkOn(const QColor& ground) { return qGray(ground.rgb()) < 128 ? Qt::white : Qt::black; }

void paintColourBar(QPainter& painter, const FieldPicture& picture, const QRectF& bar) {
  const ThemeColours& theme = themeColours();
  const ColourScale& colours = picture.colours;
  const bool upright = bar.height() > bar.width();
  const double thickness = std::min(bar.width(), bar.height());
  const QLineF axis =
      upright ? QLineF(bar.bottomRight(), bar.topRight()) : QLineF(bar.bottomLeft(), bar.bottomRight());
  const QPointF along = upright ? QPointF(0, -1) : QPointF(1, 0);
  const QPointF outwards = upright ? QPointF(1, 0) : QPointF(0, 1);
  QLinearGradient gradient(axis.p1(), axis.p2());
  for (int i = 0; i <= 8; ++i)
    gradient.setColorAt(i / 8.0, colourAt(colours.map, i / 8.0, currentAppearance().dark));

  // A pointed end says that some values lie beyond it.
  const double tip = picture.clipped ? 0.8 * thickness : 0;
  const QPointF across = -thickness * outwards;
  painter.setPen(QPen(theme.border, thickness / 12));
  painter.setBrush(gradient);
  painter.drawPolygon(QPolygonF{axis.p1(), axis.p2(), axis.p2() + across / 2 + tip * along,
                                axis.p2() + across, axis.p1() + across,
                                axis.p1() + across / 2 - (colours.symmetric ? tip : 0) * along});

  const QFontMetricsF metrics(painter.font());
  const double room = upright ? 2.2 * metrics.height() : metrics.horizontalAdvance("−0.0005 ");
  QRectF taken;
  for (const Tick& tick : colours.ticks(static_cast<int>(axis.length() / room))) {
    const QPointF at = axis.pointAt(colours.fraction(tick.value));
    // Inside the bar: beside its label, a tick would read as a minus sign.
    painter.setPen(QPen(inkOn(colourAt(colours.map, colours.fraction(tick.value), currentAppearance().dark)),
                        thickness / 12, Qt::SolidLine, Qt::FlatCap));
    painter.drawLine(at, at - 0.4 * thickness * outwards);
    painter.setPen(theme.mutedText);
    QRectF label({}, metrics.size(0, tick.label));
    label.moveCenter(at +
                     ((upright ? 0.55 : 0.2) * thickness + (upright ? label.width() : label.height()) / 2) *
                         outwards);
    if (label.adjusted(-3, 0, 3, 0).intersects(taken)) continue;
    painter.drawText(label, Qt::AlignCenter | Qt::TextDontClip, tick.label);
    taken = label;
  }
}

void paintCornerMark(QPainter& painter, QPointF at, double unit) {
  painter.setBrush(Qt::NoBrush);
  for (const auto& [colour, width] : {std::pair(themeColours().canvas, 3.4), {themeColours().warning, 1.6}}) {
    painter.setPen(QPen(colour, width * unit));
    painter.drawEllipse(at, 4.5 * unit, 4.5 * unit);
  }
}

QPen mediumPen(double unit) { return {themeColours().good, 1.3 * unit, Qt::SolidLine, Qt::RoundCap}; }

/// The caption, and from the right as many keys to the marks on a flat field as there is room for.
void paintCaption(QPainter& painter, const FieldPicture& picture, QRectF box) {
  const QFontMetricsF metrics(painter.font());
  const double unit = typeUnit(painter.font());
  painter.setPen(themeColours().mutedText);
  painter.drawText(box, Qt::AlignVCenter, metrics.elidedText(picture.caption, Qt::ElideRight, box.width()));
  box.setLeft(box.left() + metrics.horizontalAdvance(picture.caption));
  const auto addKey = [&](const QString& name, const auto& paintMark) {
    const double width = metrics.horizontalAdvance(name);
    if (width + 30 * unit > box.width()) return;
    painter.setPen(themeColours().mutedText);
    painter.drawText(box, Qt::AlignVCenter | Qt::AlignRight, name);
    paintMark(QPointF(box.right() - width - 10 * unit, box.center().y()));
    box.setRight(box.right() - width - 26 * unit);
  };
  for (const LineKind kind :
       {LineKind::driven, LineKind::medium, LineKind::open, LineKind::free, LineKind::fixed}) {
    if (picture.outlines && !(*picture.outlines)[kind].empty())
      addKey(nameOf(kind), [&](QPointF at) { paintLineSample(painter, kind, at, unit); });
  }
  if (picture.surfacePeak > 0 || !picture.colours.symmetric) return;
  if (!picture.reentrantCorners.empty())
    addKey(QObject::tr("re-entrant corner"), [&](QPointF at) { paintCornerMark(painter, at, unit); });
  if (!picture.medium) return;
  addKey("a = " + prettyNumber(picture.medium->level), [&](QPointF at) {
    painter.setPen(mediumPen(unit));
    painter.drawLine(at - QPointF(6 * unit, 0), at + QPointF(5 * unit, 0));
  });
}

/// The edges that cross the view.
QList<QLineF> visibleLines(const MeshEdges& edges, const std::vector<MeshEdges::Edge>& list,
                           const FieldLayout& layout) {
  QList<QLineF> lines;
  for (const MeshEdges::Edge& edge : list) {
    const auto [from, to] = edges.ends(edge);
    const QLineF line(layout.positionOf(from), layout.positionOf(to));
    if (QRectF(line.p1(), line.p2()).normalized().adjusted(-1, -1, 1, 1).intersects(layout.area))
      lines << line;
  }
  return lines;
}

/// Short edges are fainter, so that a fine mesh does not hide the colours under it.
void paintMeshLines(QPainter& painter, const QList<QLineF>& lines, QColor colour, double unit) {
  constexpr std::array<std::pair<double, float>, 4> opacityFromLength{
      {{1.2, 0.06F}, {3, 0.1F}, {7, 0.18F}, {14, 0.3F}}};
  std::array<QList<QLineF>, opacityFromLength.size()> groups;
  for (const QLineF& line : lines) {
    const double size = length({line.dx(), line.dy()}) / unit;
    std::size_t passed = 0;
    while (passed < groups.size() && size >= opacityFromLength[passed].first) ++passed;
    if (passed > 0) groups[passed - 1] << line;
  }
  // Qt draws lines of one pixel many times faster than wider ones.
  const double pixels = unit * painter.transform().m11();
  const bool hairline = pixels < 3;
  const auto weight = static_cast<float>(hairline ? std::sqrt(pixels) : 1.4);
  for (std::size_t i = 0; i < groups.size(); ++i) {
    colour.setAlphaF(weight * opacityFromLength[i].second);
    painter.setPen(QPen(colour, hairline ? 0 : 0.5 * unit, Qt::SolidLine, Qt::FlatCap));
    painter.drawLines(groups[i]);
  }
}

/// A ring for a corner that stands alone. Where others are near, as at a slit or on a curved wall, a dot that
/// is small beside the gap between them.
void paintCorners(QPainter& painter, const std::vector<Point>& corners, const FieldLayout& layout,
                  double unit) {
  const BoxTree tree(corners);
  for (const Point& corner : corners) {
    const QPointF at = layout.positionOf(corner);
    if (!layout.area.contains(at)) continue;
    constexpr double clearance = 48;
    double gap = clearance;
    // Widening the search keeps it short on an outline of very many vertices.
    for (double reach = clearance / 256; gap == clearance && reach <= clearance; reach *= 4) {
      tree.near(corner, corner, reach * unit / layout.pixelsPerUnit, [&](int other) {
        if (corners[other] != corner)
          gap = std::min(gap, length(corners[other] - corner) * layout.pixelsPerUnit / unit);
      });
    }
    if (gap == clearance) {
      paintCornerMark(painter, at, unit);
    } else {
      painter.setPen(Qt::NoPen);
      painter.setBrush(themeColours().warning);
      const double radius = std::clamp(gap / 7, 1.4, 2.8) * unit;
      painter.drawEllipse(at, radius, radius);
    }
  }
}

}  // namespace

QPointF FieldLayout::positionOf(Point point) const {
  return area.center() + pixelsPerUnit * QPointF(point.x - centre.x, centre.y - point.y);
}

Point FieldLayout::pointAt(QPointF position) const {
  const QPointF offset = (position - area.center()) / pixelsPerUnit;
  return {centre.x + offset.x(), centre.y - offset.y()};
}

FieldLayout FieldPainter::layOut(const FieldPicture& picture, const Camera& camera, QSizeF page,
                                 const QFont& font) const {
  const double unit = typeUnit(font);
  const Box box = renderer_->edgesOf(picture.frame->display->mesh).box;
  const QSizeF extent =
      picture.surfacePeak > 0 ? box.diagonal() * QSizeF(0.98, 0.72) : QSizeF(box.width(), box.height());
  const auto fit = [&](const QRectF& area) {
    return std::min((area.width() - 16 * unit) / extent.width(),
                    (area.height() - 10 * unit) / extent.height());
  };
  // The colour bar goes on the side that leaves the domain more room.
  const double top = std::round(18 * unit);
  const double left = picture.axes ? std::round(roomForAxis(box, font)) : 0;
  const double foot = picture.axes ? std::round(30 * unit) : 0;
  const QRectF besideBar(left, top, std::round(page.width() - 82 * unit) - left,
                         std::round(page.height()) - top - foot);
  const QRectF aboveBar(left, top, std::round(page.width()) - left,
                        std::round(page.height() - 36 * unit) - top - foot);
  const bool upright = fit(besideBar) > fit(aboveBar);
  const QRectF area = upright ? besideBar : aboveBar;
  const double barLength = upright ? std::min(area.height() - 32 * unit, 360 * unit)
                                   : std::min(area.width() - 72 * unit, 420 * unit);
  const QRectF bar =
      upright
          ? QRectF(area.right() + 2 * unit, area.center().y() - barLength / 2, 11 * unit, barLength)
          : QRectF(area.center().x() - barLength / 2, area.bottom() + foot + 2 * unit, barLength, 11 * unit);
  const DomainUnits units(box);
  return {.caption = {10 * unit, 0, page.width() - 20 * unit, top},
          .area = area,
          .bar = bar,
          .centre = units.toProblem(camera.focus),
          .pixelsPerUnit = camera.zoom * std::max(fit(area), 1 / units.side),
          .domainSide = units.side};
}

void FieldPainter::paint(QPainter& painter, QSizeF page, const FieldPicture& picture, const Camera& camera,
                         bool fine) {
  const ThemeColours& theme = themeColours();
  painter.fillRect(QRectF({}, page), theme.canvas);
  if (!picture.frame) {
    painter.setPen(theme.mutedText);
    painter.drawText(QRectF({}, page), Qt::AlignCenter | Qt::TextWordWrap, picture.caption);
    return;
  }
  const FieldLayout layout = layOut(picture, camera, page, painter.font());
  const QSize pixels = (layout.area.size() * painter.deviceTransform().m11()).toSize();
  if (pixels.isEmpty()) return;
  const bool raised = picture.surfacePeak > 0;
  const bool dark = currentAppearance().dark;
  const int oversampling = raised && fine && pixels.width() * pixels.height() < 4'000'000 ? 2 : 1;
  const Scene scene{picture.frame,
                    picture.layer,
                    picture.colours,
                    picture.surfacePeak,
                    raised && picture.meshLines,
                    camera,
                    layout.area.height() / layout.pixelsPerUnit / layout.domainSide,
                    oversampling * pixels,
                    dark,
                    picture.outlines};
  if (scene != scene_) {
    scene_ = scene;
    sceneImage_ = renderer_->render(scene);
    if (oversampling > 1)
      sceneImage_ = sceneImage_.scaled(pixels, Qt::IgnoreAspectRatio, Qt::SmoothTransformation);
  }
  painter.drawImage(layout.area, sceneImage_);

  const double unit = typeUnit(painter.font());
  if (!raised) {
    const bool darkGround =
        !diverges(picture.colours.map) || (dark && picture.colours.map == ColourMap::blueRed);
    const QColor meshColour = picture.meshLines ? QColor(darkGround ? Qt::white : Qt::black) : QColor();
    const Overlay overlay{picture.frame->display->mesh,    layout,         pixels,          meshColour, dark,
                          picture.reentrantCorners.size(), picture.medium, picture.outlines};
    if (overlay != overlay_) {
      overlay_ = overlay;
      paintOverlay(picture, unit);
    }
    painter.drawImage(layout.area, overlayImage_);
  }
  painter.setRenderHint(QPainter::Antialiasing);
  if (!raised) paintMarks(painter, picture.marks, layout);
  if (picture.axes) paintAxes(painter, layout, renderer_->edgesOf(picture.frame->display->mesh).box);
  paintColourBar(painter, picture, layout.bar);
  paintCaption(painter, picture, layout.caption);
}

void FieldPainter::paintOverlay(const FieldPicture& picture, double unit) {
  const FieldLayout& layout = overlay_.layout;
  const MeshEdges& edges = renderer_->edgesOf(overlay_.mesh);
  overlayImage_ = QImage(overlay_.pixels, QImage::Format_ARGB32_Premultiplied);
  overlayImage_.fill(Qt::transparent);
  QPainter painter(&overlayImage_);
  painter.setRenderHint(QPainter::Antialiasing);
  painter.scale(overlay_.pixels.width() / layout.area.width(),
                overlay_.pixels.height() / layout.area.height());
  painter.translate(-layout.area.topLeft());
  if (picture.meshLines)
    paintMeshLines(painter, visibleLines(edges, edges.inner, layout), overlay_.meshColour, unit);
  if (picture.medium) {
    painter.setPen(mediumPen(unit));
    for (const Segment& segment : picture.medium->segments)
      painter.drawLine(layout.positionOf(segment.from), layout.positionOf(segment.to));
  }
  if (picture.outlines) {
    paintOutlines(
        painter, *picture.outlines, [&](Point point) { return layout.positionOf(point); }, layout.area, unit);
    return paintCorners(painter, picture.reentrantCorners, layout, unit);
  }
  QPainterPath walls;
  for (const QLineF& line : visibleLines(edges, edges.boundary, layout)) {
    if (walls.isEmpty() || walls.currentPosition() != line.p1()) walls.moveTo(line.p1());
    walls.lineTo(line.p2());
  }
  painter.strokePath(walls, QPen(blend(themeColours().canvas, themeColours().text, 0.7), 1.4 * unit,
                                 Qt::SolidLine, Qt::FlatCap, Qt::RoundJoin));
  paintCorners(painter, picture.reentrantCorners, layout, unit);
}

QImage fieldImage(const std::shared_ptr<SceneRenderer>& renderer, FieldPicture picture, const Camera& camera,
                  QSize size) {
  picture.reentrantCorners.clear();
  if (picture.frame) picture.caption = nameOf(picture.layer) + ", " + picture.caption;
  return figureImage([&](QPainter& painter,
                         QSizeF page) { FieldPainter(renderer).paint(painter, page, picture, camera, true); },
                     size);
}

}  // namespace wavebound
