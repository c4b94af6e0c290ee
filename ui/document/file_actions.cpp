#include "ui/document/file_actions.h"

#include <QApplication>
#include <QDateTime>
#include <QDir>
#include <QDropEvent>
#include <QMenu>
#include <QMimeData>
#include <QSettings>

#include "solver/base/errors.h"
#include "solver/io/output_file.h"
#include "ui/base/dialogs.h"
#include "ui/document/document.h"
#include "ui/document/domain_edits.h"
#include "ui/document/recovery.h"
#include "ui/theme/theme.h"

namespace wavebound {
namespace {

constexpr const char* recentSetting = "files/recent";
constexpr int mostRecentFiles = 10;
constexpr const char* domainEndings =
    "*.msh *.mesh *.node *.ele *.vtk *.vtu *.vtp *.poly *.svg *.dxf *.csv *.tsv *.txt *.dat";

void remember(const QString& file) {
  QSettings settings;
  QStringList files = settings.value(recentSetting).toStringList();
  files.prepend(QFileInfo(file).absoluteFilePath());
  files.removeDuplicates();
  settings.setValue(recentSetting, files.mid(0, mostRecentFiles));
}

/// A field applies what has been typed into it when it loses the focus. The window need not be the active
/// one.
void finishTyping(const QWidget* window) {
  QWidget* field = window->focusWidget();
  if (!field) return;
  for (const QEvent::Type type : {QEvent::FocusOut, QEvent::FocusIn}) {
    QFocusEvent event(type);
    QApplication::sendEvent(field, &event);
  }
}

QString droppedFile(const QDropEvent& event) {
  const QList<QUrl> urls = event.mimeData()->urls();
  return urls.isEmpty() ? QString() : urls.front().toLocalFile();
}

/// A bare domain starts a new problem.
Problem problemOf(const OpenedProblem& opened) {
  Problem problem = opened.problem;
  if (opened.domainOnly) chooseBestEstimator(problem);
  return problem;
}

}  // namespace

FileActions::FileActions(Document* document, QWidget* window)
    : QObject(window),
      document_(document),
      window_(window),
      reader_(new BackgroundJob(this)),
      recovery_(new RecoveryKeeper(document, this)),
      recentMenu_(new QMenu(tr("Open &recent"), window)) {
  const auto action = [this](const QString& text, const QString& icon, const QString& keys,
                             const QString& tip, const std::function<void()>& run) {
    auto* made = new QAction(icon.isEmpty() ? QIcon() : themedIcon(icon), text, this);
    made->setShortcut(keys);
    made->setToolTip(QString("%1 (%2)").arg(tip, made->shortcut().toString(QKeySequence::NativeText)));
    connect(made, &QAction::triggered, this, run);
    return made;
  };
  const QString domains = tr("Meshes and outlines (%1)").arg(domainEndings);
  const QString anything = tr("All files (*)");
  newAction_ = action(tr("&New"), "new", "Ctrl+N", tr("Start with a pulse in a square"),
                      [this] { replace(blankProblem()); });
  openAction_ = action(tr("&Open…"), "open", "Ctrl+O", tr("Open a problem, a mesh or an outline"), [=, this] {
    chooseAndOpen(tr("Open"), {tr("Problems, meshes and outlines (*.json %1)").arg(domainEndings),
                               tr("Problems (*.json)"), domains, anything});
  });
  saveAction_ = action(tr("&Save"), "save", "Ctrl+S", tr("Save the problem, with its domain inside"),
                       [this] { save(); });
  saveAsAction_ =
      action(tr("Save &as…"), {}, "Ctrl+Shift+S", tr("Save under another name"), [this] { saveAs(); });
  importAction_ = action(tr("&Import a domain…"), {}, "Ctrl+I",
                         tr("Take the domain from a mesh or an outline"), [=, this] {
                           chooseAndOpen(tr("Import a domain"), {domains, anything});
                         });

  connect(recentMenu_, &QMenu::aboutToShow, this, &FileActions::listRecentFiles);
  connect(recovery_, &RecoveryKeeper::failed, this, &FileActions::message);
  connect(reader_, &BackgroundJob::failed, this, [this](const QString& cause) {
    emit message(tr("The file was not opened"));
    showFailure(window_, cause);
  });
  listRecentFiles();
  window->setAcceptDrops(true);
  window->installEventFilter(this);
}

bool FileActions::eventFilter(QObject*, QEvent* event) {
  if (event->type() != QEvent::DragEnter && event->type() != QEvent::Drop) return false;
  auto* drop = static_cast<QDropEvent*>(event);
  const QString file = droppedFile(*drop);
  if (file.isEmpty()) return false;
  drop->setDropAction(Qt::CopyAction);  // accepting a move would let a file manager delete the file
  drop->accept();
  if (event->type() == QEvent::Drop) open(file);
  return true;
}

void FileActions::listRecentFiles() {
  recentMenu_->clear();
  for (const QString& file : QSettings().value(recentSetting).toStringList()) {
    const QFileInfo info(file);
    QString text =
        info.fileName() + "  —  " + window_->fontMetrics().elidedText(info.path(), Qt::ElideMiddle, 320);
    recentMenu_->addAction(text.replace('&', "&&"), this, [this, file] { open(file); })
        ->setEnabled(info.exists());
  }
  if (recentMenu_->isEmpty()) recentMenu_->addAction(tr("No files yet"))->setEnabled(false);
}

bool FileActions::confirmLeaving() {
  finishTyping(window_);
  if (!document_->needsSaving()) return true;
  const int answer = ask(window_, tr("Save the changes to “%1”?").arg(document_->displayName().left(200)),
                         {tr("&Save"), tr("&Discard"), tr("Cancel")});
  return answer == 1 || (answer == 0 && save());
}

bool FileActions::confirmClose() {
  if (!confirmLeaving()) return false;
  reader_->cancel();
  recovery_->discard();
  return true;
}

bool FileActions::replace(const Problem& problem) {
  if (!confirmLeaving()) return false;
  reader_->cancel();
  document_->replace(problem);
  return true;
}

void FileActions::adopt(const OpenedProblem& opened, const QString& file) {
  // Qt cannot hold a name that is not Unicode, so Save asks for another.
  const bool nameless = opened.domainOnly || !QFileInfo::exists(file);
  document_->replace(problemOf(opened), nameless ? QString() : QFileInfo(file).absoluteFilePath());
  announce(tr("Opened %1.").arg(QFileInfo(file).fileName()), opened, file);
}

void FileActions::takeDomain(const OpenedProblem& opened, const QString& file) {
  // An example's pulse would miss most domains, but data that the user has chosen are kept.
  const bool ownData =
      (document_->modified() || !document_->path().isEmpty()) && importedDefaults_ != document_->problem();
  if (!ownData) importedDefaults_ = problemOf(opened);
  const QString name = QFileInfo(file).fileName();
  document_->edit(tr("import a domain"), [&](Problem& problem) {
    if (ownData) {
      replaceDomain(problem, opened.problem.domain);
    } else {
      problem = problemOf(opened);
    }
  });
  announce((ownData ? tr("Imported %1, and kept your data.") : tr("Imported %1.")).arg(name), opened, file);
}

void FileActions::announce(const QString& text, const OpenedProblem& opened, const QString& file) {
  remember(file);
  QStringList sentences{text};
  for (const std::string& note : opened.notes) sentences << QString::fromStdString(note);
  emit message(sentences.join(' '));
}

void FileActions::chooseAndOpen(const QString& title, const QStringList& filters) {
  const QString file = chooseFileToOpen(window_, title, filters);
  if (!file.isEmpty()) open(file);
}

void FileActions::open(const QString& file) {
  emit message(tr("Reading %1…").arg(QFileInfo(file).fileName()));
  reader_->start([this, file](const BackgroundJob::Context& context) {
    context.post([this, file, opened = openProblem(toPath(file))] {
      if (opened.domainOnly) return takeDomain(opened, file);
      const bool unsaved = document_->modified();
      if (!confirmLeaving()) return emit message(tr("The file was not opened"));
      // The question may have saved to this very file, and then what was read is out of date.
      if (unsaved && !document_->modified() && QFileInfo(document_->path()) == QFileInfo(file)) return;
      adopt(opened, file);
    });
  });
}

bool FileActions::save() { return document_->path().isEmpty() ? saveAs() : saveTo(document_->path()); }

bool FileActions::saveAs() {
  const QString suggestion =
      document_->path().isEmpty() ? fileStem(document_->displayName()) + ".json" : document_->path();
  const QString file =
      chooseFileToSave(window_, tr("Save the problem"), suggestion, {tr("Problems (*.json)")});
  return !file.isEmpty() && saveTo(file);
}

bool FileActions::saveTo(const QString& file) {
  finishTyping(window_);
  try {
    Problem saved = document_->problem();
    if (describeView_) describeView_(saved.lesson);
    writeAtomically(toPath(file), problemToJson(saved));
  } catch (const std::exception& error) {
    showFailure(
        window_,
        tr("%1\n\nThe problem is not saved. Choose another place with File ▸ Save as.").arg(error.what()));
    return false;
  }
  document_->markSaved(QFileInfo(file).absoluteFilePath());
  remember(file);
  emit message(tr("Saved %1").arg(QFileInfo(file).fileName()));
  return true;
}

bool FileActions::offerRecovery() {
  std::unique_ptr<RecoveryCopy> copy = RecoveryCopy::findOrphan();
  if (!copy) return false;
  Problem problem;
  try {
    problem = openProblem(toPath(copy->problemFile())).problem;
  } catch (const InputError& error) {
    const QString kept = copy->problemFile() + ".unreadable";
    QFile::rename(copy->problemFile(), kept);
    copy->remove();
    showFailure(window_, tr("Unsaved work was found, but cannot be read: %1\n\nIt is kept in %2")
                             .arg(QString::fromStdString(error.cause()), kept));
    return false;
  }
  const QString path = copy->ownPath();
  QString name =
      path.isEmpty() ? QString::fromStdString(problem.title).left(200) : QFileInfo(path).fileName();
  if (name.isEmpty()) name = tr("Untitled");
  const QString when =
      QLocale::c().toString(QFileInfo(copy->problemFile()).lastModified(), "d MMMM 'at' HH:mm");
  const int answer =
      ask(window_, tr("Wavebound stopped on %1 with unsaved changes to “%2”. Restore them?").arg(when, name),
          {tr("&Restore"), tr("&Discard"), tr("Ask next time")});
  if (answer == 1) copy->remove();
  if (answer != 0 || !confirmLeaving()) return false;
  document_->replace(std::move(problem), path);
  document_->markUnsaved();
  recovery_->takeOver(std::move(copy));
  emit message(tr("Restored %1").arg(name));
  return true;
}

}  // namespace wavebound
