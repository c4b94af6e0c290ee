#include "app/commands.h"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "app/command_inputs.h"
#include "app/terminal.h"
#include "solver/base/limits.h"
#include "solver/base/os.h"
#include "solver/base/text.h"
#include "solver/io/examples.h"
#include "solver/io/field_series.h"
#include "solver/io/json.h"
#include "solver/io/output_file.h"
#include "solver/io/problem_file.h"
#include "solver/io/result_folder.h"
#include "solver/io/result_tables.h"
#include "solver/mesh/labels.h"
#include "solver/mesh/statistics.h"
#include "solver/problem/base_mesh.h"
#include "solver/problem/time_grid.h"
#include "solver/simulation/terms.h"
#include "ui/launch.h"

namespace wavebound::cli {
namespace {

namespace fs = std::filesystem;

std::string studyLine(const std::vector<std::string>& cells) {
  constexpr std::size_t width = 11;
  std::string line;
  for (const std::string& cell : cells)
    line.append(width - std::min(width - 1, cell.size()), ' ').append(cell);
  return line + "\n";
}

std::string studyLine(const StudyLevel& level) {
  std::vector<std::string> cells{formatNumber(level.h), formatNumber(level.last[Quantity::k])};
  const auto add = [&](double value, int digits) {
    cells.push_back(std::isnan(value) ? "-" : formatNumber(value, digits));
  };
  for (const Quantity quantity : {Quantity::bound, Quantity::boundSharp, Quantity::errorMax}) {
    add(quantity == Quantity::errorMax ? level.last.trueError() : level.last[quantity], 4);
    add(level.orders[quantity], 3);
  }
  return studyLine(cells);
}

void readPictureSize(const Arguments& arguments, RenderRequest& request) {
  constexpr int least = 16;
  constexpr int most = 16'384;
  const std::string text = arguments.text("size");
  const auto side = [&](std::string_view digits) {
    int pixels = 0;
    const char* end = digits.data() + digits.size();
    if (std::from_chars(digits.data(), end, pixels).ptr != end || pixels < least || pixels > most) {
      arguments.refuse("size", "a size such as 1200x900, each side from " + formatCount(least) + " to " +
                                   formatCount(most));
    }
    return pixels;
  };
  const std::size_t cross = text.find_first_of("xX");
  request.width = side(text.substr(0, cross));
  request.height = side(cross == std::string::npos ? "" : text.substr(cross + 1));
}

/// The column of the term that --term names, by that column or by its array in a .vtu.
std::string mappedColumn(const Arguments& arguments) {
  std::vector<std::string> names;
  std::vector<std::string_view> columns;
  for (const Term& mapped : terms()) {
    if (mapped.mapColumn.empty()) continue;
    if (mapped.column == arguments.text("term")) return std::string(mapped.column);
    names.emplace_back(mapped.mapColumn);
    columns.push_back(mapped.column);
  }
  return std::string(columns[arguments.choice("term", names)]);
}

bool hasEnding(const fs::path& file, std::string_view ending) {
  const auto sameLetter = [](char typed, char wanted) {
    return typed == wanted || typed - 'A' + 'a' == wanted;
  };
  return std::ranges::equal(os::textOf(file.extension()), ending, sameLetter);
}

/// Each label's number and name, and how many of the file's edges or cells it marks.
template <class Part, class Members>
Json listLabels(const std::map<int, Part>& parts, const char* key, Members Part::*members) {
  Json::Array list;
  for (const auto& [label, part] : parts) {
    list.emplace_back(Json::Object{{"label", label},
                                   {"name", part.name.empty() ? Json() : Json(part.name)},
                                   {key, static_cast<int>((part.*members).size())}});
  }
  return list;
}

}  // namespace

int openWindow(const Arguments& arguments) { return runWindow(fileOf(arguments), arguments.has("run")); }

int describeMesh(const Arguments& arguments) {
  const fs::path out = outOf(arguments);
  if (!out.empty() && !hasEnding(out, ".vtu")) arguments.refuse("out", "a file name that ends in .vtu");
  const std::optional<double> size = arguments.number("size");
  if (size && *size <= 0) arguments.refuse("size", "a positive length");
  Problem problem = openWithNotes(arguments).problem;
  if (size) {
    if (problem.domain.mesh)
      report(arguments.file() + ": A loaded mesh keeps its cells, so --size has no effect.");
    problem.mesh.size = size;
    problem.mesh.grid.reset();
  }
  const Mesh mesh = namingFile(fileOf(arguments), [&] { return makeBaseMesh(problem); });
  if (!out.empty()) writeAtomically(out, meshToVtu(mesh));
  const MeshStatistics found = measure(mesh);
  const MeshLabels labels = problem.domain.labels ? *problem.domain.labels : MeshLabels();
  const Json description =
      Json::Object{{"cells", found.cells},
                   {"vertices", found.vertices},
                   {"area", found.area},
                   {"holes", found.holes},
                   {"convex", found.convex()},
                   {"pieces", found.pieces},
                   {"cell_type", mesh.type == CellType::triangle ? "triangles" : "quadrilaterals"},
                   {"h", found.largestDiameter},
                   {"least_angle", found.leastAngleDegrees},
                   {"boundaries", listLabels(labels.boundaries, "edges", &MeshLabels::Boundary::edges)},
                   {"regions", listLabels(labels.regions, "cells", &MeshLabels::Region::cells)}};
  print(description.format() + "\n");
  return done;
}

int studyConvergence(const Arguments& arguments) {
  const int levels = arguments.integer("levels", 1, limits::bisections).value_or(1);
  const auto refinement = static_cast<Refinement>(arguments.choice("refine", {"space", "time", "both"}));
  const Problem problem = openSoundProblem(arguments);
  const os::Interruption interruption;
  Progress progress;
  const SimulationOptions options = solverOptions(arguments, interruption, progress);
  const ResultFolder folder(outOf(arguments));

  std::vector<StudyLevel> finished;
  StudyCallbacks callbacks;
  callbacks.onProgress = [&](int level, double fraction) {
    progress.show("level " + formatCount(level + 1) + " of " + formatCount(levels) + ": " +
                  formatCount(std::lround(100 * fraction)) + "%");
  };
  // After each level, so that an interrupted study keeps those that it finished.
  callbacks.onLevel = [&](const StudyLevel& level) {
    finished.push_back(level);
    writeAtomically(folder / "study.csv", studyCsv(finished));
    writeAtomically(folder / "study.tex", studyLatex(finished));
    if (finished.size() == 1)
      print(studyLine({"h", "k", "bound", "order", "sharp", "order", "error_max", "order"}));
    print(studyLine(level));
  };
  namingFile(fileOf(arguments), [&] { runStudy(problem, levels, refinement, options, callbacks); });
  return done;
}

int listExamples(const Arguments& arguments) {
  const fs::path folder = outOf(arguments);
  std::optional<ResultFolder> held;
  if (!folder.empty()) held.emplace(folder);
  std::size_t width = 0;
  for (const Example& example : builtInExamples()) width = std::max(width, example.name.size());
  for (const Example& example : builtInExamples()) {
    const fs::path file = folder / (example.name + ".json");
    if (!folder.empty()) writeAtomically(file, example.text);
    print((folder.empty() ? example.name : os::textOf(file)) +
          std::string(width + 2 - example.name.size(), ' ') + example.problem.title + "\n");
  }
  return done;
}

int renderView(const Arguments& arguments) {
  RenderRequest request{
      .view = static_cast<RenderView>(arguments.choice("view", {"field", "indicator", "plot", "panels"})),
      .out = outOf(arguments),
      .time = arguments.number("time"),
      .dark = arguments.has("dark"),
      .axes = arguments.has("axes")};
  const bool plot = request.view >= RenderView::plot;
  if (!hasEnding(request.out, ".png") &&
      !(plot && (hasEnding(request.out, ".svg") || hasEnding(request.out, ".pdf")))) {
    arguments.refuse("out",
                     plot ? "a file name that ends in .png, .svg or .pdf" : "a file name that ends in .png");
  }
  if (arguments.has("size")) readPictureSize(arguments, request);
  if (arguments.has("term")) request.term = mappedColumn(arguments);
  const Problem problem = openSoundProblem(arguments);
  const double end = makeTimeGrid(problem).end();
  if (request.time && (*request.time < 0 || *request.time > end)) {
    arguments.refuse("time", "a time from 0 to the end, " + formatNumber(end, 10));
  }
  namingFile(fileOf(arguments), [&] { renderPicture(problem, request); });
  return done;
}

}  // namespace wavebound::cli
