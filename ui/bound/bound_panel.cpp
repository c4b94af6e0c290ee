#include "ui/bound/bound_panel.h"

#include <QBoxLayout>
#include <QLabel>

#include "ui/bound/error_card.h"
#include "ui/bound/readings.h"
#include "ui/bound/share_list.h"
#include "ui/bound/term_button.h"
#include "ui/bound/term_card.h"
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

BoundPanel::BoundPanel(Document* document, const RunController* run, const std::optional<PinnedRun>* pinned)
    : run_(run),
      pinned_(pinned),
      size_(new TermButton(normMax, TermButton::Look::row)),
      error_(new ErrorCard(run)),
      meshConstant_(makeNote("meshConstant", Role::muted)),
      reasons_(makeNote("reasons", Role::muted)),
      useFlux_(new OfferButton("useFlux", tr("Use the flux estimator"), document,
                               [](Problem& problem) { problem.estimator.elliptic = EllipticKind::flux; })),
      adaptation_(makeNote("adaptation", Role::muted)),
      warnings_(makeNote("warnings", Role::warning)),
      comparison_(makeNote("comparison", Role::muted)),
      card_(new TermCard(document)) {
  auto* content = new QWidget;
  auto* column = new QVBoxLayout(content);
  column->setContentsMargins(10, 8, 10, 8);
  column->setSpacing(1);
  for (std::size_t i = 0; i < totals_.size(); ++i)
    totals_[i].headline =
        new TermButton(totals[i], i == 0 ? TermButton::Look::headline : TermButton::Look::row);
  column->addWidget(totals_.front().headline);
  column->addSpacing(2);
  for (QWidget* part : std::initializer_list<QWidget*>{reasons_, useFlux_, totals_.back().headline, size_,
                                                       adaptation_, warnings_})
    column->addWidget(part);
  useFlux_->setToolTip(
      plainTip(tr("It computes its own constant, and so is guaranteed on this problem too.")));
  meshConstant_->setTextFormat(Qt::RichText);
  meshConstant_->setIndent(9);
  meshConstant_->setToolTip(
      plainTip(tr("The flux estimator’s b and d are a gap between two fluxes times this constant. "
                  "It falls like h, but more slowly at re-entrant corners unless they are graded.")));
  size_->setCheckable(false);
  size_->unsetCursor();
  size_->setFocusPolicy(Qt::NoFocus);
  size_->setToolTip(
      plainTip(tr("The largest L² norm of the wave so far. A bound above it says little: the guess u = 0 "
                  "would be about as near.")));
  column->addWidget(error_);
  column->addWidget(comparison_);
  column->addSpacing(5);
  for (std::size_t i = 0; i < totals_.size(); ++i) {
    const Quantity quantity = totals[i];
    Total& total = totals_[i];
    total.shares = new ShareList(quantity);
    total.heading = new SectionHeading(toText(term(quantity).column), total.shares);
    total.heading->setToolTip(
        plainTip(tr("Each term with its factor in the bound. Click one for its formula and its map.")));
    column->addWidget(total.heading);
    column->addWidget(total.shares);
    connect(total.headline, &TermButton::clicked, this, [this, quantity] { emit termChosen(quantity); });
    connect(total.shares, &ShareList::termChosen, this, &BoundPanel::termChosen);
  }
  totals_.front().heading->setChecked(true);
  connect(error_, &ErrorCard::termChosen, this, &BoundPanel::termChosen);
  column->addWidget(card_);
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

void BoundPanel::choose(std::optional<Quantity> quantity) {
  error_->choose(quantity);
  for (const Total& total : totals_) {
    total.headline->setChecked(total.headline->quantity() == quantity);
    total.shares->choose(quantity);
    if (quantity && (total.shares->lists(*quantity) || total.headline->isChecked()))
      total.heading->setChecked(true);
  }
  chosen_ = quantity;
  card_->explain(chosen_, run_->record(), run_->shownRow());
  QTimer::singleShot(0, this, [this] { chosen_ ? ensureWidgetVisible(card_, 0, 8) : ensureVisible(0, 0); });
}

void BoundPanel::showTop() {
  QTimer::singleShot(0, this, [this] { ensureVisible(0, 0); });
}

void BoundPanel::showScheme() {
  const Scheme scheme = run_->record().scheme();
  if (std::exchange(scheme_, scheme) == scheme) return;
  for (const Total& total : totals_) {
    total.headline->setScheme(scheme);
    total.heading->setText(tr("Shares of the %1").arg(total.headline->text()));
    total.shares->setScheme(scheme);
  }
  totals_.front().shares->layout()->addWidget(meshConstant_);
}

void BoundPanel::refresh() {
  showScheme();
  showNumbers(run_->shownRow());
  card_->explain(chosen_, run_->record(), run_->shownRow());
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
  const RunRecord& record = run_->record();
  TermButton::Reading headline = boundReading(row, bound);
  const bool guaranteed = record.info().guaranteed();
  if (!record.empty()) headline.remark = guaranteed ? tr("✓ guaranteed") : tr("only an estimate");
  headline.tone = guaranteed ? TermButton::Tone::good : TermButton::Tone::warning;
  totals_.front().headline->display(headline);
  totals_.back().headline->display(boundReading(row, boundSharp));
  size_->display({row[normMax], prettyNumber(row[normMax])});
  error_->refresh();
  for (const Total& total : totals_) total.shares->showRow(row, record.curves());
}

void BoundPanel::showStanding(const RunRecord& record) {
  const RunInfo& info = record.info();
  QString reasons = lines(info.reasons, info.reasons.size() > 1 ? "• " : "");
  if (run_->shownRow().boundIsSharp) {
    reasons +=
        (reasons.isEmpty() ? "" : "\n") + tr("This is the sharp bound: the paper’s formula gives less, but "
                                             "is proved only for fixed walls and no damping.");
  }
  setNote(reasons_, reasons);
  useFlux_->setVisible(info.fluxWouldGuarantee);
  const double constant = info.constants.cMesh;
  setNote(meshConstant_, std::isnan(constant)
                             ? QString()
                             : tr("mesh constant C<sub>T</sub> = %1").arg(prettyNumber(constant)));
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
