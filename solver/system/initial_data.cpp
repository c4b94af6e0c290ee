#include "solver/system/initial_data.h"

#include <algorithm>
#include "solver/system/elliptic_solver.h"

namespace wavebound {
namespace {

class Projector {
 public:
  explicit Projector(WaveSystem& system)
      : system_(system),
        mesh_(*system.mesh),
        quadrature_(mesh_.geometry, initialRuleDegree(mesh_.setting), system.workers()),
        space_(quadrature_, mesh_.opposite, mesh_.layout, mesh_.setting.degree) {}

  /// The held values are this derivative of the walls'.
  Vector project(const Formula& datum, const std::string& key, int derivative, Squares& error) {
    held_ = system_.driven.held({{1, 0, derivative}});
    const Samples values = sampleFinite(datum, key);
    Vector result =
        datum.constant() == 0.0 && held_.empty() ? space_.zero() : approximate(datum, values, key);
    error = squaredNorm({space_, &result, dataOf(values)}, PerCell::keep);
    return result;
  }

 private:
  Samples sampleFinite(const Formula& formula, const std::string& key) const {
    Samples values;
    if (!quadrature_.sample(BatchEvaluator(formula), 0, values)) quadrature_.requireFinite(values, key, 0);
    return values;
  }

  Vector approximate(const Formula& datum, const Samples& values, const std::string& key) {
    const Projection projection = mesh_.setting.method.projection;
    if (projection == Projection::l2) {
      return system_.massSolver().solve(load({space_, nullptr, dataOf(values)}, space_), held_);
    }
    if (projection == Projection::interpolation) return interpolate(datum, key);
    if (!elliptic_) elliptic_.emplace(system_).factoriseIfItFits();
    const Vector gradients = stiffnessLoad(space_, Coefficient(mesh_.setting.a, mesh_.layout, quadrature_),
                                           sampleFinite(datum.derivative(Variable::x), key),
                                           sampleFinite(datum.derivative(Variable::y), key));
    return elliptic_->solveNear(gradients, load({space_, nullptr, dataOf(values)}, space_), held_);
  }

  Vector interpolate(const Formula& datum, const std::string& key) const {
    const std::vector<Point> nodes = space_.positions();
    const std::vector<double> values = evaluateAt(datum, nodes, 0);
    Vector result = space_.zero();
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      if (!std::isfinite(values[i])) throwNotFinite(key, describe(nodes[i]));
      result[i] = values[i];
    }
    std::ranges::copy(held_, result.begin() + space_.firstHeld());
    return result;
  }

  WaveSystem& system_;
  const RunMesh& mesh_;
  Quadrature quadrature_;
  Space space_;
  std::vector<double> held_;
  std::optional<EllipticSolver> elliptic_;
};

}  // namespace

InitialData projectInitialData(WaveSystem& system) {
  const Setting& setting = system.mesh->setting;
  Projector projector(system);
  InitialData initial;
  initial.u = projector.project(setting.data.u0, setting.keyOf("u0"), 0, initial.errorOfU);
  initial.v = projector.project(setting.data.u1, setting.keyOf("u1"), 1, initial.errorOfV);
  return initial;
}

}  // namespace wavebound
