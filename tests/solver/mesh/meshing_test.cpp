// Shapes, their combinations, and the meshes made of them.
#include <QTest>
#include <numbers>
#include <random>

#include "solver/base/errors.h"
#include "solver/geometry/box_tree.h"
#include "solver/geometry/loops.h"
#include "solver/geometry/region.h"
#include "solver/mesh/conformity.h"
#include "solver/mesh/remesh.h"
#include "solver/mesh/statistics.h"
#include "solver/problem/base_mesh.h"

using namespace wavebound;

namespace {

constexpr double pi = std::numbers::pi;
constexpr Operation cut = Operation::subtract;
using Shapes = std::vector<Shape>;

Shape box(double x0, double y0, double x1, double y1, Operation operation = Operation::add) {
  return {Rectangle{{x0, y0}, {x1, y1}}, operation};
}

const Shape unitSquare = box(0, 0, 1, 1);

/// What is wrong with a mesh; empty if nothing is.
QString faultOf(const Mesh& mesh, double size) {
  const int corners = mesh.cornersPerCell();
  std::vector<bool> used(mesh.vertices.size());
  for (int cell = 0; cell < mesh.cellCount(); ++cell) {
    for (int at = 0; at < corners; ++at) {
      const Point here = mesh.corner(cell, at);
      const Point ahead = mesh.corner(cell, (at + 1) % corners) - here;
      if (cross(ahead, mesh.corner(cell, (at + corners - 1) % corners) - here) <= 0)
        return "a cell is not convex";
      if (length(ahead) > size * (1 + 1e-6)) return "an edge is too long";
      used[mesh.cell(cell)[at]] = true;
    }
  }
  if (std::count(used.begin(), used.end(), false) > 0) return "a vertex is unused";
  try {
    requireConforming(mesh);
  } catch (const InputError& error) {
    return error.what();
  }
  return {};
}

QString refusalOf(const Shapes& shapes, const MeshSettings& settings = {}) {
  try {
    makeBaseMesh({shapes}, settings);
  } catch (const InputError& error) {
    return error.what();
  }
  return {};
}

/// Where the line at height y meets the shape's true boundary.
std::vector<double> crossingsAt(const Shape& shape, double y) {
  const Box bounds = boundingBox(shape);
  if (y <= bounds.low.y || y >= bounds.high.y) return {};
  if (std::holds_alternative<Rectangle>(shape.form)) return {bounds.low.x, bounds.high.x};
  std::vector<double> places;
  if (const auto* polygon = std::get_if<Polygon>(&shape.form)) {
    for (const auto& [a, b] : segmentsOf({polygon->vertices})) {
      if ((a.y > y) != (b.y > y)) places.push_back(a.x + (y - a.y) / (b.y - a.y) * (b.x - a.x));
    }
    return places;
  }
  const Point centre = midpoint(bounds.low, bounds.high);
  const double half = bounds.width() / 2 * std::sqrt(1 - std::pow(2 * (y - centre.y) / bounds.height(), 2));
  return {centre.x - half, centre.x + half};
}

/// The area between y = −1 and 2 by the midpoint rule, without clipping or meshing anything.
double scannedArea(const Shapes& shapes) {
  constexpr int lines = 6000;
  double total = 0;
  for (int line = 0; line < lines; ++line) {
    std::vector<std::pair<double, std::size_t>> events;
    for (std::size_t shape = 0; shape < shapes.size(); ++shape) {
      for (const double x : crossingsAt(shapes[shape], -1 + 3 * (line + 0.5) / lines))
        events.emplace_back(x, shape);
    }
    std::sort(events.begin(), events.end());
    std::vector<bool> within(shapes.size());
    for (std::size_t at = 0; at + 1 < events.size(); ++at) {
      within[events[at].second].flip();
      bool inside = false;
      for (std::size_t shape = 0; shape < shapes.size(); ++shape) {
        const Operation operation = shapes[shape].operation;
        inside = operation == Operation::add ? inside || within[shape]
                                             : inside && within[shape] != (operation == cut);
      }
      if (inside) total += events[at + 1].first - events[at].first;
    }
  }
  return 3 * total / lines;
}

/// Half of the drawings are snapped to a grid, so that shapes touch, coincide and are tangent.
Shapes randomShapes(std::mt19937& random) {
  const auto pick = [&](unsigned count) { return static_cast<int>(random() % count); };
  const int ticks = pick(2) == 0 ? 10 : 1'000'000;
  const auto between = [&](double low, double high) {
    return low + 1.0 * pick(std::lround((high - low) * ticks) + 1) / ticks;
  };
  Shapes shapes(2 + pick(6));
  for (Shape& shape : shapes) {
    const Point at{between(0, 1), between(0, 1)};
    const Point reach{between(0.1, 0.6), between(0.1, 0.6)};
    Polygon star;
    for (const Point ray : {Point{1, 0}, {1, 1}, {0, 1}, {-1, 1}, {-1, 0}, {-1, -1}, {0, -1}, {1, -1}}) {
      if (ray.x * ray.y == 0 || pick(2) == 0) star.vertices.push_back(at + between(0.1, 0.6) * ray);
    }
    const std::array<decltype(shape.form), 4> forms{Rectangle{at - reach, at + reach}, Circle{at, reach.x},
                                                    Ellipse{at, reach.x, reach.y}, star};
    const int choice = &shape == &shapes.front() ? 0 : pick(10);
    shape = {forms[pick(4)], choice < 5 ? Operation::add : choice < 9 ? cut : Operation::intersect};
  }
  return shapes;
}

}  // namespace

class MeshingTest : public QObject {
  Q_OBJECT

 private slots:
  void meshesAwkwardDomains_data() {
    QTest::addColumn<Shapes>("shapes");
    QTest::addColumn<double>("area");
    QTest::addColumn<int>("pieces");
    QTest::addColumn<int>("holes");
    QTest::addColumn<double>("leastAngle");
    const auto row = [](const char* name, const Shapes& shapes, double area, int pieces, int holes,
                        double angle = 25) {
      QTest::newRow(name) << shapes << area << pieces << holes << angle;
    };
    const double polygonShare = std::sin(2 * pi / chordsPerTurn) / (2 * pi / chordsPerTurn);
    row("L", {unitSquare, box(0.5, 0.5, 1, 1, cut)}, 0.75, 1, 0);
    row("shared side", {unitSquare, box(1, 0.25, 2, 0.75)}, 1.5, 1, 0);
    row("side shared but for rounding", {box(0, 0, 0.3, 1), box(0.1 + 0.2, 0, 1, 1)}, 1, 1, 0);
    row("shared corner", {unitSquare, box(1, 1, 2, 2)}, 2, 2, 0);
    row("separate pieces", {unitSquare, box(3, 0, 4, 1), box(3.25, 0.25, 3.75, 0.75, cut)}, 1.75, 2, 1);
    row("island", {unitSquare, box(0.1, 0.1, 0.9, 0.9, cut), box(0.4, 0.4, 0.6, 0.6)}, 0.4, 2, 1);
    row("thin slit", {unitSquare, box(0.5, 0.3, 0.500001, 2, cut)}, 1 - 0.7e-6, 1, 0);
    row("thin wall", {unitSquare, box(0.25, 1e-6, 0.75, 0.5, cut)}, 0.75 + 0.5e-6, 1, 1, 0);
    row("double slit", {unitSquare, box(0.5, 0, 0.51, 1, cut), box(0, 0.4, 1, 0.42), box(0, 0.58, 1, 0.6)},
        0.9904, 1, 1);
    row("sharp wedge", {{Polygon{{{0, 0}, {1, 0}, {1, 0.01}}}}}, 0.005, 1, 0, 0.5);
    row("clockwise", {{Polygon{{{0, 0}, {0, 1}, {0, 1}, {1, 0}}}}}, 0.5, 1, 0);
    row("tangent hole", {unitSquare, {Circle{{0.5, 0.25}, 0.25}, cut}}, 1 - polygonShare * pi / 16, 1, 0, 3);
    row("quarter disc", {{Circle{{0, 0}, 0.5}}, box(0, 0, 1, 1, Operation::intersect)},
        polygonShare * pi / 16, 1, 0);
    row("microns", {box(0, 0, 2e-6, 1e-6), box(5e-7, 2e-7, 1e-6, 7e-7, cut)}, 1.75e-12, 1, 1);
    row("survey", {box(5e5, 6e6, 500020, 6000010), box(500005, 6000002, 500010, 6000007, cut)}, 175, 1, 1);
    Polygon dense;  // a clockwise unit square whose top is cut in 1,024
    for (int step = 0; step <= 1024; ++step) dense.vertices.push_back({step / 1024.0, 1});
    dense.vertices.insert(dense.vertices.end(), {{1, 0}, {0, 0}});
    row("dense outline", {{dense}}, 1, 1, 0);
    row("dense hole", {box(-1, -1, 2, 2), {dense, cut}}, 8, 1, 1);
    Shapes lying{box(0, 0, 4, 1)};
    Shapes standing{box(0, 0, 1, 4)};
    for (int slot = 0; slot < 32; ++slot) {
      lying.push_back(box((slot + 0.25) / 8, 0.25, (slot + 0.75) / 8, 0.75, cut));
      standing.push_back(box(0.25, (slot + 0.25) / 8, 0.75, (slot + 0.75) / 8, cut));
    }
    row("lying grating", lying, 3, 1, 32);
    row("standing grating", standing, 3, 1, 32);
  }
  void meshesAwkwardDomains() {
    QFETCH(Shapes, shapes);
    QFETCH(double, area);
    QFETCH(double, leastAngle);
    const double size = boundingBox(shapes.front()).diagonal() / 10;
    for (const CellType type : {CellType::triangle, CellType::quadrilateral}) {
      const Mesh mesh = makeBaseMesh({shapes}, {.size = size, .cells = type});
      QVERIFY(mesh.type == type);
      QCOMPARE(faultOf(mesh, size), "");
      const MeshStatistics statistics = measure(mesh);
      QVERIFY2(std::abs(statistics.area / area - 1) < 1e-9, QByteArray::number(statistics.area));
      QTEST(statistics.pieces, "pieces");
      QTEST(statistics.holes, "holes");
      QVERIFY2(statistics.cells < 5000, QByteArray::number(statistics.cells));
      QVERIFY2(statistics.leastAngleDegrees >= leastAngle - 1e-6,
               QByteArray::number(statistics.leastAngleDegrees));
    }
  }

  void meshesRandomCombinations() {
    const int given = qEnvironmentVariableIntValue("WAVEBOUND_RANDOM_DRAWINGS");
    const int drawings = given > 0 ? given : 200;
    int meshed = 0;
    for (int seed = 0; seed < drawings; ++seed) {
      std::mt19937 random(seed);
      const Shapes shapes = randomShapes(random);
      const double size = seed % 4 == 0 ? 0.3 : 0.06;
      const MeshSettings settings{.size = size,
                                  .cells = seed % 3 == 0 ? CellType::quadrilateral : CellType::triangle};
      const double expected = scannedArea(shapes);
      const QString label = QString("seed %1: ").arg(seed);
      // Chords lose at most 0.3% of each round shape; a scan line may miss a side by half its spacing.
      double slack = 0;
      for (const Shape& shape : shapes) {
        const Box bounds = boundingBox(shape);
        const bool round =
            std::holds_alternative<Circle>(shape.form) || std::holds_alternative<Ellipse>(shape.form);
        slack += 5e-4 * bounds.width() + (round ? 0.003 * bounds.width() * bounds.height() : 0);
      }
      if (const QString refusal = refusalOf(shapes, settings); !refusal.isEmpty()) {
        QVERIFY2(refusal.contains("leave nothing") && expected < slack, qPrintable(label + refusal));
        continue;
      }
      const Mesh mesh = makeBaseMesh({shapes}, settings);
      const QString fault = faultOf(mesh, size);
      QVERIFY2(fault.isEmpty(), qPrintable(label + fault));
      QVERIFY2(std::abs(measure(mesh).area - expected) < slack, qPrintable(label + "wrong area"));
      QVERIFY2(mesh.cellCount() < 20'000, qPrintable(label + QString::number(mesh.cellCount())));
      ++meshed;
    }
    QVERIFY(meshed > 0.8 * drawings);
  }

  void followsCurvesAtSecondOrder() {
    const auto deficit = [](double size) {
      return 2 * pi - measure(makeBaseMesh({{{Ellipse{{3, 1}, 2, 1}}}}, {.size = size})).area;
    };
    const double ratio = deficit(0.06) / deficit(0.03);
    QVERIFY2(ratio > 3.8 && ratio < 4.2, QByteArray::number(ratio));
  }

  void measuresAGrid() {
    const MeshStatistics grid = measure(makeBaseMesh({{box(0, 0, 3, 2)}}, {.grid = {{3, 2}}}));
    QCOMPARE(grid.cells, 12);
    QCOMPARE(grid.edges, 23);
    QCOMPARE(grid.boundaryEdges, 10);
    QCOMPARE(grid.leastAngleDegrees, 45.0);
    QCOMPARE(grid.largestDiameter, std::sqrt(2.0));
    QVERIFY(grid.convex());
    QVERIFY(measure(makeBaseMesh({{{Circle{{5e5, 6e6}, 1}}}}, {.size = 0.2})).convex());
    const auto corners =
        measure(makeBaseMesh({{unitSquare, box(0.5, 0.5, 1, 1, cut)}}, {.size = 0.2})).reentrantCorners;
    QVERIFY((corners == std::vector<Point>{{0.5, 0.5}}));
  }

  void tellsASlitFromASpike() {
    for (const double overlap : {-1e-12, 0.0, 1e-16, 1e-12}) {
      const Mesh slit{CellType::triangle,
                      {{0, 0}, {1, -overlap}, {0, 1}, {-1, 0}, {0, -1}, {1, 0}},
                      {0, 1, 2, 0, 2, 3, 0, 3, 4, 0, 4, 5}};
      QVERIFY((measure(slit).reentrantCorners == std::vector<Point>{{0, 0}}));
    }
    QVERIFY(measure({CellType::triangle, {{0, 0}, {1, 0}, {1, 1e-12}}, {0, 1, 2}}).convex());
  }

  void refinesAndConvertsLoadedMeshes() {
    for (const CellType from : {CellType::triangle, CellType::quadrilateral}) {
      const Domain loaded{{}, std::make_shared<Mesh>(makeGrid({{0, 0}, {3, 2}}, 3, 2, from))};
      QCOMPARE(makeBaseMesh(loaded, {.refine = 2}).cellCount(), 16 * loaded.mesh->cellCount());
      for (const CellType to : {CellType::triangle, CellType::quadrilateral}) {
        const Mesh mesh = makeBaseMesh(loaded, {.cells = to, .refine = 1});
        QVERIFY(mesh.type == to);
        QCOMPARE(faultOf(mesh, std::sqrt(0.5)), "");
        QCOMPARE(measure(mesh).area, 6.0);
      }
    }
  }

  void findsWhereAnOutlineCrossesItself() {
    using Points = std::vector<Point>;
    QVERIFY((selfCrossings({{0, 0}, {2, 2}, {2, 0}, {0, 2}}) == Points{{1, 1}}));
    QVERIFY((selfCrossings({{0, 0}, {1, 1}, {2, 2}, {2, 0}, {1, 1}, {0, 2}}) == Points{{1, 1}}));
    QVERIFY(selfCrossings({{0, 0}, {1, 1}, {2, 0}, {2, 2}, {1, 1}, {0, 2}}).empty());  // it only touches
  }

  void searchesBoxesLikeAFullScan() {
    std::mt19937 random(1);
    const auto point = [&] { return Point{1e-3 * (random() % 1000), 1e-3 * (random() % 1000)}; };
    std::vector<Point> points(500);
    std::generate(points.begin(), points.end(), point);
    const BoxTree tree(points);
    for (int probe = 0; probe < 100; ++probe) {
      const Segment segment{point(), point()};
      std::vector<bool> found(points.size());
      tree.near(segment.from, segment.to, 0.02, [&](int index) { found[index] = true; });
      for (std::size_t at = 0; at < points.size(); ++at) {
        const double distance = distanceToSegment(points[at], segment.from, segment.to);
        QVERIFY(found[at] ? distance < 0.05 : distance >= 0.02 - 1e-12);
      }
    }
  }

  void refusesWithTheKeyAndTheRemedy() {
    const std::pair<QString, const char*> cases[] = {
        {refusalOf({}), "Draw a shape"},
        {refusalOf({unitSquare, box(-1, -1, 2, 2, cut)}), "leave nothing"},
        {refusalOf({unitSquare, box(0, 0, 0, 1)}), "domain.shapes[1]"},
        {refusalOf({{Circle{{0, 0}, -1}}}), "radius"},
        {refusalOf({{Polygon{{{0, 0}, {2, 2}, {2, 0}, {0, 2}}}}}), "crosses itself at (1, 1)"},
        {refusalOf({box(0, 0, 1e200, 1)}), "other units"},
        {refusalOf({box(0, 0, std::nan(""), 1)}), "domain.shapes[0]"},
        {refusalOf({unitSquare}, {.size = 1e-5}), "larger mesh.size"},
        {refusalOf({unitSquare}, {.size = 1e-300}), "larger mesh.size"},
        {refusalOf({unitSquare}, {.size = 0.002, .degree = 4}), "lower mesh.degree"},
        {refusalOf({unitSquare}, {.refine = 20}), "lower mesh.refine"},
        {refusalOf({unitSquare}, {.grid = {{2'000'000'000, 2'000'000'000}}}), "coarser grid"},
        {refusalOf({{Circle{{0, 0}, 1}}}, {.grid = {{2, 2}}}), "single rectangle"}};
    for (const auto& [message, words] : cases)
      QVERIFY2(message.contains(words), qPrintable(words + (": " + message)));
  }

  void stopsWhenAsked() {
    std::stop_source source;
    source.request_stop();
    bool stopped = false;
    try {
      makeBaseMesh({{unitSquare}}, {.size = 0.001}, source.get_token());
    } catch (const Cancelled&) {
      stopped = true;
    }
    QVERIFY(stopped);
  }
};

QTEST_GUILESS_MAIN(MeshingTest)
#include "meshing_test.moc"
