#pragma once

#include <deque>
#include <optional>

#include "solver/simulation/history.h"
#include "solver/simulation/run_info.h"

namespace wavebound {

/// The columns that only an enclosure fills.
inline constexpr std::array bandColumns{Quantity::distance,  Quantity::radius,    Quantity::errorLow,
                                        Quantity::errorHigh, Quantity::errorTime, Quantity::errorSpace};

/// The enclosure of a run's true error, step by step. Each pass overwrites the one before as far as it has
/// come.
class Band {
 public:
  /// The rows of a pass come in order. One without a band is ignored, and a step 0 begins the next pass.
  void add(const HistoryRow& row);
  /// Concerns the rows of the current pass.
  void setOutcome(const EnclosureOutcome& outcome) { outcome_ = outcome; }
  /// For a run that takes another course after this time.
  void forgetAfter(double time);

  /// Copies this step's band into the row of a run, or NaN if it belongs to another run.
  void fill(HistoryRow& row) const;
  std::size_t size() const { return entries_.size(); }
  /// That of the pass which a step's band comes from.
  const EnclosureOutcome& outcomeAt(std::size_t step) const { return step < fresh_ ? outcome_ : earlier_; }
  /// Whether every step's band is.
  bool guaranteed() const { return outcomeAt(0).guaranteed && outcomeAt(size() - 1).guaranteed; }

 private:
  struct Entry {
    double time = 0;
    std::uint64_t identity = 0;
    std::array<double, bandColumns.size()> values{};
  };

  std::deque<Entry> entries_;
  std::size_t fresh_ = 0;  ///< so many are from the current pass
  EnclosureOutcome outcome_;
  EnclosureOutcome earlier_;
};

}  // namespace wavebound
