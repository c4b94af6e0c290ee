// Going from lesson to lesson in front of a class: keys, prompts, curves, colours and figures.
#include <QLabel>
#include <QMenuBar>
#include <QPushButton>
#include <QSlider>
#include <QTest>
#include <QTextBrowser>
#include <QUndoStack>

#include "solver/io/examples.h"
#include "tests/ui/dialog_driver.h"
#include "ui/base/key_words.h"
#include "ui/bound/readings.h"
#include "ui/document/file_actions.h"
#include "ui/forms/text_box.h"
#include "ui/plot/chart_view.h"
#include "ui/theme/term_style.h"
#include "ui/views/field_view.h"

using namespace wavebound;

namespace {

const Problem& lesson(const std::string& name) {
  return std::ranges::find(builtInExamples(), name, &Example::name)->problem;
}

QStringList curvesOnShow(const WindowDriver& driver) {
  QStringList names;
  for (const ChartSeries& series : driver.plot()->chart().series) {
    if (!series.hidden) names << series.name;
  }
  return names;
}

}  // namespace

class LectureTest : public QObject {
  Q_OBJECT

 private slots:
  void aPinDoesNotOutliveItsProblem() {
    WindowDriver driver;
    QVERIFY(driver.load(standingWave()));
    driver.click("pin");
    Problem shorter = standingWave();
    shorter.time.end = 0.25;
    QVERIFY(driver.load(shorter));
    QCOMPARE(driver.seriesIndex("pinned run"), -1);
    QCOMPARE(driver.plot()->chart().x.max, 0.25);
    QVERIFY(driver.window().session()->kept()->runs().empty());
  }

  void enterHandsTheKeysBackUnlessTheTextIsFaulty() {
    WindowDriver driver;
    QVERIFY(driver.load(standingWave()));
    typeInto(driver, "time.end", "0.35");
    driver.press(Qt::Key_K);
    QCOMPARE(fieldText(driver, "time.end"), "0.35");
    QCOMPARE(driver.window().session()->kept()->runs().size(), 1U);
    typeInto(driver, "data.a", "1+");
    driver.press(Qt::Key_X);
    QCOMPARE(fieldText(driver, "data.a"), "1+x");
  }

  void escapePutsTheBrushAway() {
    WindowDriver driver;
    QVERIFY(driver.load(standingWave(), false));
    driver.press(Qt::Key_B);
    QCOMPARE(driver.field()->cursor().shape(), Qt::CrossCursor);
    driver.press(Qt::Key_Escape);
    QCOMPARE(driver.field()->cursor().shape(), Qt::ArrowCursor);
    QVERIFY(!driver.find<QAction>("refine")->isChecked());
  }

  void theBannerMakesWayForTheNextFormula() {
    WindowDriver driver;
    QVERIFY(driver.load(standingWave()));
    typeInto(driver, "data.a", "x-0.5");
    QVERIFY(driver.settle());
    const auto* banner = driver.find<QLabel>("fault");
    QVERIFY(banner->isVisible());
    typeInto(driver, "data.a", "1+", false);
    QVERIFY(!banner->isVisible());
    driver.press(Qt::Key_Escape);
    QVERIFY(banner->isVisible());
  }

  void theWindowShrinksOntoASmallerScreen() {
    WindowDriver driver;
    const QRect room(0, 0, 910, 512);  // 1366×768 at scale 1.5
    driver.window().fitInto(room);
    QCOMPARE(driver.window().geometry() | room, room);
  }

  void tryingALessonOutAsksNothingButOwnWorkDoes() {
    WindowDriver driver;
    driver.window().session()->hold(true);
    FileActions* files = driver.window().files();
    const Replies replies({"Cancel"});
    QVERIFY(files->replace(lesson("obstacle")));
    typeInto(driver, "parameters.w", "300");
    driver.choose("method.projection", "Ritz");
    driver.document().edit("", [](Problem& problem) { problem.domain.shapes.pop_back(); });
    QVERIFY(files->replace(lesson("lens")));
    typeInto(driver, "data.f", "sin(t)");
    QVERIFY(!files->replace(lesson("obstacle")));
  }

  void theMeshChangeLessonShowsItsOwnCurves() {
    WindowDriver driver;
    QVERIFY(driver.load(lesson("mesh-change")));
    QCOMPARE(curvesOnShow(driver).size(), 4);
    for (const char* name : {"paper", "true error", "η₁", "δ₂"}) QVERIFY2(!driver.series(name).hidden, name);
    const std::vector<Point>& points = driver.series("η₁").points;
    QVERIFY(std::abs(points.front().x - 0.21) < 0.02);  // nothing before the mesh coarsens
    QCOMPARE(std::ranges::count_if(driver.plot()->chart().series, &ChartSeries::inLegend), 4);
    driver.pick("curveMenu", "η₂ evolution");
    QVERIFY(!driver.series("η₂").hidden && driver.series("η₂").inLegend);
    driver.choose("plotChooser", "energy");
    QVERIFY(!driver.series("E").hidden);
    QVERIFY(driver.load(standingWave()));
    QVERIFY(curvesOnShow(driver).size() > 8);
    QVERIFY(!driver.series("η₁").inLegend);
    QVERIFY(!driver.plot()->chart().y.title.isEmpty());
  }

  void presentationModeKeepsTheSliders() {
    WindowDriver driver;
    QVERIFY(driver.load(standingWave()));
    auto* slider = driver.find<QSlider>("bar slider height");
    QVERIFY(!slider->isVisible());
    driver.press(Qt::Key_F9);
    QVERIFY(slider->isVisible());
    slider->setFocus();
    driver.press(Qt::Key_End);
    QCOMPARE(driver.document().problem().parameters[0].value, 2);
    QCOMPARE(driver.find<QLabel>("bar value")->text(), "height = 2");
  }

  void sharesAddUpToAHundred() {
    QCOMPARE(percentagesOf({1, 1, 1.01}), (std::vector{33, 33, 34}));
    QCOMPARE(percentagesOf({0.996, 0, 0.004}), (std::vector{100, 0, 0}));
    QCOMPARE(percentagesOf({0, 0}), (std::vector{0, 0}));
  }

  void aBoundAboveTheWaveSaysLittle() {
    HistoryRow row;
    row[Quantity::normMax] = 0.2;
    row[Quantity::bound] = 0.5;
    row[Quantity::boundSharp] = 0.05;
    QCOMPARE(boundReading(row, Quantity::bound).scale, "above max‖U‖");
    QCOMPARE(boundReading(row, Quantity::boundSharp).scale, "25% of max‖U‖");
  }

  void aFieldCanHaveAxesAndItsBarHasNoTickBesideALabel() {
    WindowDriver driver;
    QVERIFY(driver.load(standingWave(), false));
    FieldView* view = driver.field();
    const auto inkIn = [&](const QRectF& box) {
      const QImage part = view->grab(box.toRect()).toImage();
      return part.width() * part.height() - countPixels(part, themeColours().canvas, 60);
    };
    const auto leftOfTheDomain = [&] {
      return QRectF(view->positionOf({0, 1}) - QPointF(40, 0), view->positionOf({0, 0}) - QPointF(8, 0));
    };
    QCOMPARE(inkIn(leftOfTheDomain()), 0);
    const QRectF bar = FieldPainter(std::make_shared<SceneRenderer>())
                           .layOut(view->picture(), {}, view->size(), view->font())
                           .bar;
    QVERIFY(bar.height() > bar.width());
    QCOMPARE(inkIn(QRectF(bar.right() + 1, bar.top(), 4, bar.height())), 0);
    driver.press(Qt::Key_X);
    QVERIFY(inkIn(leftOfTheDomain()) > 100);
  }

  void presentationModeEnlargesTheWaveAndKeepsTheBoundInSight() {
    WindowDriver driver;
    QVERIFY(driver.load(standingWave()));
    const auto side = [&] {
      return driver.field()->positionOf({1, 0}).x() - driver.field()->positionOf({0, 0}).x();
    };
    const double before = side();
    driver.press(Qt::Key_F9);
    QVERIFY(eventually([&] { return side() > 1.5 * before; }));
    QVERIFY(!driver.window().menuBar()->isVisible());
    QVERIFY(driver.find<QLabel>("subject")->text().contains("paper’s scheme, degree 1, 8×8 grid, 100 steps"));
    driver.press(Qt::Key_2);
    QVERIFY(driver.series("η₂").highlighted);
    QCoreApplication::processEvents();
    const auto* bound = driver.find<TermButton>("term_bound");
    QCOMPARE(bound->visibleRegion().boundingRect(), bound->rect());
    driver.press(Qt::Key_F9);
    QVERIFY(eventually([&] { return std::abs(side() - before) < 4; }));
  }

  void whatToExpectWaitsToBeAskedFor() {
    WindowDriver driver;
    Problem problem = standingWave();
    problem.lesson.expect = "It doubles.";
    QVERIFY(driver.load(problem, false));
    auto* text = driver.find<QLabel>("lesson text");
    QVERIFY(!text->text().contains("doubles"));
    text->setFocus();
    for (const Qt::Key key : {Qt::Key_Tab, Qt::Key_Return}) QTest::keyClick(text, key);
    QVERIFY(eventually([&] { return text->text().contains("doubles"); }));
    QVERIFY(driver.load(problem, false) && !text->text().contains("doubles"));
  }

  void undoAndMessagesUseTheWindowsWords() {
    WindowDriver driver;
    QVERIFY(driver.load(standingWave(), false));
    driver.choose("method.scheme", "Newmark");
    QCOMPARE(driver.document().undoStack()->undoText(), "change Scheme");
    QCOMPARE(inWords(QString("Raise enclosure.degree. walls[2].where of mesh.msh")),
             "Raise Advanced ▸ Own settings ▸ Degree. wall 3 of mesh.msh");
  }

  void adviceIsTakenInOneClick() {
    WindowDriver driver;
    Problem problem = squareProblem(R"x("mesh": {"size": 0.25}, "data": {"f": "sin(9*t)"})x", 10);
    problem.domain.shapes.push_back({Rectangle{{0.5, 0.5}, {1, 1}}, Operation::subtract});
    QVERIFY(driver.load(problem));
    const auto take = [&](const char* name) {
      auto* offer = driver.find<QPushButton>(name);
      if (!offer->isVisible()) return false;
      QTest::mouseClick(offer, Qt::LeftButton);
      return driver.settle() && !offer->isVisible();
    };
    QVERIFY(take("useFlux"));
    QCOMPARE(driver.find<TermButton>("term_bound")->remark(), "✓ guaranteed");
    QTest::mouseClick(driver.find<TermButton>("term_oscillation"), Qt::LeftButton);
    QVERIFY(take("useMean"));
    QCOMPARE(driver.run().record().rows().back()[Quantity::oscillation], 0);
  }

  void theResidualEstimatorGetsAConstantThatSuitsTheSpeed() {
    WindowDriver driver;
    const auto firstTerm = [&](double speed) {
      Problem problem = standingWave();
      problem.parameters.push_back({"s", speed});
      problem.data = {.a = "s^2", .exact = "sin(pi*x)*sin(pi*y)*cos(sqrt(2)*pi*s*t)"};
      problem.time.end = 1 / speed;
      problem.estimator.elliptic = EllipticKind::flux;
      if (!driver.load(problem, false)) return 0.0;
      driver.choose("estimator.elliptic", "residual");
      return driver.settle() ? driver.run().record().rows().back()[Quantity::delta1] : 0;
    };
    QVERIFY(std::abs(firstTerm(343) / firstTerm(1) - 1) < 0.05);
  }

  void eachEtaHasAPanel() {
    WindowDriver driver;
    QVERIFY(driver.load(standingWave()));
    driver.choose("plotChooser", "a panel");
    const Chart& chart = driver.plot()->chart();
    QCOMPARE(chart.panels.size(), 4U);
    QCOMPARE(chart.panels[1].title, "η₂ evolution");
    QCOMPARE(driver.series("η₂").panel, 1);
    QCOMPARE(driver.series("η₂").points.back().y, driver.run().record().rows().back()[Quantity::eta2]);
    const QImage image = driver.plot()->grab().toImage();
    QVERIFY(countPixels(image.copy(image.width() * 3 / 4, 0, image.width() / 4, image.height() / 2),
                        colourOf(Quantity::eta2), 30) > 50);
  }

  void aCurvedWallHasNoCornerMarks() {
    WindowDriver driver;
    QVERIFY(driver.load(problemFrom(R"({"domain": {"shapes": [{"rectangle": [0, 0, 1, 1]},
      {"circle": [0.3, 0.3, 0.1], "op": "subtract"}, {"rectangle": [0.7, 0.7, 1, 1], "op": "subtract"}]},
      "mesh": {"size": 0.1}, "time": {"end": 1, "steps": 1}})"),
                        false));
    QCOMPARE(driver.field()->picture().reentrantCorners, (std::vector<Point>{{0.7, 0.7}}));
  }

  void mapCoordinatesFitBesideTheirAxis() {
    WindowDriver driver;
    QVERIFY(
        driver.load(problemFrom(R"({"domain": {"shapes": [{"rectangle": [620000, 4810000, 622400, 4812400]}]},
      "mesh": {"grid": [2, 2]}, "time": {"end": 1, "steps": 1}})"),
                    false));
    driver.press(Qt::Key_X);
    const QImage edge = driver.field()->image({800, 900}).copy(0, 60, 2, 840);
    QCOMPARE(countPixels(edge, themeColours().canvas), 2 * 840);
    QCOMPARE((Scale{620000, 622400}.ticks(5).front().label), "620000");
  }

  void helpOpensTheManual() {
    WindowDriver driver;
    driver.press(Qt::SHIFT | Qt::Key_F1);
    auto* text = driver.find<QWidget>("manualDialog")->findChild<QTextBrowser*>();
    QVERIFY(text->toPlainText().startsWith("The window"));
    emit text->anchorClicked(QUrl("first-steps.md"));
    QVERIFY(text->toPlainText().startsWith("The first ten minutes"));
  }

  void figuresCanBeLightAndNameTheirSettings() {
    WindowDriver driver;
    QVERIFY(driver.load(standingWave()));
    driver.click("dark");
    for (const char* option : {"Name the settings on figures", "Light figures in the dark theme"})
      driver.pick("exportMenu", option);
    const Replies replies({driver.path("plot.svg"), driver.path("plot.png")});
    for (int file = 0; file < 2; ++file) driver.pick("exportMenu", "Plot as PDF or SVG…");
    QVERIFY(contentOf(driver.path("plot.svg")).contains("scheme, degree 1, h = 0.177, k = 0.0100"));
    QCOMPARE(QImage(driver.path("plot.png")).pixelColor(1, 1), Qt::white);
    QVERIFY(currentAppearance().dark);
  }
};

QTEST_MAIN(LectureTest)
#include "lecture_test.moc"
