#include "ui/modes/mode_view.h"

#include <QHBoxLayout>
#include <QLabel>
#include <QToolButton>
#include <numbers>

#include "ui/modes/drum.h"
#include "ui/plot/scale.h"
#include "ui/theme/controls.h"
#include "ui/theme/theme.h"
#include "ui/views/field_view.h"
#include "ui/views/scene_renderer.h"
#include "ui/views/view_pair.h"

namespace wavebound {

// It has a renderer of its own, since each keeps only one mesh.
ModeView::ModeView(ViewPair* views)
    : views_(views),
      view_(new FieldView(std::make_shared<SceneRenderer>())),
      title_(makeNote("modeTitle", Role::heading)) {
  view_->setObjectName("modeView");
  QToolButton* close = makeIconButton("closeMode", "close", tr("Show the indicator again"));
  QHBoxLayout* header = layOutUnderHeader(this, view_);
  header->addWidget(title_, 1);
  header->addWidget(close);
  connect(close, &QToolButton::clicked, this, &ModeView::closed);
  connect(views->fieldView(), &FieldView::cameraMoved, view_, &FieldView::setCamera);
  connect(view_, &FieldView::cameraMoved, views->fieldView(), &FieldView::setCamera);
  beat_.setInterval(50);
  connect(&beat_, &QTimer::timeout, this, &ModeView::draw);
}

void ModeView::swing(const DrumModes* modes, int index) {
  if (modes == modes_ && index == index_) return;
  modes_ = modes;
  index_ = index;
  views_->showInstead(modes ? this : nullptr);
  if (!modes) return beat_.stop();
  title_->setText(tr("Mode %1").arg(index + 1));
  view_->setCamera(views_->fieldView()->camera());
  clock_.start();
  beat_.start();
  draw();
}

void ModeView::draw() {
  if (!isVisible() && view_->picture().frame) return;
  constexpr double slowestHertz = 0.35;
  constexpr double fastestHertz = 1.5;
  const std::vector<Mode>& all = modes_->found.modes;
  const Mode& mode = all[index_];
  const double lowest = std::ranges::find_if(all, [&](const Mode& each) {
                          return each.lambda >= 1e-9 * all.back().lambda;
                        })->lambda;
  const double hertz =
      mode.lambda > 0 ? std::min(fastestHertz, slowestHertz * std::sqrt(mode.lambda / lowest)) : 0;
  const double height = std::cos(2 * std::numbers::pi * hertz * static_cast<double>(clock_.elapsed()) / 1000);

  auto frame = std::make_shared<Frame>();
  frame->display = modes_->found.display;
  std::vector<double>& values = frame->fields[static_cast<std::size_t>(FieldKind::solution)] = mode.shape;
  for (double& value : values) value *= height;
  view_->setPicture({.frame = frame,
                     .layer = FieldKind::solution,
                     .colours = {.symmetric = true},
                     .surfacePeak = views_->showsSurface() ? 1.0 : 0.0,
                     .outlines = modes_->outlines,
                     .caption = "ω = " + prettyNumber(std::sqrt(std::max(0.0, mode.lambda)), 5)});
}

}  // namespace wavebound
