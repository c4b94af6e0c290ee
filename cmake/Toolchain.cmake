set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

# Unlike a version in find_package, it accepts the next major release too.
function(wavebound_require_version name found least)
  if(found VERSION_LESS least)
    message(FATAL_ERROR "Wavebound needs ${name} ${least} or later, and found ${found}. See docs/dependencies.md.")
  endif()
endfunction()

if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  wavebound_require_version(GCC "${CMAKE_CXX_COMPILER_VERSION}" 12)
elseif(MSVC OR NOT CMAKE_CXX_COMPILER_ID MATCHES "Clang")
  message(FATAL_ERROR "Wavebound's kernels use the vector types of GCC and Clang. On Windows, use MinGW-w64.")
endif()

# Not cached, since the answers change with the flags.
set(CMAKE_TRY_COMPILE_CONFIGURATION "${CMAKE_BUILD_TYPE}")
try_compile(library_suffices SOURCE_FROM_CONTENT library.cpp [[
  #include <charconv>
  #include <stop_token>
  int main(int, char** words) {
    double number = std::stop_token().stop_requested();
    return std::from_chars(words[0], words[0] + 1, number).ptr == nullptr;
  }]] NO_CACHE)
if(NOT library_suffices)
  message(FATAL_ERROR "This C++ library lacks std::stop_token, or std::from_chars for double. "
                      "Use libstdc++ 12 or later, or libc++ 20 or later.")
endif()

# Fused into one rounding, a·b − c·d is no longer −(c·d − a·b), and a point on an edge can lie in neither cell.
# Plain x86-64 can fuse only inside the vector kernels, which gain from it and decide nothing by a sign.
try_compile(only_kernels_fuse SOURCE_FROM_CONTENT fusing.cpp [[
  #if defined(__x86_64__) && !defined(__FMA__) && !defined(__FMA4__) && !defined(__AVX512F__)
  int main() {}
  #endif
  ]] NO_CACHE)
if(NOT only_kernels_fuse)
  add_compile_options(-ffp-contract=off)
endif()

if(MINGW AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  # GCC keeps wide vectors on Windows' stack as if it had aligned it for them.
  add_compile_options(-Wa,-muse-unaligned-vector-move)
endif()

find_program(CCACHE ccache)
if(CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER "${CCACHE}")
endif()

include(CheckLinkerFlag)
check_linker_flag(CXX -fuse-ld=mold WAVEBOUND_HAS_MOLD)
if(WAVEBOUND_HAS_MOLD)
  add_link_options(-fuse-ld=mold)
endif()
check_linker_flag(CXX LINKER:--as-needed WAVEBOUND_HAS_AS_NEEDED)
if(WAVEBOUND_HAS_AS_NEEDED)
  add_link_options(LINKER:--as-needed)
endif()

include_directories("${PROJECT_SOURCE_DIR}")
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  # GCC 12 reports overlapping and overlong copies inside std::string's own insert and operator+, and more of them
  # when <string> is precompiled.
  add_compile_options(-Wno-restrict -Wno-stringop-overflow -Wno-stringop-overread -Wno-array-bounds)
endif()
if(WAVEBOUND_WERROR)
  add_compile_options(-Werror)
endif()

# Widgets and tests gain nothing from -O3, and compile in half the time without it.
function(wavebound_compile_quickly target)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
endfunction()

# Takes the arguments of target_precompile_headers. clang-tidy parses without them, and so finds a missing include.
function(wavebound_precompile)
  if(WAVEBOUND_PRECOMPILE)
    target_precompile_headers(${ARGV})
  endif()
endfunction()
