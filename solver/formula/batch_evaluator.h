#pragma once

#include <memory>
#include <span>

#include "solver/formula/formula.h"

namespace wavebound {

/// Evaluates a formula at many points with vector instructions. Any number of threads may share one.
class BatchEvaluator {
 public:
  explicit BatchEvaluator(const Formula& formula);

  /// values[i] = formula(x[i], y[i], t). Allocates nothing after a thread's first call.
  void evaluate(std::span<const double> x, std::span<const double> y, double t, double* values) const;

  /// values[j][i] = formula(x[i], y[i], times[j]). What does not depend on t is computed once a point.
  void evaluate(std::span<const double> x, std::span<const double> y, std::span<const double> times,
                std::span<double* const> values) const;

 private:
  struct Program;
  std::shared_ptr<const Program> program_;
};

}  // namespace wavebound
