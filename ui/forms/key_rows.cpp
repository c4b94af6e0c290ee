#include "ui/forms/key_rows.h"

#include "ui/base/number_text.h"
#include "ui/forms/text_box.h"
#include "ui/theme/term_style.h"

namespace wavebound {
namespace {

const Key& declared(std::string_view name) {
  const Key* key = findKey(name);
  if (key == nullptr) throw std::logic_error("There is no key " + std::string(name) + ".");
  return *key;
}

QString textOf(const KeyValue& value) {
  if (const auto* count = std::get_if<int>(&value)) return QString::number(*count);
  if (const auto* number = std::get_if<double>(&value)) return numberText(*number);
  return value.index() == 0 ? QString() : QString::fromStdString(std::get<std::string>(value));
}

KeyValue valueOf(const Key& key, const QString& text) {
  if (key.member.type == KeyMember::Type::text) return text.toStdString();
  if (text.isEmpty() && key.member.optional) return {};
  if (key.member.type == KeyMember::Type::number) return parseNumber(text);
  return parseCount(text, key.range[0], key.range[1]);
}

}  // namespace

Form::Caption captionOf(std::string_view key, Form::Read<bool> shown) {
  return {toText(key), toText(declared(key).label), toText(declared(key).tip), std::move(shown)};
}

QStringList choicesOf(std::string_view key) {
  QStringList names;
  for (const KeyChoice& choice : declared(key).choices) names << toText(choice.name);
  return names;
}

TextBox* addKey(Form& form, std::string_view key, Form::Read<bool> shown) {
  const Form::Caption caption = captionOf(key, std::move(shown));
  const Key& declaration = declared(key);
  const KeyMember& member = declaration.member;
  if (member.type == KeyMember::Type::flag) {
    form.addCheck(
        caption, [&member](const Problem& problem) { return member.get(problem) == KeyValue(true); },
        member.set);
    return nullptr;
  }
  if (member.type == KeyMember::Type::choice) {
    form.addChoice(
        caption, choicesOf(key),
        [&member](const Problem& problem) { return std::get<int>(member.get(problem)); }, member.set);
    return nullptr;
  }
  TextBox* box = form.addText(
      caption, [&member](const Problem& problem) { return textOf(member.get(problem)); },
      [&declaration](Problem& problem, const QString& text) {
        declaration.member.set(problem, valueOf(declaration, text));
      });
  box->setPlaceholderText(toText(declaration.placeholder));
  return box;
}

}  // namespace wavebound
