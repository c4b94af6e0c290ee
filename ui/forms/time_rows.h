#pragma once

#include <QString>

namespace wavebound {

class Form;
struct Problem;

/// The three ways to give the time steps, and a picture of them.
void addTimeRows(Form& form);

/// Such as "400 steps to 2".
QString timeSummary(const Problem& problem);

}  // namespace wavebound
