#include "app/terminal.h"

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <utility>

#include "solver/base/os.h"
#include "solver/io/output_file.h"

namespace wavebound::cli {
namespace {

bool progressShown = false;

void wipeProgress() {
  if (std::exchange(progressShown, false)) std::fputs("\r\033[K", stderr);
}

}  // namespace

void print(std::string_view text) {
  wipeProgress();
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw OutputError("standard output", std::generic_category().message(errno));
  }
}

void report(const std::string& message) {
  wipeProgress();
  // A name from a file must not steer the terminal.
  std::string line = "wavebound: " + message + "\n";
  std::ranges::replace_if(
      line, [](unsigned char letter) { return letter < ' ' && letter != '\n'; }, '?');
  std::fputs(line.c_str(), stderr);
}

Progress::Progress() : onTerminal_(os::terminalColumns().has_value()) {}

Progress::~Progress() { wipeProgress(); }

bool Progress::due() const {
  return onTerminal_ && std::chrono::steady_clock::now() - shown_ > std::chrono::milliseconds(100);
}

void Progress::show(const std::string& text) {
  const std::optional<int> columns = os::terminalColumns();
  if (!columns) return;
  // A line that wraps could not be rewritten.
  std::fprintf(stderr, "\r%.*s\033[K", *columns - 1, text.c_str());
  progressShown = true;
  shown_ = std::chrono::steady_clock::now();
}

}  // namespace wavebound::cli
