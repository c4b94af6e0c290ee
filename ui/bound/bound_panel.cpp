#include "ui/bound/bound_panel.h"

#include <QBoxLayout>
#include <QLabel>

#include "ui/bound/formula_label.h"
#include "ui/bound/term_button.h"
#include "ui/plot/scale.h"
#include "ui/run/run_controller.h"
#include "ui/theme/controls.h"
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

QLabel* heading(const QString& text, const QString& tip) {
  QLabel* label = makeNote("", Role::muted);
  label->setText(text);
  label->setToolTip(plainTip(tip));
  label->setContentsMargins(0, 6, 0, 1);
  return label;
}

}  // namespace

BoundPanel::BoundPanel(const RunController* run, const std::optional<PinnedRun>* pinned)
    : run_(run),
      pinned_(pinned),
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
  for (const Quantity total : {bound, boundSharp})
    addButton(headlines, new TermButton(total, TermButton::Look::headline));
  column->addLayout(headlines);
  column->addSpacing(4);
  const auto addRow = [&](Quantity quantity) {
    addButton(column, new TermButton(quantity, TermButton::Look::row));
  };
  addRow(error);
  buttons_[error]->setText(tr("largest true error"));
  for (QLabel* note : {verdict_, reasons_, adaptation_, warnings_, comparison_}) {
    if (note != reasons_) note->setContentsMargins(0, 3, 0, 0);
    column->addWidget(note);
  }
  column->addWidget(
      heading(tr("Shares of the paper’s bound"),
              tr("Each term with its factor in the bound. Click one for its formula and its map.")));
  for (const Quantity quantity : paperTerms) addRow(quantity);
  column->addWidget(
      heading(tr("Shares of the sharp bound"), tr("The rest of it comes from the initial data.")));
  for (const Quantity quantity : {sigma, theta}) addRow(quantity);
  column->addSpacing(8);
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

QSize BoundPanel::sizeHint() const { return {buttons_.at(eta1)->sizeHint().width() + 36, 200}; }

void BoundPanel::addButton(QBoxLayout* layout, TermButton* button) {
  buttons_[button->quantity()] = button;
  layout->addWidget(button);
  connect(button, &TermButton::clicked, this, [this, button] { emit termChosen(button->quantity()); });
}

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
  for (const auto& [each, button] : buttons_) button->setChecked(each == quantity);
  const Term& chosen = term(quantity.value_or(bound));
  termTitle_->setText(labelOf(chosen.quantity));
  formula_->setText(toText(chosen.formula));
  explanation_->setText(toText(chosen.measures) + ' ' + toText(chosen.remedy));
  if (quantity) QTimer::singleShot(0, this, [this] { ensureWidgetVisible(card_, 0, 8); });
}

void BoundPanel::refresh() {
  const Snapshot* shown = run_->shown();
  showNumbers(shown ? shown->frame->row : HistoryRow());
  showStanding(run_->record());
  QString comparison;
  if (const std::optional<PinnedRun>& pinned = *pinned_) {
    comparison = tr("Pinned run at t = %1: paper’s %2, sharp %3.")
                     .arg(prettyNumber(pinned->last.time()), prettyNumber(pinned->last[bound]),
                          prettyNumber(pinned->last[boundSharp]));
  }
  setNote(comparison_, comparison);
}

void BoundPanel::showNumbers(const HistoryRow& row) {
  for (const Quantity total : {bound, boundSharp}) {
    const double effectivity = row[total] / row[errorMax];
    buttons_[total]->display(row[total], std::isfinite(effectivity)
                                             ? tr("effectivity %1").arg(prettyNumber(effectivity))
                                             : tr("on max ‖U − u‖"));
  }
  buttons_[error]->display(row[errorMax], {});
  buttons_[error]->setVisible(std::isfinite(row[errorMax]));
  const auto showShare = [&](Quantity part, double share) {
    const bool known = share >= roundingShare && std::isfinite(share);
    const QString percent = share < 0.005 ? "<1%" : QString("%1%").arg(100 * share, 0, 'f', 0);
    buttons_[part]->display(share < roundingShare ? 0 : row[part], known ? percent : QString(),
                            known ? share : 0);
  };
  for (const Quantity part : paperTerms) showShare(part, term(part).weightInBound * row[part] / row[bound]);
  for (const Quantity part : {sigma, theta}) showShare(part, row[part] / row[boundSharp]);
}

void BoundPanel::showStanding(const RunRecord& record) {
  const RunInfo& info = record.info();
  const bool guaranteed = info.guaranteed();
  setRole(verdict_, guaranteed ? Role::good : Role::caution);
  setNote(verdict_, record.empty() ? QString()
                    : guaranteed   ? tr("✓ Guaranteed")
                                   : tr("Estimate, not a guarantee"));
  setNote(reasons_, record.empty() ? QString()
                    : guaranteed   ? tr("The domain is convex, a is Lipschitz, and no constant is assumed.")
                                   : lines(info.reasons, info.reasons.size() > 1 ? "• " : ""));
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
