#include "ui/compare/run_views.h"

#include <QBoxLayout>
#include <QLabel>
#include <QPainter>
#include <QToolButton>

#include "ui/base/round_numbers.h"
#include "ui/compare/measures.h"
#include "ui/plot/scale.h"
#include "ui/theme/controls.h"
#include "ui/theme/theme.h"
#include "ui/views/field_view.h"

namespace wavebound {
namespace {

ViewStyle styleFor(const RunViews::Request& request) {
  ViewStyle style = std::holds_alternative<Quantity>(request.layer) ? indicatorStyle : ViewStyle();
  style.layer = request.layer;
  style.meshLines = request.meshLines;
  style.corners = false;
  return style;
}

bool hasLayer(const RunRecord& record, Layer layer, double time) {
  return !record.empty() && record.snapshots()[record.nearest(time)].extents.contains(layer);
}

/// A run that blows up would leave the others blank.
double sharedLimit(const std::vector<SetRun>& runs, Layer layer) {
  double limit = 0;
  for (const SetRun& run : runs) {
    if (run.record.extents().contains(layer) && !run.record.curves().unstable)
      limit = std::max(limit, run.record.ranges().limitOf(layer, false));
  }
  return limit > 0 ? limit : 1;
}

FieldPicture pictureOfRun(const SetRun& run, const ViewStyle& style, double time) {
  const RunRecord& record = run.record;
  const bool reached = !record.empty() && time <= record.snapshots().back().time() * (1 + 1e-9);
  if (!reached && !run.failure().isEmpty()) return {.caption = run.failure()};
  if (record.empty()) return {.caption = QObject::tr("Not computed yet.")};
  if (!hasLayer(record, style.layer, time))
    return {.caption = QObject::tr("This run has no %1.").arg(nameOf(style.layer))};
  FieldPicture picture = pictureOf(record, record.snapshots()[record.nearest(time)], style);
  if (record.curves().unstable) picture.caption += QObject::tr(", unstable step");
  return picture;
}

}  // namespace

RunViews::RunViews() {
  auto* row = new QHBoxLayout(this);
  row->setContentsMargins({});
  row->setSpacing(1);
  setBackgroundRole(QPalette::Mid);
  setAutoFillBackground(true);
}

void RunViews::addPane() {
  const std::size_t position = panes_.size();
  const QString number = QString::number(position);
  Pane& pane = panes_.emplace_back();
  pane.renderer = std::make_shared<SceneRenderer>();
  pane.view = new FieldView(pane.renderer);
  pane.view->setObjectName("runView" + number);
  if (position > 0) pane.view->setCamera(panes_.front().view->camera());
  pane.chip = new QLabel;
  pane.chip->setFixedSize(12, 12);
  pane.name = makeNote(qPrintable("runName" + number), Role::heading);
  pane.name->setWordWrap(false);
  pane.name->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Minimum);
  pane.buttons = new QWidget;
  auto* buttons = new QHBoxLayout(pane.buttons);
  buttons->setContentsMargins({});
  buttons->setSpacing(0);
  const auto addButton = [&](const QString& name, const char* icon, const QString& tip, auto signal) {
    QToolButton* button = makeIconButton(name + number, icon, tip);
    buttons->addWidget(button);
    connect(button, &QToolButton::clicked, this, [this, position, signal] {
      if (const std::optional<std::size_t> run = panes_[position].run) emit(this->*signal)(*run);
    });
  };
  addButton("openRun", "panel-left", tr("Bring this run’s settings back into the forms"),
            &RunViews::formsRequested);
  addButton("removeRun", "close", tr("Remove this run"), &RunViews::removalRequested);
  QSizePolicy policy = pane.buttons->sizePolicy();
  policy.setRetainSizeWhenHidden(true);
  pane.buttons->setSizePolicy(policy);

  pane.frame = new QWidget;
  QHBoxLayout* header = layOutUnderHeader(pane.frame, pane.view);
  header->addSpacing(4);
  header->addWidget(pane.chip);
  header->addSpacing(3);
  header->addWidget(pane.name, 1);
  header->addWidget(pane.buttons);
  static_cast<QHBoxLayout*>(layout())->addWidget(pane.frame, 1);

  connect(pane.view, &FieldView::cameraMoved, this, [this](const Camera& camera) {
    for (const Pane& each : panes_) each.view->setCamera(camera);
  });
  connect(pane.view, &FieldView::hovered, this, [this](std::optional<Point> point) {
    for (const Pane& each : panes_) each.view->setHover(point);
  });
}

void RunViews::fill(std::size_t position, std::optional<std::size_t> run, const QString& name,
                    FieldPicture picture) {
  if (position == panes_.size()) addPane();
  Pane& pane = panes_[position];
  if (std::exchange(pane.run, run) != run || pane.name->text() != name) {
    pane.chip->setStyleSheet(run ? "border-radius: 3px; background: " + colourOfRun(*run).name() : QString());
    pane.name->setText(name);
    pane.name->setToolTip(plainTip(name));
  }
  pane.chip->setVisible(run.has_value());
  pane.buttons->setVisible(run.has_value());
  pane.view->setPicture(std::move(picture));
  pane.frame->show();
}

FieldPicture RunViews::differenceOf(const RunRecord& one, const RunRecord& other, const Request& request) {
  if (one.empty() || other.empty()) return {.caption = tr("Not computed yet.")};
  FieldPicture picture{.frame = difference_.at(one, other, request.time),
                       .layer = FieldKind::solution,
                       .meshLines = request.meshLines,
                       .outlines = one.outlines()};
  if (!picture.frame) return {.caption = tr("The two runs have no frames at this time.")};
  double peak = 0;
  for (const double value : picture.frame->field(FieldKind::solution)) peak = std::max(peak, std::abs(value));
  const bool same = peak <= 1e-12 * one.extents().at(FieldKind::solution).peak;
  picture.colours = {ColourMap::purpleOrange, same ? 1 : roundedUp(peak), true};
  picture.caption = "t = " + prettyNumber(picture.frame->row.time()) +
                    (same ? tr(", the same wave") : tr(", on its own scale"));
  return picture;
}

void RunViews::display(const std::vector<SetRun>& runs, const QStringList& names, const Request& request) {
  ViewStyle style = styleFor(request);
  style.range = ColourRange::fixed;
  style.fixedLimit = sharedLimit(runs, request.layer);
  shown_ = 0;
  for (std::size_t run = 0; run < runs.size(); ++run) {
    if (request.difference && std::ranges::count(*request.difference, run) == 0) continue;
    fill(shown_++, run, names[static_cast<int>(run)], pictureOfRun(runs[run], style, request.time));
  }
  if (request.difference) {
    const auto [one, other] = *request.difference;
    fill(shown_++, std::nullopt, tr("difference of U, second − first"),
         differenceOf(runs[one].record, runs[other].record, request));
  }
  for (std::size_t position = shown_; position < panes_.size(); ++position) {
    panes_[position].frame->hide();
    panes_[position].view->setPicture({});
  }
}

void RunViews::paintFigure(QPainter& painter, const QRectF& place) const {
  constexpr double pixelsPerPoint = 3;
  const double title = 1.5 * QFontMetricsF(painter.font()).height();
  const QSizeF cell(std::floor(place.width() / static_cast<double>(std::max<std::size_t>(shown_, 1))),
                    place.height() - title);
  for (std::size_t position = 0; position < shown_; ++position) {
    const Pane& pane = panes_[position];
    const QPointF corner = place.topLeft() + QPointF(static_cast<double>(position) * cell.width(), title);
    QImage image((pixelsPerPoint * cell).toSize(), QImage::Format_RGB32);
    QPainter raster(&image);
    raster.setFont(painter.font());
    raster.scale(pixelsPerPoint, pixelsPerPoint);
    FieldPainter(pane.renderer).paint(raster, cell, pane.view->picture(), pane.view->camera(), true);
    painter.save();
    painter.setRenderHint(QPainter::SmoothPixmapTransform);
    painter.drawImage(QRectF(corner, cell), image);
    painter.setFont(scaledFont(painter.font(), 1, QFont::DemiBold));
    painter.setPen(themeColours().text);
    const QRectF line(corner.x() + 10, place.top(), cell.width() - 12, title);
    painter.drawText(
        line, Qt::AlignVCenter,
        QFontMetricsF(painter.font()).elidedText(pane.name->text(), Qt::ElideRight, line.width()));
    painter.restore();
  }
}

}  // namespace wavebound
