#include <QTest>
#include <numbers>
#include <numeric>

#include "solver/base/errors.h"
#include "solver/base/text.h"
#include "solver/simulation/stable_step.h"
#include "solver/simulation/terms.h"
#include "tests/solver/runs.h"

using namespace wavebound;
using namespace wavebound::testing;
using enum Quantity;

namespace {

constexpr const char* pulse = "data.u0=exp(-60*((x-0.45)^2+(y-0.5)^2))";

Problem withNewmark(double beta, Settings settings) {
  settings.insert(settings.begin(), {"method.scheme=newmark", "method.beta=" + formatNumber(beta, 17)});
  return onUnitSquare(settings);
}

bool warnsOfStability(const RunInfo& info) {
  return std::ranges::any_of(info.warnings, [&](const std::string& warning) {
    return warning.find("stability") != std::string::npos &&
           warning.find(formatNumber(*info.stableStep)) != std::string::npos;
  });
}

}  // namespace

class NewmarkTest : public QObject {
  Q_OBJECT

 private slots:
  void termsFallAsDeclared_data() {
    QTest::addColumn<Scheme>("scheme");
    QTest::addColumn<double>("beta");
    QTest::addColumn<QString>("exact");
    const QString separable = "sin(pi*x)*sin(pi*y)*sin(9*t+0.5)";
    QTest::newRow("trapezoidal") << Scheme::newmark << 0.25 << separable;
    QTest::newRow("not separable") << Scheme::newmark << 0.25 << "sin(pi*x)*sin(pi*y)*sin(9*t+x*t^2)";
    QTest::newRow("Fox-Goodwin") << Scheme::newmark << 1.0 / 12 << separable;
    QTest::newRow("leapfrog") << Scheme::newmark << 0.0 << separable;
    QTest::newRow("implicit") << Scheme::implicit << 0.25 << separable;
  }

  void termsFallAsDeclared() {
    QFETCH(Scheme, scheme);
    QFETCH(double, beta);
    QFETCH(QString, exact);
    const auto withSteps = [&](int steps) {
      Problem problem = withNewmark(beta, {"data.exact=" + exact.toStdString(), "mesh.degree=4",
                                           "mesh.grid=[6,6]", "method.projection=ritz"});
      problem.method.scheme = scheme;
      problem.time.steps = steps * (scheme == Scheme::implicit ? 4 : 1);
      return solve(problem);
    };
    const Outcome coarse = withSteps(150);
    const Outcome fine = withSteps(300);
    QVERIFY_NEAR(std::log2(coarse[errorMax] / fine[errorMax]), traitsOf(scheme).order, 0.1);
    for (const Quantity quantity : {eta2, eta3, eta4, theta})
      QVERIFY_NEAR(std::log2(coarse[quantity] / fine[quantity]), term(quantity, scheme).orderInTime, 0.1);
    QVERIFY(fine.info.guaranteed());
  }

  void trapezoidalRuleKeepsItsEnergy_data() {
    QTest::addColumn<Settings>("settings");
    QTest::newRow("iterated") << Settings{"mesh.grid=[40,40]"};
    QTest::newRow("degree 2") << Settings{"mesh.grid=[20,20]", "mesh.degree=2", "data.a=1+x*y"};
    QTest::newRow("quadrilaterals") << Settings{"mesh.cells=quadrilaterals", "mesh.degree=3"};
  }

  void trapezoidalRuleKeepsItsEnergy() {
    QFETCH(Settings, settings);
    settings.insert(settings.end(), {pulse, "time.end=4", "time.steps=2000"});
    const Outcome outcome = solve(withNewmark(0.25, settings));
    for (const HistoryRow& row : outcome.rows) QVERIFY_NEAR(row[energy] / outcome.rows[0][energy], 1, 1e-5);
  }

  // Bilinear cells on an n × n grid have the eigenvalues of two lines added up.
  void stableStepIsThatOfTheLargestEigenvalue() {
    constexpr int n = 24;
    const double c = std::cos((n - 1) * std::numbers::pi / n);
    const double largest = 2 * 6.0 * n * n * (1 - c) / (2 + c);
    const Settings grid{"mesh.cells=quadrilaterals", "mesh.grid=[24,24]"};
    for (const double beta : {0.0, 1.0 / 12, 0.2})
      QVERIFY_NEAR(*largestStableStep(withNewmark(beta, grid)) * std::sqrt(largest * (1 - 4 * beta)), 2,
                   1e-3);
    QVERIFY(!largestStableStep(withNewmark(0.25, grid)));
    QVERIFY(!largestStableStep(onUnitSquare({"method.beta=0"})));
  }

  void leapfrogBlowsUpJustBeyondItsLimit() {
    Problem problem = withNewmark(0, {pulse, "mesh.degree=2", "mesh.level=if(x<0.3,2,0)", "time.steps=400"});
    const double stable = *largestStableStep(problem);
    problem.time.end = 400 * 0.99 * stable;
    const Outcome calm = solve(problem);
    QVERIFY(!warnsOfStability(calm.info));
    QVERIFY(calm[normMax] < 1.01 * calm.rows[0][norm]);
    problem.time.end = 400 * 1.01 * stable;
    const Outcome wild = solve(problem);
    QVERIFY(warnsOfStability(wild.info));
    QVERIFY(wild[norm] > 1e6);
    QVERIFY(wild[boundSharp] > wild[norm]);
  }

  void aMeshThatGrowsTooFineWarnsThen() {
    const Outcome outcome = solve(withNewmark(0, {pulse, "time.steps=40", "mesh.level=if(t>0.9,4,0)"}));
    QVERIFY(warnsOfStability(outcome.info));
    QVERIFY(!warnsOfStability(solve(withNewmark(0, {pulse, "time.steps=40"})).info));
  }

  void overflowEndsTheRunWithItsRows() {
    Simulation simulation(withNewmark(0, {pulse, "time.end=200", "time.steps=1000"}));
    std::string message;
    try {
      while (!simulation.finished()) simulation.advance(Keep::frame);
    } catch (const InputError& error) {
      message = error.what();
    }
    QVERIFY2(message.find("stability") != std::string::npos, message.c_str());
    QVERIFY(simulation.row().step() > 20);
    QVERIFY(std::isfinite(simulation.row()[bound]));
    QCOMPARE(simulation.frame()->row.step(), simulation.row().step());
  }

  void mapsAreTheStepsPartOfEachTerm_data() {
    QTest::addColumn<Settings>("settings");
    const char* band = "mesh.level=if(abs(x-0.5-0.3*sin(9*t))<0.17,3,0)";
    QTest::newRow("separable") << Settings{"data.exact=sin(pi*x)*sin(pi*y)*cos(4*t-3*x)", "data.a=1+x"};
    QTest::newRow("quadrilaterals") << Settings{"mesh.cells=quadrilaterals", "mesh.degree=2"};
    QTest::newRow("changing") << Settings{band, "mesh.degree=2"};
    QTest::newRow("changing, enriched") << Settings{band, "estimator.elliptic=enriched"};
  }

  void mapsAreTheStepsPartOfEachTerm() {
    QFETCH(Settings, settings);
    settings.insert(settings.begin(), "data.exact=sin(pi*x)*sin(pi*y)*cos(4*t-3*x*t)");
    Simulation simulation(withNewmark(0.3, settings));
    while (!simulation.finished()) {
      const HistoryRow before = simulation.row();
      simulation.advance(Keep::frame);
      const Frame& frame = *simulation.frame();
      for (const Quantity quantity : {eta1, eta2, eta3, eta4, theta}) {
        const std::vector<double>& shares = frame.indicators[quantity].cells;
        QCOMPARE(static_cast<double>(shares.size()), frame.row[cells]);
        QVERIFY_NEAR(std::sqrt(std::inner_product(shares.begin(), shares.end(), shares.begin(), 0.0)),
                     frame.row[quantity] - before[quantity], 1e-8 * frame.row[quantity]);
      }
    }
    QVERIFY(std::isnan(simulation.row()[eta1_1]) && std::isnan(simulation.row()[eta1_2]));
  }

  void adaptsToATravellingPulseInFewSteps() {
    const Outcome outcome = solve(withNewmark(0.25, {"data.exact=exp(-250*((x-0.3-0.4*t)^2+(y-0.5)^2))",
                                                     "mesh.degree=2", "adapt.tolerance=0.004"}),
                                  {});
    QVERIFY(outcome.info.adapt->met);
    QVERIFY_BETWEEN(outcome[boundSharp], 0.002, 0.004);
    QVERIFY_BETWEEN(outcome.info.steps, 16, 999);
    QVERIFY(outcome[errorMax] < outcome[boundSharp]);
  }

  void adaptiveLeapfrogStaysStable() {
    const Outcome outcome =
        solve(withNewmark(0, {"data.u0=sin(pi*x)*sin(pi*y)", "mesh.degree=2", "adapt.tolerance=0.005"}));
    QVERIFY(outcome.info.adapt->met);
    for (const HistoryRow& row : outcome.rows) QVERIFY(row[k] < *outcome.info.stableStep);
  }
};

QTEST_GUILESS_MAIN(NewmarkTest)
#include "newmark_test.moc"
