// Tries the solver on a system for which we have no Qt: wavebound_solver_check REFERENCES SCRATCH_FOLDER
#include <cmath>
#include <cstdio>
#include <functional>
#include <numbers>
#include <set>

#include "solver/base/os.h"
#include "solver/base/simd.h"
#include "solver/base/text.h"
#include "solver/formula/formula.h"
#include "solver/io/input_file.h"
#include "solver/io/output_file.h"
#include "solver/io/problem_file.h"
#include "solver/io/result_tables.h"
#include "solver/io/run_files.h"
#include "solver/mesh/statistics.h"
#include "solver/problem/base_mesh.h"
#include "solver/simulation/simulation.h"
#include "tests/portability/edge_points.h"
#include "tests/solver/reference.h"

using namespace wavebound;
namespace fs = std::filesystem;

namespace {

const char* const standingWave = R"json({
  "domain": {"shapes": [{"rectangle": [0, 0, 1, 1]}]}, "mesh": {"size": 0.04}, "enclosure": {},
  "data": {"exact": "sin(pi*x)*sin(pi*y)*cos(sqrt(2)*pi*t)"}, "time": {"end": 0.5, "steps": 20}})json";

void require(bool holds, const std::string& fault) {
  if (!holds) throw std::runtime_error(fault);
}

HistoryRow lastRow(const Problem& problem, int threads) {
  Simulation simulation(problem, {.threads = threads});
  while (!simulation.finished()) simulation.advance();
  return simulation.row();
}

void enclosesTheErrorOnAnyNumberOfThreads() {
  const Problem problem = parseProblem(standingWave).problem;
  const HistoryRow row = lastRow(problem, 3);
  const double error = row[Quantity::errorMax];
  require(
      0 < row[Quantity::errorLow] && row[Quantity::errorLow] <= error && error <= row[Quantity::errorHigh],
      "The band misses the error " + formatNumber(error));
  require(historyLine(row) == historyLine(lastRow(problem, 1)), "One thread gives other results than three");
}

void meshesADrawnDomain() {
  const Problem problem = parseProblem(R"({"time": {"end": 1}, "mesh": {"size": 0.1}, "domain": {"shapes": [
      {"rectangle": [0, 0, 2, 1]}, {"polygon": [[1, 0.5], [3, 0.5], [1, 2.5]]},
      {"rectangle": [0.25, 0.25, 0.75, 0.75], "op": "subtract"}]}})")
                              .problem;
  const MeshStatistics found = measure(makeBaseMesh(problem));
  require(std::abs(found.area - 3.25) < 1e-12 && found.holes == 1,
          "The area is " + formatNumber(found.area, 15));
  require(testing::pointsLostOnEdges() == 0, "A point on an edge lies in no cell");
}

void knowsBesselFunctions() {
  const double scale = std::sqrt(2 / (3 * std::numbers::pi));
  for (const auto& [formula, expected] : {std::pair{"besselj(1/2, 3)", scale * std::sin(3.0)},
                                          {"besselj(-1/2, 3)", scale * std::cos(3.0)},
                                          {"besselj(1, -2)", -0.5767248077568734}}) {
    require(std::abs(Formula::parse(formula).constant().value_or(NAN) - expected) < 1e-14, formula);
  }
}

void keepsFilesWithForeignNames(const fs::path& references, const fs::path& scratch) {
  const StagingFolder folder(scratch / "any");
  const std::string name = "Ωμέγα 網";
  writeAtomically(folder.path() / os::pathOf(name + ".msh"), readBytes(references / "pentagon.msh"));
  const fs::path file = folder.path() / os::pathOf(name + ".json");
  writeAtomically(file, "to be replaced");
  writeAtomically(file, R"({"time": {"end": 1, "steps": 2}, "domain": {"file": ")" + name + ".msh\"}}");
  std::set<std::u8string> listed;
  for (const auto& entry : fs::directory_iterator(folder.path()))
    listed.insert(entry.path().filename().u8string());
  require(listed == std::set<std::u8string>{u8"Ωμέγα 網.json", u8"Ωμέγα 網.msh"}, "The names were changed");

  Simulation simulation(openProblem(file).problem);
  const HistoryRow first = simulation.row();
  simulation.advance();
  TableWriter history(file);
  for (const HistoryRow& row : {first, simulation.row(), first}) {
    if (row.step() == 0) history.start(historyHeader());
    history.add(historyLine(row));
    history.flush();
  }
  require(readBytes(file) == historyHeader() + historyLine(first), "The history did not start again");
}

}  // namespace

int main(int argc, char** argv) try {
  const std::vector<std::string> words = os::startProgram(argc, argv);
  require(words.size() == 2, "Usage: wavebound_solver_check REFERENCES SCRATCH_FOLDER");
  const fs::path references = os::pathOf(words[0]);
  const fs::path scratch = os::pathOf(words[1]);
  makeFolder(scratch);
  std::printf("%d cores, %zu MiB, instruction set %d, in %s\n", os::usableCores(),
              os::availableMemory() >> 20, static_cast<int>(simd::bestInstructionSet()),
              os::textOf(scratch).c_str());

  int passed = 0;
  int failed = 0;
  const auto check = [&](const std::string& name, const std::function<void()>& body) {
    try {
      body();
      ++passed;
    } catch (const std::exception& error) {
      std::printf("FAILED %s: %s\n", name.c_str(), error.what());
      ++failed;
    }
  };
  for (const fs::path& file : fs::directory_iterator(references)) {
    if (file.extension() != ".json") continue;
    check(os::textOf(file.stem()), [&] {
      const std::string departure = testing::departureFromReference(file);
      require(departure.empty(), departure);
    });
  }
  require(passed + failed > 0, "There are no references in " + words[0]);
  check("enclosure", enclosesTheErrorOnAnyNumberOfThreads);
  check("geometry", meshesADrawnDomain);
  check("Bessel", knowsBesselFunctions);
  check("files", [&] { keepsFilesWithForeignNames(references, scratch); });
  std::printf("%d passed, %d failed\n", passed, failed);
  return failed == 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
