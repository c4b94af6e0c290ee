// The lessons on walls, media and damping. Each test holds its lesson's text against theory.
#include <QTest>
#include <numbers>

#include "solver/io/examples.h"
#include "solver/io/problem_file.h"
#include "solver/simulation/modes.h"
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

/// U against t at each of the problem's probes.
std::vector<std::vector<Point>> signalsOf(const Problem& problem) {
  std::vector<std::vector<Point>> heard(problem.probes.size());
  for (Simulation simulation(problem, {.threads = 1}); !simulation.finished();) {
    simulation.advance();
    for (std::size_t i = 0; i < heard.size(); ++i)
      heard[i].push_back({simulation.row().time(), simulation.probes()[i]});
  }
  return heard;
}

double heightAfter(const std::vector<Point>& signal, double time) {
  double height = 0;
  for (const Point sample : signal) height = sample.x > time ? std::max(height, std::abs(sample.y)) : 0;
  return height;
}

/// The highest point of the spectrum, under a Hann window, within `reach` of a frequency.
Point peakNear(const std::vector<Point>& signal, double omega, double reach) {
  Point peak;
  for (int notch = -30; notch <= 30; ++notch) {
    const double tried = omega + reach * notch / 30;
    std::complex<double> sum;
    for (const auto [t, value] : signal)
      sum += value * std::pow(std::sin(pi * t / signal.back().x), 2) * std::polar(1.0, tried * t);
    if (std::abs(sum) > peak.y) peak = {tried, std::abs(sum)};
  }
  return peak;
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

    // The cut lies 0.75 behind the slits, from y = −0.55 to 0.55.
    const std::vector<double> fringes = lastFrame(lesson("double-slit"))->cuts[0].rootMeanSquare;
    const auto fringeAt = [&](double angle) {
      return fringes[std::lround(200 + 0.75 * std::tan(angle * degree) / 0.55 * 200)];
    };
    for (const double side : {-1, 1}) {
      QVERIFY_BETWEEN(fringeAt(12 * side) / fringeAt(0), 0, 0.25);
      QVERIFY_BETWEEN(fringeAt(25 * side) / fringeAt(0), 0.6, 1);
    }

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
    const Modes drum = findModes(lesson("resonance"), 4);
    QVERIFY_NEAR(std::sqrt(drum.modes[1].lambda), 7.02, 0.005);
    QVERIFY_NEAR(std::sqrt(drum.modes[3].lambda), 8.89, 0.005);
    for (const auto& [omega, c, said] : {std::tuple(8.89, 1.0, 1.0), {8.89, 2.0, 0.5}, {7.02, 1.0, 0.29}}) {
      const Problem problem = lesson("resonance", {"parameters.omega=" + QString::number(omega).toStdString(),
                                                   "parameters.c=" + QString::number(c).toStdString()});
      const double theory = 8.89 / std::hypot(8 * pi * pi - omega * omega, c * omega);
      QVERIFY_NEAR(theory, said, 0.005);
      QVERIFY_NEAR(heightAfter(signalsOf(problem)[0], 9) / theory, 1, 0.02);
    }
  }

  void shakenWall() {
    // A wave of height 1 has the mean energy ω²/2 in each unit of area, and moves at the speed 1.
    const double power = 12.57 * 12.57 / 2 * 0.6;
    QVERIFY_NEAR(power, 47, 0.5);
    const Outcome open = solve(lesson("shaken-wall"));
    const HistoryRow& earlier = open.rows[open.rows.size() - 1001];
    QVERIFY_NEAR((open[energyIn] - earlier[energyIn]) / 4, power, 0.5);
    QVERIFY_NEAR((open[energyLost] - earlier[energyLost]) / 4, power, 0.5);
    QVERIFY_NEAR(open[energy], 95, 0.5);
    QVERIFY_NEAR(heightAfter(signalsOf(lesson("shaken-wall"))[0], 4), 1, 0.01);
    const Outcome enclosed = solve(lesson("shaken-wall", {"enclosure={}", "time.end=1", "time.steps=250"}));
    QVERIFY(enclosed.info.enclosure->guaranteed && enclosed.info.enclosure->met);

    QVERIFY_NEAR(heightAfter(signalsOf(lesson("shaken-wall", {"walls[1].kind=fixed"}))[0], 7), 4, 0.1);
    const Outcome against = solve(lesson("shaken-wall", {"walls[1].kind=fixed", "parameters.omega=11.78"}));
    const double most =
        std::ranges::max(against.rows, {}, [](const HistoryRow& row) { return row[energyIn]; })[energyIn];
    QVERIFY_BETWEEN(against[energyIn] / most, 0, 0.1);
  }

  void twoDrums() {
    constexpr std::array driscoll{2.5379439998, 3.6555097135, 5.1755593562};
    const Modes drums = findModes(lesson("two-drums"), 6);
    const auto heard = signalsOf(lesson("two-drums"));
    const auto again = signalsOf(lesson("two-drums", {"parameters.stroke=0.5"}));
    double change = 0;
    for (std::size_t i = 0; i < drums.modes.size(); ++i) {
      const double omega = std::sqrt(driscoll[i / 2]);
      QVERIFY_NEAR(omega, (std::array{1.593, 1.912, 2.275})[i / 2], 0.0005);
      QVERIFY_NEAR(std::sqrt(drums.modes[i].lambda), omega, 0.0005);
      QVERIFY_BETWEEN(driscoll[i / 2], drums.modes[i].low, drums.modes[i].high);
      const Point peak = peakNear(heard[i % 2], omega, 0.12);
      const Point moved = peakNear(again[i % 2], omega, 0.12);
      QVERIFY_NEAR(peak.x, omega, 0.02);
      QVERIFY_NEAR(moved.x, omega, 0.02);
      change = std::max(change, std::abs(moved.y / peak.y - 1));
    }
    QVERIFY_BETWEEN(change, 0.2, 10);

    Problem bent = lesson("two-drums");
    std::get<Polygon>(bent.domain.shapes[0].form).vertices[4] = {3, 1.5};
    const Modes apart = findModes(bent, 6);
    for (const int first : {0, 2, 4}) QVERIFY(apart.modes[first].high < apart.modes[first + 1].low);
  }
};

QTEST_GUILESS_MAIN(WallLessonsTest)
#include "wall_lessons_test.moc"
