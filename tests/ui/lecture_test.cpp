// Going from lesson to lesson in front of a class: keys, prompts, curves, colours and figures.
#include <QLabel>
#include <QSlider>
#include <QTest>

#include "solver/io/examples.h"
#include "tests/ui/dialog_driver.h"
#include "ui/bound/readings.h"
#include "ui/document/file_actions.h"
#include "ui/forms/text_box.h"
#include "ui/plot/chart_view.h"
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
    QVERIFY(!driver.find<QAction>("pin")->isChecked());
  }

  void enterHandsTheKeysBackUnlessTheTextIsFaulty() {
    WindowDriver driver;
    QVERIFY(driver.load(standingWave()));
    typeInto(driver, "time.end", "0.35");
    driver.press(Qt::Key_K);
    QCOMPARE(fieldText(driver, "time.end"), "0.35");
    QVERIFY(driver.find<QAction>("pin")->isChecked());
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

  void theMeshChangeLessonShowsEverySpikeAndNothingElse() {
    WindowDriver driver;
    QVERIFY(driver.load(lesson("mesh-change")));
    QCOMPARE(curvesOnShow(driver), QStringList{"η₁ mesh change"});
    const std::vector<Point>& points = driver.series("η₁").points;
    int spikes = 0;
    for (std::size_t i = 1; i < points.size(); ++i)
      spikes += driver.plot()->positionOf(points[i - 1]).y() - driver.plot()->positionOf(points[i]).y() > 20;
    QCOMPARE(spikes, 10);
    driver.choose("plotChooser", "energy");
    QVERIFY(!driver.series("E").hidden);
    QVERIFY(driver.load(standingWave()));
    QVERIFY(curvesOnShow(driver).size() > 8);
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
    QCOMPARE(boundReading(row, Quantity::bound).scale, "250%: says little");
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
};

QTEST_MAIN(LectureTest)
#include "lecture_test.moc"
