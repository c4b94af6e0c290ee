#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

/// All that is asked of the operating system beyond the standard library. os_posix.cpp and os_windows.cpp
/// each implement the whole of it.
namespace wavebound::os {

/// Call it first in main(). Returns the words after the program's name, as text for pathOf().
std::vector<std::string> startProgram(int count, char** words);

/// Our texts are UTF-8. Where names are bytes, any bytes pass both ways unchanged.
std::filesystem::path pathOf(std::string_view text);
std::string textOf(const std::filesystem::path& path);

/// How many threads can work at once, within the process's affinity and quota. At least 1.
int usableCores();

/// The bytes that this process can still take: the least that the machine and the process's limits allow.
std::size_t availableMemory();

/// Asks for huge pages, which are quicker to fill and to use, if the block is large and the system has them.
void preferHugePages(void* block, std::size_t bytes);

/// Lets other threads go before this one, where the system can.
void lowerThreadPriority();

/// An unbuffered file to write. Throws std::system_error.
class File {
 public:
  enum class IfPresent { refuse, empty };

  File(const std::filesystem::path& path, IfPresent ifPresent);
  File(const File&) = delete;
  File& operator=(const File&) = delete;
  ~File();

  void write(std::string_view bytes);
  /// Drops all after the first `size` bytes, and writes on from there.
  void cutTo(std::int64_t size);
  /// Waits until the content is on the disk, and closes the file.
  void commit();

 private:
  int descriptor_;
};

/// A file on disk that has no name, and goes with its owner however the process ends. Any thread may read it.
/// Throws std::system_error.
class ScratchFile {
 public:
  ScratchFile();
  ScratchFile(const ScratchFile&) = delete;
  ScratchFile& operator=(const ScratchFile&) = delete;
  ~ScratchFile();

  void write(std::int64_t offset, const void* bytes, std::size_t count) const;
  void read(std::int64_t offset, void* bytes, std::size_t count) const;

 private:
  std::intptr_t handle_;
};

/// Throws std::system_error unless this user may change the file.
void requireWritable(const std::filesystem::path& file);

/// The columns of the terminal that shows standard error, if one does.
std::optional<int> terminalColumns();

/// Turns Ctrl-C, a plain kill or a closed terminal into a request to stop. Make it before any other thread.
class Interruption {
 public:
  Interruption();
  ~Interruption();

  std::stop_token token() const { return source_.get_token(); }

 private:
  class Listener;
  std::stop_source source_;
  std::unique_ptr<Listener> listener_;
};

}  // namespace wavebound::os
