#include "solver/base/memory.h"

#include <new>

#include "solver/base/os.h"

namespace wavebound {
namespace {

constexpr std::align_val_t cacheLine{64};

}  // namespace

void FreeBlock::operator()(void* block) const { ::operator delete(block, cacheLine); }

Block allocateBlock(std::size_t bytes) {
  Block block(::operator new(bytes, cacheLine));
  os::preferHugePages(block.get(), bytes);
  return block;
}

}  // namespace wavebound
