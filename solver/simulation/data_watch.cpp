#include "solver/simulation/data_watch.h"

#include "solver/simulation/exact_check.h"
#include "solver/simulation/wall_check.h"

namespace wavebound {
namespace {

/// The shares of the bound that quadrature may miss. In random problems the bounds were never below 1.23
/// times the error, which leaves 0.2 spare, or 0.58 for an error that is orthogonal to the rest. The source
/// gets the larger share, since its weight also ignores all cancellation from cell to cell and from step to
/// step.
constexpr double spareShare = 0.2;
constexpr double spareForSource = 0.5;

/// ‖u(t)‖ ≤ min{t, √(C_Ω/α)}·‖u₁‖, where all walls are fixed.
double leverOf(const Setting& setting, const RunInfo& info) {
  const double poincareTime = std::sqrt(info.constants.cOmega / setting.provedA.least);
  return setting.allWallsFixed() ? std::min(info.endTime, poincareTime) : info.endTime;
}

/// ‖∇a‖, as the samples have it.
double sampledSlope(const RunMesh& mesh) {
  if (mesh.a.constantInEachCell()) return 0;
  double square = 0;
  for (int cell = 0; cell < mesh.cells(); ++cell) {
    for (int q = 0; q < mesh.quadrature.points(); ++q) {
      const Point slope = mesh.a.gradient(cell, q);
      square += mesh.quadrature.weightAt(cell, q) * dot(slope, slope);
    }
  }
  return std::sqrt(square);
}

}  // namespace

DataWatch::DataWatch(const Problem& problem, const Setting& setting, RunInfo& info)
    : setting_(setting),
      info_(info),
      lever_(leverOf(setting, info)),
      response_(Response::of(lever_, std::sqrt(setting.provedA.least))) {
  const bool exact = setting.data.exact.has_value();
  if (const auto warning =
          exact ? checkExactOnWalls(problem.domain, setting, info.endTime) : checkStartOnWalls(setting))
    info.warnings.push_back(*warning);
  if (exact) roughness_ = checkExactIsSmooth(setting, info.endTime).value_or("");
  if (!roughness_.empty()) info.reasons.push_back(roughness_);
  standingReasons_ = info.reasons;
  for (int cell = 0; cell < setting.base->cellCount(); ++cell) area_ += cellArea(*setting.base, cell);
  if (setting.allWallsFixed()) response_.fixedArea = area_;
}

void DataWatch::add(const std::string& name, Role role, const Formula& formula, const RunMesh& mesh,
                    const Sampling& sampling) {
  if (formula.constant()) return;
  data_.push_back(
      {name, role, mesh.geometry, std::make_unique<Clearing>(formula, sampling, setting_.workers.stop())});
}

void DataWatch::beginPass(const RunMesh& mesh, const TimeGrid& grid) {
  data_.clear();
  doubts_.clear();
  source_.reset();
  mesh_.reset();
  greatestEnergy_ = 0;
  const int degree = initialRuleDegree(setting_);
  add("u0", Role::u0, setting_.data.u0, mesh, {*mesh.geometry, degree});
  add("u1", Role::u1, setting_.data.u1, mesh,
      {.mesh = *mesh.geometry, .ruleDegree = degree, .response = response_});
  if (!setting_.data.f.constant()) source_.emplace(mesh, grid, lever_, response_);
}

void DataWatch::addCoefficients(const RunMesh& mesh) {
  mesh_ = mesh.geometry;
  // A steep front is judged by its height. A dip whose bottom no sample has found may be a thin wall.
  const bool hidesDip = mesh.a.least() > 1.2 * setting_.provedA.least;
  seenSlope_ = hidesDip ? sampledSlope(mesh) : mesh.a.steepest() * std::sqrt(area_);
  data_.remove_if([](const Datum& datum) { return datum.role >= Role::a; });
  for (const auto& [medium, cells] : cellsByMedium(mesh.layout)) {
    const Material& material = setting_.data.materials[medium];
    const Sampling plain{*mesh.geometry, setting_.ruleDegree, cells};
    Sampling averaged = plain;
    averaged.response = {response_.length, response_.time};
    const std::string a = medium == 0 ? "a" : material.keyOfA;
    if (setting_.provedA.steepest) {
      for (const Variable along : {Variable::x, Variable::y})
        add(a, Role::slopeOfA, material.a.derivative(along), mesh, plain);
    }
    add(a, Role::a, logarithm(material.a), mesh, averaged);
    add(medium == 0 ? "the damping" : material.keyOfDamping, Role::damping, material.damping, mesh, averaged);
  }
}

/// The weight that moves the solution by `allowed` until time t.
double DataWatch::allowedWeight(Role role, double t, double allowed) const {
  // The size of √a∇u and of u_t, were the energy spread evenly.
  const double motion = std::sqrt(2 * greatestEnergy_ / area_);
  switch (role) {
    case Role::u0:
      return allowed;
    case Role::u1:
      return allowed / std::min(t, lever_);
    case Role::a:
      return allowed / (t * motion);
    case Role::damping:
      return allowed / (t * motion * std::min(t, lever_));
    case Role::slopeOfA:
      // The residual holds ∇a, so the samples must see most of it, unless it could only change a by 1%.
      return seenSlope_ / 2 + setting_.provedA.least / 100;
  }
  return 0;
}

bool DataWatch::isLost(const std::string& name) const {
  return std::ranges::any_of(doubts_,
                             [&](const Doubt& doubt) { return doubt.lasting && doubt.name == name; });
}

void DataWatch::observe(const Run& run, const TimeGrid& grid, bool lastPass) {
  const HistoryRow& row = run.row();
  const int n = row.step();
  const RunMesh& mesh = *run.step().value.system->mesh;
  if (n == 0) beginPass(mesh, grid);
  if (mesh.geometry != mesh_) addCoefficients(mesh);
  greatestEnergy_ = std::max(greatestEnergy_, row[Quantity::energy]);
  const double size = row[Quantity::normMax];
  const auto ofBound = [&](double share) {
    return share * std::min(row[Quantity::bound], row[Quantity::boundSharp]) + 1e-13 * size;
  };
  // A miss that is as large as the wave is named, however large the bound is.
  const auto spare = [&](double share) { return std::min(ofBound(share), size); };

  // A doubt lasts from its second row on: a source that switches on late in a step shows in the next one.
  std::vector<Doubt> doubts;
  std::ranges::copy_if(doubts_, std::back_inserter(doubts), &Doubt::lasting);
  const auto raise = [&](const std::string& name, const Unseen& unseen, bool atOnce) {
    if (std::ranges::count(doubts, name, &Doubt::name) == 0)
      doubts.push_back({name, unseen, atOnce || std::ranges::count(doubts_, name, &Doubt::name) > 0});
  };
  for (Datum& datum : data_) {
    const double most = allowedWeight(datum.role, row.time(), spare(spareShare));
    if (!(datum.unseen.weight > most) || isLost(datum.name)) continue;
    if (!datum.exhausted) {
      // Those whose effect grows with time are searched further than is needed now.
      const double target = datum.role == Role::u0 || datum.role == Role::slopeOfA ? most : most / 4;
      datum.unseen = datum.clearing->over({}, target);
      datum.exhausted = datum.unseen.weight > target;
    }
    if (datum.unseen.weight > most) raise(datum.name, datum.unseen, true);
  }
  if (source_ && n > 0 && !isLost("f")) {
    if (const std::optional<Unseen> unseen =
            source_->check(n, mesh, {spare(spareForSource), ofBound(spareForSource)}))
      raise("f", *unseen, n == grid.steps());
  }
  const bool changed = n == 0 || !doubts.empty() || !doubts_.empty();
  doubts_ = std::move(doubts);
  if (changed) publish(lastPass);
}

void DataWatch::publish(bool lastPass) {
  info_.reasons = standingReasons_;
  for (const auto& [name, unseen, lasting] : doubts_) {
    const bool derived = setting_.data.exact && (name == "f" || name == "u0" || name == "u1");
    info_.reasons.push_back(reasonFor(derived ? name + " (from exact)" : name, unseen));
    if (!lasting || !lastPass || std::ranges::count(warnedOf_, name) > 0) continue;
    warnedOf_.push_back(name);
    info_.warnings.push_back("The solution and its bounds may miss part of " + name + ".");
  }
}

}  // namespace wavebound
