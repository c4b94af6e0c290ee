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

Matrices assemble(const Space& space, const Coefficient& a, const Coefficient& damping,
                  const OpenWallForm& openWalls) {
  const Quadrature& quadrature = space.quadrature();
  const auto pattern =
      std::make_shared<SparsePattern>(space.unknowns(), space.cellUnknowns(), quadrature.cells());
  Matrices matrices{{pattern, Vector(pattern->slotCount())}, {pattern, Vector(pattern->slotCount())}};

  if (!damping.zero() || !openWalls.entries().empty()) matrices.damping = matrices.mass;
  const bool uniform =
      a.constantInEachCell() && damping.constantInEachCell() && quadrature.mesh().type == CellType::triangle;
  const int points = uniform ? 1 : quadrature.points();
  const int nodes = space.element().size();
  const std::vector<Products> table = tabulateProducts(space, points);
  std::vector<std::array<double, 3>> local(static_cast<std::size_t>(nodes) * nodes);
  for (int cell = 0; cell < quadrature.cells(); ++cell) {
    if (cell % quadrature.chunk() == 0) throwIfCancelled(quadrature.workers().stop());
    std::fill(local.begin(), local.end(), std::array<double, 3>{});
    const Products* products = table.data();
    for (int q = 0; q < points; ++q) {
      const CellMap map(quadrature.mesh(), cell, quadrature.rule().points[q]);
      const std::array<double, 3> metric = map.metric();
      const double jacobian = map.determinant();
      const double scale = jacobian * a.at(cell, q);
      const double drag = jacobian * damping.at(cell, q);
      for (std::array<double, 3>& entry : local) {
        const std::array<double, 3>& gradients = products->gradients;
        entry[2] += drag * products->values;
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
        if (matrices.damping) matrices.damping->values[slot] += local[i * nodes + j][2];
      }
    }
  }
  for (const OpenWallForm::Entry& entry : openWalls.entries())
    matrices.damping->values[pattern->slot(entry.row, entry.column)] += entry.value;
  return matrices;
}

void setCombination(Vector& result, double a, const Vector& x, double b, const Vector& y, Workers& workers) {
  result.resize(x.size());
  workers.forEachPack(std::ssize(x), rowChunk, [&]<class Pack>(int i) {
    simd::store(&result[i], a * simd::load<Pack>(&x[i]) + b * simd::load<Pack>(&y[i]));
  });
}

double quadraticForm(const SparseMatrix& a, const Vector& v, Workers& workers) {
  return workers.sumPacks<1>(a.size(), rowChunk, [&]<class Pack>(int row, std::array<Pack, 1>& sums) {
    sums[0] += a.product<Pack>(row, v) * simd::load<Pack>(&v[row]);
  })[0];
}

Squares squaredEnergyNorm(const Space& space, const Coefficient& a, const Vector& v) {
  const Quadrature& quadrature = space.quadrature();
  const CellRule& rule = quadrature.rule();
  const int nodes = space.element().size();
  const std::vector<double> xi = space.element().tabulate(rule.points, Derivative::xi);
  const std::vector<double> eta = space.element().tabulate(rule.points, Derivative::eta);
  const bool affine = quadrature.mesh().type == CellType::triangle;
  Squares squares{.cells = roomForShares(PerCell::keep, quadrature.cells())};
  squares.total =
      quadrature.workers().sum<1>(quadrature.cells(), quadrature.chunk(), [&](int begin, int end) {
        std::array<double, 1> total{};
        for (int cell = begin; cell < end; ++cell) {
          std::array<double, 3> metric{};
          double square = 0;
          for (int q = 0; q < rule.size(); ++q) {
            if (q == 0 || !affine) metric = CellMap(quadrature.mesh(), cell, rule.points[q]).metric();
            Point slope;
            for (int i = 0; i < nodes; ++i)
              slope = slope + v[space.cellUnknowns()(cell, i)] * Point{xi[q * nodes + i], eta[q * nodes + i]};
            square += quadrature.weightAt(cell, q) * a.at(cell, q) *
                      (metric[0] * slope.x * slope.x + 2 * metric[1] * slope.x * slope.y +
                       metric[2] * slope.y * slope.y);
          }
          total[0] += squares.cells[cell] = std::abs(square);
        }
        return total;
      })[0];
  return squares;
}

Squares squaredNorm(const Difference& field, const Coefficient& c, PerCell shares) {
  if (c.constant()) return scaled(std::sqrt(c.least()), squaredNorm(field, shares));
  const Space& space = field.space;
  const Quadrature& quadrature = space.quadrature();
  const int nodes = space.element().size();
  Squares squares{.cells = roomForShares(shares, quadrature.cells())};
  const auto kernel = [&]<class Pack>(int cell, std::array<Pack, 1>& sums) {
    Space::Local<Pack> local;
    space.gather(*field.discrete, cell, nodes, local);
    Pack square{};
    for (int q = 0; q < quadrature.points(); ++q) {
      const Pack value = field.data.at<Pack>(cell, q) - contract(space.basis(q), local, nodes);
      square += quadrature.weight<Pack>(cell, q) * c.values().load<Pack>(cell, q) * value * value;
    }
    if (shares == PerCell::keep) simd::store(&squares.cells[cell], square);
    sums[0] += square;
  };
  squares.total = quadrature.workers().sumPacks<1>(quadrature.cells(), quadrature.chunk(), kernel)[0];
  return squares;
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
