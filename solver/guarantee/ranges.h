#pragma once

#include <optional>
#include <vector>

#include "solver/formula/graph.h"
#include "solver/guarantee/patch.h"

namespace wavebound {

/// Interval arithmetic on patches. The parts of the formula that are linear in x and y get their exact range,
/// so that an oblique line is told from a triangle beside it. Not for sharing between threads.
class Ranges {
 public:
  explicit Ranges(const Formula& formula);

  /// Encloses the formula, and each of its nodes, in the patch. A switch on its rim is left out.
  const Enclosure& on(const Patch& patch);
  /// The same with the rim, where a switch may lie. Powers and functions may be off by the share `slack`.
  const Enclosure& onClosed(const Patch& patch, double slack = 0);

  /// The direction d, if the formula knows the place p only through d·p, as a straight wall does.
  std::optional<Point> soleDirection() const;

  const Formula& formula() const { return formula_; }
  const std::vector<symbolic::Node>& nodes() const { return formula_.expression().nodes; }
  const Enclosure& operator[](symbolic::Id id) const { return known_[id]; }
  const std::vector<Enclosure>& all() const { return known_; }
  bool inSpace() const { return nodes().back().dependsOnSpace(); }
  bool inTime() const { return nodes().back().dependsOnTime(); }

  /// The nodes enclosed so far, as a measure of effort.
  double work() const { return work_; }

 private:
  /// gradient·(x, y) + rate·t + offset
  struct Linear {
    Point gradient;
    double rate = 0;
    double offset = 0;

    Interval on(const Patch& patch) const;
  };

  std::optional<Linear> linearForm(const symbolic::Node& node) const;
  bool mayHavePoleOnRim() const;

  Formula formula_;
  std::vector<std::optional<Linear>> linear_;
  std::vector<Enclosure> known_, closed_;
  double work_ = 0;
};

}  // namespace wavebound
