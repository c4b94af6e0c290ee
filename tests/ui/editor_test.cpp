// The domain editor, worked with the mouse and the keys in the real window.
#include <QLabel>
#include <QListWidget>
#include <QPushButton>
#include <QTest>
#include <QUndoStack>
#include <numbers>

#include "solver/problem/wave_data.h"
#include "tests/ui/editor_driver.h"

using namespace wavebound;
using std::numbers::pi;

class EditorTest : public QObject {
  Q_OBJECT

 private slots:
  void drawEditUndoSaveAndReopenADomainWithAHole() {
    Editor editor;
    editor.startFrom("Empty page");
    editor.drag({{0.101, 0.199}, {0.5, 0.5}, {0.899, 0.801}});
    editor.use("subtract");
    editor.use("circle");
    editor.drag({{0.4, 0.5}, {0.5, 0.5}});
    const Shape plate{Rectangle{{0.1, 0.2}, {0.9, 0.8}}};
    const auto withHole = [&](Point centre, double radius) {
      return std::vector{plate, Shape{Circle{centre, radius}, Operation::subtract}};
    };
    QCOMPARE(editor.shapes(), withHole({0.4, 0.5}, 0.1));
    QCOMPARE(editor.mesh().holes, 1);
    QVERIFY(std::abs(editor.mesh().area - (0.48 - pi * 0.01)) < 2e-4);
    QVERIFY(editor.find<QLabel>("mesh report")
                ->text()
                .contains(QString::number(editor.mesh().leastAngleDegrees, 'f', 1)));

    editor.use("select");
    editor.drag({{0.4, 0.5}, {0.5, 0.5}, {0.6, 0.5}});
    editor.drag({{0.7, 0.5}, {0.75, 0.5}, {0.8, 0.5}});
    QCOMPARE(editor.shapes(), withHole({0.6, 0.5}, 0.2));
    editor.press(QKeySequence::Undo);
    QCOMPARE(editor.shapes(), withHole({0.6, 0.5}, 0.1));
    editor.press(QKeySequence::Undo);
    QCOMPARE(editor.shapes(), withHole({0.4, 0.5}, 0.1));
    editor.click("redo");
    typeInto(editor, "circle radius", "1/8");
    QCOMPARE(editor.shapes(), withHole({0.6, 0.5}, 0.125));

    const Problem drawn = editor.document().problem();
    const Replies replies({editor.path("hole"), editor.path("hole.json")});
    editor.press(QKeySequence::Save);
    editor.press(QKeySequence::New);
    QCOMPARE(editor.shapes().size(), 1);
    editor.press(QKeySequence::Open);
    QVERIFY(eventually([&] { return editor.document().problem() == drawn; }));
    clickButton(editor, "done");
    QVERIFY(editor.settle());
    QCOMPARE(measure(*editor.run().shown()->frame->display->mesh).holes, 1);
  }

  void aDoubleSlitTakesThreeDrags() {
    Editor editor;
    editor.use("rectangle");
    editor.drag({{0.5, 0.4}, {0.6, 0.6}});
    QCOMPARE(editor.shapes().back().operation, Operation::add);
    clickButton(editor, "cut out");
    editor.drag({{0.5, 1.1}, {0.6, 0.7}});
    editor.drag({{0.6, 0}, {0.5, 0.3}});
    QCOMPARE(editor.mesh().area, 0.92);
    QCOMPARE(editor.mesh().holes, 1);
    QCOMPARE(editor.mesh().pieces, 1);
  }

  void verticesAreDraggedInsertedRemovedAndTyped() {
    Editor editor;
    editor.startFrom("Empty page");
    editor.key(Qt::Key_P);
    for (const Point point : {Point{0, 0}, {1, 0}, {0.3, 0.3}}) editor.tap(point);
    editor.key(Qt::Key_Backspace);
    for (const Point point : {Point{1, 1}, {0, 1}, {0, 0}}) editor.tap(point);
    QCOMPARE(editor.vertices(), (std::vector<Point>{{0, 0}, {1, 0}, {1, 1}, {0, 1}}));

    editor.key(Qt::Key_Escape);
    editor.drag({{1, 1}, {0.8, 0.8}});
    editor.drag({{0, 0.5}, {0.2, 0.4}});
    QCOMPARE(editor.vertices(), (std::vector<Point>{{0, 0}, {1, 0}, {0.8, 0.8}, {0, 1}, {0.2, 0.4}}));
    editor.doubleClick({0, 1});
    editor.doubleClick({0.2, 0});
    typeInto(editor, "polygon vertex y", "−0.125");
    QCOMPARE(editor.vertices(), (std::vector<Point>{{0, 0}, {0.2, -0.125}, {1, 0}, {0.8, 0.8}, {0.2, 0.4}}));
    for (const Point point : {Point{0.2, 0.4}, {0, 0}, {1, 0}}) {
      editor.tap(point);
      editor.key(Qt::Key_Delete);
    }
    QCOMPARE(editor.vertices().size(), 3);

    typeInto(editor, "polygon vertices", "0 0\n0,5 1\n1 0", false);
    QVERIFY(faultBeside(editor, "polygon vertices").contains("0.5"));
    typeInto(editor, "polygon vertices", "0 0\n0.5,1\n1; 0", false);
    QVERIFY(eventually([&] { return editor.vertices() == std::vector<Point>{{0, 0}, {0.5, 1}, {1, 0}}; }));
  }

  void aCrossingIsMarkedWhereItIs() {
    Editor editor;
    editor.use("polygon");
    for (const Point point : {Point{0.2, 0.2}, {0.8, 0.6}, {0.8, 0.2}, {0.2, 0.6}}) editor.tap(point);
    editor.key(Qt::Key_Return);
    QCOMPARE(editor.mesh().cells, 0);
    QVERIFY(editor.find<QLabel>("mesh report")
                ->text()
                .startsWith("Shape 2: The outline crosses itself at (0.5, 0.4)"));
    const QImage round =
        editor.canvas->grab(QRect(editor.pixel({0.5, 0.4}).toPoint() - QPoint(14, 14), QSize(28, 28)))
            .toImage();
    QVERIFY(countPixels(round, themeColours().error) > 40);
    editor.key(Qt::Key_Delete);
    QCOMPARE(editor.mesh().area, 1.0);
  }

  void freehandAndEllipseIntersect() {
    Editor editor;
    editor.use("intersect");
    editor.use("ellipse");
    editor.drag({{0, 0.2}, {1, 0.8}});
    QCOMPARE(editor.shapes().back(), (Shape{Ellipse{{0.5, 0.5}, 0.5, 0.3}, Operation::intersect}));
    // A hand overshoots its start, and crosses its own line.
    std::vector<Point> stroke;
    for (int step = 0; step <= 106; ++step) {
      const double radius = 0.2 - 0.0012 * (std::max(0, 8 - step) + 2 * std::max(0, step - 98));
      stroke.push_back(Point{0.5, 0.5} + radius * Point{std::cos(step * pi / 50), std::sin(step * pi / 50)});
    }
    editor.use("freehand");
    editor.drag(stroke);
    QVERIFY(editor.vertices().size() < 60);
    QVERIFY(std::abs(editor.mesh().area / (pi * 0.04) - 1) < 0.03);
  }

  void shapesAreResizedDuplicatedReorderedAndDeleted() {
    Editor editor;
    editor.tap({0.5, 0.5});
    editor.drag({{1, 1}, {0.4, 0.6}});
    QCOMPARE(editor.shapes()[0], (Shape{Rectangle{{0, 0}, {0.4, 0.6}}}));
    editor.press(Qt::CTRL | Qt::Key_D);
    typeInto(editor, "rectangle left", "0.7");
    QCOMPARE(editor.shapes()[1], (Shape{Rectangle{{0.7, 0}, {1.1, 0.6}}}));
    QCOMPARE(editor.mesh().pieces, 2);
    typeInto(editor, "rectangle width", "-1");
    QVERIFY(faultBeside(editor, "rectangle width").contains("positive"));
    typeInto(editor, "snap spacing", "0.3");
    editor.key(Qt::Key_Left);
    QCOMPARE(editor.shapes()[1], (Shape{Rectangle{{0.4, 0}, {0.8, 0.6}}}));
    QCOMPARE(editor.mesh().pieces, 1);
    clickButton(editor, "earlier shape");
    editor.choose("operation", "subtract");
    QCOMPARE(editor.find<QListWidget>("shapes")->item(0)->text(), "1  subtract rectangle");
    QCOMPARE(editor.mesh().area, 0.24);
    clickButton(editor, "delete shape");
    QCOMPARE(editor.shapes().size(), 1);
    while (editor.document().undoStack()->canUndo()) editor.click("undo");
    QCOMPARE(editor.document().problem(), problemFrom(square));
  }

  void zoomKeepsThePointUnderThePointerAndSnapCanBeOff() {
    Editor editor;
    const QPointF at = editor.pixel({0.3, 0.7});
    const double scale = editor.canvas->viewport().scale;
    turnWheel(editor.canvas, at, 5);
    QVERIFY(editor.canvas->viewport().scale > 2 * scale);
    dragMouse(editor.canvas, {{100, 100}, {130, 80}}, Qt::RightButton);
    QVERIFY(QLineF(editor.pixel({0.3, 0.7}), at + QPointF(30, -20)).length() < 1e-6);
    editor.use("snap");
    editor.use("rectangle");
    editor.drag({{0.3012, 0.7034}, {0.3456, 0.7321}});
    QCOMPARE(editor.shapes().back(), (Shape{Rectangle{{0.3012, 0.7034}, {0.3456, 0.7321}}}));
    editor.use("fit");
    QCOMPARE(editor.canvas->viewport().scale, scale);
  }

  void readyMadeDomainsHaveTheirAreas() {
    Editor editor(
        R"({"domain": {"shapes": [{"rectangle": [0, 0, 1, 1]}]}, "mesh": {"grid": [8, 8]}, "time": {"end": 1, "steps": 1}})");
    const std::vector<std::tuple<QString, double, int>> expected{{"Disc", pi, 0},
                                                                 {"L-shape", 3, 0},
                                                                 {"Annulus", 0.91 * pi, 1},
                                                                 {"Stadium", 1 + pi / 4, 0},
                                                                 {"Double slit", 1.6 - 0.04 * 0.84, 1},
                                                                 {"Square", 1, 0}};
    for (const auto& [name, area, holes] : expected) {
      editor.startFrom(name);
      QVERIFY2(std::abs(editor.mesh().area / area - 1) < 3e-3, qPrintable(name));
      QCOMPARE(editor.mesh().holes, holes);
    }
  }

  void aClickWritesAPulseOrASource() {
    Editor editor;
    editor.use("pulse");
    editor.tap({0.3, 0.6});
    QTest::mouseClick(editor.canvas, Qt::LeftButton, Qt::ShiftModifier, editor.pixel({0.8, 0.2}).toPoint());
    editor.use("source");
    editor.tap({0.5, 0.4});
    const Problem& problem = editor.document().problem();
    QCOMPARE(fieldText(editor, "data.u0").toStdString(), problem.data.u0);
    QVERIFY(fieldText(editor, "data.f").contains("(x-0.5)^2 + (y-0.4)^2"));
    const WaveData data = compileData(problem);
    QCOMPARE(data.u0(0.3, 0.6, 0), 1.0);
    QCOMPARE(data.u0(0.8, 0.2, 0), 1.0);
    QVERIFY(data.u0(0.55, 0.4, 0) < 1e-6);
    QVERIFY(data.f(0.5, 0.4, 0.29) > 0 && data.f(0.5, 0.4, 0.41) < 0);
  }

  void aLoadedMeshBecomesItsOutline() {
    Editor editor;
    Mesh ring;
    ring.type = CellType::quadrilateral;
    ring.vertices = {{0, 0}, {3, 0}, {3, 3}, {0, 3}, {1, 1}, {2, 1}, {2, 2}, {1, 2}};
    ring.corners = {0, 1, 5, 4, 1, 2, 6, 5, 2, 3, 7, 6, 3, 0, 4, 7};
    editor.document().replace({.domain = {.mesh = std::make_shared<Mesh>(ring)}, .time = {1, 1}});
    QCOMPARE(editor.mesh().cells, 4);
    editor.use("subtract");
    editor.drag({{0.2, 0.2}, {0.6, 0.8}});
    QCOMPARE(editor.mesh().area, 8 - 0.24);
    QCOMPARE(editor.mesh().holes, 2);
    editor.click("undo");
    QCOMPARE(editor.mesh().cells, 4);
  }

  void aSourceComesWithAnOfferOfTheTrapezoidalRule() {
    Editor editor;
    editor.use("source");
    editor.tap({0.5, 0.4});
    auto* offer = editor.find<QPushButton>("use trapezoidal");
    QVERIFY(offer->isVisible());
    QTest::mouseClick(offer, Qt::LeftButton);
    QCOMPARE(editor.document().problem().method, (Method{.scheme = Scheme::newmark, .beta = 0.25}));
    editor.tap({0.3, 0.4});
    QVERIFY(!offer->isVisible());
  }
};

QTEST_MAIN(EditorTest)
#include "editor_test.moc"
