// The threads of a run, and its record. Needs no display, so it suits the thread sanitizer.
#include <QSignalSpy>
#include <QTest>
#include <QUndoStack>
#include <random>

#include "solver/simulation/simulation.h"
#include "tests/ui/window_driver.h"

using namespace wavebound;
using Solver = RunController::Solver;

namespace {

constexpr double fullSpeed = std::numeric_limits<double>::infinity();
constexpr double crawl = 1e-6;

Problem pulse(int steps, int grid = 12) {
  Problem problem =
      squareProblem(R"x("data": {"u0": "exp(-60*((x-0.4)^2+(y-0.5)^2))*x*(1-x)*y*(1-y)"})x", steps);
  problem.mesh.grid = {grid, grid};
  return problem;
}

template <class Run>
bool settles(const Run& run) {
  return eventually([&] { return run.settled(); });
}

bool hasBand(const HistoryRow& row) { return !std::isnan(row[Quantity::errorHigh]); }

/// Whether the row has a band that misses its known error.
bool bandMisses(const HistoryRow& row) { return hasBand(row) && !bandContains(row, row[Quantity::errorMax]); }

}  // namespace

class WorkerTest : public QObject {
  Q_OBJECT

 private slots:
  void everyRowArrivesThoughTheWindowLags() {
    RunController run;
    run.setSpeed(fullSpeed);
    connect(&run, &RunController::changed, [] { QTest::qSleep(30); });
    run.start(pulse(3000), true);
    QVERIFY(settles(run));
    QCOMPARE(run.solver(), Solver::finished);
    QVERIFY(sameRows(run.record().rows(), rowsOf(pulse(3000))));
    QVERIFY(run.record().snapshots().size() > 150);
    QCOMPARE(run.shown()->frame->row.step(), 3000);
  }

  void everyChangeOfMeshHasAFrame() {
    Problem problem = pulse(3001, 4);
    problem.mesh.level = "2*(abs(x-floor(7*t)/7) < 0.3)";
    RunController run;
    run.setSpeed(fullSpeed);
    run.start(problem, true);
    QVERIFY(settles(run));
    const RunRecord& record = run.record();
    QVERIFY(record.curves().meshChanges.size() >= 6);
    for (const double time : record.curves().meshChanges)
      QCOMPARE(record.snapshots()[record.nearest(time)].time(), time);
  }

  void stepsOneAtATime() {
    RunController run;
    run.start(pulse(50), false);
    for (int i = 0; i < 3; ++i) run.step();
    QVERIFY(settles(run));
    QCOMPARE(run.record().rows().size(), 4U);
    QCOMPARE(run.shown()->frame->row.step(), 3);
    run.stepBack();
    run.stepBack();
    run.step();
    QVERIFY(settles(run));
    QCOMPARE(run.shown()->frame->row.step(), 2);
    QCOMPARE(run.record().rows().size(), 4U);
  }

  void pausesOnAStepWithAPicture() {
    RunController run;
    run.setSpeed(fullSpeed);
    run.start(pulse(5'000'000), true);
    QVERIFY(eventually([&] { return run.record().rows().size() > 20; }));
    run.pause();
    QVERIFY(settles(run));
    QCOMPARE(run.solver(), Solver::ready);
    QCOMPARE(run.shown()->frame->row.step(), run.record().rows().back().step());
  }

  void theSpeedHoldsARunBack() {
    RunController run;
    run.setSpeed(crawl);
    run.start(pulse(20), true);
    QVERIFY(eventually([&] { return run.solver() == Solver::ready; }));
    QTest::qWait(100);
    QCOMPARE(run.record().rows().size(), 1U);
    run.setSpeed(fullSpeed);
    QVERIFY(settles(run));
    QCOMPARE(run.record().rows().size(), 21U);
  }

  void resetTakesEffectBeforeItReturns() {
    RunController run;
    run.setSpeed(fullSpeed);
    run.start(pulse(40), true);
    QVERIFY(settles(run));
    run.reset(pulse(40));
    QCOMPARE(run.record().rows().size(), 1U);
    QCOMPARE(run.shown()->time(), 0);
    QVERIFY(!run.playing());
  }

  void anAbandonedRunIsNeverHeardOf() {
    RunController run;
    run.setSpeed(fullSpeed);
    const QSignalSpy began(&run, &RunController::began);
    run.start(pulse(10, 200), true);
    QTest::qSleep(20);
    run.start(pulse(10), true);
    QVERIFY(settles(run));
    QVERIFY(eventually([] { return !BackgroundJob::anyThreadAlive(); }));
    QCOMPARE(began.size(), 1);
    QVERIFY(sameRows(run.record().rows(), rowsOf(pulse(10))));
  }

  void closingStopsAWaitingSolver() {
    for (const bool playing : {false, true}) {
      auto run = std::make_unique<RunController>();
      run->setSpeed(crawl);
      run->start(pulse(10), playing);
      QVERIFY(eventually([&] { return run->solver() == Solver::ready; }));
      run.reset();
      QVERIFY(eventually([] { return !BackgroundJob::anyThreadAlive(); }));
    }
  }

  void aFaultKeepsTheResults() {
    RunController run;
    run.setSpeed(fullSpeed);
    const QSignalSpy failed(&run, &RunController::failed);
    Problem problem = pulse(100);
    problem.data.f = "sqrt(0.505-t)";
    run.start(problem, true);
    QVERIFY(settles(run));
    QCOMPARE(failed.size(), 1);
    QCOMPARE(failed[0][0].toString(), "data.f");
    QCOMPARE(run.record().rows().back().step(), 50);

    problem.data.a = "x-0.5";
    run.start(problem, true);
    QVERIFY(settles(run));
    QCOMPARE(failed.size(), 2);
    QCOMPARE(failed[1][0].toString(), "data.a");
    QCOMPARE(run.record().rows().back().step(), 50);
  }

  void anAdaptiveRunEndsWithItsLastPass() {
    Problem problem = pulse(10, 4);
    problem.adapt = AdaptSettings{.tolerance = 0.02};
    RunController run;
    run.setSpeed(fullSpeed);
    run.start(problem, true);
    QVERIFY(settles(run));
    QVERIFY(run.record().info().adapt.has_value());
    QVERIFY(sameRows(run.record().rows(), rowsOf(problem)));
  }

  void randomOrdersEndInTheSavedProblemsNumbers() {
    std::mt19937 random(7);
    std::uniform_real_distribution<double> unit;
    Session session;
    session.run()->setSpeed(8);
    session.document()->replace(pulse(400));
    for (int i = 0; i < 150; ++i) {
      const Point point{unit(random), unit(random)};
      const std::array<std::function<void()>, 7> moves{
          [&] { session.togglePlay(); },
          [&] { session.step(); },
          [&] { session.reset(); },
          [&] { session.run()->seek(2 * point.x); },
          [&] { session.paint({.radius = 0.1, .levels = point.x < 0.5 ? 1 : -1, .path = {point}}); },
          [&] { session.document()->undoStack()->undo(); },
          [&] { session.run()->stepBack(); }};
      moves[random() % moves.size()]();
      QTest::qWait(static_cast<int>(random() % 8));
    }
    session.run()->setSpeed(fullSpeed);
    QVERIFY(settles(session));
    session.run()->seek(1);
    session.togglePlay();
    QVERIFY(settles(session));
    QVERIFY(sameRows(session.run()->record().rows(), rowsOf(session.document()->problem())));
  }

  void noOrderLeavesTheBandOfAnotherRun() {
    std::mt19937 random(11);
    std::uniform_real_distribution<double> unit;
    Session session;
    RunController& run = *session.run();
    const auto rows = [&]() -> const std::deque<HistoryRow>& { return run.record().rows(); };
    const auto edit = [&](const std::function<void(Problem&)>& change) {
      session.document()->edit("edit", change);
      session.restart(true);
    };
    run.setSpeed(40);
    run.setEnclosing(true);
    session.document()->replace(standingWave());
    session.restart(true);
    for (int i = 0; i < 80; ++i) {
      const Point point{unit(random), unit(random)};
      const Scheme scheme = point.x < 0.5 ? Scheme::implicit : Scheme::newmark;
      const std::array<std::function<void()>, 7> moves{
          [&] { edit([&](Problem& problem) { problem.parameters.front().value = 0.5 + point.x; }); },
          [&] { edit([&](Problem& problem) { problem.time.steps = point.x < 0.5 ? 50 : 100; }); },
          [&] { edit([&](Problem& problem) { problem.method.scheme = scheme; }); },
          [&] { session.paint({.radius = 0.2, .levels = point.x < 0.7 ? 1 : -1, .path = {point}}); },
          [&] { session.document()->undoStack()->undo(); },
          [&] { session.reset(); },
          [&] { session.togglePlay(); }};
      moves[random() % moves.size()]();
      QTest::qWait(static_cast<int>(random() % 40));
      QVERIFY(std::ranges::none_of(rows(), bandMisses));
      if (i % 4 != 0) continue;
      QVERIFY(eventually([&] { return run.solver() != Solver::preparing && !run.enclosure().running(); }));
      QVERIFY(std::ranges::all_of(rows(), hasBand) && std::ranges::none_of(rows(), bandMisses));
    }
  }

  void framesStayWithinTheBudgetAndEvenlySpread() {
    Simulation simulation(pulse(600));
    const Snapshot first(simulation.frame(), pulse(600));
    const std::size_t budget = first.meshBytes + 30 * first.valueBytes;
    RunRecord record(pulse(600), simulation.info(), budget);
    record.add(first);
    while (!simulation.finished()) {
      simulation.advance(Keep::frame);
      record.add(Snapshot(simulation.frame(), record.problem()));
      QVERIFY(record.frameBytes() <= budget);
    }
    const std::vector<Snapshot>& kept = record.snapshots();
    QCOMPARE(kept.size(), 30U);
    QCOMPARE(kept.front().time(), 0);
    QCOMPARE(kept.back().time(), 1);
    for (std::size_t i = 1; i < kept.size(); ++i) QVERIFY(kept[i].time() - kept[i - 1].time() < 2.0 / 29);
  }

  void aLongCurveKeepsItsSpikesAndItsEnd() {
    constexpr int steps = 200'000;
    RunRecord record({}, {.endTime = 2});
    for (int n = 0; n <= steps; ++n) {
      HistoryRow row;
      row[Quantity::t] = 2.0 * n / steps;
      row[Quantity::error] = n == 77'777 ? 5 : n == 123'456 ? -3 : std::sin(n);
      record.add(row);
    }
    const std::vector<Point> points = record.curves().values[Quantity::error].points();
    QVERIFY(points.size() <= 2 * Curves::slices + 3);
    QVERIFY(std::ranges::is_sorted(points, {}, &Point::x));
    QCOMPARE(std::ranges::max(points, {}, &Point::y), (Point{2.0 * 77'777 / steps, 5}));
    QCOMPARE(std::ranges::min(points, {}, &Point::y).y, -3);
    QCOMPARE(points.back(), (Point{2, std::sin(steps)}));
  }
};

QTEST_GUILESS_MAIN(WorkerTest)
#include "worker_test.moc"
