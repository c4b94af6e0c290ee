#include "solver/io/import/point_columns.h"

#include "solver/io/import/outlines.h"

namespace wavebound::importing {
namespace {

/// The column whose heading is one of these names, or has one as a word, as in "X (m)" or "point_x".
int headed(const Table& table, std::string_view names) {
  for (int column = 0; column < std::ssize(table.headings); ++column) {
    std::vector<std::string_view> words = split(table.headings[column], " _-./:()[]");
    words.emplace_back(table.headings[column]);
    for (const std::string_view word : words) {
      for (const std::string_view name : split(names)) {
        if (word == name) return column;
      }
    }
  }
  return -1;
}

/// Whether each row's value is `step` more than the one above, or for step 1 at least a larger whole number.
bool runsBy(const Table& table, int column, double step) {
  for (std::size_t at = 1; at < table.rows.size(); ++at) {
    const auto before = table.number(table.rows[at - 1], column);
    const auto value = table.number(table.rows[at], column);
    if (!before || !value) continue;
    if (step == 0 ? *value != *before : *value < *before + step || *value != std::floor(*value)) return false;
  }
  return true;
}

double coordinate(const Source& source, const Table& table, const Table::Row& row, int column) {
  if (const auto value = table.number(row, column)) return *value;
  if (column >= std::ssize(row.cells) || row.cells[column].empty()) {
    source.refuseAt(row.offset,
                    "This row lacks a coordinate. Complete or delete it; the file may be cut short.");
  }
  source.refuseAt(row.offset, "Expected a number with a decimal " +
                                  std::string(table.decimalMark == '.' ? "point" : "comma") +
                                  " like the others, but found " + excerpt(row.cells[column]) +
                                  ". Correct or delete it.");
}

std::string_view cellOf(const Table::Row& row, int column) {
  return column < std::ssize(row.cells) ? std::string_view(row.cells[column]) : std::string_view();
}

/// The rows where the column changes, from 0 to the end. None unless two runs or more have three rows, and
/// most rows go on with a run, as an empty cell does.
std::vector<std::size_t> runsOf(const Table& table, int column) {
  std::vector<std::size_t> starts{0};
  int longRuns = 0;
  for (std::size_t at = 1; at <= table.rows.size(); ++at) {
    const std::string_view cell = at < table.rows.size() ? cellOf(table.rows[at], column) : "\n";
    if (cell.empty() || cell == cellOf(table.rows[starts.back()], column)) continue;
    longRuns += at - starts.back() >= 3 ? 1 : 0;
    starts.push_back(at);
  }
  return longRuns > 1 && 2 * (starts.size() - 1) < table.rows.size() ? starts : std::vector<std::size_t>();
}

bool numbersLoops(const Table& table, int column) {
  const auto isWhole = [&](const Table::Row& row) { return toInteger(cellOf(row, column)).has_value(); };
  return !runsOf(table, column).empty() && std::ranges::all_of(table.rows, isWhole);
}

bool numbersPointsOfLoops(const Table& table, int column) {
  const auto first = toInteger(cellOf(table.rows.front(), column));
  std::int64_t count = 0;
  for (const Table::Row& row : table.rows) {
    const auto value = toInteger(cellOf(row, column));
    if (value == first && count >= 3) count = 0;
    if (!first || value != *first + count++) return false;
  }
  return true;
}

double perimeterOf(const Loop& loop) {
  double sum = 0;
  for (const Segment& edge : segmentsOf({loop})) sum += length(edge.to - edge.from);
  return sum;
}

/// A column may also number the sides of one loop. Then the parts do not nest, and closing each adds length.
bool areLoops(const std::vector<Loop>& parts, const Loop& whole) {
  double perimeter = 0;
  for (const Loop& part : parts) perimeter += perimeterOf(part);
  return perimeter <= perimeterOf(whole) || !selfCrossings(whole).empty() ||
         nestedShapes(parts).back().operation == Operation::subtract;
}

/// Written without a decimal mark or an exponent.
std::optional<std::int64_t> bareInteger(std::string_view cell) {
  return cell.find_first_not_of("0123456789") == std::string_view::npos ? toInteger(cell) : std::nullopt;
}

bool isBare(const Table::Row& row) {
  return std::ranges::all_of(row.cells,
                             [](const std::string& cell) { return bareInteger(cell).has_value(); });
}

/// The count, beside dimensions or flags, as in "5 2", "2 5" or "5 1 0".
bool countsPoints(const Table::Row& row, std::int64_t count) {
  const auto isSmall = [&](const std::string& cell) {
    return bareInteger(cell) <= 3 || bareInteger(cell) == count;
  };
  return isBare(row) && row.cells.size() <= 3 && std::ranges::all_of(row.cells, isSmall) &&
         (bareInteger(row.cells[0]) == count ||
          (row.cells[0] == "2" && bareInteger(cellOf(row, 1)) == count));
}

/// Takes away each row of one number that counts the rows up to the next such row, and starts a loop there.
void dropLoneCounts(Table& table) {
  std::vector<Table::Row> kept;
  for (auto row = table.rows.begin(); row != table.rows.end(); ++row) {
    const auto isLone = [](const Table::Row& one) { return one.cells.size() == 1; };
    const auto count = isLone(*row) ? std::find_if(row + 1, table.rows.end(), isLone) - row - 1 : 0;
    if (count >= 3 && bareInteger(row->cells[0]) == count) {
      row[1].startsLoop = true;
    } else {
      kept.push_back(std::move(*row));
    }
  }
  table.rows = std::move(kept);
}

/// "0,1" or "1,2,3", as pandas and R head columns without names.
bool numbersColumns(const Table::Row& row) {
  const std::span<const std::string> cells = std::span(row.cells).subspan(row.cells.front().empty() ? 1 : 0);
  const std::int64_t first = bareInteger(cells.front()).value_or(2);
  for (std::int64_t at = 0; at < std::ssize(cells); ++at) {
    if (first > 1 || bareInteger(cells[at]) != first + at) return false;
  }
  return cells.size() > 1;
}

/// Each loop stands under its count and repeats its first point, as in Surfer's files.
bool dropCountsOfClosedLoops(Table& table) {
  std::vector<Table::Row>& rows = table.rows;
  std::vector<bool> isCount(rows.size());
  for (std::size_t at = 0; at < rows.size();) {
    const auto count = static_cast<std::size_t>(bareInteger(rows[at].cells.front()).value_or(0));
    if (count < 4 || at + count >= rows.size() || rows[at + 1].cells != rows[at + count].cells) return false;
    isCount[at] = true;
    at += count + 1;
  }
  std::vector<Table::Row> points;
  for (std::size_t at = 0; at < rows.size(); ++at) {
    if (!isCount[at]) points.push_back(std::move(rows[at]));
  }
  rows = std::move(points);
  return true;
}

/// Whether a column writes its other whole numbers as "2.0", and has none that is bare.
bool isWrittenOtherwise(const Table& table) {
  const auto rest = std::span(table.rows).subspan(1);
  return std::ranges::any_of(table.numericColumns, [&](int column) {
    const auto isPlain = [&](const Table::Row& row) {
      return cellOf(row, column).find_first_of(".,eE") == std::string_view::npos;
    };
    const auto hasZeros = [&](const Table::Row& row) {
      return cellOf(row, column).ends_with('0') || cellOf(row, column).ends_with('.');
    };
    return std::ranges::none_of(rest, isPlain) && std::ranges::any_of(rest, hasZeros);
  });
}

/// Whether the first row continues the outline: as its closing point, a square corner, the apex between equal
/// edges, or a step along a finely drawn curve.
bool firstRowFits(const Table& table) {
  if (table.numericColumns.size() > 2 && !runsBy(table, table.numericColumns[2], 0)) return true;
  Loop points;
  for (const Table::Row& row : table.rows) {
    points.push_back({table.number(row, table.numericColumns[0]).value_or(0),
                      table.number(row, table.numericColumns[1]).value_or(0)});
  }
  const Point first = points.front();
  const Point ahead = points[1] - first;
  const Point behind = points.back() - first;
  const bool isFine = points.size() > 12 && length(ahead) < 2 * length(points[2] - points[1]);
  return std::ranges::count(points, first) > 1 || (ahead.x * ahead.y == 0 && behind.x * behind.y == 0) ||
         isFine || (ahead != behind && std::abs(length(ahead) - length(behind)) < 0.01 * length(ahead));
}

}  // namespace

void dropRowsThatAreNoPoints(const Source& source, Table& table, std::vector<std::string>& notes) {
  dropLoneCounts(table);
  if (table.rows.size() < 4) return;
  if (dropCountsOfClosedLoops(table)) {
    notes.emplace_back("Took the row above each loop as the count of its points.");
    return;
  }
  const Table::Row& first = table.rows.front();
  const std::int64_t others = std::ssize(table.rows) - 1;
  const bool restCloses = table.rows[1].cells == table.rows.back().cells;
  const bool isHeader = table.headings.empty() && numbersColumns(first);
  if (!isHeader && !countsPoints(first, others) && !(restCloses && countsPoints(first, others - 1))) return;
  const std::string meaning = isHeader ? "a header of column numbers" : "the count of points";
  if (first.cells.front().empty() || first.cells.size() < table.rows[1].cells.size() || restCloses ||
      isWrittenOtherwise(table)) {
    notes.push_back("Took the first row as " + meaning + ".");
    table.rows.erase(table.rows.begin());
    return;
  }
  // A row such as "4 0" is a corner far more often than a count, unless no other row looks like it.
  const bool isSize =
      std::ranges::count(first.cells, "2") > 0 || std::ranges::count_if(table.rows, isBare) == 1;
  if (table.headings.empty() && (isHeader ? others > 3 : isSize) && !firstRowFits(table)) {
    source.refuseAt(first.offset,
                    "The first row could be a point, or " + meaning +
                        ". If it is a point, put the header \"x,y\" above it; if not, delete it.");
  }
}

Columns chooseColumns(const Source& source, const Table& table) {
  Columns columns{headed(table, "x e east easting lon long longitude rechtswert points:0"),
                  headed(table, "y n north northing lat latitude hochwert points:1"),
                  headed(table, "z points:2"), headed(table, "loop ring part polygon contour")};
  std::vector<int> numeric = table.numericColumns;
  const auto isNumeric = [&](int column) { return std::count(numeric.begin(), numeric.end(), column) > 0; };
  if (const Columns plain{headed(table, "x"), headed(table, "y")}; plain.x >= 0 && plain.y >= 0) {
    columns = {plain.x, plain.y, columns.z, columns.loop};
  }
  // Between blanks, a heading of several words would shift the rest.
  const bool aligned = table.separator != ' ' || table.headings.size() == table.rows.front().cells.size();
  if (aligned && columns.x != columns.y && isNumeric(columns.x) && isNumeric(columns.y)) return columns;

  if (table.rows.size() == 2 && numeric.size() > 2)
    source.refuse(
        "The coordinates run along two rows. Transpose them, so that each row has one x and one y.");
  columns = {};
  if (numeric.size() > 2 && runsBy(table, numeric.back(), 0)) numeric.pop_back();
  if (numeric.size() > 2 && runsBy(table, numeric.front(), 1)) numeric.erase(numeric.begin());
  // What numbers the loops, and the points within each.
  for (const auto isNumbering : {numbersLoops, numbersPointsOfLoops}) {
    if (numeric.size() < 3) break;
    const bool first = isNumbering(table, numeric.front());
    if (first != isNumbering(table, numeric.back()))
      numeric.erase(first ? numeric.begin() : numeric.end() - 1);
  }
  if (numeric.size() == 2) return {numeric[0], numeric[1]};
  source.refuseAt(
      table.rows.front().offset,
      std::string("It is not clear which columns hold x and y. Put a header such as \"x,y\" above them") +
          (table.separator == ',' ? "; with decimal commas, separate the columns by semicolons." : "."));
}

bool isConstant(const Table& table, int column) { return runsBy(table, column, 0); }

Point pointOf(const Source& source, const Table& table, const Table::Row& row, const Columns& columns) {
  return {coordinate(source, table, row, columns.x), coordinate(source, table, row, columns.y)};
}

void startLoopsByColumns(Table& table, const Columns& columns, std::vector<std::string>& notes) {
  Loop whole;
  for (const Table::Row& row : table.rows) {
    const auto x = table.number(row, columns.x);
    const auto y = table.number(row, columns.y);
    if (!x || !y) return;
    whole.push_back({*x, *y});
  }
  requireInRange(whole);
  for (int column = 0; column < std::ssize(table.rows.front().cells); ++column) {
    if (column == columns.x || column == columns.y || column == columns.loop) continue;
    const std::vector<std::size_t> starts = runsOf(table, column);
    std::vector<Loop> parts;
    for (std::size_t run = 1; run < starts.size(); ++run) {
      Loop& part = parts.emplace_back(whole.begin() + starts[run - 1], whole.begin() + starts[run]);
      if (part.size() > 1 && part.back() == part.front()) part.pop_back();
    }
    const auto isSimple = [](const Loop& part) {
      return signedArea(part) != 0 && selfCrossings(part).empty();
    };
    if (std::ranges::count_if(parts, isSimple) < 2) continue;
    const std::string name =
        "column " +
        (column < std::ssize(table.headings) ? excerpt(table.headings[column]) : std::to_string(column + 1));
    if (!std::ranges::all_of(parts, isSimple) || !areLoops(parts, whole)) {
      notes.push_back("Joined the points across the changes in " + name +
                      ". If it numbers loops, head it \"loop\".");
      continue;
    }
    if (std::all_of(starts.begin(), starts.end() - 1,
                    [&](std::size_t row) { return table.rows[row].startsLoop; }))
      continue;
    notes.push_back("Started a new loop where " + name + " changes.");
    for (std::size_t run = 0; run < parts.size(); ++run) table.rows[starts[run]].startsLoop = true;
  }
}

}  // namespace wavebound::importing
