#pragma once

#include <QString>

namespace wavebound {

class Form;
struct Problem;

/// The tolerance for the bound, and the limits of any adaptive run. AccuracyBox asks for the true error.
void addAdaptRows(Form& form);

/// "off", "tolerance 0.1" or "accurate to 1%".
QString adaptSummary(const Problem& problem);

}  // namespace wavebound
