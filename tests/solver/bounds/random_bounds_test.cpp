#include <QTest>

#include "solver/estimators/hypotheses.h"
#include "solver/problem/time_grid.h"
#include "solver/simulation/run.h"
#include "solver/system/level_meshes.h"
#include "tests/solver/bounds/random_problem.h"
#include "tests/solver/runs.h"

using namespace wavebound;
using namespace wavebound::testing;
using enum Quantity;

namespace {

/// ‖U(t) − u(t)‖ at the share x of the last step, by a finer rule than the run's.
double errorWithin(const Run& run, const Formula& solution, double x) {
  const auto [system, u] = run.integrator().within(x);
  const RunMesh& mesh = *system->mesh;
  const Quadrature finer(mesh.geometry, mesh.setting.ruleDegree + 6, system->workers());
  const Space space(finer, mesh.opposite, mesh.layout, mesh.setting.degree);
  const Samples exact = finer.sample(solution, run.step().span.t - (1 - x) * run.step().span.k);
  return squaredNorm({space, &u, dataOf(exact)}).root();
}

/// The least ratio of a bound to the largest error so far; none if the proofs do not cover the problem.
std::optional<double> leastRatioOf(const RandomProblem& random) {
  const Problem& problem = random.problem;
  Workers workers;
  const Setting setting(problem, workers);
  const MeshStatistics statistics = measure(*setting.base);
  std::vector<Hypothesis> hypotheses = hypothesesOf(*problem.estimator.elliptic);
  std::ranges::copy(entryOf(problem.method.scheme).bound->hypotheses, std::back_inserter(hypotheses));
  if (!findBrokenHypotheses(hypotheses, problem, setting, statistics).empty()) return std::nullopt;

  SystemStore store(setting);
  LevelMeshes meshes(problem, setting, store);
  const TimeGrid grid = makeTimeGrid(problem);
  const Formula solution = Formula::parse(random.solution);
  Run run(store, meshes.at(0), problem.estimator.elliptic,
          {.cOmega = poincareConstant(boundingBox(*setting.base), statistics.area)});
  double largest = 0;
  double least = std::numeric_limits<double>::infinity();
  for (int n = 1; n <= grid.steps(); ++n) {
    run.advance({n, grid.time(n), grid.step(n)}, meshes.at(grid.time(n)), PerCell::skip);
    for (const double x : {0.0, 1.0 / 3, 0.5, 0.8, 1.0})
      largest = std::max(largest, errorWithin(run, solution, x));
    least = std::min(least, std::min(run.row()[bound], run.row()[boundSharp]) / largest);
  }
  return least;
}

}  // namespace

class RandomBoundsTest : public QObject {
  Q_OBJECT

 private slots:
  void boundsLieAboveTheErrorAtAllTimes_data() {
    QTest::addColumn<int>("scheme");
    QTest::addColumn<int>("estimator");
    for (int scheme = 0; scheme < std::ssize(schemes()); ++scheme) {
      for (int estimator = 0; estimator < std::ssize(estimators()); ++estimator)
        QTest::addRow("%s, %s", schemes()[scheme].key, estimators()[estimator].key) << scheme << estimator;
    }
  }

  void boundsLieAboveTheErrorAtAllTimes() {
    QFETCH(int, scheme);
    QFETCH(int, estimator);
    const auto kind = static_cast<EllipticKind>(estimator);
    // WAVEBOUND_SEEDS asks for a longer search.
    const unsigned seeds = std::max(80, qEnvironmentVariableIntValue("WAVEBOUND_SEEDS"));
    std::vector<double> ratios;
    for (unsigned seed = 0; seed < seeds; ++seed) {
      const std::optional<double> ratio =
          leastRatioOf(RandomProblem(seed, static_cast<Scheme>(scheme), kind));
      if (!ratio) continue;
      QVERIFY2(*ratio >= 1, qPrintable(QString("seed %1: %2").arg(seed).arg(*ratio)));
      ratios.push_back(*ratio);
    }
    const bool neverProved = schemes()[scheme].order == 0 || kind == EllipticKind::residual;
    QCOMPARE(ratios.empty(), neverProved);
    if (neverProved) return;
    qInfo("%zu problems, least ratio %.3f", ratios.size(), std::ranges::min(ratios));
    QVERIFY(ratios.size() >= (traitsOf(kind).byFlux ? seeds : seeds / RandomProblem::families));
    // The bounds come close enough for this test to notice a missing term.
    QVERIFY_BETWEEN(std::ranges::min(ratios), 1, traitsOf(kind).byFlux ? 1.5 : 2.5);
  }
};

QTEST_GUILESS_MAIN(RandomBoundsTest)
#include "random_bounds_test.moc"
