#pragma once

#include "ui/run/run_set.h"

namespace wavebound {

class Document;
class RunController;

/// The runs that the user has pinned. Each takes over what the window's run had computed when that was left,
/// and the rest follows in the background once the new run has its band. A lesson pins itself as it was
/// opened, when it is first changed.
class KeptRuns : public RunSet {
  Q_OBJECT

 public:
  KeptRuns(const Document* document, const RunController* run);

  /// Adds the document's problem, in place of the oldest if there is no room. Returns a line for the user.
  QString keep();
  bool holds(const Problem& problem) const { return indexOf(problem).has_value(); }
  void forget();

  /// The latest one that differs from the window's run, to stand beside it in the plot; or null.
  const SetRun* beside() const;
  /// While a comparison shows them, it decides what is computed.
  void setOnShow(bool shown) { onShow_ = shown; }

 signals:
  /// A kept run of the file that was opened makes no problem.
  void refused(const QString& text);

 private:
  std::optional<std::size_t> indexOf(const Problem& problem) const;
  void open();
  void leave(const Problem& next);
  void catchUp();

  const Document* document_;
  const RunController* run_;
  std::optional<Problem> lesson_;  ///< as it was opened, until it has pinned itself
  bool onShow_ = false;
};

}  // namespace wavebound
