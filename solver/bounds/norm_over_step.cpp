#include "solver/bounds/norm_over_step.h"

namespace wavebound {
namespace {

/// visit(entry of the Gram matrix, power of x, its factor there) for ‖Σ weightᵢ(x)·partᵢ‖².
template <class Visit>
void expandSquare(std::span<const Polynomial> weights, const Visit& visit) {
  for (std::size_t i = 0, entry = 0; i < weights.size(); ++i) {
    for (std::size_t j = i; j < weights.size(); ++j, ++entry) {
      for (int m = 0; m < Polynomial::terms; ++m) {
        for (int n = 0; n < Polynomial::terms; ++n)
          visit(entry, m + n, (i == j ? 1 : 2) * weights[i].coefficients[m] * weights[j].coefficients[n]);
      }
    }
  }
}

}  // namespace

std::vector<double> meanSquareFactors(std::span<const Polynomial> weights) {
  std::vector<double> factors(weights.size() * (weights.size() + 1) / 2);
  expandSquare(weights,
               [&](std::size_t entry, int power, double factor) { factors[entry] += factor / (power + 1); });
  return factors;
}

NormOverStep::NormOverStep(std::span<const Polynomial> weights, std::span<const double> gram,
                           std::vector<double> cells)
    : meanSquare_{.cells = std::move(cells)} {
  expandSquare(weights,
               [&](std::size_t entry, int power, double factor) { square_[power] += factor * gram[entry]; });
  for (std::size_t power = 0; power < square_.size(); ++power)
    meanSquare_.total += square_[power] / (power + 1.0);
  meanSquare_.total = std::abs(meanSquare_.total);  // rounding may leave it just below zero
}

double NormOverStep::at(double x) const {
  double square = 0;
  for (auto term = square_.rbegin(); term != square_.rend(); ++term) square = square * x + *term;
  return square < 0 ? 0 : std::sqrt(square);
}

// The norm has a kink wherever X passes near zero, so it gets many short pieces.
double NormOverStep::mean() const {
  constexpr int pieces = 32;
  static const LineRule rule = gaussRule(2);
  double total = 0;
  for (int piece = 0; piece < pieces; ++piece) {
    for (int g = 0; g < rule.size(); ++g) total += rule.weights[g] * at((piece + rule.points[g]) / pieces);
  }
  return total / pieces;
}

}  // namespace wavebound
