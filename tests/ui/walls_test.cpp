// Walls, media and plane waves in the real window.
#include <QLabel>
#include <QListWidget>
#include <QPushButton>
#include <QSlider>
#include <QUndoStack>

#include "solver/io/problem_file.h"
#include "solver/mesh/labels.h"
#include "solver/mesh/remesh.h"
#include "solver/problem/wave_data.h"
#include "tests/ui/editor_driver.h"
#include "ui/views/field_view.h"

using namespace wavebound;

namespace {

class Tank : public Editor {
 public:
  using Editor::Editor;

  const Problem& problem() { return document().problem(); }

  /// The length of such lines in the preview, once it has caught up.
  double lengthOf(LineKind kind) const {
    if (mesh().cells == 0) return -1;
    const auto& outlines = find<DomainPreview>({})->mesh()->wallsAndMedia;
    double total = 0;
    if (!outlines) return total;
    for (const auto& [from, to] : (*outlines)[kind]) total += length(to - from);
    return total;
  }
};

/// How many separate dark stretches a line of pixels has, in grey.
int darkRuns(const QImage& image, QPointF from, QPointF to) {
  const int steps = qRound(QLineF(from, to).length());
  int runs = 0;
  bool dark = false;
  for (int step = 0; step <= steps; ++step) {
    const QPointF at = QLineF(from, to).pointAt(static_cast<double>(step) / steps);
    const bool wasDark =
        std::exchange(dark, qGray(image.pixel(static_cast<int>(at.x()), static_cast<int>(at.y()))) < 170);
    runs += dark && !wasDark ? 1 : 0;
  }
  return runs;
}

}  // namespace

class WallsTest : public QObject {
  Q_OBJECT

 private slots:
  void aClickSetsASideOrAWholeShape() {
    Tank tank;
    tank.use("open");
    tank.tap({0.5, 0.5});
    QCOMPARE(tank.lengthOf(LineKind::open), 4.0);
    tank.use("free");
    tank.tap({0.3, 1.005});
    tank.use("fixed");
    tank.tap({0, 0.4});
    QVERIFY((tank.problem().walls == std::vector<Wall>{{WallKind::open, "", "", 0},
                                                       {WallKind::free, "", "", 0, 2},
                                                       {WallKind::fixed, "", "", 0, 3}}));
    QCOMPARE(tank.lengthOf(LineKind::open), 2.0);
    tank.tap({0.5, 0.5});
    QVERIFY(tank.problem().walls.empty());
    tank.click("undo");
    QCOMPARE(tank.lengthOf(LineKind::free), 1.0);
  }

  void wallsStayWithTheirShapesAndSides() {
    Tank tank;
    tank.use("subtract");
    tank.drag({{0.1, 0.2}, {0.3, 0.5}});
    tank.use("circle");
    tank.drag({{0.8, 0.8}, {0.9, 0.8}});
    tank.use("free");
    tank.tap({0.3, 0.3});
    tank.use("open");
    tank.tap({0.9, 0.8});
    const double round = tank.lengthOf(LineKind::open);
    QVERIFY(std::abs(round - 0.628) < 1e-3);

    tank.use("select");
    tank.drag({{0.2, 0.35}, {0.25, 0.3}, {0.3, 0.25}});
    clickButton(tank, "later shape");
    QCOMPARE(tank.lengthOf(LineKind::free), 0.3);
    QCOMPARE(tank.lengthOf(LineKind::open), round);
    // A vertex on the floor renumbers the free side, and one on the free side cuts it in two.
    tank.doubleClick({0.24, 0.1});
    tank.doubleClick({0.4, 0.16});
    QCOMPARE(tank.vertices().size(), 6);
    QCOMPARE(tank.lengthOf(LineKind::free), 0.3);
    tank.tap({0.24, 0.1});
    tank.key(Qt::Key_Delete);
    QCOMPARE(tank.vertices().size(), 5);
    QCOMPARE(tank.lengthOf(LineKind::free), 0.3);

    tank.press(Qt::CTRL | Qt::Key_D);
    tank.drag({{0.45, 0.3}, {0.6, 0.3}, {0.75, 0.3}});
    QCOMPARE(tank.lengthOf(LineKind::free), 0.6);
    tank.tap({0.8, 0.8});
    tank.key(Qt::Key_Delete);
    QCOMPARE(tank.lengthOf(LineKind::open), 0.0);
    QCOMPARE(tank.lengthOf(LineKind::free), 0.6);
    QVERIFY(parseProblem(problemToJson(tank.problem())).problem == tank.problem());
    while (tank.document().undoStack()->canUndo()) tank.click("undo");
    QCOMPARE(tank.problem(), problemFrom(square));
  }

  void aWallThatLeavesTheBoundaryIsNamedAndCanBeRemoved() {
    Tank tank;
    tank.use("open");
    tank.tap({1, 0.5});
    tank.use("subtract");
    tank.drag({{0.9, -0.1}, {1.1, 1.1}});
    QCOMPARE(tank.mesh().cells, 0);
    QCOMPARE(tank.find<QLabel>("mesh report")->text(),
             "The open wall of shape 1 is no longer on the boundary.");
    clickButton(tank, "remove entry");
    QCOMPARE(tank.mesh().area, 0.9);
    tank.use("open");
    tank.tap({1, 0.5});
    QVERIFY(tank.problem().walls.empty() && tank.find<QLabel>("hint")->text().contains("not a wall"));
  }

  void aMediumIsDrawnMovedAndGivenASlider() {
    Tank tank;
    tank.use("medium");
    tank.drag({{0.2, 0.2}, {0.5, 0.6}});
    QCOMPARE(tank.shapes().size(), 1);
    QCOMPARE(tank.lengthOf(LineKind::medium), 1.4);
    const auto coefficient = [&] { return compileData(tank.problem()).materials.at(1).a(1, 0, 0); };
    for (const auto& [typed, a] :
         {std::pair("1+x/2", 2.25), {"sqrt(2)", 2.0}, {"(1)+(2)", 9.0}, {"0.5", 0.25}}) {
      typeInto(tank, "medium speed", typed);
      QCOMPARE(coefficient(), a);
      QCOMPARE(fieldText(tank, "medium speed"), typed);
    }
    typeInto(tank, "medium damping", "-1");
    QVERIFY(faultBeside(tank, "medium damping").contains("negative"));
    typeInto(tank, "medium damping", "3");
    clickButton(tank, "speed slider");
    QCOMPARE(coefficient(), 0.25);
    auto* slider = tank.find<QSlider>("parameters.speed slider");
    QTest::keyClick(slider, Qt::Key_End);
    QCOMPARE(coefficient(), 2.25);

    tank.use("select");
    tank.drag({{0.3, 0.4}, {0.6, 0.4}, {0.9, 0.4}});
    QCOMPARE(tank.lengthOf(LineKind::medium), 0.8);
    QCOMPARE(tank.find<QListWidget>("shapes")->item(1)->text(), "medium 1, rectangle");
    QVERIFY(!tank.find<QWidget>("earlier shape")->isEnabled());
    tank.key(Qt::Key_Delete);
    QVERIFY(tank.problem().media.empty() && tank.problem().parameters.empty());
    tank.click("undo");
    QCOMPARE(tank.problem().media.at(0).damping, "3");
  }

  void aLoadedMeshKeepsItsCellsUnderWallsAndMedia() {
    Tank tank;
    Problem strip{.time = {1, 1}};
    strip.domain.mesh = std::make_shared<Mesh>(makeGrid({{-1, 0}, {1, 1}}, 2, 1, CellType::triangle));
    strip.domain.labels = std::make_shared<MeshLabels>(MeshLabels{{{4, {"inlet", {{3, 0}}}}}, {}});
    tank.document().replace(strip);
    QCOMPARE(tank.mesh().cells, 4);
    tank.use("open");
    tank.tap({-1, 0.5});
    QCOMPARE(tank.problem().walls.at(0).label, "4");
    QCOMPARE(tank.lengthOf(LineKind::open), 1.0);
    tank.use("free");
    tank.tap({0.2, 0});
    QCOMPARE(tank.lengthOf(LineKind::free), 2.0);
    tank.use("medium");
    tank.drag({{0.1, 0.1}, {0.9, 0.9}});
    QCOMPARE(tank.lengthOf(LineKind::medium), 1.0);
    QCOMPARE(tank.mesh().cells, 4);
  }

  void aSourceReplacesOnlyTheStarterPulse() {
    Tank tank;
    tank.use("plane");
    tank.drag({{0.2, 0.2}, {0.4, 0.4}});
    QCOMPARE(tank.problem().data.u0, problemFrom(square).data.u0);
    const Formula f = compileData(tank.problem()).f;
    QVERIFY(std::abs(f(0.2, 0.2, 1)) > 100 && std::abs(f(0.3, 0.3, 1)) < 1e-6);
    QCOMPARE(f(0.1, 0.3, 1), f(0.2, 0.2, 1));

    tank.document().replace(blankProblem());
    tank.tap({0.1, 0.5});
    QVERIFY(tank.problem().data.u0.empty() && !compileData(tank.problem()).f.dependsOn(Variable::y));
    tank.click("undo");
    QCOMPARE(tank.problem(), blankProblem());
  }

  /// The steps of docs/first-steps.md.
  void theTutorialGivesFringes() {
    Tank tank;
    tank.press(QKeySequence::New);
    if (!tank.canvas->isVisible()) tank.click("draw");
    tank.use("subtract");
    tank.drag({{0.3, 0}, {0.34, 0.32}});
    tank.drag({{0.3, 0.4}, {0.34, 0.6}});
    tank.drag({{0.3, 0.68}, {0.34, 1}});
    tank.use("open");
    tank.tap({0.7, 0.5});
    tank.use("plane");
    tank.tap({0.1, 0.5});
    clickButton(tank, "use trapezoidal");
    clickButton(tank, "done");
    QVERIFY(tank.settle());
    // Slits 0.28 apart and waves of length 0.1: at 0.5 from the screen, the paths differ by half a wave at
    // 0.094 from the axis, and by a whole one at 0.198.
    const auto heightAt = [&](double offset) {
      double height = 0;
      for (const Snapshot& snapshot : tank.run().record().snapshots()) {
        const Frame& frame = *snapshot.frame;
        for (std::size_t at = 0; snapshot.time() > 2 && at < frame.display->points.size(); ++at) {
          if (length(frame.display->points[at] - Point{0.84, 0.5 + offset}) < 0.008)
            height = std::max(height, std::abs(frame.field(FieldKind::solution)[at]));
        }
      }
      return height;
    };
    QVERIFY(heightAt(0) > 0.3);
    for (const double side : {-1, 1}) QVERIFY(heightAt(side * 0.198) > 2.5 * heightAt(side * 0.094));
  }

  void theKindsOfLineDifferInGrey() {
    WindowDriver driver;
    QVERIFY(driver.load(squareProblem(R"("mesh": {"grid": [4, 4]}, "media": [{"rectangle": [0.5, 0, 1, 1]}],
        "walls": [{"kind": "free", "side": "top"}, {"kind": "open", "side": "left"}])",
                                      2)));
    const QImage image = driver.field()->grab().toImage();
    const auto runs = [&](Point from, Point to) {
      return darkRuns(image, driver.field()->positionOf(from), driver.field()->positionOf(to));
    };
    QCOMPARE(runs({0.2, -0.01}, {0.2, 0.05}), 1);
    QCOMPARE(runs({0.1, 0}, {0.9, 0}), 1);
    QCOMPARE(runs({0.2, 0.95}, {0.2, 1.013}), 2);
    const int dashes = runs({0, 0.1}, {0, 0.9});
    QVERIFY(dashes > 10);
    QVERIFY(runs({0.5, 0.1}, {0.5, 0.9}) > 1.5 * dashes);
    QVERIFY(driver.indicator()->picture().outlines == driver.field()->picture().outlines);
  }

  void theDampingOutlivesAnExactSolution() {
    Tank tank;
    typeInto(tank, "data.damping", "2*x");
    typeInto(tank, "data.exact", "0");
    typeInto(tank, "data.exact", "");
    QCOMPARE(tank.problem().data.damping, "2*x");
  }
};

QTEST_MAIN(WallsTest)
#include "walls_test.moc"
