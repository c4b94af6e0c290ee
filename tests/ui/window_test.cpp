// The main job through the real window: draw, run, pause, and read the views, the plot and the panel.
#include <QLabel>
#include <QPushButton>
#include <QSplitter>
#include <QStatusBar>
#include <QTest>
#include <QUndoStack>
#include <numbers>

#include "tests/ui/window_driver.h"
#include "ui/bound/share_list.h"
#include "ui/bound/term_button.h"
#include "ui/editor/canvas.h"
#include "ui/plot/chart_view.h"
#include "ui/theme/term_style.h"
#include "ui/views/field_view.h"
#include "ui/window/run_page.h"

using namespace wavebound;

namespace {

QColor expectedColour(const FieldView* view, double value) {
  const ColourScale& colours = view->picture().colours;
  return colourAt(colours.map, colours.fraction(value), currentAppearance().dark);
}

/// The largest miss of the view's pixels, at the centres of the cells away from the walls.
int worstPixel(FieldView* view, const Box& inside) {
  const QImage image = view->grab().toImage();
  const Frame& frame = *view->picture().frame;
  const Mesh& mesh = *frame.display->mesh;
  const std::vector<double>& values = valuesOf(frame, view->picture().layer);
  int worst = 0;
  int checked = 0;
  for (int cell = 0; cell < mesh.cellCount(); ++cell) {
    const Point centre = cellCentre(mesh, cell);
    if (centre.x < inside.low.x || centre.x > inside.high.x || centre.y < inside.low.y ||
        centre.y > inside.high.y)
      continue;
    double value = 0;
    if (std::holds_alternative<Quantity>(view->picture().layer)) {
      value = values[cell];
    } else {
      for (const int corner : mesh.cell(cell)) value += values[corner] / 3;
    }
    const QPointF at = view->positionOf(centre) * image.devicePixelRatio();
    worst = std::max(worst, colourDistance(image.pixel(static_cast<int>(at.x()), static_cast<int>(at.y())),
                                           expectedColour(view, value)));
    ++checked;
  }
  return checked > 20 ? worst : 255;
}

}  // namespace

class WindowTest : public QObject {
  Q_OBJECT

 private slots:
  void drawsRunsPausesAndAgreesWithTheCommandLine() {
    WindowDriver driver;
    QVERIFY(driver.load(
        squareProblem(R"x("mesh": {"size": 0.08}, "data": {"u0": "exp(-30*((x-0.45)^2+(y-0.4)^2))"})x", 400),
        false));
    driver.click("draw");
    driver.click("editor polygon");
    auto* canvas = driver.find<Canvas>("canvas");
    const std::vector<Point> corners{{0.1, 0}, {0.9, 0}, {1, 0.7}, {0.5, 1}, {0, 0.7}};
    driver.document().edit("clear", [](Problem& problem) { problem.domain.shapes.clear(); });
    for (std::size_t i = 0; i <= corners.size(); ++i) {
      const QPointF at = canvas->viewport().toPixel(corners[i % corners.size()]);
      hoverMouse(canvas, at);
      dragMouse(canvas, {at});
    }
    QCOMPARE(driver.document().problem().domain.shapes, std::vector<Shape>{{Polygon{corners}}});

    driver.choose("speed", "speed 1×");
    QTest::mouseClick(driver.find<QPushButton>("done"), Qt::LeftButton);
    QVERIFY(eventually([&] { return driver.run().record().rows().size() > 20; }));
    driver.click("play");
    QVERIFY(driver.settle());
    const std::size_t count = driver.run().record().rows().size();
    QVERIFY(count < 401);

    QVERIFY(worstPixel(driver.field(), {{0.2, 0.1}, {0.8, 0.7}}) < 20);
    QVERIFY(worstPixel(driver.indicator(), {{0.2, 0.1}, {0.8, 0.7}}) < 4);
    QVERIFY(colourShownAt(driver.field(), {0.45, 0.4}).blue() < 100);
    for (FieldView* view : {driver.field(), driver.indicator()})
      QCOMPARE(colourShownAt(view, {0.1, 0.95}), themeColours().canvas);

    std::vector<HistoryRow> expected = commandLineRows(driver);
    QCOMPARE(expected.size(), 401U);
    expected.resize(count);
    QVERIFY(sameRows(driver.run().record().rows(), expected));
    for (const Quantity quantity : {Quantity::bound, Quantity::boundSharp, Quantity::eta2, Quantity::eta4,
                                    Quantity::delta1, Quantity::delta2}) {
      const std::vector<Point>& points = driver.series(labelOf(quantity)).points;
      QVERIFY(points.size() + 2 >= count);
      for (const Point& point : points) {
        QVERIFY(std::abs(point.y / expected.at(std::lround(400 * point.x))[quantity] - 1) < 1e-8);
      }
      QCOMPARE(driver.find<TermButton>("term_" + toText(term(quantity).column))->value(), points.back().y);
    }
    QCOMPARE(driver.series("η₁").name, "η₁ mesh change = 0");
    QVERIFY(driver.plot()->chart().y.logarithmic);
    QVERIFY(countPixels(driver.plot()->grab().toImage(), colourOf(Quantity::eta2)) > 100);
    QCOMPARE(driver.find<TermButton>("term_bound")->remark(), "✓ guaranteed");

    driver.click("step");
    QVERIFY(driver.settle());
    QCOMPARE(driver.run().record().rows().size(), count + 1);
    driver.click("reset");
    QCOMPARE(driver.field()->picture().frame->row.step(), 0);
  }

  void higherDegreesAreDrawnSmooth_data() {
    QTest::addColumn<QString>("cells");
    for (const char* cells : {"triangles", "quadrilaterals"}) QTest::newRow(cells) << cells;
  }

  void higherDegreesAreDrawnSmooth() {
    QFETCH(QString, cells);
    WindowDriver driver;
    const QString keys =
        R"x("mesh": {"grid": [2, 2], "degree": 4, "cells": "%1"}, "data": {"exact": "sin(pi*x)*sin(pi*y)"})x";
    QVERIFY(driver.load(squareProblem(keys.arg(cells).toStdString(), 1), false));
    for (const Point point : {Point{0.21, 0.33}, {0.62, 0.85}, {0.9, 0.4}}) {
      const double exact = std::sin(std::numbers::pi * point.x) * std::sin(std::numbers::pi * point.y);
      QVERIFY(colourDistance(colourShownAt(driver.field(), point), expectedColour(driver.field(), exact)) <
              8);
    }
  }

  void theViewsShareOneCamera() {
    WindowDriver driver;
    QVERIFY(driver.load(standingWave(), false));
    const Point point{0.3, 0.6};
    const QPointF start = driver.field()->positionOf(point);
    const double side = driver.field()->positionOf({1, 0}).x() - driver.field()->positionOf({0, 0}).x();
    const QColor colour = colourShownAt(driver.field(), point);
    turnWheel(driver.field(), start, 4);
    dragMouse(driver.indicator(), {start, start + QPointF(30, -20)});
    for (FieldView* view : {driver.field(), driver.indicator()}) {
      QVERIFY(QLineF(view->positionOf(point), start + QPointF(30, -20)).length() < 2);
      QVERIFY(view->positionOf({1, 0}).x() - view->positionOf({0, 0}).x() > 2 * side);
    }
    QVERIFY(colourDistance(colourShownAt(driver.field(), point), colour) < 6);
    driver.click("fit");
    QCOMPARE(driver.field()->positionOf(point), start);

    const Point onAnEdge{0.5, 0.06};
    const QColor plain = colourShownAt(driver.field(), onAnEdge);
    driver.click("fieldMesh");
    QVERIFY(colourShownAt(driver.field(), onAnEdge).lightness() < plain.lightness() - 15);
  }

  void thePanelGivesSharesAndEffectivities() {
    WindowDriver driver;
    QVERIFY(driver.load(standingWave()));
    const HistoryRow& last = driver.run().record().rows().back();
    for (const ShareList* list : driver.window().findChildren<ShareList*>()) {
      int percent = 0;
      for (const TermButton* button : list->findChildren<TermButton*>())
        percent += QString(button->remark()).remove('%').toInt();
      QCOMPARE(percent, 100);
    }
    const auto* evolution = driver.find<TermButton>("term_eta2");
    QCOMPARE(evolution->text(), "2η₂ evolution");
    QCOMPARE(evolution->reading().number, prettyNumber(2 * last[Quantity::eta2], 2));
    QVERIFY(!driver.indicator()->picture().caption.contains("total"));
    QCOMPARE(driver.find<TermButton>("term_error")->value(), last[Quantity::errorMax]);
    QCOMPARE(driver.find<TermButton>("term_bound_sharp")->reading().aside,
             "effectivity " + prettyNumber(last[Quantity::boundSharp] / last[Quantity::errorMax]));
  }

  void anEstimateSaysWhyAndMarksTheCorner() {
    WindowDriver driver;
    Problem problem = squareProblem(R"x("mesh": {"size": 0.2})x", 2);
    problem.domain.shapes.push_back({Rectangle{{0.5, 0.5}, {1, 1}}, Operation::subtract});
    QVERIFY(driver.load(problem));
    QCOMPARE(driver.find<TermButton>("term_bound")->remark(), "only an estimate");
    QVERIFY(driver.find<QLabel>("reasons")->text().contains("re-entrant"));
    const QImage image = driver.field()->grab().toImage();
    const QPoint corner = (driver.field()->positionOf({0.5, 0.5}) * image.devicePixelRatio()).toPoint();
    const QRect around(corner - QPoint(12, 12), QSize(24, 24));
    QVERIFY(countPixels(image.copy(around), themeColours().warning, 40) > 10);
    driver.press(Qt::Key_R);
    QCOMPARE(countPixels(driver.field()->grab().toImage().copy(around), themeColours().warning, 40), 0);
  }

  void aVaryingMediumIsOutlined() {
    WindowDriver driver;
    QVERIFY(driver.load(squareProblem(R"x("mesh": {"grid": [7, 7]}, "data": {"a": "1+2*x"})x", 2)));
    QCOMPARE(driver.field()->picture().medium->level, 2);
    QVERIFY(colourDistance(colourShownAt(driver.field(), {0.5, 0.3}), themeColours().good) < 110);
    QCOMPARE(colourShownAt(driver.field(), {0.6, 0.3}), expectedColour(driver.field(), 0));
    QVERIFY(driver.load(standingWave(), false));
    QVERIFY(!driver.field()->picture().medium);
  }

  void anAdaptiveRunReportsItsOutcome() {
    WindowDriver driver;
    Problem problem = standingWave();
    problem.adapt = AdaptSettings{.tolerance = 0.1};
    QVERIFY(driver.load(problem));
    QCOMPARE(driver.find<QLabel>("adaptation")->text(), "✓ The tolerance 0.1 was met.");
    QCOMPARE(driver.series("tolerance").points, (std::vector<Point>{{0, 0.1}, {1, 0.1}}));
    QCOMPARE(driver.find<QWidget>("Time section")->accessibleDescription(), "adapted steps to 1");
    problem.adapt = AdaptSettings{.tolerance = 0.01, .time = false, .maxDofs = 100};
    QVERIFY(driver.load(problem));
    QVERIFY(driver.find<QLabel>("adaptation")->text().startsWith("The tolerance 0.01 was missed. "));
  }

  void badInputLeavesTheResults() {
    WindowDriver driver;
    QVERIFY(driver.load(standingWave()));
    const QImage before = driver.field()->image({400, 300});
    const std::vector<Point> curve = driver.series("η₂").points;
    driver.document().edit("a", [](Problem& problem) { problem.data.a = "x-0.5"; });
    QVERIFY(driver.settle());
    const auto* fault = driver.find<QLabel>("fault");
    QVERIFY(fault->isVisible() && fault->text().startsWith("Data ▸ a: "));
    QCOMPARE(fault->textFormat(), Qt::PlainText);
    QCOMPARE(driver.field()->image({400, 300}), before);
    QCOMPARE(driver.series("η₂").points, curve);
    driver.click("undo");
    QVERIFY(driver.settle());
    QVERIFY(!fault->isVisible());
  }

  void theBrushChangesTheRunAndTheCommandLineRepeatsIt() {
    WindowDriver driver;
    QVERIFY(driver.load(standingWave(), false));
    const auto row = [&] { return driver.run().record().rows().back(); };
    const double cells = row()[Quantity::cells];
    const auto stroke = [&](const QString& tool) {
      driver.click(tool);
      dragMouse(driver.indicator(),
                {driver.indicator()->positionOf({0.3, 0.5}), driver.indicator()->positionOf({0.7, 0.5})});
      return driver.settle();
    };
    QVERIFY(stroke("refine"));
    QVERIFY(row().step() == 1 && row()[Quantity::cells] > cells && row()[Quantity::eta1] < 1e-12);
    for (int i = 0; i < 4; ++i) driver.click("step");
    QVERIFY(driver.settle());
    QVERIFY(stroke("coarsen"));
    QVERIFY(row().step() == 6 && row()[Quantity::cells] == cells && row()[Quantity::eta1] > 1e-6);
    QCOMPARE(driver.plot()->chart().marks,
             (std::vector{driver.run().record().rows()[1].time(), row().time()}));

    driver.click("play");
    QVERIFY(driver.settle());
    driver.choose("indicatorChooser", "η₁");
    QVERIFY(driver.indicator()->picture().frame->indicators[Quantity::eta1].total > 0);
    QVERIFY(sameRows(driver.run().record().rows(), commandLineRows(driver)));

    driver.run().seek(0.5);
    QVERIFY(stroke("refine"));
    QCOMPARE(driver.document().problem().mesh.strokes.back().time, 0.5);
    QVERIFY(row()[Quantity::cells] > cells);
  }

  void theBrushSaysWhenItCannotWork() {
    WindowDriver driver;
    QVERIFY(driver.load(squareProblem(R"x("mesh": {"grid": [4, 4], "cells": "quadrilaterals"})x", 4), false));
    driver.click("refine");
    dragMouse(driver.field(), {driver.field()->positionOf({0.5, 0.5})});
    QVERIFY(driver.settle());
    QVERIFY(driver.window().statusBar()->currentMessage().contains("triangles"));
    QVERIFY(!driver.document().modified());
  }

  void theLayoutIsRemembered() {
    WindowDriver driver;
    driver.window().runPage()->splitter()->setSizes({200, 400});
    driver.click("boundPanel");
    driver.click("dark");
    QVERIFY(driver.window().close());
    QCOMPARE(MainWindow::rememberedAppearance(), Appearance{.dark = true});
    MainWindow next;
    next.show();
    QVERIFY(QTest::qWaitForWindowExposed(&next, patienceMs));
    QVERIFY(!next.findChild<TermButton*>()->isVisible());
    const QList<int> heights = next.runPage()->splitter()->sizes();
    QVERIFY(heights[1] > 1.5 * heights[0]);
  }
};

QTEST_MAIN(WindowTest)
#include "window_test.moc"
