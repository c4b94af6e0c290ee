#include <QTest>

#include "solver/io/problem_file.h"
#include "tests/solver/runs.h"

using namespace wavebound;
using namespace wavebound::testing;
using enum Quantity;

namespace {

const std::string standingWave = "data.exact=sin(2*pi*x)*sin(pi*y)*cos(sqrt(5)*pi*t)";
const std::string coarse = R"(mesh={"size":0.4})";

}  // namespace

class ErrorGoalTest : public QObject {
  Q_OBJECT

 private slots:
  void provesTheErrorAskedFor_data() {
    QTest::addColumn<Settings>("settings");
    QTest::newRow("the paper's scheme") << Settings{standingWave, coarse, "adapt.error=1%"};
    QTest::newRow("trapezoidal") << Settings{standingWave, coarse, "adapt.error=0.001",
                                             "method.scheme=newmark"};
    QTest::newRow("leapfrog") << Settings{standingWave, coarse, "adapt.error=1%", "method.scheme=newmark",
                                          "method.beta=0"};
    QTest::newRow("semidiscrete") << Settings{standingWave, coarse, "adapt.error=1%",
                                              "method.scheme=semidiscrete"};
    QTest::newRow("a grid of quadrilaterals")
        << Settings{standingWave, "mesh.grid=[2,2]", "mesh.cells=quadrilaterals", "adapt.error=1%",
                    "method.scheme=newmark"};
    QTest::newRow("the degree stays")
        << Settings{standingWave, coarse, "adapt.error=3%", "adapt.degree=false", "method.scheme=newmark"};
    QTest::newRow("a corner, a medium and a driven wall")
        << Settings{R"(domain={"shapes":[{"polygon":[[0,0],[1,0],[1,0.5],[0.5,0.5],[0.5,1],[0,1]]}]})",
                    coarse,
                    R"(media=[{"rectangle":[0.7,-1,2,2],"a":0.5}])",
                    R"x(walls=[{"kind":"open","side":5,"value":"sin(pi*y)^2*sin(3*t)^4"}])x",
                    "adapt.error=2%",
                    "method.scheme=newmark"};
  }

  void provesTheErrorAskedFor() {
    QFETCH(Settings, settings);
    const Problem problem = onUnitSquare(settings);
    const Outcome run = solve(problem);
    const AdaptOutcome& outcome = *run.info.adapt;
    QVERIFY2(outcome.met, outcome.reason.c_str());
    QVERIFY(run.info.enclosure->guaranteed);
    const double goal = *problem.adapt->error * run[normMax];
    QVERIFY_BETWEEN(run[errorHigh], goal / 8, goal);
    QVERIFY(!(run[errorMax] > run[errorHigh]));
    QVERIFY(outcome.settings->method == problem.method);
    QVERIFY(problem.adapt->degree || outcome.settings->mesh.degree == problem.mesh.degree);
    QCOMPARE(QString::fromStdString(outcome.account).contains("trapezoidal"),
             problem.method.scheme == Scheme::implicit);
    // The settings repeat the run.
    QCOMPARE(solve(*outcome.settings)[boundSharp], run[boundSharp]);
  }

  void aGoalOutOfReachIsAnsweredAfterOneTrial() {
    const Outcome run = solve(onUnitSquare(
        {standingWave, coarse, "adapt.error=1e-7", "adapt.degree=false", "method.scheme=newmark"}));
    QVERIFY(!run.info.adapt->met);
    QCOMPARE(run.info.adapt->passes, 2);
    QVERIFY2(QString::fromStdString(run.info.adapt->reason).contains("would take about"),
             run.info.adapt->reason.c_str());
  }

  void isNeverMetWithoutAGuaranteedBand() {
    const Outcome run = solve(onUnitSquare(
        {"data.u0=x*(1-x)*y*(1-y)", R"(media=[{"rectangle":[0.3,0,1,1],"a":2}])", "adapt.error=50%"}));
    QVERIFY(!run.info.adapt->met);
    QVERIFY(QString::fromStdString(run.info.adapt->reason).contains("does not follow"));
  }

  void refusesWhatIsNoShare() {
    QVERIFY(refusalOf(onUnitSquare({"adapt.error=5"})).contains("between 0 and 100%"));
    QVERIFY(refusalOf(onUnitSquare({R"(adapt={"error":0.1,"tolerance":0.1})"})).contains("not both"));
    QVERIFY_THROWS_EXCEPTION(InputError, onUnitSquare({"adapt.error=some%"}));
    const Problem problem = onUnitSquare({"adapt.error=2.5%", "adapt.degree=false"});
    QVERIFY(parseProblem(problemToJson(problem)).problem == problem);
  }
};

QTEST_GUILESS_MAIN(ErrorGoalTest)
#include "error_goal_test.moc"
