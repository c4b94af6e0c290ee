#include "ui/forms/accuracy_box.h"

#include <QHBoxLayout>
#include <QLabel>

#include "solver/problem/check.h"
#include "ui/base/key_words.h"
#include "ui/base/number_text.h"
#include "ui/document/offer_button.h"
#include "ui/forms/key_rows.h"
#include "ui/forms/text_box.h"
#include "ui/run/run_controller.h"
#include "ui/theme/controls.h"
#include "ui/theme/theme.h"

namespace wavebound {
namespace {

QString percentText(double share) { return numberText(rounded(100 * share, 10)) + '%'; }

/// "1%" or "0.01". Throws InputError.
double parseShare(QString text) {
  text = text.trimmed();
  const double share =
      text.endsWith('%') ? rounded(parseNumber(text.chopped(1)) / 100, 12) : parseNumber(text);
  if (!(share > 0 && share < 1))
    throw InputError("", "Give a share of the wave between 0 and 100%, such as 1%.");
  return share;
}

}  // namespace

AccuracyBox::AccuracyBox(Document* document, const RunController* run)
    : document_(document),
      run_(run),
      field_(new TextBox),
      button_(new QPushButton),
      verdict_(makeNote("accuracyVerdict", Role::good)),
      note_(makeNote("accuracyNote", Role::muted)),
      keep_(new OfferButton("keepSettings", tr("Keep these settings"), document, [run](Problem& problem) {
        const Problem& chosen = *run->record().info().adapt->settings;
        problem.mesh = chosen.mesh;
        problem.time = chosen.time;
        problem.method = chosen.method;
        problem.estimator = chosen.estimator;
        problem.adapt.reset();
      })) {
  const Form::Caption caption = captionOf("adapt.error");
  auto* label = new QLabel(caption.label);
  field_->setObjectName(caption.key);
  field_->setAccessibleName(caption.label);
  field_->showText("1%");
  button_->setObjectName("accuracyButton");
  button_->setFocusPolicy(Qt::TabFocus);
  for (QWidget* part : std::initializer_list<QWidget*>{label, field_, button_})
    part->setToolTip(plainTip(caption.tip));
  keep_->setToolTip(plainTip(
      tr("Write the degree, the mesh and the steps into the forms, so that no search is needed again.")));

  // The row comes last, where nothing above it can move it.
  auto* row = new QHBoxLayout;
  row->addWidget(label);
  row->addWidget(field_, 1);
  row->addWidget(button_);
  auto* column = new QVBoxLayout(this);
  column->setContentsMargins(12, 6, 10, 6);
  column->setSpacing(4);
  for (QWidget* part : std::initializer_list<QWidget*>{verdict_, note_, keep_}) column->addWidget(part);
  column->addLayout(row);
  setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);

  connect(button_, &QPushButton::clicked, this, [this] { offer() == Offer::go ? ask() : withdraw(); });
  connect(field_, &TextBox::entered, this, [this] {
    if (field_->hasFocus()) ask();
  });
  connect(field_, &TextBox::typed, this, [this] {
    refusal_.clear();
    refresh();
  });
  connect(field_, &TextBox::abandoned, this, [this] {
    field_->showText(percentText(asked().value_or(0.01)));
    refusal_.clear();
    refresh();
  });
  connect(document, &Document::problemChanged, this, [this](Document::Change change) {
    if (change == Document::Change::replaced) earlier_.reset();
    if (std::exchange(shown_, asked()) != asked() && shown_) field_->showText(percentText(*shown_));
    refusal_.clear();
    refresh();
  });
  connect(run, &RunController::changed, this, &AccuracyBox::refresh);
  refresh();
}

std::optional<double> AccuracyBox::asked() const {
  const std::optional<AdaptSettings>& adapt = document_->problem().adapt;
  return adapt ? adapt->error : std::nullopt;
}

bool AccuracyBox::working() const {
  using enum RunController::Solver;
  return asked() && (run_->solver() == preparing || (run_->solver() == ready && !run_->settled()) ||
                     (run_->solver() != absent && !enclosesItself(run_->record().problem())));
}

AccuracyBox::Offer AccuracyBox::offer() const {
  if (!asked() || field_->toPlainText().trimmed() != percentText(*asked())) return Offer::go;
  return working() ? Offer::cancel : Offer::switchOff;
}

void AccuracyBox::ask() {
  try {
    const double share = parseShare(field_->toPlainText());
    Problem problem = document_->problem();
    if (!asked()) earlier_ = std::exchange(problem.adapt, AdaptSettings());
    problem.adapt->error = share;
    requireSound(problem);
    field_->showText(percentText(share));
    document_->edit(tr("ask for %1").arg(percentText(share)), [&](Problem& edited) { edited = problem; });
  } catch (const InputError& fault) {
    refusal_ = inWords(fault.cause());
  }
  refresh();
}

void AccuracyBox::withdraw() {
  document_->edit(tr("stop asking for an accuracy"), [this](Problem& problem) { problem.adapt = earlier_; });
}

void AccuracyBox::refresh() {
  const RunRecord& record = run_->record();
  const bool finished = asked() && run_->solver() == RunController::Solver::finished &&
                        sameRun(record.problem(), document_->problem());
  const AdaptOutcome* outcome = finished && record.info().adapt ? &*record.info().adapt : nullptr;

  QString verdict;
  QString note = refusal_;
  if (outcome) {
    verdict = (outcome->met ? tr("✓ Accurate to %1, guaranteed") : tr("%1 was not reached"))
                  .arg(percentText(*asked()));
    if (note.isEmpty()) note = inWords(outcome->met ? outcome->account : outcome->reason);
  } else if (working() && note.isEmpty()) {
    note = run_->solver() == RunController::Solver::ready && run_->stage().isEmpty() &&
                   enclosesItself(record.problem())
               ? tr("Proving it: step %1 of %2…").arg(record.rows().back().step()).arg(record.info().steps)
               : (run_->stage().isEmpty() ? tr("Starting") : run_->stage()) + "…";
  }
  setRole(verdict_, outcome && outcome->met ? Role::good : Role::warning);
  setNote(verdict_, verdict);
  setRole(note_, refusal_.isEmpty() ? Role::muted : Role::error);
  setNote(note_, note);
  setRole(field_, refusal_.isEmpty() ? Role::plain : Role::invalid);
  keep_->setVisible(outcome && outcome->settings);
  button_->setText(offer() == Offer::go       ? tr("Go")
                   : offer() == Offer::cancel ? tr("Cancel")
                                              : tr("Switch off"));

  const bool old =
      working() && (run_->solver() == RunController::Solver::preparing || !enclosesItself(record.problem()));
  if (std::exchange(outdated_, old) != old) emit outdated(old);
}

}  // namespace wavebound
