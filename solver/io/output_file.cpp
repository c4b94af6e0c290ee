#include "solver/io/output_file.h"

#include <random>

#include "solver/base/os.h"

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

fs::path hiddenNameBeside(const fs::path& file) {
  std::random_device random;
  return file.parent_path() / (".wavebound-" + std::to_string(random()) + std::to_string(random()));
}

bool isLackOfRoom(std::error_code error) {
  return error == std::errc::no_space_on_device || error == std::errc::file_too_large;
}

}  // namespace

OutputError::OutputError(const fs::path& file, const std::string& cause)
    : std::runtime_error("Cannot write " + os::textOf(file) + ": " + cause + "."), cause_(cause) {}

OutputError::OutputError(const fs::path& file, std::error_code error)
    : OutputError(file, isLackOfRoom(error) ? "The disk has no room for more (" + error.message() + ")"
                                            : error.message()) {}

void writeAtomically(const fs::path& file, std::string_view content) {
  std::error_code ignored;
  const fs::file_status earlier = fs::status(file, ignored);
  const bool exists = fs::exists(earlier);
  if (fs::is_directory(earlier)) throw OutputError(file, "A folder has this name");
  // Renaming over a device or a pipe would destroy it.
  if (exists && !fs::is_regular_file(earlier))
    throw OutputError(file, "It is a device or a pipe, not a file");

  const fs::path target = behindLinks(file);
  const fs::path draft = hiddenNameBeside(target);
  try {
    if (exists) os::requireWritable(file);
    os::File output(draft, os::File::IfPresent::refuse);
    if (exists) fs::permissions(draft, earlier.permissions() & fs::perms::all, ignored);
    output.write(content);
    output.commit();
    fs::rename(draft, target);
  } catch (const std::system_error& error) {
    fs::remove(draft, ignored);
    throw OutputError(file, error.code());
  }
}

void makeFolder(const fs::path& folder) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) throw OutputError(folder, error.message());
}

StagingFolder::StagingFolder(const fs::path& file) : path_(hiddenNameBeside(file)) {
  std::error_code error;
  if (!fs::create_directory(path_, error))
    throw OutputError(file, (error ? error : std::make_error_code(std::errc::file_exists)).message());
  fs::permissions(path_, fs::perms::owner_all, error);
}

StagingFolder::~StagingFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

}  // namespace wavebound
