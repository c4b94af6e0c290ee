#include "ui/editor/placed_data.h"

#include <numbers>

#include "solver/base/errors.h"
#include "solver/problem/wave_data.h"
#include "ui/base/number_text.h"
#include "ui/document/domain_edits.h"

namespace wavebound {
namespace {

std::string shortNumber(double value) { return numberText(rounded(value, 2)).toStdString(); }

std::string gaussian(Point centre, double width) {
  const auto squared = [](const std::string& variable, double at) {
    if (at == 0) return variable + "^2";
    return "(" + variable + (at > 0 ? "-" : "+") + numberText(std::abs(at)).toStdString() + ")^2";
  };
  return "exp(-(" + squared("x", centre.x) + " + " + squared("y", centre.y) + ") / " + shortNumber(width) +
         "^2)";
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

}  // namespace

std::string pulseFormula(const Problem& problem, Point centre) {
  return gaussian(centre, extentOf(problem.domain) / 18);
}

std::string sourceFormula(const Problem& problem, Point centre) {
  // Some six wavelengths across the domain, from a spot much smaller than one, with waves of a height near 1.
  const double wavelength = extentOf(problem.domain) / 6;
  const double width = wavelength / 5;
  const double speed = waveSpeed(problem, centre);
  return shortNumber(4 * speed * speed / (width * width)) + " * sin(" +
         shortNumber(2 * std::numbers::pi * speed / wavelength) + "*t) * " + gaussian(centre, width);
}

}  // namespace wavebound
