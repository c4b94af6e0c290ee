#pragma once

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string_view>

#include "solver/base/errors.h"

namespace wavebound {

/// Crashes, so that libFuzzer keeps the input.
inline void require(bool holds, const char* promise) {
  if (holds) return;
  std::fprintf(stderr, "Broken promise: %s\n", promise);
  std::abort();
}

/// The only exception that bad input may cause is InputError.
template <class Check>
int fuzz(const std::uint8_t* data, std::size_t size, const Check& check) {
  try {
    check(std::string_view(reinterpret_cast<const char*>(data), size));
  } catch (const InputError& error) {
    require(!error.cause().empty(), "a refusal names its cause");
  }
  return 0;
}

}  // namespace wavebound
