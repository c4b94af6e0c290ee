#pragma once

#include "solver/io/import/table.h"

namespace wavebound::importing {

/// The rows of the arrays in a piece of MATLAB, Python, Julia or JSON, such as "p = [0 0; 4 0; 4 2];". Each
/// list of rows starts a loop. Without rows if the text has no such array, or has rows of numbers outside.
Table readArrayLiterals(const Source& source);

}  // namespace wavebound::importing
