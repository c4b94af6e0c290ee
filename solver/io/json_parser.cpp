#include <algorithm>
#include <cstring>
#include <nlohmann/json.hpp>

#include "solver/base/errors.h"
#include "solver/base/limits.h"
#include "solver/base/text.h"
#include "solver/formula/spelling.h"
#include "solver/io/json.h"

namespace wavebound {
namespace {

constexpr std::size_t mostDepth = 32;
constexpr std::size_t mostKeys = 1000;
/// Room for the largest mesh.
constexpr std::int64_t mostValues = 5LL * limits::cells;

std::size_t stringLength(std::string_view text) {
  std::size_t at = 1;
  while (at < text.size() && text[at] != '"') at += text[at] == '\\' ? 2 : 1;
  return std::min(at + 1, text.size());
}

std::size_t commentLength(std::string_view text) {
  // A Markdown fence comes along with a problem that is copied from a page.
  if (text.starts_with("//") || text.starts_with("```")) return std::min(text.find('\n'), text.size());
  return text.starts_with("/*") ? std::min(text.find("*/", 2), text.size() - 2) + 2 : 0;
}

/// Strict JSON from what people type, with every line where it was.
std::string tidy(std::string_view text) {
  constexpr auto pasted = std::to_array<std::pair<std::string_view, char>>(
      {{"−", '-'}, {"–", '-'}, {"\u00A0", ' '}, {"\u202F", ' '}, {"\u200B", ' '}, {"\uFEFF", ' '}});
  std::string strict;
  strict.reserve(text.size());
  std::size_t lastSign = std::string::npos;
  while (!text.empty()) {
    std::size_t length = 1;
    char sign = text.front();
    if (sign == '"') {
      length = stringLength(text);
      lastSign = strict.size();
      strict += text.substr(0, length);
    } else if ((sign == '/' || sign == '`') && commentLength(text) > 0) {
      length = commentLength(text);
      strict += ' ' + std::string(std::ranges::count(text.substr(0, length), '\n'), '\n');
    } else {
      if (static_cast<unsigned char>(sign) > 0x7F) {
        const auto* found =
            std::ranges::find_if(pasted, [&](const auto& p) { return text.starts_with(p.first); });
        if (found != pasted.end()) std::tie(length, sign) = std::pair(found->first.size(), found->second);
      }
      const bool closes = sign == ']' || sign == '}';
      if (closes && lastSign != std::string::npos && strict[lastSign] == ',') strict[lastSign] = ' ';
      if (sign != ' ' && sign != '\t' && sign != '\n' && sign != '\r') lastSign = strict.size();
      // The parser would take a zero byte for the end of the text.
      strict += sign == '\0' ? '\1' : sign;
    }
    text.remove_prefix(length);
  }
  return strict;
}

/// The remedy for a syntax error that showed once `position` characters were read.
std::string syntaxAdvice(std::string_view text, std::size_t position, const std::string& reason) {
  constexpr std::string_view digits = "0123456789";
  const auto says = [&](std::string_view words) { return reason.find(words) != std::string::npos; };
  if (says("overflow")) return "A number is out of range. Stay within 1e308.";
  if (position > text.size() && !says("number literal")) {
    return "The text ends too soon. Close every bracket and quotation mark, or fetch the whole file.";
  }
  const std::string_view read = text.substr(0, position);
  const std::size_t comma = read.find_last_not_of(digits);
  if (comma != std::string::npos && comma > 0 && read[comma] == ',' && comma + 1 < read.size() &&
      digits.find(read[comma - 1]) != std::string::npos) {
    const std::size_t start = read.find_last_not_of(digits, comma - 1) + 1;
    std::string number(text.substr(start, text.find_first_not_of(digits, comma + 1) - start));
    const std::string typed = quote(number);
    number[comma - start] = '.';
    return "Use a decimal point: write " + quote(number) + ", not " + typed + ".";
  }
  if (says("after backslash")) return R"(In a text, write "\\" for a backslash, or "/" in a file name.)";
  if (says("invalid string"))
    return "A text is not closed, or holds a line break or a tab. Close it with \".";
  if (says("invalid number")) return "Write numbers like -1, 0.5 or 2e-3.";
  if (says("invalid literal")) {
    return "Put names and formulas between straight double quotes, and give finite numbers, like 0.5.";
  }
  return "A comma, colon or bracket is missing or out of place here, or at the end of the line before.";
}

/// Builds the value from the parser's events, within the limits.
class Builder : public nlohmann::json_sax<nlohmann::json> {
 public:
  explicit Builder(std::string_view text) : text_(text) {}

  Json result() { return std::move(root_); }

  bool null() override { return put({}); }
  bool boolean(bool truth) override { return put(truth); }
  bool number_integer(number_integer_t number) override { return put(static_cast<double>(number)); }
  bool number_unsigned(number_unsigned_t number) override { return put(static_cast<double>(number)); }
  bool number_float(number_float_t number, const string_t&) override { return put(number); }
  bool string(string_t& text) override { return put(std::move(text)); }
  bool binary(binary_t&) override { return false; }
  bool start_object(std::size_t) override { return open(Json::Object()); }
  bool start_array(std::size_t) override { return open(Json::Array()); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }

  bool key(string_t& name) override {
    Json::Object& members = *open_.back().as<Json::Object>();
    if (open_.back().find(name) != nullptr) {
      throw InputError(path(), "The key " + quote(name) + " is given twice. Keep one of them.");
    }
    if (members.size() == mostKeys) {
      throw InputError(path(), "There are more keys than the limit of " + formatCount(mostKeys) + ".");
    }
    members.push_back({std::move(name), {}});
    return true;
  }

  bool parse_error(std::size_t position, const std::string&,
                   const nlohmann::json::exception& error) override {
    const std::string_view read = text_.substr(0, position - 1);
    const std::size_t lineStart = read.rfind('\n') + 1;
    const std::size_t start = std::max(lineStart, read.size() - std::min<std::size_t>(read.size(), 30));
    std::string_view near = text_.substr(start, text_.find('\n', start) - start);
    near.remove_prefix(std::min(near.find_first_not_of(" \t"), near.size()));
    throw InputError("line " + std::to_string(1 + std::ranges::count(read, '\n')),
                     "This is not valid JSON" + (near.empty() ? "" : " near " + quote(near)) + ". " +
                         syntaxAdvice(text_, position, error.what()));
  }

 private:
  bool put(Json value) {
    if (open_.empty()) {
      root_ = std::move(value);
    } else if (auto* items = open_.back().as<Json::Array>()) {
      items->push_back(std::move(value));
    } else {
      open_.back().as<Json::Object>()->back().value = std::move(value);
    }
    return true;
  }

  bool open(Json container) {
    if (open_.size() == mostDepth) {
      throw InputError("", "Brackets are nested deeper than the limit of " + formatCount(mostDepth) + ".");
    }
    open_.push_back(std::move(container));
    return true;
  }

  bool close() {
    Json container = std::move(open_.back());
    open_.pop_back();
    return put(std::move(container));
  }

  /// The keys that lead to the innermost open object.
  std::string path() const {
    std::string keys;
    for (std::size_t level = 0; level + 1 < open_.size(); ++level) {
      const auto* members = open_[level].as<Json::Object>();
      if (members != nullptr) keys += (keys.empty() ? "" : ".") + members->back().key;
    }
    return keys;
  }

  std::string_view text_;
  std::vector<Json> open_;
  Json root_;
};

}  // namespace

Json Json::parse(std::string_view text) {
  if (std::ranges::count(text, ',') > mostValues) {
    throw InputError(
        "", "There are more values than the limit of " + formatCount(mostValues) + ". Use a coarser mesh.");
  }
  const std::string strict = tidy(text);
  Builder builder(strict);
  nlohmann::json::sax_parse(strict, &builder);
  return builder.result();
}

bool Json::opensObject(std::string_view text) {
  const std::string strict = tidy(text);
  const std::size_t first = strict.find_first_not_of(" \t\r\n");
  return first != std::string::npos && strict[first] == '{';
}

Json::Extent Json::measure(const std::string& json, std::span<const std::string_view> keys) {
  const std::string_view text = json;
  Extent extent{std::vector<std::int64_t>(keys.size())};
  std::int64_t other = 0;
  std::size_t key = keys.size();
  int depth = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    // Nearly all of a large file is numbers in those lists.
    if (depth == 1 || depth == 2) at += std::strspn(json.c_str() + at, "0123456789.-e \n");
    if (at == text.size()) break;
    const char sign = text[at];
    if (depth == 0 || depth > 2) ++other;
    std::size_t length = 1;
    if (sign == ',') {
      if (depth == 0) key = keys.size();
      if (depth == 1) ++extent.commas[key];
    } else if (sign == '[') {
      depth += key < keys.size() ? 1 : 0;
    } else if (sign == ']') {
      depth = std::max(depth - 1, 0);
    } else if (sign == '"') {
      length = stringLength(text.substr(at));
      if (depth == 0) key = std::ranges::find(keys, text.substr(at + 1, length - 2)) - keys.begin();
    } else if (sign == '/' || sign == '`') {
      length = std::max<std::size_t>(commentLength(text.substr(at)), 1);
    }
    at += length - 1;
    other += static_cast<std::int64_t>(length) - 1;
  }
  extent.otherBytes = other;
  return extent;
}

}  // namespace wavebound
