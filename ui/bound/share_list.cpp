#include "ui/bound/share_list.h"

#include <QVBoxLayout>

#include "ui/bound/readings.h"
#include "ui/plot/scale.h"
#include "ui/run/run_record.h"
#include "ui/theme/controls.h"

namespace wavebound {

ShareList::ShareList(Quantity total) : total_(total) {
  auto* column = new QVBoxLayout(this);
  column->setContentsMargins(0, 0, 0, 4);
  column->setSpacing(0);
}

double ShareList::weightOf(Quantity part) const {
  return total_ == Quantity::bound ? term(part, scheme_).weight : 1;
}

void ShareList::setScheme(Scheme scheme) {
  scheme_ = scheme;
  parts_ = partsOf(total_, scheme);
  qDeleteAll(std::exchange(buttons_, {}));
  const auto add = [this](Quantity shown, Quantity explained) {
    TermButton* button = buttons_.emplace_back(new TermButton(shown, TermButton::Look::row));
    button->setScheme(scheme_);
    layout()->addWidget(button);
    connect(button, &TermButton::clicked, this, [this, explained] { emit termChosen(explained); });
    return button;
  };
  for (const Quantity part : parts_) {
    TermButton* button = add(part, part);
    if (weightOf(part) > 1) button->setText(QString::number(weightOf(part)) + button->text());
  }
  TermButton* rest = add(Quantity::initial, total_);
  rest->setObjectName("rest_" + toText(term(total_).column));
  rest->setText(total_ == Quantity::bound ? tr("up to the sharp bound")
                                          : toText(term(Quantity::initial).name));
  rest->setCheckable(false);
  choose(chosen_);
}

void ShareList::showRow(const HistoryRow& row, const Curves& curves, const HistoryRow& old,
                        Scheme oldScheme) {
  const double total = row[total_];
  std::vector<double> values;
  double rest = total;
  for (const Quantity part : parts_) rest -= values.emplace_back(shareOf(part, total_, scheme_, row));
  for (double& value : values) {
    if (!curves.unstable && value < roundingShare * total) value = 0;
  }
  values.push_back(rest < roundingShare * total ? 0 : rest);
  const std::vector<int> percentages = percentagesOf(values);
  for (std::size_t i = 0; i < values.size(); ++i) {
    buttons_[i]->setVisible(i < parts_.size() ? curves.matters(parts_[i])
                                              : total_ != Quantity::bound || row.boundIsSharp);
    const bool known = values[i] > 0 && std::isfinite(total);
    const double before =
        i < parts_.size() && declares(oldScheme, parts_[i]) ? shareOf(parts_[i], total_, oldScheme, old) : 0;
    const bool comparable = known && before > roundingShare * old[total_];
    buttons_[i]->display({.value = i < parts_.size() ? row[parts_[i]] : rest,
                          .number = prettyNumber(values[i], 2),
                          .remark = !known                ? QString()
                                    : percentages[i] == 0 ? QString("<1%")
                                                          : QString("%1%").arg(percentages[i]),
                          .share = known ? values[i] / total : 0,
                          .ratio = comparable ? "×" + prettyNumber(values[i] / before, 2) : QString()});
  }
}

void ShareList::choose(std::optional<Quantity> quantity) {
  chosen_ = quantity;
  for (TermButton* button : buttons_) button->setChecked(button->quantity() == quantity);
}

bool ShareList::lists(Quantity quantity) const { return std::ranges::find(parts_, quantity) != parts_.end(); }

}  // namespace wavebound
