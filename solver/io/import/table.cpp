#include "solver/io/import/table.h"

#include <map>
#include <utility>

namespace wavebound::importing {
namespace {

constexpr auto npos = std::string_view::npos;
constexpr std::size_t mostColumns = 64;

bool isDigit(char character) { return character >= '0' && character <= '9'; }

/// "[(1, 2)," becomes "1, 2". Brackets round one cell stay, since accountants mean a minus by them.
std::string_view unbracketed(std::string_view line) {
  const std::size_t start = line.find_first_not_of(" \t([{");
  const std::size_t end = line.find_last_not_of(" \t)]},;");
  if (start == npos || end == npos || end < start) return {};
  const std::string_view inner = line.substr(start, end + 1 - start);
  const bool opened = line.find_first_of("([{") < start;
  return inner.find_first_of("()[]{}") != npos ? line : opened ? inner : line.substr(0, end + 1);
}

/// Quotation marks protect separators.
std::vector<std::string> cellsOf(std::string_view line, char separator) {
  std::vector<std::string> cells(1);
  bool quoted = false;
  for (char character : unbracketed(line)) {
    if (character == '\t' && separator != '\t') character = ' ';
    if (character == '"') {
      quoted = !quoted;
    } else if (quoted || character != separator) {
      if (character == '#' && !quoted && cells.size() > 1 && cells.back().empty() && separator == ' ') break;
      cells.back() += character;
    } else if (separator != ' ' || !cells.back().empty()) {
      if (cells.size() == mostColumns) break;
      cells.emplace_back();
    }
  }
  for (std::string& cell : cells) {
    std::string_view text = trimmed(std::string_view(cell).substr(0, cell.find(" #")));
    if (text.starts_with('=') || text.starts_with('\''))
      text.remove_prefix(1);  // a spreadsheet's marks for text
    if (text.ends_with(';') || text.ends_with('\'')) text.remove_suffix(1);
    cell = std::string(text);
  }
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

/// The text without the marks between groups of three digits, if all of them stand where they should.
std::optional<std::string> ungrouped(std::string_view text, std::string_view mark, char decimalMark) {
  const std::size_t first = text.find(mark);
  if (first == npos) return std::nullopt;
  const std::size_t digit = text.find_first_of("0123456789");
  if (digit >= first || first - digit > 3 || text[digit] == '0' || text.find(decimalMark) < first)
    return std::nullopt;
  std::string plain(text.substr(0, first));
  for (text.remove_prefix(first); text.starts_with(mark); text.remove_prefix(3)) {
    text.remove_prefix(mark.size());
    if (text.size() < 3 || !std::all_of(text.begin(), text.begin() + 3, isDigit)) return std::nullopt;
    plain += text.substr(0, 3);
  }
  return text.empty() || text.front() == decimalMark ? std::optional(plain += text) : std::nullopt;
}

std::optional<double> numberIn(std::string_view cell, char decimalMark) {
  const char* const other = decimalMark == '.' ? "," : ".";
  for (const std::string_view mark : {other, " ", "'", "’", "\u202F", "\u2009"}) {
    if (const auto plain = ungrouped(cell, mark, decimalMark)) return toNumber(*plain);
  }
  return cell.find(other) == npos ? toNumber(cell) : std::nullopt;
}

std::vector<int> numericColumnsOf(const std::vector<std::string>& cells, char separator) {
  std::vector<int> columns;
  for (int column = 0; column < std::ssize(cells); ++column) {
    const std::string& cell = cells[column];
    const bool listed = separator == ' ' && (cell.ends_with(',') || cell.starts_with(','));  // as in "1, 2"
    if (!listed && (numberIn(cell, '.') || numberIn(cell, ','))) columns.push_back(column);
  }
  return columns;
}

bool isComment(std::string_view line) {
  const std::string_view first = line.substr(0, line.find_first_of(",; \t"));
  const bool isSpreadsheetError =
      first == "#N/A" || first == "#NV" || first.ends_with('!') || first.ends_with('?');
  return (line.starts_with('#') && !isSpreadsheetError) || line.starts_with('%') || line.starts_with("//") ||
         line.starts_with("```");
}

/// The separator that gives most of the sampled lines the same two or more columns of numbers.
void chooseLayout(const std::vector<std::string_view>& lines, Table& table) {
  int best = 0;
  for (const char separator : {';', '\t', '|', ' ', ','}) {
    std::map<std::vector<int>, int> votes;
    for (std::size_t at = 0; at < lines.size(); at += 1 + lines.size() / 200) {
      const auto columns = numericColumnsOf(cellsOf(lines[at], separator), separator);
      if (columns.size() < 2 || isComment(trimmed(lines[at])) || ++votes[columns] <= best) continue;
      best = votes[columns];
      table.separator = separator;
      table.numericColumns = columns;
    }
  }
}

/// "1,234" is read as the other numbers suggest; alone it is a fraction only between semicolons.
void chooseDecimalMark(const Source& source, Table& table) {
  const Table::Row* doubtful = nullptr;
  std::string example;
  for (const Table::Row& row : table.rows) {
    for (const int column : table.numericColumns) {
      if (column >= std::ssize(row.cells)) continue;
      const auto withPoint = numberIn(row.cells[column], '.');
      const auto withComma = numberIn(row.cells[column], ',');
      if (withPoint == withComma) continue;
      if (!withPoint || !withComma) {
        table.decimalMark = withPoint ? '.' : ',';
        return;
      }
      if (doubtful != nullptr || row.cells[column].find(',') == npos) continue;
      doubtful = &row;
      example = row.cells[column];
    }
  }
  if (doubtful == nullptr) return;
  table.decimalMark = ',';
  if (table.separator == ';') return;
  source.refuseAt(doubtful->offset,
                  "In " + excerpt(example) +
                      " the comma could mark decimals or thousands. Write the numbers with a "
                      "decimal point and without grouping.");
}

bool isComplete(const Table::Row& row, const Table& table) {
  return std::ranges::includes(numericColumnsOf(row.cells, table.separator), table.numericColumns);
}

bool isHeader(const Table::Row& row, const Table& table) {
  return std::ssize(row.cells) > table.numericColumns.back() &&
         numericColumnsOf(row.cells, table.separator).empty();
}

}  // namespace

std::optional<double> Table::number(const Row& row, int column) const {
  return column < std::ssize(row.cells) ? numberIn(row.cells[column], decimalMark) : std::nullopt;
}

Table readTable(const Source& source, std::size_t mostRows) {
  const std::string_view text = source.content();
  const std::vector<std::string_view> lines = split(text, "\n", mostRows);
  Table table;
  chooseLayout(lines, table);
  if (table.numericColumns.empty()) return table;

  bool gap = false;
  for (const std::string_view line : lines) {
    const std::size_t offset = line.data() - text.data();
    gap |= offset >= 2 && text[offset - 2] == '\n';
    const bool comment = isComment(trimmed(line));
    const std::size_t start = comment ? std::min(line.find_first_not_of(" \t#%/"), line.size()) : 0;
    Table::Row row{offset, cellsOf(line.substr(start), table.separator)};
    const auto isVoid = [](const std::string& cell) { return cell.empty() || sameWord(cell, "nan"); };
    if (std::all_of(row.cells.begin(), row.cells.end(), isVoid)) {
      gap |= !comment;
      continue;
    }
    // A title with a number in it is taken for a faulty first row, until the header comes.
    if (table.rows.size() == 1 && !comment && !isComplete(table.rows.front(), table) && isHeader(row, table))
      table.rows.clear();
    if (table.rows.empty()) {
      // A faulty first row must not pass for a title, so one number in place, among as many cells, is enough.
      const auto numeric = numericColumnsOf(row.cells, table.separator);
      const int width = table.numericColumns.back() + 1;
      const bool faulty = std::ssize(row.cells) == width && !numeric.empty() &&
                          (table.separator != ' ' || numeric.front() == 0);
      if (comment || (!isComplete(row, table) && !faulty)) {
        if (std::ssize(row.cells) < width) continue;
        table.headings.clear();
        for (const std::string& cell : row.cells) table.headings.push_back(lowerCase(cell));
        continue;
      }
    }
    if (comment) continue;
    row.afterGap = std::exchange(gap, false);
    table.rows.push_back(std::move(row));
  }
  chooseDecimalMark(source, table);
  return table;
}

}  // namespace wavebound::importing
