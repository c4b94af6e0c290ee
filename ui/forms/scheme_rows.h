#pragma once

#include <QString>

namespace wavebound {

class Form;
struct Method;

/// The list of schemes, with each family's named members, and the largest stable step.
void addSchemeRows(Form& form);
/// β as a number, for a scheme that has one.
void addBetaRow(Form& form);

/// "implicit", "leapfrog" or "β = 0.2".
QString schemeSummary(const Method& method);

}  // namespace wavebound
