#include "solver/io/import/scanner.h"

#include <charconv>
#include <cmath>

#include "solver/base/errors.h"
#include "solver/base/os.h"
#include "solver/base/text.h"
#include "solver/io/input_file.h"

namespace wavebound::importing {
namespace {

constexpr auto npos = std::string_view::npos;

bool isBlank(char character) { return character == ' ' || (character >= '\t' && character <= '\r'); }
char lower(char character) { return character >= 'A' && character <= 'Z' ? character + 32 : character; }

/// Zero bytes mean binary data, unless they start at once, as in UTF-16 and UTF-32.
bool holdsBinaryData(std::string_view bytes) {
  const std::size_t zero = bytes.find('\0');
  return zero != npos && zero >= 4 && !bytes.starts_with("\xFF\xFE") && !bytes.starts_with("\xFE\xFF");
}

template <class Value>
std::optional<Value> parseWhole(std::string_view word) {
  Value value{};
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
  return error == std::errc() && end == word.data() + word.size() ? std::optional(value) : std::nullopt;
}

}  // namespace

std::string lowerCase(std::string_view text) {
  std::string result(text);
  for (char& character : result) character = lower(character);
  return result;
}

bool sameWord(std::string_view a, std::string_view b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [](char one, char other) { return lower(one) == lower(other); });
}

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && isBlank(text.front())) text.remove_prefix(1);
  while (!text.empty() && isBlank(text.back())) text.remove_suffix(1);
  return text;
}

std::vector<std::string_view> split(std::string_view text, std::string_view separators, std::size_t most) {
  std::vector<std::string_view> pieces;
  for (std::size_t at = text.find_first_not_of(separators); at != npos && pieces.size() < most;) {
    const std::size_t end = text.find_first_of(separators, at);
    pieces.push_back(text.substr(at, end - at));
    at = text.find_first_not_of(separators, end);
  }
  return pieces;
}

std::string excerpt(std::string_view text) {
  std::size_t size = std::min<std::size_t>(text.size(), 40);
  while (size > 0 && size < text.size() && (text[size] & 0xC0) == 0x80) --size;  // keep UTF-8 whole
  std::string shown(text.substr(0, size));
  for (char& character : shown) {
    if (static_cast<unsigned char>(character) < ' ') character = ' ';
  }
  return decodeText(" " + shown).replace(0, 1, "\"") + (size < text.size() ? "…\"" : "\"");
}

std::optional<double> toNumber(std::string_view word) {
  std::optional<double> value = parseWhole<double>(word);
  if (!value && word.size() < 100 && word.find_first_of("0123456789") != npos) {
    constexpr std::string_view minus = "−";
    std::string plain(word.substr(word.starts_with('+') ? 1 : 0));
    for (std::size_t at = 0; (at = plain.find(minus)) != npos;) plain.replace(at, minus.size(), "-");
    for (char& character : plain) {
      if (character == ',') character = '.';
      if (lower(character) == 'd') character = 'e';
    }
    value = parseWhole<double>(plain);
  }
  return value && std::isfinite(*value) ? value : std::nullopt;
}

std::optional<std::int64_t> toInteger(std::string_view word) {
  constexpr std::int64_t largest = 1LL << 53;
  if (const auto value = parseWhole<std::int64_t>(word); value && *value<largest&& * value> - largest) {
    return value;
  }
  // NumPy and MATLAB write whole numbers as 3.0e+00.
  const auto value = word.find(',') == npos ? toNumber(word) : std::nullopt;
  if (!value || *value != std::floor(*value) || std::abs(*value) >= largest) return std::nullopt;
  return static_cast<std::int64_t>(*value);
}

Source::Source(std::filesystem::path file, std::string bytes)
    : file_(std::move(file)),
      binary_(holdsBinaryData(bytes)),
      content_(binary_ ? std::move(bytes) : decodeText(std::move(bytes))) {
  if (binary_) return;
  // Text that has been through a web page or a word processor has no-break spaces.
  char* kept = content_.data() + std::min(content_.find("\u00A0"), content_.size());
  const char* const end = content_.data() + content_.size();
  for (const char* at = kept; at < end; ++at) {
    const bool noBreak = at[0] == '\xC2' && at[1] == '\xA0';
    at += noBreak ? 1 : 0;
    *kept++ = noBreak ? ' ' : *at;
  }
  content_.resize(kept - content_.data());
}

std::optional<std::size_t> Source::findNearTop(std::string_view marker) const {
  const std::size_t at = lowerCase(content().substr(0, 16384)).find(marker);
  return at == npos ? std::nullopt : std::optional(at);
}

std::vector<std::optional<std::size_t>> Source::findHeadings(
    std::span<const std::string_view> keywords) const {
  std::vector<std::optional<std::size_t>> found(keywords.size());
  const std::string_view text = content();
  for (std::size_t at = 0; at < text.size(); at = text.find('\n', at)) {
    while (at < text.size() && isBlank(text[at])) ++at;
    for (std::size_t key = 0; key < keywords.size(); ++key) {
      const std::size_t end = at + keywords[key].size();
      if (!found[key] && end < text.size() && sameWord(text.substr(at, end - at), keywords[key]) &&
          isBlank(text[end])) {
        found[key] = at;
      }
    }
  }
  return found;
}

void Source::refuse(const std::string& cause) const { throw InputError(os::textOf(file_), cause); }

void Source::refuseAt(std::size_t offset, const std::string& cause) const {
  if (binary_) refuse(cause);
  const std::string_view before = content().substr(0, offset);
  const auto line = 1 + std::count(before.begin(), before.end(), '\n');
  throw InputError(os::textOf(file_) + ", line " + std::to_string(line), cause);
}

void Source::refuseCutShort() const {
  refuse("The file is cut short: it ends in the middle of its data. Copy or export it again.");
}

bool Scanner::atEnd() {
  for (; at_ < text_.size(); ++at_) {
    if (comment_ != '\0' && text_[at_] == comment_) {
      at_ = std::min(text_.find('\n', at_), text_.size() - 1);
    } else if (!isBlank(text_[at_])) {
      return false;
    }
  }
  return true;
}

std::string_view Scanner::peek() {
  if (atEnd()) return {};
  std::size_t end = at_ + 1;
  while (end < text_.size() && !isBlank(text_[end]) && text_[end] != comment_) ++end;
  return text_.substr(at_, end - at_);
}

std::string_view Scanner::word() {
  const std::string_view found = peek();
  if (found.empty()) source_.refuseCutShort();
  last_ = at_;
  at_ += found.size();
  return found;
}

bool Scanner::accept(std::string_view keyword) {
  if (!sameWord(peek(), keyword)) return false;
  word();
  return true;
}

void Scanner::expect(std::string_view keyword) {
  if (const std::string_view found = word(); !sameWord(found, keyword)) refuseWord(found, excerpt(keyword));
}

double Scanner::number() {
  const std::string_view found = word();
  const auto value = toNumber(found);
  if (!value) refuseWord(found, "a number");
  return *value;
}

std::int64_t Scanner::integer() {
  const std::string_view found = word();
  const auto value = toInteger(found);
  if (!value) refuseWord(found, "a whole number");
  return *value;
}

std::int64_t Scanner::plausible(std::int64_t count) const {
  if (count < 0) refuse("A count is negative. Export the file again.");
  if (static_cast<std::size_t>(count) > text_.size() - at_) {
    refuse(
        "The file announces " + formatCount(count) +
        " entries, more than it can hold: it is cut short, or the count is wrong. Copy or export it again.");
  }
  return count;
}

std::string_view Scanner::line() {
  last_ = at_;
  const std::size_t end = std::min(text_.find('\n', at_), text_.size());
  at_ = std::min(end + 1, text_.size());
  return text_.substr(last_, end - last_);
}

std::vector<std::string_view> Scanner::row() {
  if (atEnd()) return {};
  const std::string_view whole = line();
  return split(comment_ == '\0' ? whole : whole.substr(0, whole.find(comment_)));
}

bool Scanner::skipRows(std::int64_t count) {
  for (; count > 0 && !atEnd(); --count) line();
  return count <= 0;
}

void Scanner::skipTitle() {
  for (int lines = 0; lines < 100; ++lines) {
    const std::size_t start = at_;
    const auto words = row();
    if (std::all_of(words.begin(), words.end(), toNumber)) {
      at_ = start;
      return;
    }
  }
}

void Scanner::skipPast(std::string_view marker) {
  const auto same = [](char one, char other) { return lower(one) == lower(other); };
  const auto found = std::search(text_.begin() + at_, text_.end(), marker.begin(), marker.end(), same);
  if (found == text_.end()) source_.refuseCutShort();
  at_ = found - text_.begin() + marker.size();
}

std::string_view Scanner::bytes(std::size_t size) {
  if (size > text_.size() - at_) source_.refuseCutShort();
  at_ += size;
  return text_.substr(at_ - size, size);
}

void Scanner::refuseWord(std::string_view found, const std::string& wanted) const {
  if (found.data() + found.size() == text_.data() + text_.size()) source_.refuseCutShort();
  refuse("Expected " + wanted + ", but found " + excerpt(found) +
         ". Correct it, or the count above it, or export the file again.");
}

}  // namespace wavebound::importing
