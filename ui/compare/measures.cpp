#include "ui/compare/measures.h"

#include <QComboBox>

#include "solver/io/result_tables.h"
#include "ui/theme/controls.h"
#include "ui/theme/term_style.h"

namespace wavebound {

using enum Quantity;

namespace {

std::vector<Measure> measuresWith(const std::vector<std::string>& probes) {
  using Kind = Measure::Kind;
  std::vector<Measure> list{
      {bound},  {boundSharp}, {errorMax}, {bound, Kind::effectivity}, {boundSharp, Kind::effectivity},
      {normMax}};
  for (const std::string& probe : probes) list.push_back(peakAt(probe));
  for (const Term& each : terms()) {
    const Measure measure{each.quantity};
    const bool ofTheSplit = each.quantity == errorTime || each.quantity == errorSpace;
    if (each.quantity >= norm && !ofTheSplit && std::ranges::count(list, measure) == 0)
      list.push_back(measure);
  }
  list.insert(list.end(), {{dofs}, {cells}, {k}, {step, Kind::seconds}});
  return list;
}

}  // namespace

std::string Measure::column() const {
  if (kind == Kind::peak) return "peak_" + probe;
  if (kind == Kind::seconds) return "seconds";
  if (kind == Kind::effectivity) return quantity == bound ? "effectivity" : "effectivity_sharp";
  return std::string(term(quantity).column);
}

QString Measure::label() const {
  if (kind == Kind::peak) return QObject::tr("largest |U| at %1").arg(QString::fromStdString(probe).left(40));
  if (kind == Kind::seconds) return QObject::tr("seconds");
  if (kind == Kind::effectivity)
    return quantity == bound ? QObject::tr("effectivity") : QObject::tr("effectivity of the sharp bound");
  if (quantity == bound) return QObject::tr("bound");
  return quantity == errorMax ? QObject::tr("true error") : labelOf(quantity);
}

bool Measure::needsTrueError() const {
  return kind == Kind::effectivity || quantity == errorMax || std::ranges::count(bandColumns, quantity) > 0;
}

bool Measure::logarithmic() const {
  constexpr std::array ofTheWave{norm, normMax, energy, energyLost};
  return std::ranges::count(ofTheWave, quantity) == 0;
}

Between Measure::of(const SetRun& run) const {
  const auto exactly = [](double value) { return Between{value, value}; };
  if (kind == Kind::seconds || kind == Kind::peak) {
    if (!run.outcome) return exactly(std::numeric_limits<double>::quiet_NaN());
    return exactly(kind == Kind::seconds ? run.outcome->seconds
                                         : peaksAt({&probe, 1}, run.problem, *run.outcome).front());
  }
  const HistoryRow row = run.failure().isEmpty() ? run.lastRow() : HistoryRow();
  if (kind == Kind::effectivity) return effectivityRangeOf(row, quantity);
  return quantity == errorMax ? trueErrorOf(row) : exactly(row[quantity]);
}

std::vector<std::string> probesOf(const std::vector<SetRun>& runs) {
  std::vector<std::string> probes;
  for (const SetRun& run : runs) {
    for (const std::string& name : probeNamesOf(run.problem)) {
      if (std::ranges::count(probes, name) == 0) probes.push_back(name);
    }
  }
  return probes;
}

Measure peakAt(const std::string& probe) { return {normMax, Measure::Kind::peak, probe}; }

Measure measureOf(const std::string& column) {
  constexpr std::string_view prefix = "peak_";
  if (column.starts_with(prefix)) return peakAt(column.substr(prefix.size()));
  const std::vector<Measure> all = measuresWith({});
  const auto found = std::ranges::find(all, column, &Measure::column);
  return found == all.end() ? Measure() : *found;
}

MeasureChooser::MeasureChooser(const char* name) {
  makeChooserOf(this, name, tr("What to plot"));
  setMaxVisibleItems(30);
  offer({});
}

void MeasureChooser::offer(const std::vector<std::string>& probes) {
  const Measure chosen = offered_.empty() ? Measure() : measure();
  offered_ = measuresWith(probes);
  clear();
  for (const Measure& each : offered_) addItem(each.label());
  if (std::ranges::count(offered_, chosen) > 0) choose(chosen);
}

void MeasureChooser::choose(const Measure& measure) {
  if (measure.kind == Measure::Kind::peak && std::ranges::count(offered_, measure) == 0)
    offer({measure.probe});
  const auto found = std::ranges::find(offered_, measure);
  setCurrentIndex(found == offered_.end() ? 0 : static_cast<int>(found - offered_.begin()));
}

QColor colourOfRun(std::size_t index) {
  constexpr std::array<QRgb, 7> colours{0x1f7fd0, 0xe0680b, 0x009e73, 0xc45fa0, 0x8d7a1a, 0x56b4e9, 0x808080};
  return QColor::fromRgb(colours[index % colours.size()]);
}

}  // namespace wavebound
