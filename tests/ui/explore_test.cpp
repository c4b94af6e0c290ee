// The ways to explore a run, through the real widgets.
#include <QDialog>
#include <QInputDialog>
#include <QLabel>
#include <QMenuBar>
#include <QSlider>
#include <QTest>
#include <QTextBrowser>
#include <numbers>

#include "solver/io/examples.h"
#include "tests/ui/window_driver.h"
#include "ui/bound/term_button.h"
#include "ui/plot/chart_view.h"
#include "ui/plot/figures.h"
#include "ui/theme/term_style.h"
#include "ui/views/field_view.h"

using namespace wavebound;

namespace {

/// The solution of standingWave().
double exactAt(Point point, double time) {
  constexpr double pi = std::numbers::pi;
  return std::sin(pi * point.x) * std::sin(pi * point.y) * std::cos(std::numbers::sqrt2 * pi * time);
}

double hoveredNumber(FieldView* view, Point point) {
  hoverMouse(view, view->positionOf(point));
  return view->hoverText().section('\n', 0, 0).section("= ", 1).replace("−", "-").toDouble();
}

}  // namespace

class ExploreTest : public QObject {
  Q_OBJECT

  std::optional<WindowDriver> driver_;

  const HistoryRow& lastRow() { return driver_->run().record().rows().back(); }
  double timeShown() const { return driver_->field()->picture().frame->row.time(); }

 private slots:
  void init() { QVERIFY(driver_.emplace().load(standingWave())); }
  void cleanup() { driver_.reset(); }

  void choosingATermLinksThePanelTheMapAndThePlot() {
    const auto chosenIs = [&](Quantity quantity) {
      return driver_->indicator()->picture().layer == Layer(quantity) &&
             driver_->series(labelOf(quantity)).highlighted && !driver_->series(labelOf(quantity)).hidden &&
             driver_->find<QLabel>("formula")->text() == toText(term(quantity).formula) &&
             driver_->find<QLabel>("explanation")->text().endsWith(toText(term(quantity).remedy));
    };
    QTest::mouseClick(driver_->find<TermButton>("term_eta2"), Qt::LeftButton);
    QVERIFY(chosenIs(Quantity::eta2));
    driver_->choose("indicatorChooser", "θ");
    QVERIFY(chosenIs(Quantity::theta) && !driver_->series("η₂").highlighted);
    dragMouse(driver_->plot(), {driver_->plot()->legendEntry(driver_->seriesIndex("true error")).center()});
    QVERIFY(chosenIs(Quantity::error));
    driver_->press({Qt::Key_4});
    QVERIFY(chosenIs(Quantity::eta4));
  }

  void aHiddenCurveStaysHiddenInTheNextRun() {
    dragMouse(driver_->plot(),
              {driver_->plot()->legendEntry(driver_->seriesIndex("η₂")).topLeft() + QPointF(8, 8)});
    driver_->document().edit("", [](Problem& problem) { problem.time.steps = 50; });
    QVERIFY(driver_->settle());
    QVERIFY(driver_->series("η₂").hidden && !driver_->series("η₄").hidden);
    driver_->click("logPlot");
    QVERIFY(!driver_->plot()->chart().y.logarithmic);
    QCOMPARE(driver_->series("η₁").points.back(), (Point{1, 0}));
  }

  void aSliderRestartsTheRunAndAPinKeepsTheOldOne() {
    const HistoryRow before = lastRow();
    driver_->click("pin");
    driver_->press(Qt::Key_2);
    driver_->find<QSlider>("parameters.height slider")->setFocus();
    driver_->press(Qt::Key_End);
    QVERIFY(driver_->settle());
    QCOMPARE(driver_->document().problem().parameters[0].value, 2);
    // The problem is linear in its height.
    QVERIFY(std::abs(lastRow()[Quantity::bound] / before[Quantity::bound] - 2) < 1e-6);
    QCOMPARE(driver_->series("η₂ evolution").points.back().y, lastRow()[Quantity::eta2]);
    QCOMPARE(driver_->series("η₂ evolution, pinned").points.back().y, before[Quantity::eta2]);
    QCOMPARE(driver_->find<QLabel>("differences")->toolTip(), "<p>height = 1 → height = 2</p>");
    QCOMPARE(driver_->find<TermButton>("term_eta2")->reading().ratio, "×2.0");
    QCOMPARE(driver_->seriesIndex("η₄ time reconstruction, pinned"), -1);
    driver_->click("unpin");
    QCOMPARE(driver_->seriesIndex("pinned run"), -1);
  }

  void theTimelineKeepsEverythingInStep() {
    const ColourScale colours = driver_->field()->picture().colours;
    auto* slider = driver_->find<QWidget>("timeSlider");
    dragMouse(slider, {QPointF(20, 8), QPointF(slider->width() / 3.0, 8)});
    QVERIFY(timeShown() > 0.3 && timeShown() < 0.5);
    const HistoryRow& row = driver_->run().record().rows()[driver_->field()->picture().frame->row.step()];
    QCOMPARE(driver_->indicator()->picture().frame->row.time(), row.time());
    QCOMPARE(driver_->plot()->chart().cursor, row.time());
    QCOMPARE(driver_->find<TermButton>("term_bound")->value(), row[Quantity::bound]);
    QCOMPARE(driver_->field()->picture().colours, colours);

    dragMouse(driver_->plot(), {driver_->plot()->positionOf({0.1, *driver_->plot()->chart().y.min * 1.05})});
    QCOMPARE(timeShown(), 0.1);
    std::vector<double> times;
    connect(&driver_->run(), &RunController::changed, driver_->field(),
            [&] { times.push_back(timeShown()); });
    driver_->press({Qt::Key_Space});
    QVERIFY(driver_->settle());
    QVERIFY(std::ranges::is_sorted(times) && times.front() == 0.1 && times.back() == 1);
    QCOMPARE(driver_->find<QAction>("play")->text(), "Replay");
    driver_->run().disconnect(driver_->field());
  }

  void scrubbingWorksDuringARun() {
    driver_->choose("speed", "speed ½×");
    driver_->click("reset");
    driver_->click("play");
    QVERIFY(eventually([&] { return lastRow().step() >= 2; }));
    dragMouse(driver_->find<QWidget>("timeSlider"), {QPointF(0, 8)});
    QVERIFY(timeShown() == 0 && driver_->run().playing());
    driver_->choose("speed", "full speed");
    QVERIFY(driver_->settle());
    QCOMPARE(timeShown(), 1);
  }

  void hoveringReadsEveryField() {
    const Point point{0.375, 0.5};
    const double solution = hoveredNumber(driver_->field(), point);
    QVERIFY(driver_->indicator()->hoverText().contains("\nη₂  "));
    driver_->choose("fieldChooser", "exact");
    QVERIFY(std::abs(hoveredNumber(driver_->field(), point) - exactAt(point, 1)) < 1e-3);
    driver_->choose("fieldChooser", "error");
    QVERIFY(std::abs(hoveredNumber(driver_->field(), point) - (solution - exactAt(point, 1))) < 1e-3);
    driver_->choose("fieldChooser", "velocity");
    const double velocity = (exactAt(point, 1.001) - exactAt(point, 0.999)) / 0.002;
    QVERIFY(std::abs(hoveredNumber(driver_->field(), point) / velocity - 1) < 0.25);
    hoverMouse(driver_->field(), driver_->field()->positionOf({1.01, 0.5}));
    QCOMPARE(driver_->field()->hoverText(), "");
  }

  void theEnrichedEstimatorOffersItsReconstruction() {
    driver_->document().edit("",
                             [](Problem& problem) { problem.estimator.elliptic = EllipticKind::enriched; });
    QVERIFY(driver_->settle());
    const Point point{0.44, 0.56};
    const double solution = hoveredNumber(driver_->field(), point);
    driver_->choose("fieldChooser", "reconstruction");
    const double reconstruction = hoveredNumber(driver_->field(), point);
    driver_->choose("fieldChooser", "gap");
    QVERIFY(reconstruction != solution);
    QVERIFY(std::abs(hoveredNumber(driver_->field(), point) - (reconstruction - solution)) < 2e-4);
    QVERIFY(driver_->load(standingWave()));
    QVERIFY(driver_->field()->picture().layer == Layer(FieldKind::solution));
  }

  void theOtherPlotsShowTheirColumns() {
    using enum Quantity;
    driver_->choose("plotChooser", "increments");
    double sum = 0;
    for (const Point& point : driver_->series("η₂").points) sum += point.y;
    QCOMPARE(sum, lastRow()[eta2]);
    driver_->choose("plotChooser", "effectivity");
    QCOMPARE(driver_->series("sharp").points.back().y, lastRow()[boundSharp] / lastRow()[errorMax]);
    driver_->choose("plotChooser", "energy");
    QCOMPARE(driver_->series("E").points.back().y, lastRow()[energy]);
    driver_->choose("plotChooser", "unknowns");
    QCOMPARE(driver_->series("N").points.back().y, 49);
    QCOMPARE(driver_->series("k").points.back().y, 0.01);
    QVERIFY(driver_->series("k").onRightAxis);
  }

  void theColoursCanBeChosen() {
    driver_->press({Qt::Key_Home});
    const Point point{0.125, 0.125};
    const double value = hoveredNumber(driver_->field(), point);
    hoverMouse(driver_->field(), {0, 0});
    const auto shows = [&](double fraction) {
      return colourDistance(colourShownAt(driver_->field(), point),
                            colourAt(ColourMap::inferno, fraction, false)) < 10;
    };
    const double limit = driver_->field()->picture().colours.limit;
    driver_->pick("fieldColours", "Inferno");
    QVERIFY(shows(0.5 + 0.5 * value / limit));
    driver_->pick("fieldColours", "Logarithmic scale");
    QVERIFY(shows(1 + 0.5 * std::log10(value / limit) / ColourScale::decades));
    QTimer::singleShot(0, [&] {
      auto* dialog = driver_->window().findChild<QInputDialog*>();
      dialog->setTextValue("1/4");
      dialog->accept();
    });
    driver_->pick("fieldColours", "Fixed range…");
    QVERIFY(driver_->field()->picture().colours.limit == 0.25 && driver_->field()->picture().clipped);
    driver_->pick("fieldColours", "Range of each frame");
    driver_->run().seek(0.35);
    QVERIFY(driver_->field()->picture().colours.limit <= 0.1);
  }

  void theSurfaceRisesWithTheWaveAndTurns() {
    driver_->click("surface");
    const auto meanHeightOfColour = [&](double time) {
      driver_->run().seek(time);
      const QImage image = driver_->field()->grab().toImage();
      double sum = 0;
      int count = 0;
      for (int y = 0; y < image.height(); ++y) {
        if (image.pixelColor(image.width() * 2 / 5, y).hsvSaturation() < 120) continue;
        sum += 1 - 1.0 * y / image.height();
        ++count;
      }
      return sum / count;
    };
    QVERIFY(meanHeightOfColour(0) > meanHeightOfColour(0.71) + 0.04);
    const QImage before = driver_->field()->image({300, 200});
    const QPointF flat = driver_->indicator()->positionOf({0, 0});
    dragMouse(driver_->field(), {QPointF(100, 100), QPointF(160, 80)});
    QVERIFY(driver_->field()->image({300, 200}) != before);
    QCOMPARE(driver_->indicator()->positionOf({0, 0}), flat);
  }

  void themesAndPresentationReachEveryView() {
    const int smallType = driver_->plot()->fontMetrics().height();
    driver_->press({Qt::Key_F8});
    driver_->press({Qt::Key_F9});
    QVERIFY(eventually([&] { return driver_->plot()->fontMetrics().height() > 1.3 * smallType; }));
    for (QWidget* view :
         std::initializer_list<QWidget*>{driver_->field(), driver_->indicator(), driver_->plot()}) {
      QVERIFY(view->grab().toImage().pixelColor(2, view->height() / 2).lightness() < 40);
    }
    const QSize least = driver_->window().minimumSizeHint();
    QVERIFY(least.width() <= 1366 && least.height() <= 700);
  }

  void picturesOfAnySizeLookAlike() {
    const auto difference = [](const QImage& small, const QImage& large) {
      const auto shrunk = [](const QImage& image) {
        return image.scaled(60, 40, Qt::IgnoreAspectRatio, Qt::SmoothTransformation);
      };
      const QImage a = shrunk(small);
      const QImage b = shrunk(large);
      int worst = 0;
      for (int i = 0; i < 60 * 40; ++i)
        worst = std::max(worst, colourDistance(a.pixel(i % 60, i / 60), b.pixel(i % 60, i / 60)));
      return worst;
    };
    QVERIFY(difference(driver_->indicator()->image({900, 600}), driver_->indicator()->image({3600, 2400})) <
            25);
    QVERIFY(difference(widgetImage(&driver_->window(), {1366, 768}),
                       widgetImage(&driver_->window(), {4098, 2304})) < 25);
  }

  void everyShortcutIsUniqueAndListed() {
    QStringList keys;
    for (const QAction* action : driver_->window().findChildren<QAction*>()) {
      for (const QKeySequence& key : action->shortcuts()) keys << key.toString();
    }
    QVERIFY(keys.size() > 30);
    QCOMPARE(keys.removeDuplicates(), 0);
    driver_->press({Qt::Key_F1});
    const QString help = driver_->find<QDialog>("keysDialog")->findChild<QTextBrowser*>()->toPlainText();
    QVERIFY(help.contains("Ctrl+R") && help.contains("Refining brush"));
  }

  void aProblemOpensOnTheViewsThatItsLessonNames() {
    Problem problem = standingWave();
    problem.estimator.elliptic = EllipticKind::enriched;
    problem.lesson = {.term = "eta4", .field = "reconstruction_gap", .plot = "increments"};
    QVERIFY(driver_->load(problem));
    QVERIFY(driver_->field()->picture().layer == Layer(FieldKind::reconstructionGap));
    QVERIFY(driver_->indicator()->picture().layer == Layer(Quantity::eta4));
    QVERIFY(driver_->series("η₄").highlighted && driver_->seriesIndex("true error") < 0);

    driver_->choose("fieldChooser", "velocity");
    driver_->document().edit("", [](Problem& edited) { edited.time.steps = 10; });
    QVERIFY(driver_->settle());
    QVERIFY(driver_->field()->picture().layer == Layer(FieldKind::velocity));

    QVERIFY(driver_->load(standingWave()));
    QVERIFY(driver_->field()->picture().layer == Layer(FieldKind::solution));
    QVERIFY(driver_->indicator()->picture().layer == Layer(Quantity::delta1));
    QVERIFY(!driver_->series("η₄").highlighted && driver_->seriesIndex("true error") >= 0);
  }

  void anExampleFromTheGalleryRunsWithItsLesson() {
    driver_->click("examples");
    QTest::mouseClick(driver_->find<QWidget>("run example"), Qt::LeftButton);
    const Problem& first = builtInExamples().front().problem;
    QVERIFY(eventually([&] { return driver_->run().record().problem() == first && lastRow().step() > 0; }));
    const auto* lesson = driver_->window().centralWidget()->findChild<QLabel*>("lesson text");
    QVERIFY(lesson->isVisible() &&
            lesson->text().contains(QString::fromStdString(first.lesson.watch).toHtmlEscaped()));
  }
};

QTEST_MAIN(ExploreTest)
#include "explore_test.moc"
