#include "solver/io/import/array_literals.h"

#include <utility>

#include "solver/io/import/outlines.h"

namespace wavebound::importing {
namespace {

constexpr auto npos = std::string_view::npos;
constexpr std::string_view openers = "([{";
constexpr std::string_view closers = ")]}";

using Rows = std::vector<Table::Row>;

/// Reads one bracket, if it holds nothing but numbers and more such brackets.
class ArrayReader {
 public:
  ArrayReader(std::string_view text, std::size_t start) : text_(text), at_(start) {}

  std::size_t position() const { return at_; }

  std::optional<Rows> read(int depth = 0) {
    Rows rows;
    Table::Row row;
    const auto endRow = [&] {
      if (!row.cells.empty()) rows.push_back(std::exchange(row, {}));
    };
    for (++at_; at_ < text_.size() && depth < 6 && row.cells.size() < 5;) {
      const char sign = text_[at_];
      if (closers.find(sign) != npos) {
        ++at_;
        endRow();
        if (rows.size() > 1) rows.front().startsLoop = true;
        return rows;
      }
      requireFewVertices(std::ssize(rows));
      if (openers.find(sign) != npos) {
        auto inner = row.cells.empty() ? read(depth + 1) : std::nullopt;
        if (!inner) break;
        std::ranges::move(*inner, std::back_inserter(rows));
      } else if (sign == '\n' || sign == ';') {
        ++at_;
        // Within brackets of its own, a row may run over lines.
        if (sign == ';' || row.cells.size() > 1) endRow();
      } else if (!skipFiller() && !readNumber(row)) {
        break;
      }
    }
    return std::nullopt;
  }

 private:
  /// Blanks, commas, comments, and MATLAB's dots after a row. NumPy's dots, for rows left out, are none.
  bool skipFiller() {
    const std::string_view rest = text_.substr(at_);
    const bool continues = rest.starts_with("...") && at_ > 0 &&
                           text_[text_.find_last_not_of(" \t", at_ - 1)] != '\n' && !rest.starts_with("...,");
    if (rest.starts_with('#') || rest.starts_with('%') || rest.starts_with("//") || continues) {
      at_ = std::min(text_.find('\n', at_), text_.size());
    } else if (rest.starts_with(' ') || rest.starts_with('\t') || rest.starts_with(',')) {
      ++at_;
    } else {
      return false;
    }
    return true;
  }

  bool readNumber(Table::Row& row) {
    const std::string_view word = text_.substr(at_, text_.find_first_of(" \t\n,;#%()[]{}", at_) - at_);
    if (!toNumber(word) && !sameWord(word, "nan")) return false;
    if (row.cells.empty()) row.offset = at_;
    row.cells.emplace_back(word);
    at_ += word.size();
    return true;
  }

  std::string_view text_;
  std::size_t at_;
};

bool isTable(const Rows& rows) {
  const auto fits = [&](const Table::Row& row) { return row.cells.size() == rows.front().cells.size(); };
  return rows.size() >= 3 && rows.front().cells.size() >= 2 && std::ranges::all_of(rows, fits);
}

/// The line from `start` on, or as much of it as anyone would look at.
std::string_view restOfLine(std::string_view text, std::size_t start) {
  const std::string_view rest = text.substr(start, 200);
  return rest.substr(0, rest.find('\n'));
}

/// The numbers would not be the coordinates, as in "2 * [" or "] / 1000".
void refuseArithmetic(const Source& source, std::size_t start, std::size_t end) {
  const std::size_t near = std::min<std::size_t>(start, 200);
  std::string_view before = source.content().substr(start - near, near);
  before.remove_prefix(before.find_last_of("\n=") + 1);
  std::string_view after = restOfLine(source.content(), end);
  after = after.substr(0, after.find_first_of(";#%="));
  if (before.find_first_of("*/+") != npos ||
      after.substr(0, after.find("//")).find_first_of("*/+-") != npos) {
    source.refuseAt(
        start, "This array is part of a calculation, which is not carried out. List its result instead.");
  }
}

std::vector<std::string_view> wordsFrom(std::string_view text, std::size_t start) {
  return split(restOfLine(text, start), " \t,;|()[]{}");
}

bool isRowOfNumbers(std::string_view text, std::size_t start) {
  const auto words = wordsFrom(text, start);
  return words.size() > 1 && toNumber(words[0]) && toNumber(words[1]);
}

/// A row of NaN is a gap.
void append(Rows rows, Table& table) {
  bool gap = false;
  for (Table::Row& row : rows) {
    row.afterGap = std::exchange(gap, sameWord(row.cells[0], "nan") && sameWord(row.cells[1], "nan"));
    if (!gap) table.rows.push_back(std::move(row));
  }
  requireFewVertices(std::ssize(table.rows));
}

}  // namespace

Table readArrayLiterals(const Source& source) {
  const std::string_view text = source.content();
  Table table;
  if (text.find_first_of(openers) == npos) return table;
  std::size_t unread = npos;  // a bracket with many numbers, which is no array and holds none
  bool startsLine = true;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '#' || text[at] == '%' || text.substr(at).starts_with("//")) {
      at = std::min(text.find('\n', at), text.size()) - 1;
      continue;
    }
    if (blanks.find(text[at]) != npos) {
      startsLine |= text[at] == '\n';
      continue;
    }
    const bool opensLine = std::exchange(startsLine, false);
    ArrayReader reader(text, at);
    const bool opens = openers.find(text[at]) != npos;
    if (std::optional<Rows> rows = opens ? reader.read() : std::nullopt; rows && isTable(*rows)) {
      refuseArithmetic(source, at, reader.position());
      if (!table.rows.empty() && table.rows.front().cells.size() != rows->front().cells.size())
        source.refuseAt(at, "This array has other columns than the first. Keep only the arrays of x and y.");
      append(std::move(*rows), table);
      if (unread < at && unread + restOfLine(text, unread).size() > at) unread = npos;
      at = reader.position() - 1;
    } else if (opensLine && isRowOfNumbers(text, at)) {
      return {};
    } else if (opens && unread == npos && std::ranges::count_if(wordsFrom(text, at), isNumber) >= 4) {
      unread = at;
    }
  }
  if (table.rows.empty()) return table;
  if (unread != npos)
    source.refuseAt(unread, "This array holds more than plain numbers, or too few rows. List only x and y.");
  for (int column = 0; column < std::ssize(table.rows.front().cells); ++column)
    table.numericColumns.push_back(column);
  return table;
}

}  // namespace wavebound::importing
