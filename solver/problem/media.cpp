#include "solver/problem/media.h"

#include "solver/base/errors.h"
#include "solver/geometry/segment_index.h"
#include "solver/problem/label_search.h"
#include "solver/problem/wave_data.h"

namespace wavebound {
namespace {

/// The sides of these cells that no two of them share.
std::vector<Segment> outlineOfCells(const Mesh& mesh, const std::vector<int>& cells) {
  std::vector<bool> chosen(mesh.cellCount());
  for (const int cell : cells) chosen[cell] = true;
  const std::vector<int> opposite = oppositeSides(mesh);
  const int corners = mesh.cornersPerCell();
  std::vector<Segment> sides;
  for (int side = 0; side < std::ssize(opposite); ++side) {
    if (chosen[side / corners] && (opposite[side] < 0 || !chosen[opposite[side] / corners]))
      sides.push_back({mesh.vertices[mesh.corners[side]], mesh.vertices[mesh.corners[mesh.nextSide(side)]]});
  }
  return sides;
}

}  // namespace

std::vector<Segment> outlineOfMedium(const Problem& problem, std::size_t index, double chord) {
  const Medium& medium = problem.media[index];
  if (medium.shape) return segmentsOf(regionOfMedium(problem, index, chord).loops);
  const std::vector<int> cells = labelledCells(problem.domain, medium.label, keyOfMedium(index) + ".label");
  return outlineOfCells(*problem.domain.mesh, cells);
}

Region regionOfMedium(const Problem& problem, std::size_t index, double chord) {
  try {
    return combine({Shape{problem.media[index].shape.value_or(Shape()).form}}, chord);
  } catch (const InputError& error) {
    throw InputError(keyOfMedium(index), error.cause());
  }
}

CellMedia mediaOfCells(const Problem& problem, const Mesh& mesh, double chord, const std::stop_token& stop) {
  if (problem.media.empty()) return {};
  CellMedia media{std::vector<int>(mesh.cellCount()), std::vector<bool>(problem.media.size())};
  for (std::size_t index = 0; index < problem.media.size(); ++index) {
    const SegmentIndex outline(outlineOfMedium(problem, index, chord));
    for (int cell = 0; cell < mesh.cellCount(); ++cell) {
      throwIfCancelled(stop);
      if (!outline.encloses(cellCentre(mesh, cell))) continue;
      media.ofCell[cell] = static_cast<int>(index) + 1;
      media.picks[index] = true;
    }
  }
  return media;
}

}  // namespace wavebound
