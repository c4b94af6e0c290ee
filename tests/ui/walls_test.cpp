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
