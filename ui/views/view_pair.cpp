#include "ui/views/view_pair.h"

#include <QActionGroup>
#include <QBoxLayout>
#include <QMenu>

#include "solver/base/errors.h"
#include "solver/simulation/terms.h"
#include "ui/plot/listener_dialog.h"
#include "ui/run/listening.h"
#include "ui/run/run_controller.h"
#include "ui/theme/controls.h"
#include "ui/views/field_pane.h"

namespace wavebound {

ViewPair::ViewPair(const RunController* run, Listening* listening)
    : run_(run), listening_(listening), tools_(new QActionGroup(this)) {
  const auto renderer = std::make_shared<SceneRenderer>();
  makeActions();
  const QList<QAction*> tools = tools_->actions();
  field_ = new FieldPane(renderer, {}, {tools.front(), fit_, surface_});
  indicator_ = new FieldPane(renderer, indicatorStyle, tools.mid(1));
  auto* row = new QHBoxLayout(this);
  row->setContentsMargins({});
  row->setSpacing(1);
  row->addWidget(field_, 1);
  row->addWidget(indicator_, 1);
  setBackgroundRole(QPalette::Mid);
  setAutoFillBackground(true);

  link(field_, indicator_);
  link(indicator_, field_);
  connect(indicator_, &FieldPane::layerChosen, this,
          [this](Layer layer) { emit indicatorChosen(std::get<Quantity>(layer)); });
  connect(surface_, &QAction::toggled, field_, &FieldPane::setSurface);
  connect(both_, &QAction::toggled, this, [this] { showInstead(guest_); });
  connect(listening, &Listening::changed, this, &ViewPair::listMarks);
  connect(run, &RunController::began, this, &ViewPair::beginRun);
  connect(run, &RunController::changed, this, &ViewPair::refresh);
  connect(&errors_, &ErrorFrames::ready, this, &ViewPair::refresh);
  veilDelay_.setSingleShot(true);
  veilDelay_.setInterval(400);
  connect(&veilDelay_, &QTimer::timeout, this, [this] {
    veilDue_ = true;
    refresh();
  });
}

void ViewPair::makeActions() {
  tools_->setExclusionPolicy(QActionGroup::ExclusionPolicy::ExclusiveOptional);
  // In the order of FieldView::Tool.
  for (const ActionSpec& spec :
       {ActionSpec{"probe",
                   tr("&Probe"),
                   tr("Probe: click a point to plot U there, or drag a line for a cut"),
                   {tr("P")},
                   "probe",
                   true},
        {"refine", tr("Re&fining brush"), tr("Brush: paint to refine the mesh"), {tr("B")}, "refine", true},
        {"coarsen",
         tr("&Coarsening brush"),
         tr("Brush: paint to undo refinement, and see η₁ answer"),
         {tr("C")},
         "coarsen",
         true}}) {
    makeAction(tools_, spec);
  }
  connect(tools_, &QActionGroup::triggered, this, &ViewPair::applyTool);
  surface_ = makeAction(this, {"surface",
                               tr("3D &surface"),
                               tr("Show the field as a surface; drag to turn it"),
                               {tr("S")},
                               "surface",
                               true});
  fit_ = makeAction(this, {"fit",
                           tr("&Whole domain"),
                           tr("Show the whole domain; drag to pan, and scroll to zoom"),
                           {tr("F")},
                           "fit"});
  connect(fit_, &QAction::triggered, this, [this] {
    for (FieldView* view : {fieldView(), indicatorView()}) view->setCamera({});
  });
  both_ = makeAction(
      this,
      {"bothViews", tr("&Indicator view"), tr("Show the indicator beside the field"), {tr("I")}, "", true});
  both_->setChecked(true);
  axes_ = makeAction(
      this, {"axes", tr("&Axes"), tr("Coordinates along the edges of the views"), {tr("X")}, "", true});
  corners_ = makeAction(
      this, {"corners", tr("Co&rner marks"), tr("Mark the re-entrant corners"), {tr("R")}, "", true});
  corners_->setChecked(true);
  for (const QAction* marks : {axes_, corners_}) {
    connect(marks, &QAction::toggled, this, [this] {
      for (FieldPane* pane : {field_, indicator_}) pane->setMarks(axes_->isChecked(), corners_->isChecked());
    });
  }
  putAway_ = makeAction(this, {"putAway", tr("Put the tool &away"), tr("Go back to panning"), {tr("Esc")}});
  connect(putAway_, &QAction::triggered, this, [this] {
    if (QAction* tool = tools_->checkedAction()) tool->trigger();
  });
}

void ViewPair::link(FieldPane* pane, FieldPane* other) {
  FieldView* view = pane->view();
  connect(pane, &FieldPane::styleChanged, this, &ViewPair::refresh);
  connect(view, &FieldView::cameraMoved, other->view(), &FieldView::setCamera);
  for (FieldView* each : {view, other->view()})
    connect(view, &FieldView::hovered, each, &FieldView::setHover);
  connect(view, &FieldView::markPlaced, this, &ViewPair::placeMark);
  connect(view, &FieldView::markOpened, this,
          [this](const Listener& listener) { editListener(window(), listening_, listener); });
  connect(view, &FieldView::stroked, this, &ViewPair::stroked);
}

FieldView* ViewPair::fieldView() const { return field_->view(); }

FieldView* ViewPair::indicatorView() const { return indicator_->view(); }

std::pair<Layer, Layer> ViewPair::layers() const { return {field_->layer(), indicator_->layer()}; }

void ViewPair::showIndicator(Quantity quantity) {
  const Snapshot* shown = run_->shown();
  if (shown && (shown->extents.contains(quantity) || (showsError(quantity) && needsCompanion())))
    indicator_->setLayer(quantity);
}

void ViewPair::openOn(Layer field, Layer indicator) {
  field_->setLayer(field);
  indicator_->setLayer(indicator);
}

void ViewPair::addViewActions(QMenu* menu) const {
  menu->addActions({fit_, surface_, both_, field_->meshAction(), indicator_->meshAction(), axes_, corners_});
  menu->addMenu(field_->colourMenu());
  menu->addMenu(indicator_->colourMenu());
}

QList<QAction*> ViewPair::toolActions() const { return tools_->actions() << putAway_; }

void ViewPair::applyTool() {
  const auto tool = static_cast<FieldView::Tool>(tools_->actions().indexOf(tools_->checkedAction()) + 1);
  for (FieldView* view : {fieldView(), indicatorView()}) view->setTool(tool);
  if (tool == FieldView::Tool::probe) {
    emit message(
        tr("Click for a probe, or drag for a cut. Double-click one to rename it, or drag it off the domain "
           "to remove it."));
  } else if (tool != FieldView::Tool::pan) {
    emit message(tr("Paint on a flat view. Shift and the wheel size the brush; the right button pans."));
  } else {
    emit message({});
  }
  if (tool != FieldView::Tool::pan && indicator_->isHidden()) surface_->setChecked(false);
}

void ViewPair::showInstead(QWidget* guest) {
  if (guest_ && guest_ != guest) guest_->hide();
  guest_ = guest;
  indicator_->setVisible(both_->isChecked() && !guest);
  if (!guest) return;
  if (guest->parentWidget() != this) static_cast<QHBoxLayout*>(layout())->addWidget(guest, 1);
  guest->show();
}

bool ViewPair::showsSurface() const { return surface_->isChecked(); }

void ViewPair::placeMark(const Listener& listener) {
  const Problem& problem = listening_->problem();
  const bool drawn = listener.name.isEmpty();
  if (!drawn && listener.index >= countOf(problem, listener.kind)) return;
  if (!drawn && listener == listenerOf(problem, listener.kind, listener.index))
    return listening_->choose(listener.kind, listener.index);
  if (!listening_->reaches(listener)) {
    if (!drawn) listening_->remove(listener);
    return emit message(drawn ? tr("That lies outside the domain.")
                              : tr("Removed %1. Undo brings it back.").arg(listener.name));
  }
  try {
    listening_->write(drawn ? newListener(problem, listener.from, listener.to) : listener);
  } catch (const InputError& refusal) {
    emit message(QString::fromStdString(refusal.cause()));
  }
}

void ViewPair::listMarks() {
  const Problem& problem = listening_->problem();
  std::vector<Listener> plotted = listening_->plottedProbes();
  if (const std::optional<Listener> cut = listening_->chosen(Listener::Kind::cut))
    plotted.insert(plotted.begin(), *cut);
  marks_.clear();
  for (const Listener::Kind kind : {Listener::Kind::cut, Listener::Kind::probe}) {
    for (std::size_t index = 0; index < countOf(problem, kind); ++index) {
      const Listener listener = listenerOf(problem, kind, index);
      if (std::ranges::find(plotted, listener) == plotted.end()) marks_.push_back({listener, {}});
    }
  }
  for (const Listener& listener : plotted) marks_.push_back({listener, Listening::colourOf(listener)});
  refresh();
}

void ViewPair::beginRun() {
  errors_.clear();
  const DisplayMesh& display = *run_->shown()->frame->display;
  const Box domain = boundingBox(*display.mesh);
  if (length(domain.low - domain_.low) + length(domain.high - domain_.high) > 0.01 * domain.diagonal()) {
    for (FieldView* view : {fieldView(), indicatorView()}) view->setCamera({});
  }
  domain_ = domain;
}

bool ViewPair::needsCompanion() const {
  return run_->enclosing() && run_->shown() && !run_->shown()->extents.contains(FieldKind::error);
}

void ViewPair::requestError(ErrorFrames::Wait wait) {
  if (needsCompanion() && (showsError(field_->layer()) || showsError(indicator_->layer())))
    errors_.request(run_->record(), *run_->shown(), run_->enclosure().companion(), wait);
}

void ViewPair::catchUp() {
  requestError(ErrorFrames::Wait::yes);
  refresh();
}

void ViewPair::refresh() {
  const Snapshot* shown = run_->shown();
  const QString stage = run_->stage().isEmpty() ? QString() : run_->stage() + "…";
  if (stage.isEmpty()) {
    veilDelay_.stop();
    veilDue_ = false;
  } else if (!veilDue_ && !veilDelay_.isActive()) {
    veilDelay_.start();
  }
  requestError(ErrorFrames::Wait::no);
  for (FieldPane* pane : {field_, indicator_}) {
    const QString said = pane == field_ || stage.isEmpty() ? stage : "…";
    FieldPicture picture{.caption = stage.isEmpty() ? tr("No results yet") : said};
    if (shown) picture = pane->pictureFor(run_->record(), *shown, needsCompanion() ? &errors_ : nullptr);
    if (pane == field_) picture.marks = marks_;
    pane->view()->setPicture(std::move(picture));
    pane->view()->setVeil(shown && veilDue_ ? said : QString());
  }
}

}  // namespace wavebound
