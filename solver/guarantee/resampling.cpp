#include "solver/guarantee/resampling.h"

#include <map>

#include "solver/fem/orthonormal.h"
#include "solver/guarantee/interpolant.h"

namespace wavebound {

// Π′ keeps the polynomial Πf and does not increase the rule's norm, so ‖Π′f − Πf‖ is at most that of f − Πf.
double resamplingGap(const BatchEvaluator& f, std::span<const double> times, const Quadrature& coarse,
                     const Cut& coarseCut, const Cut& fineCut) {
  if (coarseCut.size() == fineCut.size()) return 0;
  const CellRule rule = meanRule(Axis::space, coarse.rule().degree);
  const std::size_t count = rule.points.size();
  const OrthonormalBasis basis(Axis::space, rule.degree / 2, rule.points);
  std::vector<double> squares(times.size());
  std::vector<double> x, y;
  std::vector<const OrthonormalBasis*> bases;
  std::vector<double> shares;
  std::map<std::pair<int, std::uint64_t>, std::pair<std::vector<Point>, OrthonormalBasis>> ofPaths;
  for (std::size_t cell = 0, next = 0; cell < coarseCut.size(); ++cell) {
    const CellAddress& whole = coarseCut[cell];
    if (fineCut[next] == whole) {
      ++next;
      continue;
    }
    const Patch patch = Patch::of(coarse.mesh(), static_cast<int>(cell));
    const auto include = [&](const std::vector<Point>& points) {
      for (const Point point : points) {
        x.push_back(patch.at(point).x);
        y.push_back(patch.at(point).y);
      }
    };
    x.clear();
    y.clear();
    bases.clear();
    shares.clear();
    include(rule.points);
    for (; next < fineCut.size() && whole.contains(fineCut[next]); ++next) {
      const int depth = fineCut[next].depth - whole.depth;
      const std::pair path(depth, fineCut[next].path & ((std::uint64_t{1} << depth) - 1));
      if (!ofPaths.contains(path)) {
        std::vector<Point> points = rule.points;
        for (Point& point : points) point = mapFromReference(placeWithin(whole, fineCut[next]), point);
        ofPaths.try_emplace(path, points, OrthonormalBasis(Axis::space, rule.degree / 2, points));
      }
      include(ofPaths.at(path).first);
      bases.push_back(&ofPaths.at(path).second);
      shares.push_back(std::ldexp(cellArea(coarse.mesh(), static_cast<int>(cell)), -depth));
    }
    std::vector<double> values = tabulate(f, x, y, times);
    for (std::size_t j = 0; j < times.size(); ++j) {
      const std::vector<double> polynomial = basis.project(rule.weights, &values[j * x.size()]);
      for (std::size_t part = 0; part < bases.size(); ++part) {
        double* const rest = &values[j * x.size() + (part + 1) * count];
        bases[part]->subtract(polynomial, rest);
        for (std::size_t q = 0; q < count; ++q)
          squares[j] += shares[part] * rule.weights[q] * rest[q] * rest[q];
      }
    }
  }
  double largest = 0;
  for (const double square : squares) largest = std::isnan(square) ? HUGE_VAL : std::max(largest, square);
  return std::sqrt(largest);
}

}  // namespace wavebound
