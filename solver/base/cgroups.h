#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>

/// The limits that a container, a batch system or systemd sets on Linux: the tightest of this process's
/// control group and those above it, in version 1 or 2. Empty where there is none. `root` holds proc/ and
/// sys/.
namespace wavebound::os {

/// The quota of processor time, rounded up to whole cores.
std::optional<int> cgroupCores(const std::filesystem::path& root = "/");

std::optional<std::size_t> cgroupMemory(const std::filesystem::path& root = "/");

}  // namespace wavebound::os
