#pragma once

#include <QWidget>

namespace wavebound {

class RunController;

/// What the band of the true error is busy with, and the offer to go on when its budget is used up. It takes
/// no room otherwise.
class BandProgress : public QWidget {
 public:
  explicit BandProgress(RunController* run);
};

}  // namespace wavebound
