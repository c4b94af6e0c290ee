#pragma once

#include <QWidget>
#include <array>
#include <optional>
#include "solver/problem/problem.h"
#include "solver/simulation/history.h"

class QLabel;
class QScrollArea;

namespace wavebound {

class Document;
class ErrorCard;
class KeptRuns;
class OfferButton;
class RunController;
class SectionHeading;
class ShareList;
class TermButton;
class TermCard;
class RunRecord;

/// The window's right column: the scheme's bound at the time shown and what it may be called, the sharp
/// bound, the true error, each term's share, and the chosen term's card.
class BoundPanel : public QWidget {
  Q_OBJECT

 public:
  BoundPanel(Document* document, const RunController* run, const KeptRuns* kept);

  /// With no term chosen, the panel explains the first bound.
  void choose(std::optional<Quantity> quantity);
  /// Scrolls back to the bounds, even if a term has just been chosen.
  void showTop();
  void refresh();

  QSize sizeHint() const override;
  QSize minimumSizeHint() const override { return sizeHint(); }

 signals:
  void termChosen(wavebound::Quantity quantity);

 private:
  /// One of the two bounds.
  struct Total {
    TermButton* headline = nullptr;
    SectionHeading* heading = nullptr;
    ShareList* shares = nullptr;
  };

  void resizeEvent(QResizeEvent* event) override;
  void showCard();
  void scrollTo(int top);
  void showScheme();
  void showNumbers(const HistoryRow& row);
  void showStanding(const RunRecord& record);
  void showComparison(const HistoryRow& row);

  const RunController* run_;
  const KeptRuns* kept_;
  std::optional<Scheme> scheme_;  ///< the one whose terms are on show
  std::optional<Quantity> chosen_;
  std::array<Total, 2> totals_;
  QScrollArea* scrolled_;  ///< all but the headline
  TermButton* size_;
  ErrorCard* error_;
  QLabel* meshConstant_;
  QLabel* reasons_;
  OfferButton* useFlux_;
  QLabel* adaptation_;
  QLabel* warnings_;
  QLabel* comparison_;
  TermCard* card_;
};

}  // namespace wavebound
