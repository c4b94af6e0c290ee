#include "solver/fem/quadrature.h"

#include "solver/base/errors.h"
#include "solver/base/text.h"
#include "solver/fem/element.h"
#include "solver/geometry/loops.h"

namespace wavebound {
namespace {

constexpr int pointsPerChunk = 4096;

}  // namespace

Quadrature::Quadrature(std::shared_ptr<const Mesh> mesh, int degree, Workers& workers)
    : mesh_(std::move(mesh)),
      rule_(cellRule(mesh_->type, degree)),
      workers_(workers),
      cells_(mesh_->cellCount()),
      chunk_(simd::padded(pointsPerChunk / rule_.size() + 1)),
      jacobianStride_(mesh_->type == CellType::triangle ? 0 : 1),
      jacobians_(cells_, jacobianStride_ == 0 ? 1 : rule_.size()) {
  for (int cell = 0; cell < cells_; ++cell) {
    for (int q = 0; q < jacobians_.rows(); ++q) {
      jacobians_(cell, q) = CellMap(*mesh_, cell, rule_.points[q]).determinant();
    }
  }
}

Quadrature::Coordinates Quadrature::coordinates(int begin, int end) const {
  thread_local std::vector<double> x;
  thread_local std::vector<double> y;
  x.resize(static_cast<std::size_t>(end - begin) * points());
  y.resize(x.size());
  double* const xs = x.data();
  double* const ys = y.data();
  simd::dispatch([&]<class Pack>() {
    for (int first = begin; first < end; first += simd::width<Pack>) {
      // The terms 1, ξ, η and ξη of the map.
      std::array<Pack, 4> termsX{};
      std::array<Pack, 4> termsY{};
      for (int lane = 0; lane < simd::width<Pack>; ++lane) {
        const CellMap map(*mesh_, std::min(first + lane, cells_ - 1), {0, 0});
        int term = 0;
        for (const Point& value : {map.position, map.alongXi, map.alongEta, map.twist}) {
          termsX[term][lane] = value.x;
          termsY[term++][lane] = value.y;
        }
      }
      int at = (first - begin) / simd::lanes * simd::lanes * points() + first % simd::lanes;
      for (const Point& p : rule_.points) {
        simd::store(xs + at, termsX[0] + (p.x * termsX[1] + p.y * (termsX[2] + p.x * termsX[3])));
        simd::store(ys + at, termsY[0] + (p.x * termsY[1] + p.y * (termsY[2] + p.x * termsY[3])));
        at += simd::lanes;
      }
    }
  });
  return {x, y};
}

Samples Quadrature::sample(const Formula& formula, double t) const {
  Samples values;
  sample(BatchEvaluator(formula), t, values);
  return values;
}

bool Quadrature::sample(const BatchEvaluator& evaluator, double t, Samples& values) const {
  if (values.empty()) values = Samples(cells_, points());
  const auto faults = workers_.sum<1>(simd::padded(cells_), chunk_, [&](int begin, int end) {
    const Coordinates at = coordinates(begin, end);
    double* const first = &values(begin);
    evaluator.evaluate(at.x, at.y, t, first);
    int count = 0;
    for (std::size_t i = 0; i < at.x.size(); ++i) count += std::isfinite(first[i]) ? 0 : 1;
    return std::array{static_cast<double>(count)};
  });
  return faults[0] == 0;
}

std::optional<Point> Quadrature::find(const Samples& values, const std::function<bool(double)>& isBad) const {
  for (int cell = 0; cell < cells_; ++cell) {
    for (int q = 0; q < points(); ++q) {
      if (isBad(values(cell, q))) return CellMap(*mesh_, cell, rule_.points[q]).position;
    }
  }
  return std::nullopt;
}

void Quadrature::requireFinite(const Samples& values, const std::string& key, double t) const {
  if (const auto point = find(values, [](double value) { return !std::isfinite(value); })) {
    throwNotFinite(key, describe(*point) + ", t = " + formatNumber(t));
  }
}

std::vector<double> evaluateAt(const Formula& formula, std::span<const Point> points, double t) {
  std::vector<double> x(points.size());
  std::vector<double> y(points.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    x[i] = points[i].x;
    y[i] = points[i].y;
  }
  std::vector<double> values(points.size());
  BatchEvaluator(formula).evaluate(x, y, t, values.data());
  return values;
}

std::string describe(Point point) {
  const int digits = digitsOfPlace(point, 4);
  return "x = " + formatNumber(point.x, digits) + ", y = " + formatNumber(point.y, digits);
}

void throwNotFinite(const std::string& key, const std::string& where) {
  throw InputError(key, "the value is not a finite number (NaN or infinite) at " + where +
                            ". Look for a division by zero, an overflow, or a root or logarithm of a "
                            "negative number.");
}

}  // namespace wavebound
