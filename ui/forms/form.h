#pragma once

#include <QWidget>
#include <functional>
#include <memory>
#include <vector>

#include "solver/base/errors.h"
#include "ui/document/document.h"

class QCheckBox;
class QComboBox;
class QGridLayout;

namespace wavebound {

class TextBox;

/// Rows of controls that show and edit the document. Sound typing is applied after a pause. A faulty formula
/// is applied only on Enter or on leaving the field, and text that cannot be stored never is.
class Form : public QWidget {
  Q_OBJECT

 public:
  template <class Value>
  using Read = std::function<Value(const Problem&)>;
  /// May throw InputError, which is shown under the row.
  template <class Value>
  using Write = std::function<void(Problem&, const Value&)>;

  struct Caption {
    QString key;  ///< the place of the faults that this row shows, and its control's object name
    QString label;
    QString tip;
    Read<bool> shown;  ///< unset: always
  };

  explicit Form(Document* document, QWidget* parent = nullptr);
  ~Form() override;

  /// `beside` is put in the same row, before the box.
  TextBox* addText(const Caption& caption, Read<QString> read, Write<QString> write,
                   QWidget* beside = nullptr);
  QComboBox* addChoice(const Caption& caption, const QStringList& choices, Read<int> read, Write<int> write);
  QCheckBox* addCheck(const Caption& caption, Read<bool> read, Write<bool> write);
  /// Any other control. Without a label it takes the whole width.
  void addWidget(const Caption& caption, QWidget* widget);
  /// Lines the controls up with those of other forms.
  void setLabelWidth(int pixels);
  /// Has `update` called now and at every refresh.
  void follow(std::function<void(const Problem&)> update);

  /// Shows the document. Drafts stay, unless their value has changed or `dropDrafts` is set.
  void refresh(bool dropDrafts = false);

  /// Writes what is being typed into `problem`, and appends what cannot be written to `faults`.
  void applyDrafts(Problem& problem, std::vector<InputError>& faults) const;
  /// Shows the faults that belong to its rows, and takes them from the list. Returns the first label that has
  /// a new message, if any.
  QWidget* claimFaults(std::vector<InputError>& faults);

 signals:
  /// It is time for applyDrafts and claimFaults.
  void draftChanged();
  /// Something other than this form, such as an undo, has changed a text field.
  void changedElsewhere(QWidget* field);

 private:
  struct Row;
  Row& addRow(const Caption& caption, QWidget* control, QWidget* beside = nullptr);
  void commit(Row& row, const std::function<void(Problem&)>& change);
  void commitText(Row& row);

  Document* document_;
  QGridLayout* grid_;
  std::vector<std::unique_ptr<Row>> rows_;
  std::vector<std::function<void(const Problem&)>> followers_;
  const Row* committing_ = nullptr;
};

}  // namespace wavebound
