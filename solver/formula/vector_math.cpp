#include "solver/formula/vector_math.h"

#include "solver/base/simd.h"

#if defined(WAVEBOUND_SLEEF)
using wavebound::simd::Pack2;
using wavebound::simd::Pack4;
using wavebound::simd::Pack8;

// sleef.h hides its wide functions from a file that is not compiled for them as a whole.
// clang-format off
#define WAVEBOUND_SLEEF_FUNCTIONS(UNARY, BINARY)                                                          \
  UNARY(sin, sin) UNARY(cos, cos) UNARY(tan, tan) UNARY(asin, asin) UNARY(acos, acos) UNARY(atan, atan)   \
  UNARY(sinh, sinh) UNARY(cosh, cosh) UNARY(tanh, tanh) UNARY(exp, exp) UNARY(log, log)                   \
  BINARY(power, pow) BINARY(atan2, atan2)
// clang-format on
#define WAVEBOUND_DECLARE_UNARY(op, name) \
  Pack2 Sleef_##name##d2_u10sse2(Pack2);  \
  Pack4 Sleef_##name##d4_u10avx2(Pack4);  \
  Pack8 Sleef_##name##d8_u10avx512f(Pack8);
#define WAVEBOUND_DECLARE_BINARY(op, name)      \
  Pack2 Sleef_##name##d2_u10sse2(Pack2, Pack2); \
  Pack4 Sleef_##name##d4_u10avx2(Pack4, Pack4); \
  Pack8 Sleef_##name##d8_u10avx512f(Pack8, Pack8);
extern "C" {
WAVEBOUND_SLEEF_FUNCTIONS(WAVEBOUND_DECLARE_UNARY, WAVEBOUND_DECLARE_BINARY)
}
#endif

namespace wavebound::symbolic {
namespace {

#if defined(WAVEBOUND_SLEEF)
// Each call must stand in a function of its own target, which decides how packs are passed.
#define WAVEBOUND_DEFINE_MAP(Pack, instructions)                                                         \
  template <class... Packs, class... Arrays>                                                             \
  [[gnu::target(instructions)]] void mapPacks(Pack (*function)(Packs...), double* out, int count,        \
                                              Arrays... in) {                                            \
    for (int i = 0; i < count; i += simd::width<Pack>) {                                                 \
      using Unaligned [[gnu::aligned(8), gnu::may_alias]] = Pack;                                        \
      *reinterpret_cast<Unaligned*>(out + i) = function(*reinterpret_cast<const Unaligned*>(in + i)...); \
    }                                                                                                    \
  }
WAVEBOUND_DEFINE_MAP(Pack2, "sse2")
WAVEBOUND_DEFINE_MAP(Pack4, "avx2")
WAVEBOUND_DEFINE_MAP(Pack8, "avx512f")

template <class Narrow, class Middle, class Wide, class... Arrays>
void mapBest(Narrow narrow, Middle middle, Wide wide, double* out, int count, Arrays... in) {
  const simd::InstructionSet set = simd::bestInstructionSet();
  if (set == simd::InstructionSet::avx512) return mapPacks(wide, out, count, in...);
  if (set == simd::InstructionSet::avx2) return mapPacks(middle, out, count, in...);
  mapPacks(narrow, out, count, in...);
}

bool applyWithSleef(Op op, const double* a, const double* b, double* out, int count) {
#define WAVEBOUND_CASE(op, name, ...)                                                                    \
  case Op::op:                                                                                           \
    mapBest(Sleef_##name##d2_u10sse2, Sleef_##name##d4_u10avx2, Sleef_##name##d8_u10avx512f, out, count, \
            __VA_ARGS__);                                                                                \
    return true;
#define WAVEBOUND_UNARY_CASE(op, name) WAVEBOUND_CASE(op, name, a)
#define WAVEBOUND_BINARY_CASE(op, name) WAVEBOUND_CASE(op, name, a, b)
  switch (op) {
    WAVEBOUND_SLEEF_FUNCTIONS(WAVEBOUND_UNARY_CASE, WAVEBOUND_BINARY_CASE)
    default:
      return false;
  }
}

/// Subnormal results are slow on many processors, and the tail of a pulse is full of them: they become 0.
void exponential(const double* a, double* out, int count) {
  constexpr double least = -708;
  simd::dispatch([&]<class Pack>() {
    for (int i = 0; i < count; ++i) out[i] = a[i] < least ? 0 : a[i];
  });
  applyWithSleef(Op::exp, out, nullptr, out, count);
  simd::dispatch([&]<class Pack>() {
    for (int i = 0; i < count; ++i) out[i] = a[i] < least ? 0 : out[i];
  });
}
#endif

}  // namespace

void applyToArrays(Op op, const double* a, const double* b, double* out, int count) {
#if defined(WAVEBOUND_SLEEF)
  if (op == Op::exp) return exponential(a, out, count);
  if (applyWithSleef(op, a, b, out, count)) return;
#endif
  for (int i = 0; i < count; ++i) out[i] = apply(op, a[i], b[i]);
}

}  // namespace wavebound::symbolic
