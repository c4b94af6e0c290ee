#include "solver/mesh/cut.h"

namespace wavebound {
namespace {

/// Walks both cuts at once. Wherever a cell of one is split in the other, keeps the parts or the whole.
Cut merge(const Cut& a, const Cut& b, bool keepParts) {
  Cut merged;
  auto inA = a.begin();
  auto inB = b.begin();
  const auto take = [&](auto& whole, auto& part, auto end) {
    const auto first = part;
    while (part != end && whole->contains(*part)) ++part;
    if (keepParts) {
      merged.insert(merged.end(), first, part);
    } else {
      merged.push_back(*whole);
    }
    ++whole;
  };
  while (inA != a.end()) inA->depth <= inB->depth ? take(inA, inB, b.end()) : take(inB, inA, a.end());
  return merged;
}

}  // namespace

Triangle placeWithin(const CellAddress& ancestor, const CellAddress& cell) {
  Triangle place = referenceTriangle;
  for (int bit = cell.depth - ancestor.depth - 1; bit >= 0; --bit) {
    place = half(place, static_cast<int>(cell.path >> bit & 1));
  }
  return place;
}

Triangle triangleAt(const Mesh& base, const CellAddress& cell) {
  const Triangle root{base.corner(cell.root, 0), base.corner(cell.root, 1), base.corner(cell.root, 2)};
  Triangle corners = placeWithin({.root = cell.root}, cell);
  for (Point& corner : corners) corner = mapFromReference(root, corner);
  return corners;
}

Cut overlay(const Cut& a, const Cut& b) { return merge(a, b, true); }

Cut commonCoarsening(const Cut& a, const Cut& b) { return merge(a, b, false); }

std::vector<int> ancestors(const Cut& fine, const Cut& coarse) {
  std::vector<int> result(fine.size());
  int at = 0;
  for (std::size_t cell = 0; cell < fine.size(); ++cell) {
    while (!coarse[at].contains(fine[cell])) ++at;
    result[cell] = at;
  }
  return result;
}

}  // namespace wavebound
