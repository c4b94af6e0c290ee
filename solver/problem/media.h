#pragma once

#include <stop_token>
#include <vector>

#include "solver/geometry/loops.h"
#include "solver/geometry/region.h"
#include "solver/problem/problem.h"

namespace wavebound {

/// What media[index], which has a shape, covers, with curves cut into chords of at most `chord`. Throws
/// InputError.
Region regionOfMedium(const Problem& problem, std::size_t index, double chord);

struct CellMedia {
  std::vector<int> ofCell;  ///< as Layout::media
  std::vector<bool> picks;  ///< for each medium, whether it holds a cell, even one that a later medium takes
};

/// Each cell has the last medium that holds its centre. Throws InputError or Cancelled.
CellMedia mediaOfCells(const Problem& problem, const Mesh& mesh, double chord, const std::stop_token& stop);

/// The boundary of media[index], whether it is a shape or a label. Throws InputError.
std::vector<Segment> outlineOfMedium(const Problem& problem, std::size_t index, double chord);

}  // namespace wavebound
