#include "ui/run/run_worker.h"

#include <chrono>
#include <utility>

#include "solver/simulation/simulation.h"

namespace wavebound {
namespace {

using Seconds = std::chrono::duration<double>;

double now() { return Seconds(std::chrono::steady_clock::now().time_since_epoch()).count(); }

class Worker {
 public:
  Worker(const Problem& problem, RunChannel& channel, std::stop_token stop, const RunListeners& listeners)
      : problem_(problem), channel_(channel), stop_(std::move(stop)), listeners_(listeners) {}

  void run() {
    try {
      simulation_.emplace(problem_, SimulationOptions{.stop = stop_, .onStage = listeners_.onStage});
      note();
      send();
      while (!simulation_->finished()) obey();
      report_.finished = true;
    } catch (const InputError& fault) {
      report_.fault = fault;
    }
    send();
  }

 private:
  void obey() {
    Orders orders = takeOrders();
    for (const BrushStroke& stroke : orders.strokes) paint(stroke);
    if (simulation_->row().time() < orders.hurryUntil) {
      orders.duration = 0;
      return stride(orders);
    }
    if (orders.running) {
      if (keepPace(orders)) stride(orders);
      return;
    }
    due_ = 0;
    // A pause ends on a step with a picture, and a stroke shows its effect at once.
    if (orders.steps > 0 || painted_ || framed_->row.step() != simulation_->row().step()) {
      advance(Keep::frame);
      send();
    } else {
      report_.idleAt = orders.serial;
      send();
      waitForOrders(orders, std::nullopt);
    }
  }

  Orders takeOrders() {
    throwIfCancelled(stop_);
    const std::lock_guard lock(channel_.mutex);
    Orders orders = channel_.orders;
    channel_.orders.strokes.clear();
    channel_.orders.steps = std::max(0, orders.steps - 1);
    return orders;
  }

  /// False if the time ran out first.
  bool waitForOrders(const Orders& known, std::optional<double> seconds) {
    std::unique_lock lock(channel_.mutex);
    const auto changed = [&] { return channel_.orders.serial != known.serial; };
    return seconds ? channel_.changed.wait_for(lock, stop_, Seconds(*seconds), changed)
                   : channel_.changed.wait(lock, stop_, changed);
  }

  /// Holds a quick run back to the playback speed. False if new orders came meanwhile.
  bool keepPace(const Orders& orders) {
    constexpr double shortestSleep = 0.004;
    constexpr double longestCatchUp = 0.1;
    const double start = now();
    if (due_ < start - longestCatchUp) due_ = start;
    const double share = (simulation_->nextTime() - simulation_->row().time()) / simulation_->info().endTime;
    const double next = due_ + share * orders.duration;
    if (next - start > shortestSleep && waitForOrders(orders, next - start)) return false;
    due_ = next;
    return true;
  }

  /// A large mesh's frame costs about eight steps, which a run at full speed affords only now and then.
  bool timelineWantsFrame(const Orders& orders) const {
    constexpr int largeMesh = 10'000;
    constexpr int stepsPerLargeFrame = 60;
    const HistoryRow& row = simulation_->row();
    if (simulation_->nextTime() == orders.hurryUntil) return true;
    if (orders.duration == 0 && row[Quantity::cells] > largeMesh &&
        row.step() - framed_->row.step() < stepsPerLargeFrame)
      return false;
    return simulation_->nextTime() - framed_->row.time() >= timelineSpacing_;
  }

  void stride(const Orders& orders) {
    const double frameInterval = orders.frameInterval;
    const double start = now();
    const bool forShow = !channel_.unread && start + stepSeconds_ - sentAt_ >= frameInterval;
    const bool framed =
        advance(forShow || timelineWantsFrame(orders) || painted_ ? Keep::frame : Keep::frameOfNewMesh);
    const double end = now();
    stepSeconds_ = end - start;
    const bool soonEnough = forShow || (framed && !channel_.unread && end - sentAt_ >= 0.8 * frameInterval);
    if (soonEnough && !simulation_->finished()) send();
  }

  void paint(const BrushStroke& stroke) {
    try {
      report_.strokes.push_back(simulation_->paint(stroke));
      painted_ = true;
    } catch (const InputError& refusal) {
      report_.refusal = refusal.cause();
    }
  }

  bool advance(Keep keep) {
    simulation_->advance(keep);
    painted_ = false;
    return note();
  }

  /// Adds the latest step to the report. True if it has a frame.
  bool note() {
    constexpr std::size_t timelineFrames = 200;
    const HistoryRow& row = simulation_->row();
    if (row.step() == 0) {
      report_.rows.clear();
      report_.probes.clear();
      report_.snapshots.clear();
    }
    report_.rows.push_back(row);
    report_.probes.insert(report_.probes.end(), simulation_->probes().begin(), simulation_->probes().end());
    if (simulation_->frame() == framed_) return false;
    framed_ = simulation_->frame();
    const Snapshot& snapshot = report_.snapshots.emplace_back(framed_, problem_);
    const std::size_t frames =
        std::clamp<std::size_t>(defaultFrameBudget / snapshot.valueBytes, 1, timelineFrames);
    timelineSpacing_ = 0.999 * simulation_->info().endTime / static_cast<double>(frames);
    return true;
  }

  void send() {
    if (simulation_) {
      report_.info = simulation_->info();
      report_.companion = simulation_->companion();
    }
    sentAt_ = now();
    channel_.unread = true;
    listeners_.onReport(std::exchange(report_, {}));
  }

  const Problem& problem_;
  RunChannel& channel_;
  std::stop_token stop_;
  const RunListeners& listeners_;
  std::optional<Simulation> simulation_;
  Report report_;
  std::shared_ptr<const Frame> framed_;
  bool painted_ = false;
  double timelineSpacing_ = 0;  ///< in the problem's time; the rest are on the clock
  double due_ = 0;
  double sentAt_ = 0;
  double stepSeconds_ = 0;
};

}  // namespace

void followOrders(const Problem& problem, RunChannel& channel, const std::stop_token& stop,
                  const RunListeners& listeners) {
  Worker(problem, channel, stop, listeners).run();
}

}  // namespace wavebound
