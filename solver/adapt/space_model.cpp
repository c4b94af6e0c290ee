#include "solver/adapt/space_model.h"

#include <numeric>

namespace wavebound {
namespace {

/// A change of mesh adds about this many times b to σ: kd on that step, and then the ringing that it sets
/// off.
constexpr double changeWeight = 4;

double normOf(const std::vector<double>& squares, const std::vector<double>& gains) {
  return std::sqrt(std::inner_product(squares.begin(), squares.end(), gains.begin(), 0.0));
}

}  // namespace

SpaceModel::SpaceModel(const Observations& observed, const ConstantModel& constants, double rateWeight)
    : constants_(constants),
      degree_(constants.localDegree()),
      rateWeight_(rateWeight),
      end_(observed.plan().grid.end()),
      cut_(observed.plan().meshes[0]) {
  const Plan& plan = observed.plan();
  for (const Cut& mesh : plan.meshes) cut_ = overlay(cut_, mesh);
  std::vector<double> ofWindows(plan.meshes.size());
  for (std::size_t i = 0; i < ofWindows.size(); ++i) ofWindows[i] = constants.of(plan.meshes[i]);
  initial_ = moveToCut(observed.initial().cells, std::pow(ofWindows[0], -2), plan.meshes[0]);
  const PerSlot<Observations::Slot>& slots = observed.perSlot();
  for (int slot = 0; slot < slotCount; ++slot) {
    // With few steps, a slot that saw none borrows from the nearest that did.
    int seen = -slotCount;
    for (int other = 0; other < slotCount; ++other) {
      if (slots[other].samples > 0 && std::abs(other - slot) < std::abs(seen - slot)) seen = other;
    }
    const Cut& mesh = plan.meshes[plan.windowOf(seen)];
    const double factor = std::pow(ofWindows[plan.windowOf(seen)], -2) / slots[seen].samples;
    b_[slot] = moveToCut(slots[seen].b, factor, mesh);
    d_[slot] = moveToCut(slots[seen].d, factor, mesh);
  }
  const double unchanged = predict(plan.meshes);
  if (!(unchanged > 0)) return;
  for (int slot = 0; slot < slotCount; ++slot) {
    priceOfChange_ +=
        changeWeight * normOf(b_[slot], gains(plan.meshes[plan.windowOf(slot)])) / (slotCount * unchanged);
  }
  calibration_ = observed.spacePart() / predict(plan.meshes);
}

std::vector<double> SpaceModel::moveToCut(const std::vector<double>& shares, double factor,
                                          const Cut& mesh) const {
  const std::vector<int> parents = ancestors(cut_, mesh);
  std::vector<double> moved(cut_.size());
  for (std::size_t cell = 0; cell < cut_.size(); ++cell) {
    moved[cell] = std::ldexp(factor * shares[parents[cell]],
                             (degree_ + 2) * (mesh[parents[cell]].depth - cut_[cell].depth));
  }
  return moved;
}

std::vector<double> SpaceModel::gains(const Cut& mesh) const {
  const Cut pieces = overlay(cut_, mesh);
  const std::vector<int> inCut = ancestors(pieces, cut_);
  const std::vector<int> inMesh = ancestors(pieces, mesh);
  const double square = std::pow(constants_.of(mesh), 2);
  std::vector<double> result(cut_.size());
  for (std::size_t piece = 0; piece < pieces.size(); ++piece) {
    const int depth = cut_[inCut[piece]].depth;
    result[inCut[piece]] +=
        std::ldexp(square, depth - pieces[piece].depth + (degree_ + 1) * (depth - mesh[inMesh[piece]].depth));
  }
  return result;
}

double SpaceModel::predict(const std::vector<Cut>& meshes) const {
  const int windows = static_cast<int>(meshes.size());
  double sum = 0;
  double largestB = 0;
  int changes = 0;
  for (int window = 0; window < windows; ++window) {
    const std::vector<double> gain = gains(meshes[window]);
    if (window == 0) sum += normOf(initial_, gain);
    if (window > 0 && meshes[window] != meshes[window - 1]) ++changes;
    for (int slot = window * slotCount / windows; slot < (window + 1) * slotCount / windows; ++slot) {
      sum += rateWeight_ * end_ / slotCount * normOf(d_[slot], gain);
      largestB = std::max(largestB, normOf(b_[slot], gain));
    }
  }
  return calibration_ * (sum + largestB) * (1 + changes * priceOfChange_);
}

std::vector<double> SpaceModel::indicators(int window, int windows) const {
  const int length = slotCount / windows;
  const int first = window * length;
  // A window also takes in the slots on either side, so that its mesh is ready before the wave comes, and two
  // meshes differ little where the wave is when they change.
  std::vector<double> result(cut_.size());
  for (int slot = std::max(0, first - 1); slot < std::min(slotCount, first + length + 1); ++slot) {
    for (std::size_t cell = 0; cell < result.size(); ++cell) {
      result[cell] += (std::pow(rateWeight_ * end_, 2) * d_[slot][cell] + b_[slot][cell]) / length;
    }
  }
  for (std::size_t cell = 0; cell < result.size() && window == 0; ++cell)
    result[cell] += windows * initial_[cell];
  return result;
}

}  // namespace wavebound
