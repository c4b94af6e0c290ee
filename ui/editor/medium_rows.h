#pragma once

#include <vector>

#include "solver/base/errors.h"

namespace wavebound {

class Drawing;
class Form;
struct Problem;

/// The speed and the damping of the selected medium.
void addMediumRows(Form& form, Drawing& drawing);

/// What is wrong with those two in a draft, with the rows as their places.
std::vector<InputError> faultsOfMediumRows(const Problem& draft, int medium);

}  // namespace wavebound
