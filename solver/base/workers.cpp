#include "solver/base/workers.h"

#include <atomic>
#include <exception>
#include <mutex>
#include <thread>

#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

#include "solver/base/errors.h"
#include "solver/base/os.h"

namespace wavebound {
namespace {

/// Spins this often, some tens of microseconds, before sleeping: the loops of a step follow closely.
constexpr int spinsBeforeSleep = 4000;

void relax() {
#if defined(__x86_64__)
  _mm_pause();
#elif defined(__aarch64__)
  asm volatile("yield");
#endif
}

/// The far tail of a pulse underflows, and many processors are a hundred times slower on subnormal numbers.
class FlushSubnormals {
#if defined(__x86_64__)
 public:
  FlushSubnormals() { _mm_setcsr(saved_ | flushAndTreatAsZero); }
  ~FlushSubnormals() { _mm_setcsr(saved_); }

 private:
  static constexpr unsigned flushAndTreatAsZero = 0x8040;
  unsigned saved_ = _mm_getcsr();
#endif
};

}  // namespace

/// Each thread starts on its own share of the chunks, which stays in its cache from loop to loop, and then
/// helps the others. A thread that the system has put aside thus delays nobody.
class Workers::Pool {
 public:
  Pool(int threads, const std::stop_token& stop) : stop_(stop), shares_(threads) {
    for (int self = 1; self < threads; ++self) threads_.emplace_back([this, self] { serve(self); });
  }

  ~Pool() {
    closing_ = true;
    ++generation_;
    generation_.notify_all();
    for (std::thread& thread : threads_) thread.join();
  }

  void run(int chunks, const void* closure, Task task) {
    const int count = static_cast<int>(shares_.size());
    for (int i = 0; i < count; ++i) {
      shares_[i].next.store(chunks * i / count, std::memory_order_relaxed);
      shares_[i].end = chunks * (i + 1) / count;
    }
    closure_ = closure;
    task_ = task;
    open_ = true;
    ++generation_;
    if (sleepers_ > 0) generation_.notify_all();
    work(0);
    open_ = false;
    for (int spins = 0; inside_ > 0; ++spins) spins < spinsBeforeSleep ? relax() : std::this_thread::yield();
    if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
  }

 private:
  struct alignas(64) Share {
    std::atomic<int> next = 0;
    int end = 0;
  };

  void work(std::size_t self) {
    try {
      for (std::size_t offset = 0; offset < shares_.size(); ++offset) {
        Share& share = shares_[(self + offset) % shares_.size()];
        for (int index = share.next++; index < share.end; index = share.next++) {
          throwIfCancelled(stop_);
          task_(closure_, index);
        }
      }
    } catch (...) {
      const std::lock_guard lock(failureMutex_);
      failure_ = std::current_exception();
    }
  }

  void serve(int self) {
    [[maybe_unused]] const FlushSubnormals flush;
    for (unsigned seen = 0; !closing_;) {
      for (int spins = 0; generation_ == seen && spins < spinsBeforeSleep; ++spins) relax();
      if (generation_ == seen) {
        ++sleepers_;
        generation_.wait(seen);
        --sleepers_;
      }
      seen = generation_;
      ++inside_;
      if (open_) work(self);
      --inside_;
    }
  }

  const std::stop_token& stop_;
  std::vector<Share> shares_;
  const void* closure_ = nullptr;
  Task task_ = nullptr;
  std::atomic<unsigned> generation_ = 0;
  std::atomic<bool> open_ = false;
  std::atomic<bool> closing_ = false;
  std::atomic<int> inside_ = 0;
  std::atomic<int> sleepers_ = 0;
  std::mutex failureMutex_;
  std::exception_ptr failure_;
  std::vector<std::thread> threads_;
};

Workers::Workers(int threads, std::stop_token stop) : stop_(std::move(stop)) {
  // The kernels are bound by memory, which a few threads saturate.
  constexpr int mostUseful = 8;
  const int count = threads > 0 ? threads : std::min(os::usableCores(), mostUseful);
  if (count > 1) pool_ = std::make_unique<Pool>(count, stop_);
}

Workers::~Workers() = default;

void Workers::run(int chunks, const void* closure, Task task) {
  throwIfCancelled(stop_);
  [[maybe_unused]] const FlushSubnormals flush;
  if (pool_ && chunks > 1) return pool_->run(chunks, closure, task);
  for (int index = 0; index < chunks; ++index) {
    throwIfCancelled(stop_);
    task(closure, index);
  }
}

}  // namespace wavebound
