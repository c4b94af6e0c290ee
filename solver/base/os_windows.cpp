#if defined(_WIN32)

#if !defined(NOMINMAX)
#define NOMINMAX
#endif
#include <fcntl.h>
#include <io.h>
#include <sys/stat.h>
#include <windows.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cerrno>
#include <limits>
#include <mutex>
#include <system_error>
#include <thread>
#include <utility>

#include "solver/base/os.h"

namespace wavebound::os {
namespace {

[[noreturn]] void throwErrno() { throw std::system_error(errno, std::generic_category()); }
[[noreturn]] void throwLastError() {
  throw std::system_error(static_cast<int>(GetLastError()), std::system_category());
}

template <class Call, class Byte>
void transfer(const Call& call, std::intptr_t file, std::int64_t offset, Byte* bytes, std::size_t count) {
  constexpr std::size_t mostAtOnce = 1 << 30;
  for (std::size_t done = 0; done < count;) {
    const std::uint64_t at = offset + done;
    OVERLAPPED place{};
    place.Offset = static_cast<DWORD>(at);
    place.OffsetHigh = static_cast<DWORD>(at >> 32U);
    DWORD moved = 0;
    if (!call(std::bit_cast<HANDLE>(file), bytes + done,
              static_cast<DWORD>(std::min(count - done, mostAtOnce)), &moved, &place) ||
        moved == 0)
      throwLastError();
    done += moved;
  }
}

std::string toUtf8(std::wstring_view wide) {
  const int size = static_cast<int>(wide.size());
  std::string text(WideCharToMultiByte(CP_UTF8, 0, wide.data(), size, nullptr, 0, nullptr, nullptr), '\0');
  WideCharToMultiByte(CP_UTF8, 0, wide.data(), size, text.data(), static_cast<int>(text.size()), nullptr,
                      nullptr);
  return text;
}

}  // namespace

// main()'s own words are in a code page that cannot spell every name.
std::vector<std::string> startProgram(int, char**) {
  SetConsoleOutputCP(CP_UTF8);
  int count = 0;
  wchar_t** wide = CommandLineToArgvW(GetCommandLineW(), &count);
  std::vector<std::string> words;
  for (int i = 1; i < count; ++i) words.push_back(toUtf8(wide[i]));
  LocalFree(wide);
  return words;
}

std::filesystem::path pathOf(std::string_view text) {
  const int size = static_cast<int>(text.size());
  std::wstring wide(MultiByteToWideChar(CP_UTF8, 0, text.data(), size, nullptr, 0), L'\0');
  MultiByteToWideChar(CP_UTF8, 0, text.data(), size, wide.data(), static_cast<int>(wide.size()));
  return wide;
}

std::string textOf(const std::filesystem::path& path) { return toUtf8(path.native()); }

int usableCores() {
  DWORD_PTR allowed = 0;
  DWORD_PTR all = 0;
  // The mask is empty for a process that spans several groups of processors.
  if (GetProcessAffinityMask(GetCurrentProcess(), &allowed, &all) && allowed != 0)
    return std::popcount(allowed);
  return std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
}

std::size_t availableMemory() {
  MEMORYSTATUSEX status{.dwLength = sizeof status};
  if (!GlobalMemoryStatusEx(&status)) return std::numeric_limits<std::size_t>::max();
  return std::min({status.ullAvailPhys, status.ullAvailPageFile, status.ullAvailVirtual});
}

// Windows gives large pages only to privileged programs.
void preferHugePages(void*, std::size_t) {}

void lowerThreadPriority() { SetThreadPriority(GetCurrentThread(), THREAD_PRIORITY_BELOW_NORMAL); }

File::File(const std::filesystem::path& path, IfPresent ifPresent)
    : descriptor_(_wopen(path.c_str(),
                         _O_WRONLY | _O_CREAT | _O_BINARY | _O_NOINHERIT |
                             (ifPresent == IfPresent::refuse ? _O_EXCL : _O_TRUNC),
                         _S_IREAD | _S_IWRITE)) {
  if (descriptor_ < 0) throwErrno();
}

File::~File() {
  if (descriptor_ >= 0) _close(descriptor_);
}

void File::write(std::string_view bytes) {
  constexpr std::size_t mostAtOnce = 1 << 30;
  while (!bytes.empty()) {
    const auto size = static_cast<unsigned>(std::min(bytes.size(), mostAtOnce));
    const int written = _write(descriptor_, bytes.data(), size);
    if (written < 0) throwErrno();
    bytes.remove_prefix(written);
  }
}

void File::cutTo(std::int64_t size) {
  errno = _chsize_s(descriptor_, size);
  if (errno != 0 || _lseeki64(descriptor_, size, SEEK_SET) < 0) throwErrno();
}

void File::commit() {
  if (_commit(descriptor_) != 0 || _close(std::exchange(descriptor_, -1)) != 0) throwErrno();
}

ScratchFile::ScratchFile() {
  std::array<wchar_t, MAX_PATH> name{};
  if (GetTempFileNameW(std::filesystem::temp_directory_path().c_str(), L"wav", 0, name.data()) == 0)
    throwLastError();
  HANDLE file = CreateFileW(name.data(), GENERIC_READ | GENERIC_WRITE, 0, nullptr, OPEN_EXISTING,
                            FILE_FLAG_DELETE_ON_CLOSE, nullptr);
  if (file == INVALID_HANDLE_VALUE) throwLastError();
  handle_ = std::bit_cast<std::intptr_t>(file);
}

ScratchFile::~ScratchFile() { CloseHandle(std::bit_cast<HANDLE>(handle_)); }

void ScratchFile::write(std::int64_t offset, const void* bytes, std::size_t count) const {
  transfer(WriteFile, handle_, offset, static_cast<const char*>(bytes), count);
}

void ScratchFile::read(std::int64_t offset, void* bytes, std::size_t count) const {
  transfer(ReadFile, handle_, offset, static_cast<char*>(bytes), count);
}

void requireWritable(const std::filesystem::path& file) {
  constexpr int writing = 2;
  if (_waccess(file.c_str(), writing) != 0) throwErrno();
}

std::optional<int> terminalColumns() {
  const HANDLE console = GetStdHandle(STD_ERROR_HANDLE);
  CONSOLE_SCREEN_BUFFER_INFO screen{};
  DWORD mode = 0;
  // A console is a terminal once it obeys escape sequences.
  if (!GetConsoleScreenBufferInfo(console, &screen) || !GetConsoleMode(console, &mode) ||
      !SetConsoleMode(console, mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING))
    return std::nullopt;
  return screen.srWindow.Right - screen.srWindow.Left + 1;
}

/// Windows calls the handler on a thread of its own, with nothing of ours.
class Interruption::Listener {
 public:
  explicit Listener(std::stop_source& source) {
    forwardTo(&source);
    SetConsoleCtrlHandler(handle, TRUE);
  }

  ~Listener() {
    SetConsoleCtrlHandler(handle, FALSE);
    forwardTo(nullptr);
  }

 private:
  static void forwardTo(std::stop_source* source) {
    const std::lock_guard lock(mutex_);
    source_ = source;
  }

  static BOOL WINAPI handle(DWORD event) {
    {
      const std::lock_guard lock(mutex_);
      if (source_ != nullptr) source_->request_stop();
    }
    // Once the console is closed, returning would end the process before it has saved its results.
    if (event == CTRL_CLOSE_EVENT) Sleep(INFINITE);
    return TRUE;
  }

  static inline std::mutex mutex_;
  static inline std::stop_source* source_ = nullptr;
};

Interruption::Interruption() : listener_(std::make_unique<Listener>(source_)) {}

Interruption::~Interruption() = default;

}  // namespace wavebound::os

#endif
