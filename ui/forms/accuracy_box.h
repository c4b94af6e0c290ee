#pragma once

#include <QWidget>
#include <optional>

#include "solver/problem/problem.h"

class QLabel;
class QPushButton;

namespace wavebound {

class Document;
class OfferButton;
class RunController;
class TextBox;

/// Asks for a true error, as a share of the wave. It shows the search, and then what was chosen.
class AccuracyBox : public QWidget {
  Q_OBJECT

 public:
  AccuracyBox(Document* document, const RunController* run);

 signals:
  /// Whether the numbers on show are those of an earlier run, while the search goes on.
  void outdated(bool outdated);

 private:
  enum class Offer { go, cancel, switchOff };

  std::optional<double> asked() const;
  bool working() const;
  Offer offer() const;
  void ask();
  void withdraw();
  void refresh();

  Document* document_;
  const RunController* run_;
  TextBox* field_;
  QPushButton* button_;
  QLabel* verdict_;
  QLabel* note_;
  OfferButton* keep_;
  std::optional<double> shown_;           ///< the request that the field was last set to
  std::optional<AdaptSettings> earlier_;  ///< what the request has displaced
  QString refusal_;
  bool outdated_ = false;
};

}  // namespace wavebound
