#include "tests/ui/dialog_driver.h"

#include <QAbstractButton>
#include <QApplication>
#include <QFileDialog>
#include <QLabel>
#include <QLineEdit>
#include <QMessageBox>
#include <QTest>

#include "ui/forms/problem_panel.h"
#include "ui/forms/text_box.h"

namespace wavebound {
namespace {

template <class Control>
Control* revealed(WindowDriver& driver, const QString& name) {
  auto* control = driver.find<Control>(name);
  driver.find<ProblemPanel>({})->reveal(control);
  if (!control->isVisible() || !control->isEnabled()) qFatal("%s cannot be reached", qPrintable(name));
  return control;
}

}  // namespace

Replies::Replies(QStringList answers) : answers_(std::move(answers)) {
  QObject::connect(&watch_, &QTimer::timeout, [this] { reply(); });
  watch_.start(5);
}

bool Replies::given() const {
  return eventually([this] { return answers_.isEmpty(); });
}

void Replies::reply() {
  auto* box = qobject_cast<QMessageBox*>(QApplication::activeModalWidget());
  auto* files = qobject_cast<QFileDialog*>(QApplication::activeModalWidget());
  if (!box && !files) return;
  if (box) lastText_ = box->text();
  if (answers_.isEmpty())
    qFatal("An unexpected dialog came up: %s", box ? qPrintable(lastText_) : "a file dialog");
  const QString answer = answers_.takeFirst();
  if (files) {
    if (answer == "Cancel") return files->reject();
    auto* name = files->findChild<QLineEdit*>("fileNameEdit");
    name->setText(answer);
    // Queued, since the dialog may ask a further question before it returns.
    QMetaObject::invokeMethod(files, "accept", Qt::QueuedConnection);
    return;
  }
  for (QAbstractButton* button : box->buttons()) {
    if (button->text().remove('&') == answer) return QTest::mouseClick(button, Qt::LeftButton);
  }
  qFatal("\"%s\" cannot be answered with %s", qPrintable(lastText_), qPrintable(answer));
}

void typeInto(WindowDriver& driver, const QString& key, const QString& text, bool enter) {
  auto* box = revealed<TextBox>(driver, key);
  box->setFocus();
  QTest::keySequence(box, QKeySequence::SelectAll);
  QTest::sendKeyEvent(QTest::Click, box, text.isEmpty() ? Qt::Key_Delete : Qt::Key_unknown, text,
                      Qt::NoModifier);
  if (enter) QTest::keyClick(box, Qt::Key_Return);
}

QString fieldText(const WindowDriver& driver, const QString& key) {
  return driver.find<TextBox>(key)->toPlainText();
}

QString faultBeside(const WindowDriver& driver, const QString& key) {
  const auto* label = driver.find<QLabel>(key + " error");
  return label->isVisible() ? label->text() : QString();
}

void clickButton(WindowDriver& driver, const QString& name) {
  auto* button = revealed<QAbstractButton>(driver, name);
  QCoreApplication::sendPostedEvents(nullptr, QEvent::LayoutRequest);
  QTest::mouseClick(button, Qt::LeftButton, {}, {8, button->height() / 2});
}

QByteArray contentOf(const QString& file) {
  QFile input(file);
  return input.open(QIODevice::ReadOnly) ? input.readAll() : QByteArray();
}

void writeFile(const QString& file, const QByteArray& content) {
  QFile output(file);
  if (!output.open(QIODevice::WriteOnly) || output.write(content) < 0)
    qFatal("Cannot write %s", qPrintable(file));
}

}  // namespace wavebound
