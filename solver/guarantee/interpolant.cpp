#include "solver/guarantee/interpolant.h"

#include <algorithm>
#include <numbers>

namespace wavebound {
namespace {

constexpr int points = Interpolant::points;

/// At least the Lebesgue constant of the points: 1 + (2/π) ln 16.
constexpr double lebesgue = 2.77;

double angleOf(int point) { return std::numbers::pi * (point + 0.5) / points; }

/// Element p is at least |Tₙ⁽ᵖ⁾|·shareᵖ/p! on [−1, 1], by Markov's inequality.
std::array<double, points> taylorOfChebyshev(int n, double share) {
  std::array<double, points> terms{1};
  for (int p = 0; p < n; ++p) terms[p + 1] = terms[p] * share * (n * n - p * p) / ((2 * p + 1) * (p + 1));
  return terms;
}

/// From values to coefficients, along the variable that has this stride.
void transform(std::vector<double>& values, std::size_t stride) {
  static const auto cosines = [] {
    std::array<std::array<double, points>, points> table{};
    for (int point = 0; point < points; ++point) {
      for (int n = 0; n < points; ++n)
        table[point][n] = (n == 0 ? 1.0 : 2.0) / points * std::cos(n * angleOf(point));
    }
    return table;
  }();
  for (std::size_t block = 0; block < values.size(); block += stride * points) {
    for (std::size_t first = block; first < block + stride; ++first) {
      std::array<double, points> sums{};
      for (int point = 0; point < points; ++point) {
        for (int n = 0; n < points; ++n) sums[n] += values[first + point * stride] * cosines[point][n];
      }
      for (int n = 0; n < points; ++n) values[first + n * stride] = sums[n];
    }
  }
}

}  // namespace

std::vector<double> tabulate(const BatchEvaluator& formula, std::span<const double> x,
                             std::span<const double> y, std::span<const double> times) {
  std::vector<double> values(x.size() * times.size());
  std::vector<double*> rows(times.size());
  for (std::size_t j = 0; j < rows.size(); ++j) rows[j] = &values[j * x.size()];
  formula.evaluate(x, y, times, rows);
  return values;
}

std::vector<double> Specimen::sample(std::span<const double> x, std::span<const double> y,
                                     std::span<const double> times) {
  sampling += 20 + static_cast<double>(x.size() * times.size() * (ranges.nodes().size() + 16)) / 66;
  return tabulate(evaluator, x, y, times);
}

// Interpolation along one variable errs by at most (1 + Λ) dist, and magnifies what the others have left by
// Λ.
Interpolant::Interpolant(Specimen& specimen, const Box& box, Interval times, bool everywhere)
    : specimen_(specimen), sides_{{{box.low.x, box.high.x}, {box.low.y, box.high.y}, times}} {
  Ranges& ranges = specimen.ranges;
  remainder_ = ranges.onClosed(Patch::of(box, times)).values.bounded() ? 0 : HUGE_VAL;
  for (int axis = 0; axis < 3; ++axis) {
    const double reach = sides_[axis].width() / 2;
    const bool varies = reach > 0 && ranges.formula().dependsOn(static_cast<Variable>(axis));
    counts_[axis] = varies || (everywhere && reach > 0) ? points : 1;
    if (!varies) continue;
    const Point along = axis == 0 ? Point{reach, 0} : Point{0, reach};
    remainders[axis] = (axis == 2 ? specimen.series.inTime(ranges, reach, points - 1)
                                  : specimen.series.inSpace(ranges, along, points - 1))[points - 1];
    remainder_ = lebesgue * remainder_ + (1 + lebesgue) * remainders[axis];
  }
}

std::vector<double> Interpolant::nodes(int axis) const {
  std::vector<double> result(counts_[axis], sides_[axis].middle());
  for (int point = 0; counts_[axis] > 1 && point < points; ++point)
    result[point] += sides_[axis].width() / 2 * std::cos(angleOf(point));
  return result;
}

double Interpolant::beyondInTime(int degree) const {
  double sum = 0;
  for (int term = (degree + 1) * counts_[0] * counts_[1]; term < std::ssize(coefficients_); ++term)
    sum += std::abs(coefficients_[term]);
  return sum;
}

double Interpolant::largest() const { return beyondInTime(-1); }

// Tₗ has the mean 1/(1 − l²) if l is even, and 0 otherwise.
double Interpolant::largestMean() const {
  const int plane = counts_[0] * counts_[1];
  double sum = 0;
  for (int term = 0; term < plane; ++term) {
    double mean = 0;
    for (int l = 0; l < counts_[2]; l += 2) mean += coefficients_[l * plane + term] / (1 - l * l);
    sum += std::abs(mean);
  }
  return sum;
}

std::vector<double> Interpolant::sample(std::span<const double> less) {
  const std::vector<double> columns = nodes(0);
  std::vector<double> x, y;
  for (const double row : nodes(1)) {
    x.insert(x.end(), columns.begin(), columns.end());
    y.resize(x.size(), row);
  }
  std::vector<double> values = specimen_.sample(x, y, nodes(2));
  for (std::size_t i = 0; i < less.size(); ++i) values[i] -= less[i];
  coefficients_ = values;
  std::size_t stride = 1;
  for (const int count : counts_) {
    if (count > 1) transform(coefficients_, stride);
    stride *= count;
  }
  return values;
}

// Each product Tᵢ Tⱼ is at most 1, and has the remainders that Series gives a formula.
double Interpolant::distanceInSpace(Point reach, int degree) const {
  std::array<std::array<double, points>, points> inX{}, inY{};
  for (int n = 0; n < points; ++n) {
    inX[n] = taylorOfChebyshev(n, 2 * reach.x / sides_[0].width());
    inY[n] = taylorOfChebyshev(n, 2 * reach.y / sides_[1].width());
  }
  const double lowered = std::ldexp(1, 1 - degree);
  double distance = remainder_;
  const int plane = counts_[0] * counts_[1];
  for (int term = 0; term < plane; ++term) {
    const int i = term % counts_[0];
    const int j = term / counts_[0];
    const auto order = [&](int k) {
      double sum = 0;
      for (int p = std::max(0, k - j); p <= std::min(i, k); ++p) sum += inX[i][p] * inY[j][k - p];
      return sum;
    };
    double size = 0;
    for (int l = 0; l < counts_[2]; ++l) size += std::abs(coefficients_[l * plane + term]);
    const double first = order(degree + 1);
    distance += size * std::min({1.0, first, lowered * first + order(degree + 2)});
  }
  return distance;
}

double Interpolant::distanceInTime(double reach, int degree) const {
  double distance = remainder_;
  const int plane = counts_[0] * counts_[1];
  for (int l = degree + 1; l < counts_[2]; ++l) {
    double size = 0;
    for (int term = 0; term < plane; ++term) size += std::abs(coefficients_[l * plane + term]);
    distance +=
        size *
        std::min(1.0, std::ldexp(taylorOfChebyshev(l, 2 * reach / sides_[2].width())[degree + 1], -degree));
  }
  return distance;
}

}  // namespace wavebound
