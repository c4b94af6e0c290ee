#include <QTest>
#include <cmath>
#include <numbers>

#include "solver/io/problem_file.h"
#include "solver/simulation/error_pictures.h"
#include "tests/solver/runs.h"

using namespace wavebound;
using namespace wavebound::testing;
using enum Quantity;

namespace {

const std::string planeWave = "data.exact=sin(4*(t-0.8*x-0.6*y)+1)";

std::string drivenWalls(const QString& kind) {
  return "walls=[{\"value\":\"exact\",\"kind\":\"" + kind.toStdString() + "\"}]";
}

std::string shakenLeft(const std::string& value) {
  return "walls=[{\"kind\":\"fixed\",\"side\":\"left\",\"value\":\"" + value + "\"}]";
}

Settings operator+(Settings settings, const Settings& more) {
  settings.insert(settings.end(), more.begin(), more.end());
  return settings;
}

}  // namespace

class DrivenTest : public QObject {
  Q_OBJECT

 private slots:
  // The values are printed in the documentation of deal.II's step-23.
  void repeatsTheEnergiesOfStep23() {
    const Problem problem = openProblem(qEnvironmentVariable("WAVEBOUND_SOURCE_DIR").toStdString() +
                                        "/tests/bench/problems/shaken.json")
                                .problem;
    const Outcome run = solve(problem);
    const std::vector<std::pair<int, QString>> printed{
        {1, "1.17887"}, {2, "2.9655"},   {3, "4.33761"},  {4, "5.35499"},  {5, "6.18652"},
        {6, "6.6799"},  {31, "21.9068"}, {32, "23.3394"}, {33, "23.1019"}, {320, "23.1019"}};
    for (const auto& [n, value] : printed) QCOMPARE(QString::number(run.rows[n][energy], 'g', 6), value);
    QCOMPARE(run[dofs], 127.0 * 127);
    QVERIFY(QString::fromStdString(run.info.reasons.back()).contains("Round it off"));
  }

  void aPlaneWaveHasTheRightOrders_data() {
    QTest::addColumn<QString>("kind");
    QTest::addColumn<Settings>("settings");
    QTest::addColumn<int>("order");
    const std::vector<std::tuple<const char*, Settings, int>> methods{
        {"implicit, mean", {"method.forcing=mean", "estimator.elliptic=flux", "mesh.degree=2"}, 1},
        {"trapezoidal", {"method.scheme=newmark", "estimator.elliptic=flux"}, 2},
        {"leapfrog, enriched", {"method.scheme=newmark", "method.beta=0", "estimator.elliptic=enriched"}, 2},
        {"quadrilaterals", {"method.scheme=newmark", "mesh.cells=quadrilaterals"}, 2},
        {"changing mesh", {"method.scheme=newmark", "mesh.level=if(t>0.24 and x<0.5,2,0)"}, 2},
        {"implicit, changing mesh", {"mesh.degree=2", "mesh.level=if(t>0.24 and x<0.5,2,0)"}, 1},
        {"semidiscrete", {"method.scheme=semidiscrete", "mesh.degree=2"}, 3}};
    for (const char* kind : {"fixed", "free", "open"}) {
      for (const auto& [name, settings, order] : methods)
        QTest::addRow("%s, %s", kind, name) << QString(kind) << settings << order;
    }
  }

  void aPlaneWaveHasTheRightOrders() {
    QFETCH(QString, kind);
    QFETCH(Settings, settings);
    QFETCH(int, order);
    const auto level = [&](int cells) {
      const std::string count = std::to_string(cells);
      return solve(onUnitSquare(settings + Settings{planeWave, drivenWalls(kind), "time.end=0.5",
                                                    "method.projection=ritz",
                                                    "mesh.grid=[" + count + "," + count + "]",
                                                    "time.steps=" + std::to_string(5 * cells)}));
    };
    const Outcome coarse = level(8);
    const Outcome fine = level(16);
    QVERIFY(!fine.info.guaranteed());
    QVERIFY_NEAR(std::log2(coarse[errorMax] / fine[errorMax]), order, 0.25);
    // A sudden change of mesh costs Newmark's bound half an order, with walls at rest too.
    const double least = order == 2 && settings.back().starts_with("mesh.level") ? 1.5 : order;
    QVERIFY_BETWEEN(std::log2(coarse[boundSharp] / fine[boundSharp]), least - 0.35, 3.3);
    QVERIFY(fine[boundSharp] > fine[errorMax]);
  }

  void theBandHoldsTheErrorOfAPlaneWave() {
    for (const QString kind : {"fixed", "free", "open"}) {
      const Outcome run =
          solve(onUnitSquare({planeWave, drivenWalls(kind), "enclosure={}", "method.scheme=newmark",
                              kind == "free" ? "mesh.cells=quadrilaterals" : "mesh.degree=2"}));
      QVERIFY2(run.info.enclosure->guaranteed && run.info.enclosure->met, run.info.enclosure->reason.c_str());
      for (const HistoryRow& row : run.rows) QVERIFY_BETWEEN(row[errorMax], row[errorLow], row[errorHigh]);
    }
  }

  void onlyAContinuousValueHasAGuaranteedBand_data() {
    QTest::addColumn<QString>("value");
    QTest::addColumn<bool>("continuous");
    QTest::newRow("round") << "sin(pi*y)^2*if(t<0.5,sin(2*pi*t)^4,0)" << true;
    QTest::newRow("at the corners") << "sin(2*pi*t)^4" << false;
    QTest::newRow("along the wall") << "if(abs(y-0.5)<0.2,sin(2*pi*t)^4,0)" << false;
    QTest::newRow("a sign along the wall") << "sign(y-0.5)*t*sin(pi*y)^2" << false;
    QTest::newRow("a switch on a difference") << "sin(pi*y)^2*if(t-0.2>0,1,0)" << false;
    QTest::newRow("in time") << "sin(pi*y)^2*if(t<0.25,sin(2*pi*t)^4,0)" << false;
  }

  void onlyAContinuousValueHasAGuaranteedBand() {
    QFETCH(QString, value);
    QFETCH(bool, continuous);
    const Outcome run =
        solve(onUnitSquare({shakenLeft(value.toStdString()), "enclosure.degree=4", "time.end=0.7"}));
    QCOMPARE(run.info.enclosure->guaranteed, continuous);
    QCOMPARE(QString::fromStdString(run.info.enclosure->reason).contains("may jump"), !continuous);
  }

  void aBandIsRightOrWithheld() {
    const auto run = [](const Settings& settings) {
      return solve(onUnitSquare(Settings{"mesh.grid=[4,4]", "time.end=0.5", "method.scheme=newmark",
                                         "enclosure.degree=3", "walls[0].kind=free"} +
                                settings));
    };
    // A unit impulse leaves a step of height 1 and length ½.
    const Outcome kicked =
        run({"walls[1].kind=free", "walls[1].side=left", "walls[1].value=1e36*t*exp(-1e18*t)"});
    QVERIFY(!kicked.info.enclosure->guaranteed || kicked[errorHigh] > 0.7);
    const Outcome pole = run({"walls[1].kind=free", "walls[1].side=left", "walls[1].value=t^2/y"});
    QVERIFY(!pole.info.enclosure->guaranteed);
    const Outcome jump = run({"walls[1].kind=open", "walls[1].side=left", "walls[1].value=exact",
                              "data.exact=t^2", "data.a=if(x>0,4,1)"});
    QVERIFY(!jump.info.enclosure->guaranteed);
    const Outcome flat =
        run({R"(domain={"shapes":[{"rectangle":[0,0,1,3e-6]}]})", "data.exact=cos(pi*x)*cos(pi*t)"});
    QVERIFY(!flat.info.enclosure->guaranteed);
    QVERIFY(QString::fromStdString(flat.info.enclosure->reason).contains("rounding"));
  }

  void theEnergyThatGoesInIsAccountedFor() {
    for (const std::string kind : {"fixed", "free", "open"}) {
      const Outcome run = solve(onUnitSquare(
          {"walls=[{\"side\":\"left\",\"value\":\"sin(pi*y)^2*sin(3*t)^4\",\"kind\":\"" + kind + "\"}]",
           "data.f=x*sin(2*t)", "data.damping=0.5", "method.scheme=newmark", "time.steps=200"}));
      QVERIFY_NEAR((run[energy] + run[energyLost]) / run[energyIn], 1, 1e-3);
    }
    QVERIFY(std::isnan(solve(onUnitSquare({"data.u0=x*(1-x)*y*(1-y)"}))[energyIn]));
  }

  void theLaterEntrySetsASharedNode() {
    const auto atCorner = [](const std::string& walls) {
      Simulation simulation(onUnitSquare({"walls=" + walls, R"(probes=[{"at":[0,0]}])"}));
      simulation.advance();
      return simulation.probes().front();
    };
    const std::string left = R"({"kind":"fixed","side":"left","value":"20*t"})";
    const std::string bottom = R"({"kind":"fixed","side":"bottom"})";
    QVERIFY_NEAR(atCorner("[" + bottom + "," + left + "]"), 1, 1e-12);
    QVERIFY_NEAR(atCorner("[" + left + "," + bottom + "]"), 0, 1e-12);
  }

  void anExactSolutionMustMeetTheWallsValue() {
    QVERIFY(refusalOf(onUnitSquare({planeWave})).contains(R"("value": "exact")"));
    QVERIFY(refusalOf(onUnitSquare({"data.exact=(1-x)*sin(pi*y)*t", shakenLeft("2*sin(pi*y)*t")}))
                .contains("misses the value of walls[0]"));
    QCOMPARE(refusalOf(onUnitSquare({"data.exact=(1-x)*sin(pi*y)*t", shakenLeft("sin(pi*y)*t")})), "");
    QVERIFY(refusalOf(onUnitSquare({shakenLeft("exact")})).contains("no exact solution"));
    QVERIFY(refusalOf(onUnitSquare({shakenLeft("log(0.5-t)")})).contains("walls[0].value"));
  }

  // u(r, t) = (1/2π) ∫ s(t − r cosh θ) dθ. The source sits in a corner between two mirrors.
  void aProbeHearsTheGreensFunction() {
    const auto signal = [](double t) {
      return t > 0 && t < 0.6 ? std::pow(std::sin(std::numbers::pi * t / 0.6), 4) : 0;
    };
    Simulation simulation(onUnitSquare(
        {R"(walls=[{"kind":"free"}])", "data.f=exp(-(x^2+y^2)/1e-4)/(pi*1e-4)*if(t<0.6,sin(pi*t/0.6)^4,0)",
         "mesh.degree=3", "mesh.level=min(8,2*log(0.2/sqrt(x^2+y^2))/log(2)+1)", "method.scheme=newmark",
         "time.steps=250", R"(probes=[{"at":[0.32,0.24]}])"}));
    double worst = 0;
    for (; !simulation.finished(); simulation.advance()) {
      double exact = 0;
      for (int i = 0; i < 2000; ++i)
        exact += signal(simulation.row().time() - 0.4 * std::cosh(0.001 * (i + 0.5))) * 0.001 /
                 (2 * std::numbers::pi);
      worst = std::max(worst, std::abs(simulation.probes().front() - exact));
    }
    QVERIFY_BETWEEN(worst / simulation.info().probePeaks.front(), 0, 0.01);
  }

  void probesAndCutsReadTheFiniteElementFunction() {
    for (const std::string mesh : {"mesh.cells=quadrilaterals", "mesh.level=if(t>0.5 and x<0.5,2,0)"}) {
      // U is exact, since u lies in every space and is linear in t.
      Simulation simulation(onUnitSquare({"data.exact=t*x*y", drivenWalls("fixed"), "mesh.degree=2", mesh,
                                          "enclosure.degree=3", R"(probes=[{"at":[0.3,0.7]},{"at":[1,1]}])",
                                          R"(cuts=[{"from":[-1,0.5],"to":[1,0.5]}])"}));
      while (!simulation.finished()) {
        simulation.advance();
        QVERIFY_NEAR(simulation.probes()[0], 0.21 * simulation.row().time(), 1e-9);
        QVERIFY_NEAR(simulation.probes()[1], simulation.row().time(), 1e-9);
      }
      const CutProfile& cut = simulation.frame()->cuts.front();
      QVERIFY(std::isnan(cut.values.front()));
      QVERIFY_NEAR(cut.values.back(), 0.5, 1e-9);
      QVERIFY_NEAR(cut.rootMeanSquare.back(), 0.5 / std::sqrt(3), 1e-3);
      QVERIFY_NEAR(
          companionSignals(*simulation.companion(), std::array{Point{0.3, 0.7}}, std::array{0.1, 0.8})[0][1],
          0.21 * 0.8, 1e-9);
    }
  }

  void aProbeOutsideIsRefusedByName() {
    QVERIFY(refusalOf(onUnitSquare({R"(probes=[{"at":[0.5,0.5]},{"at":[1.01,0.5],"name":"ear"}])"}))
                .contains("ear"));
    QVERIFY(refusalOf(onUnitSquare({R"(probes=[{"at":[0.5,0.5]},{"at":[0.1,0.5],"name":"probe1"}])"}))
                .contains("taken"));
    Problem many = onUnitSquare({});
    many.probes.resize(1001);
    QVERIFY(refusalOf(many).contains("limit is 1,000"));
  }

  void rowsCarryTheIdentityOfTheirRun() {
    const auto identity = [](const Settings& settings) {
      return solve(onUnitSquare(Settings{"data.u0=x*(1-x)*y*(1-y)"} + settings)).rows.back().identity;
    };
    const std::uint64_t plain = identity({});
    QCOMPARE(identity({"enclosure={}", R"(probes=[{"at":[0.5,0.5]}])", "title=other"}), plain);
    for (const char* change :
         {"method.scheme=newmark", "data.u1=1", "mesh.level=if(0.2<t<0.4,1,0)", "mesh.grid=[4,16]"})
      QVERIFY2(identity({change}) != plain, change);
  }
};

QTEST_GUILESS_MAIN(DrivenTest)
#include "driven_test.moc"
