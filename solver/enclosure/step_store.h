#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "solver/base/errors.h"
#include "solver/base/os.h"
#include "solver/collocation/collocation.h"

namespace wavebound {

/// The disk has no room for a companion.
class StoreFull : public InputError {
 public:
  explicit StoreFull(const std::string& cause);
};

/// The steps of a companion. Only the first few megabytes stay in memory and the rest go to a scratch file,
/// so that a longer run takes no more memory. Any thread may read it.
class StepStore {
 public:
  static constexpr std::size_t usualBytes = 32 << 20;

  explicit StepStore(std::size_t bytesInMemory = usualBytes) : bytesInMemory_(bytesInMemory) {}

  /// A step on disk is rounded to single precision if that moves it by at most `allowed`. Returns by how much
  /// it did, at most. ‖v‖² must be at most Σ weightᵢ vᵢ². Throws StoreFull.
  double add(StepPolynomial step, const Vector& weights, double allowed);

  StepPolynomial operator[](int step) const;

 private:
  struct Record {
    std::int64_t offset;
    bool single;
  };

  std::size_t bytesInMemory_;
  std::vector<StepPolynomial> first_;
  std::vector<Record> records_;
  std::shared_ptr<const os::ScratchFile> file_;
  std::int64_t end_ = 0;
};

}  // namespace wavebound
