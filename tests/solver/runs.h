#pragma once

#include <QTest>
#include <string>
#include <vector>

#include "solver/simulation/simulation.h"

/// Fails unless `value` lies in [low, high], and shows it.
#define QVERIFY_BETWEEN(value, low, high)                                                                 \
  do {                                                                                                    \
    const double seen = (value);                                                                          \
    QVERIFY2(seen >= (low) && seen <= (high), qPrintable(#value " = " + QString::number(seen, 'g', 12))); \
  } while (false)

#define QVERIFY_NEAR(value, expected, slack) \
  QVERIFY_BETWEEN(value, (expected) - (slack), (expected) + (slack))

namespace wavebound::testing {

using Settings = std::vector<std::string>;

/// The unit square on an 8 × 8 grid, with 20 steps up to t = 1, and then these "KEY=VALUE" settings.
Problem onUnitSquare(const Settings& settings);

struct Outcome {
  std::vector<HistoryRow> rows;  ///< of the last pass
  RunInfo info;

  double operator[](Quantity quantity) const { return rows.back()[quantity]; }
};

Outcome solve(const Problem& problem, const SimulationOptions& options = {.threads = 1});

/// The message with which the problem is refused, at the start or in mid-run; empty if it runs.
QString refusalOf(const Problem& problem);

}  // namespace wavebound::testing
