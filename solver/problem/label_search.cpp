#include "solver/problem/label_search.h"

#include "solver/base/errors.h"
#include "solver/base/text.h"
#include "solver/formula/spelling.h"
#include "solver/mesh/labels.h"

namespace wavebound {
namespace {

template <class Part>
std::string listLabels(const std::map<int, Part>& parts) {
  constexpr std::size_t mostListed = 12;
  std::vector<std::string> words;
  for (const auto& [number, part] : parts) {
    if (words.size() == mostListed) {
      words.push_back(formatCount(static_cast<std::int64_t>(parts.size() - mostListed)) + " more");
      break;
    }
    words.push_back(std::to_string(number) + (part.name.empty() ? "" : " (" + quote(part.name) + ")"));
  }
  return listWords(words, "and");
}

/// A number goes before a name that looks like it. Several numbers may share a name.
template <class Part, class Items>
Items labelled(const std::map<int, Part>& parts, Items Part::*items, const std::string& label,
               const std::string& key, const std::string& kind) {
  Items found;
  for (const auto& [number, part] : parts) {
    if (std::to_string(number) == label) return part.*items;
    if (part.name == label) found.insert(found.end(), (part.*items).begin(), (part.*items).end());
  }
  if (!found.empty()) return found;
  throw InputError(key, "The mesh has no " + kind + " label " + quote(label) + ". " +
                            (parts.empty() ? "It has none at all." : "It has " + listLabels(parts) + "."));
}

const MeshLabels& labelsOf(const Domain& domain, const std::string& key, const std::string& instead) {
  if (!domain.mesh)
    throw InputError(key, "Only a loaded mesh has labels, and this domain is made of shapes. " + instead);
  static const MeshLabels none;
  return domain.labels ? *domain.labels : none;
}

}  // namespace

std::vector<std::array<int, 2>> labelledEdges(const Domain& domain, const std::string& label,
                                              const std::string& key) {
  return labelled(labelsOf(domain, key, "Pick the wall with shape, side or where.").boundaries,
                  &MeshLabels::Boundary::edges, label, key, "boundary");
}

std::vector<int> labelledCells(const Domain& domain, const std::string& label, const std::string& key) {
  return labelled(labelsOf(domain, key, "Give the medium a shape.").regions, &MeshLabels::Region::cells,
                  label, key, "region");
}

}  // namespace wavebound
