#pragma once

#include <set>

#include "solver/io/import/dxf_records.h"

namespace wavebound::importing {

/// What a CAD program shows in model space, with blocks put in their places.
struct DxfDrawing {
  struct Hatch {
    std::vector<Path> edges;
    int style = 0;  ///< 0 hatches islands in holes; 1 does not; 2 has no holes
  };

  std::vector<Path> solid;
  std::vector<Path> dashed;  ///< centre lines, hidden edges and the like
  std::vector<Hatch> hatches;
  std::set<std::string> skipped;  ///< names for a note
  bool hasLinesOnPaper = false;
  double steepest = 0;  ///< the largest rise in z of any line
};

DxfDrawing dxfDrawing(const Source& source, std::size_t start);

}  // namespace wavebound::importing
