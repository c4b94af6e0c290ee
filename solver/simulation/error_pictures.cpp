#include "solver/simulation/error_pictures.h"
#include <numeric>
#include <utility>
#include "solver/base/errors.h"
#include "solver/enclosure/companion.h"
#include "solver/fem/point_values.h"

namespace wavebound {

namespace {

/// Evaluates a companion at some fixed points, time after time.
class CompanionProbe {
 public:
  CompanionProbe(const Companion& companion, std::span<const Point> points)
      : companion_(companion),
        points_(*companion.mesh, Element(CellType::triangle, companion.design.degree), companion.cellUnknowns,
                points) {}

  std::vector<double> at(double t) const {
    const auto [step, x] = companion_.locate(t);
    return points_.of(companion_.steps[step].at(x));
  }

 private:
  const Companion& companion_;
  PointValues points_;
};

}  // namespace

std::vector<std::vector<double>> companionSignals(const Companion& companion, std::span<const Point> points,
                                                  std::span<const double> times,
                                                  const std::stop_token& stop) {
  const PointValues values(*companion.mesh, Element(CellType::triangle, companion.design.degree),
                           companion.cellUnknowns, points);
  std::vector<std::vector<double>> signals(points.size());
  std::vector<std::array<double, StepPolynomial::modes>> modes(points.size());
  int known = -1;
  for (const double t : times) {
    throwIfCancelled(stop);
    const auto [step, x] = companion.locate(t);
    if (std::exchange(known, step) != step) {
      const StepPolynomial& z = companion.steps[step];
      for (std::size_t point = 0; point < points.size(); ++point) {
        for (int m = 0; m < StepPolynomial::modes; ++m)
          modes[point][m] = values.at(point, [&](int unknown) { return z[unknown][m]; });
      }
    }
    const auto weights = StepPolynomial::weightsAt(x);
    for (std::size_t point = 0; point < points.size(); ++point)
      signals[point].push_back(std::inner_product(weights.begin(), weights.end(), modes[point].begin(), 0.0));
  }
  return signals;
}

struct ErrorPictures::Probes {
  std::shared_ptr<const DisplayMesh> display;
  CompanionProbe atPoints;
  std::optional<CompanionProbe> inCells;
};

ErrorPictures::ErrorPictures(std::shared_ptr<const Companion> companion) : companion_(std::move(companion)) {}
ErrorPictures::~ErrorPictures() = default;

ErrorPictures::Probes& ErrorPictures::probesFor(const Frame& frame) {
  if (!probes_ || probes_->display != frame.display)
    probes_ = std::make_unique<Probes>(Probes{frame.display, {*companion_, frame.display->points}});
  return *probes_;
}

void ErrorPictures::addField(Frame& frame) {
  std::vector<double> errors = probesFor(frame).atPoints.at(frame.row.time());
  for (std::size_t i = 0; i < errors.size(); ++i) errors[i] = frame.field(FieldKind::solution)[i] - errors[i];
  frame.fields[static_cast<std::size_t>(FieldKind::error)] = std::move(errors);
}

std::shared_ptr<const Frame> ErrorPictures::complete(const Frame& frame) {
  auto result = std::make_shared<Frame>(frame);
  addField(*result);

  // U is a polynomial on each cell, which the display's lattice determines.
  const DisplayMesh& display = *frame.display;
  const Mesh& mesh = *display.mesh;
  const CellRule rule = cellRule(mesh.type, 2 * std::min(display.subdivision, 4) + 2);
  const std::vector<double> basis = Element(mesh.type, display.subdivision).tabulate(rule.points);
  std::optional<CompanionProbe>& probe = probesFor(frame).inCells;
  if (!probe) {
    std::vector<Point> points;
    for (int cell = 0; cell < mesh.cellCount(); ++cell) {
      for (const Point place : rule.points) points.push_back(CellMap(mesh, cell, place).position);
    }
    probe.emplace(*companion_, points);
  }
  const std::vector<double> z = probe->at(frame.row.time());
  const std::vector<double>& u = frame.field(FieldKind::solution);
  Indicator& map = result->indicators[Quantity::error] = {};
  for (std::size_t cell = 0; cell < static_cast<std::size_t>(mesh.cellCount()); ++cell) {
    double square = 0;
    for (int q = 0; q < rule.size(); ++q) {
      double error = -z[cell * rule.size() + q];
      for (int i = 0; i < display.pointsPerCell; ++i)
        error += basis[q * display.pointsPerCell + i] * u[display.lattice[cell * display.pointsPerCell + i]];
      square += rule.weights[q] * CellMap(mesh, static_cast<int>(cell), rule.points[q]).determinant() *
                error * error;
    }
    map.cells.push_back(std::sqrt(square));
    map.total += square;
  }
  map.total = std::sqrt(map.total);
  return result;
}

}  // namespace wavebound
