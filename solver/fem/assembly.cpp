#include "solver/fem/assembly.h"

#include "solver/base/errors.h"

namespace wavebound {
namespace {

/// The weighted products of two basis functions that an entry is made of.
struct Products {
  double values = 0;
  std::array<double, 3> gradients{};  ///< paired with CellMap::metric
};

/// Entry [(q·nodes + i)·nodes + j]. With one point, the sum over the whole rule.
std::vector<Products> tabulateProducts(const Space& space, int points) {
  const CellRule& rule = space.quadrature().rule();
  const int nodes = space.element().size();
  const std::vector<double> xi = space.element().tabulate(rule.points, Derivative::xi);
  const std::vector<double> eta = space.element().tabulate(rule.points, Derivative::eta);
  std::vector<Products> table(static_cast<std::size_t>(points) * nodes * nodes);
  for (int q = 0; q < rule.size(); ++q) {
    const double w = rule.weights[q];
    for (int i = q * nodes; i < (q + 1) * nodes; ++i) {
      for (int j = q * nodes; j < (q + 1) * nodes; ++j) {
        Products& entry = table[(q % points * nodes + i % nodes) * nodes + j % nodes];
        entry.values += w * space.basis(0)[i] * space.basis(0)[j];
        entry.gradients[0] += w * xi[i] * xi[j];
        entry.gradients[1] += w * (xi[i] * eta[j] + eta[i] * xi[j]);
        entry.gradients[2] += w * eta[i] * eta[j];
      }
    }
  }
  return table;
}

}  // namespace

Matrices assemble(const Space& space, const Coefficient& a) {
  const Quadrature& quadrature = space.quadrature();
  const auto pattern =
      std::make_shared<SparsePattern>(space.unknowns(), space.cellUnknowns(), quadrature.cells());
  Matrices matrices{{pattern, Vector(pattern->slotCount())}, {pattern, Vector(pattern->slotCount())}};

  const bool uniform = a.constant() && quadrature.mesh().type == CellType::triangle;
  const int points = uniform ? 1 : quadrature.points();
  const int nodes = space.element().size();
  const std::vector<Products> table = tabulateProducts(space, points);
  std::vector<std::array<double, 2>> local(static_cast<std::size_t>(nodes) * nodes);
  for (int cell = 0; cell < quadrature.cells(); ++cell) {
    if (cell % quadrature.chunk() == 0) throwIfCancelled(quadrature.workers().stop());
    std::fill(local.begin(), local.end(), std::array<double, 2>{});
    const Products* products = table.data();
    for (int q = 0; q < points; ++q) {
      const CellMap map(quadrature.mesh(), cell, quadrature.rule().points[q]);
      const std::array<double, 3> metric = map.metric();
      const double jacobian = map.determinant();
      const double scale = jacobian * a.at(cell, q);
      for (std::array<double, 2>& entry : local) {
        const std::array<double, 3>& gradients = products->gradients;
        entry[0] += jacobian * products++->values;
        entry[1] += scale * (metric[0] * gradients[0] + metric[1] * gradients[1] + metric[2] * gradients[2]);
      }
    }
    for (int i = 0; i < nodes; ++i) {
      const int row = space.cellUnknowns()(cell, i);
      for (int j = 0; j < nodes && row < space.unknowns(); ++j) {
        const int column = space.cellUnknowns()(cell, j);
        if (column == space.unknowns()) continue;
        const std::size_t slot = pattern->slot(row, column);
        matrices.mass.values[slot] += local[i * nodes + j][0];
        matrices.stiffness.values[slot] += local[i * nodes + j][1];
      }
    }
  }
  return matrices;
}

Vector stiffnessLoad(const Space& space, const Coefficient& a, const Samples& dx, const Samples& dy) {
  const Quadrature& quadrature = space.quadrature();
  const CellRule& rule = quadrature.rule();
  const int nodes = space.element().size();
  const std::vector<double> xi = space.element().tabulate(rule.points, Derivative::xi);
  const std::vector<double> eta = space.element().tabulate(rule.points, Derivative::eta);
  Vector result = space.zero();
  for (int cell = 0; cell < quadrature.cells(); ++cell) {
    for (int q = 0; q < rule.size(); ++q) {
      const Point flux =
          (quadrature.weightAt(cell, q) * a.at(cell, q)) *
          CellMap(quadrature.mesh(), cell, rule.points[q]).pullBack({dx(cell, q), dy(cell, q)});
      for (int i = 0; i < nodes; ++i) {
        result[space.cellUnknowns()(cell, i)] += flux.x * xi[q * nodes + i] + flux.y * eta[q * nodes + i];
      }
    }
  }
  result[space.unknowns()] = 0;
  return result;
}

}  // namespace wavebound
