#pragma once

#include "solver/io/json_entry.h"
#include "solver/mesh/labels.h"

/// The keys `boundaries` and `regions` of a mesh inside a problem file.
namespace wavebound {

/// Refuses a label's vertex or cell that the mesh, with these counts, does not have.
MeshLabels readLabels(const JsonEntry& mesh, std::size_t vertices, std::size_t cells);

void writeLabels(const MeshLabels& labels, Json& mesh);

}  // namespace wavebound
