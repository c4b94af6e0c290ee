#pragma once

#include "ui/base/number_text.h"
#include "ui/forms/form.h"
#include "ui/forms/text_box.h"

// Rows that show and edit one member of the problem.

namespace wavebound {

// An accessor is a generic lambda from a problem, const or not, to one of its members.
#define MEMBER(path) ([](auto& problem) -> auto& { return problem.path; })

template <class Accessor>
TextBox* addString(Form& form, const Form::Caption& caption, Accessor member, const QString& placeholder) {
  TextBox* box = form.addText(
      caption, [member](const Problem& problem) { return QString::fromStdString(member(problem)); },
      [member](Problem& problem, const QString& text) { member(problem) = text.toStdString(); });
  box->setPlaceholderText(placeholder);
  return box;
}

template <class Accessor>
void addNumber(Form& form, const Form::Caption& caption, Accessor member) {
  form.addText(
      caption, [member](const Problem& problem) { return numberText(member(problem)); },
      [member](Problem& problem, const QString& text) { member(problem) = parseNumber(text); });
}

template <class Accessor>
TextBox* addOptionalNumber(Form& form, const Form::Caption& caption, Accessor member) {
  TextBox* box = form.addText(
      caption,
      [member](const Problem& problem) { return member(problem) ? numberText(*member(problem)) : QString(); },
      [member](Problem& problem, const QString& text) {
        member(problem) = text.isEmpty() ? std::nullopt : std::optional(parseNumber(text));
      });
  box->setPlaceholderText("automatic");
  return box;
}

template <class Accessor>
void addCount(Form& form, const Form::Caption& caption, Accessor member, int least, int most) {
  form.addText(
      caption, [member](const Problem& problem) { return QString::number(member(problem)); },
      [=](Problem& problem, const QString& text) { member(problem) = parseCount(text, least, most); });
}

template <class Accessor>
void addEnum(Form& form, const Form::Caption& caption, const QStringList& names, Accessor member) {
  form.addChoice(
      caption, names, [member](const Problem& problem) { return static_cast<int>(member(problem)); },
      [member](Problem& problem, int index) {
        member(problem) = static_cast<std::remove_reference_t<decltype(member(problem))>>(index);
      });
}

template <class Accessor>
void addFlag(Form& form, const Form::Caption& caption, Accessor member) {
  form.addCheck(caption, member, [member](Problem& problem, bool on) { member(problem) = on; });
}

}  // namespace wavebound
