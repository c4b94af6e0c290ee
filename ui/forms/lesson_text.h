#pragma once

#include <QLabel>

#include "solver/problem/problem.h"

namespace wavebound {

/// A lesson's paragraphs. What to expect stays folded until it is asked for, so that a class can predict it.
class LessonText : public QLabel {
 public:
  LessonText();

  /// A text that is being edited does not fold up again; `anew` does that.
  void showLesson(const Lesson& lesson, bool anew);

 private:
  void write();

  Lesson lesson_;
  bool unfolded_ = false;
};

}  // namespace wavebound
