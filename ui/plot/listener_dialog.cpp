#include "ui/plot/listener_dialog.h"

#include <QDialog>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>

#include "solver/base/errors.h"
#include "ui/base/number_text.h"
#include "ui/run/listening.h"
#include "ui/theme/controls.h"
#include "ui/theme/theme.h"

namespace wavebound {
namespace {

QString textOf(Point point) { return numberText(point.x) + ", " + numberText(point.y); }

Point parsePoint(const QString& text) {
  const std::vector<double> numbers = parseNumbers(text);
  if (numbers.size() != 2) throw InputError("", "Give a point as x and y, such as 0.5, 0.25.");
  return {numbers[0], numbers[1]};
}

}  // namespace

void editListener(QWidget* parent, Listening* listening, const Listener& listener) {
  auto* dialog = new QDialog(parent);
  dialog->setObjectName("listenerDialog");
  dialog->setAttribute(Qt::WA_DeleteOnClose);
  dialog->setWindowTitle(listener.isProbe() ? QObject::tr("Probe") : QObject::tr("Cut"));
  dialog->setMinimumWidth(qRound(300 * typeScale()));
  auto* rows = new QFormLayout(dialog);
  const auto addField = [rows](const char* name, const QString& label, const QString& text) {
    auto* field = new QLineEdit(text);
    field->setObjectName(name);
    rows->addRow(label, field);
    return field;
  };
  QLineEdit* name = addField("listenerName", QObject::tr("Name"), listener.name);
  const QLineEdit* from =
      addField("listenerFrom", listener.isProbe() ? QObject::tr("At x, y") : QObject::tr("From x, y"),
               textOf(listener.from));
  const QLineEdit* to =
      listener.isProbe() ? from : addField("listenerTo", QObject::tr("To x, y"), textOf(listener.to));
  QLabel* fault = makeNote("listenerFault", Role::error);
  rows->addRow(fault);
  fault->hide();
  auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
  QPushButton* remove = buttons->addButton(QObject::tr("Remove"), QDialogButtonBox::ResetRole);
  remove->setObjectName("listenerRemove");
  rows->addRow(buttons);

  QObject::connect(buttons, &QDialogButtonBox::rejected, dialog, &QDialog::reject);
  QObject::connect(remove, &QPushButton::clicked, dialog, [=] {
    listening->remove(listener);
    dialog->accept();
  });
  QObject::connect(buttons, &QDialogButtonBox::accepted, dialog, [=] {
    try {
      const Listener changed{listener.kind, listener.index, name->text().trimmed(), parsePoint(from->text()),
                             parsePoint(to->text())};
      if (!listening->reaches(changed)) throw InputError("", "That lies outside the domain.");
      listening->write(changed);
      dialog->accept();
    } catch (const InputError& error) {
      setNote(fault, QString::fromStdString(error.cause()));
    }
  });
  name->selectAll();
  dialog->open();
}

}  // namespace wavebound
