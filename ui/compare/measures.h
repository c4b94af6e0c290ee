#pragma once

#include <QColor>
#include <QComboBox>
#include <QString>

#include "ui/run/run_set.h"
#include "ui/run/true_error.h"

namespace wavebound {

/// A number by which runs can be compared: a column of the history, an effectivity, the cost, or the
/// largest |U| at a probe.
struct Measure {
  enum class Kind { column, effectivity, seconds, peak };

  Quantity quantity = Quantity::bound;
  Kind kind = Kind::column;
  std::string probe;

  /// As in sweep.csv.
  std::string column() const;
  QString label() const;
  bool needsTrueError() const;
  /// Whether its values tend to differ by orders of magnitude.
  bool logarithmic() const;
  /// `error_max` comes from the band where no exact solution gives it.
  Between of(const SetRun& run) const;

  bool operator==(const Measure&) const = default;
};

/// The paper's bound, if no measure has this column.
Measure measureOf(const std::string& column);

/// The probes that any of the runs has.
std::vector<std::string> probesOf(const std::vector<SetRun>& runs);
Measure peakAt(const std::string& probe);

/// A list of all measures. Those that users ask for most come first.
class MeasureChooser : public QComboBox {
 public:
  explicit MeasureChooser(const char* name);

  /// Lists the peaks at these probes too. The choice stays, if it still can.
  void offer(const std::vector<std::string>& probes);
  Measure measure() const { return offered_[currentIndex()]; }
  void choose(const Measure& measure);

 private:
  std::vector<Measure> offered_;
};

/// The colour of a run in a set. They stay apart for colour-blind viewers.
QColor colourOfRun(std::size_t index);

}  // namespace wavebound
