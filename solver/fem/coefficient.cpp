#include "solver/fem/coefficient.h"

#include <set>

#include "solver/base/errors.h"
#include "solver/base/text.h"
#include "solver/fem/element.h"

namespace wavebound {

void MediumFormulas::refuse(int medium, Point where) const {
  const auto& [formula, key] = pieces[medium];
  const double value = formula(where.x, where.y, 0);
  if (!std::isfinite(value)) throwNotFinite(key, describe(where));
  throw InputError(key, (mayVanish ? "the damping must not be negative" : "a must be positive everywhere") +
                            (", but it is " + formatNumber(value)) + " at " + describe(where) + ".");
}

Coefficient::Coefficient(const MediumFormulas& formulas, const Layout& layout, const Quadrature& quadrature)
    : formulas_(formulas), layout_(layout), mesh_(quadrature.mesh()) {
  std::set<int> media(layout.media.begin(), layout.media.end());
  if (media.empty()) media = {0};
  const std::optional<double> first = formulas.pieces[*media.begin()].formula.constant();
  const auto differs = [&](int medium) { return formulas.pieces[medium].formula.constant() != first; };
  if (first && std::ranges::none_of(media, differs)) {
    include(layout.medium(0), *first, {}, [&] { return mesh_.vertices[0]; });
    return;
  }
  // Kernels divide by it, in the cells that pad the last pack too.
  values_ = Samples(quadrature.cells(), quadrature.points(), 1);
  for (const int medium : media) sampleMedium(medium, quadrature);
}

void Coefficient::sampleMedium(int medium, const Quadrature& quadrature) {
  const Formula& formula = formulas_.pieces[medium].formula;
  const Formula slopeX = formula.derivative(Variable::x);
  const Formula slopeY = formula.derivative(Variable::y);

  const auto atVertices = evaluateAt(formula, mesh_.vertices, 0);
  const auto dxAtVertices = evaluateAt(slopeX, mesh_.vertices, 0);
  const auto dyAtVertices = evaluateAt(slopeY, mesh_.vertices, 0);
  std::vector<bool> touched(mesh_.vertexCount());
  for (int cell = 0; cell < mesh_.cellCount(); ++cell) {
    for (const int vertex : mesh_.cell(cell))
      touched[vertex] = touched[vertex] || layout_.medium(cell) == medium;
  }
  for (int v = 0; v < mesh_.vertexCount(); ++v) {
    if (touched[v])
      include(medium, atVertices[v], {dxAtVertices[v], dyAtVertices[v]}, [&] { return mesh_.vertices[v]; });
  }

  const Samples values = quadrature.sample(formula);
  const Samples dx = quadrature.sample(slopeX);
  const Samples dy = quadrature.sample(slopeY);
  if (!formula.constant() && dx_.empty()) dx_ = dy_ = Samples(quadrature.cells(), quadrature.points());
  int cell = 0;
  int q = 0;
  const std::function<Point()> place = [&] {
    return CellMap(mesh_, cell, quadrature.rule().points[q]).position;
  };
  for (; cell < quadrature.cells(); ++cell) {
    if (layout_.medium(cell) != medium) continue;
    for (q = 0; q < quadrature.points(); ++q) {
      const Point gradient{dx(cell, q), dy(cell, q)};
      include(medium, values_(cell, q) = values(cell, q), gradient, place);
      // The tip of a cone such as √(x² + y²) has no gradient, and no weight in any integral.
      if (dx_.empty() || !std::isfinite(gradient.x + gradient.y)) continue;
      dx_(cell, q) = gradient.x;
      dy_(cell, q) = gradient.y;
    }
  }
}

void Coefficient::include(int medium, double value, Point gradient, const std::function<Point()>& place) {
  if (!(formulas_.mayVanish ? value >= 0 : value > 0) || std::isinf(value)) formulas_.refuse(medium, place());
  least_ = std::min(least_, value);
  if (std::isfinite(length(gradient))) steepest_ = std::max(steepest_, length(gradient));
}

std::vector<double> Coefficient::at(std::span<const int> cells, std::span<const Point> places) const {
  constexpr double inwardShare = 1e-9;
  std::vector<double> values(cells.size() * places.size(), least_);
  if (constant()) return values;
  for (int medium = 0; medium < std::ssize(formulas_.pieces); ++medium) {
    std::vector<Point> inside;
    for (const int cell : cells) {
      if (layout_.medium(cell) != medium) continue;
      for (const Point place : places)
        inside.push_back(
            CellMap(mesh_, cell, place + inwardShare * (Point{1.0 / 3, 1.0 / 3} - place)).position);
    }
    if (inside.empty()) continue;
    const std::vector<double> found = evaluateAt(formulas_.pieces[medium].formula, inside, 0);
    for (std::size_t i = 0, next = 0; i < values.size(); ++i) {
      if (layout_.medium(cells[i / places.size()]) == medium) values[i] = found[next++];
    }
  }
  return values;
}

}  // namespace wavebound
