#pragma once

#include <QSet>

#include "ui/plot/chart.h"

namespace wavebound {

class Listening;

struct ListenerRequest {
  bool logarithmic = false;
  QSet<QString> hidden;  ///< the names of the curves that the user has hidden
};

/// U at the plotted probes against time, and its spectrum, with the exact solution or the companion dashed.
Chart signalChart(const Listening& listening, const ListenerRequest& request);
Chart spectrumChart(const Listening& listening, const ListenerRequest& request);

/// U along the chosen cut at the time shown, and its root mean square until then.
Chart cutChart(const Listening& listening, const ListenerRequest& request);

}  // namespace wavebound
