#pragma once

#include <span>
#include <stop_token>
#include <vector>
#include "solver/simulation/frame.h"

namespace wavebound {

class Companion;

/// Z at each of the points, for each of the rising times: result[point][time].
std::vector<std::vector<double>> companionSignals(const Companion& companion, std::span<const Point> points,
                                                  std::span<const double> times,
                                                  const std::stop_token& stop = {});

/// Draws the error U − Z into the frames of a run that had no companion. For one thread at a time.
class ErrorPictures {
 public:
  /// The companion is that of the frames' problem.
  explicit ErrorPictures(std::shared_ptr<const Companion> companion);
  ~ErrorPictures();

  /// Sets the frame's error field.
  void addField(Frame& frame);

  /// A copy with the error field, and with its map by quadrature on the frame's own cells.
  std::shared_ptr<const Frame> complete(const Frame& frame);

 private:
  struct Probes;
  Probes& probesFor(const Frame& frame);

  std::shared_ptr<const Companion> companion_;
  std::unique_ptr<Probes> probes_;  ///< of the last display mesh
};

}  // namespace wavebound
