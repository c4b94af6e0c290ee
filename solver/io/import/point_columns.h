#pragma once

#include "solver/geometry/point.h"
#include "solver/io/import/table.h"

/// What the columns and the first rows of a list of points mean.
namespace wavebound::importing {

struct Columns {
  int x = -1;
  int y = -1;
  int z = -1;
  int loop = -1;
};

/// Takes away a header of column numbers and rows that count points. Refuses a first row that could be either
/// that or a point.
void dropRowsThatAreNoPoints(const Source& source, Table& table, std::vector<std::string>& notes);

Columns chooseColumns(const Source& source, const Table& table);

bool isConstant(const Table& table, int column);

Point pointOf(const Source& source, const Table& table, const Table::Row& row, const Columns& columns);

/// Marks the rows where another column changes, if its runs make more sense as loops than as parts of one.
void startLoopsByColumns(Table& table, const Columns& columns, std::vector<std::string>& notes);

}  // namespace wavebound::importing
