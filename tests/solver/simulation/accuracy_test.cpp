#include <QDir>
#include <QScopeGuard>
#include <numbers>

#include "solver/base/os.h"
#include "solver/mesh/remesh.h"
#include "solver/simulation/terms.h"
#include "tests/solver/reference.h"
#include "tests/solver/runs.h"

using namespace wavebound;
using namespace wavebound::testing;
using enum Quantity;

namespace {

QDir referenceFolder() {
  return {qEnvironmentVariable("WAVEBOUND_SOURCE_DIR") + "/tests/solver/simulation/reference"};
}

double order(const Outcome& coarse, const Outcome& fine, Quantity quantity) {
  return std::log2(coarse[quantity] / fine[quantity]);
}

/// Trapezoids that stay as far from parallelograms however fine the mesh.
Mesh zigzagGrid(int cells) {
  Mesh mesh = makeGrid({{0, 0}, {1, 1}}, cells, cells, CellType::quadrilateral);
  for (Point& vertex : mesh.vertices) {
    const long row = std::lround(vertex.y * cells);
    if (row % 2 == 1) vertex.y += (std::lround(vertex.x * cells) % 2 == 0 ? 0.25 : -0.25) / cells;
  }
  return mesh;
}

}  // namespace

class AccuracyTest : public QObject {
  Q_OBJECT

 private slots:
  void matchesAnIndependentImplementation_data() {
    QTest::addColumn<QString>("name");
    const QFileInfoList problems = referenceFolder().entryInfoList({"*.json"});
    QCOMPARE(problems.size(), 23);
    for (const QFileInfo& file : problems) QTest::newRow(qPrintable(file.baseName())) << file.baseName();
  }

  void matchesAnIndependentImplementation() {
    QFETCH(QString, name);
    const std::string file = referenceFolder().filePath(name + ".json").toStdString();
    QCOMPARE(QString::fromStdString(departureFromReference(os::pathOf(file))), "");
  }

  void convergesInSpace_data() {
    QTest::addColumn<QString>("shape");
    QTest::addColumn<int>("degree");
    for (const char* shape : {"triangles", "quadrilaterals", "trapezoids"}) {
      for (int degree = 1; degree <= 4; ++degree)
        QTest::addRow("%s, degree %d", shape, degree) << QString(shape) << degree;
    }
  }

  void convergesInSpace() {
    QFETCH(QString, shape);
    QFETCH(int, degree);
    const auto onGrid = [&](int count) {
      // The scheme makes no error in time on a solution that is linear in t.
      Problem problem = onUnitSquare({"data.exact=sin(pi*x)*sin(pi*y)*exp(x)*(1+t)", "data.a=1+x*y/2",
                                      "method.projection=ritz", "time.end=0.25", "time.steps=5"});
      problem.mesh = {.grid = std::array{count, count}, .degree = degree};
      if (shape == "quadrilaterals") problem.mesh.cells = CellType::quadrilateral;
      if (shape == "trapezoids") {
        problem.mesh.grid.reset();
        problem.domain = {.mesh = std::make_shared<const Mesh>(zigzagGrid(count))};
      }
      return solve(problem);
    };
    const Outcome coarse = onGrid(degree == 1 ? 16 : 8);
    const Outcome fine = onGrid(degree == 1 ? 32 : 16);
    QVERIFY_NEAR(order(coarse, fine, error), degree + 1, 0.15);
    QVERIFY_NEAR(order(coarse, fine, residual), degree + 1, 0.15);
  }

  void convergesInTime_data() {
    QTest::addColumn<QString>("exact");
    QTest::newRow("separable") << "sin(pi*x)*sin(pi*y)*sin(2*t+0.5)";
    QTest::newRow("not separable") << "sin(pi*x)*sin(pi*y)*sin(2*t+x*t^2)";
  }

  void convergesInTime() {
    QFETCH(QString, exact);
    const auto withSteps = [&](const std::string& steps) {
      return solve(
          onUnitSquare({"data.exact=" + exact.toStdString(), "mesh.degree=3", "time.steps=" + steps}));
    };
    const Outcome coarse = withSteps("400");
    const Outcome fine = withSteps("800");
    for (const Quantity quantity : {errorMax, eta4, theta})
      QVERIFY_NEAR(order(coarse, fine, quantity), 1, 0.05);
    QVERIFY_NEAR(order(coarse, fine, eta2), 1, 0.1);
    QVERIFY_NEAR(order(coarse, fine, eta3), 2, 0.05);
  }

  void losesEnergyAtTheKnownRate() {
    const Outcome outcome =
        solve(onUnitSquare({"data.u0=sin(pi*x)*sin(pi*y)", "mesh.degree=3", "time.steps=100"}));
    // Each step divides the energy of a mode by 1 + ω²k².
    constexpr double omegaSquared = 2 * std::numbers::pi * std::numbers::pi;
    QVERIFY_NEAR(outcome.rows[0][energy], omegaSquared / 8, 1e-4);
    QVERIFY_NEAR(outcome[energy] / outcome.rows[0][energy], std::pow(1 + omegaSquared * 1e-4, -100), 1e-5);
  }

  void semidiscreteSchemeKeepsItsEnergyAndIgnoresTheSteps() {
    const auto withSteps = [](const std::string& steps, const std::string& f) {
      return solve(onUnitSquare({"data.u0=exp(-40*((x-0.4)^2+(y-0.5)^2))", "data.f=" + f, "mesh.degree=2",
                                 "method.scheme=semidiscrete", "time.steps=" + steps}));
    };
    const Outcome free = withSteps("3", "0");
    QVERIFY_NEAR(free[energy] / free.rows[0][energy], 1, 1e-6);
    QCOMPARE(free[eta1] + free[eta2] + free[eta3] + free[eta4] + free[theta], 0.0);

    const Outcome few = withSteps("2", "if(t<0.3,50*x,0)");
    const Outcome many = withSteps("200", "if(t<0.3,50*x,0)");
    for (const Quantity quantity : {norm, energy, residual, residualDt})
      QVERIFY_NEAR(few[quantity] / many[quantity], 1, 1e-4);
  }

  // Twenty bisections at one point make the fastest mode a thousand times faster than the rest.
  void semidiscreteSchemeStepsOverTinyCells() {
    const Settings settings{"data.exact=sin(pi*x)*sin(pi*y)*cos(5*t)", "data.damping=1", "mesh.degree=3",
                            "method.scheme=semidiscrete", "time.steps=4"};
    const Outcome plain = solve(onUnitSquare(settings));
    Problem graded = onUnitSquare(settings);
    graded.mesh.level = "min(20, 2*log(0.1/sqrt((x-0.5)^2+(y-0.5)^2))/log(2)+2)";
    const Outcome stiff = solve(graded);
    QVERIFY(stiff[cells] > plain[cells] + 60);
    QVERIFY_BETWEEN(stiff[errorMax] / plain[errorMax], 0.7, 1.1);
    QVERIFY_NEAR(stiff[energyLost] / plain[energyLost], 1, 1e-4);
    QVERIFY(stiff.info.warnings.empty());

    Problem endless = onUnitSquare(settings);
    endless.time.end = 1e5;
    QVERIFY(QString::fromStdString(Simulation(endless).info().warnings.at(0)).contains("minutes"));
  }

  void shortcutsDoNotShow_data() { iterationsDoNotShow_data(); }

  // Conditions that always hold hide that a is constant and f is separated, so that every term is integrated
  // point by point. The mesh stays long enough between its changes for the nodal sums to take over.
  void shortcutsDoNotShow() {
    QFETCH(int, degree);
    const std::string f = "sin(3*x)*cos(5*t)+exp(y)*t";
    Problem problem =
        onUnitSquare({"data.u0=sin(pi*x)*sin(pi*y)", "data.a=2", "data.f=" + f, "mesh.size=0.3",
                      "mesh.level=if(0.25<t<0.6 and x<0.5,2,0)", "time.step=0.01+0.002*sin(9*t)"});
    problem.mesh.degree = degree;
    QFETCH(Scheme, scheme);
    problem.method.scheme = scheme;
    const Outcome quick = solve(problem);
    problem.data.a = "if(x<9,2,3)";
    problem.data.f = "if(x+t<9," + f + ",0)";
    const Outcome plain = solve(problem);
    QVERIFY(quick.info.effort.nodalSteps > quick.info.steps / 2);
    QCOMPARE(plain.info.effort.nodalSteps, 0);
    QCOMPARE(quick.info.effort.linearPasses > 0, degree == 1);
    QCOMPARE(plain.info.effort.linearPasses, 0);
    for (const Quantity quantity :
         {norm, energy, eta1, eta2, eta4, residual, residualDt, delta2, sigma, theta})
      QVERIFY_NEAR(quick[quantity] / plain[quantity], 1, 1e-7);
  }

  // The shape is far from linear in each cell, so that what its projection misses counts.
  void aSourceOfOneShapeNeedsNoQuadrature() {
    const std::string f = "50*sin(14*x)*cos(11*y)*cos(5*t)";
    for (const std::string scheme : {"implicit", "newmark"}) {
      const Problem problem = onUnitSquare({"mesh.size=0.3", "time.steps=30", "method.scheme=" + scheme,
                                            "mesh.level=if(0.25<t<0.6 and x<0.5,2,0)"});
      const auto withSource = [&](const std::string& source) {
        Problem driven = problem;
        driven.data.f = source;
        return solve(driven);
      };
      const Outcome quick = withSource(f);
      const Outcome plain = withSource("if(x+t<9," + f + ",0)");
      QVERIFY(quick.info.effort.projectedShapes > 0);
      QCOMPARE(plain.info.effort.projectedShapes, 0);
      for (const Quantity quantity : {energy, residual, residualDt, sigma})
        QVERIFY_NEAR(quick[quantity] / plain[quantity], 1, 1e-7);
    }
  }

  void aLevelDampingIsNotSampled_data() { iterationsDoNotShow_data(); }

  // A slope too slight to matter has the drag sampled in every cell.
  void aLevelDampingIsNotSampled() {
    QFETCH(int, degree);
    QFETCH(Scheme, scheme);
    const auto withSlope = [&](const std::string& slope) {
      Problem problem = onUnitSquare(
          {"data.u0=sin(pi*x)*sin(pi*y)", "data.damping=1+" + slope, "mesh.size=0.08", "time.steps=20",
           R"(media=[{"circle": [0.6, 0.5, 0.3], "damping": "30+)" + slope + R"("}])",
           "mesh.level=if(0.25<t<0.6 and x<0.5,1,0)"});
      problem.mesh.degree = degree;
      problem.method.scheme = scheme;
      return solve(problem);
    };
    const Outcome quick = withSlope("0");
    const Outcome plain = withSlope("1e-10*x");
    QVERIFY(quick.info.effort.draggedCells > 0);
    QVERIFY(quick.info.effort.draggedCells < plain.info.effort.draggedCells / 2);
    for (const Quantity quantity : {norm, energy, residual, residualDt, delta2, sigma, theta})
      QVERIFY_NEAR(quick[quantity] / plain[quantity], 1, 1e-7);
  }

  void aFreeStandingWaveHasNoSource() {
    QCOMPARE(solve(onUnitSquare({"data.exact=sin(2*pi*x)*sin(pi*y)*cos(sqrt(5)*pi*t)"}))[eta3], 0);
  }

  void iterationsDoNotShow_data() {
    QTest::addColumn<int>("degree");
    QTest::addColumn<Scheme>("scheme");
    for (const Scheme scheme : {Scheme::implicit, Scheme::newmark}) {
      for (int degree = 1; degree <= 4; ++degree)
        QTest::addRow("%s, degree %d", traitsOf(scheme).key, degree) << degree << scheme;
    }
  }

  // Two squares side by side hold two copies of one wave. One square is factorised. The two get no memory for
  // factors, and must fall back to iterating.
  void iterationsDoNotShow() {
    QFETCH(int, degree);
    const int count = 32 / degree;
    Problem single = onUnitSquare(
        {"data.u0=sin(pi*x)^2*sin(pi*y)", "data.f=sin(pi*x)^2*cos(9*t)", "time.end=0.2", "time.steps=200"});
    const Mesh square = makeGrid({{0, 0}, {1, 1}}, count, count, CellType::triangle);
    Mesh both = square;
    for (const Point vertex : square.vertices) both.vertices.push_back(vertex + Point{2, 0});
    for (const int corner : square.corners) both.corners.push_back(corner + square.vertexCount());
    single.mesh = {.degree = degree};
    QFETCH(Scheme, scheme);
    single.method.scheme = scheme;
    Problem twin = single;
    single.domain = {.mesh = std::make_shared<const Mesh>(square)};
    twin.domain = {.mesh = std::make_shared<const Mesh>(both)};
    const Outcome direct = solve(single);
    qputenv("WAVEBOUND_FACTOR_MB", "0");
    const auto restore = qScopeGuard([] { qunsetenv("WAVEBOUND_FACTOR_MB"); });
    const Outcome iterated = solve(twin);
    QVERIFY(direct.info.effort.substitutions >= direct.info.steps - 1);
    QCOMPARE(iterated.info.effort.substitutions, 0);
    QVERIFY(iterated.info.effort.iterations > direct.info.effort.iterations + 100);
    for (const Quantity quantity : {norm, residual, residualDt, eta2, eta4, sigma, theta}) {
      QVERIFY_NEAR(iterated[quantity] / direct[quantity], std::numbers::sqrt2, 1e-5);
    }
  }
};

QTEST_GUILESS_MAIN(AccuracyTest)
#include "accuracy_test.moc"
