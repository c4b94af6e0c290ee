#pragma once

#include <array>

#include "solver/io/json.h"
#include "solver/io/problem_file.h"

/// What the reader, the writer and the overrides of problem files share.
namespace wavebound {

constexpr int problemFormat = 1;

/// The names of each choice in the order of its enumeration.
inline constexpr std::array operationNames{"add", "subtract", "intersect"};
inline constexpr std::array cellNames{"triangles", "quadrilaterals"};
inline constexpr std::array wallKindNames{"fixed", "free", "open"};
inline constexpr std::array rectangleSideNames{"bottom", "right", "top", "left"};

template <class Choice, std::size_t Count>
const char* nameOf(Choice choice, const std::array<const char*, Count>& names) {
  return names.at(static_cast<std::size_t>(choice));
}

/// Throws InputError with the key as its place.
OpenedProblem readProblem(const Json& document, const std::filesystem::path& folder);

Json writeProblem(const Problem& problem);

}  // namespace wavebound
