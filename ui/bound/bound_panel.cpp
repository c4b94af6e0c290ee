#include "ui/bound/bound_panel.h"

#include <QBoxLayout>
#include <QLabel>
#include <QScrollArea>
#include <QScrollBar>

#include "ui/base/key_words.h"
#include "ui/bound/error_card.h"
#include "ui/bound/readings.h"
#include "ui/bound/share_list.h"
#include "ui/bound/term_button.h"
#include "ui/bound/term_card.h"
#include "ui/plot/scale.h"
#include "ui/run/kept_runs.h"
#include "ui/run/run_controller.h"
#include "ui/theme/controls.h"
#include "ui/theme/section.h"
#include "ui/theme/term_style.h"
#include "ui/theme/theme.h"

namespace wavebound {
namespace {

using enum Quantity;

constexpr int scrollBarWidth = 10;

QString lines(const std::vector<std::string>& sentences, const QString& bullet) {
  QStringList list;
  for (const std::string& sentence : sentences) list << bullet + inWords(sentence);
  return list.join('\n');
}

/// The first row at or after a time; all NaN if the run has not come so far.
HistoryRow rowAt(const RunRecord& record, double time) {
  const auto found = std::ranges::lower_bound(record.rows(), time * (1 - 1e-9), {}, &HistoryRow::time);
  return found == record.rows().end() ? HistoryRow() : *found;
}

}  // namespace

BoundPanel::BoundPanel(Document* document, const RunController* run, const KeptRuns* kept)
    : run_(run),
      kept_(kept),
      scrolled_(new QScrollArea),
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
  column->setContentsMargins(10, 0, 10, 8);
  column->setSpacing(1);
  for (std::size_t i = 0; i < totals_.size(); ++i)
    totals_[i].headline =
        new TermButton(totals[i], i == 0 ? TermButton::Look::headline : TermButton::Look::row);
  auto* top = new QVBoxLayout;
  top->setContentsMargins(10, 8, 10 + scrollBarWidth, 3);
  top->addWidget(totals_.front().headline);
  auto* whole = new QVBoxLayout(this);
  whole->setContentsMargins({});
  whole->setSpacing(0);
  whole->addLayout(top);
  whole->addWidget(scrolled_, 1);
  for (QWidget* part : std::initializer_list<QWidget*>{reasons_, useFlux_, warnings_, size_})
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
  column->addSpacing(5);
  for (std::size_t i = 0; i < totals_.size(); ++i) {
    const Quantity quantity = totals[i];
    Total& total = totals_[i];
    total.shares = new ShareList(quantity);
    auto* body = new QWidget;
    auto* rows = new QVBoxLayout(body);
    rows->setContentsMargins({});
    rows->setSpacing(0);
    if (i > 0) rows->addWidget(total.headline);
    rows->addWidget(total.shares);
    total.heading = new SectionHeading(toText(term(quantity).column), body);
    total.heading->setToolTip(
        plainTip(tr("Each term with its factor in the bound. Click one for its formula and its map.")));
    column->addWidget(total.heading);
    column->addWidget(body);
    connect(total.headline, &TermButton::clicked, this, [this, quantity] { emit termChosen(quantity); });
    connect(total.shares, &ShareList::termChosen, this, &BoundPanel::termChosen);
  }
  totals_.front().heading->setChecked(true);
  connect(error_, &ErrorCard::termChosen, this, &BoundPanel::termChosen);
  for (QWidget* part : std::initializer_list<QWidget*>{adaptation_, error_->details(), comparison_})
    column->addWidget(part);
  column->addWidget(card_);
  column->addStretch();

  scrolled_->setWidget(content);
  scrolled_->setWidgetResizable(true);
  scrolled_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  scrolled_->setFocusPolicy(Qt::NoFocus);
  connect(run, &RunController::changed, this, &BoundPanel::refresh);
  connect(kept, &RunSet::changed, this, &BoundPanel::refresh);
  choose(std::nullopt);
  refresh();
}

QSize BoundPanel::sizeHint() const { return {size_->sizeHint().width() + 36, 200}; }

// The rows keep their width when the scroll bar comes and goes.
void BoundPanel::resizeEvent(QResizeEvent* /*event*/) {
  scrolled_->widget()->setFixedWidth(width() - scrollBarWidth);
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
  card_->explain(chosen_, run_->record(), run_->shownRow());
  QTimer::singleShot(0, this, [this] { chosen_ ? showCard() : scrollTo(0); });
}

// The true error is in sight or out of it, and never cut in half.
void BoundPanel::showCard() {
  scrolled_->ensureWidgetVisible(card_, 0, 8);
  const int needed = scrolled_->verticalScrollBar()->value();
  if (needed > 0) scrollTo(std::max(needed, error_->geometry().bottom() + 1));
}

// As much room below keeps the rows still when notes come and go.
void BoundPanel::scrollTo(int top) {
  scrolled_->widget()->layout()->setContentsMargins(10, 0, 10, 8 + top);
  QScrollBar* bar = scrolled_->verticalScrollBar();
  bar->setMaximum(std::max(bar->maximum(), top));
  bar->setValue(top);
}

void BoundPanel::showTop() {
  QTimer::singleShot(0, this, [this] { scrollTo(0); });
}

void BoundPanel::showScheme() {
  const Scheme scheme = run_->record().scheme();
  if (std::exchange(scheme_, scheme) == scheme) return;
  for (const Total& total : totals_) {
    total.headline->setScheme(scheme);
    const QString name = total.headline->text();
    total.heading->setText(&total == totals_.data() ? tr("Shares of the %1").arg(name)
                                                    : name.front().toUpper() + name.mid(1));
    total.shares->setScheme(scheme);
  }
  totals_.front().shares->layout()->addWidget(meshConstant_);
}

void BoundPanel::refresh() {
  showScheme();
  showNumbers(run_->shownRow());
  card_->explain(chosen_, run_->record(), run_->shownRow());
  showStanding(run_->record());
  showComparison(run_->shownRow());
}

void BoundPanel::showComparison(const HistoryRow& row) {
  const SetRun* pinned = kept_->beside();
  const HistoryRow old = pinned ? rowAt(pinned->record, row.time()) : HistoryRow();
  const Scheme scheme = pinned ? pinned->problem.method.scheme : Scheme();
  for (const Total& total : totals_) total.shares->showRow(row, run_->record().curves(), old, scheme);
  if (std::isnan(old[bound])) return setNote(comparison_, {});
  const QString truth = errorText(old);
  QString text = tr("× is the ratio to the pinned run. That had the bound %1").arg(prettyNumber(old[bound]));
  text += truth.isEmpty() ? "." : tr(", and the true error %1.").arg(truth);
  if (std::isnan(old[errorMax]) && !truth.isEmpty() && !pinned->bandGuaranteed)
    text += tr(" Its band is not guaranteed.");
  setNote(comparison_, text);
}

void BoundPanel::showNumbers(const HistoryRow& row) {
  const RunRecord& record = run_->record();
  TermButton::Reading headline = boundReading(row, bound);
  const bool guaranteed = record.info().guaranteed();
  if (!record.empty()) headline.remark = guaranteed ? tr("✓ guaranteed") : tr("only an estimate");
  headline.tone = guaranteed ? TermButton::Tone::good : TermButton::Tone::warning;
  totals_.front().headline->display(headline);
  totals_.back().headline->display(boundReading(row, boundSharp));
  totals_.back().heading->setSummary(record.empty() ? QString() : prettyNumber(row[boundSharp]));
  size_->display({row[normMax], prettyNumber(row[normMax])});
  error_->refresh();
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
  if (const std::optional<AdaptSettings>& adapt = record.problem().adapt; adapt && !adapt->error) {
    adaptation = !info.adapt       ? tr("Adapting to the tolerance %1.")
                 : info.adapt->met ? tr("✓ The tolerance %1 was met.")
                                   : tr("The tolerance %1 was missed.");
    adaptation = adaptation.arg(adapt->tolerance);
    if (info.adapt && !info.adapt->met) adaptation += ' ' + inWords(info.adapt->reason);
  }
  setRole(adaptation_, !info.adapt ? Role::muted : info.adapt->met ? Role::good : Role::warning);
  setNote(adaptation_, adaptation);
}

}  // namespace wavebound
