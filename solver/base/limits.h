#pragma once

#include <cstdint>

/// Sizes past which input is refused, before the memory is taken.
namespace wavebound::limits {

constexpr std::int64_t fileBytes = 512LL << 20;
/// An SVG or DXF file. Its vertices can be counted only by reading it, which must take under a second.
constexpr std::int64_t drawingBytes = 64LL << 20;
/// A problem file, without its coordinates, cells and time nodes.
constexpr std::int64_t settingsBytes = 16LL << 20;
constexpr int cells = 8'000'000;
constexpr int unknowns = 4'000'000;
constexpr int steps = 10'000'000;
constexpr int probes = 1000;
constexpr int cuts = 20;
constexpr int modes = 500;
constexpr int degree = 4;
constexpr int bisections = 40;
constexpr int formulaLength = 20'000;
constexpr int formulaNesting = 200;

}  // namespace wavebound::limits
