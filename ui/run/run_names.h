#pragma once

#include <QStringList>

#include "solver/problem/problem.h"

namespace wavebound {

/// The value of a key in plain words: "degree 2", "400 steps", "w = 3.5". Empty if it is not set.
QString phraseOf(const std::string& key, const Problem& problem);

struct RunNames {
  QStringList each;  ///< by what tells it from the others: "degree 2, flux"
  QString shared;    ///< the main settings in which none differ
};

RunNames namesOf(const std::vector<const Problem*>& problems);

/// "paper’s scheme, degree 2, h = 0.05, 400 steps, flux", but for these keys.
QString mainSettingsOf(const Problem& problem, const std::vector<std::string>& except = {});

/// The same, with the end time and the first few sliders.
QString settingsWithSliders(const Problem& problem, const std::vector<std::string>& except);

}  // namespace wavebound
