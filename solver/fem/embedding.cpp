#include "solver/fem/embedding.h"

#include <map>

namespace wavebound {
namespace {

/// The coarse basis at the nodes of a triangle inside the reference one.
std::vector<double> basisAtNodes(const Element& coarse, const Element& fine, const Triangle& place) {
  std::vector<Point> points;
  points.reserve(fine.size());
  for (int i = 0; i < fine.size(); ++i) points.push_back(mapFromReference(place, fine.nodePosition(i)));
  std::vector<double> table = coarse.tabulate(points);
  // Thirds are not exact in binary, but a node that both meshes have must keep its value exactly.
  for (double& weight : table) {
    if (std::abs(weight - std::round(weight)) < 1e-14) weight = std::round(weight);
  }
  return table;
}

}  // namespace

Embedding::Embedding(const Space& coarse, const Cut& coarseCut, const Space& fine, const Cut& fineCut)
    : coarseLength_(vectorLength(coarse.unknowns())), fineLength_(vectorLength(fine.unknowns())) {
  const std::vector<int> parents = ancestors(fineCut, coarseCut);
  const int nodes = coarse.element().size();
  std::map<std::uint64_t, std::vector<double>> tables;
  std::vector<bool> done(fine.unknowns() + 1);
  done.back() = true;
  entries_.reserve(fine.unknowns());
  for (int cell = 0; cell < static_cast<int>(fineCut.size()); ++cell) {
    const CellAddress& parent = coarseCut[parents[cell]];
    const std::uint64_t leadingOne = std::uint64_t{1} << (fineCut[cell].depth - parent.depth);
    std::vector<double>& table = tables[leadingOne | (fineCut[cell].path & (leadingOne - 1))];
    if (table.empty())
      table = basisAtNodes(coarse.element(), fine.element(), placeWithin(parent, fineCut[cell]));
    for (int i = 0; i < fine.element().size(); ++i) {
      const int row = fine.cellUnknowns()(cell, i);
      if (done[row]) continue;
      done[row] = true;
      for (int j = 0; j < nodes; ++j) {
        const int column = coarse.cellUnknowns()(parents[cell], j);
        const double weight = table[i * nodes + j];
        if (weight != 0 && column < coarse.unknowns()) entries_.push_back({row, column, weight});
      }
    }
  }
}

Vector Embedding::lift(const Vector& coarse) const {
  Workers alone;
  Vector fine;
  lift(coarse, fine, alone);
  return fine;
}

void Embedding::lift(const Vector& coarse, Vector& fine, Workers& workers) const {
  constexpr int entriesPerChunk = 8192;
  const int count = static_cast<int>(entries_.size());
  const auto nextUnknown = [&](int at) {
    while (at > 0 && at < count && entries_[at].fine == entries_[at - 1].fine) ++at;
    return entries_.begin() + at;
  };
  fine.assign(fineLength_, 0);
  workers.forEach(count, entriesPerChunk, [&](int begin, int end) {
    for (const Entry& entry : std::span(nextUnknown(begin), nextUnknown(end)))
      fine[entry.fine] += entry.weight * coarse[entry.coarse];
  });
}

Vector Embedding::restrictLoad(const Vector& fineLoad) const {
  Vector coarse(coarseLength_);
  for (const Entry& entry : entries_) coarse[entry.coarse] += entry.weight * fineLoad[entry.fine];
  return coarse;
}

}  // namespace wavebound
