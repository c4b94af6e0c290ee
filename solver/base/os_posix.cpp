#if !defined(_WIN32)

#include <fcntl.h>
#include <sched.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <fstream>
#include <limits>
#include <system_error>
#include <thread>
#include <utility>

#include "solver/base/cgroups.h"
#include "solver/base/os.h"

namespace wavebound::os {
namespace {

[[noreturn]] void throwErrno() { throw std::system_error(errno, std::generic_category()); }

template <class Call, class Byte>
void transfer(const Call& call, std::intptr_t file, std::int64_t offset, Byte* bytes, std::size_t count) {
  for (std::size_t done = 0; done < count;) {
    const ssize_t moved =
        call(static_cast<int>(file), bytes + done, count - done, offset + static_cast<std::int64_t>(done));
    if (moved == 0) errno = EIO;
    if (moved <= 0 && errno != EINTR) throwErrno();
    done += std::max<ssize_t>(moved, 0);
  }
}

/// The size on the line "LABEL 123 kB" of one of Linux's reports.
std::optional<std::size_t> reportedBytes(const char* report, std::string_view label) {
  std::ifstream file(report);
  for (std::string word; file >> word; file.ignore(std::numeric_limits<std::streamsize>::max(), '\n')) {
    if (std::size_t kibibytes = 0; word == label && file >> kibibytes) return 1024 * kibibytes;
  }
  return std::nullopt;
}

std::size_t installedMemory() {
  const long pages = sysconf(_SC_PHYS_PAGES);
  if (pages <= 0) return std::numeric_limits<std::size_t>::max();
  return static_cast<std::size_t>(pages) * static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
}

}  // namespace

std::vector<std::string> startProgram(int count, char** words) {
  // A file that passes the size quota then fails like one on a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
  return {words + std::min(count, 1), words + count};
}

std::filesystem::path pathOf(std::string_view text) { return text; }

std::string textOf(const std::filesystem::path& path) { return path.native(); }

int usableCores() {
  int cores = static_cast<int>(std::thread::hardware_concurrency());
#if defined(__linux__)
  if (cpu_set_t allowed; sched_getaffinity(0, sizeof allowed, &allowed) == 0) cores = CPU_COUNT(&allowed);
#endif
  return std::max(1, std::min(cores, cgroupCores().value_or(cores)));
}

std::size_t availableMemory() {
  std::size_t least = reportedBytes("/proc/meminfo", "MemAvailable:").value_or(installedMemory());
  const auto allow = [&](std::size_t limit, std::string_view usage) {
    least = std::min(least, limit - std::min(limit, reportedBytes("/proc/self/status", usage).value_or(0)));
  };
  if (const auto limit = cgroupMemory()) allow(*limit, "VmRSS:");
  if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0) allow(limit.rlim_cur, "VmSize:");
  return least;
}

void preferHugePages([[maybe_unused]] void* block, [[maybe_unused]] std::size_t bytes) {
#if defined(MADV_HUGEPAGE)
  constexpr std::size_t hugePage = 2 << 20;
  if (std::align(hugePage, hugePage, block, bytes) != nullptr)
    madvise(block, bytes / hugePage * hugePage, MADV_HUGEPAGE);
#endif
}

void lowerThreadPriority() {
#if defined(__linux__)
  // Only on Linux does this concern the calling thread alone, and those that it starts.
  constexpr int niceness = 8;
  setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, 0) + niceness);
#endif
}

File::File(const std::filesystem::path& path, IfPresent ifPresent)
    : descriptor_(open(path.c_str(),
                       O_WRONLY | O_CREAT | O_CLOEXEC | (ifPresent == IfPresent::refuse ? O_EXCL : O_TRUNC),
                       0666)) {
  if (descriptor_ < 0) throwErrno();
}

File::~File() {
  if (descriptor_ >= 0) close(descriptor_);
}

void File::write(std::string_view bytes) {
  // A write that fills the disk comes back short, and only the next one gives the cause.
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) throwErrno();
    bytes.remove_prefix(std::max<ssize_t>(written, 0));
  }
}

void File::cutTo(std::int64_t size) {
  if (ftruncate(descriptor_, size) != 0 || lseek(descriptor_, size, SEEK_SET) < 0) throwErrno();
}

void File::commit() {
  // Not every file system can be synchronised.
  if (fsync(descriptor_) != 0 && errno != EINVAL) throwErrno();
  if (close(std::exchange(descriptor_, -1)) != 0) throwErrno();
}

// /tmp may lie in memory.
ScratchFile::ScratchFile() {
  const char* const chosen = std::getenv("TMPDIR");
  for (const char* folder : {chosen != nullptr ? chosen : "/var/tmp", "/tmp"}) {
    std::string name = std::string(folder) + "/wavebound-XXXXXX";
    handle_ = mkostemp(name.data(), O_CLOEXEC);
    if (handle_ >= 0 && unlink(name.c_str()) == 0) return;
  }
  throwErrno();
}

ScratchFile::~ScratchFile() { close(static_cast<int>(handle_)); }

void ScratchFile::write(std::int64_t offset, const void* bytes, std::size_t count) const {
  transfer(pwrite, handle_, offset, static_cast<const char*>(bytes), count);
}

void ScratchFile::read(std::int64_t offset, void* bytes, std::size_t count) const {
  transfer(pread, handle_, offset, static_cast<char*>(bytes), count);
}

void requireWritable(const std::filesystem::path& file) {
  if (access(file.c_str(), W_OK) != 0) throwErrno();
}

std::optional<int> terminalColumns() {
  if (isatty(STDERR_FILENO) == 0) return std::nullopt;
  constexpr int usual = 80;
  winsize window{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0 ? window.ws_col : usual;
}

/// A signal handler may not request a stop, so the signals are blocked and a thread waits for them.
class Interruption::Listener {
 public:
  explicit Listener(std::stop_source& source) {
    sigset_t signals{};
    sigemptyset(&signals);
    sigaddset(&signals, SIGINT);
    sigaddset(&signals, SIGTERM);
    struct sigaction hangUp {};
    sigaction(SIGHUP, nullptr, &hangUp);
    if (hangUp.sa_handler != SIG_IGN) sigaddset(&signals, SIGHUP);  // not under nohup
    pthread_sigmask(SIG_BLOCK, &signals, nullptr);
    thread_ = std::jthread([signals, &source](const std::stop_token& finished) {
      int signal = 0;
      while (sigwait(&signals, &signal) == 0 && !finished.stop_requested()) source.request_stop();
    });
  }

  ~Listener() {
    thread_.request_stop();
    pthread_kill(thread_.native_handle(), SIGINT);
  }

 private:
  std::jthread thread_;
};

Interruption::Interruption() : listener_(std::make_unique<Listener>(source_)) {}

Interruption::~Interruption() = default;

}  // namespace wavebound::os

#endif
