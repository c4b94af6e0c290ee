#include "ui/bound/error_card.h"

#include <QLabel>
#include <QVBoxLayout>

#include "ui/base/key_words.h"
#include "ui/bound/readings.h"
#include "ui/plot/scale.h"
#include "ui/run/run_controller.h"
#include "ui/theme/controls.h"
#include "ui/theme/term_style.h"
#include "ui/theme/theme.h"

namespace wavebound {
namespace {

using enum Quantity;
using Tone = TermButton::Tone;

/// The row shown, or the last before it that the band has reached.
HistoryRow lastEnclosed(const RunController& run, const HistoryRow& shown) {
  const std::size_t reached = run.enclosure().band().size();
  if (reached == 0 || run.record().empty()) return shown;
  return run.record().rows()[std::min<std::size_t>(shown.step(), reached - 1)];
}

QString adviceOn(double ofTime, double ofSpace) {
  if (ofTime > 2 * ofSpace) return QObject::tr("More steps will help most.");
  if (ofSpace > 2 * ofTime) return QObject::tr("A finer mesh or a higher degree will help most.");
  return ofTime > 0 ? QObject::tr("Refine both the steps and the mesh.") : QString();
}

/// A sentence for when the shares of the bound and the split of the true error blame different things.
QString whichToBelieve(const HistoryRow& row, Scheme scheme) {
  double ofMesh = 0;
  for (const Quantity part : partsOf(bound, scheme)) {
    if (term(part, scheme).fromSpace) ofMesh += shareOf(part, bound, scheme, row);
  }
  const bool sharesBlameMesh = ofMesh > row[bound] / 2;
  if (!(row[errorTime] + row[errorSpace] > 0) || sharesBlameMesh == (row[errorSpace] > row[errorTime]))
    return {};
  const QString steps = QObject::tr("take more steps");
  const QString mesh = QObject::tr("refine the mesh");
  return QObject::tr(
             "To shrink the error, believe it, and %1; to shrink the bound, believe the shares, and %2.")
      .arg(sharesBlameMesh ? steps : mesh, sharesBlameMesh ? mesh : steps);
}

}  // namespace

ErrorCard::ErrorCard(const RunController* run)
    : run_(run),
      error_(new TermButton(error, TermButton::Look::wide)),
      note_(makeNote("bandNote", Role::muted)),
      time_(new TermButton(errorTime, TermButton::Look::row)),
      space_(new TermButton(errorSpace, TermButton::Look::row)),
      advice_(makeNote("advice", Role::muted)),
      splitHeading_(makeNote("splitHeading", Role::heading, tr("Parts of the true error"))) {
  auto* column = new QVBoxLayout(this);
  column->setContentsMargins(0, 4, 0, 0);
  column->setSpacing(1);
  column->addWidget(error_);
  auto* below = new QVBoxLayout(details_);
  below->setContentsMargins(0, 2, 0, 4);
  below->setSpacing(1);
  for (QWidget* part : std::initializer_list<QWidget*>{splitHeading_, time_, space_, advice_, note_})
    below->addWidget(part);
  error_->setToolTip(
      plainTip(tr("The largest L² distance so far between the computed wave U and the true one, u. "
                  "It is the number that both bounds lie above.")));
  for (const TermButton* button : {error_, time_, space_})
    connect(button, &TermButton::clicked, this, [this, button] { emit termChosen(button->quantity()); });
}

void ErrorCard::choose(std::optional<Quantity> quantity) {
  for (TermButton* button : {error_, time_, space_}) button->setChecked(button->quantity() == quantity);
}

void ErrorCard::refresh() {
  const HistoryRow row = run_->shownRow();
  const bool exact = std::isfinite(row[errorMax]);
  setVisible(exact || (run_->enclosing() && !run_->record().empty()));
  details_->setVisible(!isHidden());
  exact ? showExact(row) : showBand(row);
  showSplit(row);
}

void ErrorCard::showExact(const HistoryRow& row) {
  error_->display({row[errorMax], errorText(row), tr("from the exact u"), scaleText(trueErrorOf(row), row)});
  setNote(note_, {});
}

void ErrorCard::showBand(const HistoryRow& row) {
  const EnclosureRunner& enclosure = run_->enclosure();
  const HistoryRow known = lastEnclosed(*run_, row);
  const Between band = enclosedErrorOf(known);
  if (!band.known()) {
    const bool waits = run_->record().problem().adapt && !run_->record().info().adapt;
    error_->display({.number = enclosure.running() || waits ? tr("computing…") : tr("not known"),
                     .scale = waits ? tr("at the end of an adaptive run") : QString()});
    return setNote(note_, inWords(enclosure.fault()));
  }
  const EnclosureOutcome& outcome = enclosure.band().outcomeAt(known.step());
  QString scale =
      known.step() < row.step() ? tr("up to t = %1").arg(prettyNumber(known.time())) : scaleText(band, row);
  if (enclosure.running()) scale += scale.isEmpty() ? tr("narrowing…") : tr(", narrowing…");
  error_->display({.value = known.trueError(),
                   .number = errorText(known),
                   .remark = outcome.guaranteed ? tr("✓ guaranteed") : tr("not guaranteed"),
                   .scale = scale,
                   .tone = outcome.guaranteed ? Tone::good : Tone::warning});
  // A fault of the run itself has its banner.
  const bool ownFault = run_->solver() != RunController::Solver::absent;
  setNote(note_,
          inWords(QString::fromStdString(outcome.reason) + ' ' + (ownFault ? enclosure.fault() : QString()))
              .trimmed());
}

void ErrorCard::showSplit(const HistoryRow& row) {
  const bool split = std::isfinite(row[errorTime]);
  for (QWidget* part : std::initializer_list<QWidget*>{splitHeading_, time_, space_, advice_})
    part->setVisible(split);
  if (!split) return;
  const double sum = row[errorTime] + row[errorSpace];
  const std::vector<int> percentages = percentagesOf({row[errorTime], row[errorSpace]});
  for (TermButton* button : {time_, space_}) {
    const double value = row[button->quantity()];
    button->display({.value = value,
                     .number = prettyNumber(value, 2),
                     .remark = sum > 0 ? QString("%1%").arg(percentages[button == space_]) : QString(),
                     .share = sum > 0 ? value / sum : 0});
  }
  QStringList sentences{tr("This split is computed, not guaranteed.")};
  if (std::max(row[errorTime], row[errorSpace]) > 1.05 * trueErrorOf(row).high)
    sentences << tr("The two partly cancel, so refining only one can raise the error.");
  const QString conflict = whichToBelieve(row, run_->record().scheme());
  sentences << (conflict.isEmpty() ? adviceOn(row[errorTime], row[errorSpace]) : conflict);
  advice_->setText(sentences.join(' '));
}

}  // namespace wavebound
