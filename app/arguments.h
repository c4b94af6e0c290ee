#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace wavebound::cli {

struct Option {
  std::string name;   ///< without the dashes
  std::string value;  ///< what stands for its value in the help; empty for a switch
  std::string help;
  enum class Use { optional, required, repeated } use = Use::optional;
};

class Arguments;

/// One command, declared once for the parser and the help.
struct Command {
  std::string name;  ///< empty for the window
  std::string
      file;  ///< what stands for its file in the help, in brackets if optional; empty if it takes none
  std::string summary;
  std::vector<Option> options;
  int (*execute)(const Arguments&) = nullptr;
};

/// "wavebound run PROBLEM --out DIR [--threads N]"
std::string usage(const Command& command);

/// The usage, the summary and a line for each option.
std::string help(const Command& command);

/// The words after a command's name. The constructor and the accessors throw InputError.
class Arguments {
 public:
  Arguments(const Command& command, std::span<const std::string> words);

  bool wantsHelp() const { return has("help"); }
  const std::string& file() const { return file_; }

  bool has(std::string_view option) const { return !all(option).empty(); }
  std::vector<std::string> all(std::string_view option) const;
  /// The last value given, or empty.
  std::string text(std::string_view option) const;
  std::optional<double> number(std::string_view option) const;
  std::optional<int> integer(std::string_view option, int least, int most) const;
  /// The position of the value among the names.
  std::size_t choice(std::string_view option, const std::vector<std::string>& names) const;

  [[noreturn]] void refuse(std::string_view option, const std::string& wanted) const;

 private:
  std::string file_;
  std::vector<std::pair<std::string, std::string>> values_;
};

}  // namespace wavebound::cli
