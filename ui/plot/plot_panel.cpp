#include "ui/plot/plot_panel.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QLabel>
#include <QMenu>
#include <QToolButton>

#include "solver/io/problem_file.h"
#include "solver/simulation/terms.h"
#include "ui/plot/chart_view.h"
#include "ui/run/run_controller.h"

#include "ui/theme/controls.h"
#include "ui/theme/theme.h"

namespace wavebound {
namespace {

QString describe(const ProblemDifference& difference) {
  const auto shown = [](const std::string& value) {
    return value.empty() ? QObject::tr("unset") : QString::fromStdString(value);
  };
  return QString("%1: %2 → %3")
      .arg(QString::fromStdString(difference.key), shown(difference.before), shown(difference.after));
}

}  // namespace

PlotPanel::PlotPanel(RunController* run, const std::optional<Probe>* probe)
    : run_(run),
      probe_(probe),
      view_(new ChartView),
      chooser_(makeChooser("plotChooser", tr("What to plot against time"))),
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
                             tr("Keep these curves, to compare them with the next run's"),
                             {tr("K")},
                             "pin",
                             true})),
      kept_(run) {
  view_->setObjectName("plot");
  for (const char* name : plotKindNames) chooser_->addItem(name);
  logarithmic_->setIconText(tr("log"));
  logarithmic_->setChecked(true);
  pin_->setIconText(tr("Pin"));
  enclose_->setIconText(tr("true error"));
  connect(enclose_, &QAction::toggled, run, &RunController::setEnclosing);
  enclose_->setChecked(true);
  differences_->setWordWrap(false);
  differences_->setIndent(8);
  differences_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);

  QHBoxLayout* header = layOutUnderHeader(this, view_);
  header->addWidget(chooser_);
  header->addWidget(makeToolButton(logarithmic_));
  header->addWidget(makeToolButton(enclose_));
  header->addWidget(differences_, 1);
  QToolButton* pinButton = makeToolButton(pin_);
  pinButton->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
  header->addWidget(pinButton);

  connect(chooser_, &QComboBox::activated, this,
          [this](int index) { showKind(static_cast<PlotKind>(index)); });
  connect(logarithmic_, &QAction::triggered, this, [this](bool on) {
    linearKinds_.erase(request_.kind);
    if (!on) linearKinds_.insert(request_.kind);
    showKind(request_.kind);
  });
  connect(&kept_, &Pin::enclosed, this, [this] {
    refresh();
    emit pinChanged();
  });
  connect(pin_, &QAction::toggled, this, &PlotPanel::pin);
  connect(view_, &ChartView::seriesToggled, this, [this](int series, bool hidden) {
    curvesOf(request_.kind).toggled[keys_[series]] = !hidden;
    refresh();
  });
  connect(view_, &ChartView::seriesChosen, this, [this](int series) {
    const auto* quantity = std::get_if<Quantity>(&keys_[series]);
    if (quantity && !term(*quantity, run_->record().scheme()).formula.empty()) emit termChosen(*quantity);
  });
  connect(view_, &ChartView::cursorMoved, run, &RunController::seek);
  connect(run, &RunController::began, this, &PlotPanel::describePin);
  connect(run, &RunController::strokeApplied, this, &PlotPanel::describePin);
  connect(run, &RunController::changed, this, &PlotPanel::refresh);
  openOn(PlotKind::terms, {});
}

void PlotPanel::openOn(PlotKind kind, const std::vector<Quantity>& curves) {
  pin_->setChecked(false);
  curves_.clear();
  curvesOf(kind).opening = curves;
  linearKinds_ = {PlotKind::energy, PlotKind::size, PlotKind::probe};
  // The logarithm is for comparing curves of different sizes, and would flatten a single one.
  if (curves.size() == 1 && kind != PlotKind::panels) linearKinds_.insert(kind);
  showKind(kind);
}

void PlotPanel::showKind(PlotKind kind) {
  request_.kind = kind;
  request_.logarithmic = !linearKinds_.contains(kind);
  chooser_->setCurrentIndex(static_cast<int>(kind));
  logarithmic_->setChecked(request_.logarithmic);

  refresh();
}

void PlotPanel::choose(std::optional<Quantity> quantity) {
  request_.chosen = quantity;
  if (quantity) curvesOf(PlotKind::terms).toggled[*quantity] = true;
  refresh();
}

void PlotPanel::addPlotActions(QMenu* menu) const { menu->addActions({enclose_, logarithmic_, pin_}); }

void PlotPanel::pin(bool on) {
  kept_.set(on);
  pin_->setChecked(pinned().has_value());
  for (auto& [kind, choice] : curves_) choice.toggled.erase(Extra::pinnedRun);
  describePin();
  refresh();
  emit pinChanged();
}

void PlotPanel::describePin() {
  QStringList lines;
  if (pinned()) {
    std::vector<ProblemDifference> all = differences(pinned()->problem, run_->record().problem());
    // Keys that merely came or went with another change stand last, where the line may be cut off.
    std::stable_partition(all.begin(), all.end(), [](const ProblemDifference& each) {
      return each.before != "not set" && each.after != "not set";
    });
    for (const ProblemDifference& difference : all) {
      if (!difference.key.starts_with("lesson") && difference.key != "title") lines << describe(difference);
    }
    if (lines.empty()) lines << tr("Pinned. Now change something.");
  }
  changes_ = lines.join(";  ");
  differences_->setToolTip(plainTip(lines.join('\n')));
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
  HistoryChart history = historyChart(record.curves(), request_, pinned(), *probe_);
  if (!run_->live()) history.chart.cursor = run_->shown()->time();
  keys_ = std::move(history.keys);
  view_->setChart(std::move(history.chart));
}

}  // namespace wavebound
