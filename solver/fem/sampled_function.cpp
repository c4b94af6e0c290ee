#include "solver/fem/sampled_function.h"

#include "solver/base/text.h"

namespace wavebound {

SampledFunction::SampledFunction(const DataFunction& function, const Quadrature& quadrature)
    : function_(function), quadrature_(quadrature), separated_(function.terms.has_value()) {
  if (!function.terms) return;
  for (const SeparatedTerm& term : *function.terms) {
    factors_.push_back(term.time);
    // A shape that is not finite may still be switched off, as in if(t > 1, sqrt(x), 0).
    separated_ = separated_ && quadrature.sample(BatchEvaluator(term.space), 0, shapes_.emplace_back());
  }
  if (!separated_) shapes_.clear();
}

DataSum SampledFunction::at(double t, Samples& room) const {
  if (!separated_) {
    if (!quadrature_.sample(function_.evaluator, t, room)) quadrature_.requireFinite(room, function_.key, t);
    return dataOf(room);
  }
  DataSum sum;
  for (std::size_t term = 0; term < shapes_.size(); ++term) {
    const double factor = factors_[term](0, 0, t);
    if (!std::isfinite(factor)) throwNotFinite(function_.key, "t = " + formatNumber(t));
    sum.add(factor, shapes_[term]);
  }
  return sum;
}

}  // namespace wavebound
