#include "solver/formula/tokens.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

#include "solver/base/errors.h"
#include "solver/formula/spelling.h"

namespace wavebound::symbolic {
namespace {

using Replacement = std::pair<std::string_view, std::string_view>;

constexpr auto typography = std::to_array<Replacement>(
    {{"−", "-"},      {"–", "-"},      {"—", "-"},      {"‐", "-"},      {"‑", "-"},      {"·", "*"},
     {"⋅", "*"},      {"∙", "*"},      {"×", "*"},      {"∗", "*"},      {"÷", "/"},      {"∕", "/"},
     {"⁄", "/"},      {"≤", "<="},     {"≥", ">="},     {"≠", "!="},     {"π", " pi "},   {"𝜋", " pi "},
     {"√", " sqrt "}, {"\t", " "},     {"\n", " "},     {"\r", " "},     {"\u00A0", " "}, {"\u2002", " "},
     {"\u2003", " "}, {"\u2009", " "}, {"\u200A", " "}, {"\u202F", " "}, {"\u200B", " "}, {"\uFEFF", " "}});

constexpr auto superscripts = std::to_array<Replacement>({{"⁰", "0"},
                                                          {"¹", "1"},
                                                          {"²", "2"},
                                                          {"³", "3"},
                                                          {"⁴", "4"},
                                                          {"⁵", "5"},
                                                          {"⁶", "6"},
                                                          {"⁷", "7"},
                                                          {"⁸", "8"},
                                                          {"⁹", "9"},
                                                          {"⁻", "-"}});

/// Signs of other languages, with what to do instead.
constexpr auto foreignSigns =
    std::to_array<Replacement>({{".*", "Leave out the dot: write \"*\"."},
                                {"./", "Leave out the dot: write \"/\"."},
                                {".^", "Leave out the dot: write \"^\"."},
                                {"~=", "For \"is not equal\", write \"!=\"."},
                                {"<>", "For \"is not equal\", write \"!=\"."},
                                {"=<", "Write \"<=\"."},
                                {"=>", "Write \">=\"."},
                                {"~", "Write \"not\"."},
                                {"&&", "Write \"and\"."},
                                {"||", "Write \"or\"."},
                                {"@", "Leave out \"@(x,y)\", and give only what follows it."},
                                {":", "Give only the expression; a choice is written if(condition, a, b)."},
                                {"'", "Write derivatives out, and leave out quotation marks."},
                                {"=", "To compare, write \"==\"; otherwise give only the right-hand side."},
                                {"&", "Write \"and\"."},
                                {"|", "Write abs(…) for a modulus, and \"or\" between conditions."},
                                {"!", "Write \"not\"."},
                                {"?", "Write if(condition, a, b)."},
                                {";", "Put \",\" between arguments."},
                                {"%", "For a remainder write a-b*floor(a/b)."},
                                {"[", "Use round brackets."},
                                {"]", "Use round brackets."},
                                {"{", "Use round brackets."},
                                {"}", "Use round brackets."},
                                {"\\", "Write names without it: sin(pi*x)."},
                                {".", "Write numbers like 0.5, and names without a prefix."}});

/// Takes the entry that `text` starts with off it, and returns its replacement; empty if there is none.
template <class Table>
std::string_view take(std::string_view& text, const Table& table) {
  for (const auto& [from, to] : table) {
    if (!text.starts_with(from)) continue;
    text.remove_prefix(from.size());
    return to;
  }
  return {};
}

std::string plainSpelling(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    std::string exponent;
    for (auto digit = take(text, superscripts); !digit.empty(); digit = take(text, superscripts)) {
      exponent += digit;
    }
    if (!exponent.empty()) {
      const std::string_view next = text.substr(std::min(text.find_first_not_of(' '), text.size()));
      if (next.starts_with('^') || next.starts_with("**")) {
        throw InputError("", "A raised power followed by \"^\" is ambiguous. Add brackets, as in (x^2)^3.");
      }
      plain += "^(" + exponent + ")";
    } else if (const auto replacement = take(text, typography); !replacement.empty()) {
      plain += replacement;
    } else {
      plain += text.front();
      text.remove_prefix(1);
    }
  }
  return plain;
}

bool isDigit(char c) { return c >= '0' && c <= '9'; }

/// Latin and Greek letters, underscores, and digits after the first place.
std::size_t nameSize(std::string_view text) {
  std::size_t size = 0;
  while (size < text.size()) {
    const std::string_view next = text.substr(size, characterSize(text.substr(size)));
    const bool letter = (next >= "a" && next <= "z") || (next >= "A" && next <= "Z") || next == "_" ||
                        (next.size() == 2 && next >= "Α" && next <= "ω");
    if (!letter && !(size > 0 && isDigit(next.front()))) break;
    size += next.size();
  }
  return size;
}

Token takeToken(std::string_view& text) {
  const auto cut = [&](Token::Kind kind, std::size_t size, double value = 0) {
    Token token{kind, std::string(text.substr(0, size)), value};
    text.remove_prefix(size);
    return token;
  };
  if (isDigit(text[0]) || (text.size() > 1 && text[0] == '.' && isDigit(text[1]))) {
    double value = 0;
    const auto result = std::from_chars(text.data(), text.data() + text.size(), value);
    Token number = cut(Token::Kind::number, result.ptr - text.data(), value);
    if (result.ec == std::errc()) return number;
    throw InputError("",
                     "The number " + quote(number.text) + " is out of range. Stay within 1e-308 to 1e308.");
  }
  if (const std::size_t size = nameSize(text); size > 0) return cut(Token::Kind::name, size);
  if (text.starts_with("**")) {
    text.remove_prefix(2);
    return {Token::Kind::symbol, "^"};
  }
  for (const std::string_view symbol :
       {"<=", ">=", "==", "!=", "<", ">", "+", "-", "*", "/", "^", "(", ")", ","}) {
    if (text.starts_with(symbol) && !text.starts_with("<>")) return cut(Token::Kind::symbol, symbol.size());
  }
  const std::string_view whole = text;
  const std::string remedy(take(text, foreignSigns));
  const std::string sign = quote(whole.substr(0, std::max(characterSize(whole), whole.size() - text.size())));
  throw InputError("", "A formula cannot contain " + sign + ". " + (remedy.empty() ? "Remove it." : remedy));
}

}  // namespace

std::vector<Token> tokenize(std::string_view text) {
  const std::string plain = plainSpelling(text);
  std::string_view rest = plain;
  std::vector<Token> tokens;
  for (std::size_t spaces = 0; (spaces = rest.find_first_not_of(' ')) != std::string_view::npos;) {
    rest.remove_prefix(spaces);
    tokens.push_back(takeToken(rest));
    tokens.back().afterSpace = spaces > 0;
  }
  tokens.emplace_back();
  return tokens;
}

}  // namespace wavebound::symbolic
