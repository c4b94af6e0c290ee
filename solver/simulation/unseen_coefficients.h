#pragma once

#include <memory>

#include "solver/bounds/bound.h"
#include "solver/guarantee/culprit.h"
#include "solver/guarantee/weights.h"

namespace wavebound {

/// By how much bⁿ and dⁿ may be too small.
struct EllipticErrors {
  double b = 0;
  double d = 0;
};

/// The part of `unseen` that comes from an a or a c that varies within cells.
class UnseenCoefficients {
 public:
  virtual ~UnseenCoefficients() = default;

  /// Is shown each step, and adds to its errors. `loadWeight` is Λ. Returns why it cannot bound the step, if
  /// so.
  virtual std::optional<std::string> add(const Step& step, const StepMeasures& measures,
                                         const HistoryRow& row, double loadWeight,
                                         EllipticErrors& errors) = 0;
  /// Apart from those errors.
  virtual double total() const = 0;

  const Culprit& culprit() const { return culprit_; }
  /// Squares, in proportion to each cell's share.
  const std::vector<double>& cells() const { return cells_; }

 protected:
  Culprit culprit_;
  std::vector<double> cells_;
};

/// For the run's estimator, whose hypotheses must be met. Null if both are constant in each medium.
std::unique_ptr<UnseenCoefficients> makeUnseenCoefficients(const RunMesh& mesh,
                                                           const weights::Levers& levers);

}  // namespace wavebound
