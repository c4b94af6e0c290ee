#include "ui/bound/term_card.h"

#include <QLabel>
#include <QVBoxLayout>

#include "ui/bound/formula_label.h"
#include "ui/theme/controls.h"
#include "ui/theme/term_style.h"
#include "ui/theme/theme.h"

namespace wavebound {
namespace {

using enum Quantity;

/// A total's formula goes on with the terms that only some runs have.
QString formulaOf(const Term& explained, const RunRecord& record) {
  QString more;
  if (isTotal(explained.quantity)) {
    for (const Quantity part : partsOf(explained.quantity, record.scheme())) {
      const Term& added = term(part, record.scheme());
      if (!added.mayBeEmpty || !record.curves().matters(part)) continue;
      const double weight = explained.quantity == bound ? added.weight : added.weightInSharp;
      more += " + " + (weight == 1 ? QString() : QString::number(weight)) +
              toText(added.symbol.empty() ? added.column : added.symbol).replace("₅", "<sub>5</sub>");
    }
  }
  return toText(explained.formula) + more;
}

QString symbolsOf(const Term& explained) {
  QStringList clauses;
  for (const std::string_view symbol : explained.symbols) {
    if (!symbol.empty()) clauses << toText(symbol);
  }
  return clauses.isEmpty() ? QString() : QObject::tr("Here %1.").arg(clauses.join("; "));
}

}  // namespace

TermCard::TermCard(Document* document)
    : title_(makeNote("termTitle", Role::heading)),
      formula_(new FormulaLabel),
      explanation_(makeNote("explanation", Role::plain)),
      useMean_(new OfferButton("useMean", tr("Use the mean of f"), document,
                               [](Problem& problem) { problem.method.forcing = Forcing::mean; })),
      symbols_(makeNote("symbols", Role::muted)),
      origin_(makeNote("origin", Role::muted)) {
  setRole(this, Role::card);
  symbols_->setTextFormat(Qt::RichText);
  auto* column = new QVBoxLayout(this);
  column->setContentsMargins(9, 7, 7, 8);
  column->setSpacing(4);
  for (QWidget* part :
       std::initializer_list<QWidget*>{title_, formula_, explanation_, useMean_, symbols_, origin_})
    column->addWidget(part);
}

void TermCard::explain(std::optional<Quantity> chosen, const RunRecord& record, const HistoryRow& row) {
  const Scheme scheme = record.scheme();
  Quantity quantity = chosen && !term(*chosen, scheme).formula.empty() ? *chosen : bound;
  if (quantity == error && record.curves().values[error].empty()) quantity = distance;
  const Term& explained = term(quantity, scheme);
  title_->setText(labelOf(quantity, scheme));
  formula_->setText(formulaOf(explained, record));
  explanation_->setText(toText(explained.measures) + ' ' + toText(explained.remedy));
  useMean_->setVisible(quantity == oscillation && row[oscillation] > 0);
  setNote(symbols_, symbolsOf(explained));
  setNote(origin_, toText(explained.origin));
}

}  // namespace wavebound
