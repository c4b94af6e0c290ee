#include "solver/base/memory.h"

#include <sys/mman.h>
#include <sys/resource.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <limits>
#include <new>
#include <optional>
#include <string>

namespace wavebound {
namespace {

constexpr std::align_val_t cacheLine{64};

/// The number on the line of a file that starts with `label`.
std::optional<std::size_t> numberAfter(const std::string& label, const std::string& path) {
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) {
    if (!line.starts_with(label)) continue;
    char* end = nullptr;
    const char* start = line.c_str() + label.size();
    const std::size_t number = std::strtoull(start, &end, 10);
    if (end != start) return number;
  }
  return std::nullopt;
}

}  // namespace

std::size_t availableMemory() {
  constexpr std::size_t kibibyte = 1024;
  std::size_t least = std::numeric_limits<std::size_t>::max();
  const auto allow = [&](std::size_t limit, const std::string& usage) {
    const std::size_t used = kibibyte * numberAfter(usage, "/proc/self/status").value_or(0);
    least = std::min(least, limit - std::min(limit, used));
  };
  if (const auto free = numberAfter("MemAvailable:", "/proc/meminfo")) least = kibibyte * *free;
  for (const char* path : {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"}) {
    if (const auto limit = numberAfter("", path)) allow(*limit, "VmRSS:");
  }
  if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0) allow(limit.rlim_cur, "VmSize:");
  return least;
}

void FreeBlock::operator()(void* block) const { ::operator delete(block, cacheLine); }

Block allocateBlock(std::size_t bytes) {
  Block block(::operator new(bytes, cacheLine));
#if defined(MADV_HUGEPAGE)
  constexpr std::size_t hugePage = 2 << 20;
  void* first = block.get();
  if (bytes >= hugePage && std::align(hugePage, hugePage, first, bytes) != nullptr)
    madvise(first, bytes / hugePage * hugePage, MADV_HUGEPAGE);
#endif
  return block;
}

}  // namespace wavebound
