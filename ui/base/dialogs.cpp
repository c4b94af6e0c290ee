#include "ui/base/dialogs.h"

#include <QFileDialog>
#include <QMessageBox>
#include <QPushButton>
#include <QRegularExpression>
#include <QScreen>
#include <QSettings>

#include "solver/base/os.h"
#include "ui/theme/theme.h"

namespace wavebound {
namespace {

constexpr const char* folderSetting = "files/folder";

QString lastFolder() {
  const QString folder = QSettings().value(folderSetting).toString();
  return QFileInfo(folder).isDir() ? folder : QDir::currentPath();
}

QString chosenFile(QFileDialog& dialog) {
  dialog.resize((QSize(820, 500) * typeScale()).boundedTo(dialog.screen()->availableSize()));
  if (dialog.exec() != QDialog::Accepted) return {};
  QString file = dialog.selectedFiles().value(0);
  QSettings().setValue(folderSetting, QFileInfo(file).absolutePath());
  return file;
}

QString firstEnding(const QString& filter) {
  static const QRegularExpression ending(R"(\*\.(\w+))");
  return ending.match(filter).captured(1);
}

}  // namespace

std::filesystem::path toPath(const QString& file) { return os::pathOf(file.toStdString()); }

QMessageBox* showFailure(QWidget* parent, const QString& text) {
  auto* box = new QMessageBox(QMessageBox::NoIcon, "Wavebound", {}, QMessageBox::NoButton, parent);
  box->setTextFormat(Qt::PlainText);
  box->setTextInteractionFlags(Qt::TextSelectableByMouse);
  box->setText(text);
  box->addButton("OK", QMessageBox::AcceptRole);
  box->setAttribute(Qt::WA_DeleteOnClose);
  box->open();
  return box;
}

int ask(QWidget* parent, const QString& question, const QStringList& answers) {
  QMessageBox box(QMessageBox::NoIcon, "Wavebound", {}, QMessageBox::NoButton, parent);
  box.setTextFormat(Qt::PlainText);
  box.setText(question);
  QList<QPushButton*> buttons;
  for (const QString& answer : answers) buttons << box.addButton(answer, QMessageBox::ActionRole);
  box.setDefaultButton(buttons.front());
  box.setEscapeButton(buttons.back());
  box.exec();
  const auto index = buttons.indexOf(box.clickedButton());
  return static_cast<int>(index < 0 ? buttons.size() - 1 : index);
}

QString chooseFileToOpen(QWidget* parent, const QString& title, const QStringList& filters) {
  QFileDialog dialog(parent, title, lastFolder());
  dialog.setFileMode(QFileDialog::ExistingFile);
  dialog.setNameFilters(filters);
  dialog.setOption(QFileDialog::HideNameFilterDetails);
  return chosenFile(dialog);
}

QString chooseFileToSave(QWidget* parent, const QString& title, const QString& suggestion,
                         const QStringList& filters) {
  QFileDialog dialog(parent, title, lastFolder());
  dialog.setAcceptMode(QFileDialog::AcceptSave);
  dialog.setNameFilters(filters);
  const QString offered =
      filters.filter("*." + QFileInfo(suggestion).suffix() + ')').value(0, filters.front());
  dialog.selectNameFilter(offered);
  dialog.setDefaultSuffix(firstEnding(offered));
  dialog.selectFile(suggestion);
  QObject::connect(&dialog, &QFileDialog::filterSelected, &dialog,
                   [&dialog](const QString& filter) { dialog.setDefaultSuffix(firstEnding(filter)); });
  QString file = chosenFile(dialog);
  const QString ending = dialog.defaultSuffix();
  const bool known = !filters.filter("*." + QFileInfo(file).suffix() + ')', Qt::CaseInsensitive).isEmpty();
  if (file.isEmpty() || ending.isEmpty() || known || file == suggestion) return file;
  // "pulse-0.5" has no ending, though the dialog takes it to have one.
  file += '.' + ending;
  const QString question = QString("%1 exists already. Replace it?").arg(QFileInfo(file).fileName());
  return !QFileInfo::exists(file) || ask(parent, question, {"&Replace", "Cancel"}) == 0 ? file : QString();
}

QStringList chartFileFilters() { return {"PDF figure (*.pdf)", "SVG figure (*.svg)", "PNG picture (*.png)"}; }

QString fileStem(const QString& title) {
  static const QRegularExpression gap(R"([^\p{L}\p{N}]+)");
  const QString stem = title.left(60).toLower().split(gap, Qt::SkipEmptyParts).join('-');
  return stem.isEmpty() ? "untitled" : stem;
}

}  // namespace wavebound
