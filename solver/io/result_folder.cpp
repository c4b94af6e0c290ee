#include "solver/io/result_folder.h"

#include <QLockFile>

#include "solver/base/os.h"
#include "solver/io/output_file.h"

namespace wavebound {

ResultFolder::ResultFolder(const std::filesystem::path& folder)
    : path_(folder),
      lock_(std::make_unique<QLockFile>(QString::fromStdString(os::textOf(folder / ".wavebound-lock")))) {
  makeFolder(folder);
  lock_->setStaleLockTime(0);  // a run may take days, so only the end of its process makes a lock stale
  // Where no lock can be written, neither can the results, and that message names the cause.
  if (!lock_->tryLock() && lock_->error() == QLockFile::LockFailedError) {
    throw OutputError(
        folder, "Another Wavebound is writing its results there. Wait for it, or choose another folder");
  }
}

ResultFolder::~ResultFolder() = default;

}  // namespace wavebound
