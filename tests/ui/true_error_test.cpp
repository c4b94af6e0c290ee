// The enclosure of the true error in the real window, against a solution that the window is not told.
#include <QLabel>
#include <QTableWidget>
#include <QTest>
#include <QThread>
#include <atomic>
#include <numbers>
#include <set>

#include "solver/simulation/simulation.h"
#include "tests/ui/dialog_driver.h"
#include "ui/bound/term_button.h"
#include "ui/export/export_progress.h"
#include "ui/plot/chart_view.h"
#include "ui/run/sampling.h"
#include "ui/study/study_dialog.h"
#include "ui/views/field_view.h"

using namespace wavebound;
using enum Quantity;

namespace {

constexpr auto enclosing = WindowDriver::Enclosing::asUsual;

/// The square's lowest mode, given by its initial value alone.
Problem untold(int steps = 40) {
  return squareProblem(R"x("mesh": {"grid": [6, 6], "degree": 2}, "data": {"u0": "sin(pi*x)*sin(pi*y)"})x",
                       steps);
}

Problem told(Problem problem) {
  problem.data = {.exact = "sin(pi*x)*sin(pi*y)*cos(sqrt(2)*pi*t)"};
  problem.enclosure.reset();
  return problem;
}

/// Whether every row so far has a band, and the true error lies in it.
bool bandHolds(const RunRecord& record) {
  const std::vector<HistoryRow> truth = rowsOf(told(record.problem()));
  return std::ranges::all_of(
      record.rows(), [&](const HistoryRow& row) { return bandContains(row, truth[row.step()][errorMax]); });
}

HistoryRow rowWithBand(int step, double high) {
  HistoryRow row;
  row[Quantity::step] = row[t] = step;
  row[dofs] = 9;
  row[errorHigh] = high;
  return row;
}

}  // namespace

class TrueErrorTest : public QObject {
  Q_OBJECT

 private slots:
  void theBandComesUnaskedAndHoldsTheTruth() {
    WindowDriver driver(enclosing);
    QVERIFY(driver.load(untold()) && driver.settleBand());
    QVERIFY(!driver.document().modified() && !driver.document().problem().enclosure);
    QVERIFY(bandHolds(driver.run().record()));
    const HistoryRow last = driver.run().record().rows().back();
    QVERIFY(last[errorHigh] - last[errorLow] <= 0.1 * (last[errorHigh] + last[errorLow]));

    const TermButton::Reading reading = driver.find<TermButton>("term_error")->reading();
    QCOMPARE(reading.number, "between " + prettyInterval(last[errorLow], last[errorHigh], 3, " and "));
    QCOMPARE(reading.remark, "✓ guaranteed");
    QVERIFY(reading.scale.endsWith("% of max‖U‖"));
    QCOMPARE(driver.series("largest error, enclosed").points.back().y, last[errorHigh]);
    QCOMPARE(driver.series("largest error, enclosed").lowerEdge.back().y, last[errorLow]);
    QVERIFY(driver.find<TermButton>("term_bound")->reading().aside.startsWith("effectivity"));
    driver.choose("plotChooser", "effectivity");
    QCOMPARE(driver.series("sharp").lowerEdge.back().y, last[boundSharp] / last[errorHigh]);

    driver.click("enclose");
    QVERIFY(!driver.find<TermButton>("term_error")->isVisible());
    QVERIFY(sameRows(driver.run().record().rows(), rowsOf(untold())));
  }

  void theAdviceFollowsTheSplitAndAPinKeepsTheOldBand() {
    WindowDriver driver(enclosing);
    QVERIFY(driver.load(untold()) && driver.settleBand());
    const auto* advice = driver.find<QLabel>("advice");
    QCOMPARE(advice->text(),
             "This split is computed, not guaranteed. To shrink the error, believe it, and "
             "take more steps; to shrink the bound, believe the shares, and refine the mesh.");
    const HistoryRow before = driver.run().record().rows().back();
    driver.click("pin");
    typeInto(driver, "time.steps", "80");
    QVERIFY(driver.settleBand() && bandHolds(driver.run().record()));
    QCOMPARE(driver.run().enclosure().band().outcomeAt(80).passes, 0);  // the companion was kept
    QCOMPARE(driver.series("largest error, enclosed, pinned").points.back().y, before[errorHigh]);
    QVERIFY(driver.find<QLabel>("comparison")->text().contains("true error between"));

    driver.choose("method.scheme", "Newmark");
    driver.choose("mesh.degree", "1");
    QVERIFY(driver.settleBand() && bandHolds(driver.run().record()));
    QVERIFY(advice->text().contains("finer mesh"));
  }

  // The trapezoidal rule slows a mode down, and the mesh speeds it up.
  void partsThatCancelAreSaidTo() {
    WindowDriver driver(enclosing);
    Problem problem = untold(20);
    problem.method.scheme = Scheme::newmark;
    problem.mesh = {.grid = {{16, 16}}};
    const auto cancels = [&] { return driver.find<QLabel>("advice")->text().contains("partly cancel"); };
    QVERIFY(driver.load(problem) && driver.settleBand() && cancels());
    problem.mesh.degree = 3;
    QVERIFY(driver.load(problem) && driver.settleBand() && !cancels());
  }

  void aRunThatIsLeftBeforeItsBandGetsItLater() {
    WindowDriver driver;
    QVERIFY(driver.load(untold()));
    driver.click("pin");
    typeInto(driver, "time.steps", "80");
    QVERIFY(driver.settle());
    driver.click("enclose");
    QVERIFY(eventually([&] { return driver.seriesIndex("largest error, enclosed, pinned") >= 0; }));
    const double truth = rowsOf(told(untold())).back()[errorMax];
    QVERIFY(std::abs(driver.series("largest error, enclosed, pinned").points.back().y / truth - 1) < 0.1);
  }

  void theErrorsFieldAndMapNeedNoExactSolution() {
    WindowDriver driver(enclosing);
    QVERIFY(driver.load(untold()) && driver.settleBand());
    driver.choose("fieldChooser", "error");
    driver.press(Qt::Key_0);
    QVERIFY(
        eventually([&] { return driver.field()->picture().frame && driver.indicator()->picture().frame; }));
    Simulation truth(told(untold()));
    while (!truth.finished()) truth.advance();
    const Frame& frame = *driver.field()->picture().frame;
    const std::vector<double>& expected = truth.frame()->field(FieldKind::error);
    const double peak = std::max(std::ranges::max(expected), -std::ranges::min(expected));
    QVERIFY(std::ranges::equal(frame.field(FieldKind::error), expected,
                               [&](double a, double b) { return std::abs(a - b) < 0.05 * peak; }));
    QVERIFY(driver.indicator()->picture().layer == Layer(error));
    QVERIFY(std::abs(frame.indicators[error].total / truth.row()[error] - 1) < 0.05);
    driver.run().seek(0.5);
    QVERIFY(eventually([&] { return driver.field()->picture().frame->row.time() == 0.5; }));

    const Replies replies({driver.path("history"), driver.path("frame")});
    for (const char* entry : {"History as CSV…", "This frame for ParaView…"}) {
      driver.pick("exportMenu", entry);
      QVERIFY(eventually([&] { return !driver.window().findChild<ExportProgress*>(); }));
    }
    const QList<QByteArray> lines = contentOf(driver.path("history.csv")).trimmed().split('\n');
    QCOMPARE(lines.back().split(',')[lines.front().split(',').indexOf("error_high")].toDouble(),
             driver.run().record().rows().back()[errorHigh]);
    QCOMPARE(
        contentOf(QDir(driver.path("")).entryInfoList({"*.vtu"}).front().filePath()).count("Name=\"error\""),
        2);
  }

  void theBandFollowsTheBrushAndAnAdaptiveRun() {
    WindowDriver driver(enclosing);
    Problem problem = untold();
    problem.mesh.degree = 1;
    problem.method.scheme = Scheme::newmark;
    QVERIFY(driver.load(problem, false) && driver.settleBand());
    driver.click("refine");
    dragMouse(driver.field(),
              {driver.field()->positionOf({0.2, 0.5}), driver.field()->positionOf({0.8, 0.5})});
    QVERIFY(driver.settle());
    driver.click("play");
    QVERIFY(driver.settleBand());
    QCOMPARE(driver.run().record().problem().mesh.strokes.size(), 1U);
    QVERIFY(bandHolds(driver.run().record()));
    QVERIFY(!driver.find<QLabel>("advice")->isVisible());

    problem.adapt = AdaptSettings{.tolerance = 0.3};
    QVERIFY(driver.load(problem) && driver.settleBand());
    QVERIFY(bandHolds(driver.run().record()));
  }

  void aBandOnDataWithoutABoundSaysSo() {
    WindowDriver driver(enclosing);
    Problem problem = untold(10);
    problem.data.f = "1/sqrt((x-0.43)^2+(y-0.47)^2)";
    problem.enclosure = EnclosureSettings{.degree = 3, .steps = 10};
    QVERIFY(driver.load(problem) && driver.settleBand());
    QCOMPARE(driver.find<TermButton>("term_error")->remark(), "not guaranteed");
    QVERIFY(!driver.find<QLabel>("bandNote")->text().isEmpty());
    QVERIFY(driver.seriesIndex("largest error, estimated") >= 0);
  }

  void aStudyFindsTheOrderOfTheEnclosedError() {
    WindowDriver driver;
    QVERIFY(driver.load(untold(200), false));
    driver.press(Qt::CTRL | Qt::Key_T);
    driver.choose("study halve", "the time step");
    clickButton(driver, "study start");
    QVERIFY(eventually([&] { return driver.find<QLabel>("study status")->text().startsWith("Finished"); }));
    const auto* table = driver.find<StudyDialog>({})->findChild<QTableWidget*>();
    QCOMPARE(table->verticalHeaderItem(3)->text(), "largest error");
    QVERIFY(std::abs(table->item(3, 4)->text().toDouble() - 1) < 0.2);
    QCOMPARE(table->verticalHeaderItem(6)->text(), "effectivity");
  }

  void aNewPassOverwritesTheOldOneAsFarAsItHasCome() {
    Band band;
    for (int step = 0; step < 3; ++step) band.add(rowWithBand(step, 2));
    band.setOutcome({.guaranteed = false});
    band.add(rowWithBand(0, 1));
    band.setOutcome({.guaranteed = true});
    std::array rows{rowWithBand(0, 0), rowWithBand(2, 0), rowWithBand(2, 0)};
    rows[2].identity = 10;
    for (HistoryRow& row : rows) band.fill(row);
    QVERIFY(rows[0][errorHigh] == 1 && rows[1][errorHigh] == 2 && std::isnan(rows[2][errorHigh]));
    QVERIFY(band.outcomeAt(0).guaranteed && !band.outcomeAt(2).guaranteed && !band.guaranteed());
  }

  void abandonedWorkDoesNotPileUp() {
    BackgroundJob job(BackgroundJob::Manner::modest);
    std::atomic<int> begun = 0;
    std::atomic<bool> released = false;
    const auto stubborn = [&](const BackgroundJob::Context&) {
      ++begun;
      while (!released) QThread::msleep(1);
    };
    job.start(stubborn);
    QVERIFY(eventually([&] { return begun == 1; }));
    for (int edit = 0; edit < 20; ++edit) job.start(stubborn);
    released = true;
    QVERIFY(eventually([] { return !BackgroundJob::anyThreadAlive(); }));
    QCOMPARE(begun.load(), 2);
  }

  void noRowMovesAsTheBandArrives() {
    WindowDriver driver(enclosing);
    std::set<int> places;
    const auto watch = connect(&driver.run(), &RunController::changed, this, [&] {
      QCoreApplication::sendPostedEvents(nullptr, QEvent::LayoutRequest);
      if (driver.run().record().rows().size() > 1)
        places.insert(driver.find<TermButton>("term_eta2")->mapTo(&driver.window(), QPoint()).y());
    });
    QVERIFY(driver.load(untold()) && driver.settleBand());
    disconnect(watch);
    QVERIFY(driver.find<QLabel>("advice")->isVisible());
    QCOMPARE(places.size(), 1U);
  }

  void anAccuracyIsAskedForProvedAndKept() {
    WindowDriver driver(WindowDriver::Enclosing::asUsual);
    const Problem start = squareProblem(R"x("mesh": {"size": 0.3}, "method": {"scheme": "newmark"},
        "data": {"u0": "sin(pi*x)*sin(pi*y)"}, "estimator": {"elliptic": "flux"})x",
                                        10);
    QVERIFY(driver.load(start) && driver.settleBand());
    const auto text = [&](const char* name) { return driver.find<QLabel>(name)->text(); };
    const auto* button = driver.find<QAbstractButton>("accuracyButton");
    typeInto(driver, "adapt.error", "5");
    QVERIFY(text("accuracyNote").contains("such as 1%") && driver.document().problem() == start);

    typeInto(driver, "adapt.error", "0.5%", false);
    clickButton(driver, "accuracyButton");
    QVERIFY(button->text() == "Cancel" && driver.find<QWidget>("veil")->isVisible());
    clickButton(driver, "accuracyButton");
    QVERIFY(driver.document().problem() == start && !driver.find<QWidget>("veil")->isVisible());

    clickButton(driver, "accuracyButton");
    QVERIFY(driver.settle());
    QVERIFY(!driver.run().enclosure().running() && !driver.find<QWidget>("veil")->isVisible());
    const HistoryRow proved = driver.run().shownRow();
    QVERIFY(proved[Quantity::errorHigh] <= 0.005 * proved[Quantity::normMax]);
    QVERIFY(text("accuracyVerdict").contains("0.5%, guaranteed") && text("accuracyNote").contains("degree"));
    const Frame& frame = *driver.run().shown()->frame;
    const double middle = locate(*frame.display, {0.5, 0.5})->valueOf(frame.field(FieldKind::solution));
    QVERIFY(std::abs(middle - std::cos(std::sqrt(2) * std::numbers::pi)) < 0.015);

    clickButton(driver, "keepSettings");
    QVERIFY(driver.settle() && !driver.document().problem().adapt);
    QCOMPARE(driver.run().shownRow().identity, proved.identity);
    driver.click("undo");
    QCOMPARE(driver.document().problem().mesh, start.mesh);
    QCOMPARE(driver.document().problem().adapt->error, 0.005);
  }

  void aPercentageAsToleranceIsPointedToTheAccuracy() {
    WindowDriver driver;
    driver.document().replace(standingWave());
    clickButton(driver, "adapt.enabled");
    typeInto(driver, "adapt.tolerance", "1%");
    QVERIFY(faultBeside(driver, "adapt.tolerance").contains("Accurate to"));
  }

  void aBandFitsOnlyTheRowsOfItsOwnRun() {
    Problem problem = standingWave();
    problem.enclosure = EnclosureSettings{.degree = 3, .steps = 10};
    Band band;
    for (const HistoryRow& row : rowsOf(problem)) band.add(row);
    problem.enclosure.reset();
    HistoryRow own = rowsOf(problem).back();
    problem.method.scheme = Scheme::newmark;
    HistoryRow other = rowsOf(problem).back();
    band.fill(own);
    band.fill(other);
    QVERIFY(bandContains(own, own[Quantity::errorMax]) && std::isnan(other[Quantity::errorHigh]));
  }
};

QTEST_MAIN(TrueErrorTest)
#include "true_error_test.moc"
