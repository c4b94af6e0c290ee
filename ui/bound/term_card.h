#pragma once

#include <QFrame>
#include <optional>

#include "ui/document/offer_button.h"
#include "ui/run/run_record.h"

class QLabel;

namespace wavebound {

/// Explains a term or a total: its formula, what it measures, how to shrink it, its symbols and its place in
/// the paper.
class TermCard : public QFrame {
 public:
  explicit TermCard(Document* document);

  /// With no term, or one that this scheme lacks, it explains the first bound.
  void explain(std::optional<Quantity> chosen, const RunRecord& record, const HistoryRow& row);

 private:
  QLabel* title_;
  QLabel* formula_;
  QLabel* explanation_;
  OfferButton* useMean_;
  QLabel* symbols_;
  QLabel* origin_;
};

}  // namespace wavebound
