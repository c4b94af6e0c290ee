#include "solver/scheme/semidiscrete.h"

#include <numeric>
#include <optional>
#include <tuple>

#include "solver/base/text.h"
#include "solver/scheme/drag.h"
#include "solver/scheme/stiff_leaps.h"

namespace wavebound {
namespace {

/// Verlet's method, and Gragg's where energy is absorbed, have errors in even powers of the substep. With 1,
/// 2, … substeps they extrapolate to order 2, 4, …, 2·deepestColumn.
constexpr int deepestColumn = 7;

/// Of each leap, in the norm ‖K·‖, which weighs the fastest modes as the estimators do.
constexpr double tolerance = 1e-8;
constexpr double roundingLevel = 1e-13;

/// No leap is cut below this share of the step, so that a jump in f is passed.
constexpr double shortestLeap = 1e-9;

struct State {
  Vector u, v;
  double absorbed = 0;  ///< ∫C(v, v) dt
};

State combine(double a, const State& x, double b, const State& y) {
  return {combination(a, x.u, b, y.u), combination(a, x.v, b, y.v), a * x.absorbed + b * y.absorbed};
}

class Semidiscrete final : public Integrator {
 public:
  Semidiscrete(const SystemPtr& system, Vector u, Vector v)
      : system_(system),
        state_{std::move(u), std::move(v)},
        rateOfSource_(system->mesh->setting.source.key, system->mesh->setting.data.f.derivative(Variable::t)),
        sampledRate_(rateOfSource_, system->mesh->quadrature),
        stiffnessDiagonal_(diagonal(system->matrices().stiffness)) {
    const Vector masses = diagonal(system->matrices().mass);
    crossingTime_ = std::sqrt(std::reduce(masses.begin(), masses.end()) /
                              std::reduce(stiffnessDiagonal_.begin(), stiffnessDiagonal_.end()));
    findFastestNode(masses);
    if (isStiff()) stiff_.emplace(*system, crossingTime_);
    report({});
  }

  std::optional<std::string> warning(double end) const override {
    // Measured: the seconds for each unknown and each radian of the fastest mode that is followed.
    const double frequency = stiff_ ? 1 / crossingTime_ : fastest_;
    const double seconds = end * frequency * system_->space.unknowns() *
                           (stiff_               ? 3e-7
                            : system_->absorbs() ? 7e-7
                                                 : 5e-7);
    if (!(seconds > 60)) return std::nullopt;
    const Mesh& mesh = *system_->mesh->geometry;
    return "The semidiscrete scheme will take about " + formatNumber(seconds / 60, 2) +
           " minutes, since it follows the mesh's fastest waves. Those are in the cell at " +
           describe(cellCentre(mesh, fastestCell_)) + ", which is " +
           formatNumber(cellDiameter(mesh, fastestCell_), 2) +
           " wide. Coarsen the mesh there, lower the degree, or choose the trapezoidal rule.";
  }

  void advance(const TimeSpan& span, const SystemPtr& /*system*/) override {
    if (stiff_) {
      state_.absorbed = stiff_->advance(span, state_.u, state_.v);
    } else {
      extrapolateThrough(span);
    }
    report(span);
  }

 private:
  void findFastestNode(const Vector& masses) {
    const Space& space = system_->space;
    for (int cell = 0; cell < system_->mesh->cells(); ++cell) {
      for (int i = 0; i < space.element().size(); ++i) {
        const int unknown = space.cellUnknowns()(cell, i);
        const double frequency =
            unknown < space.firstHeld() ? std::sqrt(stiffnessDiagonal_[unknown] / masses[unknown]) : 0;
        if (frequency > fastest_) std::tie(fastest_, fastestCell_) = std::pair(frequency, cell);
      }
    }
  }

  /// Whether a few cells are far faster than the rest, and following them across the domain would take
  /// seconds.
  bool isStiff() const {
    const double crossing =
        boundingBox(*system_->mesh->geometry).diagonal() / std::sqrt(system_->mesh->a.least());
    return fastest_ * crossingTime_ > 8 && fastest_ * crossing * system_->space.unknowns() > 1e7;
  }

  void extrapolateThrough(const TimeSpan& span) {
    leap_ = std::min(leap_, span.k);
    state_.absorbed = 0;
    for (double left = span.k; left > 0;) {
      const double length = left / std::ceil(left / leap_ * (1 - 1e-9));
      auto [next, columns] = extrapolate(span.t - left, length);
      if (columns > deepestColumn && length > shortestLeap * span.k) {
        leap_ = length / 2;
        continue;
      }
      if (columns < deepestColumn - 1) leap_ *= 1.5;
      left -= length;
      state_ = std::move(next);
      z_ = accelerationAt(span.t - left, state_);
    }
  }

  /// Gives the held nodes their values, in a way that the equation does not see.
  State onWalls(double t, State state) {
    for (const int derivative : {0, 1}) {
      Vector& values = derivative == 0 ? state.u : state.v;
      std::vector<double> miss = system_->driven.held({{1, t, derivative}});
      for (std::size_t i = 0; i < miss.size(); ++i) {
        heldSizes_[derivative] = std::max(heldSizes_[derivative], std::abs(miss[i]));
        miss[i] -= values[system_->space.firstHeld() + i];
      }
      system_->lifting().add(std::move(miss), heldSizes_[derivative], 1, values);
    }
    return state;
  }

  Vector accelerationAt(double t, const State& state) {
    system_->load(system_->mesh->source.at(t, sourceRoom_), {{1, t}}, load_);
    if (system_->space.held() == 0) return system_->acceleration(load_, state.u, state.v);
    const State held = onWalls(t, state);
    return system_->acceleration(load_, held.u, held.v, system_->driven.held({{1, t, 2}}));
  }

  State verlet(double start, double length, int substeps) {
    const double h = length / substeps;
    State state{state_.u, combination(1, state_.v, h / 2, z_)};
    for (int i = 1; i <= substeps; ++i) {
      state.u = combination(1, state.u, h, state.v);
      state.v = combination(1, state.v, i < substeps ? h : h / 2, accelerationAt(start + i * h, state));
    }
    return state;
  }

  /// The midpoint rule on two staggered sequences, which unlike Verlet's method lets z depend on v.
  State gragg(double start, double length, int substeps) {
    const double h = length / (2 * substeps);
    const auto slope = [&](const State& state, Vector z) {
      return State{state.v, std::move(z),
                   quadraticForm(*system_->matrices().damping, state.v, system_->workers())};
    };
    State before = state_;
    State now = combine(1, state_, h, slope(state_, z_));
    for (int i = 1; i < 2 * substeps; ++i) {
      State next = combine(1, before, 2 * h, slope(now, accelerationAt(start + i * h, now)));
      before = std::exchange(now, std::move(next));
    }
    return now;
  }

  /// The state after the leap, and the columns of Neville's scheme that it took: too many if they fell short.
  std::pair<State, int> extrapolate(double start, double length) {
    std::vector<State> row;
    for (int column = 1; column <= deepestColumn; ++column) {
      State better = system_->absorbs() ? gragg(start, length, column) : verlet(start, length, column);
      for (int j = 1; j < column; ++j) {
        const double ratio = static_cast<double>(column) / (column - j);
        const double weight = 1 / (ratio * ratio - 1);
        State next = combine(1 + weight, better, -weight, row[j - 1]);
        row[j - 1] = std::exchange(better, std::move(next));
      }
      if (column > 1 && agree(better, row.back(), std::max(length, crossingTime_)))
        return {std::move(better), column};
      row.push_back(std::move(better));
    }
    return {std::move(row.back()), deepestColumn + 1};
  }

  /// Velocities count by how far they go in the time `length`.
  bool agree(const State& a, const State& b, double length) const {
    const State gap = combine(1, a, -1, b);
    double noise = 0;
    for (std::size_t i = 0; i < a.u.size(); ++i) {
      noise += std::pow(stiffnessDiagonal_[i] * (std::abs(a.u[i]) + length * std::abs(a.v[i])), 2);
    }
    const double allowed =
        tolerance * (strongNorm(a.u) + length * strongNorm(a.v)) + roundingLevel * std::sqrt(noise);
    // An overflow agrees, and is reported with the step.
    return !(strongNorm(gap.u) + length * strongNorm(gap.v) > allowed);
  }

  double strongNorm(const Vector& values) const {
    Vector image;
    subtractProduct(Vector(values.size()), system_->matrices().stiffness, values, image, system_->workers());
    return std::sqrt(std::inner_product(image.begin(), image.end(), image.begin(), 0.0));
  }

  void report(const TimeSpan& span) {
    const DataSum rate = sampledRate_.at(span.t, rateRoom_);
    if (system_->space.held() > 0) state_ = onWalls(span.t, std::move(state_));
    if (stiff_ || span.n == 0) z_ = accelerationAt(span.t, state_);
    const WallData g = system_->driven.pushes() ? WallData{{1, span.t}} : WallData();
    const WallData dg = g.empty() ? g : WallData{{1, span.t, 1}};
    Vector rateOfLoad = load({system_->space, nullptr, rate}, system_->space);
    system_->driven.addLoad(dg, rateOfLoad);
    dz_ = system_->acceleration(rateOfLoad, state_.v, z_);
    if (system_->isForced()) {
      // This scheme loses no energy of its own.
      const Matrices& matrices = system_->matrices();
      const double energy = (quadraticForm(matrices.mass, state_.v, system_->workers()) +
                             quadraticForm(matrices.stiffness, state_.u, system_->workers())) /
                            2;
      const double before = std::exchange(energy_, energy);
      step_.supplied = span.n == 0 ? 0 : energy - before + state_.absorbed;
    }
    step_.span = span;
    step_.value =
        drag_.addTo({system_, &state_.u, &z_, system_->mesh->source.at(span.t, sourceRoom_), &state_.v, g});
    step_.rate = rateDrag_.addTo({system_, &state_.v, &dz_, rate, &z_, dg});
    step_.absorbed = state_.absorbed;
  }

  SystemPtr system_;
  State state_;
  DataFunction rateOfSource_;
  SampledFunction sampledRate_;
  Vector stiffnessDiagonal_;
  double crossingTime_ = 0;  ///< about what a wave takes from one node to the next
  double fastest_ = 0;       ///< about the highest frequency
  int fastestCell_ = 0;
  std::optional<StiffLeaps> stiff_;
  std::array<double, 2> heldSizes_{};
  double energy_ = 0;
  Samples sourceRoom_, rateRoom_;
  Vector load_, z_, dz_;
  double leap_ = std::numeric_limits<double>::infinity();
  Drag drag_, rateDrag_;
};

}  // namespace

std::unique_ptr<Integrator> makeSemidiscrete(const SystemPtr& system, Vector u, Vector v) {
  return std::make_unique<Semidiscrete>(system, std::move(u), std::move(v));
}

}  // namespace wavebound
