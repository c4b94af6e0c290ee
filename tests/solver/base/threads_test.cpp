#include <QTest>
#include <thread>

#include "solver/base/errors.h"
#include "solver/base/workers.h"
#include "tests/solver/runs.h"

using namespace wavebound;
using namespace wavebound::testing;
using enum Quantity;

class ThreadsTest : public QObject {
  Q_OBJECT

 private slots:
  void everyIndexIsVisitedOnceInEachLoop() {
    Workers workers(4);
    std::vector<int> visits(1001);
    constexpr int loops = 300;
    for (int loop = 0; loop < loops; ++loop) {
      workers.forEach(static_cast<int>(visits.size()), 1 + loop, [&](int begin, int end) {
        for (int i = begin; i < end; ++i) ++visits[i];
      });
    }
    QCOMPARE(visits, std::vector<int>(visits.size(), loops));
  }

  void aFailureReachesTheCallerAndTheThreadsGoOn() {
    Workers workers(3);
    const auto failLate = [](int begin, int /*end*/) {
      if (begin == 90) throw InputError("data.f", "It fails.");
    };
    QVERIFY_THROWS_EXCEPTION(InputError, workers.forEach(100, 1, failLate));
    QCOMPARE(workers.sum<1>(100, 7, [](int begin, int end) { return std::array{1.0 * (end - begin)}; })[0],
             100);
  }

  void anotherThreadCanStopARun() {
    std::stop_source stop;
    Simulation simulation(onUnitSquare({"data.u0=x*y", "mesh.grid=[64,64]", "time.steps=10000000"}),
                          {.threads = 2, .stop = stop.get_token()});
    const std::jthread stopper([&] { stop.request_stop(); });
    QVERIFY_THROWS_EXCEPTION(Cancelled, while (!simulation.finished()) simulation.advance());
  }

  void resultsDoNotDependOnTheThreads() {
    const Problem problem = onUnitSquare({"data.f=exp(-50*((x-t)^2+(y-0.5)^2))", "mesh.grid=[48,48]",
                                          "time.end=0.1", "mesh.level=if(x<0.2 and t<0.05,1,0)"});
    const Outcome one = solve(problem);
    const Outcome three = solve(problem, {.threads = 3});
    for (const Quantity quantity : {norm, energy, bound, boundSharp})
      QVERIFY(one[quantity] == three[quantity]);
  }
};

QTEST_GUILESS_MAIN(ThreadsTest)
#include "threads_test.moc"
