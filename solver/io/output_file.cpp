// Qt takes file names as Unicode, which not every name is, so the system is called directly.
#include "solver/io/output_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <random>

namespace wavebound {
namespace {

namespace fs = std::filesystem;

/// A link stays a link, even if what it points to does not exist yet.
fs::path behindLinks(fs::path file) {
  std::error_code error;
  for (int links = 0; links < 40 && fs::is_symlink(file, error); ++links)
    file = file.parent_path() / fs::read_symlink(file, error);
  return file;
}

bool writeAll(int descriptor, std::string_view content) {
  while (!content.empty()) {
    const ssize_t written = write(descriptor, content.data(), content.size());
    if (written < 0 && errno != EINTR) return false;
    content.remove_prefix(std::max<ssize_t>(written, 0));
  }
  return true;
}

}  // namespace

OutputError::OutputError(const fs::path& file, const std::string& cause)
    : std::runtime_error("Cannot write " + file.string() + ": " + cause + "."), cause_(cause) {}

OutputError systemFailure(const fs::path& file) { return {file, std::generic_category().message(errno)}; }

void writeAtomically(const fs::path& file, std::string_view content) {
  const fs::path target = behindLinks(file);
  struct stat earlier {};
  const bool exists = stat(file.c_str(), &earlier) == 0;
  if (exists && S_ISDIR(earlier.st_mode)) throw OutputError(file, "A folder has this name");
  // Renaming over a device or a pipe would destroy it.
  if (exists && !S_ISREG(earlier.st_mode)) throw OutputError(file, "It is a device or a pipe, not a file");
  if (exists && access(file.c_str(), W_OK) != 0) throw systemFailure(file);

  std::random_device random;
  const fs::path draft =
      target.parent_path() / (".wavebound-" + std::to_string(random()) + std::to_string(random()));
  const int descriptor = open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (descriptor < 0) throw systemFailure(file);
  if (exists) fchmod(descriptor, earlier.st_mode & 0777);
  // Not every file system can be synchronised.
  int failure = writeAll(descriptor, content) && (fdatasync(descriptor) == 0 || errno == EINVAL) ? 0 : errno;
  if (close(descriptor) != 0 && failure == 0) failure = errno;
  if (failure == 0 && rename(draft.c_str(), target.c_str()) != 0) failure = errno;
  if (failure == 0) return;
  unlink(draft.c_str());
  throw OutputError(file, std::generic_category().message(failure));
}

void makeFolder(const fs::path& folder) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) throw OutputError(folder, error.message());
}

StagingFolder::StagingFolder(const fs::path& file) {
  std::string name = file.parent_path() / ".wavebound-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) throw systemFailure(file);
  path_ = name;
}

StagingFolder::~StagingFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

}  // namespace wavebound
