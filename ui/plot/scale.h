#pragma once

#include <QString>
#include <vector>

namespace wavebound {

/// A number for the eye, the same in every locale: "0.0312", "3.12×10⁻⁴", or "–" if it is unknown.
QString prettyNumber(double value, int digits = 3);

/// Two such numbers, rounded outwards so that what lay between them still does.
QString prettyInterval(double low, double high, int digits, const QString& between);

struct Tick {
  double value = 0;
  QString label;
};

/// Maps [min, max] onto [0, 1], for an axis or a colour bar.
struct Scale {
  double min = 0;
  double max = 1;
  bool logarithmic = false;

  /// Not finite for a value that a logarithmic scale cannot show.
  double fraction(double value) const;
  double valueAt(double fraction) const;
  /// About `count` round values at most, and at least two where the range has them.
  std::vector<Tick> ticks(int count) const;
  bool operator==(const Scale&) const = default;
};

}  // namespace wavebound
