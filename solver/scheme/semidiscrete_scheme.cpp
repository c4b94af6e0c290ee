#include <numeric>

#include "solver/scheme/time_scheme.h"

namespace wavebound {
namespace {

/// Verlet's method with 1, 2, … substeps has an error in even powers of the substep, and so extrapolates to
/// order 2, 4, …, 2·deepestColumn.
constexpr int deepestColumn = 7;

/// Of each leap, in the norm ‖K·‖, which weighs the fastest modes as the estimators do.
constexpr double tolerance = 1e-8;
constexpr double roundingLevel = 1e-13;

/// No leap is cut below this share of the step, so that a jump in f is passed.
constexpr double shortestLeap = 1e-9;

struct State {
  Vector u, v;
};

State combine(double a, const State& x, double b, const State& y) {
  return {combination(a, x.u, b, y.u), combination(a, x.v, b, y.v)};
}

class SemidiscreteScheme final : public TimeScheme {
 public:
  SemidiscreteScheme(const MeshPtr& mesh, Vector u, Vector v)
      : mesh_(mesh),
        state_{std::move(u), std::move(v)},
        rateOfSource_(mesh->setting.source.key, mesh->setting.data.f.derivative(Variable::t)),
        sampledRate_(rateOfSource_, mesh->quadrature),
        stiffnessDiagonal_(diagonal(mesh->matrices().stiffness)) {
    const Vector masses = diagonal(mesh->matrices().mass);
    crossingTime_ = std::sqrt(std::reduce(masses.begin(), masses.end()) /
                              std::reduce(stiffnessDiagonal_.begin(), stiffnessDiagonal_.end()));
    z_ = accelerationAt(0, state_.u);
    report({});
  }

  const Step& step() const override { return step_; }

  void advance(const TimeSpan& span, const MeshPtr& /*mesh*/) override {
    leap_ = std::min(leap_, span.k);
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
      z_ = accelerationAt(span.t - left, state_.u);
    }
    report(span);
  }

 private:
  Vector accelerationAt(double t, const Vector& u) {
    mesh_->source.load(mesh_->source.at(t, sourceRoom_), load_);
    return mesh_->acceleration(load_, u);
  }

  State verlet(double start, double length, int substeps) {
    const double h = length / substeps;
    State state{state_.u, combination(1, state_.v, h / 2, z_)};
    for (int i = 1; i <= substeps; ++i) {
      state.u = combination(1, state.u, h, state.v);
      state.v = combination(1, state.v, i < substeps ? h : h / 2, accelerationAt(start + i * h, state.u));
    }
    return state;
  }

  /// The state after the leap, and the columns of Neville's scheme that it took: too many if they fell short.
  std::pair<State, int> extrapolate(double start, double length) {
    std::vector<State> row;
    for (int column = 1; column <= deepestColumn; ++column) {
      State better = verlet(start, length, column);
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
    subtractProduct(Vector(values.size()), mesh_->matrices().stiffness, values, image,
                    mesh_->setting.workers);
    return std::sqrt(std::inner_product(image.begin(), image.end(), image.begin(), 0.0));
  }

  void report(const TimeSpan& span) {
    const Blend rate = sampledRate_.at(span.t, rateRoom_);
    dz_ = mesh_->acceleration(load({mesh_->space, nullptr, rate}, mesh_->space), state_.v);
    step_.span = span;
    step_.value = {mesh_, &state_.u, &z_, mesh_->source.at(span.t, sourceRoom_)};
    step_.rate = {mesh_, &state_.v, &dz_, rate};
    step_.velocity = &state_.v;
  }

  MeshPtr mesh_;
  State state_;
  DataFunction rateOfSource_;
  SampledFunction sampledRate_;
  Vector stiffnessDiagonal_;
  double crossingTime_ = 0;  ///< about what a wave takes from one node to the next
  Samples sourceRoom_, rateRoom_;
  Vector load_, z_, dz_;
  double leap_ = std::numeric_limits<double>::infinity();
  Step step_;
};

}  // namespace

std::unique_ptr<TimeScheme> makeSemidiscreteScheme(const MeshPtr& mesh, Vector u, Vector v) {
  return std::make_unique<SemidiscreteScheme>(mesh, std::move(u), std::move(v));
}

}  // namespace wavebound
