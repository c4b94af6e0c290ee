#include "solver/simulation/modes.h"

#include <QTest>
#include <cmath>
#include <numbers>

#include "solver/base/errors.h"
#include "solver/base/text.h"
#include "tests/solver/runs.h"

using namespace wavebound;
using namespace wavebound::testing;

namespace {

constexpr double piSquared = std::numbers::pi * std::numbers::pi;

/// π²(m² + n²), with m and n from `first` on.
std::vector<double> ofTheSquare(int first, std::size_t count) {
  std::vector<double> values;
  for (int m = first; m < 12; ++m) {
    for (int n = first; n < 12; ++n) values.push_back(piSquared * (m * m + n * n));
  }
  std::ranges::sort(values);
  values.resize(count);
  return values;
}

std::string polygon(const std::string& vertices) {
  return R"(domain={"shapes":[{"polygon":)" + vertices + "}]}";
}

}  // namespace

class ModesTest : public QObject {
  Q_OBJECT

 private slots:
  void enclosesKnownEigenvalues_data() {
    QTest::addColumn<Settings>("settings");
    QTest::addColumn<std::vector<double>>("known");
    QTest::addColumn<double>("width");
    const std::string graded = R"(mesh={"size":0.3,"degree":3,"corners":12})";
    const std::vector driscoll{2.5379439998, 3.6555097135, 5.1755593562};
    QTest::newRow("the first drum")
        << Settings{polygon("[[-1,-1],[1,-1],[1,-3],[3,-1],[3,1],[-1,1],[-1,3],[-3,1]]"), graded} << driscoll
        << 0.01;
    QTest::newRow("the second drum")
        << Settings{polygon("[[1,1],[-1,1],[-1,3],[-3,3],[-3,1],[1,-3],[1,-1],[3,-1]]"), graded} << driscoll
        << 0.01;
    QTest::newRow("L-shape") << Settings{polygon("[[0,0],[0,1],[1,1],[1,-1],[-1,-1],[-1,0]]"), graded}
                             << std::vector{9.6397238440} << 0.02;
    QTest::newRow("a coarse square") << Settings{"mesh.grid=[4,4]"} << ofTheSquare(1, 9) << 3.0;
    QTest::newRow("a square") << Settings{"mesh.degree=4"} << ofTheSquare(1, 20) << 0.08;
    QTest::newRow("open walls count as free")
        << Settings{"mesh.degree=3", R"(walls=[{"kind":"open","value":"t"}])", "data.damping=3"}
        << ofTheSquare(0, 8) << 0.03;
    for (const double a : {1e-60, 1e60}) {
      std::vector<double> known = ofTheSquare(1, 6);
      for (double& value : known) value *= a;
      QTest::addRow("a = %g", a) << Settings{"mesh.degree=3", "data.a=" + formatNumber(a)} << known << 0.05;
    }
    QTest::newRow("equal linear cells") << Settings{"mesh.grid=[24,8]", "data.a=0.25"}
                                        << std::vector{0.5 * piSquared, 1.25 * piSquared} << 0.3;
    QTest::newRow("a thin rod") << Settings{R"(domain={"shapes":[{"rectangle":[0,0,1,0.0003]}]})",
                                            R"(mesh={"grid":[64,1],"degree":4})",
                                            R"(walls=[{"kind":"free"},{"kind":"fixed","side":"left"}])"}
                                << std::vector{piSquared / 4} << 1e-3;
    // The stiff half moves as one, so that z tan z = 1 for z = √λ/2.
    QTest::newRow("a stiff medium") << Settings{"mesh.degree=4",
                                                R"(media=[{"rectangle":[0.5,0,1,1],"a":1e10}])",
                                                R"(walls=[{"kind":"free"},{"kind":"fixed","side":"left"}])"}
                                    << std::vector{4 * std::pow(0.86033358902, 2)} << 1.0;
    // With a = (1 + x)², the first modes are sin(nπ log₂(1 + x))/√(1 + x).
    QTest::newRow("a varies") << Settings{R"(domain={"shapes":[{"rectangle":[0,0,1,0.05]}]})",
                                          R"(mesh={"size":0.02,"degree":2})", "data.a=(1+x)^2",
                                          R"(walls=[{"kind":"free","where":"0<x<1"}])"}
                              << std::vector{0.25 + piSquared / std::pow(std::numbers::ln2, 2)} << 0.06;
  }

  void enclosesKnownEigenvalues() {
    QFETCH(Settings, settings);
    QFETCH(std::vector<double>, known);
    QFETCH(double, width);
    const Modes found = findModes(onUnitSquare(settings), static_cast<int>(known.size()));
    QVERIFY2(found.reasons.empty(), found.reasons.empty() ? "" : found.reasons.front().c_str());
    QCOMPARE(found.modes.size(), known.size());
    for (std::size_t i = 0; i < known.size(); ++i) {
      QVERIFY_BETWEEN(known[i], found.modes[i].low, found.modes[i].high);
      QVERIFY_BETWEEN(found.modes[i].high - found.modes[i].low, 0, known[i] > 0 ? width * known[i] : 1e-9);
    }
  }

  void theClosedConstantIsThatOfTheFlux() {
    const Settings grid{"mesh.grid=[16,16]", "data.a=4"};
    const double ofFlux = solve(onUnitSquare({grid[0], grid[1], "estimator.elliptic=flux", "time.steps=1"}))
                              .info.constants.cMesh;
    QVERIFY_BETWEEN(findModes(onUnitSquare(grid), 1).meshConstant / ofFlux, 0.96, 1.04);
  }

  void findsEachEigenvalueAsOftenAsItOccurs() {
    // Five squares apart, each with the same mesh, repeat every eigenvalue exactly.
    Mesh mesh{CellType::quadrilateral, {}, {}};
    for (int square = 0; square < 5; ++square) {
      for (const Point corner : {Point{0, 0}, {1, 0}, {1, 1}, {0, 1}}) {
        mesh.corners.push_back(mesh.vertexCount());
        mesh.vertices.push_back(corner + Point{2.0 * square, 0});
      }
    }
    Problem problem = onUnitSquare({R"(mesh={"refine":2,"degree":4})"});
    problem.domain = {.mesh = std::make_shared<const Mesh>(mesh)};
    const Modes found = findModes(problem, 16);
    for (int i = 0; i < 16; ++i) {
      QVERIFY_NEAR(found.modes[i].lambda / piSquared, i < 5 ? 2 : i < 15 ? 5 : 8, 1e-4);
      QVERIFY(std::isnan(found.modes[i].low) && std::isfinite(found.modes[i].high));
    }
    QCOMPARE(found.reasons, std::vector<std::string>{"Lower bounds need triangles."});
  }

  void aModeHasItsShape() {
    const Modes found = findModes(onUnitSquare({"mesh.degree=3"}), 1);
    for (std::size_t i = 0; i < found.display->points.size(); ++i) {
      const Point at = std::numbers::pi * found.display->points[i];
      QVERIFY_NEAR(found.modes[0].shape[i], std::sin(at.x) * std::sin(at.y), 1e-3);
    }
  }

  void withholdsWhatItCannotProve() {
    const Modes leaking =
        findModes(onUnitSquare({R"(domain={"shapes":[{"rectangle":[0,0,1,1]},{"rectangle":[1,1,2,2]}]})",
                                R"(mesh={"size":0.4})", R"(walls=[{"kind":"free"}])"}),
                  2);
    QVERIFY(std::isnan(leaking.modes[1].low));
    QVERIFY(QString::fromStdString(leaking.reasons.front()).contains("single point"));
    const Modes moved = findModes(onUnitSquare({R"(media=[{"rectangle":[0.3,0,1,1],"a":4}])"}), 1);
    QVERIFY(std::isnan(moved.modes[0].low) && std::isnan(moved.modes[0].high));
    const Modes flat = findModes(
        onUnitSquare({R"(domain={"shapes":[{"rectangle":[0,0,1,1e-7]}]})", R"(walls=[{"kind":"free"}])"}), 2);
    QVERIFY(std::isnan(flat.modes[1].low) && std::isnan(flat.modes[1].high));
    const Modes round =
        findModes(onUnitSquare({R"(domain={"shapes":[{"circle":[0,0,1]}]})", R"(mesh={"size":0.4})"}), 1);
    QVERIFY(QString::fromStdString(round.notes.at(0)).contains("polygons"));
    QVERIFY_THROWS_EXCEPTION(InputError, findModes(onUnitSquare({}), 50));
  }
};

QTEST_GUILESS_MAIN(ModesTest)
#include "modes_test.moc"
