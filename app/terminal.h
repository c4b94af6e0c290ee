#pragma once

#include <chrono>
#include <csignal>
#include <stop_token>
#include <string>
#include <string_view>
#include <thread>

namespace wavebound::cli {

/// Writes to standard output. Throws OutputError.
void print(std::string_view text);

/// Writes "wavebound: MESSAGE" to standard error.
void report(const std::string& message);

/// A line on standard error that is rewritten in place, if that is a terminal. Any other output wipes it
/// first.
class Progress {
 public:
  Progress();
  ~Progress();

  /// Whether a new text would be shown now. Ask before building one at every step.
  bool due() const;
  void show(const std::string& text);

 private:
  bool onTerminal_;
  std::chrono::steady_clock::time_point shown_;
};

/// Turns Ctrl-C, a plain kill or a closed terminal into a request to stop. Make it before any other thread.
class Interruption {
 public:
  Interruption();
  ~Interruption();

  std::stop_token token() const { return source_.get_token(); }

 private:
  std::stop_source source_;
  sigset_t signals_{};
  std::jthread listener_;
};

}  // namespace wavebound::cli
