#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace wavebound::symbolic {

struct Token {
  enum class Kind { number, name, symbol, end };

  Kind kind = Kind::end;
  std::string text;  ///< in its plain spelling: "pi" for "π", "^" for "**"
  double value = 0;
  bool afterSpace = false;
};

/// Splits a formula, with typographic signs made plain. The last token is the end. Throws InputError.
std::vector<Token> tokenize(std::string_view text);

}  // namespace wavebound::symbolic
