#pragma once

#include <string>

#include "solver/fem/difference.h"
#include "solver/formula/separation.h"

namespace wavebound {

/// A function of x, y and t, compiled once for every mesh.
struct DataFunction {
  /// A DataSum has room for one more.
  static constexpr int mostTerms = DataSum::capacity - 1;

  std::string key;  ///< of the problem file, for messages
  BatchEvaluator evaluator;
  std::optional<std::vector<SeparatedTerm>> terms;

  DataFunction(std::string problemKey, const Formula& formula)
      : key(std::move(problemKey)), evaluator(formula), terms(separate(formula, mostTerms)) {}
};

/// A DataFunction at the quadrature points of one mesh. If it is a sum of shapes times factors in t, the
/// shapes are sampled once and a new time costs nothing per point.
class SampledFunction {
 public:
  /// Both arguments must outlive it.
  SampledFunction(const DataFunction& function, const Quadrature& quadrature);

  const DataFunction& function() const { return function_; }
  bool separated() const { return separated_; }
  const std::vector<Samples>& shapes() const { return shapes_; }

  /// The values at time t, in `room` unless the function is separated. Throws InputError if they are not
  /// finite.
  DataSum at(double t, Samples& room) const;

 private:
  const DataFunction& function_;
  const Quadrature& quadrature_;
  bool separated_;
  std::vector<Samples> shapes_;
  std::vector<Formula> factors_;
};

}  // namespace wavebound
