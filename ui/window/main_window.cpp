#include "ui/window/main_window.h"

#include <QBoxLayout>
#include <QCloseEvent>
#include <QLabel>
#include <QScreen>
#include <QSettings>
#include <QSplitter>
#include <QStackedWidget>
#include <QStatusBar>
#include <QToolBar>
#include <QToolButton>

#include <QAbstractSlider>
#include <QCoreApplication>
#include <QMenuBar>
#include "solver/base/text.h"
#include "solver/io/problem_file.h"
#include "ui/base/key_words.h"
#include "ui/bound/bound_panel.h"
#include "ui/compare/compare_page.h"
#include "ui/compare/runs_panel.h"
#include "ui/document/file_actions.h"
#include "ui/editor/domain_editor.h"
#include "ui/forms/problem_panel.h"
#include "ui/plot/plot_panel.h"
#include "ui/study/study_dialog.h"
#include "ui/theme/controls.h"
#include "ui/theme/theme.h"
#include "ui/views/view_pair.h"
#include "ui/window/run_page.h"

namespace wavebound {
namespace {

QString counted(double count) { return QString::fromStdString(formatCount(std::llround(count))); }

/// Whether the control with the focus has a use for a key that is also one of the window's shortcuts.
bool usesKey(const QWidget* control, const QKeyEvent& key) {
  if (qobject_cast<const QAbstractSlider*>(control))
    return key.key() == Qt::Key_Home || key.key() == Qt::Key_End;
  return qobject_cast<const QAbstractButton*>(control) && key.key() == Qt::Key_Space;
}

QString progressOf(const RunController& run) {
  QStringList parts;
  if (const Snapshot* shown = run.shown(); shown && run.solver() != RunController::Solver::preparing) {
    const HistoryRow& row = shown->frame->row;
    parts << QObject::tr("%1 unknowns").arg(counted(row[Quantity::dofs]))
          << QObject::tr("%1 cells").arg(counted(row[Quantity::cells]))
          << QObject::tr("step %1 of %2").arg(counted(row.step()), counted(run.record().info().steps));
    if (!run.playing()) {
      parts << (run.solver() == RunController::Solver::absent                   ? QObject::tr("stopped")
                : run.solver() == RunController::Solver::finished && run.live() ? QObject::tr("finished")
                                                                                : QObject::tr("paused"));
    } else if (!run.live()) {
      parts << QObject::tr("replaying");
    } else if (run.stepsPerSecond() >= 1) {
      parts << QObject::tr("%1 steps/s").arg(counted(run.stepsPerSecond()));
    }
  }
  return parts.join("  ·  ");
}

}  // namespace

MainWindow::MainWindow()
    : runPage_(new RunPage(&session_)),
      files_(new FileActions(session_.document(), this)),
      problemPanel_(new ProblemPanel(session_.document())),
      pages_(new QStackedWidget),
      toolBar_(addToolBar(tr("Tools"))),
      progress_(makeNote("progress", Role::muted)) {
  setWindowIcon(themedIcon("wavebound"));
  pages_->addWidget(runPage_);
  setCentralWidget(new QWidget);
  auto* row = new QHBoxLayout(centralWidget());
  row->setContentsMargins({});
  row->setSpacing(0);
  row->addWidget(problemPanel_);
  row->addWidget(pages_, 1);
  progress_->setWordWrap(false);
  progress_->setIndent(10);
  progress_->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
  statusBar()->addPermanentWidget(progress_);
  statusBar()->setSizeGripEnabled(false);
  toolBar_->setMovable(false);
  toolBar_->toggleViewAction()->setVisible(false);

  addFileMenus();
  addRunMenu();
  addToolsMenu();
  addViewMenu();
  addHelpMenu();
  addActions(menuBar()->actions());  // so that the keys work while the menus are hidden

  const Document* document = session_.document();
  connect(document, &Document::stateChanged, this, &MainWindow::showTitle);
  connect(session_.run(), &RunController::changed, this, &MainWindow::showRunState);
  connect(session_.run(), &RunController::failed, problemPanel_, &ProblemPanel::showRunError);
  connect(document, &Document::problemChanged, this, [this, document](Document::Change change) {
    if (change == Document::Change::replaced) restoreComparison(document->problem().lesson);
  });
  files_->setViewWriter([this](Lesson& lesson) { describeView(lesson); });
  connect(&session_, &Session::message, this, [this](const QString& text) { showMessage(inWords(text)); });
  connect(session_.kept(), &KeptRuns::refused, this, &MainWindow::showMessage, Qt::QueuedConnection);
  connect(runPage_->plot(), &PlotPanel::message, this, &MainWindow::showMessage);
  connect(files_, &FileActions::message, this, &MainWindow::showMessage);
  connect(runPage_->views(), &ViewPair::message, this, &MainWindow::showMessage);
  connect(problemPanel_, &ProblemPanel::typingChanged, runPage_, &RunPage::setTyping);
  connect(problemPanel_, &ProblemPanel::drawRequested, draw_, [this] { draw_->setChecked(true); });
  connect(problemPanel_, &ProblemPanel::importRequested, files_->importAction(), &QAction::trigger);

  restoreLayout();
  showTitle();
  showRunState();
  runPage_->setFocus();
}

// The children use the session, which as a member would go before them.
MainWindow::~MainWindow() {
  delete study_;
  delete centralWidget();
  delete files_;
}

bool MainWindow::event(QEvent* event) {
  if (event->type() == QEvent::ShortcutOverride && usesKey(focusWidget(), *static_cast<QKeyEvent*>(event))) {
    event->accept();
    return true;
  }
  if (event->type() == QEvent::Resize) fitToolBar();
  if (event->type() != QEvent::UpdateRequest) return QMainWindow::event(event);
  QElapsedTimer clock;
  clock.start();
  const bool handled = QMainWindow::event(event);
  session_.run()->noteDrawingTime(1e-9 * static_cast<double>(clock.nsecsElapsed()));
  return handled;
}

void MainWindow::closeEvent(QCloseEvent* event) {
  if (!files_->confirmClose()) return event->ignore();
  session_.run()->pause();
  if (study_) study_->close();
  if (comparePage_) comparePage_->shut();
  saveLayout();
}

void MainWindow::showEditor(bool shown) {
  if (!editor_) {
    editor_ = new DomainEditor(session_.document());
    pages_->addWidget(editor_);
    connect(editor_, &DomainEditor::finished, draw_, [this] { draw_->setChecked(false); });
  }

  if (shown) compare_->setChecked(false);
  showPage();
}

ComparePage* MainWindow::comparePage() {
  if (comparePage_) return comparePage_;
  comparePage_ = new ComparePage(&session_, studyAction_, exportMenu_, findChild<QAction*>("lightFigures"));
  comparePage_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
  pages_->addWidget(comparePage_);
  connect(comparePage_, &ComparePage::closeRequested, compare_, [this] { compare_->setChecked(false); });
  connect(comparePage_, &ComparePage::message, this, &MainWindow::showMessage);
  connect(comparePage_->runsPanel(), &RunsPanel::playingChanged, this, &MainWindow::showRunState);
  return comparePage_;
}

void MainWindow::compare(Comparison comparison) {
  comparePage()->open(comparison);
  compare_->setChecked(true);
}

void MainWindow::showComparison(bool shown) {
  KeptRuns* kept = session_.kept();
  if (!shown) {
    comparePage()->shut();
    if (std::exchange(pinnedToCompare_, false) && kept->runs().size() == 1) kept->remove(0);
  } else if (!comparePage()->isOpen()) {
    pinnedToCompare_ = kept->runs().size() < mostKeptRuns && !kept->holds(session_.document()->problem());
    if (pinnedToCompare_) kept->keep();
    comparePage()->open(kept->runs().size() > 1 ? Comparison::kept : comparePage()->comparison());
  }
  if (shown) draw_->setChecked(false);
  showPage();
}

void MainWindow::showPage() {
  const bool editing = draw_->isChecked();
  const bool comparing = compare_->isChecked();
  for (QAction* action : runPageActions_)
    action->setEnabled(!editing && (!comparing || sharedActions_.contains(action)));
  for (QAction* action : runExports_) action->setVisible(!comparing);
  pages_->setCurrentWidget(editing ? editor_ : comparing ? static_cast<QWidget*>(comparePage_) : runPage_);
  pages_->currentWidget()->setFocus();
  statusBar()->clearMessage();
  progress_->setVisible(!editing && !comparing);
  session_.hold(editing || comparing);
  showRunState();
}

void MainWindow::restoreComparison(const Lesson& lesson) {
  pinnedToCompare_ = false;
  if (!comparePage_ && lesson.compare.empty()) return;
  comparePage()->restore(lesson);
  lesson.compare.empty() ? compare_->setChecked(false) : compare(comparePage_->comparison());
}

void MainWindow::describeView(Lesson& lesson) {
  runPage_->describe(lesson);
  if (comparePage_) comparePage_->describe(lesson);
  lesson.runs.clear();
  for (const SetRun& run : session_.kept()->runs())
    lesson.runs.push_back(overridesBetween(session_.document()->problem(), run.problem));
}

void MainWindow::showStudy() {
  if (!study_) {
    study_ = new StudyDialog(session_.document(), session_.kept(), this);
    connect(study_, &StudyDialog::started, this, [this] {
      session_.run()->pause();
      if (compare_->isChecked()) comparePage_->set()->cancel();
    });
  }
  study_->show();
  study_->raise();
  study_->activateWindow();
}

void MainWindow::showMessage(const QString& text) { statusBar()->showMessage(text, 15000); }

void MainWindow::showRunState() {
  const RunController& run = *session_.run();
  progress_->setText(progressOf(run));
  const bool comparing = compare_->isChecked();
  const bool playing = comparing ? comparePage_->runsPanel()->playing() : run.playing();
  const bool ended = comparing || (run.solver() == RunController::Solver::finished && run.live());
  const QString text = playing ? tr("Pause") : ended ? tr("Replay") : tr("Run");
  if (play_->text() == text) return;
  play_->setText(text);
  play_->setIcon(themedIcon(playing ? "pause" : "play"));
}

void MainWindow::showTitle() {
  const Document* document = session_.document();
  setWindowTitle(document->displayName().replace("[*]", "[*][*]") + "[*] — Wavebound");
  setWindowModified(document->modified());
}

void MainWindow::applyLook(Appearance wanted) {
  if (wanted != currentAppearance()) applyAppearance(wanted);
  const QSize icons = QSize(18, 18) * typeScale();
  toolBar_->setIconSize(icons);
  for (QToolButton* button : runPage_->findChildren<QToolButton*>()) button->setIconSize(icons);
  // Fixed widths, so that a new text moves nothing.
  toolBar_->widgetForAction(play_)->setFixedWidth(qRound(88 * typeScale()));
  progress_->setFixedSize(QSize(520, 18) * typeScale());
  runPage_->bounds()->updateGeometry();
  fitToolBar();
}

// The large type never meets the full layout, which would push the window beyond the screen.
void MainWindow::present(bool on) {
  if (!on) applyLook({currentAppearance().dark, false});
  if (on) {
    for (QAction* part : {showProblem_, findChild<QAction*>("bothViews")}) {
      if (part->isChecked()) putAway_ << part;
    }
    for (QAction* part : putAway_) part->setChecked(false);
  }
  menuBar()->setVisible(!on);
  runPage_->present(on);
  if (on) return applyLook({currentAppearance().dark, true});
  QCoreApplication::sendPostedEvents(nullptr, QEvent::LayoutRequest);
  for (QAction* part : std::exchange(putAway_, {})) part->setChecked(true);
}

void MainWindow::restoreLayout() {
  QSettings settings;
  settings.beginGroup("window");
  if (!restoreGeometry(settings.value("geometry").toByteArray())) resize(1560, 920);
  runPage_->splitter()->restoreState(settings.value("splitter").toByteArray());

  for (QAction* action : rememberedActions())
    action->setChecked(settings.value(action->objectName(), action->isChecked()).toBool());
  presentation_->setChecked(currentAppearance().presentation);
  applyLook(currentAppearance());
  fitInto(screen()->availableGeometry());
}

void MainWindow::fitInto(const QRect& room) {
  for (QAction* column : {showProblem_, showBounds_}) {
    centralWidget()->layout()->activate();
    if (centralWidget()->minimumSizeHint().width() <= room.width() || !column->isChecked()) continue;
    column->setChecked(false);
    squeezedOut_ << column;
  }
  centralWidget()->layout()->activate();
  layout()->activate();
  if (width() >= room.width() && height() >= room.height())
    setWindowState(windowState() | Qt::WindowMaximized);
  QRect place(geometry().topLeft(), size().boundedTo(room.size()));
  if (room.contains(geometry())) return;
  place.moveCenter(room.center());
  setGeometry(place);
}

void MainWindow::saveLayout() const {
  QSettings settings;
  settings.beginGroup("window");
  settings.setValue("geometry", saveGeometry());
  settings.setValue("dark", currentAppearance().dark);
  settings.setValue("presentation", currentAppearance().presentation);
  if (!presentation_->isChecked()) settings.setValue("splitter", runPage_->splitter()->saveState());
  for (const QAction* action : rememberedActions())
    settings.setValue(action->objectName(),
                      action->isChecked() || squeezedOut_.contains(action) || putAway_.contains(action));
}

QList<QAction*> MainWindow::rememberedActions() const {
  QList<QAction*> actions{showProblem_, showBounds_};
  for (const char* name : {"bothViews", "fieldMesh", "indicatorMesh", "axes", "corners", "enclose",
                           "figureCaption", "lightFigures"})
    actions << findChild<QAction*>(name);
  return actions;
}

Appearance MainWindow::rememberedAppearance() {
  const QSettings settings;
  return {settings.value("window/dark").toBool(), settings.value("window/presentation").toBool()};
}

}  // namespace wavebound
