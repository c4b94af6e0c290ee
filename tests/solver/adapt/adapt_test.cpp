#include <QTest>
#include <numbers>
#include <set>

#include "tests/solver/runs.h"

using namespace wavebound;
using namespace wavebound::testing;
using enum Quantity;

namespace {

/// A broad travelling pulse, and then these settings.
Outcome adapted(Settings settings) {
  settings.insert(settings.begin(), {"data.exact=exp(-160*((x-0.35-0.3*t)^2+(y-0.5)^2))",
                                     "method.projection=ritz", "adapt.tolerance=0.15"});
  return solve(onUnitSquare(settings));
}

int meshChanges(const Outcome& outcome) {
  return static_cast<int>(std::ranges::count_if(outcome.rows, &HistoryRow::meshChanged));
}

double longestOverShortestStep(const Outcome& outcome) {
  std::set<double> steps;
  for (const HistoryRow& row : std::span(outcome.rows).subspan(1)) steps.insert(row[k]);
  return *steps.rbegin() / *steps.begin();
}

}  // namespace

class AdaptTest : public QObject {
  Q_OBJECT

 private slots:
  void meetsTheToleranceWithLittleToSpare_data() {
    QTest::addColumn<Settings>("settings");
    QTest::newRow("plain") << Settings{};
    QTest::newRow("degree 2") << Settings{"mesh.degree=2"};
    QTest::newRow("degree 4") << Settings{"mesh.degree=4", "mesh.grid=[4,4]"};
    QTest::newRow("enriched") << Settings{"estimator.elliptic=enriched"};
    QTest::newRow("flux") << Settings{"estimator.elliptic=flux"};
    QTest::newRow("flux, degree 3") << Settings{"estimator.elliptic=flux", "mesh.degree=3",
                                                "mesh.grid=[4,4]"};
    QTest::newRow("flux in a room") << Settings{
        "estimator.elliptic=flux",
        "data.exact=",
        "data.u0=3*exp(-40*((x+0.4)^2+(y-0.4)^2))",
        "mesh.size=0.25",
        "mesh.degree=2",
        "method.scheme=newmark",
        R"(walls=[{"kind":"open","where":"x<-0.99"}])",
        R"(domain.shapes=[{"rectangle":[-1,-1,1,1]},{"rectangle":[0,-1,1,0],"op":"subtract"}])"};
    QTest::newRow("L2 projection") << Settings{"method.projection=l2"};
    QTest::newRow("variable a") << Settings{"data.a=1+x*y/2"};
    QTest::newRow("unstructured") << Settings{"mesh.size=0.2"};
    QTest::newRow("free wave") << Settings{"data.exact=", "data.u0=exp(-60*((x-0.5)^2+(y-0.5)^2))",
                                           "time.end=0.4"};
    QTest::newRow("too fine a start") << Settings{"mesh.level=6", "time.steps=5000"};
  }

  void meetsTheToleranceWithLittleToSpare() {
    QFETCH(Settings, settings);
    const Outcome outcome = adapted(settings);
    QVERIFY(outcome.info.adapt->met && outcome.info.guaranteed());
    QVERIFY_BETWEEN(outcome[boundSharp], 0.09, 0.15);
    QVERIFY(!(outcome[errorMax] > outcome[boundSharp]));
    QCOMPARE(outcome[t], outcome.info.endTime);
  }

  void beatsAUniformGridOfTwiceTheWork() {
    const Outcome outcome = adapted({});
    QVERIFY(outcome.rows[0][dofs] > 49);
    const int steps = outcome.rows.back().step();
    QVERIFY(static_cast<double>(outcome.info.work) > steps * outcome[dofs]);  // trial runs count
    const std::string cells = std::to_string(1 + std::lround(std::sqrt(2.0 * outcome.info.work / steps)));
    const Outcome uniform =
        adapted({"adapt=", "mesh.grid=[" + cells + "," + cells + "]", "time.steps=" + std::to_string(steps)});
    QVERIFY(uniform[boundSharp] > outcome[boundSharp]);
  }

  void theMeshFollowsAPulseThatGoesFar() {
    const Outcome outcome =
        adapted({R"(domain.shapes=[{"rectangle":[0,0,5,1]}])", "mesh.grid=[20,4]", "time.end=4",
                 "data.exact=exp(-100*((x-0.5-t)^2+(y-0.5)^2))", "adapt.tolerance=0.6"});
    QVERIFY(outcome.info.adapt->met);
    QVERIFY_BETWEEN(meshChanges(outcome), 1, 7);
  }

  void stepsShortenForASuddenEvent() {
    const Outcome outcome = adapted({"data.exact=sin(pi*x)*sin(pi*y)*exp(-400*(t-0.8)^2)"});
    QVERIFY(outcome.info.adapt->met);
    QVERIFY_BETWEEN(longestOverShortestStep(outcome), 1.9, 8.1);
  }

  void spaceAloneKeepsTheSteps() {
    const Outcome outcome = adapted({"adapt.time=false", "time.steps=70"});
    QVERIFY(outcome.info.adapt->met);
    QCOMPARE(outcome[step], 70);
    QVERIFY(outcome[dofs] > 49);
  }

  void timeAloneKeepsTheMesh() {
    const Outcome outcome = adapted({"adapt.space=false", "mesh.degree=3", "mesh.grid=[16,16]"});
    QVERIFY(outcome.info.adapt->met);
    QCOMPARE(outcome[cells], 512);
    QCOMPARE(meshChanges(outcome), 0);
    QVERIFY(outcome[step] > 20);
  }

  void findsAPulseThatTheFirstMeshMisses() {
    const Outcome outcome =
        adapted({"data.exact=", "data.u0=exp(-((x-0.3)^2+(y-0.4)^2)/0.003^2)", "mesh.grid=[4,4]",
                 "method.projection=l2", "time.end=0.005", "adapt.tolerance=0.002"});
    QVERIFY(outcome.info.adapt->met && outcome.info.warnings.empty());
    QVERIFY_NEAR(outcome.rows[0][norm], 0.003 * std::sqrt(std::numbers::pi / 2), 1e-4);
  }

  void findsAKickThatTheFirstStepsMiss() {
    const Outcome outcome = adapted(
        {"data.exact=", "data.f=100*sin(pi*x)*sin(pi*y)*exp(-((t-0.2578)/0.002)^2)", "adapt.tolerance=0.03"});
    QVERIFY(outcome.info.adapt->met && outcome.info.warnings.empty());
    // The impulse 0.2√π goes into a mode of squared norm ¼.
    QVERIFY_NEAR(outcome[energy], 0.04 * std::numbers::pi / 8, 0.002);
  }

  void neverCoarsensToAMeshWithoutUnknowns() {
    QVERIFY(adapted({"data.exact=", "data.f=t", "time.end=0.1", "mesh.grid=[1,1]", "mesh.level=4"})
                .info.adapt->met);
  }

  void aZeroSolutionNeedsNothing() {
    const Outcome outcome = adapted({"data.exact=0"});
    QVERIFY(outcome.info.adapt->met);
    QCOMPARE(outcome[dofs], 49);
  }

  void finishesAndSaysWhyItMissed_data() {
    QTest::addColumn<Settings>("settings");
    QTest::addColumn<QString>("cause");
    QTest::newRow("max_dofs") << Settings{"adapt.max_dofs=300"} << "adapt.max_dofs = 300";
    QTest::newRow("min_step") << Settings{"adapt.min_step=0.1"} << "adapt.min_step = 0.1";
    QTest::newRow("space off") << Settings{"adapt.space=false"} << "adapt.space is off";
    QTest::newRow("time off") << Settings{"adapt.time=false", "time.steps=8"} << "adapt.time is off";
  }

  void finishesAndSaysWhyItMissed() {
    QFETCH(Settings, settings);
    QFETCH(QString, cause);
    const Outcome outcome = adapted(settings);
    QVERIFY(!outcome.info.adapt->met && outcome[boundSharp] > 0.15);
    QVERIFY2(QString::fromStdString(outcome.info.adapt->reason).contains(cause),
             outcome.info.adapt->reason.c_str());
    QCOMPARE(outcome[t], 1);
  }

  void aToleranceFarOutOfReachIsGivenUpAfterOneTrial() {
    for (const std::string scheme : {"implicit", "newmark"}) {
      for (const std::string tolerance : {"1e-6", "1e-300"}) {
        const Outcome outcome = adapted({"adapt.tolerance=" + tolerance, "method.scheme=" + scheme});
        QVERIFY(!outcome.info.adapt->met);
        QCOMPARE(outcome.info.adapt->passes, 2);
        QCOMPARE(outcome[t], 1);
        QVERIFY2(outcome.info.adapt->reason.starts_with("It would need about "),
                 outcome.info.adapt->reason.c_str());
      }
    }
  }

  // With degree 1 and the implicit scheme, the unknowns and the steps both grow like 1/tolerance.
  void theSizeThatItNamesFollowsFromARunThatMeetsItsTolerance() {
    const Outcome met = adapted({});
    const QString reason = QString::fromStdString(adapted({"adapt.tolerance=0.15e-5"}).info.adapt->reason);
    const QStringList words = QString(reason).remove(',').split(' ');
    QVERIFY_BETWEEN(words[4].toDouble() / (1e5 * met[dofs]), 1.0 / 3, 3);
    QVERIFY_BETWEEN(words[7].toDouble() / (1e5 * met[step]), 1.0 / 3, 3);
  }

  void staysWithinBothLimits() {
    const Outcome outcome = adapted({"adapt.max_dofs=300", "adapt.min_step=0.1"});
    for (const HistoryRow& row : std::span(outcome.rows).subspan(1)) {
      QVERIFY_BETWEEN(row[dofs], 100, 300);
      QVERIFY_BETWEEN(row[k], 0.1 - 1e-12, 1);
    }
  }
};

QTEST_GUILESS_MAIN(AdaptTest)
#include "adapt_test.moc"
