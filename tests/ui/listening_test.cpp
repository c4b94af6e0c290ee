// Probes, cuts, driven walls and modes in the window.

#include <QLabel>
#include <QLineEdit>
#include <QListWidget>
#include <QPushButton>
#include <QTest>
#include <numbers>

#include "solver/problem/wave_data.h"
#include "tests/ui/dialog_driver.h"
#include "tests/ui/editor_driver.h"
#include "ui/document/drive.h"
#include "ui/modes/mode_strip.h"
#include "ui/plot/chart_view.h"
#include "ui/theme/term_style.h"
#include "ui/views/field_view.h"

using namespace wavebound;
using std::numbers::pi;

namespace {

const double lowest = std::sqrt(2) * pi;

/// The square's lowest mode, for some six periods.
Problem ringing(const std::string& data = R"x("exact": "sin(pi*x)*sin(pi*y)*cos(sqrt(2)*pi*t)")x") {
  Problem problem = squareProblem(
      R"("mesh": {"grid": [4, 4], "degree": 3}, "method": {"scheme": "newmark"}, "data": {)" + data + "}",
      600);
  problem.time.end = 8;
  return problem;
}

double exactAt(Point at, double t) {
  return std::sin(pi * at.x) * std::sin(pi * at.y) * std::cos(lowest * t);
}

void dragOnField(WindowDriver& driver, const std::vector<Point>& path) {
  QList<QPointF> pixels;
  for (const Point point : path) pixels << driver.field()->positionOf(point);
  dragMouse(driver.field(), pixels);
}

double largestMiss(const std::vector<Point>& signal, Point at) {
  double miss = signal.size() < 100 ? 1 : 0;
  for (const Point sample : signal) miss = std::max(miss, std::abs(sample.y - exactAt(at, sample.x)));
  return miss;
}

QByteArray exported(WindowDriver& driver, const QString& entry) {
  const QString file = driver.path(entry.left(4) + ".csv");
  const Replies replies({file});
  driver.pick("exportMenu", entry);
  return replies.given() && eventually([&] { return QFile::exists(file); }) ? contentOf(file) : QByteArray();
}

Formula valueOfDrivenWall(const Problem& problem) {
  const auto driven =
      std::ranges::find_if(problem.walls, [](const Wall& wall) { return !wall.value.empty(); });
  return compileFormula(problem, "", driven->value);
}

}  // namespace

class ListeningTest : public QObject {
  Q_OBJECT

 private slots:
  void aProbeIsPlacedMovedAndRemovedWithUndo() {
    WindowDriver driver;
    QVERIFY(driver.load(ringing()));
    const std::vector<ProbePoint>* probes = nullptr;
    const auto settled = [&] {
      const bool done = driver.settle();
      probes = &driver.document().problem().probes;
      return done;
    };
    driver.click("probe");
    dragOnField(driver, {{0.25, 0.5}});
    dragOnField(driver, {{0.8, 0.7}});
    QVERIFY(settled());
    QCOMPARE(*probes, (std::vector<ProbePoint>{{{0.25, 0.5}, "probe1"}, {{0.8, 0.7}, "probe2"}}));
    QCOMPARE(driver.series("probe1").points.size(), 601U);
    QVERIFY(largestMiss(driver.series("probe2").points, {0.8, 0.7}) < 0.01);
    QVERIFY(eventually([&] { return driver.seriesIndex("exact u at probe1") >= 0; }));
    QVERIFY(largestMiss(driver.series("exact u at probe1").points, {0.25, 0.5}) < 1e-12);

    driver.choose("plotChooser", "spectr");
    const Point peak = std::ranges::max(driver.series("probe1").points, {}, &Point::y);
    QVERIFY(std::abs(peak.x - lowest) < 0.07 && std::abs(peak.y - std::sqrt(0.5)) < 0.01);

    dragOnField(driver, {{0.25, 0.5}, {0.5, 0.4}});
    dragOnField(driver, {{0.8, 0.7}, {1.03, 0.7}});
    dragOnField(driver, {{1.03, 0.2}});
    QVERIFY(settled());
    QCOMPARE(*probes, (std::vector<ProbePoint>{{{0.5, 0.4}, "probe1"}}));
    driver.click("undo");
    driver.click("undo");
    QVERIFY(settled());
    QCOMPARE(probes->size(), 2U);
    QCOMPARE(probes->front().at, (Point{0.25, 0.5}));
  }

  void aNewProbeRunsBackToItsTimeAndKeepsTheBand() {
    WindowDriver driver(WindowDriver::Enclosing::asUsual);
    Problem problem = ringing(R"x("u0": "sin(pi*x)*sin(pi*y)")x");
    problem.time = {.end = 1, .steps = 200};
    QVERIFY(driver.load(problem, false));
    for (int step = 0; step < 120; ++step) driver.run().step();
    QVERIFY(driver.settleBand());
    const HistoryRow before = driver.run().shownRow();
    const auto companion = driver.run().enclosure().companion();
    driver.choose("speed", "speed ⅛×");

    driver.click("probe");
    dragOnField(driver, {{0.3, 0.6}});
    QVERIFY(driver.settle());
    QVERIFY(!driver.run().enclosure().running() && !driver.run().playing());
    QCOMPARE(driver.run().enclosure().companion(), companion);
    QCOMPARE(driver.run().shownRow().step(), 120);
    QCOMPARE(driver.run().shownRow()[Quantity::errorHigh], before[Quantity::errorHigh]);
    QVERIFY(eventually([&] { return driver.seriesIndex("companion Z at") >= 0; }));
    QVERIFY(largestMiss(driver.series("companion Z at").points, {0.3, 0.6}) < 1e-3);
  }

  void aNameStaysTextAndTheTableIsTheCommandLines() {
    WindowDriver driver;
    Problem problem = ringing();
    problem.probes = {{{0.5, 0.5}}, {{0.2, 0.3}}};
    problem.lesson.plot = "probes";
    QVERIFY(driver.load(problem));
    clickButton(driver, "editListener");
    auto* name = driver.find<QLineEdit>("listenerName");
    name->setText("probe2");
    QTest::keyClick(name, Qt::Key_Return);
    QVERIFY(driver.find<QLabel>("listenerFault")->text().contains("Another probe"));
    name->setText("=<b>a, \"b\"");
    QTest::keyClick(name, Qt::Key_Return);
    QVERIFY(driver.window().session()->settled());
    QVERIFY(largestMiss(driver.series("=<b>a, \"b\"").points, {0.5, 0.5}) < 0.02);

    QVERIFY(!commandLineRows(driver).empty());
    QCOMPARE(exported(driver, "Probes as CSV…"), contentOf(driver.path("out/probes.csv")));
    const QList<QByteArray> lines = exported(driver, "Spectra as CSV…").trimmed().split('\n').mid(1);
    const QByteArray peak =
        std::ranges::max(lines, {}, [](const QByteArray& line) { return line.split(',')[1].toDouble(); });
    QVERIFY(std::abs(peak.split(',')[0].toDouble() - lowest) < 0.07);
  }

  void aDragGivesACutWithItsRootMeanSquare() {
    WindowDriver driver;
    QVERIFY(driver.load(ringing()));
    driver.click("probe");
    dragOnField(driver, {{0.1, 0.5}, {0.5, 0.6}, {0.9, 0.51}});
    QVERIFY(driver.settle());
    QCOMPARE(driver.document().problem().cuts, (std::vector<CutLine>{{{0.1, 0.5}, {0.9, 0.5}, "cut1"}}));
    const double mean = std::sqrt(0.5 + std::sin(16 * lowest) / (32 * lowest));
    QCOMPARE(driver.series("root mean").points.size(), 401U);
    for (const Point point : driver.series("root mean").points)
      QVERIFY(std::abs(point.y - mean * std::sin(pi * point.x)) < 0.002);
    driver.run().seek(3);
    for (const Point point : driver.series("U along").points)
      QVERIFY(std::abs(point.y - exactAt({point.x, 0.5}, driver.run().shown()->time())) < 0.01);
    const QList<QByteArray> middle = exported(driver, "Cuts as CSV…").split('\n')[201].split(',');
    QCOMPARE(middle[2].toDouble(), 0.5);
    QCOMPARE(middle[4].toDouble(), driver.series("U along").points[200].y);
  }

  void aThousandProbesFitThePlotAndTheMemory() {
    WindowDriver driver;
    Problem problem = ringing();
    for (int i = 0; i < 1000; ++i) problem.probes.push_back({{0.5, (i + 0.5) / 1000}});
    problem.lesson.plot = "probes";
    QVERIFY(driver.load(problem));
    driver.choose("listenerChooser", "probe700");
    QVERIFY(largestMiss(driver.series("probe700").points, {0.5, 0.6995}) < 0.02);
    QVERIFY(driver.plot()->chart().series.size() <= 13);
    driver.click("probe");
    dragOnField(driver, {{0.1, 0.1}});
    QCOMPARE(driver.document().problem().probes.size(), 1000U);

    ProbeRecord record(2, 300);
    for (int step = 0; step < 1000; ++step) record.add(step, std::array{2.0 * step, 3.0 * step});
    QVERIFY(record.samples() > 50 && record.samples() <= 100);
    for (std::size_t sample = 0; sample < record.samples(); ++sample) {
      QCOMPARE(record.time(sample), sample + 1 < record.samples() ? 1.0 * sample * record.stride() : 999);
      QCOMPARE(record.value(sample, 1), 3 * record.time(sample));
    }
  }

  void aProbeOutsideIsRefusedByNameAndCanBeRemoved() {
    WindowDriver driver;
    Problem problem = standingWave();
    problem.probes = {{{2, 2}, "lost"}, {{0.5, 0.5}}};
    QVERIFY(!driver.load(problem));
    QVERIFY(driver.find<QLabel>("fault")->text().contains("lost"));
    clickButton(driver, "removeListener");
    QVERIFY(driver.settle());
    QCOMPARE(driver.run().record().problem().probes, (std::vector<ProbePoint>{{{0.5, 0.5}, "probe2"}}));
  }

  void aShakenWallFitsItsNeighbours() {
    Editor editor;
    editor.use("shake");
    editor.tap({0, 0.5});
    const double crest = 6.5 * pi / editor.document().problem().parameters.at(0).value;
    const auto g = [&](double y, double t) {
      return valueOfDrivenWall(editor.document().problem())(0, y, t);
    };
    QVERIFY(std::abs(g(0.5, crest)) > 0.98 && std::abs(g(0.5, 1e-4)) < 1e-9);
    QVERIFY(g(0, crest) == 0 && g(1, crest) == 0);

    editor.use("free");
    editor.tap({0.5, 1});
    QVERIFY(g(0, crest) == 0 && std::abs(g(1, crest)) > 0.98);
    editor.use("fixed");
    editor.tap({0.5, 1});
    QCOMPARE(g(1, crest), 0);
    QVERIFY(fieldText(editor, "driven wall 1").startsWith("sin(omega*t)"));
    editor.tap({0, 0.5});
    QVERIFY(editor.document().problem().walls.empty() && editor.document().problem().parameters.empty());
  }

  void aShakenWallHasAGuaranteedBandAndShowsItsEnergy() {
    Editor editor(R"({"domain": {"shapes": [{"rectangle": [0, 0, 1, 1]}]}, "mesh": {"size": 0.2, "degree": 2},
        "time": {"end": 1, "steps": 50}, "method": {"scheme": "newmark"}})");
    editor.use("shake");
    editor.tap({0, 0.5});
    clickButton(editor, "done");
    editor.click("enclose");
    QVERIFY(editor.settleBand());
    QVERIFY(editor.run().enclosure().band().guaranteed());
    editor.choose("plotChooser", "energy");
    QVERIFY(std::abs(editor.series("energy put in").points.back().y / editor.series("E").points.back().y -
                     1) < 0.02);
    QVERIFY(countPixels(editor.indicator()->grab().toImage(), colourOf(Quantity::energyIn)) > 100);

    QVERIFY(editor.load(standingWave()));
    editor.choose("plotChooser", "energy");
    QCOMPARE(editor.seriesIndex("energy put in"), -1);
    QCOMPARE(countPixels(editor.indicator()->grab().toImage(), colourOf(Quantity::energyIn)), 0);
  }

  void anInletLetsInAPlaneWaveOfHeightOne() {
    Editor editor(R"({"domain": {"shapes": [{"rectangle": [0, 0, 1, 1]}]}, "mesh": {"size": 0.2, "degree": 3},
        "data": {"a": "4"}, "walls": [{"kind": "free"}, {"kind": "open", "shape": 0, "side": "right"}],
        "time": {"end": 1.5, "steps": 400}, "method": {"scheme": "newmark"}, "probes": [{"at": [0.5, 0.9]}]})");
    editor.use("inlet");
    editor.tap({0, 0.5});
    clickButton(editor, "done");
    QVERIFY(editor.settle());
    const double omega = editor.document().problem().parameters.at(0).value;
    QCOMPARE(editor.run().probeRecord().samples(), 401U);
    for (const Point sample : editor.run().probeRecord().signal(0))
      QVERIFY(sample.x < 1 || std::abs(sample.y - std::sin(omega * (sample.x - 0.25))) < 0.03);
  }

  void placedSourcesShareOneSlider() {
    Editor editor;
    editor.use("source");
    editor.tap({0.3, 0.3});
    QTest::mouseClick(editor.canvas, Qt::LeftButton, Qt::ShiftModifier, editor.pixel({0.7, 0.7}).toPoint());
    Problem problem = editor.document().problem();
    QCOMPARE(problem.parameters.size(), 1U);
    driveAt(problem, 2 * pi);
    for (const double place : {0.3, 0.7}) {
      const Formula f = compileData(problem).f;
      QVERIFY(f(place, place, 10) > 100 && std::abs(f(place, place, 10.5) / f(place, place, 10) + 1) < 1e-4);
    }
  }

  void theFrequencyIsFoundInAnySpelling() {
    for (const auto& [f, value] : {std::pair("h*sin(2*pi*p*t - h*x)", 3 / (2 * pi)),
                                   {"cos(t/p)*sin(40*t)", 1.0 / 3},
                                   {"sin(sqrt(p)*(t-x))", 9.0}}) {
      Problem problem{.parameters = {{"h", 2}, {"p", 1, 0.9, 1.1}}, .data = {.f = f}};
      driveAt(problem, 3);
      QVERIFY(std::abs(problem.parameters[1].value / value - 1) < 1e-4);
      QVERIFY(problem.parameters[1].min <= problem.parameters[1].value &&
              problem.parameters[1].value <= problem.parameters[1].max);
    }
    QVERIFY(!frequencyParameter({.parameters = {{"p", 1}}, .data = {.f = "p*sin(3*t)*cos(p*x)"}}));
  }

  void anExactSolutionThatMissesAWallCanDriveIt() {
    WindowDriver driver;
    Problem problem = ringing(R"x("exact": "sin(2*(x-t))")x");
    problem.walls = {{.kind = WallKind::free, .where = "x > 0.999"}};
    problem.time = {.end = 1, .steps = 100};
    QVERIFY(!driver.load(problem));
    clickButton(driver, "followExact");
    QVERIFY(driver.settle());
    QCOMPARE(driver.run().solver(), RunController::Solver::finished);
    QVERIFY(driver.run().shownRow()[Quantity::errorMax] < 1e-3);
    QVERIFY(!driver.find<QWidget>("followExact")->isVisible());
  }

  void aModeSwingsBetweenItsBoundsAndCanBeDriven() {
    WindowDriver driver;
    Problem problem = ringing(R"x("f": "sin(omega*t)*x", "damping": "0.1")x");
    problem.parameters = {{"omega", 3}};
    problem.time = {.end = 1, .steps = 10};
    QVERIFY(driver.load(problem));
    auto* list = driver.find<QListWidget>("modeList");
    QVERIFY(!list->isVisible());
    driver.click("modes");
    QVERIFY(eventually([&] { return list->count() == 8; }));
    QVERIFY(driver.find<QLabel>("modeNotes")->text().contains("damp"));
    QTest::mouseClick(list->viewport(), Qt::LeftButton, {}, list->visualItemRect(list->item(0)).center());

    const QStringList words = driver.find<QLabel>("modeReading")->text().simplified().split(' ');
    QVERIFY(words.contains("guaranteed"));
    QVERIFY(19 < words[2].toDouble() && words[2].toDouble() <= 2 * pi * pi);
    QVERIFY(2 * pi * pi <= words[6].toDouble() && words[6].toDouble() < 19.8);
    const auto* view = driver.find<FieldView>("modeView");
    const auto range = [view] {
      return std::ranges::minmax(view->picture().frame->field(FieldKind::solution));
    };
    QVERIFY(view->isVisible() && !driver.indicator()->isVisible());
    QVERIFY(eventually([&] { return range().min < -0.1; }));

    const Drum& drum = driver.find<ModeStrip>({})->drum();
    const DrumModes* found = drum.modes();
    clickButton(driver, "driveMode");
    QVERIFY(std::abs(driver.document().problem().parameters[0].value - lowest) < 1e-3);
    QVERIFY(drum.modes() == found && !drum.running());
    driver.click("modes");
    QVERIFY(!view->isVisible() && driver.indicator()->isVisible());
  }
};

QTEST_MAIN(ListeningTest)
#include "listening_test.moc"
