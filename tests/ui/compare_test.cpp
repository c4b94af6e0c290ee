// Pins, comparisons, sweeps and studies of several methods, through the real widgets.
#include <QComboBox>
#include <QLabel>
#include <QLineEdit>
#include <QSlider>
#include <QSpinBox>
#include <QTableWidget>
#include <QTest>
#include <QToolButton>

#include "solver/io/problem_file.h"
#include "tests/ui/dialog_driver.h"
#include "tests/ui/window_driver.h"
#include "ui/base/dialogs.h"
#include "ui/compare/compare_page.h"
#include "ui/document/file_actions.h"
#include "ui/plot/chart_view.h"
#include "ui/views/field_view.h"

using namespace wavebound;
using enum Quantity;

namespace {

RunSet& shownSet(const WindowDriver& driver) { return *driver.find<ComparePage>({})->set(); }

/// Waits for all runs of the comparison, and for the panel to show them.
[[nodiscard]] bool compared(const WindowDriver& driver) {
  if (!eventually([&] { return !shownSet(driver).running(); })) return false;
  QTest::qWait(100);
  return true;
}

QStringList runNames(const WindowDriver& driver) {
  const auto* table = driver.find<QTableWidget>("runTable");
  QStringList names;
  for (int column = 1; column < table->columnCount(); ++column)
    names << table->horizontalHeaderItem(column)->text();
  return names;
}

[[nodiscard]] bool pinWithSteps(WindowDriver& driver, int steps) {
  typeInto(driver, "time.steps", QString::number(steps));
  driver.press(Qt::Key_K);
  return driver.settle();
}

void typeValues(const WindowDriver& driver, const QString& text) {
  auto* field = driver.find<QLineEdit>("sweptValues");
  field->selectAll();
  QTest::keyClicks(field, text);
  QTest::keyClick(field, Qt::Key_Return);
}

}  // namespace

class CompareTest : public QObject {
  Q_OBJECT

 private slots:
  void fourRunsAreKeptAndCanBeRemovedOrBroughtBack() {
    WindowDriver driver;
    QVERIFY(driver.load(standingWave()));
    for (const int steps : {10, 20, 30, 40}) QVERIFY(pinWithSteps(driver, steps));
    driver.click("compare");
    QVERIFY(pinWithSteps(driver, 50) && compared(driver));
    QCOMPARE(runNames(driver), (QStringList{"20 steps", "30 steps", "40 steps", "50 steps"}));
    for (const SetRun& run : shownSet(driver).runs())
      QVERIFY(sameRows(run.record.rows(), rowsOf(run.problem)));
    QVERIFY(!driver.field()->isVisible() && !driver.find<QAction>("exportHistory")->isVisible());

    QTest::mouseClick(driver.find<QToolButton>("removeRun0"), Qt::LeftButton);
    QCOMPARE(runNames(driver).size(), 3);
    QTest::mouseClick(driver.find<QToolButton>("openRun0"), Qt::LeftButton);
    QVERIFY(driver.settle() && driver.field()->isVisible());
    QCOMPARE(driver.run().record().problem().time.steps, 30);
  }

  void aLessonPinsItselfAndHoldsTheAxis() {
    WindowDriver driver;
    Problem problem = standingWave();
    problem.lesson = {.change = "Take more steps.", .curves = {"eta2", "eta4"}};
    QVERIFY(driver.load(problem));
    const ChartAxis before = driver.plot()->chart().y;
    const double old = driver.series("η₂").points.back().y;
    typeInto(driver, "time.steps", "400");
    QVERIFY(driver.settle());
    QCOMPARE(driver.series("η₂ evolution, pinned").points.back().y, old);
    QVERIFY(driver.seriesIndex("pinned run: 100 steps") >= 0);
    QVERIFY(driver.plot()->chart().y.min == before.min && driver.plot()->chart().y.max == before.max);
  }

  void oneClickComparesAFamilyOnOneTimeCameraAndScale() {
    WindowDriver driver;
    QVERIFY(driver.load(standingWave()));
    driver.click("compare");
    driver.click("compareEstimators");
    QVERIFY(compared(driver));
    QCOMPARE(runNames(driver), (QStringList{"residual", "explicit", "enriched", "flux"}));
    Problem flux = standingWave();
    flux.estimator.elliptic = EllipticKind::flux;
    const Chart& chart = driver.find<ChartView>("comparedPlot")->chart();
    QCOMPARE(std::ranges::find(chart.series, QString("flux"), &ChartSeries::name)->points.back().y,
             rowsOf(flux).back()[bound]);

    driver.click("compareSchemes");
    QVERIFY(compared(driver));
    QCOMPARE(runNames(driver).front(), "paper’s scheme");
    auto* first = driver.find<FieldView>("runView0");
    const auto* last = driver.find<FieldView>("runView3");
    driver.find<QSlider>("comparedTime")->setValue(30);
    driver.press(Qt::Key_Period);
    turnWheel(first, first->rect().center(), 2);
    QCOMPARE(first->picture().frame->row.time(), 0.31);
    QCOMPARE(last->picture().frame->row.time(), 0.31);
    QVERIFY(last->camera() == first->camera() && last->camera().zoom > 1);
    QCOMPARE(last->picture().colours, first->picture().colours);

    const Replies replies({driver.path("a.svg"), driver.path("a.csv"), driver.path("a.tex")});
    for (const char* entry : {"Figure…", "Table as CSV…", "Table as LaTeX…"})
      driver.pick("exportMenu", entry);
    QVERIFY(contentOf(driver.path("a.svg")).contains("degree 1, 8×8 grid, 100 steps"));
    QCOMPARE(contentOf(driver.path("a.csv")).count('\n'), 5);
    QVERIFY(contentOf(driver.path("a.tex")).contains("leapfrog"));
    driver.click("closeComparison");
    QVERIFY(driver.window().session()->kept()->runs().empty());
  }

  // Degree 2 holds x(1 − x) exactly, on any mesh. The two runs differ by half of it.
  void theDifferenceOfTwoMeshesIsExact() {
    WindowDriver driver;
    QVERIFY(driver.load(squareProblem(R"x("mesh": {"grid": [3, 3], "degree": 2}, "walls": [{"kind": "free"}],
        "parameters": {"height": 1}, "data": {"u0": "height*x*(1-x)"})x",
                                      4)));
    driver.press(Qt::Key_K);
    typeInto(driver, "mesh.grid", "5x4");
    typeInto(driver, "parameters.height", "1.5");
    driver.click("compare");
    QVERIFY(compared(driver));
    driver.find<QSlider>("comparedTime")->setValue(0);
    driver.choose("comparedDifference", "with their");
    const Frame& frame = *driver.find<FieldView>("runView2")->picture().frame;
    QVERIFY(std::ranges::equal(
        frame.field(FieldKind::solution), frame.display->points,
        [](double value, Point at) { return std::abs(value - 0.5 * at.x * (1 - at.x)) < 1e-8; }));
  }

  void aSweepFindsTheResonanceAndOpensItsRun() {
    WindowDriver driver;
    Problem problem =
        squareProblem(R"x("mesh": {"grid": [4, 4], "degree": 2}, "method": {"scheme": "newmark"},
        "parameters": {"w": 3}, "data": {"f": "sin(w*t)*sin(pi*x)*sin(pi*y)"})x",
                      200);
    problem.time.end = 8;
    problem.probes = {{.at = {0.5, 0.5}, .name = "middle"}};
    QVERIFY(driver.load(problem, false));
    driver.click("compare");
    driver.click("compareSweep");
    driver.choose("sweptMeasure", "largest |U| at middle");
    typeValues(driver, "2.44:6.44:5");
    QVERIFY(compared(driver));
    auto* plot = driver.find<ChartView>("sweptPlot");
    QCOMPARE(plot->chart().series.front().points.size(), 5U);
    // At the eigenfrequency ω = π√2 the swing is t/(2ω), and its last peak comes at t = 7.78.
    const Point peak = std::ranges::max(plot->chart().series.front().points, {}, &Point::y);
    QVERIFY(peak.x == 4.44 && std::abs(peak.y / (7.78 / 8.886) - 1) < 0.03);
    dragMouse(plot, {plot->positionOf(peak)});
    QVERIFY(driver.settle() && driver.field()->isVisible());
    QCOMPARE(driver.run().record().problem().parameters.front().value, 4.44);
  }

  void aSweepIsRefusedOrCancelledWithoutLoss() {
    WindowDriver driver;
    QVERIFY(driver.load(standingWave()));
    driver.find<QAction>("sweep")->trigger();
    typeValues(driver, "1:2:10001");
    QVERIFY(driver.find<QLabel>("sweepNote")->text().contains("10,001 runs"));
    driver.choose("sweptSetting", "Steps");
    typeValues(driver, "10, 10000000");
    QVERIFY(eventually([&] { return shownSet(driver).runs().front().outcome.has_value(); }));
    driver.click("stopComparing");
    QVERIFY(!shownSet(driver).running());
    QCOMPARE(driver.find<ChartView>("sweptPlot")->chart().series.front().points.size(), 1U);
    QVERIFY(eventually([] { return !BackgroundJob::anyThreadAlive(); }));
  }

  void aSavedProblemReopensWithItsViewsAndItsComparison() {
    WindowDriver driver;
    QVERIFY(driver.load(standingWave()) && pinWithSteps(driver, 20) && pinWithSteps(driver, 40));
    driver.choose("fieldChooser", "velocity");
    driver.choose("indicatorChooser", "η₄");
    driver.choose("plotChooser", "energy");
    driver.click("compare");
    driver.choose("comparedMeasure", "true error");
    QVERIFY(driver.window().files()->saveTo(driver.path("saved.json")));
    QVERIFY(driver.load(standingWave()) && driver.field()->isVisible());

    driver.document().replace(openProblem(toPath(driver.path("saved.json"))).problem);
    QVERIFY(driver.find<ComparePage>({})->isVisible() && compared(driver));
    QCOMPARE(runNames(driver), (QStringList{"20 steps", "40 steps"}));
    QCOMPARE(driver.find<QComboBox>("comparedMeasure")->currentText(), "true error");
    driver.click("compare");
    QVERIFY(driver.settle());
    QVERIFY(driver.field()->picture().layer == Layer(FieldKind::velocity));
    QVERIFY(driver.indicator()->picture().layer == Layer(eta4));
    QCOMPARE(driver.find<QComboBox>("plotChooser")->currentText(), "energy and norm");
  }

  void aStudyTakesSeveralMethodsAndPlotsAgainstWork() {
    WindowDriver driver;
    Problem problem = standingWave();
    problem.mesh = {.grid = {{4, 4}}, .degree = 4};
    QVERIFY(driver.load(problem, false));
    driver.press(Qt::Key_K);
    driver.choose("method.scheme", "Newmark");
    driver.click("compare");
    driver.click("study");
    driver.choose("study of", "the pinned");
    driver.choose("study halve", "the time step");
    clickButton(driver, "study start");
    const auto* status = driver.find<QLabel>("study status");
    QVERIFY(eventually([&] { return status->text().startsWith("Finished"); }));
    const auto* table = status->window()->findChild<QTableWidget*>();
    QVERIFY(std::abs(table->item(0, 4)->text().toDouble() - 1) < 0.1);
    QVERIFY(std::abs(table->item(2, 4)->text().toDouble() - 2) < 0.1);
    driver.choose("study against", "against work");
    QCOMPARE(status->window()->findChild<ChartView*>()->chart().series.back().points.back().x, 225 * 200);

    // Leapfrog is unstable with these steps, and must neither stop the others nor flatten their curves.
    driver.choose("study of", "all schemes");
    driver.choose("study from", "2 levels");
    driver.find<QSpinBox>("study levels")->setValue(2);
    clickButton(driver, "study start");
    QVERIFY(eventually([&] { return !status->text().isEmpty(); }));
    const Chart& chart = status->window()->findChild<ChartView*>()->chart();
    QVERIFY(chart.series.back().name.startsWith("semidiscrete"));
    QVERIFY(chart.series[2].name == "leapfrog, blows up" && chart.series[2].points.empty());
  }

  void runsOfOneTrueSolutionShareACompanion() {
    std::vector<Problem> problems;
    for (const int steps : {40, 30, 20}) {
      problems.push_back(squareProblem(
          R"x("mesh": {"grid": [6, 6], "degree": 2}, "enclosure": {}, "data": {"u0": "sin(pi*x)*sin(pi*y)"})x",
          steps));
    }
    std::vector<RunOutcome> outcomes(problems.size());
    runAll(problems, {.threads = 1},
           {.onEnd = [&](std::size_t run, const RunOutcome& outcome) { outcomes[run] = outcome; }});
    for (std::size_t run = 0; run < problems.size(); ++run) {
      QCOMPARE(outcomes[run].info.enclosure.value_or(EnclosureOutcome()).passes > 0, run == 0);
      problems[run].data = {.exact = "sin(pi*x)*sin(pi*y)*cos(sqrt(2)*pi*t)"};
      problems[run].enclosure.reset();
      QVERIFY(bandContains(outcomes[run].last, rowsOf(problems[run]).back()[errorMax]));
    }
  }
};

QTEST_MAIN(CompareTest)
#include "compare_test.moc"
