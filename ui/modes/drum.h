#pragma once

#include <QObject>
#include <QSize>
#include <optional>

#include "solver/problem/problem.h"
#include "solver/simulation/modes.h"
#include "ui/base/background_job.h"
#include "ui/run/sampling.h"

namespace wavebound {

class Document;
class Outlines;

/// The modes of a problem, with what their pictures need.
struct DrumModes {
  static constexpr int sketchSide = 128;

  Modes found;
  std::shared_ptr<const Outlines> outlines;
  QSize sketchSize;
  std::vector<std::optional<MeshPlace>> sketch;  ///< the place of each pixel of a small picture, row by row
};

/// Finds the first modes of the document's problem in the background, and again when they would change.
class Drum : public QObject {
  Q_OBJECT

 public:
  explicit Drum(const Document* document);

  /// With 0 it rests.
  void setCount(int count);
  int count() const { return count_; }

  /// Null until they are found.
  const DrumModes* modes() const { return modes_.get(); }
  /// What it is busy with, or why there are no modes.
  const QString& state() const { return state_; }
  bool running() const { return job_.running(); }

 signals:
  void changed();

 private:
  void follow();

  const Document* document_;
  int count_ = 0;
  std::optional<std::pair<Problem, int>> asked_;
  std::shared_ptr<const DrumModes> modes_;
  QString state_;
  BackgroundJob job_{BackgroundJob::Manner::modest};
};

}  // namespace wavebound
