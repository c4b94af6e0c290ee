#include "solver/scheme/initial_data.h"

namespace wavebound {
namespace {

/// The initial data are no polynomials, so they get a rule of degree 2p + 2 even where the steps need less.
class Projector {
 public:
  explicit Projector(Discretization& mesh)
      : mesh_(mesh),
        quadrature_(mesh.mesh, std::max(mesh.setting.ruleDegree, 2 * mesh.setting.degree + 2),
                    mesh.setting.workers),
        space_(quadrature_, mesh.opposite, mesh.setting.degree) {}

  Vector project(const Formula& datum, const std::string& key, Squares& error) {
    const Samples values = sampleFinite(datum, key);
    Vector result = datum.constant() == 0.0 ? space_.zero() : approximate(datum, values, key);
    error = squaredNorm({space_, &result, blendOf(values)}, Shares::keep);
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
      return mesh_.massSolver().solve(load({space_, nullptr, blendOf(values)}, space_));
    }
    if (projection == Projection::interpolation) return interpolate(datum, key);
    if (!stiffnessSolver_) stiffnessSolver_.emplace(mesh_.matrices().stiffness, mesh_.setting.workers);
    return stiffnessSolver_->solve(stiffnessLoad(space_, Coefficient(mesh_.a.formula(), quadrature_),
                                                 sampleFinite(datum.derivative(Variable::x), key),
                                                 sampleFinite(datum.derivative(Variable::y), key)));
  }

  Vector interpolate(const Formula& datum, const std::string& key) const {
    const std::vector<Point> nodes = space_.positions();
    const std::vector<double> values = evaluateAt(datum, nodes, 0);
    Vector result = space_.zero();
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      if (!std::isfinite(values[i])) throwNotFinite(key, describe(nodes[i]));
      result[i] = values[i];
    }
    return result;
  }

  Discretization& mesh_;
  Quadrature quadrature_;
  Space space_;
  std::optional<LinearSolver> stiffnessSolver_;
};

}  // namespace

InitialData projectInitialData(Discretization& mesh) {
  const Setting& setting = mesh.setting;
  Projector projector(mesh);
  InitialData initial;
  initial.u = projector.project(setting.data.u0, setting.keyOf("u0"), initial.errorOfU);
  initial.v = projector.project(setting.data.u1, setting.keyOf("u1"), initial.errorOfV);
  return initial;
}

}  // namespace wavebound
