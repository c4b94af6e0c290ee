#pragma once

namespace wavebound {

class Form;

/// The value of each of the first few driven walls.
void addDrivenWallRows(Form& form);

}  // namespace wavebound
