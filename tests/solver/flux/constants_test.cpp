// The constants of the flux estimator, against dense matrices.
#include <QTest>
#include <numeric>

#include "solver/flux/cell_constants.h"
#include "solver/flux/mesh_constant.h"
#include "solver/mesh/forest.h"
#include "solver/system/elliptic_solver.h"
#include "tests/solver/runs.h"

using namespace wavebound;
using namespace wavebound::testing;

namespace {

using Column = std::vector<double>;
using Matrix = std::vector<Column>;

double product(const Column& a, const Column& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

/// Whether x − A has a Cholesky factor, which says that x lies above every eigenvalue.
bool liesAbove(double x, const Matrix& a) {
  Matrix factor;
  for (std::size_t i = 0; i < a.size(); ++i) {
    Column row;
    for (std::size_t j = 0; j < i; ++j) row.push_back((-a[i][j] - product(row, factor[j])) / factor[j][j]);
    const double pivot = x - a[i][i] - product(row, row);
    if (!(pivot > 0)) return false;
    row.push_back(std::sqrt(pivot));
    factor.push_back(row);
  }
  return true;
}

/// A problem's base mesh with its fluxes, and the orthonormal basis of the polynomials on its cells.
struct Bench {
  explicit Bench(Settings settings)
      : problem(onUnitSquare((settings.emplace_back("estimator.elliptic=flux"), settings))),
        setting(problem, workers),
        store(setting),
        system(store.find(rootCut(*setting.base))),
        quadrature(system->mesh->quadrature),
        fluxes(*system, rangesOnCells(setting.a, *setting.base, setting.layout, setting.provedA.least)),
        size(quadrature.cells() * fluxes.element().divergences) {}

  /// visit(cell, point, index of a basis function, its value there)
  template <class Visit>
  void forEachValue(const Visit& visit) const {
    const int perCell = fluxes.element().divergences;
    for (int i = 0; i < size; ++i) {
      const double scale = 1 / std::sqrt(2 * cellArea(*setting.base, i / perCell));
      for (int q = 0; q < quadrature.points(); ++q)
        visit(i / perCell, q, i, scale * fluxes.element().valuesOfDivergence(q, i % perCell));
    }
  }

  Samples valuesOf(const Column& coefficients) const {
    Samples values(quadrature.cells(), quadrature.points());
    forEachValue([&](int cell, int q, int i, double basis) { values(cell, q) += coefficients[i] * basis; });
    return values;
  }

  Column coefficientsOf(const Samples& values) const {
    Column result(size);
    forEachValue([&](int cell, int q, int i, double basis) {
      result[i] += quadrature.weightAt(cell, q) * values(cell, q) * basis;
    });
    return result;
  }

  Problem problem;
  Workers workers;
  Setting setting;
  SystemStore store;
  SystemPtr system;
  const Quadrature& quadrature;
  FluxSolver fluxes;
  int size;
};

void removeParts(Column& column, const Matrix& orthonormal) {
  for (const Column& other : orthonormal) {
    const double along = product(column, other);
    for (std::size_t i = 0; i < column.size(); ++i) column[i] -= along * other[i];
  }
}

}  // namespace

class ConstantsTest : public QObject {
  Q_OBJECT

 private slots:
  // ĉ_p is the largest norm that a flux with no flow through the sides needs, for a divergence of norm 1 that
  // is orthogonal to the polynomials. On 64 triangles the rest of such a divergence needs at most ĉ_p/8.
  void theProjectionConstantsAreUpperBounds() {
    for (int degree = 1; degree <= 4; ++degree) {
      Bench bench(
          {R"(domain={"mesh":{"vertices":[[0,0],[1,0],[0.5,0.8660254037844386]],"triangles":[[0,1,2]]}})",
           R"(mesh={"refine":3})", "mesh.degree=" + std::to_string(degree), R"(walls=[{"kind":"free"}])"});
      QCOMPARE(bench.quadrature.cells(), 64);
      Matrix polynomials;
      for (int i = 0; i <= degree; ++i) {
        for (int j = 0; i + j <= degree; ++j) {
          const std::string monomial = "(x-0.5)^" + std::to_string(i) + "*(y-0.3)^" + std::to_string(j);
          Column column = bench.coefficientsOf(bench.quadrature.sample(Formula::parse(monomial)));
          for (int sweep = 0; sweep < 2; ++sweep) removeParts(column, polynomials);
          const double norm = std::sqrt(product(column, column));
          for (double& entry : column) entry /= norm;
          polynomials.push_back(column);
        }
      }
      Matrix squaredNorms;
      Flux flux;
      for (int i = 0; i < bench.size; ++i) {
        Column source(bench.size);
        source[i] = 1;
        removeParts(source, polynomials);
        Samples values = bench.valuesOf(source);
        const FluxDemand demand{.data = dataOf(values)};
        bench.fluxes.solve({&demand, 1}, {&flux, 1});
        bench.fluxes.potential(demand, flux, values);
        removeParts(squaredNorms.emplace_back(bench.coefficientsOf(values)), polynomials);
      }
      const double allowed = std::pow(referenceProjectionConstant(degree), 2) * (1 - 1.0 / 64);
      QVERIFY(liesAbove(allowed, squaredNorms));
      QVERIFY(!liesAbove(0.98 * allowed, squaredNorms));
    }
  }

  void theStretchIsThatOfTheMapFromTheEquilateralTriangle() {
    const double height = std::sqrt(0.75);
    for (const auto& [wide, tall] : {std::pair(1.0, 1.0), {3.0, 0.2}, {0.01, 5.0}}) {
      const Mesh mesh{.vertices = {{0, 0}, {wide, 0}, {wide / 2, tall * height}}, .corners = {0, 1, 2}};
      QVERIFY_NEAR(projectionConstant(mesh, 0, 2, 4) / referenceProjectionConstant(2),
                   std::max(wide, tall) / 2, 1e-7);
    }
  }

  void theMeshConstantIsThatOfADenseMatrix_data() {
    QTest::addColumn<Settings>("settings");
    QTest::newRow("linear") << Settings{"mesh.grid=[4,3]"};
    QTest::newRow("no unknowns") << Settings{"mesh.grid=[1,3]"};
    QTest::newRow("cubic") << Settings{"mesh.grid=[2,2]", "mesh.degree=3", "data.a=1+x*y"};
    QTest::newRow("floating") << Settings{"mesh.grid=[3,2]", "mesh.degree=2", R"(walls=[{"kind":"open"}])"};
    QTest::newRow("a wall that ends, and a jump")
        << Settings{"mesh.grid=[4,4]", R"(walls=[{"kind":"free","where":"x>0.5"}])",
                    R"(media=[{"rectangle":[0.25,0.25,0.75,0.5],"a":0.05}])"};
  }

  // The matrix comes from measured gaps alone, and so also checks the potential that Lanczos's method uses.
  void theMeshConstantIsThatOfADenseMatrix() {
    QFETCH(Settings, settings);
    Bench bench(settings);
    const Space& space = bench.system->space;
    std::optional<EllipticSolver> galerkin;
    if (space.unknowns() > 0) galerkin.emplace(*bench.system);
    const auto squaredGap = [&](int i, int j) {
      Column source(bench.size);
      ++source[i];
      ++source[j];
      const Samples values = bench.valuesOf(source);
      const Vector z = galerkin
                           ? galerkin->solve(load({space, nullptr, dataOf(values)}, space), space.zero(), {})
                           : space.zero();
      const FluxDemand demand{.z = &z, .data = dataOf(values)};
      Flux flux;
      Squares gap;
      bench.fluxes.solve({&demand, 1}, {&flux, 1});
      bench.fluxes.measureGap(demand, flux, gap);
      return gap.total;
    };
    Matrix gaps;
    for (int i = 0; i < bench.size; ++i) {
      Column& row = gaps.emplace_back(i + 1, squaredGap(i, i) / 4);
      for (int j = 0; j < i; ++j) row[j] = (squaredGap(i, j) - row[i] - gaps[j][j]) / 2;
    }
    const double squaredKappa = std::pow(meshConstant(*bench.system, bench.fluxes), 2) -
                                std::pow(bench.fluxes.largestProjectionConstant(), 2);
    QVERIFY(liesAbove((1 + 1e-6) * (1 - lanczosShortfall) * squaredKappa, gaps));
    QVERIFY(!liesAbove((1 - 1e-6) * (1 - lanczosShortfall) * squaredKappa, gaps));
  }
};

QTEST_GUILESS_MAIN(ConstantsTest)
#include "constants_test.moc"
