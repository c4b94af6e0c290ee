#pragma once

#include <vector>

#include "solver/base/arrays.h"
#include "solver/base/table.h"
#include "solver/base/workers.h"

namespace wavebound {

/// A step of collocation has eight stages, and all go through every operation side by side.
constexpr int stageCount = 8;
using Stages = simd::Pack8;

/// Stages for each unknown, or for each quadrature point of each cell in turn.
using StageVector = std::vector<Stages, CacheLineAllocator<Stages>>;

/// Calls body(i) for each i in [0, count), on all threads and with the processor's vector instructions.
/// A function that the body calls gets those only if it is inline.
template <class Body>
void forEachVectorised(Workers& workers, int count, int chunk, const Body& body) {
  workers.forEach(count, chunk, [&](int begin, int end) {
    simd::dispatch([&]<class Pack>() {
      for (int i = begin; i < end; ++i) body(i);
    });
  });
}

/// Cells in one chunk of such a loop.
constexpr int cellChunk = 32;

}  // namespace wavebound
