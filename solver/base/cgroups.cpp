#include "solver/base/cgroups.h"

#include <algorithm>
#include <cstdint>
#include <fstream>
#include <sstream>
#include <string>
#include <vector>

#include "solver/base/os.h"

namespace wavebound::os {
namespace {

namespace fs = std::filesystem;

std::vector<std::string> linesOf(const fs::path& file) {
  std::vector<std::string> lines;
  std::ifstream stream(file);
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  return lines;
}

bool listHolds(const std::string& list, const std::string& name) {
  return ("," + list + ",").find("," + name + ",") != std::string::npos;
}

/// From the lines "NUMBER:CONTROLLERS:GROUP". Version 2 has one hierarchy, and names no controller.
fs::path ownGroup(const fs::path& root, const std::string& controller) {
  for (const std::string& line : linesOf(root / "proc/self/cgroup")) {
    const std::size_t first = line.find(':');
    const std::size_t second = line.find(':', first + 1);
    if (second != std::string::npos && listHolds(line.substr(first + 1, second - first - 1), controller))
      return pathOf(line.substr(second + 1));
  }
  return {};
}

/// The folders of our group and of those above it. A container mounts only its own part of a hierarchy.
std::vector<fs::path> groupFolders(const fs::path& root, const std::string& controller) {
  std::vector<fs::path> folders;
  for (const std::string& line : linesOf(root / "proc/self/mountinfo")) {
    const std::size_t dash = line.find(" - cgroup");
    if (dash == std::string::npos) continue;
    std::string skipped, part, mountPoint, type, options;
    std::istringstream(line) >> skipped >> skipped >> skipped >> part >> mountPoint;
    std::istringstream(line.substr(dash)) >> skipped >> type >> skipped >> options;
    const bool unified = type == "cgroup2";
    if (!unified && !listHolds(options, controller)) continue;
    const fs::path below = ownGroup(root, unified ? "" : controller).lexically_relative(pathOf(part));
    if (below.empty() || *below.begin() == "..") continue;
    folders.push_back(root / pathOf(mountPoint).relative_path());
    for (const fs::path& name : below) folders.push_back(folders.back() / name);
  }
  return folders;
}

/// The number at this position in a file. 0 if there is none, or "max" or −1, which mean no limit.
std::int64_t numberIn(const fs::path& file, int position = 0) {
  std::ifstream stream(file);
  std::int64_t number = 0;
  for (int i = 0; i <= position; ++i) stream >> number;
  return stream && number > 0 ? number : 0;
}

template <class Number>
void tighten(std::optional<Number>& least, std::int64_t limit) {
  if (limit > 0) least = std::min(least.value_or(limit), static_cast<Number>(limit));
}

}  // namespace

std::optional<int> cgroupCores(const fs::path& root) {
  std::optional<int> cores;
  const auto allow = [&](std::int64_t quota, std::int64_t period) {
    if (period > 0) tighten(cores, (quota + period - 1) / period);
  };
  for (const fs::path& folder : groupFolders(root, "cpu")) {
    allow(numberIn(folder / "cpu.max"), numberIn(folder / "cpu.max", 1));
    allow(numberIn(folder / "cpu.cfs_quota_us"), numberIn(folder / "cpu.cfs_period_us"));
  }
  return cores;
}

std::optional<std::size_t> cgroupMemory(const fs::path& root) {
  std::optional<std::size_t> bytes;
  for (const fs::path& folder : groupFolders(root, "memory")) {
    // Beyond memory.high a process is not killed, but slowed almost to a halt.
    for (const char* limit : {"memory.max", "memory.high", "memory.limit_in_bytes"})
      tighten(bytes, numberIn(folder / limit));
  }
  return bytes;
}

}  // namespace wavebound::os
