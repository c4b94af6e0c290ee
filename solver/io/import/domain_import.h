#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "solver/problem/problem.h"

namespace wavebound {

struct ImportedDomain {
  Domain domain;
  std::vector<std::string> notes;  ///< what was dropped or changed on the way in; a sentence each
};

struct RepairedMesh;
ImportedDomain meshDomain(RepairedMesh repaired);

/// Reads a mesh or an outline, whose format is told from the content. Throws InputError that names the file.
ImportedDomain importDomain(const std::filesystem::path& file);

/// The same, for a file whose bytes are at hand. Triangle's formats look for their other half beside `file`.
ImportedDomain importDomain(const std::filesystem::path& file, std::string bytes);

}  // namespace wavebound
