#include "ui/forms/lesson_text.h"

namespace wavebound {

QString lessonHtml(const Lesson& lesson) {
  QString html;
  const auto add = [&html](const QString& lead, const std::string& text) {
    if (text.empty()) return;
    html += "<p style='margin: 0 0 5px 0'><span style='font-weight: 600'>" + lead + "</span> " +
            QString::fromStdString(text).toHtmlEscaped() + "</p>";
  };
  add("Watch.", lesson.watch);
  add("Change.", lesson.change);
  add("Expect.", lesson.expect);
  return html;
}

}  // namespace wavebound
