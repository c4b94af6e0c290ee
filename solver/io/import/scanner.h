#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>
#include "solver/base/os.h"

namespace wavebound::importing {

constexpr std::string_view blanks = " \t\r\n\v\f";

std::string lowerCase(std::string_view text);
/// Compares without regard to case.
bool sameWord(std::string_view a, std::string_view b);
std::string_view trimmed(std::string_view text);
/// The first `most` pieces between separators, leaving out empty ones.
std::vector<std::string_view> split(std::string_view text, std::string_view separators = blanks,
                                    std::size_t most = 1000);
/// A piece of a file for a message: short, printable and in quotation marks.
std::string excerpt(std::string_view text);

/// A finite number as C, Fortran or a locale with a decimal comma writes it.
std::optional<double> toNumber(std::string_view word);
inline bool isNumber(std::string_view word) { return toNumber(word).has_value(); }
std::optional<std::int64_t> toInteger(std::string_view word);

/// A file to be imported: text as UTF-8 with "\n" line ends, binary data as it is.
class Source {
 public:
  Source(std::filesystem::path file, std::string bytes);

  const std::filesystem::path& file() const { return file_; }
  std::string_view content() const { return content_; }
  bool isBinary() const { return binary_; }
  /// In lower case, with the dot. It only settles what the content leaves open.
  std::string extension() const { return lowerCase(os::textOf(file_.extension())); }
  /// Where `marker`, given in lower case, first stands near the top of the file.
  std::optional<std::size_t> findNearTop(std::string_view marker) const;
  /// For each keyword, where it first opens a line, in any case. Far quicker than reading up to there.
  std::vector<std::optional<std::size_t>> findHeadings(std::span<const std::string_view> keywords) const;

  [[noreturn]] void refuse(const std::string& cause) const;
  /// Names the line that holds the byte at `offset`.
  [[noreturn]] void refuseAt(std::size_t offset, const std::string& cause) const;
  [[noreturn]] void refuseCutShort() const;

 private:
  std::filesystem::path file_;
  bool binary_;
  std::string content_;
};

/// Reads words, numbers and binary values in turn, and refuses the file if they are not there.
class Scanner {
 public:
  /// From a `comment` character to the end of its line counts as blank.
  explicit Scanner(const Source& source, std::size_t start = 0, char comment = '\0')
      : source_(source), text_(source.content()), at_(start), comment_(comment) {}
  /// Reads data that was unpacked from the source.
  Scanner(const Source& source, std::string_view data) : source_(source), text_(data) {}

  bool atEnd();
  std::string_view word();
  /// Empty at the end of the file.
  std::string_view peek();
  bool accept(std::string_view keyword);
  void expect(std::string_view keyword);
  double number();
  std::int64_t integer();
  /// A header's count, once it is clear that the rest of the file can hold so many items.
  std::int64_t count() { return plausible(integer()); }
  std::int64_t plausible(std::int64_t count) const;

  /// The rest of the current line, which is then left.
  std::string_view line();
  /// The words of the next line that has any; none at the end of the file.
  std::vector<std::string_view> row();
  /// Passes so many rows unread. False if the file ends first.
  bool skipRows(std::int64_t count);
  /// Passes the lines above the first one that holds only numbers.
  void skipTitle();
  void skipPast(std::string_view marker);

  void setByteOrder(std::endian order) { swapped_ = order != std::endian::native; }
  std::string_view bytes(std::size_t size);
  template <class Value>
  Value binary() {
    std::array<char, sizeof(Value)> raw{};
    bytes(raw.size()).copy(raw.data(), raw.size());
    if (swapped_) std::reverse(raw.begin(), raw.end());
    return std::bit_cast<Value>(raw);
  }

  [[noreturn]] void refuse(const std::string& cause) const { source_.refuseAt(last_, cause); }
  [[noreturn]] void refuseWord(std::string_view found, const std::string& wanted) const;

 private:
  const Source& source_;
  std::string_view text_;
  std::size_t at_ = 0;
  std::size_t last_ = 0;  ///< where the latest word or line began
  char comment_ = '\0';
  bool swapped_ = false;
};

}  // namespace wavebound::importing
