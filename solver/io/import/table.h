#pragma once

#include "solver/io/import/scanner.h"

namespace wavebound::importing {

/// Rows of numbers as a spreadsheet, a script or a person writes them.
struct Table {
  struct Row {
    std::size_t offset = 0;  ///< in the file
    std::vector<std::string> cells;
    bool afterGap = false;  ///< an empty row, or one of NaN, stands above it
    bool startsLoop = false;
  };

  std::vector<std::string> headings;  ///< in lower case; empty without a header
  std::vector<Row> rows;              ///< from the first one that holds data
  std::vector<int> numericColumns;
  char separator = ' ';
  char decimalMark = '.';

  /// The number in a cell, with any grouping of thousands removed.
  std::optional<double> number(const Row& row, int column) const;
};

/// Tells the separator and the decimal mark from the first `mostRows` rows, and passes over titles.
Table readTable(const Source& source, std::size_t mostRows);

}  // namespace wavebound::importing
