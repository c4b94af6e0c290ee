#include "solver/base/simd.h"

#include <algorithm>
#include <cstdlib>
#include <string_view>

namespace wavebound::simd {
namespace {

InstructionSet supported() {
#if defined(__x86_64__)
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma")) return InstructionSet::baseline;
  const bool wide = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
                    __builtin_cpu_supports("avx512vl");
  return wide ? InstructionSet::avx512 : InstructionSet::avx2;
#else
  return InstructionSet::baseline;
#endif
}

InstructionSet allowed() {
  const char* setting = std::getenv("WAVEBOUND_SIMD");
  const std::string_view name = setting != nullptr ? setting : "";
  if (name == "baseline") return InstructionSet::baseline;
  return name == "avx2" ? InstructionSet::avx2 : InstructionSet::avx512;
}

}  // namespace

InstructionSet bestInstructionSet() {
  static const InstructionSet best = std::min(supported(), allowed());
  return best;
}

}  // namespace wavebound::simd
