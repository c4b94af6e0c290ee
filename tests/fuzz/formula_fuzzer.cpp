// The parser of formulas, and all that is then done with one.
#include <array>

#include "solver/formula/batch_evaluator.h"
#include "solver/formula/interval.h"
#include "solver/formula/separation.h"
#include "tests/fuzz/fuzzer.h"

using namespace wavebound;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  return fuzz(data, size, [](std::string_view text) {
    parameterNameFault(text);
    const Formula formula = Formula::parse(text, {{"w", 2}});
    const std::array x{0.0, 0.3, 1.0};
    std::array<double, 3> values{};
    BatchEvaluator(formula).evaluate(x, x, 0.5, values.data());
    formula.derivative(Variable::x).derivative(Variable::t)(0.3, 0.7, 0.5);
    separate(formula, 8);
    const Interval range = enclose(formula, {0, 1}, {0, 1}, {0, 1}).values;
    require(!(range.low > range.high), "an enclosure is an interval");
  });
}
