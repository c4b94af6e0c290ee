#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

/// How CSS nests and separates its parts.
namespace wavebound::importing {

/// The first of `signs` from `start` on that stands outside brackets and quotation marks, or else the size.
std::size_t cssFind(std::string_view text, std::string_view signs, std::size_t start = 0);

/// The trimmed pieces between such signs, leaving out empty ones.
std::vector<std::string_view> cssSplit(std::string_view text, std::string_view signs);

std::string withoutCssComments(std::string_view text);

/// "name(arguments) rest"
struct CssCall {
  std::string name;  ///< in lower case
  std::string_view arguments;
  std::string_view rest;
};
std::optional<CssCall> cssCall(std::string_view text);

/// A number, or a percentage of `whole`.
std::optional<double> cssNumber(std::string_view text, double whole = 1);

/// The id in "url(#id)". Empty if the text is no such address.
std::string_view cssTarget(std::string_view text);

/// Throws InputError with an empty place: "The `kind` `text` is not understood."
[[noreturn]] void refuseCss(const std::string& kind, std::string_view text, const std::string& remedy);

}  // namespace wavebound::importing
