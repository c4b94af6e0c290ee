#pragma once

#include "solver/estimators/accumulated_field.h"
#include "solver/estimators/nodal_time_terms.h"

namespace wavebound {

/// What one step of the implicit scheme adds to the terms in time. Means are over the step.
struct TimeEstimates {
  double lostVelocity = 0;      ///< the mean of ‖(I − Πⁿ)U_t‖
  double projectionChange = 0;  ///< ‖(Πⁿ − Πⁿ⁻¹)∂Uⁿ⁻¹‖
  Squares meshChange;           ///< the sum of the two, with the first as a root mean square
  Gram<3> evolutionGram{};      ///< of the fields of evolutionWeights
  double evolutionMean = 0;     ///< the mean of ‖G‖
  Squares evolution;            ///< the mean of ‖G‖²
  Squares data;                 ///< Dₙ² = k³∫‖f̄ⁿ − f‖²
  Squares reconstruction;       ///< Mₙ² = 3k⁴‖∂²Uⁿ‖²
  Squares residual;             ///< k∫‖R‖²
  double oscillation = 0;       ///< ‖f̄ⁿ − fⁿ‖
  double oscillationRate = 0;   ///< ‖∂(f̄ − f)ⁿ‖
};

/// Follows γ and R through a run.
class TimeTerms {
 public:
  explicit TimeTerms(const MeshPtr& mesh) : gamma_(mesh), residual_(mesh) {}

  /// For each step in turn. The shares are on the mesh of the differences.
  TimeEstimates advance(const TimeSpan& span, const StepDifferences& differences, Shares shares);

 private:
  /// Advances γ and R, and leaves the shares of G, R and ∂²U in the estimates.
  StepProducts<double> accumulate(double k, const StepDifferences& differences, Shares shares,
                                  TimeEstimates& estimates);
  StepProducts<double> accumulateAtPoints(double k, const StepDifferences& differences, Shares shares,
                                          TimeEstimates& estimates);

  AccumulatedField gamma_;
  AccumulatedField residual_;
  std::optional<NodalTimeTerms> nodal_;  ///< while there is one, it holds their values
  int calmSteps_ = 0;
};

}  // namespace wavebound
