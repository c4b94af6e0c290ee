#pragma once

#include <set>

#include "ui/plot/chart.h"
#include "ui/run/sampling.h"

namespace wavebound {

/// In the order of a lesson's `plotNames`.
enum class PlotKind { terms, increments, effectivity, energy, size, probe };

inline constexpr std::array plotKindNames{"bounds and their terms", "increments per step",    "effectivity",
                                          "energy and norm",        "unknowns and time step", "probe"};

/// The curves of one quantity, in this run and in the pinned one, are hidden together. The legend's entry for
/// the pinned run goes by this quantity, which has no curve of its own.
constexpr Quantity pinnedEntry = Quantity::step;

struct PlotRequest {
  PlotKind kind = PlotKind::terms;
  bool logarithmic = true;
  std::set<Quantity> hidden{Quantity::sigma, Quantity::theta};
  std::optional<Quantity> chosen;
};

struct HistoryChart {
  Chart chart;
  std::vector<Quantity> quantities;  ///< one for each series
};

HistoryChart historyChart(const Curves& curves, const PlotRequest& request,
                          const std::optional<PinnedRun>& pinned = {},
                          const std::optional<Probe>& probe = {});

}  // namespace wavebound
