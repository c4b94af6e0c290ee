#pragma once

#include <filesystem>
#include <stdexcept>
#include <string>
#include <string_view>
#include <system_error>

namespace wavebound {

/// A file could not be written. The message names it and the cause.
class OutputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
  OutputError(const std::filesystem::path& file, const std::string& cause);

  /// Says so in plain words if the disk is full.
  OutputError(const std::filesystem::path& file, std::error_code error);
  const std::string& cause() const { return cause_; }

 private:
  std::string cause_;
};

/// Replaces the file in one step, or throws OutputError and leaves it as it was.
void writeAtomically(const std::filesystem::path& file, std::string_view content);

/// Makes the folder and those above it, unless they exist. Throws OutputError.
void makeFolder(const std::filesystem::path& folder);

/// A hidden folder beside a file, removed with all in it at the end. Throws OutputError.
class StagingFolder {
 public:
  explicit StagingFolder(const std::filesystem::path& file);
  StagingFolder(const StagingFolder&) = delete;
  StagingFolder& operator=(const StagingFolder&) = delete;
  ~StagingFolder();

  const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

}  // namespace wavebound
