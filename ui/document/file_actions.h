#pragma once

#include <QObject>
#include <QString>

#include <functional>
#include "solver/io/problem_file.h"

class QAction;
class QMenu;
class QWidget;

namespace wavebound {

class BackgroundJob;
class Document;
class RecoveryKeeper;

/// Everything that moves a problem between the window and files. It accepts files dropped on `window`, and
/// keeps a copy of unsaved work for recovery. It leaves the title bar and the menus to the window.
class FileActions : public QObject {
  Q_OBJECT

 public:
  FileActions(Document* document, QWidget* window);

  /// With text, icon, shortcut and tooltip.
  QAction* newAction() const { return newAction_; }
  QAction* openAction() const { return openAction_; }
  QAction* saveAction() const { return saveAction_; }
  QAction* saveAsAction() const { return saveAsAction_; }
  QAction* importAction() const { return importAction_; }
  QMenu* recentMenu() const { return recentMenu_; }

  /// Offers to save unsaved work. False means that the user wants to stay. For the window's closeEvent.
  bool confirmClose();
  /// Shows another problem, such as an example, unless the user would rather keep unsaved work.
  bool replace(const Problem& problem);
  /// Shows a file that has been read already, as at launch.
  void adopt(const OpenedProblem& opened, const QString& file);
  /// If a crash left an unsaved problem, offers it back. True if it was restored. Call it once at launch,
  /// with the window shown.
  bool offerRecovery();

  /// Reads in the background. A problem replaces the document; a mesh or an outline replaces its domain.
  void open(const QString& file);
  bool saveTo(const QString& file);
  /// `describe` writes what is on show into the copy that is saved, so that the file opens on the same.
  void setViewWriter(std::function<void(Lesson&)> describe) { describeView_ = std::move(describe); }

 signals:
  /// One line of plain text for the status bar: "Saved slit.json".
  void message(const QString& text);

 private:
  bool eventFilter(QObject* watched, QEvent* event) override;
  void chooseAndOpen(const QString& title, const QStringList& filters);
  bool save();
  bool saveAs();
  bool confirmLeaving();
  void takeDomain(const OpenedProblem& opened, const QString& file);
  void announce(const QString& text, const OpenedProblem& opened, const QString& file);
  void listRecentFiles();

  Document* document_;
  QWidget* window_;
  BackgroundJob* reader_;
  RecoveryKeeper* recovery_;
  QAction* newAction_;
  QAction* openAction_;
  QAction* saveAction_;
  QAction* saveAsAction_;
  QAction* importAction_;
  QMenu* recentMenu_;
  std::function<void(Lesson&)> describeView_;
  std::optional<Problem> importedDefaults_;  ///< the last problem that was made up around an imported domain
};

}  // namespace wavebound
