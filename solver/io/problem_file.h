#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "solver/base/errors.h"
#include "solver/base/os.h"
#include "solver/problem/problem.h"

namespace wavebound {

struct OpenedProblem {
  Problem problem;
  std::vector<std::string> notes;  ///< from importing its domain
  bool domainOnly = false;         ///< the file was a mesh or an outline, and the rest are defaults
};

/// Reads a problem, a mesh or an outline. Each override is "KEY=VALUE". Checks keys and types; the meaning is
/// left to findFaults, so that the window can open a draft. Throws InputError.
OpenedProblem openProblem(const std::filesystem::path& file, const std::vector<std::string>& overrides = {});

/// The same from the text of a problem file. `domain.file` is relative to `folder`.
OpenedProblem parseProblem(std::string_view text, const std::filesystem::path& folder = {},
                           const std::vector<std::string>& overrides = {});

/// Runs `action`, and puts the name of the file before the place of any InputError from it.
template <class Action>
auto namingFile(const std::filesystem::path& file, const Action& action) {
  try {
    return action();
  } catch (const InputError& error) {
    throw InputError(os::textOf(file) + (error.place().empty() ? "" : ": " + error.place()), error.cause());
  }
}

/// JSON that carries the domain inside it, and that parseProblem reads back to an equal Problem.
std::string problemToJson(const Problem& problem);

/// The problem with each "KEY=VALUE" applied, as --set does. Throws InputError.
Problem withOverrides(const Problem& problem, const std::vector<std::string>& overrides);
/// Those that turn one problem into another, but for its title and lesson.
std::vector<std::string> overridesBetween(const Problem& from, const Problem& to);

struct ProblemDifference {
  std::string key;
  std::string before;
  std::string after;
};

/// The keys that make two problems give different results, with long values summarised.
std::vector<ProblemDifference> differences(const Problem& before, const Problem& after);

}  // namespace wavebound
