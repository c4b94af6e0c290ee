#pragma once

#include "solver/io/import/dxf_records.h"

/// The lines that DXF's entities draw.
namespace wavebound::importing {

/// None for an entity that draws no line. `following` are the records after it, which hold a POLYLINE's
/// vertices.
std::optional<Path> dxfPath(const DxfRecord& entity, std::span<const DxfRecord> following,
                            const Transform& placement);

/// How far the entity rises in z.
double dxfRise(const DxfRecord& entity, std::span<const DxfRecord> following);

/// The edges of a HATCH's boundary, islands included.
std::vector<Path> dxfHatchEdges(const DxfRecord& hatch, const Transform& placement);

}  // namespace wavebound::importing
