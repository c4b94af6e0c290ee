// Free and open walls, damping and media, against exact solutions.
#include "solver/mesh/remesh.h"
#include "tests/solver/probes.h"
#include "tests/solver/runs.h"

using namespace wavebound;
using namespace wavebound::testing;
using enum Quantity;

namespace {

Settings operator+(Settings first, const Settings& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

/// A plane pulse of height 1 that starts at x = 0.5 and runs to the right, in a channel with free walls.
const Settings channel{R"(domain.shapes=[{"rectangle": [0, 0, 1, 0.12]}])",
                       "walls[0].kind=free",
                       "mesh.size=0.05",
                       "mesh.degree=3",
                       "data.u0=exp(-80*(x-0.5)^2)",
                       "data.u1=160*(x-0.5)*exp(-80*(x-0.5)^2)",
                       "time.steps=400"};

Settings endingIn(const std::string& kind) { return {"walls[1].kind=" + kind, "walls[1].side=right"}; }

/// The ways to compute, each fine enough for a pulse's height to a hundredth.
void addMethods() {
  QTest::addColumn<Settings>("method");
  const std::string newmark = "method.scheme=newmark";
  QTest::newRow("implicit") << Settings{"time.steps=20000", "mesh.degree=2", "mesh.size=0.04"};
  QTest::newRow("semidiscrete") << Settings{"method.scheme=semidiscrete", "time.steps=100"};
  QTest::newRow("trapezoidal") << Settings{newmark};
  QTest::newRow("leapfrog") << Settings{newmark, "method.beta=0", "time.steps=1500"};
  QTest::newRow("quadrilaterals") << Settings{newmark, "mesh.cells=quadrilaterals"};
  QTest::newRow("changing mesh") << Settings{newmark, "mesh.level=if(abs(x-0.5-floor(10*t)/10)<0.25, 2, 0)"};
}

/// Each has its wall's condition, and none of the others. The open one has a that varies along the wall.
const Settings freeWalls{"walls[0].kind=free", "data.exact=1 + t^2 + cos(pi*x)*cos(pi*y)*cos(2*t+1)"};
const Settings openWalls{"walls[0].kind=open", "data.a=(1+y/2)^2",
                         "data.exact=sin(pi*x/2)^2 * sin(pi*y)^2 * sin(2*(x/(1+y/2)-t))"};
const Settings damped{"data.damping=2+3*x*y", "data.exact=sin(pi*x)*sin(pi*y)*cos(2*t+1)"};
const Settings allKinds{
    R"(walls=[{"kind": "free"}, {"kind": "fixed", "side": "left"}, {"kind": "open", "side": "right"}])",
    "data.damping=1+y", "data.exact=sin(pi*x/2) * cos(pi*y) * sin(2*(x-t))"};

Outcome onGrid(const Settings& settings, int cells, int steps) {
  const std::string count = std::to_string(cells);
  return solve(onUnitSquare(
      settings + Settings{"mesh.grid=[" + count + "," + count + "]", "time.steps=" + std::to_string(steps)}));
}

/// A mesh of x ≥ 0 together with its mirror image.
Mesh mirrored(const Mesh& half) {
  Mesh whole = half;
  std::vector<int> image;
  for (const Point vertex : half.vertices) {
    image.push_back(vertex.x == 0 ? static_cast<int>(image.size()) : whole.vertexCount());
    if (vertex.x != 0) whole.vertices.push_back({-vertex.x, vertex.y});
  }
  for (auto corner = half.corners.rbegin(); corner != half.corners.rend(); ++corner)
    whole.corners.push_back(image[*corner]);
  return whole;
}

}  // namespace

class WallPhysicsTest : public QObject {
  Q_OBJECT

 private slots:
  void aPulseReturnsUpsideDownUprightOrNotAtAll_data() { addMethods(); }
  void aPulseReturnsUpsideDownUprightOrNotAtAll() {
    QFETCH(const Settings, method);
    for (const auto& [kind, height] : {std::pair("fixed", -1), {"free", 1}, {"open", 0}}) {
      const Problem problem = onUnitSquare(channel + endingIn(kind) + method);
      const auto end = lastFrame(problem);
      QVERIFY_NEAR(valueAt(*end, {0.5, 0.05}), height, 0.01);
      const double left = end->row[energy] / Simulation(problem).row()[energy];
      QVERIFY_NEAR(left, std::abs(height), height == 0 ? 1e-4 : 0.02);
    }
  }

  void anInterfaceReturnsAThirdAndPassesFourThirds_data() { addMethods(); }
  void anInterfaceReturnsAThirdAndPassesFourThirds() {
    QFETCH(const Settings, method);
    const auto end = lastFrame(onUnitSquare(channel +
                                            Settings{R"(domain.shapes=[{"rectangle": [0, 0, 1.5, 0.12]}])",
                                                     R"(media=[{"rectangle": [1, -1, 2, 1], "a": 0.25}])"} +
                                            method));
    QVERIFY_NEAR(valueAt(*end, {0.5, 0.05}), 1.0 / 3, 0.005);
    QVERIFY_NEAR(valueAt(*end, {1.25, 0.05}), 4.0 / 3, 0.01);
  }

  void anOpenWallHasTheImpedanceOfItsOwnMedium() {
    const Outcome outcome = solve(onUnitSquare(
        channel + endingIn("open") +
        Settings{"method.scheme=newmark", "data.a=9", R"(media=[{"rectangle": [-1, -1, 2, 1], "a": 1}])"}));
    QVERIFY_BETWEEN(outcome[energy] / outcome.rows[0][energy], 0, 1e-4);
  }

  /// A uniform velocity decays like exp(−ct), so u = (1 − exp(−ct))/c in each piece.
  void aMediumHasItsOwnDamping() {
    for (const char* scheme : {"implicit", "semidiscrete", "newmark"}) {
      const auto end = lastFrame(onUnitSquare(
          {R"(domain.shapes=[{"rectangle": [0, 0, 1, 1]}, {"rectangle": [2, 0, 3, 1]}])", "mesh.size=0.5",
           "walls[0].kind=free", R"(media=[{"rectangle": [1.5, -1, 4, 2], "damping": 3}])", "data.damping=1",
           "data.u1=1", "time.steps=1000", std::string("method.scheme=") + scheme}));
      QVERIFY_NEAR(valueAt(*end, {0.5, 0.5}), 1 - std::exp(-1), 1e-3);
      QVERIFY_NEAR(valueAt(*end, {2.5, 0.5}), (1 - std::exp(-3)) / 3, 1e-3);
    }
  }

  void theTrapezoidalRuleAccountsForAllEnergy() {
    const Outcome outcome =
        solve(onUnitSquare({"walls[0].kind=open", "data.damping=3*x", "data.a=1+y", "method.scheme=newmark",
                            "data.u0=exp(-30*((x-0.4)^2+(y-0.5)^2))"}));
    QVERIFY_BETWEEN(outcome[energy] / outcome.rows[0][energy], 0, 0.2);
    for (const HistoryRow& row : outcome.rows)
      QVERIFY_NEAR((row[energy] + row[energyLost]) / outcome.rows[0][energy], 1, 1e-9);
  }

  void errorsAndEstimatesHaveTheirOrders_data() {
    QTest::addColumn<Settings>("settings");
    QTest::addColumn<QString>("scheme");
    for (const auto& [name, settings] :
         {std::pair("free", freeWalls), {"open", openWalls}, {"damped", damped}, {"all", allKinds}}) {
      for (const char* scheme : {"implicit", "semidiscrete", "newmark"}) {
        for (const char* cells : {"triangles", "quadrilaterals"}) {
          QTest::addRow("%s %s %s", name, scheme, cells)
              << settings +
                     Settings{std::string("method.scheme=") + scheme, std::string("mesh.cells=") + cells}
              << scheme;
        }
      }
    }
  }
  void errorsAndEstimatesHaveTheirOrders() {
    QFETCH(const Settings, settings);
    QFETCH(const QString, scheme);
    // With k ∝ h² the implicit scheme is of second order in h too.
    const bool implicit = scheme == "implicit";
    const Settings smooth = settings + Settings{"method.projection=ritz"};
    const Outcome coarse = onGrid(smooth, 10, 40);
    const Outcome fine = onGrid(smooth, 20, implicit ? 160 : 80);
    QVERIFY2(fine.info.warnings.empty(), fine.info.warnings.empty() ? "" : fine.info.warnings[0].c_str());
    QVERIFY(!fine.info.guaranteed());
    std::vector quantities{errorMax, residual, delta1, delta2, bound};
    if (scheme != "semidiscrete") quantities.insert(quantities.end(), {sigma, theta, boundSharp});
    QList<double> orders;
    for (const Quantity quantity : quantities) orders << std::log2(coarse[quantity] / fine[quantity]);
    for (const double order : orders) QVERIFY_NEAR(order, 2, 0.2);
    QVERIFY(fine[bound] > fine[errorMax]);
  }

  void higherDegreesHaveTheirOrders() {
    for (const int degree : {2, 3, 4}) {
      const Settings settings = allKinds + Settings{"method.scheme=semidiscrete", "method.projection=ritz",
                                                    "time.end=0.5", "mesh.degree=" + std::to_string(degree)};
      const Outcome coarse = onGrid(settings, 4, 20);
      const Outcome fine = onGrid(settings, 8, 40);
      for (const Quantity quantity : {errorMax, delta1})
        QVERIFY_NEAR(std::log2(coarse[quantity] / fine[quantity]), degree + 1, 0.3);
    }
  }

  /// With no fixed wall the stiffness matrix is singular, here on two pieces, of which one may have a fixed
  /// wall.
  void everyProjectionAndEstimatorWorksWithoutAFixedWall() {
    const Settings pieces{R"(domain.shapes=[{"rectangle": [0, 0, 1, 1]}, {"rectangle": [2, 0, 3, 1]}])",
                          "mesh.size=0.25", "walls[0].kind=free", "time.end=0.5"};
    const Settings loose{"data.exact=if(x<1.5, 3, -1) + t + cos(pi*x)*cos(pi*y)*cos(2*t+1)"};
    const Settings held{"walls[1].kind=fixed", "walls[1].where=x>2.999",
                        "data.exact=(1+cos(pi*x)) * (2+cos(pi*y)) * cos(2*t+1)"};
    for (const Settings& walls : {loose, held}) {
      for (const std::string scheme : {"implicit", "semidiscrete", "newmark"}) {
        for (const std::string projection : {"l2", "ritz", "interpolation"}) {
          for (const std::string elliptic : {"explicit", "residual", "enriched"}) {
            const Settings settings = pieces + walls +
                                      Settings{"method.scheme=" + scheme, "method.projection=" + projection,
                                               "estimator.elliptic=" + elliptic};
            const Outcome coarse = solve(onUnitSquare(settings));
            const Outcome fine = solve(onUnitSquare(settings + Settings{"mesh.refine=1", "time.steps=80"}));
            QVERIFY_BETWEEN(coarse[errorMax] / fine[errorMax], 3, 5);
            // The enriched estimate is a sum of terms of orders 2 and 3.
            QVERIFY_BETWEEN(coarse[delta1] / fine[delta1], 3, elliptic == "enriched" ? 8 : 5);
            QVERIFY_BETWEEN(fine[bound] / fine[errorMax], 1, 2000);
          }
        }
      }
    }
  }

  void aFreeWallIsAMirror() {
    for (const CellType type : {CellType::triangle, CellType::quadrilateral}) {
      for (const std::string scheme : {"implicit", "newmark"}) {
        for (const std::string elliptic : {"residual", "explicit"}) {
          if (type == CellType::quadrilateral && elliptic == "explicit") continue;
          Problem half =
              onUnitSquare({"mesh.grid=", "mesh.degree=2", "data.u0=(1-x^2)*y*(1-y)", "data.f=x^2*sin(3*t)",
                            "data.damping=2", "method.scheme=" + scheme, "estimator.elliptic=" + elliptic});
          Problem whole = half;
          half.domain = {{}, std::make_shared<Mesh>(makeGrid({{0, 0}, {1, 1}}, 5, 4, type))};
          half.walls = {{WallKind::free, "x==0"}};
          whole.domain = {{}, std::make_shared<Mesh>(mirrored(*half.domain.mesh))};
          const Outcome cut = solve(half);
          const Outcome both = solve(whole);
          for (const Quantity quantity : {norm, residual, residualDt, eta2, eta3, eta4}) {
            QVERIFY_NEAR(both[quantity] / cut[quantity], std::sqrt(2), 1e-8);
          }
        }
      }
    }
  }

  void wallsSurviveAMovingMesh() {
    for (const std::string scheme : {"implicit", "newmark"}) {
      const Settings settings = allKinds + Settings{"method.scheme=" + scheme, "mesh.degree=2"};
      const Outcome still = onGrid(settings, 6, 200);
      const Outcome moving =
          onGrid(settings + Settings{"mesh.level=if(abs(y-floor(5*t)/5)<0.2, 2, 0)"}, 6, 200);
      QVERIFY(moving[eta1] > 1e-6);
      QVERIFY_BETWEEN(moving[errorMax] / still[errorMax], 0.3, 1.5);
      QVERIFY(moving[boundSharp] > moving[errorMax]);
    }
  }

  void adaptivityMeetsItsToleranceWithWalls() {
    for (const std::string scheme : {"implicit", "newmark"}) {
      const Outcome outcome =
          solve(onUnitSquare(allKinds + Settings{"method.scheme=" + scheme, "mesh.degree=2",
                                                 "mesh.grid=[3, 3]", "adapt.tolerance=0.03"}));
      QVERIFY(outcome.info.adapt && outcome.info.adapt->met);
      QVERIFY_BETWEEN(outcome[boundSharp], outcome[errorMax], 0.03);
    }
  }

  /// If the flux a∂ₙU were taken with the wrong side's a, its jump would not vanish under refinement.
  void theEstimateKeepsItsOrderAcrossAnInterface() {
    const Settings layers = channel + Settings{R"(domain.shapes=[{"rectangle": [0, 0, 1.5, 0.12]}])",
                                               R"(media=[{"rectangle": [1, -1, 2, 1], "a": 0.25}])",
                                               "mesh.degree=2",
                                               "method.scheme=newmark",
                                               "method.projection=ritz",
                                               "time.end=0.5",
                                               "time.steps=200"};
    const Outcome coarse = solve(onUnitSquare(layers));
    const Outcome fine = solve(onUnitSquare(layers + Settings{"mesh.refine=1"}));
    QVERIFY_NEAR(std::log2(coarse[residual] / fine[residual]), 3, 0.3);
  }
};

QTEST_GUILESS_MAIN(WallPhysicsTest)
#include "wall_physics_test.moc"
