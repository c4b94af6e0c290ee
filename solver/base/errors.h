#pragma once

#include <stdexcept>
#include <stop_token>
#include <string>

namespace wavebound {

/// A fault in what the user gave us. The command line exits with status 2; a form shows it beside the field.
class InputError : public std::runtime_error {
 public:
  /// `place` is a key of the problem file ("data.a"), a file and line, or empty. `cause` gives the remedy
  /// too.
  InputError(const std::string& place, const std::string& cause);

  const std::string& place() const { return place_; }
  const std::string& cause() const { return cause_; }

 private:
  std::string place_;
  std::string cause_;
};

/// Unwinds a long computation whose stop was requested.
class Cancelled : public std::runtime_error {
 public:
  Cancelled() : std::runtime_error("cancelled") {}
};

inline void throwIfCancelled(const std::stop_token& stop) {
  if (stop.stop_requested()) throw Cancelled();
}

}  // namespace wavebound
