#pragma once

#include "solver/io/json_entry.h"
#include "solver/mesh/labels.h"
#include "solver/problem/problem.h"

/// The keys `boundaries` and `regions` of a mesh inside a problem file.
namespace wavebound {

/// Refuses a label's vertex or cell that the mesh, with these counts, does not have.
MeshLabels readLabels(const JsonEntry& mesh, std::size_t vertices, std::size_t cells);

void writeLabels(const MeshLabels& labels, Json& mesh);

/// Where a wall's or a medium's label is both a number and another part's name, "2" in quotes means the name
/// and a bare 2 the number. Leaves the number of the part that is meant in `problem`, with a note.
void settleLabels(const JsonEntry& root, Problem& problem, std::vector<std::string>& notes);

}  // namespace wavebound
