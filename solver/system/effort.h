#pragma once

#include <cstdint>

namespace wavebound {

/// Which of the solver's ways a run has taken. They give the same results, at different speeds.
struct Effort {
  std::int64_t iterations = 0;       ///< of conjugate gradients, in the time steps
  std::int64_t substitutions = 0;    ///< with a factorised matrix, in the time steps
  std::int64_t nodalSteps = 0;       ///< steps whose time terms needed no quadrature
  std::int64_t linearPasses = 0;     ///< residuals measured by the shortcut for linear triangles
  std::int64_t projectedShapes = 0;  ///< meshes on which that shortcut needed no samples of the source
  std::int64_t draggedCells = 0;     ///< cells in which the drag of a varying damping must be sampled
};

}  // namespace wavebound
