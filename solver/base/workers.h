#pragma once

#include <algorithm>
#include <array>
#include <memory>
#include <stop_token>
#include <vector>

#include "solver/base/simd.h"

namespace wavebound {

/// The threads of one computation. Loops are cut into chunks of a fixed size, and sums are added in the order
/// of the chunks, so no result depends on the number of threads.
class Workers {
 public:
  /// The caller counts as one of the threads; 0 suits the machine.
  explicit Workers(int threads = 1, std::stop_token stop = {});
  ~Workers();

  const std::stop_token& stop() const { return stop_; }

  /// body(begin, end) on chunks that cover [0, count). Throws Cancelled, or what the body throws.
  template <class Body>
  void forEach(int count, int chunk, const Body& body) {
    const auto task = [&](int index) { body(index * chunk, std::min(count, (index + 1) * chunk)); };
    run((count + chunk - 1) / chunk, &task,
        [](const void* closure, int index) { (*static_cast<decltype(&task)>(closure))(index); });
  }

  /// The same for a body that returns N numbers, which are added up.
  template <std::size_t N, class Body>
  std::array<double, N> sum(int count, int chunk, const Body& body) {
    partialSums_.resize((count + chunk - 1) / chunk * N);
    forEach(count, chunk, [&](int begin, int end) {
      const std::array<double, N> part = body(begin, end);
      std::copy(part.begin(), part.end(), partialSums_.begin() + begin / chunk * N);
    });
    std::array<double, N> total{};
    for (std::size_t i = 0; i < partialSums_.size(); ++i) total[i % N] += partialSums_[i];
    return total;
  }

  /// Calls `[&]<class Pack>(int first, std::array<Pack, N>& sums)` for each pack of the padded range.
  template <std::size_t N, class Kernel>
  std::array<double, N> sumPacks(int count, int chunk, const Kernel& kernel) {
    return sum<N>(simd::padded(count), chunk, [&](int begin, int end) {
      std::array<double, N> part{};
      simd::dispatch([&]<class Pack>() {
        std::array<Pack, N> sums{};
        for (int first = begin; first < end; first += simd::width<Pack>) kernel(first, sums);
        for (std::size_t i = 0; i < N; ++i) part[i] = simd::sum(sums[i]);
      });
      return part;
    });
  }

  /// Calls `[&]<class Pack>(int first)` for each pack of the padded range.
  template <class Kernel>
  void forEachPack(int count, int chunk, const Kernel& kernel) {
    forEach(simd::padded(count), chunk, [&](int begin, int end) {
      simd::dispatch([&]<class Pack>() {
        for (int first = begin; first < end; first += simd::width<Pack>) {
          kernel.template operator()<Pack>(first);
        }
      });
    });
  }

 private:
  using Task = void (*)(const void* closure, int index);
  void run(int chunks, const void* closure, Task task);

  class Pool;
  std::stop_token stop_;
  std::vector<double> partialSums_;
  std::unique_ptr<Pool> pool_;
};

}  // namespace wavebound
