#include "ui/compare/sweep_panel.h"

#include <QAction>
#include <QBoxLayout>
#include <QComboBox>
#include <QLabel>
#include <QLineEdit>
#include <QToolButton>

#include "solver/base/errors.h"
#include "solver/io/result_tables.h"
#include "ui/base/number_text.h"
#include "ui/compare/families.h"
#include "ui/document/document.h"
#include "ui/plot/chart_view.h"
#include "ui/run/run_names.h"
#include "ui/theme/controls.h"
#include "ui/theme/theme.h"

namespace wavebound {

SweepPanel::SweepPanel(std::shared_ptr<CompanionCache> companions)
    : set_(std::move(companions)),
      measure_(new MeasureChooser("sweptMeasure")),
      logarithmic_(makeAction(this, {"sweptLog", tr("log"), tr("Logarithmic axis"), {}, "", true})),
      chart_(new ChartView),
      note_(makeNote("sweepNote", Role::muted)) {
  chart_->setObjectName("sweptPlot");
  note_->setContentsMargins(10, 4, 10, 4);
  QHBoxLayout* header = layOutUnderHeader(this, chart_);
  layout()->addWidget(note_);
  header->setSpacing(6);
  header->addSpacing(4);
  header->addWidget(new QLabel(tr("Plot")));
  header->addWidget(measure_);
  header->addWidget(makeToolButton(logarithmic_));
  for (Row& row : rows_) {
    const bool first = &row == rows_.data();
    row.setting =
        makeChooser(first ? "sweptSetting" : "sweptFamily",
                    first ? tr("The setting to vary") : tr("A second setting, with a curve for each value"));
    row.setting->setMaxVisibleItems(30);
    row.values = new QLineEdit;
    row.values->setObjectName(first ? "sweptValues" : "sweptFamilyValues");
    row.values->setToolTip(plainTip(tr("A list such as 1, 2, 4, or from:to:count, such as 0:1:11")));
    header->addWidget(new QLabel(first ? tr("against") : tr("for each")));
    header->addWidget(row.setting);
    header->addWidget(row.values, 1);
    connect(row.setting, &QComboBox::activated, this, [this, &row] {
      const auto found = std::ranges::find(settings_, row.setting->currentData().toString().toStdString(),
                                           &SweepSetting::key);
      row.values->setText(found == settings_.end() ? QString() : found->values);
      plan();
    });
    connect(row.values, &QLineEdit::editingFinished, this, [this] {
      if (variations() != wanted_) plan();
    });
  }
  connect(measure_, &QComboBox::activated, this, [this] {
    showMeasure(measure());
    if (measure().needsTrueError()) resume();
  });
  connect(logarithmic_, &QAction::triggered, this, &SweepPanel::refresh);
  connect(&set_, &RunSet::changed, this, &SweepPanel::refresh);
  connect(chart_, &ChartView::pointChosen, this, &SweepPanel::choosePoint);
}

void SweepPanel::setVariations(const std::vector<std::string>& variations) {
  wanted_ = variations;
  planned_.clear();
  set_.assign({});
}

std::vector<std::string> SweepPanel::variations() const {
  std::vector<std::string> texts;
  for (const Row& row : rows_) {
    const QString key = row.setting->currentData().toString();
    if (!key.isEmpty()) texts.push_back((key + '=' + row.values->text()).toStdString());
  }
  return texts;
}

void SweepPanel::start(const Problem& problem) {
  if (!planned_.empty() && sameRun(problem, problem_) && problem.probes == problem_.probes) return resume();
  problem_ = problem;
  offerSettings();
  plan();
}

void SweepPanel::offerSettings() {
  settings_ = sweepSettingsOf(problem_);
  measure_->offer(probeNamesOf(problem_));
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    const Row& row = rows_[i];
    row.setting->clear();
    if (i > 0) row.setting->addItem(tr("–"));
    for (const SweepSetting& setting : settings_)
      row.setting->addItem(setting.label, QString::fromStdString(setting.key));
    row.values->setText(i == 0 ? settings_.front().values : QString());
    if (i >= wanted_.size()) continue;
    // A file may vary any key, also one that is not on offer.
    const QString wanted = QString::fromStdString(wanted_[i]);
    const QString key = wanted.section('=', 0, 0);
    if (row.setting->findData(key) < 0) row.setting->addItem(placeInWords(key), key);
    row.setting->setCurrentIndex(row.setting->findData(key));
    row.values->setText(wanted.section('=', 1));
  }
}

void SweepPanel::plan() {
  wanted_ = variations();
  rows_.back().values->setEnabled(wanted_.size() > 1);
  refusal_.clear();
  try {
    std::vector<Variation> variations = parseVariations(wanted_);
    std::vector<Problem> problems;
    for (SweepRun& run : planSweep(problem_, variations)) {
      if (!run.problem) throw InputError("", run.outcome ? run.outcome->failure : "");
      if (run.problem->method.scheme != problem_.method.scheme) fitToScheme(*run.problem);
      problems.push_back(std::move(*run.problem));
    }
    planned_ = std::move(variations);
    label_ = rows_.front().setting->currentText();
    set_.assign(std::move(problems));
    resume();
  } catch (const InputError& fault) {
    refusal_ = inWords(fault.cause());
    refresh();
  }
}

void SweepPanel::resume() { set_.compute(RunSet::Detail::lastRow, measure().needsTrueError()); }

Measure SweepPanel::measure() const { return measure_->measure(); }

void SweepPanel::showMeasure(const Measure& measure) {
  measure_->choose(measure);
  logarithmic_->setChecked(measure.logarithmic());
  refresh();
}

SweepResults SweepPanel::results() const { return {planned_, set_.runs(), label_}; }

void SweepPanel::refresh() {
  chart_->setChart(planned_.empty() ? Chart() : results().chart(measure(), logarithmic_->isChecked()));
  QStringList failures;
  for (const SetRun& run : set_.runs()) {
    if (!run.failure().isEmpty())
      failures << phraseOf(planned_.front().key, run.problem) + ": " + run.failure();
  }
  setRole(note_, !refusal_.isEmpty() ? Role::error : failures.isEmpty() ? Role::muted : Role::warning);
  note_->setText(!refusal_.isEmpty() ? refusal_
                 : failures.isEmpty()
                     ? tr("Each point is the end of a run. Click one to open that run.")
                     : tr("%1 failed. %2").arg(countText(failures.size(), "run", "runs"), failures.front()));
}

void SweepPanel::choosePoint(int series, Point point) {
  const std::vector<ChartSeries>& all = chart_->chart().series;
  // A band comes just before its curve, and has no markers.
  const std::size_t curve =
      std::count_if(all.begin(), all.begin() + series, [](const ChartSeries& each) { return each.markers; });
  const SweepResults sweep = results();
  for (std::size_t run = curve; run < sweep.runs.size(); run += sweep.curveCount()) {
    if (sweep.abscissaOf(run) == point.x) return emit runChosen(Problem(sweep.runs[run].problem));
  }
}

FigurePainter SweepPanel::plot(const QString& title) const {
  std::vector<std::string> varied;
  varied.reserve(planned_.size());
  for (const Variation& variation : planned_) varied.push_back(variation.key);
  return captioned(title + ": " + settingsWithSliders(problem_, varied), chartPainter(chart_->chart()));
}

std::string SweepPanel::csv() const { return results().csv(); }
std::string SweepPanel::latex() const { return results().latex(measure()); }

}  // namespace wavebound
