#include "solver/io/import/css_syntax.h"

#include <algorithm>

#include "solver/base/errors.h"
#include "solver/io/import/scanner.h"

namespace wavebound::importing {

std::size_t cssFind(std::string_view text, std::string_view signs, std::size_t start) {
  int depth = 0;
  char quote = '\0';
  for (std::size_t at = start; at < text.size(); ++at) {
    const char sign = text[at];
    if (sign == '\\') {
      ++at;
    } else if (quote != '\0') {
      if (sign == quote) quote = '\0';
    } else if (depth == 0 && std::ranges::find(signs, sign) != signs.end()) {
      return at;
    } else if (sign == '"' || sign == '\'') {
      quote = sign;
    } else if (sign == '(' || sign == '[' || sign == '{') {
      ++depth;
    } else if (sign == ')' || sign == ']' || sign == '}') {
      depth = std::max(depth - 1, 0);
    }
  }
  return text.size();
}

std::vector<std::string_view> cssSplit(std::string_view text, std::string_view signs) {
  std::vector<std::string_view> pieces;
  for (std::size_t at = 0, end = 0; at < text.size(); at = end + 1) {
    end = cssFind(text, signs, at);
    if (const auto piece = trimmed(text.substr(at, end - at)); !piece.empty()) pieces.push_back(piece);
  }
  return pieces;
}

std::string withoutCssComments(std::string_view text) {
  std::string plain;
  char quote = '\0';
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char sign = text[at];
    if (quote == '\0' && text.substr(at).starts_with("/*")) {
      at = std::min(text.find("*/", at + 2), text.size()) + 1;
      continue;
    }
    if (sign == quote || sign == '\n') {
      quote = '\0';
    } else if (quote == '\0' && (sign == '"' || sign == '\'')) {
      quote = sign;
    }
    plain += sign;
  }
  return plain;
}

std::optional<CssCall> cssCall(std::string_view text) {
  const std::size_t open = text.find('(');
  if (open == std::string_view::npos) return std::nullopt;
  const std::size_t close = cssFind(text, ")", open + 1);
  return CssCall{lowerCase(trimmed(text.substr(0, open))), trimmed(text.substr(open + 1, close - open - 1)),
                 trimmed(text.substr(std::min(close + 1, text.size())))};
}

std::optional<double> cssNumber(std::string_view text, double whole) {
  if (!text.ends_with('%')) return toNumber(text);
  const auto share = toNumber(text.substr(0, text.size() - 1));
  return share ? std::optional(*share / 100 * whole) : std::nullopt;
}

std::string_view cssTarget(std::string_view text) {
  const auto call = cssCall(text);
  if (!call || call->name != "url") return {};
  const auto words = split(call->arguments, "\"'");
  return words.size() == 1 && words[0].starts_with('#') ? words[0].substr(1) : std::string_view();
}

void refuseCss(const std::string& kind, std::string_view text, const std::string& remedy) {
  throw InputError("",
                   "The " + kind + " " + excerpt(text) + " in this SVG file is not understood. " + remedy);
}

}  // namespace wavebound::importing
