#include "solver/bounds/absorption.h"

#include "solver/flux/open_sides.h"

namespace wavebound {
namespace {

using Part = AbsorptionTerm::Part;

/// A polynomial's coefficients in the orthonormal basis of [0, 1].
std::array<double, Polynomial::terms> modesOf(const Polynomial& weight) {
  static const LineRule rule = gaussRule(Polynomial::terms);
  std::array<double, Polynomial::terms> modes{};
  for (int m = 0; m <= weight.degree(); ++m) {
    for (int g = 0; g < rule.size(); ++g)
      modes[m] += rule.weights[g] * sideMode(m, rule.points[g]) * weight(rule.points[g]);
  }
  return modes;
}

/// A function of time within a step, by its modes: functions of space, or their values on the walls.
template <class Values>
class Modes {
 public:
  /// It starts as a constant, and moves `value` to the end of the step.
  explicit Modes(Values& value) : value_(value), modes{value} {}

  void add(const Polynomial& weight, const Values& part) {
    const auto factors = modesOf(weight);
    if (std::ssize(modes) <= weight.degree()) modes.resize(weight.degree() + 1, Values(part.size()));
    for (int m = 0; m <= weight.degree(); ++m) addTo(modes[m], factors[m], part);
    addTo(value_, weight(1), part);
  }

 private:
  static void addTo(Values& sum, double factor, const Values& part) {
    for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += factor * part[i];
  }

  Values& value_;

 public:
  std::vector<Values> modes;
};

}  // namespace

/// The drift, on the overlay of all meshes so far.
class AbsorptionTerm::Overlay {
 public:
  Overlay(SystemPtr on, Vector inCells, Vector onWalls)
      : system(std::move(on)),
        inCells_(std::move(inCells)),
        onWalls_(std::move(onWalls)),
        sides_(*system),
        u0OnWalls_(sides_.trace(setting().data.u0, setting().keyOf("u0"))) {
    const Quadrature& quadrature = system->space.quadrature();
    if (system->mesh->damping.zero()) return;
    u0_ = quadrature.sample(setting().data.u0);
    quadrature.requireFinite(u0_, setting().keyOf("u0"), 0);
  }

  const SystemPtr system;

  std::unique_ptr<Overlay> refinedTo(const SystemPtr& finer) const {
    return std::make_unique<Overlay>(finer, finer->lift(system, inCells_), finer->lift(system, onWalls_));
  }

  /// ∫₀¹ C(D − u₀, D − u₀) dx. Moves D to the end of the step.
  Squares advance(const Drift& drift, PerCell shares) {
    Squares squares{.cells = roomForShares(shares, system->mesh->cells())};
    if (!system->mesh->damping.zero()) addCells(drift, shares, squares);
    if (!sides_.sides().empty()) addWalls(drift, squares);
    return squares;
  }

 private:
  const Setting& setting() const { return system->mesh->setting; }

  const Vector& lifted(const Part& part) {
    return part.system == system ? *part.values : room_ = system->lift(part.system, *part.values);
  }

  void addCells(const Drift& drift, PerCell shares, Squares& squares) {
    Modes inTime(inCells_);
    for (const Part& part : drift.everywhere) inTime.add(part.weight, lifted(part));
    for (const Vector& mode : inTime.modes) {
      const DataSum start = &mode == inTime.modes.data() ? dataOf(u0_) : DataSum();
      const Squares square = squaredNorm({system->space, &mode, start}, system->mesh->damping, shares);
      squares.total += square.total;
      for (std::size_t cell = 0; cell < square.cells.size(); ++cell)
        squares.cells[cell] += square.cells[cell];
    }
  }

  void addWalls(const Drift& drift, Squares& squares) {
    std::vector<double> misfit = sides_.trace(onWalls_);
    for (std::size_t i = 0; i < misfit.size(); ++i) misfit[i] -= u0OnWalls_[i];
    Modes inTime(misfit);
    for (const std::vector<Part>* parts : {&drift.everywhere, &drift.onWalls}) {
      for (const Part& part : *parts) {
        const Vector& values = lifted(part);
        inTime.add(part.weight, sides_.trace(values));
        setCombination(onWalls_, 1, onWalls_, part.weight(1), values, system->workers());
      }
    }
    for (const std::vector<double>& mode : inTime.modes) sides_.addSquares(mode, squares);
  }

  Vector inCells_, onWalls_, room_;
  OpenSides sides_;
  std::vector<double> u0OnWalls_;
  Samples u0_;
};

AbsorptionTerm::AbsorptionTerm() = default;
AbsorptionTerm::~AbsorptionTerm() = default;

void AbsorptionTerm::add(const Step& step, const StepMeasures& measures, const Drift& drift, double bend,
                         HistoryRow& row, Maps& maps) {
  const std::optional<FluxMeasures>& flux = measures.estimates.flux;
  if (!flux) return;
  const SystemPtr& system = step.value.system;
  const double w = std::max(std::exchange(wBefore_, flux->absorbed(0)), flux->absorbed(0));
  if (step.span.n == 0 && system->absorbs())
    overlay_ = std::make_unique<Overlay>(system, *step.value.solution, *step.value.solution);

  if (applies(step, measures)) {
    if (!step.coarsening.empty()) {
      const SystemPtr all = measures.systems.overlay(overlay_->system, system);
      if (all != overlay_->system) overlay_ = overlay_->refinedTo(all);
    }
    Squares ofDrift = overlay_->advance(drift, measures.shares);
    gatherShares(std::array{&ofDrift}, *overlay_->system->mesh, *system->mesh);
    const Squares& b = measures.estimates.b;
    const Squares elliptic = b.total > 0 ? scaled((w + bend) / b.root(), b) : Squares{std::pow(w + bend, 2)};
    const Squares& mu = maps[Quantity::eta5] = sumOfNorms({&ofDrift, &elliptic});
    sum_ += step.span.k * mu.total;
  }
  row[Quantity::eta5] = std::sqrt(sum_ / 2);
}

}  // namespace wavebound
