#include "app/terminal.h"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <utility>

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

Progress::Progress() : onTerminal_(isatty(STDERR_FILENO) != 0) {}

Progress::~Progress() { wipeProgress(); }

bool Progress::due() const {
  return onTerminal_ && std::chrono::steady_clock::now() - shown_ > std::chrono::milliseconds(100);
}

void Progress::show(const std::string& text) {
  if (!onTerminal_) return;
  // A line that wraps could not be rewritten.
  winsize window{};
  const bool sized = ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0;
  std::fprintf(stderr, "\r%.*s\033[K", (sized ? window.ws_col : 80) - 1, text.c_str());
  progressShown = true;
  shown_ = std::chrono::steady_clock::now();
}

Interruption::Interruption() {
  sigemptyset(&signals_);
  sigaddset(&signals_, SIGINT);
  sigaddset(&signals_, SIGTERM);
  struct sigaction hangUp {};
  sigaction(SIGHUP, nullptr, &hangUp);
  if (hangUp.sa_handler != SIG_IGN) sigaddset(&signals_, SIGHUP);  // not under nohup
  pthread_sigmask(SIG_BLOCK, &signals_, nullptr);
  listener_ = std::jthread([this](const std::stop_token& finished) {
    int signal = 0;
    while (sigwait(&signals_, &signal) == 0 && !finished.stop_requested()) source_.request_stop();
  });
}

Interruption::~Interruption() {
  listener_.request_stop();
  pthread_kill(listener_.native_handle(), SIGINT);
}

}  // namespace wavebound::cli
