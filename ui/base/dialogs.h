#pragma once

#include <QStringList>
#include <filesystem>

class QMessageBox;
class QWidget;

namespace wavebound {

std::filesystem::path toPath(const QString& file);

/// Shows plain text in a box, and returns at once.
QMessageBox* showFailure(QWidget* parent, const QString& text);

/// Asks in plain text, and returns the index of the answer. The first is the default; Escape gives the last.
int ask(QWidget* parent, const QString& question, const QStringList& answers);

/// File dialogs that start in the folder last used. A filter reads "PNG picture (*.png)"; the chosen one
/// supplies the ending unless the user types one on offer. Empty if the user cancels.
QString chooseFileToOpen(QWidget* parent, const QString& title, const QStringList& filters);
QString chooseFileToSave(QWidget* parent, const QString& title, const QString& suggestion,
                         const QStringList& filters);

/// The formats that saveChart writes.
QStringList chartFileFilters();

/// A title as the stem of a file's name: "A pulse, twice" gives "a-pulse-twice".
QString fileStem(const QString& title);

}  // namespace wavebound
