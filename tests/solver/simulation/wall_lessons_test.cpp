// The lessons on walls, media and damping. Each test holds its lesson's text against theory.
#include <QTest>
#include <numbers>

#include "solver/io/examples.h"
#include "solver/io/problem_file.h"
#include "tests/solver/probes.h"
#include "tests/solver/runs.h"

using namespace wavebound;
using namespace wavebound::testing;
using enum Quantity;
using std::numbers::pi;

namespace {

constexpr double degree = pi / 180;

/// With the quickest estimator, since these claims are about the wave.
Problem lesson(const std::string& name, Settings changes = {}) {
  changes.emplace_back("estimator.elliptic=residual");
  const auto example = std::ranges::find(builtInExamples(), name, &Example::name);
  if (example == builtInExamples().end()) throw std::logic_error("There is no such lesson.");
  return parseProblem(example->text, {}, changes).problem;
}

/// A point for each whole degree from the x axis, starting at 0.
std::vector<Point> arc(Point centre, double radius, int degrees) {
  std::vector<Point> points;
  for (int angle = 0; angle <= degrees; ++angle)
    points.push_back(centre + radius * Point{std::cos(angle * degree), std::sin(angle * degree)});
  return points;
}

std::vector<double> heightsOf(const SteadyWave& wave) {
  std::vector<double> heights;
  heights.reserve(wave.amplitudes.size());
  for (const std::complex<double> amplitude : wave.amplitudes) heights.push_back(std::abs(amplitude));
  return heights;
}

int highestBetween(const std::vector<double>& heights, int first, int last) {
  return static_cast<int>(std::max_element(heights.begin() + first, heights.begin() + last + 1) -
                          heights.begin());
}

}  // namespace

class WallLessonsTest : public QObject {
  Q_OBJECT

 private slots:
  void threeWalls() {
    const double start = Simulation(lesson("three-walls")).row()[energy];
    const auto end = lastFrame(lesson("three-walls"));
    QVERIFY_NEAR(valueAt(*end, {0.7, 0.82}), -1, 0.01);
    QVERIFY_NEAR(valueAt(*end, {0.7, 0.47}), 1, 0.01);
    QVERIFY_NEAR(valueAt(*end, {0.7, 0.12}), 0, 0.001);
    QVERIFY_NEAR(end->row[energy] / start, 2.0 / 3, 1e-3);
    QVERIFY_NEAR(solve(lesson("three-walls", {"walls[1].kind=open"}))[energy] / start, 1.0 / 3, 1e-3);
  }

  void doubleSlit() {
    const std::vector<Point> screen = arc({0.28, 0}, 0.75, 50);
    const auto angleOfPathDifference = [](double wavelengths, double omega) {
      return std::asin(wavelengths * 2 * pi / omega / 0.3) / degree;
    };
    QVERIFY_NEAR(angleOfPathDifference(1, 50), 25, 0.5);
    QVERIFY_NEAR(angleOfPathDifference(0.5, 50), 12, 0.5);
    QVERIFY_NEAR(angleOfPathDifference(0.5, 36), 17, 0.5);
    const SteadyWave wave = steadyWave(lesson("double-slit"), 50, screen);
    const std::vector<double> both = heightsOf(wave);
    QVERIFY_BETWEEN(highestBetween(both, 0, 50), 0, 1);
    QVERIFY_NEAR(highestBetween(both, 13, 38), 25, 2);
    for (const double halves : {0.5, 1.5})
      QVERIFY_BETWEEN(both[std::lround(angleOfPathDifference(halves, 50))] / both[0], 0, 0.2);

    const std::vector<double> earlier =
        heightsOf(steadyWave(lesson("double-slit", {"time.end=2", "time.steps=600"}), 50, screen));
    for (int angle = 0; angle <= 40; ++angle) QVERIFY_NEAR(earlier[angle], both[angle], 0.05 * both[0]);

    Problem longer = lesson("double-slit", {"parameters.omega=36"});
    const std::vector<double> spread = heightsOf(steadyWave(longer, 36, screen));
    QVERIFY_NEAR(std::ranges::min_element(spread) - spread.begin(), 17, 1);
    longer.domain.shapes.pop_back();
    const std::vector<double> one = heightsOf(steadyWave(longer, 36, screen));
    QVERIFY_NEAR(one[0] / spread[0], 0.5, 0.05);
    QVERIFY_BETWEEN(std::ranges::min(one) / std::ranges::max(one), 0.6, 1);
  }

  void refraction() {
    // The heading of a wave is that in which its phase grows.
    const auto withNeighbours = [](Point at) {
      return std::vector{at, at + Point{0.03, 0}, at + Point{0, 0.03}};
    };
    const SteadyWave beam = steadyWave(lesson("refraction"), 40, withNeighbours({0.2, 0.25}));
    const Point number{std::arg(beam.amplitudes[1] / beam.amplitudes[0]) / 0.03,
                       std::arg(beam.amplitudes[2] / beam.amplitudes[0]) / 0.03};
    QVERIFY_NEAR(std::atan2(number.x, number.y), std::asin(1.5 * std::sin(25 * degree)), 1.5 * degree);
    QVERIFY_NEAR(length(number), 40, 1.5);

    std::vector<Point> points{{0.3, -0.15}, {0.05, 0.01}};
    for (int at = -7; at <= 7; ++at) points.push_back({0.1 * at, 0.25});
    const std::vector<double> heights =
        heightsOf(steadyWave(lesson("refraction", {"parameters.angle=60"}), 40, points));
    const double passed = std::abs(beam.amplitudes[0]);
    QVERIFY(heights[0] > 0.7 * passed && heights[1] > 0.7 * passed);
    QVERIFY_BETWEEN(heights[highestBetween(heights, 2, 16)] / passed, 0, 0.15);
  }

  void waveguide() {
    // The open end returns a little of the wave. That cancels between points half a wavelength apart.
    const double wavelength = 2 * pi / std::sqrt(100 - 4 * pi * pi);
    QVERIFY_NEAR(wavelength, 0.81, 0.005);
    const SteadyWave above = steadyWave(lesson("waveguide"), 10, {{0.7, 0.25}, {0.7 + 2 * wavelength, 0.25}});
    QVERIFY_BETWEEN(std::abs(above.amplitudes[1] / above.amplitudes[0] - 1.0), 0, 0.06);

    const std::vector<double> below =
        heightsOf(steadyWave(lesson("waveguide", {"parameters.omega=4"}), 4, {{0.6, 0.25}, {1.1, 0.25}}));
    QVERIFY_NEAR(std::log(below[0] / below[1]) / 0.5, std::sqrt(4 * pi * pi - 16), 0.1);
  }

  void resonance() {
    for (const auto& [omega, c, said] : {std::tuple(8.89, 1.0, 0.5), {8.89, 2.0, 0.25}, {7.0, 1.0, 0.14}}) {
      const SteadyWave wave =
          steadyWave(lesson("resonance", {"parameters.omega=" + QString::number(omega).toStdString(),
                                          "parameters.c=" + QString::number(c).toStdString()}),
                     omega, {{0.25, 0.25}});
      const double theory = 8.89 / std::hypot(8 * pi * pi - omega * omega, c * omega);
      // The L² norm of the mode is half of its height.
      QVERIFY_NEAR(theory / 2, said, 0.005);
      QVERIFY_NEAR(std::abs(wave.amplitudes[0]) / theory, 1, 0.02);
    }
  }
};

QTEST_GUILESS_MAIN(WallLessonsTest)
#include "wall_lessons_test.moc"
