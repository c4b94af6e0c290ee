#pragma once

#include "solver/problem/keys.h"
#include "ui/forms/form.h"

namespace wavebound {

/// The label and the tip that a key of the problem file declares.
Form::Caption captionOf(std::string_view key, Form::Read<bool> shown = {});

/// The names of its choices.
QStringList choicesOf(std::string_view key);

/// Adds the row that shows and edits a key, as its declaration says. Returns its box, if it is typed.
TextBox* addKey(Form& form, std::string_view key, Form::Read<bool> shown = {});

}  // namespace wavebound
