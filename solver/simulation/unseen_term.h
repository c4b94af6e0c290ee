#pragma once

#include <memory>

#include "solver/bounds/bound.h"
#include "solver/problem/time_grid.h"
#include "solver/simulation/statement.h"

namespace wavebound {

/// The term `unseen` of one pass: all by which the true error can exceed a bound whose integrals were taken
/// by quadrature, and whose equations were solved by iteration. docs/guarantee.md has the proof.
class UnseenTerm {
 public:
  /// The setting and the statement must outlive it. Unless the bound's hypotheses are `met`, it counts only
  /// the data.
  UnseenTerm(const Setting& setting, const Statement& statement, TimeGrid grid, bool met);
  ~UnseenTerm();

  /// Is shown each step, with a row whose totals do not hold the term yet. Adds it to them, if it has a
  /// bound.
  void add(const Step& step, const StepMeasures& measures, HistoryRow& row, Maps& maps);

  /// Why it has none, from some row on; empty while it has.
  const std::string& reason() const;
  /// If it is a large part of this row's bound.
  std::optional<std::string> warning(const HistoryRow& row) const;

 private:
  class Implementation;
  std::unique_ptr<Implementation> implementation_;
};

}  // namespace wavebound
