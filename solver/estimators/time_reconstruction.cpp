#include "solver/estimators/time_reconstruction.h"

#include "solver/fem/rules.h"

namespace wavebound {

double meanOverStep(const std::function<double(double)>& function) {
  constexpr int pieces = 32;
  static const LineRule rule = gaussRule(2);
  double total = 0;
  for (int piece = 0; piece < pieces; ++piece) {
    for (int g = 0; g < rule.size(); ++g)
      total += rule.weights[g] * function((piece + rule.points[g]) / pieces);
  }
  return total / pieces;
}

}  // namespace wavebound
