// The menus and the toolbar of the main window.
#include <QLayout>
#include <QMenuBar>
#include <QToolBar>
#include <QToolButton>
#include <QUndoStack>

#include "solver/io/examples.h"
#include "ui/bound/bound_panel.h"
#include "ui/compare/compare_page.h"
#include "ui/compare/runs_panel.h"
#include "ui/document/file_actions.h"
#include "ui/export/export_actions.h"
#include "ui/forms/problem_panel.h"
#include "ui/forms/slider_bar.h"
#include "ui/gallery/gallery_dialog.h"
#include "ui/modes/mode_strip.h"
#include "ui/plot/plot_panel.h"
#include "ui/theme/controls.h"
#include "ui/theme/theme.h"
#include "ui/views/view_pair.h"
#include "ui/window/help.h"
#include "ui/window/main_window.h"
#include "ui/window/run_page.h"
#include "ui/window/timeline.h"

namespace wavebound {
namespace {

QAction* add(QMenu* menu, const ActionSpec& spec, const std::function<void(bool)>& respond) {
  QAction* action = makeAction(menu, spec);
  menu->addAction(action);
  QObject::connect(action, spec.checkable ? &QAction::toggled : &QAction::triggered, menu, respond);
  return action;
}

}  // namespace

void MainWindow::addToToolBar(QAction* action, Qt::ToolButtonStyle style) {
  toolBar_->addAction(action);
  auto* button = static_cast<QToolButton*>(toolBar_->widgetForAction(action));
  button->setToolButtonStyle(style);
  makeMenuButton(button);
}

// In a narrow window the first buttons give up their words, so that the last ones stay in reach.
void MainWindow::fitToolBar() {
  const QList<QAction*> first = toolBar_->actions().first(3);
  const auto show = [&](Qt::ToolButtonStyle style) {
    for (QAction* action : first)
      static_cast<QToolButton*>(toolBar_->widgetForAction(action))->setToolButtonStyle(style);
    toolBar_->layout()->invalidate();
  };
  show(Qt::ToolButtonTextBesideIcon);
  if (toolBar_->sizeHint().width() > width()) show(Qt::ToolButtonIconOnly);
}

void MainWindow::addFileMenus() {
  QMenu* file = menuBar()->addMenu(tr("&File"));
  file->addActions({files_->newAction(), files_->openAction()});
  file->addMenu(files_->recentMenu());
  QAction* examples =
      add(file, {"examples", tr("E&xamples…"), tr("Lessons to start from"), {tr("Ctrl+L")}, "examples"},
          [this](bool) { showGallery(); });
  file->addAction(files_->importAction());
  file->addSeparator();
  file->addActions({files_->saveAction(), files_->saveAsAction()});
  exportMenu_ = file->addMenu(themedIcon("export"), tr("&Export"));
  exportMenu_->menuAction()->setToolTip(tr("Save pictures, animations and numbers"));
  const auto* exports = new ExportActions(&session_, runPage_->views(), runPage_->plot(), exportMenu_);
  connect(exports, &ExportActions::message, this, &MainWindow::showMessage);
  runExports_ = exportMenu_->actions();
  runExports_.removeOne(exports->lightAction());
  file->addSeparator();
  add(file, {"quit", tr("&Quit"), tr("Quit"), {tr("Ctrl+Q")}}, [this](bool) { close(); });
  for (QAction* action : {files_->openAction(), files_->saveAction(), examples})
    addToToolBar(action, Qt::ToolButtonTextBesideIcon);

  QMenu* edit = menuBar()->addMenu(tr("&Edit"));
  const QUndoStack* history = session_.document()->undoStack();
  const auto addStep = [&](QAction* action, const char* name, const QList<QKeySequence>& keys) {
    action->setObjectName(name);
    action->setIcon(themedIcon(name));
    action->setShortcuts(keys);
    edit->addAction(action);
    addToToolBar(action, Qt::ToolButtonIconOnly);
  };
  addStep(history->createUndoAction(edit), "undo", {tr("Ctrl+Z")});
  addStep(history->createRedoAction(edit), "redo", {tr("Ctrl+Shift+Z"), tr("Ctrl+Y")});
  edit->addSeparator();
  draw_ = add(edit, {"draw", tr("&Draw"), tr("Draw or change the domain"), {tr("Ctrl+E")}, "draw", true},
              [this](bool on) { showEditor(on); });
}

void MainWindow::showGallery() {
  auto* gallery = new GalleryDialog(this);
  connect(gallery, &GalleryDialog::exampleChosen, this, [this](const Example& example) {
    if (files_->replace(example.problem)) draw_->setChecked(false);
  });
  connect(gallery, &QDialog::finished, gallery, &QObject::deleteLater);
  gallery->open();
}

void MainWindow::addRunMenu() {
  QMenu* menu = menuBar()->addMenu(tr("&Run"));
  RunController* run = session_.run();
  play_ = add(menu, {"play", "", tr("Run, pause or replay"), {tr("Space"), tr("F5")}}, [this, run](bool) {
    if (compare_->isChecked()) return comparePage_->runsPanel()->togglePlay();
    // From the editor, Run means "done".
    const bool editing = draw_->isChecked();
    draw_->setChecked(false);
    if (!editing || !run->playing()) session_.togglePlay();
  });
  QAction* step =
      add(menu, {"step", tr("&Step"), tr("One step forward"), {tr("."), tr("F10")}, "step"},
          [this](bool) { compare_->isChecked() ? comparePage_->runsPanel()->step(1) : session_.step(); });
  QAction* back = add(
      menu, {"stepBack", tr("&Back"), tr("The stored frame before this one"), {tr(",")}},
      [this, run](bool) { compare_->isChecked() ? comparePage_->runsPanel()->step(-1) : run->stepBack(); });
  QAction* reset =
      add(menu, {"reset", tr("R&eset"), tr("Discard the run and go back to step 0"), {tr("Ctrl+R")}, "reset"},
          [this](bool) { session_.reset(); });
  menu->addSeparator();
  add(menu, {"first", tr("First frame"), tr("Show the start"), {tr("Home")}}, [run](bool) { run->seek(0); });
  add(menu, {"latest", tr("Latest frame"), tr("Follow the solver"), {tr("End")}},
      [run](bool) { run->seek(run->record().info().endTime); });
  add(menu, {"faster", tr("&Faster"), tr("Raise the playback speed"), {tr("+"), tr("=")}},
      [this](bool) { runPage_->timeline()->changeSpeed(1); });
  add(menu, {"slower", tr("S&lower"), tr("Lower the playback speed"), {tr("-")}},
      [this](bool) { runPage_->timeline()->changeSpeed(-1); });
  runPageActions_ << menu->actions().mid(1);
  sharedActions_ << step << back << runPage_->plot()->pinActions();

  toolBar_->addSeparator();
  for (QAction* action : {play_, step, reset}) addToToolBar(action, Qt::ToolButtonTextBesideIcon);
  setRole(toolBar_->widgetForAction(play_), Role::primary);
}

void MainWindow::addToolsMenu() {
  QMenu* menu = menuBar()->addMenu(tr("E&xplore"));
  QMenu* terms = runPage_->makeTermMenu();
  menu->addMenu(terms);
  menu->addActions(runPage_->views()->toolActions());
  menu->addAction(runPage_->modes()->action());
  connect(runPage_->modes(), &ModeStrip::message, this, &MainWindow::showMessage);
  menu->addSeparator();
  runPage_->plot()->addPlotActions(menu);
  runPageActions_ << terms->actions() << menu->actions();
  menu->addSeparator();
  compare_ = add(menu,
                 {"compare",
                  tr("Co&mpare"),
                  tr("Runs side by side, sweeps and studies"),
                  {tr("Ctrl+K")},
                  "compare",
                  true},
                 [this](bool on) { showComparison(on); });
  const auto addComparison = [&](const char* name, const QString& text, Comparison comparison) {
    add(menu, {name, text}, [this, comparison](bool) { compare(comparison); });
  };
  addComparison("allEstimators", tr("Compare all estimators"), Comparison::estimators);
  addComparison("allSchemes", tr("Compare all schemes"), Comparison::schemes);
  addComparison("allDegrees", tr("Compare all degrees"), Comparison::degrees);
  addComparison("sweep", tr("S&weep a setting"), Comparison::sweep);
  studyAction_ = add(menu,
                     {"study",
                      tr("Convergence &study…"),
                      tr("Halve h, k or both, and measure the orders"),
                      {tr("Ctrl+T")},
                      "study"},
                     [this](bool) { showStudy(); });
  studyAction_->setIconText(tr("Study"));

  toolBar_->addSeparator();
  for (QAction* action : {draw_, runPage_->modes()->action(), compare_, exportMenu_->menuAction()})
    addToToolBar(action, Qt::ToolButtonTextBesideIcon);
}

void MainWindow::addViewMenu() {
  QMenu* menu = menuBar()->addMenu(tr("&View"));
  runPage_->views()->addViewActions(menu);
  runPageActions_ << menu->actions();
  menu->addSeparator();
  showProblem_ = add(menu,
                     {"problemPanel",
                      tr("Pr&oblem panel"),
                      tr("Show the lesson and the forms"),
                      {tr("F2")},
                      "panel-left",
                      true},
                     [this](bool on) {
                       problemPanel_->setVisible(on);
                       runPage_->sliders()->setWanted(!on);
                     });
  showBounds_ = add(menu,
                    {"boundPanel",
                     tr("&Bound panel"),
                     tr("Show the bounds and their shares"),
                     {tr("F3")},
                     "panel-right",
                     true},
                    [this](bool on) { runPage_->rightColumn()->setVisible(on); });
  for (QAction* action : {showProblem_, showBounds_}) action->setChecked(true);
  QAction* dark =
      add(menu, {"dark", tr("&Dark theme"), tr("Dark theme"), {tr("F8")}, "dark", true}, [this](bool on) {
        applyLook({on, currentAppearance().presentation});
      });
  presentation_ = add(menu,
                      {"presentation",
                       tr("&Presentation mode"),
                       tr("Presentation mode: a large wave and large type"),
                       {tr("F9")},
                       "present",
                       true},
                      [this](bool on) { present(on); });
  dark->setChecked(currentAppearance().dark);
  add(menu, {"fullScreen", tr("&Full screen"), tr("Full screen"), {tr("F11")}},
      [this](bool) { setWindowState(windowState() ^ Qt::WindowFullScreen); });

  auto* gap = new QWidget;
  gap->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Preferred);
  toolBar_->addWidget(gap);
  for (QAction* action : {showProblem_, showBounds_, dark, presentation_})
    addToToolBar(action, Qt::ToolButtonIconOnly);
}

void MainWindow::addHelpMenu() {
  QMenu* menu = menuBar()->addMenu(tr("&Help"));
  add(menu, {"manual", tr("&Manual"), tr("Read the manual"), {tr("Shift+F1")}},
      [this](bool) { showManual(this); });
  add(menu, {"keys", tr("&Keys and mouse"), tr("List the shortcuts"), {tr("F1")}},
      [this](bool) { showKeys(this); });
  add(menu, {"about", tr("&About Wavebound"), tr("About")}, [this](bool) { showAbout(this); });
}

}  // namespace wavebound
