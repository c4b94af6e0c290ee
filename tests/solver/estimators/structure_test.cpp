// The vector kernels of TimeNorms are compiled here too, and are all inlined.
#pragma GCC diagnostic ignored "-Wpsabi"

#include <QTest>
#include <numbers>
#include <numeric>
#include <random>

#include "solver/bounds/paper_integrands.h"
#include "solver/bounds/time_norms.h"
#include "solver/estimators/constants.h"
#include "solver/mesh/conformity.h"
#include "solver/mesh/forest.h"
#include "solver/mesh/statistics.h"
#include "solver/scheme/implicit_euler.h"
#include "solver/simulation/run.h"
#include "solver/system/level_meshes.h"
#include "tests/solver/runs.h"

using namespace wavebound;
using namespace wavebound::testing;
using enum Quantity;

namespace {

constexpr const char* wave = "data.exact=sin(pi*x)*sin(pi*y)*cos(4*t-3*x*t)";
constexpr const char* movingBand = "mesh.level=if(abs(x-0.5-0.3*sin(9*t))<0.17,3,0)";

/// The parts below a Simulation, for looking inside.
struct Bench {
  Workers workers;
  Setting setting;
  SystemStore store{setting};

  explicit Bench(const Problem& problem) : setting(problem, workers) {}

  SystemPtr randomMesh(std::mt19937& random) {
    Forest forest(*setting.base);
    for (int i = 0; i < 60; ++i) forest.refine(static_cast<int>(random() % forest.nodeCount()));
    return store.find(forest.cut());
  }
};

double rootSumOfSquares(const std::vector<double>& values) {
  return std::sqrt(std::inner_product(values.begin(), values.end(), values.begin(), 0.0));
}

/// The largest ‖v‖/|v|₂ and ‖∇v‖/|v|₂ among polynomials of degree 7 that vanish at the corners.
InterpolationConstants rayleighRitz(const Triangle& triangle) {
  const Mesh mesh{CellType::triangle, {triangle.begin(), triangle.end()}, {0, 1, 2}};
  const Element element(CellType::triangle, 7);
  const CellRule rule = cellRule(CellType::triangle, 14);
  const CellMap map(mesh, 0, {});
  const Point x = map.pullBack({1, 0});
  const Point y = map.pullBack({0, 1});
  std::array<std::vector<double>, 6> tables;
  for (int i = 0; i < 6; ++i) tables[i] = element.tabulate(rule.points, static_cast<Derivative>(i));
  std::vector<int> nodes;
  for (int node = 0; node < element.size(); ++node) {
    if (node != 0 && node != element.nodeAt(7, 0) && node != element.nodeAt(0, 7)) nodes.push_back(node);
  }
  const int size = static_cast<int>(nodes.size());
  CellArray<int> unknowns(1, size);
  for (int i = 0; i < size; ++i) unknowns(0, i) = i;
  const auto pattern = std::make_shared<SparsePattern>(size, unknowns, 1);
  const SparseMatrix zero{pattern, Vector(pattern->slotCount())};
  std::array<SparseMatrix, 3> forms{zero, zero, zero};
  for (int q = 0; q < rule.size(); ++q) {
    // The value, the gradient and the Hessian.
    const auto jet = [&](int i) {
      const auto at = [&](int table) { return tables[table][q * element.size() + nodes[i]]; };
      const auto second = [&](Point a, Point b) {
        return a.x * b.x * at(3) + (a.x * b.y + a.y * b.x) * at(4) + a.y * b.y * at(5);
      };
      return std::array{at(0),        dot(x, {at(1), at(2)}), dot(y, {at(1), at(2)}),
                        second(x, x), second(x, y),           second(y, x),
                        second(y, y)};
    };
    for (int i = 0; i < size; ++i) {
      for (int j = 0; j < size; ++j) {
        const std::array a = jet(i);
        const std::array b = jet(j);
        for (int part = 0; part < 7; ++part) {
          forms[part == 0  ? 0
                : part < 3 ? 1
                           : 2]
              .values[pattern->slot(i, j)] += rule.weights[q] * a[part] * b[part];
        }
      }
    }
  }
  Workers workers;
  Cholesky hessian(forms[2]);
  const auto powerMethod = [&](const SparseMatrix& form) {
    Vector v(vectorLength(size));
    for (int i = 0; i < size; ++i) v[i] = std::sin(i * i + 1.0);
    double growth = 0;
    for (int iteration = 0; iteration < 300; ++iteration) {
      Vector image, next(v.size());
      subtractProduct(next, form, v, image, workers);
      hessian.addSolution(image, next);
      growth = rootSumOfSquares({next.begin(), next.end()});
      v = combination(1 / growth, next, 0, next);
    }
    return std::sqrt(growth);
  };
  return {powerMethod(forms[0]), powerMethod(forms[1])};
}

}  // namespace

class StructureTest : public QObject {
  Q_OBJECT

 private slots:
  void rulesAreExactToTheirDegree() {
    for (int degree = 2; degree <= 14; degree += 2) {
      const CellRule rule = cellRule(CellType::triangle, degree);
      for (int i = 0; i <= degree; ++i) {
        for (int j = 0; i + j <= degree; ++j) {
          double integral = 0;
          for (int q = 0; q < rule.size(); ++q)
            integral += rule.weights[q] * std::pow(rule.points[q].x, i) * std::pow(rule.points[q].y, j);
          QVERIFY_NEAR(integral * std::tgamma(i + j + 3) / (std::tgamma(i + 1) * std::tgamma(j + 1)), 1,
                       1e-13);
        }
      }
    }
  }

  void interpolationConstantsLieJustAboveRayleighRitz() {
    for (const double apexX : {0.0, 0.1, 0.2, 0.3, 0.4, 0.5}) {
      for (const double apexY : {0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.866, 1.0}) {
        const Triangle triangle{Point{0, 0}, Point{2, 0}, Point{2 * apexX, 2 * apexY}};
        const InterpolationConstants formula = interpolationConstants(triangle);
        const InterpolationConstants least = rayleighRitz(triangle);
        QVERIFY_BETWEEN(formula.c0 / least.c0, 1, 1.04);
        QVERIFY_BETWEEN(formula.c1 / least.c1, 1, 1.13);
      }
    }
  }

  void poincareConstantIsExactOnSquareAndDisc() {
    using std::numbers::pi;
    QCOMPARE(poincareConstant({{0, 0}, {1, 1}}, 1), 1 / (2 * pi * pi));
    QVERIFY_NEAR(poincareConstant({{-1, -1}, {1, 1}}, pi), 1 / 5.783185963, 1e-9);
  }

  void indicatorsAddUp_data() {
    QTest::addColumn<Settings>("settings");
    QTest::newRow("fixed") << Settings{"estimator.elliptic=residual", "estimator.c_el=0.5"};
    QTest::newRow("quadrilaterals") << Settings{"mesh.cells=quadrilaterals", "mesh.degree=2"};
    QTest::newRow("separable") << Settings{"data.exact=sin(pi*x)*sin(pi*y)*cos(4*t-3*x)", "mesh.degree=2"};
    QTest::newRow("changing, residual") << Settings{movingBand, "estimator.elliptic=residual"};
    QTest::newRow("changing, explicit") << Settings{movingBand, "mesh.degree=3"};
    QTest::newRow("changing, enriched") << Settings{movingBand, "estimator.elliptic=enriched"};
  }

  void indicatorsAddUp() {
    QFETCH(Settings, settings);
    settings.insert(settings.begin(), wave);
    Simulation simulation(onUnitSquare(settings));
    double pastReconstruction = 0;
    while (!simulation.finished()) {
      const HistoryRow before = simulation.row();
      simulation.advance(Keep::frame);
      const Frame& frame = *simulation.frame();
      const HistoryRow& row = frame.row;
      for (const Quantity quantity : {delta1, delta2, eta1, eta2, eta3, eta4, sigma, theta, error}) {
        const Indicator& indicator = frame.indicators[quantity];
        QCOMPARE(static_cast<double>(indicator.cells.size()), row[cells]);
        QVERIFY(indicator.total > 0 || quantity == eta1);
        QVERIFY_NEAR(rootSumOfSquares(indicator.cells), indicator.total, 1e-9 * indicator.total);
      }
      // The totals are the step's part in the history.
      QCOMPARE(frame.indicators[error].total, row[error]);
      QVERIFY_NEAR(frame.indicators[theta].total / (row[theta] - before[theta]), 1, 1e-9);
      QVERIFY_NEAR((pastReconstruction / (2 * std::numbers::pi) + frame.indicators[eta4].total) / row[eta4],
                   1, 1e-9);
      pastReconstruction += frame.indicators[eta4].total;
      QVERIFY_BETWEEN(frame.indicators[eta2].total * row[k] / (row[eta2] - before[eta2]), 1 - 1e-6, 2);
      if (simulation.info().elliptic == EllipticKind::residual) {
        QCOMPARE(frame.indicators[delta1].total, simulation.info().constants.cEl * row[residual]);
        QCOMPARE(frame.indicators[delta2].total, simulation.info().constants.cEl * row[residualDt]);
      }
    }
  }

  void meshChangeTermSeesOnlyCoarsening() {
    for (const char* degree : {"mesh.degree=1", "mesh.degree=3"}) {
      const Outcome refined = solve(onUnitSquare({wave, degree, "mesh.level=if(x<t,1+2*t,0)"}));
      QVERIFY(refined[cells] > 4 * refined.rows[0][cells]);
      QVERIFY(refined[eta1] == 0);
      const Outcome coarsened = solve(onUnitSquare({wave, degree, "mesh.level=if(t<0.52,2,0)"}));
      QVERIFY(coarsened.rows[10][eta1] == 0);
      QVERIFY(coarsened.rows[11].meshChanged && !coarsened.rows[12].meshChanged);
      QVERIFY(coarsened.rows[11][eta1_1] > 0 && coarsened.rows[11][eta1_2] > 0);
    }
  }

  void timeReconstructionIsC1() {
    // X_t ends each step as ∂Xⁿ, and starts the next as the same; its mean is ∂Xⁿ, so X meets the nodes.
    QCOMPARE(paper::velocity(2.0, 3.0).at(1), 2);
    QCOMPARE(paper::velocity(2.0, 3.0).at(0), 3);
    const auto at = [](double x) { return paper::velocity(2.0, 3.0).at(x); };
    QCOMPARE((at(0) + 4 * at(0.5) + at(1)) / 6, 2);
    // It is the derivative of xXⁿ + (1 − x)Xⁿ⁻¹ − kx(1 − x)²(∂Xⁿ − ∂Xⁿ⁻¹).
    const auto bubble = [](double x) { return x * (1 - x) * (1 - x); };
    for (const double x : {0.1, 0.5, 0.8})
      QVERIFY_NEAR(paper::velocity(0.0, 1.0).at(x), (bubble(x + 1e-6) - bubble(x - 1e-6)) / 2e-6, 1e-9);
  }

  void evolutionStartsAtZeroAndIsContinuousAcrossMeshChanges() {
    // These data are polynomials in space, so that no quadrature error blurs the comparison.
    Bench bench(onUnitSquare({"data.u0=sin(pi*x)*sin(pi*y)", "data.f=x*y*cos(5*t)", "mesh.grid=[3,3]"}));
    std::mt19937 random(5);
    Run run(bench.store, bench.randomMesh(random), EllipticKind::residual, {.cOmega = 1});
    const auto& euler = dynamic_cast<const ImplicitEuler&>(run.integrator());
    TimeNorms<paper::Integrands> norms;
    double lastEnd = 0;
    TimeSpan span;
    for (int n = 1; n <= 12; ++n) {
      const double length = 0.02 + 0.01 * static_cast<double>(random() % 4);
      span = {n, span.t + length, length};
      run.advance(span, n % 4 == 1 ? bench.randomMesh(random) : run.step().value.system, PerCell::skip);
      const ImplicitEuler::Differences& now = euler.differences();
      const NormOverStep g = norms.advance(
          {length}, now.system, {.dg = now.dMean - now.dz, .dgBefore = now.dMeanBefore - now.dzBefore}, false,
          PerCell::skip)[0];
      const double end = g.at(1) * g.at(1);
      QVERIFY(end > 0);
      QVERIFY_NEAR(g.at(0) * g.at(0), lastEnd, 1e-10 * (g.meanSquare().total + end));
      lastEnd = end;
    }
  }

  void runningSumEqualsTheSumOnTheOverlayOfAllMeshes() {
    Bench bench(onUnitSquare({"mesh.grid=[2,2]", "mesh.degree=3"}));
    std::mt19937 random(7);
    std::normal_distribution<double> normal;
    SystemPtr all = bench.randomMesh(random);
    Vector sum = all->space.zero();
    RunningSum field(all->mesh);
    for (int round = 0; round < 10; ++round) {
      const SystemPtr mesh = bench.randomMesh(random);
      Vector term = mesh->space.zero();
      for (int i = 0; i < mesh->space.unknowns(); ++i) term[i] = normal(random);
      field.moveTo(mesh->mesh);
      field.values() = sample({mesh->space, &term, dataOf(field.values())});

      const SystemPtr finer = bench.store.overlay(all, mesh);
      sum = combination(1, finer->lift(all, sum), 1, finer->lift(mesh, term));
      all = finer;
      const double held =
          squaredNorm({mesh->space, nullptr, dataOf(field.values())}).total + field.hidden().total;
      QVERIFY_NEAR(held / squaredNorm({all->space, &sum}).total, 1, 1e-11);
    }
    QVERIFY(field.hidden().total > 0);
  }

  void randomRefiningAndCoarseningConformsAndReturnsToTheBase() {
    Problem problem = onUnitSquare({});
    problem.domain.shapes = {{Polygon{{{0, 0}, {1, 0.1}, {0.6, 0.5}, {1.1, 1}, {0.1, 0.9}}}}};
    problem.mesh = {.size = 0.3};
    Bench bench(problem);
    const MeshStatistics base = measure(*bench.setting.base);
    LevelMeshes meshes(problem, bench.setting, bench.store);
    const SystemPtr first = meshes.at(0);
    std::mt19937 random(11);
    std::uniform_real_distribution<double> unit;
    SystemPtr last = first;
    int coarsenings = 0;
    for (int round = 0; round < 30; ++round) {
      meshes.addStroke({1.0 * round,
                        0.2 * unit(random),
                        round % 3 == 2 ? -3 : 2,
                        {{unit(random), unit(random)}, {unit(random), unit(random)}}},
                       round + 1);
      const SystemPtr mesh = meshes.at(round + 1);
      coarsenings += mesh->mesh->cut.size() < last->mesh->cut.size() ? 1 : 0;
      for (const Cut& cut : {mesh->mesh->cut, overlay(mesh->mesh->cut, last->mesh->cut),
                             commonCoarsening(mesh->mesh->cut, last->mesh->cut)}) {
        const SystemPtr made = bench.store.find(cut);
        QCOMPARE(static_cast<std::size_t>(made->mesh->geometry->cellCount()), cut.size());
        requireConforming(*made->mesh->geometry);
        const MeshStatistics now = measure(*made->mesh->geometry);
        QCOMPARE(now.area, base.area);
        QCOMPARE(now.vertices - now.edges + now.cells, 1);
        QVERIFY(now.leastAngleDegrees > base.leastAngleDegrees / 3);
      }
      last = mesh;
    }
    QVERIFY(coarsenings >= 5);
    meshes.addStroke({30, 2, -40, {{0.5, 0.5}}}, 31);
    QVERIFY(meshes.at(31) == first);
  }

  void savedStrokesReproduceAPaintedRun() {
    Problem problem = onUnitSquare({wave});
    Simulation painted(problem);
    while (!painted.finished()) {
      const int n = painted.row().step();
      if (n == 0 || n == 9)
        problem.mesh.strokes.push_back(painted.paint({0, 0.15, n == 0 ? 3 : -2, {{0.3, 0.3}, {0.6, 0.7}}}));
      painted.advance();
      QCOMPARE(painted.row().meshChanged, n == 0 || n == 9);
      QCOMPARE(painted.row()[eta1] > 0, n >= 9);
    }
    QVERIFY(
        std::ranges::equal(solve(problem).rows.back().values, painted.row().values,
                           [](double a, double b) { return a == b || (std::isnan(a) && std::isnan(b)); }));
  }
};

QTEST_GUILESS_MAIN(StructureTest)
#include "structure_test.moc"
