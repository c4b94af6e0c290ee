#pragma once

#include <array>
#include <cmath>
#include <cstring>
#include <type_traits>
#include <utility>

/// Vector kernels are written once, for any pack of doubles, and compiled for each instruction set.
namespace wavebound::simd {

enum class InstructionSet { baseline, avx2, avx512 };

/// The widest set that this processor has. WAVEBOUND_SIMD=baseline or avx2 in the environment narrows it.
InstructionSet bestInstructionSet();

using Pack2 = double __attribute__((vector_size(16)));
using Pack4 = double __attribute__((vector_size(32)));
using Pack8 = double __attribute__((vector_size(64)));

template <class Pack>
constexpr int width = sizeof(Pack) / sizeof(double);

/// Arrays are padded to a multiple of the widest pack.
constexpr int lanes = 8;
constexpr int padded(int count) { return (count + lanes - 1) / lanes * lanes; }

template <class Pack>
[[gnu::always_inline]] inline Pack load(const double* from) {
  Pack pack;
  std::memcpy(&pack, from, sizeof pack);
  return pack;
}

/// For a large table that is read from front to back: asks for what will be needed soon. With a dozen tables
/// in one loop, the processor does not foresee that well enough.
[[gnu::always_inline]] inline void readAhead(const void* from) {
  constexpr int bytes = 1536;
  __builtin_prefetch(static_cast<const char*>(from) + bytes);
}

template <class Pack>
[[gnu::always_inline]] inline Pack stream(const double* from) {
  readAhead(from);
  return load<Pack>(from);
}

template <class Pack>
[[gnu::always_inline]] inline void store(double* to, const Pack& pack) {
  // After a memcpy, which may change anything, a kernel would load all its pointers again.
  using Unaligned [[gnu::aligned(alignof(double))]] = Pack;
  *reinterpret_cast<Unaligned*>(to) = pack;
}

template <class Pack>
[[gnu::always_inline]] inline Pack gather(const double* from, const int* at) {
  if constexpr (width<Pack> == 2) {
    return Pack{from[at[0]], from[at[1]]};
  } else if constexpr (width<Pack> == 4) {
    return Pack{from[at[0]], from[at[1]], from[at[2]], from[at[3]]};
  } else {
    return Pack{from[at[0]], from[at[1]], from[at[2]], from[at[3]],
                from[at[4]], from[at[5]], from[at[6]], from[at[7]]};
  }
}

/// The two packs from[stride·at[i]] and from[stride·at[i] + 1], for the price of one.
template <class Pack, int stride>
[[gnu::always_inline]] inline std::array<Pack, 2> gatherPairs(const double* from, const int* at) {
  const auto pair = [&](int lane) { return load<Pack2>(from + std::ptrdiff_t{stride} * at[lane]); };
  if constexpr (width<Pack> == 2) {
    return {__builtin_shufflevector(pair(0), pair(1), 0, 2), __builtin_shufflevector(pair(0), pair(1), 1, 3)};
  } else if constexpr (width<Pack> == 4) {
    const Pack even = __builtin_shufflevector(pair(0), pair(2), 0, 1, 2, 3);
    const Pack odd = __builtin_shufflevector(pair(1), pair(3), 0, 1, 2, 3);
    return {__builtin_shufflevector(even, odd, 0, 4, 2, 6), __builtin_shufflevector(even, odd, 1, 5, 3, 7)};
  } else {
    const auto [a, b] = gatherPairs<Pack4, stride>(from, at);
    const auto [c, d] = gatherPairs<Pack4, stride>(from, at + 4);
    return {__builtin_shufflevector(a, c, 0, 1, 2, 3, 4, 5, 6, 7),
            __builtin_shufflevector(b, d, 0, 1, 2, 3, 4, 5, 6, 7)};
  }
}

template <class Pack>
[[gnu::always_inline]] inline double sum(const Pack& pack) {
  double total = 0;
  for (int lane = 0; lane < width<Pack>; ++lane) total += pack[lane];
  return total;
}

namespace detail {

template <class Pack>
void takeRoot(Pack& pack) {
  for (int lane = 0; lane < width<Pack>; ++lane) pack[lane] = std::sqrt(pack[lane]);
}

// GCC often leaves that loop scalar, and <immintrin.h> is slow to compile.
#if defined(__x86_64__)
[[gnu::target("avx2")]] inline void takeRoot(Pack4& pack) { asm("vsqrtpd %0, %0" : "+x"(pack)); }
[[gnu::target("avx512f")]] inline void takeRoot(Pack8& pack) { asm("vsqrtpd %0, %0" : "+v"(pack)); }
#endif

}  // namespace detail

template <class Pack>
[[gnu::always_inline]] inline Pack sqrt(const Pack& pack) {
  Pack root = pack;
  detail::takeRoot(root);
  return root;
}

// A comparison of packs would be compiled lane by lane, before the kernel is inlined into its target.
template <class Pack>
[[gnu::always_inline]] inline Pack abs(const Pack& pack) {
  using Bits = decltype(pack < Pack{});
  return reinterpret_cast<Pack>(reinterpret_cast<Bits>(pack) & ~reinterpret_cast<Bits>(-Pack{}));
}

namespace detail {

// `flatten` inlines the whole kernel, which is how it comes to be compiled for the target.
template <class Kernel>
[[gnu::flatten]] void runBaseline(const Kernel& kernel) {
  kernel.template operator()<Pack2>();
}

#if defined(__x86_64__)
template <class Kernel>
[[gnu::flatten, gnu::target("avx2,fma")]] void runAvx2(const Kernel& kernel) {
  kernel.template operator()<Pack4>();
}

template <class Kernel>
[[gnu::flatten, gnu::target("avx512f,avx512dq,avx512vl,avx2,fma")]] void runAvx512(const Kernel& kernel) {
  kernel.template operator()<Pack8>();
}
#endif

}  // namespace detail

/// Calls `kernel`, a lambda `[&]<class Pack>() {…}`, with the widest pack that this processor has.
template <class Kernel>
void dispatch(const Kernel& kernel) {
#if defined(__x86_64__)
  const InstructionSet set = bestInstructionSet();
  if (set == InstructionSet::avx512) return detail::runAvx512(kernel);
  if (set == InstructionSet::avx2) return detail::runAvx2(kernel);
#endif
  detail::runBaseline(kernel);
}

}  // namespace wavebound::simd
