#pragma once

#include <map>
#include <variant>

#include "ui/plot/chart.h"
#include "ui/run/run_record.h"

namespace wavebound {

/// In the order of a lesson's `plotNames`.
enum class PlotKind { terms, increments, effectivity, energy, size, panels, probes, spectrum, cut };

inline constexpr std::array plotKindNames{
    "bounds and their terms", "increments per step",    "effectivity",
    "energy and norm",        "unknowns and time step", "a panel for each η",
    "signals at the probes",  "spectra at the probes",  "along a cut"};

/// The entries of the legend that belong to no quantity.
enum class Extra { pinnedRun, tolerance };

/// The curves of one key, in this run and in the pinned one, are hidden together.
using CurveKey = std::variant<Quantity, Extra>;

/// Which curves a plot shows.
struct CurveChoice {
  std::vector<Quantity> opening;     ///< those of a lesson; empty: the usual ones
  std::map<CurveKey, bool> toggled;  ///< shown or hidden by the user since
};

struct PlotRequest {
  PlotKind kind = PlotKind::terms;
  bool logarithmic = true;
  CurveChoice curves;
  std::optional<Quantity> chosen;
};

/// An earlier run, to draw dashed beside the present one.
struct PinnedCurves {
  const Curves* curves = nullptr;  ///< null: none
  QString name;
};

struct HistoryChart {
  Chart chart;
  std::vector<CurveKey> keys;  ///< one for each series
};

/// For the plots before `probes`.
HistoryChart historyChart(const Curves& curves, const PlotRequest& request, const PinnedCurves& pinned = {});

}  // namespace wavebound
