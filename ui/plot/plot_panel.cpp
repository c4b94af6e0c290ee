#include "ui/plot/plot_panel.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QLabel>
#include <QMenu>
#include <QToolButton>

#include "solver/simulation/terms.h"
#include "ui/plot/chart_view.h"
#include "ui/run/run_controller.h"

#include "ui/base/number_text.h"
#include "ui/plot/listener_bar.h"
#include "ui/run/kept_runs.h"
#include "ui/run/run_names.h"
#include "ui/theme/controls.h"
#include "ui/theme/theme.h"

namespace wavebound {
PlotPanel::PlotPanel(RunController* run, KeptRuns* kept, Listening* listening)
    : run_(run),
      listeners_(new ListenerBar(listening)),
      view_(new ChartView),
      chooser_(makeChooser("plotChooser", tr("What to plot"))),
      differences_(makeNote("differences", Role::muted)),
      logarithmic_(makeAction(
          this, {"logPlot", tr("&Logarithmic plot"), tr("Logarithmic axis"), {tr("L")}, "", true})),
      enclose_(makeAction(this, {"enclose",
                                 tr("&Enclose the true error"),
                                 tr("Compute a far more accurate solution in the background, and hold the "
                                    "true error between two bounds"),
                                 {tr("E")},
                                 "",
                                 true})),
      pin_(makeAction(this, {"pin",
                             tr("Pin this r&un"),
                             tr("Keep this run, to compare it with the next. Up to four are kept"),
                             {tr("K")},
                             "pin"})),
      unpin_(makeAction(
          this,
          {"unpin", tr("Forget the pinned runs"), tr("Forget the pinned runs"), {tr("Shift+K")}, "close"})),
      unpinButton_(makeToolButton(unpin_)),
      kept_(kept) {
  view_->setObjectName("plot");
  for (const char* name : plotKindNames) chooser_->addItem(name);
  logarithmic_->setIconText(tr("log"));
  logarithmic_->setChecked(true);
  pin_->setIconText(tr("Pin"));
  enclose_->setIconText(tr("true error"));
  connect(enclose_, &QAction::toggled, run, &RunController::setEnclosing);
  enclose_->setChecked(true);
  differences_->setWordWrap(false);
  differences_->setIndent(4);
  differences_->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
  differences_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);

  QHBoxLayout* header = layOutUnderHeader(this, view_);
  header->addWidget(chooser_);
  header->addWidget(listeners_);
  auto* curves = new QMenu(tr("curves"), this);
  curves->setObjectName("curveMenu");
  curves->menuAction()->setToolTip(tr("Choose the curves to show"));
  connect(curves, &QMenu::aboutToShow, this, [this, curves] { listCurves(curves); });
  header->addWidget(makeToolButton(curves->menuAction()));
  spareButtons_ = {makeToolButton(logarithmic_), makeToolButton(enclose_)};
  for (QWidget* button : spareButtons_) header->addWidget(button);
  header->addWidget(differences_, 1);
  header->addWidget(unpinButton_);
  QToolButton* pinButton = makeToolButton(pin_);
  pinButton->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
  header->addWidget(pinButton);
  spareButtons_ << pinButton;

  connect(chooser_, &QComboBox::activated, this,
          [this](int index) { showKind(static_cast<PlotKind>(index)); });
  connect(logarithmic_, &QAction::triggered, this, [this](bool on) {
    linearKinds_.erase(request_.kind);
    if (!on) linearKinds_.insert(request_.kind);
    showKind(request_.kind);
  });
  connect(pin_, &QAction::triggered, this, [this, kept] { emit message(kept->keep()); });
  connect(unpin_, &QAction::triggered, kept, &KeptRuns::forget);
  connect(kept, &RunSet::rearranged, this, [this] {
    for (auto& [kind, choice] : curves_) choice.toggled.erase(Extra::pinnedRun);
    namePins();
  });
  connect(kept, &RunSet::changed, this, &PlotPanel::refresh);
  connect(view_, &ChartView::seriesToggled, this, [this](int series, bool hidden) {
    if (listens(request_.kind)) return listeners_->hideCurve(view_->chart().series[series].name, hidden);
    curvesOf(request_.kind).toggled[keys_[series]] = !hidden;
    refresh();
  });
  connect(view_, &ChartView::seriesChosen, this, [this](int series) {
    if (listens(request_.kind)) return;
    const auto* quantity = std::get_if<Quantity>(&keys_[series]);
    if (quantity && !term(*quantity, run_->record().scheme()).formula.empty()) emit termChosen(*quantity);
  });
  connect(view_, &ChartView::cursorMoved, this, [this](double time) {
    if (runsInTime(request_.kind)) run_->seek(time);
  });
  connect(listeners_, &ListenerBar::changed, this, &PlotPanel::refresh);
  connect(listeners_, &ListenerBar::wanted, this, &PlotPanel::showKind);
  listeners_->manage(chooser_);
  connect(run, &RunController::began, this, &PlotPanel::namePins);
  connect(run, &RunController::strokeApplied, this, &PlotPanel::namePins);
  connect(run, &RunController::changed, this, &PlotPanel::refresh);
  namePins();
  openOn(PlotKind::terms, {});
}

void PlotPanel::openOn(PlotKind kind, const std::vector<Quantity>& curves) {
  curves_.clear();
  curvesOf(kind).opening = curves;
  linearKinds_ = {PlotKind::energy, PlotKind::size, PlotKind::probes, PlotKind::spectrum, PlotKind::cut};
  listeners_->showAllCurves();
  // The logarithm is for comparing curves of different sizes, and would flatten a single one.
  if (curves.size() == 1 && kind != PlotKind::panels) linearKinds_.insert(kind);
  showKind(kind);
}

void PlotPanel::setNarrow(bool narrow) {
  for (QWidget* button : spareButtons_) button->setVisible(!narrow);
}

void PlotPanel::showKind(PlotKind kind) {
  request_.kind = kind;
  request_.logarithmic = !linearKinds_.contains(kind);
  chooser_->setCurrentIndex(static_cast<int>(kind));
  logarithmic_->setChecked(request_.logarithmic);
  listeners_->showFor(kind);

  refresh();
}

void PlotPanel::choose(std::optional<Quantity> quantity) {
  request_.chosen = quantity;
  if (quantity) curvesOf(PlotKind::terms).toggled[*quantity] = true;
  refresh();
}

void PlotPanel::addPlotActions(QMenu* menu) const {
  menu->addActions({enclose_, logarithmic_, pin_, unpin_});
}

void PlotPanel::describe(Lesson& lesson) const {
  lesson.plot = request_.kind == PlotKind::terms ? "" : plotNames[static_cast<std::size_t>(request_.kind)];
  std::vector<Quantity> curves = request_.curves.opening;
  if (std::ranges::any_of(request_.curves.toggled, [&](const auto& entry) {
        return !request_.chosen || entry.first != CurveKey(*request_.chosen);
      })) {
    curves.clear();
    for (std::size_t i = 0; i < keys_.size(); ++i) {
      const auto* quantity = std::get_if<Quantity>(&keys_[i]);
      if (quantity && !view_->chart().series[i].hidden && std::ranges::count(curves, *quantity) == 0)
        curves.push_back(*quantity);
    }
  }
  lesson.curves.clear();
  for (const Quantity curve : curves) lesson.curves.emplace_back(term(curve).column);
}

void PlotPanel::listCurves(QMenu* menu) {
  menu->clear();
  if (listens(request_.kind)) return listeners_->listCurves(menu, view_->chart());
  std::set<CurveKey> listed;
  for (std::size_t i = 0; i < keys_.size(); ++i) {
    const ChartSeries& series = view_->chart().series[i];
    if (series.panel || !listed.insert(keys_[i]).second) continue;
    QAction* action = menu->addAction(QString(series.name).replace('&', "&&"));
    action->setCheckable(true);
    action->setChecked(!series.hidden);
    connect(action, &QAction::triggered, this, [this, key = keys_[i]](bool shown) {
      curvesOf(request_.kind).toggled[key] = shown;
      refresh();
    });
  }
}

void PlotPanel::namePins() {
  beside_ = kept_->beside();
  const std::size_t count = kept_->runs().size();
  changes_ = count == 0 ? QString() : tr("%1 pinned").arg(countText(count, "run", "runs"));
  if (beside_) {
    const QStringList names = namesOf({&beside_->problem, &run_->record().problem()}).each;
    besideName_ = fontMetrics().elidedText(names.front(), Qt::ElideRight, 300);
    changes_ = names.front() + " → " + names.back();
  }
  unpinButton_->setVisible(count > 0);
  differences_->setToolTip(plainTip(changes_));
  fitChanges();
}

void PlotPanel::fitChanges() {
  const int room = differences_->width() - differences_->indent();
  differences_->setText(differences_->fontMetrics().elidedText(changes_, Qt::ElideRight, room));
}

void PlotPanel::resizeEvent(QResizeEvent* event) {
  QWidget::resizeEvent(event);
  fitChanges();
}

void PlotPanel::refresh() {
  const RunRecord& record = run_->record();
  request_.curves = curvesOf(request_.kind);
  if (kept_->beside() != beside_) namePins();
  const PinnedCurves pinned{beside_ ? &beside_->record.curves() : nullptr, besideName_};
  HistoryChart history = listens(request_.kind) ? HistoryChart{listeners_->chart(request_.logarithmic)}
                                                : historyChart(record.curves(), request_, pinned);
  if (!run_->live() && runsInTime(request_.kind)) history.chart.cursor = run_->shown()->time();
  keys_ = std::move(history.keys);
  view_->setChart(std::move(history.chart));
}

}  // namespace wavebound
