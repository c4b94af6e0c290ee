#pragma once

#include "ui/base/background_job.h"
#include "ui/run/run_record.h"

namespace wavebound {

class Companion;

/// Whether this is the field of the error or its map.
inline bool showsError(Layer layer) {
  return layer == Layer(FieldKind::error) || layer == Layer(Quantity::error);
}

/// Gives the frame on show its error U − Z, where there is no exact solution. That is too dear for every
/// frame and for the window's thread, so the result may lag a little.
class ErrorFrames : public QObject {
  Q_OBJECT

 public:
  enum class Wait { no, yes };

  /// Forgets all, for a new run.
  void clear();
  void request(const RunRecord& run, const Snapshot& snapshot,
               const std::shared_ptr<const Companion>& companion, Wait wait);

  /// Null until a frame is ready. Its last snapshot is the latest such frame, and its ranges cover them all.
  const RunRecord* record() const { return record_.snapshots().size() > 1 ? &record_ : nullptr; }

 signals:
  /// A frame is ready, and another may be requested.
  void ready();

 private:
  struct Maker;

  BackgroundJob job_{BackgroundJob::Manner::modest};
  std::shared_ptr<Maker> maker_;
  std::shared_ptr<const Frame> done_;  ///< the source of the latest frame
  bool busy_ = false;
  RunRecord record_;
};

}  // namespace wavebound
