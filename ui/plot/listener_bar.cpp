#include "ui/plot/listener_bar.h"

#include <QComboBox>
#include <QHBoxLayout>
#include <QLabel>
#include <QListView>
#include <QMenu>
#include <QToolButton>

#include "ui/plot/listener_dialog.h"
#include "ui/run/listening.h"
#include "ui/theme/controls.h"
#include "ui/theme/theme.h"

namespace wavebound {

ListenerBar::ListenerBar(Listening* listening)
    : listening_(listening),
      chooser_(makeChooser("listenerChooser", tr("The probe or the cut to plot and to edit"))),
      count_(makeNote("listenerCount", Role::muted)) {
  QToolButton* edit = makeIconButton("editListener", "draw", tr("Rename it, type its place, or remove it"));
  chooser_->setMaximumWidth(150);
  count_->setWordWrap(false);
  auto* row = new QHBoxLayout(this);
  row->setContentsMargins(4, 0, 0, 0);
  row->setSpacing(2);
  for (QWidget* part : std::initializer_list<QWidget*>{chooser_, edit, count_}) row->addWidget(part);

  connect(chooser_, &QComboBox::activated, this, [this](int index) { listening_->choose(listed(), index); });
  connect(edit, &QToolButton::clicked, this, [this] {
    if (const std::optional<Listener> chosen = listening_->chosen(listed()))
      editListener(window(), listening_, *chosen);
  });
  connect(listening, &Listening::changed, this, &ListenerBar::refresh);
  connect(listening, &Listening::changed, this, [this] {
    if (listens(kind_)) emit changed();
  });
  connect(listening, &Listening::attended, this, [this](Listener::Kind kind) {
    if (!listens(kind_) || kind != listed())
      emit wanted(kind == Listener::Kind::cut ? PlotKind::cut : PlotKind::probes);
  });
}

void ListenerBar::manage(QComboBox* plots) {
  const auto follow = [this, rows = static_cast<QListView*>(plots->view())] {
    rows->setRowHidden(static_cast<int>(PlotKind::spectrum), listening_->problem().probes.empty());
    rows->setRowHidden(static_cast<int>(PlotKind::cut), listening_->problem().cuts.empty());
  };
  follow();
  connect(listening_, &Listening::changed, plots, follow);
}

void ListenerBar::showFor(PlotKind kind) {
  kind_ = kind;
  refresh();
}

void ListenerBar::refresh() {
  const std::optional<Listener> chosen = listening_->chosen(listed());
  setVisible(listens(kind_) && chosen);
  if (!listens(kind_) || !chosen) return;
  QStringList names;
  for (std::size_t index = 0; index < countOf(listening_->problem(), listed()); ++index)
    names << listenerOf(listening_->problem(), listed(), index).name;
  if (std::exchange(names_, names) != names) {
    chooser_->clear();
    chooser_->addItems(names);
  }
  chooser_->setVisible(names.size() > 1);
  chooser_->setCurrentIndex(static_cast<int>(chosen->index));
  const bool several = chosen->isProbe() && std::cmp_greater(names.size(), Listening::mostPlotted);
  setNote(count_, several ? tr("%1 of %2 plotted").arg(Listening::mostPlotted).arg(names.size()) : QString());
}

Chart ListenerBar::chart(bool logarithmic) {
  request_.logarithmic = logarithmic;
  if (kind_ == PlotKind::cut) return cutChart(*listening_, request_);
  return kind_ == PlotKind::spectrum ? spectrumChart(*listening_, request_)
                                     : signalChart(*listening_, request_);
}

void ListenerBar::hideCurve(const QString& curve, bool hidden) {
  request_.hidden.remove(curve);
  if (hidden) request_.hidden.insert(curve);
  emit changed();
}

void ListenerBar::listCurves(QMenu* menu, const Chart& chart) {
  for (const ChartSeries& series : chart.series) {
    if (!series.inLegend) continue;
    QAction* action = menu->addAction(QString(series.name).replace('&', "&&"));
    action->setCheckable(true);
    action->setChecked(!series.hidden);
    connect(action, &QAction::triggered, this,
            [this, name = series.name](bool shown) { hideCurve(name, !shown); });
  }
}

}  // namespace wavebound
