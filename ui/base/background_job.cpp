#include "ui/base/background_job.h"

#include <QCoreApplication>
#include <QScopeGuard>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <optional>
#include <thread>

#include "solver/base/os.h"

namespace wavebound {
namespace {

struct ThreadCensus {
  std::mutex mutex;
  std::condition_variable changed;
  int alive = 0;

  void add(int count) {
    const std::lock_guard lock(mutex);
    alive += count;
    changed.notify_all();
  }
} census;

void waitForThreads() {
  std::unique_lock lock(census.mutex);
  census.changed.wait(lock, [] { return census.alive == 0; });
}

}  // namespace

/// All that the two threads share.
struct BackgroundJob::Link {
  std::stop_source stop;
  std::mutex mutex;
  BackgroundJob* owner = nullptr;  ///< null once cancelled
  std::deque<std::function<void()>> calls;

  /// Calls the posted functions, any of which may cancel or delete the job.
  void deliver() {
    for (;;) {
      std::unique_lock lock(mutex);
      if (!owner || calls.empty()) return;
      const std::function<void()> call = std::move(calls.front());
      calls.pop_front();
      lock.unlock();
      call();
    }
  }
};

/// Lets one thread work at a time.
class BackgroundJob::Turns {
 public:
  /// Does nothing if the work is cancelled before its turn.
  void take(const std::function<void(const Context&)>& work, const Context& context) {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, context.stop, [this] { return !busy_; });
    if (context.stop.stop_requested()) return;
    busy_ = true;
    lock.unlock();
    const auto release = qScopeGuard([&] {
      lock.lock();
      busy_ = false;
      changed_.notify_all();
    });
    os::lowerThreadPriority();
    work(context);
  }

 private:
  std::mutex mutex_;
  std::condition_variable_any changed_;
  bool busy_ = false;
};

BackgroundJob::BackgroundJob(Manner manner)
    : turns_(manner == Manner::modest ? std::make_shared<Turns>() : nullptr) {}

BackgroundJob::~BackgroundJob() { cancel(); }

void BackgroundJob::start(std::function<void(const Context&)> work) {
  static std::once_flag registered;
  std::call_once(registered, qAddPostRoutine, waitForThreads);

  cancel();
  link_ = std::make_shared<Link>();
  link_->owner = this;
  Context context{link_->stop.get_token(), [link = link_](std::function<void()> call) {
                    const std::lock_guard lock(link->mutex);
                    if (!link->owner) return;
                    link->calls.push_back(std::move(call));
                    QCoreApplication::postEvent(link->owner, new QEvent(QEvent::User));
                  }};
  const auto report = [this, post = context.post](const std::optional<QString>& failure) {
    post([this, failure] {
      cancel();
      if (failure) {
        emit failed(*failure);
      } else {
        emit finished();
      }
    });
  };
  auto run = [turns = turns_, work = std::move(work), context = std::move(context), report]() mutable {
    std::optional<QString> failure;
    try {
      turns ? turns->take(work, context) : work(context);
    } catch (const std::bad_alloc&) {
      failure = "The memory ran out. Use a coarser mesh or a lower degree.";
    } catch (const std::exception& error) {
      failure = QString::fromUtf8(error.what());
    }
    report(failure);
    work = nullptr;
    context = {};
    census.add(-1);
  };
  census.add(1);
  try {
    std::thread(std::move(run)).detach();
  } catch (const std::exception&) {
    census.add(-1);
    report(
        "The memory ran out: there is no room for another thread. Close other programs, or use a coarser "
        "mesh.");
  }
}

void BackgroundJob::cancel() {
  if (!link_) return;
  const std::shared_ptr<Link> link = std::move(link_);
  link->stop.request_stop();
  const std::lock_guard lock(link->mutex);
  link->owner = nullptr;
  link->calls.clear();
}

void BackgroundJob::customEvent(QEvent*) {
  if (const std::shared_ptr<Link> link = link_) link->deliver();
}

bool BackgroundJob::anyThreadAlive() {
  const std::lock_guard lock(census.mutex);
  return census.alive > 0;
}

}  // namespace wavebound
