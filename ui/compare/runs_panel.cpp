#include "ui/compare/runs_panel.h"

#include <QAction>
#include <QBoxLayout>
#include <QComboBox>
#include <QHeaderView>
#include <QLabel>
#include <QPainter>
#include <QSlider>
#include <QSplitter>
#include <QTableWidget>
#include <QToolButton>

#include "ui/compare/run_report.h"
#include "ui/compare/run_views.h"
#include "ui/plot/chart_view.h"
#include "ui/run/run_controller.h"
#include "ui/theme/controls.h"
#include "ui/theme/term_style.h"
#include "ui/theme/theme.h"

namespace wavebound {
namespace {

QTableWidget* makeTable() {
  auto* table = new QTableWidget;
  table->setObjectName("runTable");
  table->setEditTriggers(QAbstractItemView::NoEditTriggers);
  table->setSelectionMode(QAbstractItemView::NoSelection);
  table->setFocusPolicy(Qt::NoFocus);
  table->setFrameShape(QFrame::NoFrame);
  table->setShowGrid(false);
  table->setWordWrap(false);
  table->setAlternatingRowColors(true);
  table->setHorizontalScrollMode(QAbstractItemView::ScrollPerPixel);
  table->verticalHeader()->hide();
  table->verticalHeader()->setMinimumSectionSize(1);
  table->horizontalHeader()->setSectionsClickable(false);
  table->horizontalHeader()->setMinimumSectionSize(1);
  table->horizontalHeader()->setDefaultAlignment(Qt::AlignRight | Qt::AlignVCenter);
  table->horizontalHeader()->setSectionResizeMode(QHeaderView::Stretch);
  return table;
}

/// Why a run failed, or why its bounds are only estimates.
QString reasonsOf(const SetRun& run) {
  QStringList reasons{run.failure()};
  for (const auto* sentences : {&run.record.info().reasons, &run.record.info().warnings}) {
    for (const std::string& sentence : *sentences) reasons << inWords(sentence);
  }
  return reasons.join('\n').trimmed();
}

}  // namespace

RunsPanel::RunsPanel()
    : views_(new RunViews),
      chart_(new ChartView),
      table_(makeTable()),
      measure_(new MeasureChooser("comparedMeasure")),
      layer_(makeChooser("comparedLayer", tr("What the views show"))),
      difference_(
          makeChooser("comparedDifference", tr("Show two of the runs with the difference of their waves"))),
      logarithmic_(makeAction(this, {"comparedLog", tr("log"), tr("Logarithmic axis"), {}, "", true})),
      meshLines_(makeAction(this, {"comparedMesh", tr("Mesh"), tr("Mesh lines"), {}, "mesh", true})),
      play_(makeAction(this, {"comparedPlay", tr("Play"), tr("Play the runs together"), {}, "play"})),
      time_(new QSlider(Qt::Horizontal)),
      shared_(makeNote("sharedSettings", Role::muted)) {
  chart_->setObjectName("comparedPlot");
  logarithmic_->setChecked(true);
  shared_->setWordWrap(false);
  shared_->setIndent(6);
  shared_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);

  auto* plot = new QWidget;
  QHBoxLayout* header = layOutUnderHeader(plot, chart_);
  header->addWidget(measure_);
  header->addWidget(makeToolButton(logarithmic_));
  header->addStretch();
  auto* numbers = new QSplitter;
  numbers->setHandleWidth(1);
  numbers->addWidget(plot);
  numbers->addWidget(table_);
  numbers->setSizes({4200, 5800});
  auto* halves = new QSplitter(Qt::Vertical);
  halves->setHandleWidth(1);
  halves->addWidget(views_);
  halves->addWidget(numbers);
  halves->setSizes({4900, 5100});
  auto* column = new QVBoxLayout(this);
  column->setContentsMargins({});
  column->setSpacing(0);
  column->addWidget(halves, 1);
  column->addWidget(makeTimeline());

  redraw_.setSingleShot(true);
  redraw_.setInterval(60);
  connect(&redraw_, &QTimer::timeout, this, &RunsPanel::refresh);
  connect(measure_, &QComboBox::activated, this, [this] { showMeasure(measure()); });
  connect(logarithmic_, &QAction::triggered, this, &RunsPanel::refresh);
  connect(table_, &QTableWidget::cellClicked, this, [this](int row) {
    if (const std::optional<Measure> chosen = tabled_[row]) showMeasure(*chosen);
  });
  connect(chart_, &ChartView::cursorMoved, this, [this](double time) {
    if (endTime() > 0) time_->setValue(qRound(time / endTime() * RunSet::ticks));
  });
  connect(views_, &RunViews::removalRequested, this, [this](std::size_t run) { set_->remove(run); });
  connect(views_, &RunViews::formsRequested, this,
          [this](std::size_t run) { emit runChosen(set_->runs()[run].problem); });
}

QWidget* RunsPanel::makeTimeline() {
  time_->setObjectName("comparedTime");
  time_->setAccessibleName(tr("Time"));
  time_->setRange(0, RunSet::ticks);
  auto* timeline = new QWidget;
  auto* row = new QHBoxLayout(timeline);
  row->setContentsMargins(6, 2, 6, 2);
  row->addWidget(makeToolButton(play_));
  row->addWidget(time_, 2);
  row->addWidget(shared_, 3);
  row->addWidget(layer_);
  row->addWidget(difference_);
  row->addWidget(makeToolButton(meshLines_));

  player_.setInterval(static_cast<int>(1000 * RunController::secondsPerRun / RunSet::ticks));
  connect(&player_, &QTimer::timeout, this, [this] {
    time_->setValue(time_->value() + 1);
    if (time_->value() == time_->maximum()) togglePlay();
  });
  connect(play_, &QAction::triggered, this, &RunsPanel::togglePlay);
  connect(time_, &QSlider::valueChanged, this, &RunsPanel::showViews);
  connect(meshLines_, &QAction::triggered, this, &RunsPanel::showViews);
  for (const QComboBox* chooser : {layer_, difference_})
    connect(chooser, &QComboBox::activated, this, &RunsPanel::showViews);
  return timeline;
}

void RunsPanel::follow(RunSet* set) {
  if (set_) set_->disconnect(this);
  if (player_.isActive()) togglePlay();
  set_ = set;
  if (!set) return views_->display({}, {}, {});
  connect(set, &RunSet::rearranged, this, &RunsPanel::rearrange);
  connect(set, &RunSet::changed, this, [this] {
    if (!redraw_.isActive()) redraw_.start();
  });
  rearrange();
  time_->setValue(time_->maximum());
}

void RunsPanel::togglePlay() {
  if (player_.isActive()) {
    player_.stop();
  } else if (set_) {
    if (time_->value() == time_->maximum()) time_->setValue(0);
    player_.start();
  }
  play_->setIcon(themedIcon(player_.isActive() ? "pause" : "play"));
  emit playingChanged();
}

void RunsPanel::step(int frames) { time_->setValue(time_->value() + frames); }

void RunsPanel::rearrange() {
  std::vector<const Problem*> problems;
  for (const SetRun& run : set_->runs()) problems.push_back(&run.problem);
  names_ = namesOf(problems);
  measure_->offer(probesOf(set_->runs()));
  shared_->setText(problems.size() == 1 ? tr("Change a setting and press K, to add a run.")
                                        : tr("All: %1").arg(names_.shared));
  shared_->setToolTip(plainTip(shared_->text()));
  pairs_.clear();
  difference_->clear();
  difference_->addItem(tr("no difference"));
  for (int first = 0; first < names_.each.size(); ++first) {
    for (int second = first + 1; second < names_.each.size(); ++second) {
      pairs_.push_back({static_cast<std::size_t>(second), static_cast<std::size_t>(first)});
      difference_->addItem(names_.each.size() == 2 ? tr("with their difference")
                                                   : names_.each[second] + " − " + names_.each[first]);
    }
  }
  difference_->setVisible(!pairs_.empty());
  refresh();
}

Measure RunsPanel::measure() const { return measure_->measure(); }

void RunsPanel::showMeasure(const Measure& measure) {
  measure_->choose(measure);
  logarithmic_->setChecked(measure.logarithmic());
  refresh();
}

void RunsPanel::refresh() {
  if (!set_) return;
  chart_->setChart(historyOfRuns(set_->runs(), names_.each, measure(), logarithmic_->isChecked()));
  offerLayers();
  showViews();
  showTable();
}

void RunsPanel::offerLayers() {
  const Layer chosen = layers_.empty() ? FieldKind::solution : layers_[layer_->currentIndex()];
  Extents available{{FieldKind::solution, {}}, {chosen, {}}};
  for (const SetRun& run : set_->runs()) include(available, run.record.extents());
  std::vector<Layer> layers;
  for (const auto& [layer, extent] : available) layers.push_back(layer);
  if (layers == layers_) return;
  layers_ = std::move(layers);
  layer_->clear();
  for (const Layer layer : layers_) layer_->addItem(nameOf(layer));
  layer_->setCurrentText(nameOf(chosen));
}

double RunsPanel::endTime() const {
  double end = 0;
  for (const SetRun& run : set_->runs()) end = std::max(end, run.record.info().endTime);
  return end;
}

double RunsPanel::shownTime() const {
  double time = endTime() * time_->value() / RunSet::ticks;
  const RunRecord* sparsest = nullptr;
  for (const SetRun& run : set_->runs()) {
    const RunRecord& record = run.record;
    if (record.empty() || !run.outcome || !run.failure().isEmpty() || record.info().endTime < time) continue;
    if (!sparsest || record.snapshots().size() < sparsest->snapshots().size()) sparsest = &record;
  }
  if (sparsest) time = sparsest->snapshots()[sparsest->nearest(time)].time();
  return time;
}

void RunsPanel::showViews() {
  if (!set_ || layers_.empty()) return;
  RunViews::Request request{layers_[layer_->currentIndex()], shownTime(), meshLines_->isChecked()};
  if (difference_->currentIndex() > 0) request.difference = pairs_[difference_->currentIndex() - 1];
  views_->display(set_->runs(), names_.each, request);
  Chart chart = chart_->chart();
  chart.cursor = time_->value() < time_->maximum() ? std::optional(request.time) : std::nullopt;
  chart_->setChart(std::move(chart));
}

void RunsPanel::showTable() {
  const std::vector<SetRun>& runs = set_->runs();
  const std::vector<ReportRow> rows = reportOf(runs);
  const ThemeColours& theme = themeColours();
  tabled_.clear();
  table_->setRowCount(static_cast<int>(rows.size()));
  table_->setColumnCount(static_cast<int>(runs.size()) + 1);
  table_->setHorizontalHeaderLabels(QStringList(tr("at the end")) + names_.each);
  table_->horizontalHeaderItem(0)->setTextAlignment(Qt::AlignLeft | Qt::AlignVCenter);
  table_->horizontalHeader()->setTextElideMode(Qt::ElideRight);
  table_->horizontalHeader()->setSectionResizeMode(0, QHeaderView::ResizeToContents);
  table_->verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 3);
  for (int row = 0; row < table_->rowCount(); ++row) {
    tabled_.push_back(rows[row].measure);
    const QFont type =
        scaledFont(font(), 0.95, rows[row].measure == measure() ? QFont::DemiBold : QFont::Normal);
    table_->setItem(row, 0, new QTableWidgetItem(rows[row].heading));
    table_->item(row, 0)->setFont(type);
    for (int run = 0; run < std::ssize(runs); ++run) {
      auto* item =
          new QTableWidgetItem((rows[row].values[run] + "  " + rows[row].ratios.value(run)).trimmed());
      item->setTextAlignment(Qt::AlignRight | Qt::AlignVCenter);
      item->setFont(type);
      item->setToolTip(
          plainTip(row == 0 && !reasonsOf(runs[run]).isEmpty() ? reasonsOf(runs[run]) : item->text()));
      if (const std::optional<RunOutcome>& outcome = runs[run].outcome; row == 0 && outcome)
        item->setForeground(outcome->guaranteed() ? theme.good : theme.warning);
      table_->setItem(row, run + 1, item);
    }
  }
}

FigurePainter RunsPanel::plot(const QString& title) const {
  Chart chart = chart_->chart();
  chart.cursor.reset();
  int run = 0;
  // A figure leaves the table behind, and so must say itself which bounds are only estimates.
  for (ChartSeries& series : chart.series) {
    // In grey, a true error goes with its bound by their symbol.
    if (series.line == LineStyle::dotted && !series.points.empty()) series.symbol = run;
    const qsizetype index = names_.each.indexOf(series.name);
    if (index >= 0) run = static_cast<int>(index);
    if (index < 0 || !isTotal(measure().quantity)) continue;
    const std::optional<RunOutcome>& outcome = set_->runs()[index].outcome;
    if (!outcome || !outcome->guaranteed()) series.name += tr(" (estimate)");
  }
  return title.isEmpty() ? chartPainter(chart) : captioned(title + ": " + names_.shared, chartPainter(chart));
}

FigurePainter RunsPanel::figure(const QString& title) const {
  return captioned(title + ": " + names_.shared + ". " + tr("The views show %1.").arg(layer_->currentText()),
                   [this](QPainter& painter, QSizeF page) {
                     const double split = std::round(0.5 * page.height());
                     views_->paintFigure(painter, {0, 0, page.width(), split});
                     painter.translate(0, split);
                     plot({})(painter, {page.width(), page.height() - split});
                   });
}

std::string RunsPanel::csv() const { return reportCsv(set_->runs(), names_.each); }
std::string RunsPanel::latex() const { return reportLatex(set_->runs(), names_.each); }

}  // namespace wavebound
