#include "solver/io/label_json.h"

namespace wavebound {
namespace {

int readPosition(const JsonEntry& entry, std::size_t count, const std::string& noun) {
  const int index = entry.integer();
  if (index < 0 || static_cast<std::size_t>(index) >= count)
    entry.refuse("The mesh has no " + noun + " " + std::to_string(index) + ". They are counted from 0.");
  return index;
}

/// Each entry has a `label`, perhaps a `name`, and its members under `key`.
template <class Part, class Read>
std::map<int, Part> readParts(const JsonEntry& list, const std::string& key, const Read& readMember) {
  std::map<int, Part> parts;
  for (std::size_t at = 0; at < list.size(R"([{"label": 1, …}, …])"); ++at) {
    const JsonEntry entry = list.item(at);
    for (const std::string_view given : entry.keys()) {
      if (given != "label" && given != "name" && given != key)
        entry[given].refuse("Unknown key. The keys here are label, name and " + key + ".");
    }
    const JsonEntry listed = entry[key];
    std::vector<decltype(readMember(listed))> members(listed.size("[…]"));
    for (std::size_t i = 0; i < members.size(); ++i) members[i] = readMember(listed.item(i));
    if (!parts.emplace(entry["label"].integer(), Part{entry["name"].text(), std::move(members)}).second)
      entry["label"].refuse("This label is listed twice. Join the two entries.");
  }
  return parts;
}

Json writePart(int label, const std::string& name, const char* key, Json::Array members) {
  Json part;
  part["label"] = label;
  if (!name.empty()) part["name"] = name;
  part[key] = std::move(members);
  return part;
}

template <class Part>
void settleLabel(const JsonEntry& entry, const std::map<int, Part>& parts, std::string& label,
                 std::vector<std::string>& notes) {
  std::optional<int> numbered;
  std::vector<int> named;
  for (const auto& [number, part] : parts) {
    if (std::to_string(number) == label) {
      numbered = number;
    } else if (part.name == label) {
      named.push_back(number);
    }
  }
  if (!numbered || named.empty()) return;
  const std::string both =
      "The label " + label + " is both a number and the name of number " + std::to_string(named[0]) + ". ";
  if (!entry.isText()) return notes.push_back(both + "Without quotes it means the number.");
  if (named.size() > 1) entry.refuse(both + "Others have that name too, so pick each by its number.");
  notes.push_back(both + "In quotes it means the name.");
  label = std::to_string(named[0]);
}

}  // namespace

void settleLabels(const JsonEntry& root, Problem& problem, std::vector<std::string>& notes) {
  const MeshLabels* const labels = problem.domain.labels.get();
  if (labels == nullptr) return;
  for (std::size_t at = 0; at < problem.walls.size(); ++at)
    settleLabel(root["walls"].item(at)["label"], labels->boundaries, problem.walls[at].label, notes);
  for (std::size_t at = 0; at < problem.media.size(); ++at)
    settleLabel(root["media"].item(at)["label"], labels->regions, problem.media[at].label, notes);
}

MeshLabels readLabels(const JsonEntry& mesh, std::size_t vertices, std::size_t cells) {
  const auto readEdge = [&](const JsonEntry& edge) {
    edge.requireSize(2, "[i, j]");
    return std::array{readPosition(edge.item(0), vertices, "vertex"),
                      readPosition(edge.item(1), vertices, "vertex")};
  };
  const auto readCell = [&](const JsonEntry& cell) { return readPosition(cell, cells, "cell"); };
  return {readParts<MeshLabels::Boundary>(mesh["boundaries"], "edges", readEdge),
          readParts<MeshLabels::Region>(mesh["regions"], "cells", readCell)};
}

void writeLabels(const MeshLabels& labels, Json& mesh) {
  Json::Array boundaries;
  for (const auto& [label, boundary] : labels.boundaries) {
    Json::Array edges;
    edges.reserve(boundary.edges.size());
    for (const auto& [from, to] : boundary.edges) edges.emplace_back(Json::Array{from, to});
    boundaries.push_back(writePart(label, boundary.name, "edges", std::move(edges)));
  }
  Json::Array regions;
  for (const auto& [label, region] : labels.regions)
    regions.push_back(
        writePart(label, region.name, "cells", Json::Array(region.cells.begin(), region.cells.end())));
  if (!boundaries.empty()) mesh["boundaries"] = std::move(boundaries);
  if (!regions.empty()) mesh["regions"] = std::move(regions);
}

}  // namespace wavebound
