#include "ui/forms/lesson_text.h"

namespace wavebound {

LessonText::LessonText() {
  setObjectName("lesson text");
  setTextFormat(Qt::RichText);
  setWordWrap(true);
  setMinimumWidth(1);
  setAlignment(Qt::AlignTop);
  setTextInteractionFlags(Qt::LinksAccessibleByMouse | Qt::LinksAccessibleByKeyboard);
  setFocusPolicy(Qt::TabFocus);
  connect(
      this, &QLabel::linkActivated, this,
      [this] {
        unfolded_ = true;
        write();
      },
      Qt::QueuedConnection);
}

void LessonText::showLesson(const Lesson& lesson, bool anew) {
  lesson_ = lesson;
  unfolded_ = unfolded_ && !anew;
  write();
}

void LessonText::write() {
  QString html;
  const auto add = [&html](const QString& lead, const std::string& text, bool folded = false) {
    if (text.empty()) return;
    html += "<p style='margin: 0 0 5px 0'><span style='font-weight: 600'>" + lead + "</span> " +
            (folded ? "Predict it, then <a href='expect'>see the answer</a>."
                    : QString::fromStdString(text).toHtmlEscaped()) +
            "</p>";
  };
  add("Watch.", lesson_.watch);
  add("Change.", lesson_.change);
  add("Expect.", lesson_.expect, !unfolded_);
  setText(html);
}

}  // namespace wavebound
