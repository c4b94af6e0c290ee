#include "tests/solver/probes.h"

#include <numbers>
#include <stdexcept>

namespace wavebound::testing {
namespace {

class Probe {
 public:
  Probe(const DisplayMesh& display, Point point) {
    for (const std::array<int, 3>& triangle : display.triangles) {
      const auto corner = [&](int index) { return display.points[triangle[index % 3]] - point; };
      const double twiceArea = cross(corner(1) - corner(0), corner(2) - corner(0));
      for (int index = 0; index < 3; ++index)
        weights_[index] = cross(corner(index + 1), corner(index + 2)) / twiceArea;
      corners_ = triangle;
      if (std::ranges::min(weights_) > -1e-9) return;
    }
    throw std::logic_error("A probe lies outside the domain.");
  }

  double operator()(const Frame& frame) const {
    double value = 0;
    for (int index = 0; index < 3; ++index)
      value += weights_[index] * frame.field(FieldKind::solution)[corners_[index]];
    return value;
  }

 private:
  std::array<int, 3> corners_{};
  std::array<double, 3> weights_{};
};

}  // namespace

double valueAt(const Frame& frame, Point point) { return Probe(*frame.display, point)(frame); }

std::shared_ptr<const Frame> lastFrame(const Problem& problem) {
  Simulation simulation(problem, {.threads = 1});
  while (!simulation.finished()) simulation.advance();
  return simulation.frame();
}

SteadyWave steadyWave(const Problem& problem, double omega, const std::vector<Point>& points) {
  Simulation simulation(problem, {.threads = 1});
  std::vector<Probe> probes;
  probes.reserve(points.size());
  for (const Point point : points) probes.emplace_back(*simulation.frame()->display, point);
  std::vector<std::complex<double>> sums(points.size());
  std::complex<double> overlap;
  double count = 0;
  while (!simulation.finished()) {
    const bool looks = simulation.nextTime() > simulation.info().endTime - 2 * std::numbers::pi / omega;
    simulation.advance(looks ? Keep::frame : Keep::row);
    if (!looks) continue;
    const std::complex<double> turn = std::polar(1.0, omega * simulation.row().time());
    for (std::size_t at = 0; at < probes.size(); ++at) sums[at] += probes[at](*simulation.frame()) * turn;
    overlap += turn * turn;
    ++count;
  }
  // Each sum is (count · amplitude + overlap · conj(amplitude)) / 2.
  for (std::complex<double>& sum : sums)
    sum = 2.0 * (count * sum - overlap * std::conj(sum)) / (count * count - std::norm(overlap));
  return {sums, simulation.row()};
}

}  // namespace wavebound::testing
