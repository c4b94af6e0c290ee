#include "ui/document/listener_edits.h"

#include <QObject>

#include "solver/base/errors.h"
#include "solver/base/limits.h"

namespace wavebound {
namespace {

bool isTaken(const Problem& problem, const Listener& listener) {
  for (std::size_t index = 0; index < countOf(problem, listener.kind); ++index) {
    if (index != listener.index && listenerOf(problem, listener.kind, index).name == listener.name)
      return true;
  }
  return false;
}

template <class Entry>
void write(std::vector<Entry>& list, std::size_t index, Entry entry) {
  list.resize(std::max(list.size(), index + 1));
  list[index] = std::move(entry);
}

}  // namespace

std::size_t countOf(const Problem& problem, Listener::Kind kind) {
  return kind == Listener::Kind::probe ? problem.probes.size() : problem.cuts.size();
}

Listener listenerOf(const Problem& problem, Listener::Kind kind, std::size_t index) {
  if (kind == Listener::Kind::cut) {
    const CutLine& cut = problem.cuts[index];
    return {kind, index, QString::fromStdString(nameOfCut(problem, index)), cut.from, cut.to};
  }
  const Point at = problem.probes[index].at;
  return {kind, index, QString::fromStdString(nameOfProbe(problem, index)), at, at};
}

Listener newListener(const Problem& problem, Point from, Point to) {
  const Listener::Kind kind = from == to ? Listener::Kind::probe : Listener::Kind::cut;
  Listener listener{kind, countOf(problem, kind), {}, from, to};
  for (std::size_t number = listener.index + 1; listener.name.isEmpty() || isTaken(problem, listener);
       ++number)
    listener.name = (listener.isProbe() ? "probe" : "cut") + QString::number(number);
  return listener;
}

void writeListener(Problem& problem, const Listener& listener) {
  const auto require = [](bool held, const QString& cause) {
    if (!held) throw InputError("", cause.toStdString());
  };
  const QString noun = listener.isProbe() ? QObject::tr("probe") : QObject::tr("cut");
  const std::size_t most = listener.isProbe() ? limits::probes : limits::cuts;
  require(listener.index < most,
          QObject::tr("A problem can have %1 %2s. Remove one first.").arg(most).arg(noun));
  require(!listener.name.isEmpty(), QObject::tr("Give the %1 a name.").arg(noun));
  require(!isTaken(problem, listener), QObject::tr("Another %1 has this name.").arg(noun));
  require(listener.name != "t", QObject::tr("The name t is taken by the time."));
  if (listener.isProbe())
    return write(problem.probes, listener.index, {listener.from, listener.name.toStdString()});
  require(listener.from != listener.to, QObject::tr("The two ends of a cut must differ."));
  write(problem.cuts, listener.index, {listener.from, listener.to, listener.name.toStdString()});
}

void removeListener(Problem& problem, Listener::Kind kind, std::size_t index) {
  const auto remove = [&](auto& list, auto nameOf) {
    if (index >= list.size()) return;
    for (std::size_t later = index + 1; later < list.size(); ++later)
      list[later].name = nameOf(problem, later);
    list.erase(list.begin() + static_cast<std::ptrdiff_t>(index));
  };
  kind == Listener::Kind::probe ? remove(problem.probes, nameOfProbe) : remove(problem.cuts, nameOfCut);
}

Problem withoutListeners(Problem problem) {
  problem.probes.clear();
  problem.cuts.clear();
  return problem;
}

}  // namespace wavebound
