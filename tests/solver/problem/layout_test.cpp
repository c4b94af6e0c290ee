// Walls and media: their keys, the meshes that follow them, and which sides and cells they pick.
#include "solver/problem/layout.h"
#include "solver/problem/elliptic_constant.h"

#include <numbers>
#include <random>

#include "solver/io/problem_file.h"
#include "solver/mesh/conformity.h"
#include "solver/mesh/labels.h"
#include "solver/mesh/remesh.h"
#include "solver/mesh/statistics.h"
#include "solver/problem/base_mesh.h"
#include "solver/problem/check.h"
#include "solver/problem/media.h"
#include "solver/problem/wave_data.h"
#include "tests/solver/runs.h"

using namespace wavebound;
using namespace wavebound::testing;

namespace {

struct LaidOut {
  explicit LaidOut(const Problem& problem) : mesh(makeBaseMesh(problem)), layout(layOut(problem, mesh)) {}

  double lengthOf(WallKind kind) const {
    const std::vector<int> opposite = oppositeSides(mesh);
    double total = 0;
    for (int side = 0; side < std::ssize(opposite); ++side) {
      if (opposite[side] >= 0 || layout.wall(side) != kind) continue;
      total += length(mesh.vertices[mesh.corners[side]] - mesh.vertices[mesh.corners[mesh.nextSide(side)]]);
    }
    return total;
  }

  double areaOf(int medium) const {
    double total = 0;
    for (int cell = 0; cell < mesh.cellCount(); ++cell)
      total += layout.medium(cell) == medium ? cellArea(mesh, cell) : 0;
    return total;
  }

  Mesh mesh;
  Layout layout;
};

QString faultOf(const Settings& settings) {
  try {
    const Problem problem = onUnitSquare(settings);
    requireSound(problem);
    layOut(problem, makeBaseMesh(problem));
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

/// [0, 2] × [0, 1] in four triangles. Its left side is the "inlet", and its right half is "glass".
Problem labelledStrip() {
  Problem problem{.time = {1, 1}};
  problem.domain.mesh = std::make_shared<Mesh>(makeGrid({{0, 0}, {2, 1}}, 2, 1, CellType::triangle));
  problem.domain.labels = std::make_shared<MeshLabels>(
      MeshLabels{{{4, {"inlet", {{3, 0}}}}, {7, {"", {{0, 1}, {1, 2}}}}}, {{2, {"glass", {2, 3}}}}});
  return problem;
}

const std::vector<Settings> kindsOfMesh{
    {"mesh.size=0.13"}, {"mesh.size=0.2", "mesh.refine=2"}, {"mesh.size=0.11", "mesh.cells=quadrilaterals"}};

Problem withMesh(Settings settings, const Settings& mesh) {
  settings.insert(settings.end(), mesh.begin(), mesh.end());
  return onUnitSquare(settings);
}

}  // namespace

class LayoutTest : public QObject {
  Q_OBJECT

 private slots:
  void theEllipticConstantSuitsTheLeastA() {
    const auto suited = [](const Settings& settings) {
      return suitableEllipticConstant(onUnitSquare(settings));
    };
    QCOMPARE(suited({}), 1.0);
    QCOMPARE(suited({"data.a=343^2"}), 8.5e-6);
    QCOMPARE(suited({"data.a=1e-4"}), 1e4);
    QCOMPARE(suited({"data.a=100+x"}), 0.01);
    QCOMPARE(suited({R"(media=[{"circle": [0.5, 0.5, 0.001], "a": 0.25}])"}), 4.0);
    QCOMPARE(suited({R"(media=[{"rectangle": [0, 0, 1, 1], "a": 50}])"}), 0.02);
    QCOMPARE(suited({"data.a=-1"}), 1.0);
    QCOMPARE(suitableEllipticConstant(Problem{.data = {.a = "1+"}}), 1.0);
  }

  void everyKeyIsReadAndSaved() {
    const Problem problem =
        onUnitSquare({R"(walls=[{"kind": "open"}, {"kind": "free", "side": "top", "where": "x<0.5"}])",
                      "walls[2].kind=fixed", "walls[2].label=3",
                      R"(media=[{"circle": [0.5, 0.5, 0.2], "a": 0.25}, {"label": "glass", "damping": "x"}])",
                      "data.damping=2*y", "method.scheme=newmark", "method.beta=0", "enclosure.degree=7",
                      "enclosure.steps=9", R"(lesson.curves=["error", "bound_sharp"])"});
    QVERIFY((problem.walls == std::vector<Wall>{{WallKind::open},
                                                {WallKind::free, "x<0.5", "", 0, 2},
                                                {WallKind::fixed, "", "3"}}));
    QVERIFY((problem.media ==
             std::vector<Medium>{{Shape{Circle{{0.5, 0.5}, 0.2}}, "", "0.25"}, {{}, "glass", "", "x"}}));
    QVERIFY(problem.data.damping == "2*y" && problem.method.scheme == Scheme::newmark &&
            problem.method.beta == 0);
    QVERIFY((problem.enclosure == EnclosureSettings{.degree = 7, .steps = 9}));
    QVERIFY((problem.lesson.curves == std::vector<std::string>{"error", "bound_sharp"}));
    QVERIFY(parseProblem(problemToJson(problem)).problem == problem);
    QVERIFY(parseProblem(problemToJson(onUnitSquare({"enclosure={}"}))).problem.enclosure ==
            EnclosureSettings());

    const QString plain = QString::fromStdString(problemToJson(onUnitSquare({})));
    for (const char* key : {"walls", "media", "damping", "beta", "enclosure", "curves"})
      QVERIFY(!plain.contains(key));

    const auto changed =
        differences(onUnitSquare({}), onUnitSquare({"walls[0].kind=open", "walls[0].side=left"}));
    QVERIFY(changed.size() == 1 && changed[0].key == "walls[0]");
    QCOMPARE(changed[0].after, "kind open, shape 0, side left");
  }

  void faultsAreRefusedByName() {
    const std::string disc = R"(domain.shapes=[{"circle": [0, 0, 1]}])";
    const std::string lens = "media[0].circle=[0.5, 0.5, 0.3]";
    const std::vector<std::tuple<Settings, QString, QString>> cases{
        {{"walls[0].kind=opne"}, "walls[0].kind:", "Did you mean"},
        {{"walls[0].where=x>0"}, "walls[0].kind:", "missing"},
        {{"walls[0].kind=open", "walls[0].where=x>2"}, "walls[0]:", "picks no wall"},
        {{"walls[0].kind=open", "walls[0].where=x==0.51", "mesh.size=0.3"}, "walls[0]:", "picks no wall"},
        {{"walls[0].kind=open", "walls[0].where=x>t"}, "walls[0].where:", "Remove t"},
        {{"walls[0].kind=open", "walls[0].where=sqrt(x-2)"}, "walls[0].where:", "no value"},
        {{"walls[0].kind=open", "walls[0].label=1"}, "walls[0].label:", "loaded mesh"},
        {{"walls[0].kind=open", "walls[0].shape=1"}, "walls[0].shape:", "It has 1"},
        {{"walls[0].kind=open", "walls[0].side=4"}, "walls[0].side:", "4 sides"},
        {{disc, "mesh.size=1", "walls[0].kind=open", "walls[0].side=0"}, "walls[0].side:", "no sides"},
        {{disc, "walls[0].kind=open", "walls[0].side=top"}, "walls[0].side:", "rectangle"},
        {{"data.damping=-1"}, "data.damping:", "not negative"},
        {{"data.damping=t"}, "data.damping:", "Remove t"},
        {{lens, "media[0].damping=-0.1"}, "media[0].damping:", "not negative"},
        {{lens, "media[0].a=0"}, "media[0].a:", "positive"},
        {{lens, "media[0].op=subtract"}, "media[0].op:", "whole shape"},
        {{lens, "media[0].a=2", "data.exact=0"}, "data.exact:", "media[0]"},
        {{"media[0].a=2"}, "media[0]:", "exactly one"},
        {{"media[0].circle=[5, 5, 1]"}, "media[0]:", "picks nothing"},
        {{"media[0].circle=[0, 0, -1]", "mesh.size=0.3"}, "media[0]:", "radius"},
        {{"method.beta=0.6"}, "method.beta:", "0 to 0.5"},
        {{"method.scheme=newmark", "method.forcing=mean"}, "method.forcing:", "point"},
        {{"enclosure.degree=8"}, "enclosure.degree:", "1 to 7"},
        {{"enclosure.accuracy=0"}, "enclosure.accuracy:", "between"},
        {{R"(lesson.curves=["eror"])"}, "lesson.curves[0]:", "Did you mean"}};
    for (const auto& [settings, key, cause] : cases) {
      const QString fault = faultOf(settings);
      QVERIFY2(fault.startsWith(key) && fault.contains(cause), qPrintable(key + " " + fault));
    }
  }

  void materialsInheritFromTheDataAndExactIncludesDamping() {
    const WaveData data = compileData(
        onUnitSquare({"data.a=2", "data.damping=3", "media[0].circle=[0, 0, 1]", "media[0].a=5"}));
    const Material& medium = data.materials.at(1);
    QVERIFY(medium.a.constant() == 5 && medium.damping.constant() == 3);
    QVERIFY(medium.keyOfA == "media[0].a" && medium.keyOfDamping == "data.damping");
    // u = x²t² has f = 2x² + c·2x²t − 2t².
    QCOMPARE(compileData(onUnitSquare({"data.exact=x^2*t^2", "data.damping=y"})).f(2, 5, 3), 8.0 + 120 - 18);
  }

  void theKindOfWallChangesAtAVertex() {
    for (const Settings& mesh : kindsOfMesh) {
      const LaidOut square(withMesh({R"(walls=[{"kind": "free", "where": "x>0.37"},
          {"kind": "open", "side": "left", "where": "abs(y-0.5)<0.021"}])"},
                                    mesh));
      QVERIFY_NEAR(square.lengthOf(WallKind::free), 1 + 2 * 0.63, 1e-12);
      QVERIFY_NEAR(square.lengthOf(WallKind::open), 0.042, 1e-12);

      // The floors of the two rectangles make one straight edge.
      const LaidOut joined(withMesh(
          {R"(domain.shapes=[{"rectangle": [0, 0, 1, 1]}, {"rectangle": [0.93, 0, 2, 0.5]},
          {"circle": [0.5, 0.5, 0.2], "op": "subtract"}])",
           R"(walls=[{"kind": "open", "shape": 1, "side": "bottom"}, {"kind": "free", "shape": 2}])"},
          mesh));
      QVERIFY_NEAR(joined.lengthOf(WallKind::open), 1.07, 1e-12);
      QVERIFY_NEAR(joined.lengthOf(WallKind::free), 0.4 * std::numbers::pi, 2e-3);

      const LaidOut disc(withMesh(
          {R"(domain.shapes=[{"circle": [0, 0, 1]}])", R"(walls=[{"kind": "open", "where": "y>0.3"}])"},
          mesh));
      QVERIFY_NEAR(disc.lengthOf(WallKind::open), 2 * std::acos(0.3), 5e-3);
    }
  }

  void aFormulaThatMeansAWholeSideLeavesTheMeshAlone() {
    const LaidOut laid(onUnitSquare({"mesh.size=0.05", R"(walls=[{"kind": "open", "where": "x>0.999"}])"}));
    QVERIFY(laid.mesh == makeBaseMesh(onUnitSquare({"mesh.size=0.05"})));
    QVERIFY_NEAR(laid.lengthOf(WallKind::open), 1, 1e-12);
    QVERIFY(LaidOut(onUnitSquare({"walls[0].kind=fixed"})).layout.walls.empty());
  }

  void aGridGoesByMidpointsAndCentres() {
    const LaidOut grid(onUnitSquare({"mesh.cells=quadrilaterals", "media[0].rectangle=[0.3, -1, 2, 2]",
                                     R"(walls=[{"kind": "free", "where": "x>0.3"}])"}));
    QCOMPARE(grid.mesh.cellCount(), 64);
    QCOMPARE(grid.areaOf(1), 0.75);
    QCOMPARE(grid.lengthOf(WallKind::free), 2.5);
  }

  void labelsSurviveRefinementAndAChangeOfCells() {
    for (const CellType type : {CellType::triangle, CellType::quadrilateral}) {
      Problem problem = labelledStrip();
      problem.mesh = {.cells = type, .refine = 2};
      problem.walls = {{WallKind::open, "", "inlet"}, {WallKind::free, "x>1", "7"}};
      problem.media = {{{}, "glass"}};
      const LaidOut laid(problem);
      QCOMPARE(laid.lengthOf(WallKind::open), 1);
      QCOMPARE(laid.lengthOf(WallKind::free), 1);
      QCOMPARE(laid.areaOf(1), 1);
    }
    Problem problem = labelledStrip();
    problem.walls = {{WallKind::open, "", "outlet"}};
    const QString fault = findFaults(problem).at(0).what();
    QVERIFY2(fault.startsWith("walls[0].label:") && fault.contains("inlet") && fault.contains("and 7"),
             qPrintable(fault));
  }

  /// Coordinates on a coarse raster make outlines touch, overlap and run along each other.
  void theMeshFollowsRandomMedia() {
    std::mt19937 random(14);
    for (int trial = 0; trial < 150; ++trial) {
      const auto number = [&](int low, int high) {
        return (low + static_cast<int>(random() % (high - low + 1))) / 10.0 +
               (trial % 2 == 0 ? 0 : static_cast<double>(random() % 1000) / 2e4);
      };
      const auto shape = [&]() -> Shape {
        const Point at{number(0, 9), number(0, 9)};
        switch (random() % 4) {
          case 0:
            return {Rectangle{at, at + Point{number(1, 8), number(1, 8)}}};
          case 1:
            return {Circle{at, number(1, 5)}};
          case 2:
            return {Ellipse{at, number(1, 5), number(1, 5)}};
          default:
            return {Polygon{
                {at, at + Point{number(1, 9), number(-3, 0)}, at + Point{number(1, 5), number(1, 6)}}}};
        }
      };
      Problem problem = withMesh({}, kindsOfMesh[trial % 3]);
      if (trial % 5 < 2) problem.domain.shapes = {{Circle{{0.5, 0.5}, 0.5}}};
      if (trial % 7 < 3) problem.domain.shapes.push_back({Circle{{0.3, 0.6}, 0.1}, Operation::subtract});
      problem.media = {{shape()}, {shape()}, {shape()}};

      const Mesh mesh = makeBaseMesh(problem);
      requireConforming(mesh);
      const double chord = chordOfCurves(problem);
      const std::vector<int> media = mediaOfCells(problem, mesh, chord, {}).ofCell;
      std::array<double, 4> areas{};
      for (int cell = 0; cell < mesh.cellCount(); ++cell) areas.at(media[cell]) += cellArea(mesh, cell);
      Region rest = combine(problem.domain.shapes, chord);
      for (int index = 2; index >= 0; --index) {
        const Region patch = regionOfMedium(problem, index, chord);
        QVERIFY_NEAR(areas.at(index + 1), area(combine(rest, Operation::intersect, patch)), 1e-8);
        rest = combine(rest, Operation::subtract, patch);
      }
      QVERIFY_NEAR(areas[0], area(rest), 1e-8);
      QVERIFY_BETWEEN(mesh.cellCount() >> (2 * problem.mesh.refine), 1, 12'000);
    }
  }

  void cellsStayWellShapedAlongAnInterface() {
    const LaidOut laid(onUnitSquare({"mesh.size=0.05", R"(media=[{"circle": [0.4, 0.5, 0.2]},
                                     {"polygon": [[0.5, -1], [2, 0], [0.8, 2]]}])"}));
    const MeshStatistics statistics = measure(laid.mesh);
    QVERIFY_BETWEEN(statistics.leastAngleDegrees, 25, 60);
    QVERIFY_BETWEEN(statistics.largestDiameter, 0.04, 0.05);
    QVERIFY_BETWEEN(statistics.cells, 1200, 1700);
  }
};

QTEST_GUILESS_MAIN(LayoutTest)
#include "layout_test.moc"
