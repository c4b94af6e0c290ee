#pragma once

#include <complex>

#include "solver/base/simd.h"

/// Packs of real or complex numbers, so that one kernel serves both. Complex numbers lie as in memory, with
/// real and imaginary parts in turn.
namespace wavebound::simd {

template <class Scalar>
constexpr bool isComplex = !std::is_same_v<Scalar, double>;

template <class Scalar, class Pack>
constexpr int scalarsIn = width<Pack> / (isComplex<Scalar> ? 2 : 1);

template <class Pack>
[[gnu::always_inline]] inline Pack load(const std::complex<double>* from) {
  return load<Pack>(reinterpret_cast<const double*>(from));
}

template <class Pack>
[[gnu::always_inline]] inline void store(std::complex<double>* to, const Pack& pack) {
  store(reinterpret_cast<double*>(to), pack);
}

template <class Pack>
[[gnu::always_inline]] inline Pack gather(const std::complex<double>* from, const int* at) {
  return [&]<int... lane>(std::integer_sequence<int, lane...>) {
    return Pack{reinterpret_cast<const double*>(from + at[lane / 2])[lane % 2]...};
  }
  (std::make_integer_sequence<int, width<Pack>>());
}

/// a·b, without the library's slow care for infinities.
inline double times(double a, double b) { return a * b; }
inline std::complex<double> times(std::complex<double> a, std::complex<double> b) {
  return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

/// Each complex number of the pack times i.
template <class Pack>
[[gnu::always_inline]] inline Pack timesI(const Pack& pack) {
  return [&]<int... lane>(std::integer_sequence<int, lane...>) {
    return __builtin_shufflevector(pack, pack, (lane ^ 1)...) * Pack{(lane % 2 == 0 ? -1.0 : 1.0)...};
  }
  (std::make_integer_sequence<int, width<Pack>>());
}

/// The sum of the numbers in a pack.
template <class Scalar, class Pack>
[[gnu::always_inline]] inline Scalar total(const Pack& pack) {
  if constexpr (width<Pack> == 8) {
    return total<Scalar>(__builtin_shufflevector(pack, pack, 0, 1, 2, 3) +
                         __builtin_shufflevector(pack, pack, 4, 5, 6, 7));
  } else if constexpr (width<Pack> == 4) {
    return total<Scalar>(__builtin_shufflevector(pack, pack, 0, 1) +
                         __builtin_shufflevector(pack, pack, 2, 3));
  } else if constexpr (isComplex<Scalar>) {
    return {pack[0], pack[1]};
  } else {
    return pack[0] + pack[1];
  }
}

/// A sum of products a·b, kept as Σ a·Re b and Σ a·Im b.
template <class Scalar, class Pack>
struct Products {
  Pack byReal{}, byImaginary{};

  /// One b for the whole pack.
  void add(const Pack& a, const Scalar& b) {
    byReal += a * std::real(b);
    if constexpr (isComplex<Scalar>) byImaginary += a * b.imag();
  }

  /// Number by number.
  void add(const Pack& a, const Pack& b) {
    if constexpr (isComplex<Scalar>) {
      [&]<int... lane>(std::integer_sequence<int, lane...>) {
        byReal += a * __builtin_shufflevector(b, b, (lane & ~1)...);
        byImaginary += a * __builtin_shufflevector(b, b, (lane | 1)...);
      }
      (std::make_integer_sequence<int, width<Pack>>());
    } else {
      byReal += a * b;
    }
  }

  Pack value() const {
    if constexpr (isComplex<Scalar>) return byReal + timesI(byImaginary);
    return byReal;
  }
};

}  // namespace wavebound::simd
