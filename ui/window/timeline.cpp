#include "ui/window/timeline.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QMouseEvent>
#include <QPainter>

#include "ui/plot/scale.h"
#include "ui/run/run_controller.h"
#include "ui/theme/controls.h"
#include "ui/theme/theme.h"

namespace wavebound {

TimeSlider::TimeSlider(RunController* run) : run_(run) {
  setObjectName("timeSlider");
  setAccessibleName(tr("Time"));
  setToolTip(tr("Drag to go back to any time that has been computed"));
  setOrientation(Qt::Horizontal);
  setRange(0, 100'000);
  setSingleStep(maximum() / 100);
  setPageStep(maximum() / 10);
  setFocusPolicy(Qt::TabFocus);
  connect(this, &QAbstractSlider::actionTriggered, this, [this] { run_->seek(timeAt(sliderPosition())); });
  connect(run, &RunController::changed, this, [this] {
    const Snapshot* shown = run_->shown();
    setEnabled(shown != nullptr);
    setValue(shown ? qRound(shown->time() / timeAt(maximum()) * maximum()) : 0);
    update();
  });
}

double TimeSlider::timeAt(int position) const {
  return 1.0 * position / maximum() * run_->record().info().endTime;
}

QLineF TimeSlider::track() const {
  return {10 * typeScale(), height() / 2.0, width() - 104 * typeScale(), height() / 2.0};
}

void TimeSlider::paintEvent(QPaintEvent*) {
  const ThemeColours& colours = themeColours();
  const Snapshot* shown = run_->shown();
  QPainter painter(this);
  painter.setRenderHint(QPainter::Antialiasing);
  const auto bar = [&](double fraction, const QColor& colour) {
    painter.setPen(QPen(colour, 5 * typeScale(), Qt::SolidLine, Qt::RoundCap));
    painter.drawLine(track().p1(), track().pointAt(fraction));
  };
  bar(1, colours.border);
  if (!shown) return;
  const double fraction = shown->time() / timeAt(maximum());
  bar(run_->record().snapshots().back().time() / timeAt(maximum()),
      blend(colours.canvas, colours.accent, 0.45));
  bar(fraction, colours.accent);
  painter.setPen(QPen(hasFocus() ? colours.text : colours.canvas, 2));
  painter.setBrush(colours.accent);
  painter.drawEllipse(track().pointAt(fraction), 7.5 * typeScale(), 7.5 * typeScale());
  painter.setPen(colours.text);
  painter.drawText(QRectF(rect()).adjusted(track().x2() + 14 * typeScale(), 0, 0, 0), Qt::AlignVCenter,
                   "t = " + prettyNumber(shown->time()));
}

void TimeSlider::mousePressEvent(QMouseEvent* event) {
  if (event->button() != Qt::LeftButton) return;
  resume_ = run_->playing();
  run_->pause();
  mouseMoveEvent(event);
}

void TimeSlider::mouseMoveEvent(QMouseEvent* event) {
  if (!event->buttons().testFlag(Qt::LeftButton)) return;
  const double fraction = std::clamp((event->position().x() - track().x1()) / track().dx(), 0.0, 1.0);
  run_->seek(fraction * timeAt(maximum()));
}

void TimeSlider::mouseReleaseEvent(QMouseEvent*) {
  const bool atEnd = run_->live() && run_->solver() != RunController::Solver::ready;
  if (std::exchange(resume_, false) && !atEnd) run_->play();
}

Timeline::Timeline(RunController* run)
    : speed_(makeChooser(
          "speed",
          tr("Playback speed: at 1×, a run takes at least %1 seconds").arg(RunController::secondsPerRun))) {
  for (const auto& [text, speed] :
       {std::pair("⅛×", 0.125), {"¼×", 0.25}, {"½×", 0.5}, {"1×", 1.0}, {"2×", 2.0}, {"4×", 4.0}}) {
    speed_->addItem(tr("speed %1").arg(text), speed);
  }
  speed_->addItem(tr("full speed"), std::numeric_limits<double>::infinity());
  speed_->setCurrentIndex(speed_->findData(1.0));
  connect(speed_, &QComboBox::currentIndexChanged, run,
          [this, run] { run->setSpeed(speed_->currentData().toDouble()); });

  setBackgroundRole(QPalette::Base);
  setAutoFillBackground(true);
  auto* row = new QHBoxLayout(this);
  row->setContentsMargins(8, 2, 6, 5);
  row->addWidget(new TimeSlider(run), 1);
  row->addWidget(speed_);
}

void Timeline::changeSpeed(int notches) {
  speed_->setCurrentIndex(std::clamp(speed_->currentIndex() + notches, 0, speed_->count() - 1));
}

}  // namespace wavebound
