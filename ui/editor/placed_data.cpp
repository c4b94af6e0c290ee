#include "ui/editor/placed_data.h"

#include <numbers>

#include <QRegularExpression>
#include "solver/base/errors.h"
#include "solver/problem/starter.h"
#include "solver/problem/wave_data.h"
#include "ui/base/number_text.h"
#include "ui/document/document.h"
#include "ui/document/domain_edits.h"
#include "ui/document/drive.h"

namespace wavebound {
namespace {

std::string shortNumber(double value) { return numberText(rounded(value, 2)).toStdString(); }

std::string offset(const std::string& variable, double from) {
  if (from == 0) return variable;
  return "(" + variable + (from > 0 ? "-" : "+") + numberText(std::abs(from)).toStdString() + ")";
}

/// It starts within a period. With a cosine its integral over time is nearly zero, or the water would rise in
/// an open tank. With a sine it starts more gently still.
std::string oscillation(const std::string& wave, const std::string& frequency) {
  return wave + "(" + frequency + "*t) * (1-exp(-(" + frequency + "*t/6)^2))";
}

/// The parameter that is the angular frequency of the other drives, or else a new one with this value.
Parameter frequencySlider(Problem& problem, double wanted) {
  if (const std::optional<std::size_t> index = frequencyParameter(problem)) {
    if (drivenFrequency(problem, *index) == problem.parameters[*index].value)
      return problem.parameters[*index];
  }
  std::string name = "omega";
  for (int number = 2; std::ranges::count(problem.parameters, name, &Parameter::name) > 0; ++number)
    name = "omega" + std::to_string(number);
  return problem.parameters.emplace_back(
      Parameter{name, rounded(wanted, 2), rounded(wanted / 5, 2), rounded(1.5 * wanted, 2)});
}

/// The shortest wave that the mesh shows well; 0 if the mesh's size is left to the program.
double shortestWavelength(Problem problem) {
  replaceGridBySize(problem);
  return std::ldexp(8 * problem.mesh.size.value_or(0) / problem.mesh.degree, -problem.mesh.refine);
}

double waveSpeed(const Problem& problem, Point at) {
  try {
    const double a =
        problem.data.a.empty() ? 1 : compileFormula(problem, "data.a", problem.data.a)(at.x, at.y, 0);
    return a > 0 && std::isfinite(a) ? std::sqrt(a) : 1;
  } catch (const InputError&) {
    return 1;  // the form shows the fault
  }
}

/// The problem that the window started this one from, if its pulse is still there.
std::optional<Problem> starterOf(const Problem& problem) {
  if (problem.data.u0 == blankProblem().data.u0) return blankProblem();
  if (!problem.data.u0.starts_with("exp(-w*") || problem.lesson != Lesson()) return std::nullopt;
  const Problem starter = starterProblem(problem.domain);
  return problem.data.u0 == starter.data.u0 ? std::optional(starter) : std::nullopt;
}

/// Time to cross the domain twice, with so many steps in each period of a plane wave.
TimeSettings timeForSource(const Problem& problem, double stepsPerPeriod) {
  const Box box = boundingBox(problem.domain);
  if (box.empty()) return problem.time;
  const double periods = 18 * box.diagonal() / extentOf(problem.domain);
  return {.end = rounded(1.8 * box.diagonal() / waveSpeed(problem, midpoint(box.low, box.high)), 2),
          .steps = static_cast<int>(rounded(std::min(stepsPerPeriod * periods, 1e5), 2))};
}

constexpr double stepsOfPaperScheme = 240;
constexpr double stepsOfTrapezoidalRule = 50;

}  // namespace

std::string gaussian(Point centre, double width) {
  return "exp(-(" + offset("x", centre.x) + "^2 + " + offset("y", centre.y) + "^2) / " + shortNumber(width) +
         "^2)";
}

std::string pulseFormula(const Problem& problem, Point centre) {
  return gaussian(centre, extentOf(problem.domain) / 18);
}

std::string sourceFormula(Problem& problem, Point centre) {
  // Some four wavelengths across the domain, from a spot much smaller than one, with waves of a height
  // near 1.
  const double extent = extentOf(problem.domain);
  const double speed = waveSpeed(problem, centre);
  const Parameter frequency = frequencySlider(problem, 2 * std::numbers::pi * speed / (extent / 4));
  const double width = std::min(extent / 4, 2 * std::numbers::pi * speed / frequency.value) / 5;
  return shortNumber(4 * speed * speed / (width * width)) + " * " + oscillation("cos", frequency.name) +
         " * " + gaussian(centre, width);
}

std::string wallFormula(Problem& problem, WallKind kind, Point at) {
  const double speed = waveSpeed(problem, at);
  const double wavelength = std::max(extentOf(problem.domain) / 5, shortestWavelength(problem));
  const std::string frequency = frequencySlider(problem, 2 * std::numbers::pi * speed / wavelength).name;
  if (kind == WallKind::fixed) return oscillation("sin", frequency);
  // A wave G(t) that comes in square to the wall has a∂ₙu + √a u_t = 2√a G′.
  return shortNumber(2 * speed) + "*" + frequency + " * " + oscillation("cos", frequency);
}

bool endsInSmoothStart(const std::string& text) {
  static const QRegularExpression start(R"( \* \(1-exp\(-\(\w+\*t/6\)\^2\)\)$)");
  return start.match(QString::fromStdString(text)).hasMatch();
}

std::string planeWaveFormula(Problem& problem, Point start, Point heading) {
  // Ten wavelengths across the domain, short enough for slits and lenses to show what they do.
  const double extent = extentOf(problem.domain);
  const double speed = waveSpeed(problem, start);
  const Parameter frequency = frequencySlider(problem, 2 * std::numbers::pi * speed / (extent / 10));
  const double number = frequency.value / speed;
  const double width = std::min(extent / 10, 2 * std::numbers::pi / number) / 5;

  // A ω cos(ωt) exp(−s²/w²) sends out waves of height A w √π exp(−k²w²/4) / (2√a).
  const double strength =
      2 * speed * std::exp(std::pow(number * width / 2, 2)) / (width * std::sqrt(std::numbers::pi));
  const auto times = [](double factor) {
    return numberText(rounded(std::abs(factor), 4)).toStdString() + "*";
  };
  std::string across = offset(heading.y == 0 ? "x" : "y", heading.y == 0 ? start.x : start.y);
  if (heading.x != 0 && heading.y != 0) {
    across = "(" + times(heading.x) + offset("x", start.x) + (heading.x * heading.y > 0 ? " + " : " - ") +
             times(heading.y) + across + ")";
  }
  return shortNumber(strength) + "*" + frequency.name + " * " + oscillation("cos", frequency.name) +
         " * exp(-" + across + "^2 / " + shortNumber(width) + "^2)";
}

Point headingFrom(const Domain& domain, Point start, std::optional<Point> aim) {
  if (aim) {
    const double notch = std::numbers::pi / 12;
    const double angle = notch * std::round(std::atan2(aim->y - start.y, aim->x - start.x) / notch);
    return {nearestMultiple(std::cos(angle), 1e-12), nearestMultiple(std::sin(angle), 1e-12)};
  }
  const Box box = boundingBox(domain);
  if (box.empty()) return {1, 0};
  const Point inwards = midpoint(box.low, box.high) - start;
  const bool sideways = std::abs(inwards.x) * box.height() >= std::abs(inwards.y) * box.width();
  return sideways ? Point{std::copysign(1.0, inwards.x), 0} : Point{0, std::copysign(1.0, inwards.y)};
}

std::string slowerCoefficient(const Problem& problem, Point at) {
  return shortNumber(0.6 * waveSpeed(problem, at)) + "^2";
}

bool hasStarterPulse(const Problem& problem) { return starterOf(problem).has_value(); }

void prepareForSource(Problem& problem) {
  const std::optional<Problem> starter = starterOf(problem);
  if (!starter) return;
  problem.data.u0.clear();
  if (problem.time != starter->time || problem.method != starter->method) return;
  problem.time = timeForSource(problem, stepsOfPaperScheme);
  problem.method.forcing = Forcing::mean;
  if (problem.domain.mesh || problem.mesh != starter->mesh) return;
  // With so many steps it pays to reach the same accuracy with half the unknowns.
  problem.mesh.degree = 3;
  problem.mesh.size = rounded(extentOf(problem.domain) / 25, 2);
}

void useTrapezoidalRule(Problem& problem) {
  if (problem.time == timeForSource(problem, stepsOfPaperScheme))
    problem.time = timeForSource(problem, stepsOfTrapezoidalRule);
  problem.method = {.scheme = Scheme::newmark, .projection = problem.method.projection};
}

}  // namespace wavebound
