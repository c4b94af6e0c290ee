#include <QTest>

#include "solver/problem/time_grid.h"
#include "solver/simulation/run.h"
#include "solver/simulation/terms.h"
#include "solver/system/level_meshes.h"
#include "tests/solver/runs.h"

using namespace wavebound;
using namespace wavebound::testing;
using enum Quantity;

namespace {

Problem withFlux(Settings settings) {
  settings.insert(settings.begin(), "estimator.elliptic=flux");
  return onUnitSquare(settings);
}

constexpr const char* lShape =
    R"(domain.shapes=[{"rectangle":[-1,-1,1,1]},{"rectangle":[0,-1,1,0],"op":"subtract"}])";
constexpr const char* standingWave = "data.exact=sin(pi*x)*sin(pi*y)*cos(sqrt(2)*pi*t)";

double meshConstantOf(const Settings& settings) {
  return Simulation(withFlux(settings)).info().constants.cMesh;
}

}  // namespace

class FluxTest : public QObject {
  Q_OBJECT

 private slots:
  void theSpaceTermsHaveTheOrderOfTheError() {
    for (int degree = 1; degree <= 4; ++degree) {
      const auto onGrid = [&](const std::string& grid) {
        return solve(withFlux({standingWave, "mesh.grid=" + grid, "mesh.degree=" + std::to_string(degree),
                               "method.scheme=newmark", "method.projection=ritz", "time.end=0.3"}));
      };
      const Outcome coarse = onGrid("[12,12]");
      const Outcome fine = onGrid("[24,24]");
      QVERIFY(fine.info.guaranteed());
      QVERIFY_NEAR(std::log2(coarse[delta1] / fine[delta1]), degree + 1, 0.15);
      QVERIFY_NEAR(std::log2(coarse.info.constants.cMesh / fine.info.constants.cMesh), 1, 0.05);
      QVERIFY_BETWEEN(fine.rows[0][delta1] / fine.rows[0][error], 1, 5);
    }
  }

  void aCornerCostsAThirdOfAnOrderUnlessItIsGraded() {
    const auto order = [](const std::string& coarse, const std::string& fine) {
      return std::log2(meshConstantOf({lShape, coarse}) / meshConstantOf({lShape, fine}));
    };
    // C_T² = A h^2q + B h², and the differences of three levels are free of B.
    std::array<double, 3> squares{};
    for (int level = 0; level < 3; ++level) {
      squares.at(level) = std::pow(meshConstantOf({lShape, R"(mesh={"size":0.8,"degree":4})",
                                                   "mesh.refine=" + std::to_string(2 + level)}),
                                   2);
    }
    QVERIFY_NEAR(std::log2((4 * squares[1] - squares[0]) / (4 * squares[2] - squares[1])) / 2, 2.0 / 3, 0.06);
    QVERIFY_NEAR(order(R"(mesh={"size":0.3,"degree":3,"refine":1,"corners":8})",
                       R"(mesh={"size":0.3,"degree":3,"refine":2,"corners":8})"),
                 1, 0.06);
  }

  void cornersAreGradedByTheirStrength() {
    const auto added = [](Settings settings) {
      settings.emplace_back("mesh.corners=0");
      const double plain = Simulation(onUnitSquare(settings)).row()[cells];
      settings.back() = "mesh.corners=6";
      return Simulation(onUnitSquare(settings)).row()[cells] - plain;
    };
    const auto notch = [](const std::string& tip) {
      return Settings{"domain.shapes=[{\"polygon\":[[0,0],[1,0]," + tip + ",[1,1],[0,1]]}]", "mesh.size=0.2"};
    };
    QCOMPARE(added({}), 0);
    QCOMPARE(added({R"(media=[{"rectangle":[0.25,0.25,0.5,0.5],"a":4}])"}), 0);
    QVERIFY(added({R"(walls=[{"kind":"free","where":"x>0.5"}])"}) > 20);
    QVERIFY_BETWEEN(added(notch("[0.9,0.5]")), 1, 0.7 * added(notch("[0.5,0.5]")));
    QVERIFY(
        refusalOf(onUnitSquare({"mesh.corners=2", "mesh.cells=quadrilaterals"})).startsWith("mesh.corners"));
  }

  void isGuaranteedWhereTheOthersAreNot() {
    const Settings room{lShape,
                        "mesh.size=0.3",
                        "data.u0=exp(-9*((x+0.5)^2+(y-0.4)^2))",
                        "data.damping=1",
                        R"(walls=[{"kind":"open","where":"y>0.99"}])",
                        R"(media=[{"circle":[-0.5,-0.4,0.3],"a":3}])"};
    const Outcome usual = solve(onUnitSquare(room));
    QVERIFY(!usual.info.guaranteed() && usual.info.fluxWouldGuarantee);
    QVERIFY(std::isnan(usual[eta5]) && std::isnan(usual.info.constants.cMesh));
    const Outcome flux = solve(withFlux(room));
    QVERIFY(flux.info.guaranteed() && flux[eta5] > 0);
    QCOMPARE(flux[norm], usual[norm]);

    QCOMPARE(solve(withFlux({standingWave}))[eta5], 0);
    for (const char* obstacle : {"estimator.c_omega=1", "method.scheme=semidiscrete"}) {
      QVERIFY(!Simulation(withFlux({obstacle})).info().guaranteed());
      QVERIFY(!Simulation(onUnitSquare({obstacle})).info().fluxWouldGuarantee);
    }
    QVERIFY(refusalOf(withFlux({"mesh.cells=quadrilaterals"})).contains("flux estimator needs triangles"));
  }

  void aFloatingPieceMustNotTouchAnother() {
    const auto reasonsWith = [](const std::string& walls) {
      return Simulation(withFlux({R"(domain={"mesh":{"vertices":[[0,0],[1,0],[1,1],[0,1],[2,1],[2,2],[1,2]],
                                     "triangles":[[0,1,2],[0,2,3],[2,4,5],[2,5,6]]}})",
                                  R"(mesh={"refine":2})", "data.u1=x<1", "walls=" + walls}))
          .info()
          .reasons;
    };
    for (const char* walls : {R"([{"kind":"free"}])", R"([{"kind":"open","where":"x+y<2"}])"}) {
      const std::vector<std::string> reasons = reasonsWith(walls);
      QVERIFY(!reasons.empty() && reasons[0].find("x = 1, y = 1") != std::string::npos);
    }
    QVERIFY(reasonsWith(R"([{"kind":"free","where":"0.25<x<1.75"}])").empty());
  }

  void thePapersFormulaGivesWayWhereItIsNotProved() {
    const Outcome outcome =
        solve(withFlux({"data.f=6*t", R"(walls=[{"kind":"free"}])", "time.end=3", "time.steps=100"}));
    const HistoryRow& last = outcome.rows.back();
    const double actual = std::abs(last[norm] - 27);  // U is level, and u = t³
    double formula = 0;
    for (const Quantity part : partsOf(bound, Scheme::implicit))
      formula += shareOf(part, bound, Scheme::implicit, last);
    QVERIFY(formula < actual);
    QVERIFY(outcome.info.guaranteed() && last.boundIsSharp);
    QCOMPARE(last[bound], last[boundSharp]);
    QVERIFY(last[bound] > actual);
  }

  // On a coarser mesh the drag of ∂U is not that of its projection, and the estimate needs the orthogonality.
  void eachStepIsTheGalerkinSolutionOfItsEllipticProblem() {
    for (const char* scheme : {"method.scheme=implicit", "method.scheme=newmark"}) {
      const Problem problem =
          withFlux({scheme, "mesh.grid=[3,3]", "mesh.level=if(abs(x-2*t)<0.4,3,0)", "data.u0=cos(5*x*y)",
                    "data.damping=9*x", R"(walls=[{"kind":"open"}])"});
      Workers workers;
      const Setting setting(problem, workers);
      SystemStore store(setting);
      LevelMeshes meshes(problem, setting, store);
      Run run(store, meshes.at(0), std::nullopt, {});
      for (int n = 1; n <= 10; ++n) {
        run.advance({n, 0.05 * n, 0.05}, meshes.at(0.05 * n), PerCell::skip);
        const EllipticProblem& elliptic = run.step().value;
        WaveSystem& system = *elliptic.system;
        Vector residual = load(elliptic.load(), system.space);
        system.openWalls.subtractFrom(residual, *elliptic.velocity);
        subtractProduct(residual, system.matrices().stiffness, *elliptic.solution, residual, workers);
        for (const double entry : residual) QVERIFY_NEAR(entry, 0, 1e-10);
      }
    }
  }

  void theOscillationIsWhatThePointValuesOfTheSourceAdd() {
    // f is linear in t, so that o = (C_Ω/α)(k/2)‖f_t‖ from the first step on, and p = o/k on that step alone.
    const Settings ramp{"data.f=400*t", "estimator.elliptic=flux"};
    const Outcome point = solve(onUnitSquare(ramp));
    const double o = point.info.constants.cOmega * 0.025 * 400;
    QVERIFY_NEAR(point.rows.back().oscillationInDelta1, 66.0 / 27 * o, 1e-9);
    QVERIFY_NEAR(point[oscillation], 66.0 / 27 * o + 2 * 2 * o, 1e-9);
    QCOMPARE(solve(withFlux({ramp[0], "method.forcing=mean"}))[oscillation], 0);
    QVERIFY(std::isnan(solve(withFlux({ramp[0], "method.scheme=newmark"}))[oscillation]));
  }
};

QTEST_GUILESS_MAIN(FluxTest)
#include "flux_test.moc"
