#include "ui/compare/compare_page.h"

#include <QActionGroup>
#include <QBoxLayout>
#include <QFileInfo>
#include <QLabel>
#include <QMenu>
#include <QStackedWidget>
#include <QToolButton>

#include "solver/io/output_file.h"
#include "ui/base/dialogs.h"
#include "ui/compare/runs_panel.h"
#include "ui/compare/sweep_panel.h"
#include "ui/run/session.h"
#include "ui/theme/controls.h"
#include "ui/theme/theme.h"

namespace wavebound {
namespace {

constexpr QSize figureSize{1800, 1200};

QToolButton* makeTextButton(QAction* action) {
  QToolButton* button = makeToolButton(action);
  button->setToolButtonStyle(action->icon().isNull() ? Qt::ToolButtonTextOnly : Qt::ToolButtonTextBesideIcon);
  return button;
}

}  // namespace

ComparePage::ComparePage(Session* session, QAction* study, QMenu* exports, const QAction* light)
    : session_(session),
      light_(light),
      family_(session->run()->enclosure().companions()),
      stop_(makeAction(this, {"stopComparing", tr("Cancel"), tr("Stop computing, or go on")})),
      stopButton_(makeTextButton(stop_)),
      progress_(makeNote("comparisonProgress", Role::muted)),
      panels_(new QStackedWidget),
      runs_(new RunsPanel),
      sweep_(new SweepPanel(session->run()->enclosure().companions())) {
  panels_->addWidget(runs_);
  panels_->addWidget(sweep_);
  auto* header = new QHBoxLayout;
  header->setContentsMargins(6, 3, 6, 3);
  header->setSpacing(4);
  auto* group = new QActionGroup(this);
  for (ActionSpec spec : std::initializer_list<ActionSpec>{
           {"compareKept", tr("Pinned runs"), tr("Up to four runs. K adds the one in the forms")},
           {"compareEstimators", tr("All estimators"), tr("This problem with each estimator")},
           {"compareSchemes", tr("All schemes"), tr("This problem with each scheme")},
           {"compareDegrees", tr("All degrees"), tr("This problem with each degree")},
           {"compareSweep", tr("Sweep"), tr("Vary a setting, and plot a number against it")}}) {
    spec.checkable = true;
    QAction* action = group->addAction(makeAction(this, spec));
    connect(action, &QAction::triggered, this,
            [this, index = choices_.size()] { open(static_cast<Comparison>(index)); });
    choices_ << action;
    header->addWidget(makeTextButton(action));
  }
  header->addWidget(makeTextButton(study));
  progress_->setWordWrap(false);
  progress_->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
  progress_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
  header->addWidget(progress_, 1);
  header->addWidget(stopButton_);
  QAction* close = makeAction(this, {"closeComparison", tr("Close"), tr("Back to the run"), {}, "close"});
  header->addWidget(makeTextButton(close));
  auto* column = new QVBoxLayout(this);
  column->setContentsMargins({});
  column->setSpacing(0);
  column->addLayout(header);
  column->addWidget(panels_, 1);
  addExports(exports);

  connect(close, &QAction::triggered, this, &ComparePage::closeRequested);
  connect(stop_, &QAction::triggered, this, [this] { set()->running() ? set()->cancel() : compute(); });
  for (RunSet* each : std::initializer_list<RunSet*>{session->kept(), &family_, sweep_->set()})
    connect(each, &RunSet::changed, this, &ComparePage::showProgress);
  for (const ComparisonPanel* each : std::initializer_list<ComparisonPanel*>{runs_, sweep_})
    connect(each, &ComparisonPanel::runChosen, this, &ComparePage::takeIntoForms);
  connect(&family_, &RunSet::rearranged, this, &ComparePage::compute);
  connect(session->kept(), &RunSet::rearranged, this, [this] {
    if (open_ && comparison_ == Comparison::kept) compute();
  });
  // The forms stay at hand. The kept runs wait for K, and the others follow each edit.
  connect(session->document(), &Document::problemChanged, this, [this](Document::Change change) {
    if (open_ && change == Document::Change::edited && comparison_ != Comparison::kept) open(comparison_);
  });
}

RunSet* ComparePage::set() {
  if (comparison_ == Comparison::sweep) return sweep_->set();
  return comparison_ == Comparison::kept ? session_->kept() : &family_;
}

ComparisonPanel* ComparePage::panel() const {
  return static_cast<ComparisonPanel*>(panels_->currentWidget());
}

void ComparePage::open(Comparison comparison) {
  const Problem& problem = session_->document()->problem();
  const bool familyStands = familyOf_ && comparison == comparison_ && sameRun(*familyOf_, problem) &&
                            familyOf_->probes == problem.probes;
  shut();
  session_->kept()->cancel();
  session_->kept()->setOnShow(true);
  comparison_ = comparison;
  choices_[static_cast<int>(comparison)]->setChecked(true);
  const bool sweeping = comparison == Comparison::sweep;
  const bool ofFamily = !sweeping && comparison != Comparison::kept;
  if (!familyStands) {
    familyOf_ = ofFamily ? std::optional(problem) : std::nullopt;
    family_.assign(ofFamily ? familyOf(problem, comparison) : std::vector<Problem>());
  }
  open_ = true;
  for (QAction* action : exports_) action->setVisible(true);
  panels_->setCurrentIndex(sweeping ? 1 : 0);
  if (!sweeping) runs_->follow(set());
  compute();
}

void ComparePage::shut() {
  if (!std::exchange(open_, false)) return;
  set()->cancel();
  runs_->follow(nullptr);
  session_->kept()->setOnShow(false);
  for (QAction* action : exports_) action->setVisible(false);
}

void ComparePage::compute() {
  if (!open_) return;
  if (comparison_ == Comparison::sweep) {
    sweep_->start(session_->document()->problem());
  } else {
    set()->compute(RunSet::Detail::frames, session_->run()->enclosing());
  }
  showProgress();
}

void ComparePage::showProgress() {
  const RunSet& shown = *set();
  const auto ended = [](const SetRun& run) { return run.outcome.has_value(); };
  const bool unfinished = !std::ranges::all_of(shown.runs(), ended);
  progress_->setText(shown.running() ? shown.progress() + "…" : unfinished ? tr("Cancelled") : QString());
  stop_->setText(shown.running() ? tr("Cancel") : tr("Go on"));
  stopButton_->setVisible(shown.running() || unfinished);
  for (QAction* action : exports_) action->setEnabled(std::ranges::any_of(shown.runs(), ended));
}

void ComparePage::takeIntoForms(const Problem& problem) {
  const Problem chosen = problem;  // NOLINT(performance-unnecessary-copy-initialization): shutting frees it
  shut();
  session_->document()->edit(tr("settings of a compared run"), [&](Problem& edited) {
    const Problem before = std::exchange(edited, chosen);
    edited.title = before.title;
    edited.lesson = before.lesson;
  });
  emit closeRequested();
}

void ComparePage::describe(Lesson& lesson) const {
  lesson.compare = open_ ? comparisonNames[static_cast<std::size_t>(comparison_)] : "";
  lesson.compared = open_ ? panel()->measure().column() : "";
  if (open_ && comparison_ == Comparison::sweep) lesson.vary = sweep_->variations();
}

void ComparePage::restore(const Lesson& lesson) {
  shut();
  const auto found = std::ranges::find(comparisonNames, lesson.compare);
  comparison_ = found == comparisonNames.end() ? Comparison::kept
                                               : static_cast<Comparison>(found - comparisonNames.begin());
  familyOf_.reset();
  family_.assign({});
  sweep_->setVariations(lesson.vary);
  runs_->showMeasure(measureOf(lesson.compare == "sweep" ? "" : lesson.compared));
  sweep_->showMeasure(measureOf(lesson.compared));
}

void ComparePage::addExports(QMenu* menu) {
  QAction* first = menu->actions().front();
  const auto add = [&](const ActionSpec& spec, const QString& ending, const QStringList& filters,
                       const std::function<void(const QString&)>& write) {
    QAction* action = makeAction(this, spec);
    action->setVisible(false);
    menu->insertAction(first, action);
    exports_ << action;
    connect(action, &QAction::triggered, this, [=, this] { save(ending, filters, write); });
  };
  const auto title = [this] { return session_->document()->subject(); };
  add({"exportComparison", tr("&Figure…"), tr("The comparison as it is on show, with its settings")}, ".pdf",
      chartFileFilters(),
      [=, this](const QString& file) { saveFigure(panel()->figure(title()), toPath(file), figureSize); });
  add({"exportComparedPlot", tr("P&lot alone…"), tr("The plot, with its settings")}, ".pdf",
      chartFileFilters(),
      [=, this](const QString& file) { saveFigure(panel()->plot(title()), toPath(file), figureSize); });
  add({"exportComparedCsv", tr("Table as &CSV…"), tr("Every column at the end of each run")}, ".csv",
      {tr("CSV table (*.csv)")},
      [this](const QString& file) { writeAtomically(toPath(file), panel()->csv()); });
  add({"exportComparedLatex", tr("Table as La&TeX…"), tr("The numbers on show")}, ".tex",
      {tr("LaTeX table (*.tex)")},
      [this](const QString& file) { writeAtomically(toPath(file), panel()->latex()); });
}

void ComparePage::save(const QString& ending, const QStringList& filters,
                       const std::function<void(const QString&)>& write) {
  const QString stem = fileStem(session_->document()->displayName()) + '-' +
                       comparisonNames[static_cast<std::size_t>(comparison_)];
  const QString file = chooseFileToSave(this, tr("Save the comparison"), stem + ending, filters);
  if (file.isEmpty()) return;
  try {
    const LightColours colours(light_->isChecked());
    write(file);
    emit message(tr("Saved %1").arg(QFileInfo(file).fileName()));
  } catch (const std::exception& error) {
    showFailure(this, error.what());
  }
}

}  // namespace wavebound
