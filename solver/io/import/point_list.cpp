// A table with a point on each row. A loop ends where it returns to its first point, or where its name
// changes.
#include "solver/base/text.h"
#include "solver/io/import/array_literals.h"
#include "solver/io/import/formats.h"
#include "solver/io/import/outlines.h"
#include "solver/io/import/point_columns.h"

namespace wavebound::importing {
namespace {

/// A run of points in which empty rows may, or may not, have been meant to start new loops.
struct Chain {
  Loop points;
  std::vector<Loop> blocks;
  Box box;

  /// Whether the point is the first one again, but for rounding.
  bool isClosedBy(Point point) const {
    if (points.size() < 3) return false;
    const double edge = std::min(length(points[1] - points[0]), length(point - points.back()));
    const double gap = length(point - points[0]);
    if (gap <= 1e-9 * box.diagonal()) return true;
    // The short side of a long strip is no gap.
    return gap <= 2e-3 * edge && gap <= 2e-3 * std::abs(signedArea(points)) / box.diagonal();
  }
};

std::vector<Chain> readChains(const Source& source, const Table& table, const Columns& columns,
                              std::vector<std::string>& notes) {
  std::vector<Chain> chains;
  double widestGap = 0;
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
    const Point point = pointOf(source, table, row, columns);
    if (columns.loop >= 0 && columns.loop < std::ssize(row.cells) && row.cells[columns.loop] != name) {
      name = row.cells[columns.loop];
      closed = true;
    } else if (row.startsLoop) {
      closed = true;
    } else if (!chains.empty() &&
               point == (closed ? chains.back().points.front() : chains.back().points.back())) {
      continue;
    }
    if (closed) chains.emplace_back();
    Chain& chain = chains.back();
    closed = chain.isClosedBy(point);
    if (closed) {
      const double gap = length(point - chain.points.front());
      if (gap > 1e-6 * chain.box.diagonal()) widestGap = std::max(widestGap, gap);
      continue;
    }
    chain.box.include(point);
    if (row.afterGap || chain.blocks.empty()) chain.blocks.emplace_back();
    chain.points.push_back(point);
    chain.blocks.back().push_back(point);
  }
  if (widestGap > 0)
    notes.push_back("Closed loops that miss their first point by up to " + formatNumber(widestGap, 2) + ".");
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
    const bool firstStrays = selfCrossings({chain.points.begin() + 1, chain.points.end()}).empty();
    source.refuse(
        "The outline crosses itself at " + formatPoint(crossings.front()) +
        ". List the points in their order round it, and end each loop by repeating its first point." +
        (firstStrays ? " If the first row is a header or a count, delete it." : ""));
  }
  if (canPart && nestedShapes(chain.blocks).back().operation == Operation::subtract) {
    source.refuse(
        "The points after an empty row could be a hole or a notch. For a hole, end each loop by "
        "repeating its first point; for a notch, delete the empty row.");
  }
  const char* const joining =
      "Joined the points across empty rows. To end a loop there, repeat its first point.";
  if (canPart && (notes.empty() || notes.back() != joining)) notes.emplace_back(joining);
  return {chain.points};
}

/// The last title above the rows may hold the first point, or scale them all.
void judgeTitle(const Source& source, const Table& table, std::vector<std::string>& notes) {
  if (table.rows.empty()) return;
  const std::string_view above = trimmed(source.content().substr(0, table.rows.front().offset));
  const std::string_view title = trimmed(above.substr(above.rfind('\n') + 1));
  if (table.rows.front().cells.back() == "*" || (title.ends_with('*') && toNumber(split(title).front()))) {
    source.refuse("A factor at the top scales the numbers. In MATLAB, save the points with writematrix.");
  }
  if (title.empty() || title.find_first_of("#%") == 0 || title.starts_with("//")) return;
  const std::size_t offset = title.data() - source.content().data();
  const auto words = split(title, " \t,;:=|()[]{}");
  if (words.size() < 2 || !toNumber(words.back()) || !toNumber(words[words.size() - 2])) return;
  if (std::ranges::count(title, '[') > std::ranges::count(title, ']')) {
    source.refuseAt(offset, "This array holds more than plain numbers, or is not closed. List only x and y.");
  }
  notes.push_back("Took " + excerpt(title) + " as a title, not as a point.");
}

}  // namespace

bool isPointList(const Source& source) {
  const std::string extension = source.extension();
  return extension == ".csv" || extension == ".tsv" ||
         (!source.isBinary() &&
          (readTable(source, 1000).rows.size() >= 2 || !readArrayLiterals(source).rows.empty()));
}

ImportedDomain readPointList(const Source& source) {
  constexpr std::size_t mostRows = limits::outlineVertices;
  if (split(source.content(), "\n", mostRows + 1).size() > mostRows) {
    source.refuse("The list passes the limit of " + formatCount(mostRows) + " rows. Simplify the outline.");
  }
  std::vector<std::string> notes;
  Table table = readArrayLiterals(source);
  if (table.rows.empty()) {
    table = readTable(source, mostRows);
    judgeTitle(source, table, notes);
    dropRowsThatAreNoPoints(source, table, notes);
  }
  if (table.rows.empty()) source.refuse("No row has two numbers. Write x and y on each line.");
  const Columns columns = chooseColumns(source, table);
  startLoopsByColumns(table, columns, notes);
  std::vector<Loop> loops;
  for (const Chain& chain : readChains(source, table, columns, notes)) {
    for (Loop& loop : loopsOf(source, chain, notes)) loops.push_back(std::move(loop));
  }
  if (columns.z >= 0 && !isConstant(table, columns.z))
    notes.emplace_back("Ignored z, which is not constant.");
  noteCrossing(loops, notes);
  return outlineDomain(nestedShapes(loops), std::move(notes));
}

}  // namespace wavebound::importing
