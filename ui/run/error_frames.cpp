#include "ui/run/error_frames.h"

#include <mutex>

#include "solver/simulation/error_pictures.h"

namespace wavebound {

struct ErrorFrames::Maker {
  explicit Maker(std::shared_ptr<const Companion> given) : companion(std::move(given)) {}

  Snapshot make(const Snapshot& source) {
    const std::lock_guard lock(mutex);
    if (!pictures) pictures.emplace(companion);
    return {pictures->complete(*source.frame), {}};
  }

  const std::shared_ptr<const Companion> companion;
  std::mutex mutex;
  std::optional<ErrorPictures> pictures;
};

void ErrorFrames::clear() {
  job_.cancel();
  busy_ = false;
  maker_.reset();
  done_.reset();
  record_ = {};
}

void ErrorFrames::request(const RunRecord& run, const Snapshot& snapshot,
                          const std::shared_ptr<const Companion>& companion, Wait wait) {
  if (!companion || (busy_ && wait == Wait::no)) return;
  if (!maker_ || maker_->companion != companion) {
    maker_ = std::make_shared<Maker>(companion);
    done_.reset();
  }
  if (done_ == snapshot.frame) return;
  if (record_.empty()) {
    record_ = RunRecord(run.problem(), run.info(), 0);
    record_.add(run.snapshots().front());
  }
  const auto accept = [this, source = snapshot.frame](const Snapshot& made) {
    busy_ = false;
    done_ = source;
    record_.add(made);
  };
  if (wait == Wait::yes) {
    job_.cancel();
    return accept(maker_->make(snapshot));
  }
  busy_ = true;
  job_.start([this, accept, snapshot, maker = maker_](const BackgroundJob::Context& context) {
    context.post([this, accept, made = maker->make(snapshot)] {
      accept(made);
      emit ready();
    });
  });
}

}  // namespace wavebound
