#include "app/command_inputs.h"

#include "solver/problem/check.h"

namespace wavebound::cli {

std::filesystem::path fileOf(const Arguments& arguments) { return os::pathOf(arguments.file()); }
std::filesystem::path outOf(const Arguments& arguments) { return os::pathOf(arguments.text("out")); }

OpenedProblem openWithNotes(const Arguments& arguments) {
  OpenedProblem opened = openProblem(fileOf(arguments), arguments.all("set"));
  for (const std::string& note : opened.notes) report(arguments.file() + ": " + note);
  return opened;
}

Problem openSoundProblem(const Arguments& arguments) {
  OpenedProblem opened = openWithNotes(arguments);
  if (opened.domainOnly) {
    report(arguments.file() +
           ": This is only a domain, so the data are a sample pulse. For your own, name it as "
           "domain.file in a problem file.");
  }
  const std::vector<InputError> faults = findFaults(opened.problem);
  for (const InputError& fault : faults) {
    if (&fault == &faults.back()) throw InputError(arguments.file(), fault.what());
    report(arguments.file() + ": " + fault.what());
  }
  return std::move(opened.problem);
}

SimulationOptions solverOptions(const Arguments& arguments, const os::Interruption& interruption,
                                Progress& progress) {
  constexpr int mostThreads = 1024;
  return {.threads = arguments.integer("threads", 0, mostThreads).value_or(0),
          .smoothFrames = false,
          .stop = interruption.token(),
          .onStage = [&progress](const std::string& stage) { progress.show(stage + "..."); },
          .splitError = arguments.has("split")};
}

}  // namespace wavebound::cli
