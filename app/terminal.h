#pragma once

#include <chrono>
#include <string>
#include <string_view>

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

}  // namespace wavebound::cli
