#include "solver/io/problem_file.h"

#include <algorithm>
#include <charconv>

#include "solver/base/errors.h"
#include "solver/base/limits.h"
#include "solver/base/os.h"
#include "solver/base/text.h"
#include "solver/formula/spelling.h"
#include "solver/io/import/domain_import.h"
#include "solver/io/input_file.h"
#include "solver/io/problem_json.h"
#include "solver/problem/starter.h"

namespace wavebound {
namespace {

/// "domain.shapes[1].op" as its four parts.
std::vector<std::string> splitKey(std::string_view key) {
  std::vector<std::string> parts(1);
  for (const char letter : key) {
    if (letter == '.' || letter == '[') {
      parts.emplace_back();
    } else if (letter != ']' && letter != ' ') {
      parts.back() += letter;
    }
  }
  return parts;
}

Json& descend(Json& parent, const std::string& part, const std::string& assignment) {
  auto* items = parent.as<Json::Array>();
  if (items == nullptr) return parent[part];
  std::size_t index = items->size();
  const char* end = part.data() + part.size();
  if (std::from_chars(part.data(), end, index).ptr != end || index >= items->size()) {
    throw InputError("--set " + quote(assignment), "The list has " + std::to_string(items->size()) +
                                                       " items, counted from 0, and none is " + quote(part) +
                                                       ".");
  }
  return (*items)[index];
}

/// The index after the last of a list adds an entry to it.
void appendIfNext(Json& list, const std::string& index) {
  if (list.isNull()) list = Json::Array();
  if (auto* items = list.as<Json::Array>(); items != nullptr && index == std::to_string(items->size()))
    items->emplace_back();
}

/// Drops the keys that say the same thing as `key` in another way.
void dropAlternatives(Json& document, const std::string& section, const std::string& key) {
  const std::vector<std::vector<std::string>> groups{{"domain.shapes", "domain.file", "domain.mesh"},
                                                     {"mesh.size", "mesh.grid"},
                                                     {"adapt.tolerance", "adapt.error"},
                                                     {"time.steps", "time.step", "time.nodes"}};
  const std::string name = section + "." + key;
  if (name == "time.nodes") document[section]["end"] = Json();
  if (name == "time.steps" || name == "time.step") {
    const auto* nodes = document[section]["nodes"].as<Json::Array>();
    if (nodes != nullptr && !nodes->empty()) {
      Json end = nodes->back();
      if (Json& given = document[section]["end"]; given.isNull()) given = std::move(end);
    }
  }
  for (const std::vector<std::string>& group : groups) {
    if (std::ranges::count(group, name) == 0) continue;
    for (const std::string& other : group) {
      if (other != name) document[section][splitKey(other).back()] = Json();
    }
  }
}

/// JSON where it is that, and otherwise plain text, so that a formula needs no quotes of its own.
Json overrideValue(const std::string& text) {
  if (text.empty()) return {};
  // A formula with a doubled slash is a mistake to report, not a number with a comment.
  if (text.find('/') != std::string::npos && text.find_first_of("\"[{") == std::string::npos) return text;
  try {
    return Json::parse(text);
  } catch (const InputError&) {
    return text;
  }
}

void applyOverride(Json& document, const std::string& assignment, std::vector<std::string>& notes) {
  constexpr std::size_t deepestKey = 8;
  const std::size_t equals = assignment.find('=');
  const std::vector<std::string> parts = splitKey(std::string_view(assignment).substr(0, equals));
  if (equals == std::string::npos || std::ranges::count(parts, "") > 0 || parts.size() > deepestKey) {
    throw InputError("--set " + quote(assignment), "Write KEY=VALUE, such as time.steps=80.");
  }
  Json value = overrideValue(decodeText(assignment.substr(equals + 1)));
  if (parts.size() == 2 && !value.isNull()) dropAlternatives(document, parts[0], parts[1]);

  constexpr std::array lists{"walls", "media", "probes", "cuts"};
  if (parts.size() > 1 && std::ranges::count(lists, parts[0]) > 0 && !value.isNull())
    appendIfNext(document[parts[0]], parts[1]);

  Json* target = &document;
  for (std::size_t depth = 0; depth < parts.size(); ++depth) {
    target = &descend(*target, parts[depth], assignment);
    if (depth != 1 || parts[0] != "parameters" || (parts.size() == 2 && value.isNull())) continue;
    if (target->isNull())
      notes.push_back("--set adds the parameter " + quote(parts[1]) + ", which the file lacks.");
    if (target->as<Json::Object>() == nullptr) *target = Json::Object{{"value", *target}};
    if (parts.size() == 2 && value.as<Json::Object>() == nullptr) target = &(*target)["value"];
  }
  *target = std::move(value);
}

OpenedProblem readWithOverrides(Json document, const std::filesystem::path& folder,
                                const std::vector<std::string>& overrides) {
  if (document.as<Json::Object>() == nullptr) {
    throw InputError("", R"(A problem file is one object in braces, with the keys "domain" and "time".)");
  }
  std::vector<std::string> notes;
  for (const std::string& assignment : overrides) applyOverride(document, assignment, notes);
  OpenedProblem opened = readProblem(document, folder);
  if (opened.problem.domain.mesh && opened.problem.mesh.size) {
    notes.emplace_back(
        "A loaded mesh keeps its cells, so mesh.size has no effect; mesh.refine divides them.");
  }
  opened.notes.insert(opened.notes.end(), notes.begin(), notes.end());
  return opened;
}

/// Refuses a text that is surely past a limit, before parsing takes ten times its size.
void refuseVastText(const std::string& text) {
  constexpr auto keys =
      std::to_array<std::string_view>({"nodes", "triangles", "quadrilaterals", "vertices", "edges", "cells",
                                       "polygon", "rectangle", "circle", "ellipse"});
  const Json::Extent extent = Json::measure(text, keys);
  const auto commas = [&](std::string_view key) {
    return extent.commas.at(std::ranges::find(keys, key) - keys.begin());
  };
  const auto require = [](const char* key, std::int64_t count, int limit, const std::string& rest) {
    if (count > limit) throw InputError(key, "This passes the limit of " + formatCount(limit) + rest);
  };
  require("domain.shapes", commas("polygon") + commas("rectangle") + commas("circle") + commas("ellipse"),
          limits::outlineVertices, " vertices. Simplify the outlines.");
  require("domain.mesh", commas("triangles") + commas("quadrilaterals"), limits::cells,
          " cells. Use a coarser mesh.");
  // The last node may have a comma too.
  require("time.nodes", commas("nodes") - 1, limits::steps, " steps. List fewer nodes.");
  if (extent.otherBytes > limits::settingsBytes) {
    throw InputError("", "Besides its coordinates, cells and time nodes, the file passes the limit of " +
                             formatCount(limits::settingsBytes >> 20) +
                             " MiB. Shorten its texts and formulas.");
  }
}

bool isProblemFile(const std::filesystem::path& file, const std::string& bytes) {
  constexpr std::size_t opening = 1 << 16;
  return file.extension() == ".json" || Json::opensObject(decodeText(bytes.substr(0, opening)));
}

OpenedProblem problemInBytes(std::string bytes, const std::filesystem::path& folder,
                             const std::vector<std::string>& overrides) {
  const bool unicode = isUnicode(bytes);
  const std::string decoded = decodeText(std::move(bytes));
  refuseVastText(decoded);
  if (decoded.find_first_not_of(" \t\n") == std::string::npos) {
    throw InputError("", R"(The file is empty. A problem needs at least "domain" and "time".)");
  }
  OpenedProblem opened = readWithOverrides(Json::parse(decoded), folder, overrides);
  if (!unicode) {
    opened.notes.emplace_back(
        "The file is not UTF-8, and was read as Windows-1252. If its texts look wrong, save it as UTF-8.");
  }
  return opened;
}

}  // namespace

OpenedProblem parseProblem(std::string_view text, const std::filesystem::path& folder,
                           const std::vector<std::string>& overrides) {
  return problemInBytes(std::string(text), folder, overrides);
}

// A loaded mesh is long to write and to read back, so a square stands in for it unless it is what changes.
Problem withOverrides(const Problem& problem, const std::vector<std::string>& overrides) {
  const bool standIn =
      problem.domain.mesh && std::ranges::none_of(overrides, [](const std::string& assignment) {
        return splitKey(assignment.substr(0, assignment.find('='))).front() == "domain";
      });
  Problem written = problem;
  if (standIn) written.domain = {.shapes = {{Rectangle{{0, 0}, {1, 1}}}}};
  Problem changed = readWithOverrides(writeProblem(written), {}, overrides).problem;
  if (standIn) changed.domain = problem.domain;
  return changed;
}

OpenedProblem openProblem(const std::filesystem::path& file, const std::vector<std::string>& overrides) {
  const std::filesystem::path folder = file.parent_path();
  std::string bytes = readBytes(file);
  if (isProblemFile(file, bytes)) {
    return namingFile(file, [&] { return problemInBytes(std::move(bytes), folder, overrides); });
  }
  ImportedDomain imported = importDomain(file, std::move(bytes));
  OpenedProblem opened{starterProblem(std::move(imported.domain))};
  opened.problem.title = decodeText(os::textOf(file.stem()));
  if (!overrides.empty()) {
    opened =
        namingFile(file, [&] { return readWithOverrides(writeProblem(opened.problem), folder, overrides); });
  }
  opened.notes.insert(opened.notes.begin(), imported.notes.begin(), imported.notes.end());
  opened.domainOnly = true;
  return opened;
}

}  // namespace wavebound
