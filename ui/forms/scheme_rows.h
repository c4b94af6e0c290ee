#pragma once

#include <QString>

namespace wavebound {

class Form;
struct Method;

/// The list of schemes, with each family's named members; β as a number; and the largest stable step.
void addSchemeRows(Form& form);

/// "implicit", "leapfrog" or "β = 0.2".
QString schemeSummary(const Method& method);

}  // namespace wavebound
