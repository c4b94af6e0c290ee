#include <QDir>
#include <QFile>
#include <QTest>
#include <numeric>

#include "solver/base/errors.h"
#include "solver/io/problem_file.h"
#include "solver/mesh/remesh.h"
#include "solver/simulation/companion_cache.h"
#include "solver/simulation/error_pictures.h"
#include "solver/simulation/study.h"
#include "tests/solver/runs.h"

using namespace wavebound;
using namespace wavebound::testing;
using enum Quantity;

namespace {

constexpr const char* wave = "data.exact=sin(pi*x)*sin(pi*y)*cos(4*t-3*x)";
constexpr const char* pulse = "data.u0=exp(-70*((x-0.45)^2+(y-0.5)^2))";

QDir truthFolder() {
  return {qEnvironmentVariable("WAVEBOUND_SOURCE_DIR") + "/tests/solver/simulation/truth"};
}

Problem enclosed(Settings settings) {
  settings.insert(settings.begin(), "enclosure={}");
  return onUnitSquare(settings);
}

double widthOf(const Outcome& outcome) {
  return (outcome[errorHigh] - outcome[errorLow]) / (outcome[errorHigh] + outcome[errorLow]);
}

bool says(const Outcome& outcome, const char* words) {
  const bool found = outcome.info.enclosure->reason.find(words) != std::string::npos;
  if (!found) qInfo("%s", outcome.info.enclosure->reason.c_str());
  return found;
}

void addSettings(const std::vector<std::pair<const char*, Settings>>& cases) {
  QTest::addColumn<Settings>("settings");
  for (const auto& [name, settings] : cases) QTest::newRow(name) << settings;
}

}  // namespace

class EnclosureTest : public QObject {
  Q_OBJECT

 private slots:
  void agreesWithAnIndependentEnclosure_data() {
    QTest::addColumn<QByteArrayList>("cells");
    QFile table(truthFolder().filePath("expected.tsv"));
    QVERIFY(table.open(QIODevice::ReadOnly));
    const QByteArrayList lines = table.readAll().trimmed().split('\n').mid(1);
    QCOMPARE(lines.size(), 6);
    for (const QByteArray& line : lines) QTest::newRow(line.split('\t')[0]) << line.trimmed().split('\t');
  }

  void agreesWithAnIndependentEnclosure() {
    QFETCH(QByteArrayList, cells);
    constexpr double slack = 5e-3;
    for (const Settings& settings : {Settings{}, Settings{"enclosure.degree=2", "enclosure.steps=40"},
                                     Settings{"enclosure.degree=4", "enclosure.steps=2"}}) {
      const Outcome outcome =
          solve(openProblem(truthFolder().filePath(cells[0]).toStdString(), settings).problem);
      QVERIFY_NEAR(outcome[norm] / cells[1].toDouble(), 1, slack);
      QVERIFY_BETWEEN(outcome[errorLow], 0, cells[3].toDouble() * (1 + slack));
      QVERIFY(outcome[errorHigh] >= cells[2].toDouble() * (1 - slack));
      const EnclosureOutcome& enclosure = *outcome.info.enclosure;
      if (settings.empty()) {
        QVERIFY_BETWEEN(widthOf(outcome), 0, 0.1);
        QVERIFY(enclosure.guaranteed && enclosure.met && enclosure.reason.empty());
      } else {
        QCOMPARE(enclosure.passes, 1);
        QCOMPARE(enclosure.steps, settings[1].ends_with("40") ? 40 : 2);
        QVERIFY(enclosure.met || says(outcome, "fixed by"));
      }
    }
  }

  void holdsTheKnownErrorOnEveryRow_data() {
    const char* band = "mesh.level=if(abs(x-0.5-0.3*sin(9*t))<0.17,3,0)";
    addSettings({{"implicit", {}},
                 {"Newmark, degree 4",
                  {"method.scheme=newmark", "mesh.degree=4", "mesh.grid=[3,3]", "time.steps=200"}},
                 {"semidiscrete", {"method.scheme=semidiscrete", "mesh.degree=2", "time.steps=7"}},
                 {"quadrilaterals", {"mesh.cells=quadrilaterals", "mesh.degree=2", "method.scheme=newmark"}},
                 {"changing mesh", {band, "mesh.degree=2", "method.scheme=newmark", "time.step=0.03+0.02*t"}},
                 {"adaptive", {"adapt.tolerance=0.1", "mesh.degree=2", "method.scheme=newmark"}},
                 {"damped", {"data.damping=3*x", "data.a=1+y"}},
                 {"narrow", {"enclosure.accuracy=0.0001"}}});
  }

  void holdsTheKnownErrorOnEveryRow() {
    QFETCH(Settings, settings);
    settings.insert(settings.begin(), wave);
    const Problem problem = enclosed(settings);
    const Outcome outcome = solve(problem);
    for (const HistoryRow& row : outcome.rows) {
      const double slack = 1e-8 * row[errorMax];
      QVERIFY_BETWEEN(row[errorMax], row[errorLow] - slack, row[errorHigh] + slack);
      QVERIFY_NEAR(row[distance], row[error], row[radius] + slack);
    }
    QVERIFY_BETWEEN(widthOf(outcome), 0, problem.enclosure->accuracy);
    QVERIFY(outcome.info.enclosure->met && outcome.info.enclosure->guaranteed);

    Problem plain = problem;
    plain.enclosure.reset();
    const Outcome without = solve(plain);
    QVERIFY_NEAR(without[boundSharp] / outcome[boundSharp], 1, 1e-9);
    QVERIFY(std::isnan(without[errorHigh]) && !without.info.enclosure);
  }

  void measuresTrapezoids() {
    Problem problem = enclosed({wave, "enclosure.accuracy=0.01", "method.scheme=newmark", "time.steps=80"});
    Mesh mesh = makeGrid({{0, 0}, {1, 1}}, 6, 6, CellType::quadrilateral);
    for (Point& vertex : mesh.vertices) {
      if (std::lround(6 * vertex.y) % 2 == 1) vertex.y += std::lround(6 * vertex.x) % 2 == 0 ? 0.05 : -0.05;
    }
    problem.domain = {.mesh = std::make_shared<const Mesh>(mesh)};
    problem.mesh = {.degree = 2};
    const Outcome outcome = solve(problem);
    QVERIFY(outcome.info.enclosure->met);
    QVERIFY_BETWEEN(outcome[errorMax], outcome[errorLow], outcome[errorHigh]);
  }

  void endsAtMaxDofsWithATrueBand() {
    for (const char* most : {"enclosure.max_dofs=700", "enclosure.max_dofs=1"}) {
      const Outcome outcome = solve(enclosed({wave, "enclosure.accuracy=0.0001", most}));
      QVERIFY(!outcome.info.enclosure->met && outcome.info.enclosure->guaranteed);
      QVERIFY(says(outcome, "max_dofs"));
      QVERIFY(outcome.info.enclosure->dofs <= 700);
      QVERIFY_BETWEEN(outcome[errorMax], outcome[errorLow], outcome[errorHigh]);
    }
  }

  void gradesThePointWhereAWallOpens() {
    const Outcome outcome = solve(
        enclosed({"mesh.grid=[7,7]", "mesh.degree=2", "method.scheme=newmark", "time.end=0.6",
                  "time.steps=111", "data.f=30*exp(-90*((x-0.45)^2+(y-0.35)^2))",
                  R"(walls=[{"kind":"free"},{"kind":"open","where":"x>5/7"}])", "enclosure.accuracy=0.03"}));
    QVERIFY(outcome.info.enclosure->met && outcome.info.enclosure->passes <= 4);
  }

  void stopsAtRounding() {
    const Outcome still = solve(enclosed({}));
    QCOMPARE(still[errorHigh], 0);
    QVERIFY(still.info.enclosure->met && still.info.enclosure->guaranteed);

    const Outcome exactly =
        solve(enclosed({"data.exact=x*(1-x)*y*(1-y)*(1+t)", "mesh.degree=4", "mesh.grid=[3,3]"}));
    QVERIFY_BETWEEN(exactly[errorHigh], exactly[errorMax], 1e-9);
    QCOMPARE(exactly.info.enclosure->passes, 1);
    QVERIFY(says(exactly, "rounding"));
  }

  // The errors are those of the modes' own equations, and of a fine run for the point source.
  void findsDataThatTheRunMisses_data() {
    QTest::addColumn<QString>("datum");
    QTest::addColumn<double>("expected");
    QTest::newRow("flash") << "data.f=5642*exp(-((t-0.1036)/0.0001)^2)*sin(pi*x)*sin(pi*y)" << 0.1125;
    QTest::newRow("box in time") << "data.f=5000*(0.1035<t<0.1037)*sin(pi*x)*sin(pi*y)" << 0.1125;
    QTest::newRow("point source") << "data.f=1e7*exp(-1e7*((x-0.43)^2+(y-0.47)^2))*sin(20*t)" << 0.19;
  }

  void findsDataThatTheRunMisses() {
    QFETCH(QString, datum);
    QFETCH(double, expected);
    const Problem problem =
        enclosed({datum.toStdString(), "mesh.grid=[16,16]", "time.end=0.5", "time.steps=50"});
    const Outcome outcome = solve(problem, {});
    QVERIFY(outcome[norm] < 1e-6);
    QVERIFY(outcome.info.enclosure->guaranteed && outcome.info.enclosure->met);
    QVERIFY_BETWEEN(expected, 0.97 * outcome[errorLow], 1.03 * outcome[errorHigh]);

    Problem blind = problem;
    blind.enclosure = {.degree = 3, .steps = 8};
    const Outcome fixed = solve(blind);
    QVERIFY(fixed.info.enclosure->guaranteed && !fixed.info.enclosure->met);
    QVERIFY_BETWEEN(expected, fixed[errorLow], fixed[errorHigh]);
  }

  void keepsTheCompanionWhileTheSolutionStays() {
    const SimulationOptions options{.threads = 1, .companions = makeCompanionCache()};
    const auto passesFor = [&](Settings settings) {
      settings.insert(settings.begin(), {pulse, "mesh.degree=2", "parameters.n=20"});
      return solve(enclosed(settings), options).info.enclosure->passes;
    };
    QVERIFY(passesFor({"enclosure.accuracy=0.02"}) > 0);
    QCOMPARE(passesFor({"method.scheme=newmark"}), 0);
    QCOMPARE(passesFor({"parameters.n=30", "time.step=1/n", "estimator.elliptic=enriched"}), 0);
    for (const char* change :
         {"data.a=2", "time.end=0.5", "data.damping=1", R"(walls=[{"kind":"free"}])", "mesh.grid=[7,8]"}) {
      passesFor({"enclosure.accuracy=0.9"});
      QVERIFY2(passesFor({change, "enclosure.accuracy=0.9"}) > 0, change);
    }
  }

  void narrowsPassAfterPassAndSplitsTheError() {
    const Settings settings{wave, "enclosure.accuracy=1e-5", "time.steps=50"};
    Simulation simulation(enclosed(settings), {.threads = 1, .onlyEnclosure = true, .splitError = true});
    std::vector<double> widths;
    while (!simulation.finished()) {
      simulation.advance();
      const HistoryRow& row = simulation.row();
      QVERIFY(std::isnan(row[bound]) && row[errorHigh] > 0);
      if (row.step() == 50)
        widths.push_back((row[errorHigh] - row[errorLow]) / (row[errorHigh] + row[errorLow]));
    }
    QVERIFY(widths.size() >= 2 && widths.front() > 1e-5 && widths.back() <= 1e-5);

    // The mesh's part is the error of the semidiscrete scheme, and the time step's part has the scheme's
    // order.
    const double semidiscrete =
        solve(onUnitSquare({wave, "time.steps=50", "method.scheme=semidiscrete"}))[errorMax];
    QVERIFY_NEAR(simulation.row()[errorSpace] / semidiscrete, 1, 0.01);
    const auto timePart = [](const char* steps) {
      return solve(enclosed({wave, "method.scheme=newmark", "method.projection=ritz", steps}),
                   {.threads = 1, .splitError = true})[errorTime];
    };
    QVERIFY_NEAR(std::log2(timePart("time.steps=100") / timePart("time.steps=200")), 2, 0.1);
  }

  void drawsTheErrorWithoutAFormula() {
    const std::string shape = "sin(pi*x)*sin(2*pi*y)";
    Simulation known(onUnitSquare({"data.exact=" + shape + "*cos(sqrt(5)*pi*t)", "mesh.degree=2"}));
    Simulation unknown(enclosed({"data.u0=" + shape, "mesh.degree=2", "enclosure.accuracy=0.001"}));
    for (Simulation* simulation : {&known, &unknown}) {
      while (!simulation->finished()) simulation->advance();
    }
    const Frame& truth = *known.frame();
    const std::shared_ptr<const Frame> later = ErrorPictures(unknown.companion()).complete(truth);
    for (const Frame* frame : {unknown.frame().get(), later.get()}) {
      for (std::size_t i = 0; i < truth.display->points.size(); ++i)
        QVERIFY_NEAR(frame->field(FieldKind::error)[i], truth.field(FieldKind::error)[i], 1e-4);
      for (std::size_t cell = 0; cell < truth.indicators[error].cells.size(); ++cell)
        QVERIFY_NEAR(frame->indicators[error].cells.at(cell), truth.indicators[error].cells[cell], 1e-5);
    }
    QCOMPARE(unknown.frame()->indicators[error].total, unknown.row()[distance]);
  }

  void studiesHaveOrdersWithoutAFormula() {
    const Problem problem = enclosed(
        {"data.u0=sin(pi*x)*sin(pi*y)", "method.scheme=newmark", "mesh.degree=3", "enclosure.accuracy=0.01"});
    const std::vector<StudyLevel> levels = runStudy(problem, 3, Refinement::time);
    QVERIFY_NEAR(levels.back().orders[errorMax], 2, 0.05);
    const HistoryRow& last = levels.back().last;
    QVERIFY_BETWEEN(last[boundSharp] / effectivity(levels.back(), boundSharp), last[errorLow],
                    last[errorHigh]);
  }

  void threadsDoNotShow() {
    const Problem problem = enclosed({pulse, "mesh.grid=[14,14]", R"(walls=[{"kind":"open"}])"});
    QCOMPARE(solve(problem, {.threads = 3})[errorHigh], solve(problem)[errorHigh]);
  }

  void canBeInterrupted() {
    std::stop_source stop;
    const auto onStage = [&](const std::string& stage) {
      if (stage.find("step 3 of") != std::string::npos && stage.starts_with("Companion")) stop.request_stop();
    };
    QVERIFY_THROWS_EXCEPTION(Cancelled,
                             Simulation(enclosed({pulse}), {.stop = stop.get_token(), .onStage = onStage}));
  }
};

QTEST_GUILESS_MAIN(EnclosureTest)
#include "enclosure_test.moc"
