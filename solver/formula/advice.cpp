#include "solver/formula/advice.h"

#include <algorithm>
#include <array>

#include "solver/formula/spelling.h"

namespace wavebound::symbolic {
namespace {

/// Functions that other programs know, with our way to write them. Their names lie near ours but mean
/// something else, so they must not be taken for slips.
constexpr auto foreignFunctions = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"pow power", "a^b"},
    {"square sqr sq", "x^2 for a square, or sign(sin(x)) for a square wave"},
    {"cbrt", "sign(x)*abs(x)^(1/3)"},
    {"log10 lg", "log(x)/log(10)"},
    {"log2", "log(x)/log(2)"},
    {"log1p", "log(1+x)"},
    {"exp2", "2^x"},
    {"expm1", "exp(x)-1"},
    {"arcsin", "asin(x)"},
    {"arccos", "acos(x)"},
    {"arctan", "atan(x)"},
    {"arctan2", "atan2(y, x)"},
    {"asinh arcsinh arsinh", "log(x+sqrt(x^2+1))"},
    {"acosh arccosh arcosh", "log(x+sqrt(x^2-1))"},
    {"atanh arctanh artanh", "log((1+x)/(1-x))/2"},
    {"sec", "1/cos(x)"},
    {"csc cosec", "1/sin(x)"},
    {"cot", "1/tan(x)"},
    {"sech", "1/cosh(x)"},
    {"csch", "1/sinh(x)"},
    {"coth", "1/tanh(x)"},
    {"sind", "sin(x*pi/180)"},
    {"cosd", "cos(x*pi/180)"},
    {"tand", "tan(x*pi/180)"},
    {"sinpi", "sin(pi*x)"},
    {"cospi", "cos(pi*x)"},
    {"sinc", "if(x==0, 1, sin(x)/x), with pi*x for x if it is the normalised one"},
    {"sgn signum", "sign(x)"},
    {"j0 besselj0", "besselj(0, x)"},
    {"j1 besselj1", "besselj(1, x)"},
    {"jn jv", "besselj(n, x)"},
    {"ceil", "-floor(-x)"},
    {"round", "floor(x+0.5)"},
    {"mod", "a-b*floor(a/b)"},
    {"heaviside step", "if(x>0, 1, 0)"},
    {"where ifelse piecewise", "if(condition, a, b)"},
    {"clip clamp", "min(max(x, low), high)"},
    {"hypot", "sqrt(a^2+b^2)"},
});

constexpr std::string_view missingFunctions = "bessely besseli besselk besselh erf erfc gamma rand randn";

constexpr auto polarNames = std::to_array<std::pair<std::string_view, std::string_view>>(
    {{"r", "sqrt(x^2+y^2)"}, {"theta", "atan2(y, x)"}, {"θ", "atan2(y, x)"}});

}  // namespace

std::string adviceOnName(const std::string& name, bool isCalled, const Vocabulary& known) {
  const auto isValue = [&](std::string_view part) {
    return std::ranges::count(known.builtInValues, part) > 0 || known.parameters.contains(part);
  };
  for (const auto& [foreign, ours] : polarNames) {
    if (name == foreign && isValue("x"))
      return "Write " + std::string(ours) + ", or add a parameter of that name.";
  }
  for (const auto& [foreign, ours] : foreignFunctions) {
    if (isCalled && isAmongWords(name, foreign)) return "Write " + std::string(ours) + ".";
  }
  std::string allFunctions = "The functions are " + listWords(known.functions, "and") + ".";
  if (isCalled && isAmongWords(name, missingFunctions)) return allFunctions;
  for (std::size_t cut = 1; cut < name.size(); ++cut) {
    const std::string head = name.substr(0, cut);
    const std::string_view tail = std::string_view(name).substr(cut);
    if (isCalled || !isValue(tail)) continue;
    if (isValue(head)) return "Did you mean " + quote(head + "*" + std::string(tail)) + "?";
    if (std::ranges::count(known.functions, head) > 0)
      return "Did you mean " + quote(head + "(" + std::string(tail) + ")") + "?";
  }
  std::vector<std::string> values = known.builtInValues;
  for (const auto& parameter : known.parameters) values.push_back(parameter.first);
  const std::string nearest = nearestWord(name, isCalled ? known.functions : values);
  if (!nearest.empty()) return "Did you mean " + quote(nearest) + "?";
  if (isCalled) return allFunctions;
  return "Use " + listWords(known.builtInValues, "or") + ", or add a parameter of that name.";
}

}  // namespace wavebound::symbolic
