#pragma once

#include <QMainWindow>

#include "ui/run/session.h"
#include "ui/theme/theme.h"

class QLabel;
class QStackedWidget;
class QToolBar;

namespace wavebound {

class ComparePage;
class DomainEditor;
class FileActions;
class ProblemPanel;
class RunPage;
class StudyDialog;
enum class Comparison;

/// Assembles the forms, the editor and the views of a run under the menus, and remembers their layout.
class MainWindow : public QMainWindow {
  Q_OBJECT

 public:
  /// Throws std::runtime_error if there is no usable OpenGL. Nothing runs until the document gets a problem.
  MainWindow();
  ~MainWindow() override;

  /// As the user last left it. Applying it before the window is made saves styling everything twice.
  static Appearance rememberedAppearance();

  Session* session() { return &session_; }
  FileActions* files() const { return files_; }
  RunPage* runPage() const { return runPage_; }

  /// Shrinks and moves the window onto a screen, and puts side columns away if it has no room for them. The
  /// size was perhaps saved on another screen, or at another scale.
  void fitInto(const QRect& room);

 private:
  bool event(QEvent* event) override;
  void closeEvent(QCloseEvent* event) override;

  void addFileMenus();
  void addRunMenu();
  void addViewMenu();
  void addToolsMenu();
  void addHelpMenu();
  void addToToolBar(QAction* action, Qt::ToolButtonStyle style);
  void fitToolBar();
  void showEditor(bool shown);
  ComparePage* comparePage();
  void showComparison(bool shown);
  void compare(Comparison comparison);
  /// The editor, the comparison or the run, with the actions that go with it.
  void showPage();
  void restoreComparison(const Lesson& lesson);
  void describeView(Lesson& lesson);
  void showGallery();
  void showStudy();
  void showMessage(const QString& text);
  void showRunState();
  void showTitle();
  void applyLook(Appearance wanted);
  void present(bool on);
  void restoreLayout();
  void saveLayout() const;
  QList<QAction*> rememberedActions() const;

  Session session_;
  RunPage* runPage_;
  FileActions* files_;
  ProblemPanel* problemPanel_;
  QStackedWidget* pages_;
  QToolBar* toolBar_;
  QLabel* progress_;
  DomainEditor* editor_ = nullptr;  ///< made when first needed, like the study
  StudyDialog* study_ = nullptr;
  ComparePage* comparePage_ = nullptr;
  bool pinnedToCompare_ = false;  ///< opening the comparison has pinned the present run
  QMenu* exportMenu_ = nullptr;
  QAction* play_ = nullptr;
  QAction* draw_ = nullptr;
  QAction* compare_ = nullptr;
  QAction* studyAction_ = nullptr;

  QAction* presentation_ = nullptr;
  QList<QAction*> putAway_;  ///< the parts that presentation mode has hidden
  QAction* showProblem_ = nullptr;
  QAction* showBounds_ = nullptr;
  QList<const QAction*> squeezedOut_;  ///< columns that this screen has no room for, but the next may
  QList<QAction*> runPageActions_;     ///< off in the editor, which has its own uses for their keys
  QList<QAction*> sharedActions_;      ///< those of them that work in a comparison too
  QList<QAction*> runExports_;
};

}  // namespace wavebound
