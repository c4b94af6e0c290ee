#include "solver/io/import/numbering.h"

namespace wavebound::importing {

void Numbering::close(const Source& source, const std::vector<Coordinates>& nodes) {
  if (!std::is_sorted(entries_.begin(), entries_.end())) std::sort(entries_.begin(), entries_.end());
  for (std::size_t at = 1; at < entries_.size(); ++at) {
    const auto [tag, position] = entries_[at];
    if (tag == entries_[at - 1].first && nodes[position] != nodes[entries_[at - 1].second]) {
      source.refuse("Two different nodes have the number " + std::to_string(tag) + ". Renumber one of them.");
    }
  }
}

std::optional<int> Numbering::find(Tag tag) const {
  if (!entries_.empty()) {
    const auto guess = static_cast<std::size_t>(tag) - static_cast<std::size_t>(entries_.front().first);
    if (guess < entries_.size() && entries_[guess].first == tag) return entries_[guess].second;
  }
  const auto found = std::lower_bound(entries_.begin(), entries_.end(), std::pair(tag, 0));
  return found != entries_.end() && found->first == tag ? std::optional(found->second) : std::nullopt;
}

int Numbering::position(const Source& source, Tag tag) const {
  const std::optional<int> found = find(tag);
  if (!found) {
    source.refuse("Node " + std::to_string(tag) +
                  " is used, but it is not among the nodes. Add it, or export the file again.");
  }
  return *found;
}

int Numbering::shiftFor(Tag least, Tag most) const {
  if (entries_.empty()) return 0;
  const Tag first = entries_.front().first;
  const Tag last = entries_.back().first;
  if (first == 1 && least == 0 && most == last - 1) return 1;
  return first == 0 && least == 1 && most - 1 == last ? -1 : 0;
}

}  // namespace wavebound::importing
