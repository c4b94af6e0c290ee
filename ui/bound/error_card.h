#pragma once

#include <QWidget>
#include <optional>

#include "solver/simulation/history.h"

class QLabel;

namespace wavebound {

class RunController;
class TermButton;

/// The largest true error up to the time shown, what it may be called, its split into the time step's part
/// and the mesh's, and what to refine.
class ErrorCard : public QWidget {
  Q_OBJECT

 public:
  explicit ErrorCard(const RunController* run);

  /// The split and the notes, which come late and vary in height. The owner puts them where they push no row
  /// aside.
  QWidget* details() const { return details_; }
  void refresh();
  void choose(std::optional<Quantity> quantity);

 signals:
  void termChosen(wavebound::Quantity quantity);

 private:
  void showExact(const HistoryRow& row);
  void showBand(const HistoryRow& row);
  void showSplit(const HistoryRow& row);

  const RunController* run_;
  TermButton* error_;
  QLabel* note_;
  TermButton* time_;
  TermButton* space_;
  QLabel* advice_;
  QLabel* splitHeading_;
  QWidget* details_ = new QWidget;
};

}  // namespace wavebound
