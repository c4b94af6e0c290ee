#include "app/arguments.h"

#include <QCommandLineParser>
#include <algorithm>
#include <cmath>

#include "solver/base/errors.h"
#include "solver/base/text.h"
#include "solver/formula/formula.h"
#include "solver/formula/spelling.h"

namespace wavebound::cli {
namespace {

// Latin-1 carries any bytes through Qt's parser, so a file name in another encoding survives.
QString toQt(const std::string& bytes) { return QString::fromLatin1(bytes.data(), std::ssize(bytes)); }
std::string toBytes(const QString& text) { return text.toLatin1().toStdString(); }

std::string spelling(const Option& option) {
  return "--" + option.name + (option.value.empty() ? "" : " " + option.value);
}

[[noreturn]] void refuseUsage(const Command& command, const std::string& cause) {
  throw InputError("", cause + "\nUsage: " + usage(command));
}

std::string parserFault(const Command& command, const QCommandLineParser& parser) {
  if (parser.unknownOptionNames().isEmpty()) return toBytes(parser.errorText());
  std::vector<std::string> names{"--help"};
  for (const Option& option : command.options) names.push_back("--" + option.name);
  const std::string unknown = toBytes(parser.unknownOptionNames().front());
  const std::string nearest = nearestWord("--" + unknown, names);
  return "Unknown option " + quote("--" + unknown) + "." +
         (nearest.empty() ? "" : " Did you mean " + nearest + "?");
}

}  // namespace

std::string usage(const Command& command) {
  std::string line = "wavebound";
  for (const std::string& word : {command.name, command.file}) line += word.empty() ? "" : " " + word;
  for (const Option& option : command.options) {
    line += option.use == Option::Use::required ? " " + spelling(option) : " [" + spelling(option) + "]";
    if (option.use == Option::Use::repeated) line += "...";
  }
  return line;
}

std::string help(const Command& command) {
  std::size_t width = 0;
  for (const Option& option : command.options) width = std::max(width, spelling(option).size());
  std::string text = "Usage: " + usage(command) + "\n\n" + command.summary + "\n\n";
  for (const Option& option : command.options) {
    text += "  " + spelling(option).append(width + 2 - spelling(option).size(), ' ') + option.help + "\n";
  }
  return text;
}

Arguments::Arguments(const Command& command, std::span<const std::string> words) {
  QCommandLineParser parser;
  parser.setSingleDashWordOptionMode(QCommandLineParser::ParseAsLongOptions);
  parser.addOption(QCommandLineOption(QStringList{"h", "help"}));
  for (const Option& option : command.options) parser.addOption({toQt(option.name), {}, toQt(option.value)});
  QStringList line{"wavebound"};
  for (const std::string& word : words) line.append(toQt(word));
  if (!parser.parse(line)) refuseUsage(command, parserFault(command, parser));
  if (parser.isSet("help")) {
    values_.emplace_back("help", "");
    return;
  }

  for (const Option& option : command.options) {
    const QString name = toQt(option.name);
    if (option.value.empty()) {
      if (parser.isSet(name)) values_.emplace_back(option.name, "");
      continue;
    }
    for (const QString& value : parser.values(name)) {
      if (value.isEmpty() || value.startsWith("--"))
        refuseUsage(command, "Give a value: " + spelling(option) + ".");
      values_.emplace_back(option.name, toBytes(value));
    }
  }
  const QStringList files = parser.positionalArguments();
  const int most = command.file.empty() ? 0 : 1;
  if (files.size() > most) refuseUsage(command, "There is no use for " + quote(toBytes(files[most])) + ".");
  if (!files.isEmpty()) file_ = toBytes(files.front());
  if (file_.empty() && most == 1 && !command.file.starts_with('['))
    refuseUsage(command, command.file + " is missing.");
  for (const Option& option : command.options) {
    if (option.use == Option::Use::required && !has(option.name))
      refuseUsage(command, spelling(option) + " is missing.");
  }
}

std::vector<std::string> Arguments::all(std::string_view option) const {
  std::vector<std::string> found;
  for (const auto& [name, value] : values_) {
    if (name == option) found.push_back(value);
  }
  return found;
}

std::string Arguments::text(std::string_view option) const { return has(option) ? all(option).back() : ""; }

void Arguments::refuse(std::string_view option, const std::string& wanted) const {
  throw InputError("--" + std::string(option), "Give " + wanted + ", not " + quote(text(option)) + ".");
}

std::optional<double> Arguments::number(std::string_view option) const {
  if (!has(option)) return std::nullopt;
  try {
    const std::optional<double> value = Formula::parse(text(option)).constant();
    if (value && std::isfinite(*value)) return value;
  } catch (const InputError&) {
    // Advice on formulas would mislead here.
  }
  refuse(option, "a number such as 2 or 0.5");
}

std::optional<int> Arguments::integer(std::string_view option, int least, int most) const {
  const std::optional<double> value = number(option);
  if (!value) return std::nullopt;
  if (*value != std::floor(*value) || *value < least || *value > most) {
    refuse(option, "a whole number from " + formatCount(least) + " to " + formatCount(most));
  }
  return static_cast<int>(*value);
}

std::size_t Arguments::choice(std::string_view option, const std::vector<std::string>& names) const {
  const auto found = std::ranges::find(names, text(option));
  if (found == names.end()) refuse(option, listWords(names, "or"));
  return found - names.begin();
}

}  // namespace wavebound::cli
