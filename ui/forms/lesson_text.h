#pragma once

#include <QString>

#include "solver/problem/problem.h"

namespace wavebound {

/// A lesson's paragraphs for a rich-text label, with its own text escaped. Empty if it has none.
QString lessonHtml(const Lesson& lesson);

}  // namespace wavebound
