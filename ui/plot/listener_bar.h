#pragma once

#include <QWidget>

#include "ui/document/listener_edits.h"
#include "ui/plot/history_chart.h"
#include "ui/plot/listener_charts.h"

class QComboBox;
class QLabel;
class QMenu;

namespace wavebound {

/// Whether a plot is of probes or of a cut.
constexpr bool listens(PlotKind kind) { return kind >= PlotKind::probes; }

constexpr bool runsInTime(PlotKind kind) { return kind <= PlotKind::probes; }

/// The part of the plot's header that picks a probe or a cut and edits it, and the plots that go with it.
class ListenerBar : public QWidget {
  Q_OBJECT

 public:
  explicit ListenerBar(Listening* listening);

  /// The bar shows only beside a plot that listens.
  void showFor(PlotKind kind);

  /// Keeps the spectra and the cut out of the list of plots while the problem has nothing for them.
  void manage(QComboBox* plots);

  Chart chart(bool logarithmic);
  void hideCurve(const QString& curve, bool hidden);
  void showAllCurves() { request_.hidden.clear(); }

  void listCurves(QMenu* menu, const Chart& chart);

 signals:
  void changed();
  /// The user has placed, moved or picked something that this plot shows.
  void wanted(wavebound::PlotKind kind);

 private:
  Listener::Kind listed() const {
    return kind_ == PlotKind::cut ? Listener::Kind::cut : Listener::Kind::probe;
  }
  void refresh();

  Listening* listening_;
  QComboBox* chooser_;
  QLabel* count_;
  PlotKind kind_ = PlotKind::terms;
  ListenerRequest request_;
  QStringList names_;
};

}  // namespace wavebound
