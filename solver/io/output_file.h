#pragma once

#include <filesystem>
#include <stdexcept>
#include <string_view>

namespace wavebound {

/// A file could not be written. The message names it and the cause.
class OutputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Replaces the file in one step, or throws OutputError and leaves it as it was.
void writeAtomically(const std::filesystem::path& file, std::string_view content);

}  // namespace wavebound
