#include "solver/fem/coefficient.h"

#include "solver/base/errors.h"
#include "solver/base/text.h"

namespace wavebound {
namespace {

bool inadmissible(double a) { return !(a > 0) || std::isinf(a); }

}  // namespace

void refuseCoefficient(const Formula& a, Point where) {
  const double value = a(where.x, where.y, 0);
  if (!std::isfinite(value)) throwNotFinite("data.a", describe(where));
  throw InputError("data.a", "a must be positive everywhere, but it is " + formatNumber(value) + " at " +
                                 describe(where) + ".");
}

Coefficient::Coefficient(const Formula& a, const Quadrature& quadrature)
    : formula_(a), least_(a.constant().value_or(std::numeric_limits<double>::infinity())) {
  const Mesh& mesh = quadrature.mesh();
  if (a.constant()) {
    if (inadmissible(least_)) refuseCoefficient(a, mesh.vertices[0]);
    return;
  }
  const Formula ax = a.derivative(Variable::x);
  const Formula ay = a.derivative(Variable::y);
  const auto values = evaluateAt(a, mesh.vertices, 0);
  const auto dx = evaluateAt(ax, mesh.vertices, 0);
  const auto dy = evaluateAt(ay, mesh.vertices, 0);
  for (int vertex = 0; vertex < mesh.vertexCount(); ++vertex) {
    if (inadmissible(values[vertex])) refuseCoefficient(a, mesh.vertices[vertex]);
    include(values[vertex], {dx[vertex], dy[vertex]});
  }

  values_ = quadrature.sample(a);
  dx_ = quadrature.sample(ax);
  dy_ = quadrature.sample(ay);
  if (const auto point = quadrature.find(values_, inadmissible)) refuseCoefficient(a, *point);
  for (std::size_t i = 0; i < values_.size(); ++i) {
    // The tip of a cone such as √(x² + y²) has no gradient, and no weight in any integral.
    if (!std::isfinite(dx_.data()[i] + dy_.data()[i])) dx_.data()[i] = dy_.data()[i] = 0;
    include(values_.data()[i], {dx_.data()[i], dy_.data()[i]});
  }
}

void Coefficient::include(double value, Point gradient) {
  least_ = std::min(least_, value);
  if (std::isfinite(length(gradient))) steepest_ = std::max(steepest_, length(gradient));
}

}  // namespace wavebound
