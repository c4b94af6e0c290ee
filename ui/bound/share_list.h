#pragma once

#include <QWidget>
#include <vector>

#include "ui/theme/term_style.h"

namespace wavebound {

class TermButton;
struct Curves;

/// A row for each part of a bound, with the part's factor, so that the values add up to the bound and the
/// shares to 100%.
class ShareList : public QWidget {
  Q_OBJECT

 public:
  explicit ShareList(Quantity total);

  void setScheme(Scheme scheme);
  /// A part that is lost in the rounding of the total reads 0, unless the run has blown up.
  /// `old` is the pinned run at the same time, or all NaN.
  void showRow(const HistoryRow& row, const Curves& curves, const HistoryRow& old, Scheme oldScheme);
  void choose(std::optional<Quantity> quantity);
  bool lists(Quantity quantity) const;

 signals:
  void termChosen(wavebound::Quantity quantity);

 private:
  double weightOf(Quantity part) const;

  Quantity total_;
  Scheme scheme_{};
  std::vector<Quantity> parts_;
  std::vector<TermButton*> buttons_;  ///< one for each part, and a last one for what the bound has besides
  std::optional<Quantity> chosen_;
};

}  // namespace wavebound
