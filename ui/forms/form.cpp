#include "ui/forms/form.h"

#include <QCheckBox>
#include <QComboBox>
#include <QGridLayout>
#include <QLabel>
#include <QScopedValueRollback>
#include <QTimer>

#include "ui/base/key_words.h"
#include "ui/forms/text_box.h"
#include "ui/theme/controls.h"
#include "ui/theme/theme.h"

namespace wavebound {
namespace {

constexpr int typingPauseMs = 600;

/// "time.nodes" covers "time.nodes[3]", and "domain" covers "domain.shapes".
bool covers(const QString& key, const std::string& place) {
  const QString text = QString::fromStdString(place);
  return !key.isEmpty() && (text == key || text.startsWith(key + '.') || text.startsWith(key + '['));
}

}  // namespace

struct Form::Row {
  Caption caption;
  QWidget* control = nullptr;
  std::vector<QWidget*> parts;
  QLabel* error = nullptr;
  bool shown = true;
  QString undoName;

  TextBox* box = nullptr;  ///< with the rest, only in a row of text
  Read<QString> read;
  Write<QString> write;
  QString stored;
};

Form::Form(Document* document, QWidget* parent)
    : QWidget(parent), document_(document), grid_(new QGridLayout(this)) {
  grid_->setContentsMargins(0, 0, 0, 0);
  grid_->setHorizontalSpacing(8);
  grid_->setVerticalSpacing(4);
  grid_->setColumnStretch(1, 1);
  connect(document, &Document::problemChanged, this,
          [this](Document::Change change) { refresh(change == Document::Change::replaced); });
}

// A box that loses the focus as it is destroyed must not call back.
Form::~Form() {
  for (const auto& row : rows_) row->control->disconnect(this);
}

Form::Row& Form::addRow(const Caption& caption, QWidget* control, QWidget* beside) {
  const int line = 2 * static_cast<int>(rows_.size());
  Row& row = *rows_.emplace_back(std::make_unique<Row>());
  row.caption = caption;
  row.control = control;
  row.undoName = tr("change %1").arg(caption.label);
  if (control->objectName().isEmpty()) control->setObjectName(caption.key);
  control->setToolTip(caption.tip);
  QWidget* content = control;
  if (beside) {
    content = new QWidget;
    auto* pair = new QHBoxLayout(content);
    pair->setContentsMargins(0, 0, 0, 0);
    pair->addWidget(beside, 5);
    pair->addWidget(control, 2);
  }
  row.parts = {content};
  if (caption.label.isEmpty()) {
    grid_->addWidget(content, line, 0, 1, 2);
  } else {
    auto* label = new QLabel(caption.label);
    label->setTextFormat(Qt::PlainText);
    label->setToolTip(caption.tip);
    label->setMaximumWidth(160);
    control->setAccessibleName(caption.label);
    grid_->addWidget(label, line, 0);
    grid_->addWidget(content, line, 1);
    row.parts.push_back(label);
  }
  row.error = makeNote("", Role::error);
  row.error->setObjectName(caption.key + " error");
  row.error->setTextInteractionFlags(Qt::TextSelectableByMouse);
  grid_->addWidget(row.error, line + 1, 0, 1, 2);
  row.error->hide();
  if (caption.shown) {
    follow([&row](const Problem& problem) {
      row.shown = row.caption.shown(problem);
      for (QWidget* part : row.parts) part->setVisible(row.shown);
    });
  }
  return row;
}

TextBox* Form::addText(const Caption& caption, Read<QString> read, Write<QString> write, QWidget* beside) {
  auto* box = new TextBox;
  Row& row = addRow(caption, box, beside);
  row.box = box;
  row.read = std::move(read);
  row.write = std::move(write);
  if (row.shown) row.stored = row.read(document_->problem());
  box->showText(row.stored);

  auto* pause = new QTimer(box);
  pause->setSingleShot(true);
  pause->setInterval(typingPauseMs);
  connect(pause, &QTimer::timeout, this, [this, &row] {
    if (row.error->isHidden()) commitText(row);
  });
  connect(box, &TextBox::typed, this, [this, pause] {
    pause->start();
    emit draftChanged();
  });
  connect(box, &TextBox::entered, this, [this, &row] {
    commitText(row);
    document_->finishMerging();
  });
  connect(box, &TextBox::abandoned, this, [this, &row] {
    row.box->showText(row.stored);
    emit draftChanged();
  });
  return box;
}

QComboBox* Form::addChoice(const Caption& caption, const QStringList& choices, Read<int> read,
                           Write<int> write) {
  auto* combo = new QComboBox;
  combo->addItems(choices);
  combo->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
  combo->setMinimumContentsLength(4);
  ignoreWheel(combo);
  Row& row = addRow(caption, combo);
  follow([combo, &row, read = std::move(read)](const Problem& problem) {
    const QSignalBlocker quiet(combo);
    if (row.shown) combo->setCurrentIndex(read(problem));
  });
  connect(combo, &QComboBox::currentIndexChanged, this, [this, &row, write = std::move(write)](int index) {
    commit(row, [&](Problem& problem) { write(problem, index); });
    document_->finishMerging();
  });
  return combo;
}

QCheckBox* Form::addCheck(const Caption& caption, Read<bool> read, Write<bool> write) {
  auto* check = new QCheckBox(caption.label);
  Row& row = addRow({caption.key, {}, caption.tip, caption.shown}, check);
  row.undoName = tr("change “%1”").arg(caption.label);
  follow([check, &row, read = std::move(read)](const Problem& problem) {
    if (row.shown) check->setChecked(read(problem));
  });
  connect(check, &QCheckBox::clicked, this, [this, &row, write = std::move(write)](bool checked) {
    commit(row, [&](Problem& problem) { write(problem, checked); });
    document_->finishMerging();
  });
  return check;
}

void Form::addWidget(const Caption& caption, QWidget* widget) { addRow(caption, widget); }

void Form::setLabelWidth(int pixels) { grid_->setColumnMinimumWidth(0, pixels); }

void Form::follow(std::function<void(const Problem&)> update) {
  followers_.emplace_back(std::move(update))(document_->problem());
}

void Form::commit(Row& row, const std::function<void(Problem&)>& change) {
  const QScopedValueRollback<const Row*> committing(committing_, &row);
  document_->edit(row.undoName, change, row.caption.key);
}

void Form::commitText(Row& row) {
  if (!row.box->hasDraft() || !row.shown) return;
  try {
    commit(row, [&row](Problem& problem) {
      row.write(problem, row.box->toPlainText().trimmed());
      row.box->acceptDraft();
    });
  } catch (const InputError&) {
    emit draftChanged();  // the draft stays, with its message
  }
}

void Form::refresh(bool dropDrafts) {
  const Problem& problem = document_->problem();
  for (const auto& update : followers_) update(problem);
  for (const auto& row : rows_) {
    if (!row->box) continue;
    const QString text = row->shown ? row->read(problem) : QString();
    const bool changed = std::exchange(row->stored, text) != text;
    if (row.get() == committing_ || !(changed || dropDrafts)) continue;
    row->box->showText(text);
    if (!committing_ && !dropDrafts && row->shown) emit changedElsewhere(row->box);
  }
}

void Form::applyDrafts(Problem& problem, std::vector<InputError>& faults) const {
  for (const auto& row : rows_) {
    if (!row->box || !row->box->hasDraft() || !row->shown) continue;
    try {
      row->write(problem, row->box->toPlainText().trimmed());
    } catch (const InputError& error) {
      faults.emplace_back(row->caption.key.toStdString(), error.cause());
    }
  }
}

QWidget* Form::claimFaults(std::vector<InputError>& faults) {
  QWidget* news = nullptr;
  for (const auto& row : rows_) {
    const auto mine = [&](const InputError& fault) {
      return row->shown && covers(row->caption.key, fault.place());
    };
    const auto first = std::find_if(faults.begin(), faults.end(), mine);
    const QString message = first == faults.end() ? QString() : inWords(first->cause());
    std::erase_if(faults, mine);
    if (message == row->error->text()) continue;
    setNote(row->error, message);
    if (row->box || qobject_cast<QComboBox*>(row->control)) {
      setRole(row->control, message.isEmpty() ? Role::plain : Role::invalid);
    }
    if (!news && !message.isEmpty()) news = row->error;
  }
  return news;
}

}  // namespace wavebound
