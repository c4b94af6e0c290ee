#pragma once

#include <cstddef>
#include <memory>

namespace wavebound {

struct FreeBlock {
  void operator()(void* block) const;
};
using Block = std::unique_ptr<void, FreeBlock>;

/// Uninitialised memory on a cache line. A large block asks for huge pages, which are quicker to use.
Block allocateBlock(std::size_t bytes);

}  // namespace wavebound
