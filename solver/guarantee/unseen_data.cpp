#include "solver/guarantee/unseen_data.h"

#include "solver/guarantee/start_misses.h"

namespace wavebound {
namespace {

/// Quadrilaterals are judged by their halves, which is only an estimate, as their bounds are.
std::shared_ptr<const Mesh> asTriangles(const std::shared_ptr<const Mesh>& mesh) {
  if (mesh->type == CellType::triangle) return mesh;
  Mesh halves{CellType::triangle, mesh->vertices, {}};
  for (int cell = 0; cell < mesh->cellCount(); ++cell) {
    for (const int corner : {0, 1, 2, 0, 2, 3}) halves.corners.push_back(mesh->cell(cell)[corner]);
  }
  return std::make_shared<const Mesh>(std::move(halves));
}

}  // namespace

UnseenData::UnseenData(const WaveData& data, const DataFunction& source, const TimeGrid& grid,
                       const weights::Levers& levers, double work, std::stop_token stop, Counting counting)
    : data_(data), source_(source), ledger_{grid, levers, work, std::move(stop), counting} {
  const std::string derived = data.exact ? " (from exact)" : "";
  ledger_.u0.culprit = {"u0" + derived};
  ledger_.u1.culprit = {"u1" + derived};
  ledger_.inSpace.culprit = {"f" + derived};
  ledger_.inTime.culprit = {"f" + derived, Axis::time};
}

void UnseenData::useMesh(const SampledMesh& sampled, double negligible, bool resamplesStart) {
  const bool first = !ledger_.sampled.mesh;
  ledger_.sampled = sampled;
  ledger_.triangles = asTriangles(sampled.mesh);
  ledger_.groups.emplace(*ledger_.triangles, std::span<const int>());
  ledger_.shares.assign(sampled.mesh->cellCount(), 0);
  ledger_.purse += first ? 0 : 30.0 * ledger_.triangles->cellCount();
  if (first || resamplesStart) enterDisplacement(ledger_, data_.u0, first, negligible / 2);
  if (first) enterVelocity(ledger_, data_.u1, negligible / 2);
  const int life =
      first ? ledger_.grid.steps() : (ledger_.n - std::exchange(meshSince_, ledger_.n)) * 17 / 16 + 1;
  if (data_.f.constant()) return;
  ofSource_ =
      sampled.separated ? separatedMisses(ledger_, *source_.terms) : jointMisses(ledger_, data_.f, life);
}

double UnseenData::step(int n, double negligible) {
  ledger_.n = n;
  const double withinStep = ofSource_ ? ofSource_->enterStep(negligible) : 0;
  for (Account* const account : {&ledger_.u1, &ledger_.inSpace, &ledger_.inTime})
    account->impulses.age(ledger_.grid.step(n));
  return withinStep;
}

double UnseenData::effectOf(const Account& account) const {
  if (std::isinf(&account == &ledger_.u0 ? ledger_.absorbed : account.heaviest)) return HUGE_VAL;
  if (&account == &ledger_.u0)
    return weights::ofDisplacement(ledger_.displacement, ledger_.absorbed, ledger_.grid.time(ledger_.n));
  return ledger_.n == 0 ? 0 : account.impulses.effect(ledger_.levers);
}

double UnseenData::total() const {
  return effectOf(ledger_.u0) + effectOf(ledger_.u1) + effectOf(ledger_.inSpace) + inTime();
}

Culprit UnseenData::culprit() const {
  const std::array accounts{&ledger_.u0, &ledger_.u1, &ledger_.inSpace, &ledger_.inTime};
  return (*std::ranges::max_element(accounts, {}, [&](const Account* one) { return effectOf(*one); }))
      ->culprit;
}

std::vector<double> UnseenData::cells() const {
  std::vector<double> shares = ledger_.shares;
  if (ofSource_) ofSource_->spread(shares);
  return shares;
}

}  // namespace wavebound
