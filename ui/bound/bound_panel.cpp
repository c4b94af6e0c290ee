#include "ui/bound/bound_panel.h"

#include <QBoxLayout>
#include <QLabel>

#include "ui/bound/error_card.h"
#include "ui/bound/formula_label.h"
#include "ui/bound/readings.h"
#include "ui/bound/share_list.h"
#include "ui/bound/term_button.h"
#include "ui/plot/scale.h"
#include "ui/run/run_controller.h"
#include "ui/theme/controls.h"
#include "ui/theme/section.h"
#include "ui/theme/term_style.h"
#include "ui/theme/theme.h"

namespace wavebound {
namespace {

using enum Quantity;

QString lines(const std::vector<std::string>& sentences, const QString& bullet) {
  QStringList list;
  for (const std::string& sentence : sentences) list << bullet + QString::fromStdString(sentence);
  return list.join('\n');
}

}  // namespace

BoundPanel::BoundPanel(const RunController* run, const std::optional<PinnedRun>* pinned)
    : run_(run),
      pinned_(pinned),
      size_(new TermButton(normMax, TermButton::Look::row)),
      error_(new ErrorCard(run)),
      verdict_(makeNote("verdict", Role::good)),
      reasons_(makeNote("reasons", Role::muted)),
      adaptation_(makeNote("adaptation", Role::muted)),
      warnings_(makeNote("warnings", Role::warning)),
      comparison_(makeNote("comparison", Role::muted)),
      termTitle_(makeNote("termTitle", Role::heading)),
      formula_(new FormulaLabel),
      explanation_(makeNote("explanation", Role::plain)) {
  auto* content = new QWidget;
  auto* column = new QVBoxLayout(content);
  column->setContentsMargins(10, 8, 10, 8);
  column->setSpacing(1);
  auto* headlines = new QHBoxLayout;
  headlines->setSpacing(6);
  column->addLayout(headlines);
  column->addSpacing(3);
  column->addWidget(size_);
  size_->setCheckable(false);
  size_->unsetCursor();
  size_->setFocusPolicy(Qt::NoFocus);
  size_->setToolTip(
      plainTip(tr("The largest L² norm of the wave so far. A bound above it says little: the guess u = 0 "
                  "would be about as near.")));
  for (QLabel* note : {verdict_, reasons_, adaptation_, warnings_}) {
    if (note != reasons_) note->setContentsMargins(0, 2, 0, 0);
    column->addWidget(note);
  }
  column->addWidget(error_);
  column->addWidget(comparison_);
  column->addSpacing(5);
  for (std::size_t i = 0; i < totals_.size(); ++i) {
    const Quantity quantity = totals[i];
    Total& total = totals_[i];
    total.headline = new TermButton(quantity, TermButton::Look::headline);
    total.shares = new ShareList(quantity);
    total.heading = new SectionHeading(toText(term(quantity).column), total.shares);
    total.heading->setToolTip(
        plainTip(tr("Each term with its factor in the bound. Click one for its formula and its map.")));
    headlines->addWidget(total.headline);
    column->addWidget(total.heading);
    column->addWidget(total.shares);
    connect(total.headline, &TermButton::clicked, this, [this, quantity] { emit termChosen(quantity); });
    connect(total.shares, &ShareList::termChosen, this, &BoundPanel::termChosen);
  }
  totals_.front().heading->setChecked(true);
  connect(error_, &ErrorCard::termChosen, this, &BoundPanel::termChosen);
  addCard(column);
  column->addStretch();

  setWidget(content);
  setWidgetResizable(true);
  setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  setFocusPolicy(Qt::NoFocus);
  connect(run, &RunController::changed, this, &BoundPanel::refresh);
  choose(std::nullopt);
  refresh();
}

QSize BoundPanel::sizeHint() const { return {size_->sizeHint().width() + 36, 200}; }

void BoundPanel::addCard(QBoxLayout* layout) {
  card_ = new QFrame;
  setRole(card_, Role::card);
  auto* column = new QVBoxLayout(card_);
  column->setContentsMargins(9, 7, 7, 8);
  column->setSpacing(4);
  for (QLabel* label : {termTitle_, formula_, explanation_}) column->addWidget(label);
  layout->addWidget(card_);
}

void BoundPanel::choose(std::optional<Quantity> quantity) {
  error_->choose(quantity);
  for (const Total& total : totals_) {
    total.headline->setChecked(total.headline->quantity() == quantity);
    total.shares->choose(quantity);
    if (quantity && (total.shares->lists(*quantity) || total.headline->isChecked()))
      total.heading->setChecked(true);
  }
  chosen_ = quantity;
  explain();
  QTimer::singleShot(0, this, [this] { chosen_ ? ensureWidgetVisible(card_, 0, 8) : ensureVisible(0, 0); });
}

void BoundPanel::showTop() {
  QTimer::singleShot(0, this, [this] { ensureVisible(0, 0); });
}

void BoundPanel::explain() {
  const Scheme scheme = run_->record().scheme();
  Quantity quantity = chosen_ && !term(*chosen_, scheme).formula.empty() ? *chosen_ : bound;
  if (quantity == error && run_->record().curves().values[error].empty()) quantity = distance;
  const Term& chosen = term(quantity, scheme);
  termTitle_->setText(labelOf(quantity, scheme));
  formula_->setText(toText(chosen.formula));
  // The largest share of a bound need not be where the error comes from.
  const bool misleads = isTotal(quantity) && !run_->record().curves().values[errorTime].empty();
  explanation_->setText(
      toText(chosen.measures) + ' ' +
      (misleads ? tr("Its shares tell how to shrink the bound, not the error.") : toText(chosen.remedy)));
}

void BoundPanel::showScheme() {
  const Scheme scheme = run_->record().scheme();
  if (std::exchange(scheme_, scheme) == scheme) return;
  for (const Total& total : totals_) {
    total.headline->setScheme(scheme);
    total.heading->setText(tr("Shares of the %1").arg(total.headline->text()));
    total.shares->setScheme(scheme);
  }
}

void BoundPanel::refresh() {
  showScheme();
  showNumbers(run_->shownRow());
  explain();
  showStanding(run_->record());
  showComparison();
}

void BoundPanel::showComparison() {
  QString comparison;
  if (const std::optional<PinnedRun>& pinned = *pinned_) {
    const HistoryRow& last = pinned->last();
    comparison =
        tr("Pinned run at t = %1: bounds %2 and %3")
            .arg(prettyNumber(last.time()), prettyNumber(last[bound]), prettyNumber(last[boundSharp]));
    const QString truth = errorText(last);
    comparison += truth.isEmpty() ? "." : tr(", true error %1.").arg(truth);
    if (std::isnan(last[errorMax]) && !truth.isEmpty() && !pinned->curves.bandGuaranteed)
      comparison += tr(" That band is not guaranteed.");
  }
  setNote(comparison_, comparison);
}

void BoundPanel::showNumbers(const HistoryRow& row) {
  for (const Total& total : totals_) total.headline->display(boundReading(row, total.headline->quantity()));
  size_->display({row[normMax], prettyNumber(row[normMax])});
  error_->refresh();
  for (const Total& total : totals_) total.shares->showRow(row, run_->record().curves().unstable);
}

void BoundPanel::showStanding(const RunRecord& record) {
  const RunInfo& info = record.info();
  const bool guaranteed = info.guaranteed();
  setRole(verdict_, guaranteed ? Role::good : Role::caution);
  setNote(verdict_, record.empty() ? QString()
                    : guaranteed   ? tr("✓ Guaranteed")
                                   : tr("Estimate, not a guarantee"));
  verdict_->setToolTip(
      guaranteed ? plainTip(tr("Every hypothesis of the proof was checked, and no constant is assumed."))
                 : QString());
  setNote(reasons_, lines(info.reasons, info.reasons.size() > 1 ? "• " : ""));
  setNote(warnings_, lines(info.warnings, "⚠ "));

  QString adaptation;
  if (const std::optional<AdaptSettings>& adapt = record.problem().adapt) {
    adaptation = !info.adapt       ? tr("Adapting to the tolerance %1.")
                 : info.adapt->met ? tr("✓ The tolerance %1 was met.")
                                   : tr("The tolerance %1 was missed.");
    adaptation = adaptation.arg(adapt->tolerance);
    if (info.adapt && !info.adapt->met) adaptation += ' ' + QString::fromStdString(info.adapt->reason);
  }
  setRole(adaptation_, !info.adapt ? Role::muted : info.adapt->met ? Role::good : Role::warning);
  setNote(adaptation_, adaptation);
}

}  // namespace wavebound
