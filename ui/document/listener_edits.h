#pragma once

#include <QString>
#include <vector>

#include "solver/problem/problem.h"

namespace wavebound {

/// A probe or a cut of a problem. A probe's two ends are the same.
struct Listener {
  enum class Kind { probe, cut };

  Kind kind = Kind::probe;
  std::size_t index = 0;  ///< in the problem's list of that kind
  QString name;
  Point from;
  Point to;

  bool isProbe() const { return kind == Kind::probe; }
  bool operator==(const Listener&) const = default;
};

std::size_t countOf(const Problem& problem, Listener::Kind kind);
Listener listenerOf(const Problem& problem, Listener::Kind kind, std::size_t index);

/// One for the end of the list, with a name that is free: a probe if the two points are the same.
Listener newListener(const Problem& problem, Point from, Point to);

/// Replaces the entry at the listener's index, or appends it. Throws InputError if its name is taken, or the
/// list is full.
void writeListener(Problem& problem, const Listener& listener);

/// The others keep their names.
void removeListener(Problem& problem, Listener::Kind kind, std::size_t index);

Problem withoutListeners(Problem problem);

}  // namespace wavebound
