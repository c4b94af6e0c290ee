// A table with a point on each row. A loop ends where it returns to its first point, or where its name
// changes.
#include "solver/base/text.h"
#include "solver/io/import/formats.h"
#include "solver/io/import/outlines.h"
#include "solver/io/import/table.h"

namespace wavebound::importing {
namespace {

struct Columns {
  int x = -1;
  int y = -1;
  int z = -1;
  int loop = -1;
};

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

  columns = {};
  if (numeric.size() > 2 && runsBy(table, numeric.back(), 0)) numeric.pop_back();
  if (numeric.size() > 2 && runsBy(table, numeric.front(), 1)) numeric.erase(numeric.begin());
  if (numeric.size() == 2) return {numeric[0], numeric[1]};
  source.refuseAt(
      table.rows.front().offset,
      std::string("It is not clear which columns hold x and y. Put a header such as \"x,y\" above them") +
          (table.separator == ',' ? "; with decimal commas, separate the columns by semicolons." : "."));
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

/// A run of points in which empty rows may, or may not, have been meant to start new loops.
struct Chain {
  Loop points;
  std::vector<Loop> blocks;
};

std::vector<Chain> readChains(const Source& source, const Table& table, const Columns& columns) {
  std::vector<Chain> chains;
  bool closed = true;
  std::string name;
  const std::size_t width = std::max(table.headings.size(), table.rows.front().cells.size());
  for (const Table::Row& row : table.rows) {
    const auto isRepeatedHeading = [&] {
      return std::equal(row.cells.begin(), row.cells.end(), table.headings.begin(), table.headings.end(),
                        sameWord);
    };
    if (isRepeatedHeading()) continue;
    for (const std::string_view label : split("total totals sum mean average")) {
      if (sameWord(row.cells.front(), label))
        source.refuseAt(row.offset, "This row is a summary, not a point. Delete it.");
    }
    if (table.separator == ',' && row.cells.size() > width && table.number(row, static_cast<int>(width))) {
      source.refuseAt(row.offset,
                      "This row has more numbers than the first. If they have decimal commas, write "
                      "decimal points, or separate the columns by semicolons.");
    }
    const Point point{coordinate(source, table, row, columns.x), coordinate(source, table, row, columns.y)};
    if (columns.loop >= 0 && columns.loop < std::ssize(row.cells) && row.cells[columns.loop] != name) {
      name = row.cells[columns.loop];
      closed = true;
    } else if (!chains.empty() &&
               point == (closed ? chains.back().points.front() : chains.back().points.back())) {
      continue;
    }
    if (closed) chains.emplace_back();
    Chain& chain = chains.back();
    closed = chain.points.size() >= 3 && point == chain.points.front();
    if (closed) continue;
    if (row.afterGap || chain.blocks.empty()) chain.blocks.emplace_back();
    chain.points.push_back(point);
    chain.blocks.back().push_back(point);
  }
  return chains;
}

/// Empty rows part loops only if the points make no sense as one.
std::vector<Loop> loopsOf(const Source& source, const Chain& chain, std::vector<std::string>& notes) {
  requireInRange(chain.points);
  if (chain.points.size() < 3) {
    source.refuse("The loop that starts at " + formatPoint(chain.points.front()) +
                  " has under three points. Add more.");
  }
  const auto crossings = selfCrossings(chain.points);
  const auto isLoop = [](const Loop& block) {
    return signedArea(block) != 0 && selfCrossings(block).empty();
  };
  const bool canPart =
      chain.blocks.size() > 1 && std::all_of(chain.blocks.begin(), chain.blocks.end(), isLoop);
  if (canPart && !crossings.empty()) return chain.blocks;
  if (!crossings.empty()) {
    source.refuse(
        "The outline crosses itself at " + formatPoint(crossings.front()) +
        ". List the points in their order round it, and end each loop by repeating its first point.");
  }
  if (canPart && nestedShapes(chain.blocks).back().operation == Operation::subtract) {
    source.refuse(
        "The points after an empty row could be a hole or a notch. For a hole, end each loop by "
        "repeating its first point; for a notch, delete the empty row.");
  }
  if (canPart && notes.empty()) {
    notes.emplace_back("Joined the points across empty rows. To end a loop there, repeat its first point.");
  }
  return {chain.points};
}

}  // namespace

bool isPointList(const Source& source) {
  const std::string extension = source.extension();
  return extension == ".csv" || extension == ".tsv" ||
         (!source.isBinary() && readTable(source, 1000).rows.size() >= 2);
}

ImportedDomain readPointList(const Source& source) {
  constexpr std::size_t mostRows = limits::outlineVertices;
  if (split(source.content(), "\n", mostRows + 1).size() > mostRows) {
    source.refuse("The list passes the limit of " + formatCount(mostRows) + " rows. Simplify the outline.");
  }
  const Table table = readTable(source, mostRows);
  if (table.rows.empty()) source.refuse("No row has two numbers. Write x and y on each line.");
  const Columns columns = chooseColumns(source, table);
  std::vector<std::string> notes;
  std::vector<Loop> loops;
  for (const Chain& chain : readChains(source, table, columns)) {
    for (Loop& loop : loopsOf(source, chain, notes)) loops.push_back(std::move(loop));
  }
  if (columns.z >= 0 && !runsBy(table, columns.z, 0)) notes.emplace_back("Ignored z, which is not constant.");
  noteCrossing(loops, notes);
  return outlineDomain(nestedShapes(loops), std::move(notes));
}

}  // namespace wavebound::importing
