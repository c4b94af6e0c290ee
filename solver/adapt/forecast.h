#pragma once

#include <string>

namespace wavebound {

/// The predicted size of a run. It may be past every limit, and past an integer's.
struct Forecast {
  double unknowns = 0;
  double steps = 0;

  double work() const { return unknowns * steps; }
};

/// "about 120,000 unknowns and 4,300 steps"
std::string describe(const Forecast& size);

}  // namespace wavebound
