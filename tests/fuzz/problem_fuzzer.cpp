// Problem files: reading, checking, and saving again.
#include "solver/io/input_file.h"
#include "solver/io/problem_file.h"
#include "solver/problem/check.h"
#include "tests/fuzz/fuzzer.h"

using namespace wavebound;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  return fuzz(data, size, [](std::string_view bytes) {
    const std::string text = decodeText(std::string(bytes));
    // The importers have their own fuzzers, and this one must not open files of its own choosing.
    if (text.find("file") != std::string::npos) return;
    const Problem problem = parseProblem(text).problem;
    if (!findFaults(problem).empty()) return;
    try {
      require(parseProblem(problemToJson(problem)).problem == problem, "a saved problem reopens unchanged");
    } catch (const InputError& error) {
      require(false, error.what());
    }
  });
}
