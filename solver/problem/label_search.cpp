#include "solver/problem/label_search.h"

#include <algorithm>
#include "solver/base/errors.h"
#include "solver/formula/spelling.h"
#include "solver/mesh/labels.h"

namespace wavebound {
namespace {

bool answersTo(const std::string& label, int number, const std::string& name) {
  return label == name || label == std::to_string(number);
}

template <class Part>
std::vector<std::string> describeAll(const std::map<int, Part>& parts) {
  std::vector<std::string> described;
  described.reserve(parts.size());
  for (const auto& [number, part] : parts) described.push_back(describeLabel(number, part.name));
  return described;
}

[[noreturn]] void refuseLabel(const MeshLabels& labels, bool region, const std::string& label,
                              const std::string& key) {
  for (const MeshLabels::LeftOut& lost : labels.leftOut) {
    if (lost.region == region && answersTo(label, lost.label, lost.name))
      throw InputError(key, "The label " + quote(label) + " " + lost.why);
  }
  const auto named = [&](const auto& entry) { return entry.second.name == label; };
  const bool ofOtherKind =
      region ? std::ranges::any_of(labels.boundaries, named) : std::ranges::any_of(labels.regions, named);
  const std::vector<std::string> known =
      region ? describeAll(labels.regions) : describeAll(labels.boundaries);
  std::string cause = "The mesh has no " + std::string(region ? "region" : "boundary") + " label " +
                      quote(label) + ". " +
                      (known.empty() ? "It has none at all." : "It has " + listLabels(known) + ".");
  if (ofOtherKind)
    cause += region ? " That name marks edges, which make a wall."
                    : " That name marks cells, which make a medium.";
  throw InputError(key, cause);
}

/// A number goes before a name that looks like it. Several numbers may share a name.
template <class Part, class Items>
Items labelled(const std::map<int, Part>& parts, Items Part::*items, const std::string& label) {
  Items found;
  for (const auto& [number, part] : parts) {
    if (std::to_string(number) == label) return part.*items;
    if (part.name == label) found.insert(found.end(), (part.*items).begin(), (part.*items).end());
  }
  return found;
}

const MeshLabels& labelsOf(const Domain& domain, const std::string& key, std::string_view instead) {
  if (!domain.mesh)
    throw InputError(
        key, "Only a loaded mesh has labels, and this domain is made of shapes. " + std::string(instead));
  static const MeshLabels none;
  return domain.labels ? *domain.labels : none;
}

}  // namespace

std::vector<std::array<int, 2>> labelledEdges(const Domain& domain, const std::string& label,
                                              const std::string& key) {
  const MeshLabels& labels = labelsOf(domain, key, "Pick the wall with shape, side or where.");
  auto edges = labelled(labels.boundaries, &MeshLabels::Boundary::edges, label);
  if (edges.empty()) refuseLabel(labels, false, label, key);
  return edges;
}

std::vector<int> labelledCells(const Domain& domain, const std::string& label, const std::string& key) {
  const MeshLabels& labels = labelsOf(domain, key, "Give the medium a shape.");
  auto cells = labelled(labels.regions, &MeshLabels::Region::cells, label);
  if (cells.empty()) refuseLabel(labels, true, label, key);
  return cells;
}

}  // namespace wavebound
