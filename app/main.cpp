#include <algorithm>
#include <filesystem>

#include "app/commands.h"
#include "app/terminal.h"
#include "solver/base/errors.h"
#include "solver/base/os.h"
#include "solver/formula/spelling.h"

namespace wavebound::cli {
namespace {

/// The window comes first.
std::vector<Command> declareCommands() {
  using enum Option::Use;
  const Option set{"set", "KEY=VALUE", "change a key of the problem, as in --set time.steps=80", repeated};
  const Option threads{"threads", "N", "use N threads; the default suits the machine"};
  const Option folder{"out", "DIR", "the folder for the results; it is made if missing", required};
  return {
      {"",
       "[FILE]",
       "Open the window on a problem, a mesh or an outline.",
       {{"run", "", "start at once"}},
       openWindow},
      {"run",
       "PROBLEM",
       "Solve, and write history.csv and summary.json.",
       {folder,
        set,
        {"fields", "EVERY", "also write fields.pvd, with a .vtu every so many steps"},
        {"split", "", "with an enclosure, also split the error into error_time and error_space"},
        threads},
       runProblem},
      {"mesh",
       "FILE",
       "Mesh a problem, a mesh or an outline, and print its counts as JSON.",
       {{"size", "H", "the longest edge wanted"}, {"out", "MESH.vtu", "save the mesh"}, set},
       describeMesh},
      {"study",
       "PROBLEM",
       "Halve h, k or both from level to level, and write study.csv and study.tex.",
       {{"levels", "N", "the number of runs", required},
        {"refine", "space|time|both", "what to halve", required},
        folder,
        set,
        threads},
       studyConvergence},
      {"sweep",
       "PROBLEM",
       "Run every combination of the values given, and write sweep.csv.",
       {{"vary", "KEY=VALUES", "a list A,B,C or a range LOW:HIGH:COUNT, as in --vary mesh.degree=1,2,3",
         repeated},
        folder,
        set,
        threads},
       sweepSettings},
      {"modes",
       "PROBLEM",
       "Find the drum's first modes, with bounds on their eigenvalues, and write modes.csv and modes.vtu.",
       {{"count", "N", "the number of modes", required}, folder, set, threads},
       listModes},
      {"examples",
       "",
       "List the built-in examples.",
       {{"out", "DIR", "write them there as problem files"}},
       listExamples},
      {"render",
       "PROBLEM",
       "Solve, and save a picture.",
       {{"view", "field|indicator|plot|panels", "what to draw", required},
        {"out", "FILE", "a .png; a plot may also be .svg or .pdf", required},
        {"time", "T", "the time to show; the default is the end"},
        {"size", "WxH", "in pixels; the default is 1200x900"},
        {"term", "NAME", "the indicator to map, such as eta2; the default is elliptic"},
        {"dark", "", "use the dark theme"},
        {"axes", "", "give a field or an indicator x and y axes"},
        set},
       renderView}};
}

std::string overview(const std::vector<Command>& commands) {
  std::string text = "Wavebound solves the wave equation in 2D and bounds its error.\n\nUsage:\n";
  for (const Command& command : commands) text += "  " + usage(command) + "\n      " + command.summary + "\n";
  return text +
         "\n\"wavebound COMMAND --help\" explains the options, and \"wavebound --version\" gives the "
         "version.\n"
         "Only the window and render need a display. Exit status: 0 done, 2 bad input, 1 anything else.\n";
}

/// A word that is neither a command nor a file may be a slip for a command.
void refuseMisspeltCommand(const std::string& word, const std::vector<Command>& commands) {
  std::error_code error;
  if (word.empty() || word.starts_with('-') || word.find_first_of("./") != std::string::npos) return;
  if (std::filesystem::exists(os::pathOf(word), error)) return;
  std::vector<std::string> names;
  for (const Command& command : std::span(commands).subspan(1)) names.push_back(command.name);
  const std::string nearest = nearestWord(word, names);
  throw InputError("", quote(word) + " is neither a file nor a command. " +
                           (nearest.empty() ? "The commands are " + listWords(names, "and") + "."
                                            : "Did you mean " + quote(nearest) + "?"));
}

int dispatch(const std::vector<std::string>& words) {
  const std::vector<Command> commands = declareCommands();
  const std::string first = words.empty() ? "" : words.front();
  if (first == "--version") {
    print("wavebound " WAVEBOUND_VERSION "\n");
    return done;
  }
  const auto found = std::ranges::find(commands.begin() + 1, commands.end(), first, &Command::name);
  const bool named = found != commands.end();
  if (!named) refuseMisspeltCommand(first, commands);
  const Command& command = named ? *found : commands.front();
  const Arguments arguments(command, std::span(words).subspan(named ? 1 : 0));
  if (!arguments.wantsHelp()) return command.execute(arguments);
  print(named ? help(command) : overview(commands));
  return done;
}

}  // namespace
}  // namespace wavebound::cli

int main(int argc, char** argv) {
  using namespace wavebound;
  using namespace cli;
  try {
    return dispatch(os::startProgram(argc, argv));
  } catch (const InputError& error) {
    report(error.what());
    return badInput;
  } catch (const Cancelled&) {
    report("Interrupted.");
  } catch (const std::bad_alloc&) {
    report("There is not enough memory. Choose a coarser mesh or a lower degree.");
  } catch (const std::exception& error) {
    report(error.what());
  }
  return failed;
}
