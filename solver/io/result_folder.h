#pragma once

#include <filesystem>
#include <memory>

class QLockFile;

namespace wavebound {

/// The folder of one command's results, made if it is missing, and barred to other commands while this lives.
/// The lock of one that has crashed bars nothing. Throws OutputError.
class ResultFolder {
 public:
  explicit ResultFolder(const std::filesystem::path& folder);
  ~ResultFolder();

  std::filesystem::path operator/(const std::filesystem::path& name) const { return path_ / name; }

 private:
  std::filesystem::path path_;
  std::unique_ptr<QLockFile> lock_;
};

}  // namespace wavebound
