#include "ui/study/study_dialog.h"

#include <QCheckBox>
#include <QComboBox>
#include <QFileInfo>
#include <QHeaderView>
#include <QLabel>
#include <QProgressBar>
#include <QPushButton>
#include <QScreen>
#include <QScrollBar>
#include <QShowEvent>
#include <QSpinBox>
#include <QTableWidget>
#include <QTimer>
#include <QVBoxLayout>

#include "solver/io/output_file.h"
#include "solver/io/result_tables.h"
#include "solver/problem/base_mesh.h"
#include "solver/problem/check.h"
#include "solver/problem/time_grid.h"
#include "solver/problem/wave_data.h"

#include "solver/base/errors.h"
#include "ui/base/background_job.h"
#include "ui/base/dialogs.h"
#include "ui/base/key_words.h"
#include "ui/compare/families.h"
#include "ui/document/document.h"
#include "ui/plot/chart_view.h"
#include "ui/plot/figures.h"
#include "ui/run/enclosure_runner.h"
#include "ui/run/run_names.h"
#include "ui/run/run_set.h"
#include "ui/study/study_report.h"
#include "ui/theme/controls.h"
#include "ui/theme/theme.h"

namespace wavebound {
namespace {

/// Undoes one level of refinement, as far as the mesh and the steps allow.
void coarsen(Problem& problem, Refinement refinement) {
  MeshSettings& mesh = problem.mesh;
  if (refinement != Refinement::time) {
    if (mesh.refine > 0) {
      --mesh.refine;
    } else if (mesh.grid) {
      for (int& count : *mesh.grid) count = std::max(std::min(count, 2), count / 2);
    } else if (!problem.domain.mesh) {
      mesh.size = 2 * mesh.size.value_or(defaultMeshSize(problem.domain.shapes));
    }
  }
  if (refinement == Refinement::space) return;
  if (problem.time.steps > 0) {
    problem.time.steps = (problem.time.steps + 1) / 2;
    return;
  }
  const TimeGrid grid = makeTimeGrid(problem);
  problem.time = {};
  for (int n = 0; n < grid.steps(); n += 2) problem.time.nodes.push_back(grid.time(n));
  problem.time.nodes.push_back(grid.end());
}

QString roughDuration(double seconds) {
  if (seconds < 90) return QString("%1 s").arg(std::ceil(seconds / 5) * 5);
  return seconds < 5400 ? QString("%1 min").arg(std::round(seconds / 60))
                        : QString("%1 h").arg(std::round(seconds / 3600));
}

}  // namespace

StudyDialog::StudyDialog(Document* document, const RunSet* kept, QWidget* parent)
    : QDialog(parent),
      document_(document),
      kept_(kept),
      job_(new BackgroundJob(this)),
      settings_(new QWidget),
      refinementChoice_(new QComboBox),
      levelCount_(new QSpinBox),
      coarsening_(new QComboBox),
      methods_(new QComboBox),
      quantity_(makeChooser("study quantity", tr("What to plot"))),
      against_(makeChooser("study against", tr("What to plot it against"))),
      enclose_(new QCheckBox(tr("Enclose the true error"))),
      startButton_(new QPushButton),
      progress_(new QProgressBar),
      status_(makeNote("study status", Role::muted)),
      chart_(new ChartView),
      table_(new QTableWidget) {
  setWindowTitle(tr("Convergence study"));
  table_->setEditTriggers(QAbstractItemView::NoEditTriggers);
  table_->setSelectionBehavior(QAbstractItemView::SelectRows);
  table_->setHorizontalScrollMode(QAbstractItemView::ScrollPerPixel);
  table_->setTabKeyNavigation(false);
  table_->setShowGrid(false);
  table_->setAlternatingRowColors(true);
  table_->verticalHeader()->setSectionsClickable(false);
  table_->setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Expanding);
  table_->horizontalHeader()->setDefaultAlignment(Qt::AlignRight | Qt::AlignVCenter);
  table_->horizontalHeader()->setSectionsClickable(false);

  auto* column = new QVBoxLayout(this);
  column->addLayout(makeControls());
  auto* results = new QHBoxLayout;
  results->addWidget(chart_, 1);
  results->addWidget(table_);
  column->addLayout(results, 1);
  column->addLayout(makeExportButtons());
  resize((QSize(1200, 680) * typeScale()).boundedTo(screen()->availableSize() - QSize(20, 50)));

  connect(job_, &BackgroundJob::finished, this,
          [this] { showEnd(tr("Finished in %1 s.").arg(clock_.elapsed() / 1000.0, 0, 'f', 1)); });
  connect(job_, &BackgroundJob::failed, this,
          [this](const QString& message) { showEnd(inWords(message), true); });
  showEnd({});
  showLevels();
}

QLayout* StudyDialog::makeControls() {
  refinementChoice_->addItems({tr("the mesh size h"), tr("the time step k"), tr("both h and k")});
  refinementChoice_->setCurrentIndex(static_cast<int>(refinement_));
  levelCount_->setRange(2, 12);
  levelCount_->setValue(3);
  coarsening_->addItems(
      {tr("this problem"), tr("1 level coarser"), tr("2 levels coarser"), tr("3 levels coarser")});
  coarsening_->setCurrentIndex(1);
  coarsening_->setToolTip(tr("A coarser start is much quicker. A loaded mesh cannot be made coarser."));

  auto* settings = new QHBoxLayout(settings_);
  settings->setContentsMargins(0, 0, 0, 0);
  const auto add = [settings](const QString& label, QWidget* control) {
    control->setObjectName("study " + label.toLower());
    control->setAccessibleName(label);
    settings->addWidget(new QLabel(label));
    settings->addWidget(control);
    settings->addSpacing(8);
  };
  // After the first, in the order of Comparison.
  methods_->addItems(
      {tr("this method"), tr("the pinned runs"), tr("all estimators"), tr("all schemes"), tr("all degrees")});
  add(tr("Of"), methods_);
  add(tr("Halve"), refinementChoice_);
  add(tr("Levels"), levelCount_);
  add(tr("From"), coarsening_);
  enclose_->setObjectName("study enclose");
  enclose_->setToolTip(tr("Gives errors and effectivities without an exact solution, and takes longer."));
  enclose_->setChecked(true);
  settings->addWidget(enclose_);
  const auto offerEnclosure = [this] { enclose_->setVisible(isBlank(document_->problem().data.exact)); };
  connect(document_, &Document::problemChanged, this, offerEnclosure);
  offerEnclosure();

  startButton_->setObjectName("study start");
  startButton_->setDefault(true);
  connect(startButton_, &QPushButton::clicked, this, [this] { job_->running() ? cancel() : start(); });
  progress_->setRange(0, 1000);
  auto* row = new QHBoxLayout;
  row->addWidget(settings_);
  row->addWidget(startButton_);
  row->addWidget(progress_, 1);
  row->addStretch();
  return row;
}

QLayout* StudyDialog::makeExportButtons() {
  auto* row = new QHBoxLayout;
  quantity_->addItems({tr("every term"), tr("true error"), tr("bound"), tr("sharp bound")});
  against_->addItems({tr("against h or k"), tr("against work")});
  for (QComboBox* chooser : {quantity_, against_}) {
    row->addWidget(chooser);
    connect(chooser, &QComboBox::activated, this, &StudyDialog::showLevels);
  }
  row->addWidget(status_, 1);
  const auto addButton = [this, row](const QString& name, const QString& text,
                                     const std::function<void()>& run) {
    auto* button = new QPushButton(text);
    button->setObjectName("study " + name);
    button->setAutoDefault(false);
    row->addWidget(button);
    connect(button, &QPushButton::clicked, this, run);
    return button;
  };
  exportButtons_ << addButton("csv", tr("Save CSV…"), [this] {
    exportAs(".csv", {tr("CSV table (*.csv)")},
             [this](const QString& file) { writeAtomically(toPath(file), studiesCsv(studies_)); });
  });
  exportButtons_ << addButton("latex", tr("Save LaTeX…"), [this] {
    exportAs(".tex", {tr("LaTeX table (*.tex)")},
             [this](const QString& file) { writeAtomically(toPath(file), studiesLatex(studies_)); });
  });
  exportButtons_ << addButton("plot", tr("Save plot…"), [this] {
    exportAs(".pdf", chartFileFilters(),
             [this](const QString& file) { saveChart(chart_->chart(), toPath(file)); });
  });
  addButton("close", tr("Close"), [this] { reject(); });
  return row;
}

void StudyDialog::exportAs(const QString& ending, const QStringList& filters,
                           const std::function<void(const QString&)>& write) {
  const QString file =
      chooseFileToSave(this, tr("Save the study"), fileStem(subject_) + "-study" + ending, filters);
  if (file.isEmpty()) return;
  try {
    write(file);
    setRole(status_, Role::muted);
    status_->setText(tr("Saved %1").arg(QFileInfo(file).fileName()));
  } catch (const std::exception& error) {
    showFailure(this, error.what());
  }
}

std::vector<Problem> StudyDialog::chosenMethods() const {
  const Problem& problem = document_->problem();
  if (methods_->currentIndex() == 0) return {problem};
  const auto comparison = static_cast<Comparison>(methods_->currentIndex() - 1);
  if (comparison != Comparison::kept) return familyOf(problem, comparison);
  std::vector<Problem> problems;
  for (const SetRun& run : kept_->runs()) problems.push_back(run.problem);
  if (std::ranges::none_of(problems, [&](const Problem& each) { return sameRun(each, problem); }))
    problems.push_back(problem);
  return problems;
}

std::optional<Quantity> StudyDialog::plotted() const {
  if (quantity_->currentIndex() == 0) return std::nullopt;
  return std::array{Quantity::errorMax, Quantity::bound, Quantity::boundSharp}[quantity_->currentIndex() - 1];
}

void StudyDialog::start() {
  std::vector<Problem> problems = chosenMethods();
  std::vector<const Problem*> named;
  named.reserve(problems.size());
  for (const Problem& problem : problems) named.push_back(&problem);
  const QStringList names = namesOf(named).each;
  methodCount_ = static_cast<int>(problems.size());
  if (methods_->currentIndex() - 1 == static_cast<int>(Comparison::estimators) &&
      quantity_->currentIndex() < 2)
    quantity_->setCurrentIndex(2);  // they share the true error
  const auto refinement = static_cast<Refinement>(refinementChoice_->currentIndex());
  settings_->setEnabled(false);
  startButton_->setText(tr("Cancel"));
  progress_->show();
  setRole(status_, Role::muted);
  status_->clear();
  clock_.start();
  showProgress(0, 0, 0);
  job_->start([this, refinement, names, problems = std::move(problems), name = document_->displayName(),
               count = levelCount_->value(), enclose = enclose_->isChecked() && !enclose_->isHidden(),
               coarser = coarsening_->currentIndex()](const BackgroundJob::Context& context) mutable {
    // The last study stays on show until this one has something to put in its place.
    std::vector<Study> finished;
    std::string failure;  // of one method, which does not stop the rest
    for (int method = 0; method < names.size(); ++method) {
      Problem& problem = problems[method];
      finished.push_back({names[method], problem.method.scheme});
      const auto onProgress = [&](int level, double fraction) {
        context.post([this, method, level, fraction] { showProgress(method, level, fraction); });
      };
      const auto onLevel = [&](const StudyLevel& level) {
        finished.back().levels.push_back(level);
        context.post([this, finished, refinement, name] {
          studies_ = finished;
          refinement_ = refinement;
          subject_ = name;
          showLevels();
        });
      };
      try {
        requireSound(problem);
        problem.enclosure = enclose ? std::optional(enclosureSettingsOf(problem)) : std::nullopt;
        for (int level = 0; level < coarser; ++level) coarsen(problem, refinement);
        runStudy(problem, count, refinement, {.stop = context.stop}, {onProgress, onLevel});
      } catch (const InputError& fault) {
        if (names.size() == 1) throw;
        if (failure.empty()) failure = "With " + names[method].toStdString() + ": " + fault.cause();
        if (finished.back().levels.empty()) finished.pop_back();
      }
    }
    if (!failure.empty()) throw InputError("", failure);
  });
  emit started();
}

void StudyDialog::cancel() {
  if (!job_->running()) return;
  job_->cancel();
  showEnd(tr("Cancelled. The finished levels are kept."));
}

void StudyDialog::done(int result) {
  cancel();
  QDialog::done(result);
}

// The type may have another size by now, and an old message may be about another problem.
void StudyDialog::showEvent(QShowEvent* event) {
  QDialog::showEvent(event);
  if (event->spontaneous() || job_->running()) return;
  showEnd(studies_.empty() ? QString() : tr("This is the last study, of “%1”.").arg(subject_));
  showTable();
}

void StudyDialog::showProgress(int method, int level, double fractionOfLevel) {
  // Halving h gives four times the unknowns, and halving k twice the steps.
  const double growth = std::array{4, 2, 8}[refinementChoice_->currentIndex()];
  const double workDone = std::pow(growth, level) * (1 + fractionOfLevel * (growth - 1)) - 1;
  const double share = (method + workDone / (std::pow(growth, levelCount_->value()) - 1)) / methodCount_;
  const double seconds = clock_.elapsed() / 1000.0;
  QString text = tr("Run %1 of %2")
                     .arg(method * levelCount_->value() + level + 1)
                     .arg(methodCount_ * levelCount_->value());
  if (seconds > 2 && share > 0) {
    const double left = seconds * (1 - share) / share;
    text += tr(", about %1 left").arg(roughDuration(left));
    if (left > 90 && status_->text().isEmpty())
      status_->setText(tr("For a quicker answer, cancel and start from a coarser level."));
  }
  progress_->setFormat(text);
  progress_->setValue(qRound(share * progress_->maximum()));
}

void StudyDialog::showEnd(const QString& text, bool failed) {
  settings_->setEnabled(true);
  startButton_->setText(tr("Start"));
  progress_->hide();
  setRole(status_, failed ? Role::error : Role::muted);
  status_->setText(text);
}

void StudyDialog::showLevels() {
  const bool againstWork = against_->currentIndex() == 1;
  if (!plotted() && (againstWork || studies_.size() > 1)) quantity_->setCurrentIndex(1);
  Chart chart;
  if (const std::optional<Quantity> quantity = plotted()) {
    chart = studiesChart(studies_, *quantity, refinement_, againstWork);
  } else if (!studies_.empty()) {
    chart = studyChart(studies_.front().levels, refinement_, studies_.front().scheme);
  }
  if (studies_.empty()) chart.message = tr("Press Start to see how fast the error and each term fall.");
  if (!studies_.empty() && chart.series.empty()) chart.message = tr("Every term is zero.");
  const auto stem = [](const ChartSeries& series) {
    return series.name.section(", slope", 0, 0).section(", order", 0, 0);
  };
  for (ChartSeries& series : chart.series) {
    for (const ChartSeries& old : chart_->chart().series)
      series.hidden |= old.hidden && stem(old) == stem(series);
  }
  chart_->setChart(std::move(chart));
  for (QPushButton* button : exportButtons_) button->setEnabled(!studies_.empty());
  if (!studies_.empty()) setWindowTitle(tr("Convergence study: %1").arg(subject_));

  showTable();
}

// A row for each quantity, so that all of them are in sight. It is the coarse levels that scroll away.
void StudyDialog::showTable() {
  const Study first = studies_.empty() ? Study() : studies_.front();
  const std::vector<StudyRow> rows = studies_.size() > 1
                                         ? studiesRows(studies_, plotted().value_or(Quantity::errorMax))
                                         : studyRows(first.levels, first.scheme);
  int levels = 0;
  for (const Study& study : studies_) levels = std::max(levels, static_cast<int>(study.levels.size()));
  table_->clear();
  table_->setVisible(levels > 0);
  table_->setRowCount(static_cast<int>(rows.size()));
  table_->setColumnCount(std::max(0, 2 * levels - 1));
  for (int column = 0; column < table_->columnCount(); ++column) {
    const int level = (column + 1) / 2;
    const bool order = column > 0 && column % 2 == 0;
    table_->setHorizontalHeaderItem(column,
                                    new QTableWidgetItem(order ? tr("order") : tr("level %1").arg(level)));
    for (int row = 0; row < table_->rowCount(); ++row) {
      auto* item = new QTableWidgetItem((order ? rows[row].orders : rows[row].values).value(level));
      item->setTextAlignment(Qt::AlignRight | Qt::AlignVCenter);
      if (order) item->setFont(scaledFont(font(), 1, QFont::DemiBold));
      table_->setItem(row, column, item);
    }
  }
  for (int row = 0; row < table_->rowCount(); ++row)
    table_->setVerticalHeaderItem(row, new QTableWidgetItem(rows[row].heading));
  table_->verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 10);
  table_->resizeColumnsToContents();
  for (int column = 0; column < table_->columnCount(); ++column)
    table_->setColumnWidth(column, table_->columnWidth(column) + 6);
  const int wanted = table_->verticalHeader()->sizeHint().width() + table_->horizontalHeader()->length() +
                     table_->verticalScrollBar()->sizeHint().width() + 4;
  table_->setFixedWidth(std::min(wanted, width() / 2));
  QTimer::singleShot(0, table_, [bar = table_->horizontalScrollBar()] { bar->setValue(bar->maximum()); });
}

}  // namespace wavebound
