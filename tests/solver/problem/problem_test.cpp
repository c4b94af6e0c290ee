#include <QTest>
#include <cmath>

#include "solver/io/problem_file.h"
#include "solver/problem/check.h"
#include "solver/problem/starter.h"
#include "solver/problem/time_grid.h"
#include "solver/problem/wave_data.h"

namespace wavebound {
namespace {

using Changes = std::vector<std::string>;

Problem squareWith(const Changes& changes) {
  constexpr auto square =
      R"({"domain": {"shapes": [{"rectangle": [0, 0, 1, 1]}]}, "time": {"end": 1, "steps": 10}})";
  return parseProblem(square, {}, changes).problem;
}

const std::string stroke = R"(mesh.strokes=[{"time": 0, "radius": 0.1, "levels": 1, "path": [[0, 0]]}])";
const std::string quadrilaterals = "mesh.cells=quadrilaterals";

}  // namespace

class ProblemTest : public QObject {
  Q_OBJECT

 private slots:
  void eachFaultNamesItsKeyAndCause() {
    struct Case {
      Changes changes;
      std::string key;
      std::string words;
    };
    const std::vector<Case> cases{
        {{"domain.shapes=[]"}, "domain", "no domain"},
        {{"data.f=sin(x"}, "data.f", "not closed"},
        {{"data.u0=2x"}, "data.u0", "2*x"},
        {{"data.a=z"}, "data.a", "Use x, y, pi or e"},
        {{"data.u1=w"}, "data.u1", "Unknown name"},
        {{"data.exact=0,5"}, "data.exact", "0.5"},
        {{"data.a=1+t"}, "data.a", "depend on t"},
        {{"data.a=0"}, "data.a", "positive"},
        {{"data.exact=x", "data.u1=0"}, "data.u1", "derived"},
        {{"mesh.size=0"}, "mesh.size", "positive"},
        {{"mesh.degree=5"}, "mesh.degree", "from 1 to 4"},
        {{"mesh.degree=0"}, "mesh.degree", "from 1 to 4"},
        {{"mesh.refine=-1"}, "mesh.refine", "from 0"},
        {{"mesh.grid=[4,0]"}, "mesh.grid", "at least one"},
        {{R"(mesh={"grid": [4,4], "size": 1})"}, "mesh.size", "not both"},
        {{"mesh.grid=[4,4]", R"(domain.shapes=[{"circle": [0,0,1]}])"}, "mesh.grid", "single rectangle"},
        {{"mesh.level=x+"}, "mesh.level", "missing"},
        {{stroke, "mesh.strokes[0].radius=0"}, "mesh.strokes", "radius"},
        {{quadrilaterals, "mesh.level=1"}, "mesh.level", "need triangles"},
        {{quadrilaterals, stroke}, "mesh.strokes", "need triangles"},
        {{quadrilaterals, "adapt.tolerance=1"}, "adapt.space", "need triangles"},
        {{quadrilaterals, "estimator.elliptic=explicit"}, "estimator.elliptic", "needs triangles"},
        {{quadrilaterals, "estimator.elliptic=enriched"}, "estimator.elliptic", "needs triangles"},
        {{"method.scheme=semidiscrete", "mesh.level=t"}, "method.scheme", "fixed mesh"},
        {{"method.scheme=semidiscrete", stroke}, "method.scheme", "fixed mesh"},
        {{"method.scheme=semidiscrete", "adapt.tolerance=1"}, "method.scheme", "adapt"},
        {{"adapt.tolerance=1", "mesh.level=t"}, "mesh.level", "adapt"},
        {{"adapt.tolerance=1", stroke}, "mesh.strokes", "adapt"},
        {{"adapt.tolerance=0"}, "adapt.tolerance", "positive"},
        {{"adapt.tolerance=1", "adapt.min_step=0"}, "adapt.min_step", "positive"},
        {{"adapt.tolerance=1", "adapt.max_dofs=4000001"}, "adapt.max_dofs", "4,000,000"},
        {{"adapt.tolerance=1", "adapt.space=false", "adapt.time=false"}, "adapt", "Switch on"},
        {{"estimator.c_el=0"}, "estimator.c_el", "positive"},
        {{"estimator.c_omega=-1"}, "estimator.c_omega", "positive"},
        {{"parameters.x=1"}, "parameters.x", "another name"},
        {{R"(parameters.w={"value": 1, "min": 2, "max": 1})"}, "parameters.w", "Swap"},
        {{"time.end=-1"}, "time.end", "positive"},
        {{"time.end=1e-200"}, "time.end", "units"},
        {{"time.steps=0"}, "time.steps", "at least 1"},
        {{"time.steps=10000001"}, "time.steps", "10,000,000"},
        {{R"(time={"end": 1, "steps": 2, "step": 0.5})"}, "time.step", "not both"},
        {{"time.step=1e-8"}, "time.step", "10,000,000"},
        {{"time.step=0"}, "time.step", "positive"},
        {{"time.step=if(t<0.5, 0.25, -1)"}, "time.step", "t = 0.5"},
        {{"time.step=(0.5-t)/2"}, "time.step", "positive"},
        {{"time.step=(0.5-t)/8"}, "time.step", "move t on"},
        {{"time.step=0.1+x"}, "time.step", "without x"},
        {{"time.nodes=[0]"}, "time.nodes", "at least two"},
        {{"time.nodes=[0.1, 1]"}, "time.nodes", "from 0"},
        {{"time.nodes=[0, 0.5, 0.5]"}, "time.nodes", "increase"},
        {{"time.nodes=[0, 0.5]", "time.end=1"}, "time.end", "0.5"}};
    for (const auto& [changes, key, words] : cases) {
      const std::vector<InputError> faults = findFaults(squareWith(changes));
      QVERIFY2(faults.size() == 1, changes.back().c_str());
      QVERIFY2(faults[0].place() == key && faults[0].cause().find(words) != std::string::npos,
               faults[0].what());
    }
  }

  void acceptsWhatMakesSense() {
    for (const Changes& changes :
         std::vector<Changes>{{},
                              {"data.exact=x*t", "data.a=1+x", R"(data.f=" ")"},
                              {"mesh.degree=4", "time.steps=10000000"},
                              {"mesh.level=t", stroke, "estimator.elliptic=enriched"},
                              {"method.scheme=semidiscrete", "mesh.level=x"},
                              {"adapt.tolerance=1", "mesh.level=x"},
                              {quadrilaterals, "adapt.tolerance=1", "adapt.space=false"},
                              {"time.nodes=[0, 0.5]", "time.end=0.5"},
                              {R"(parameters.w={"value": 9, "max": 1})", "data.f=w"}}) {
      const std::vector<InputError> faults = findFaults(squareWith(changes));
      QVERIFY2(faults.empty(), faults.empty() ? "" : faults[0].what());
    }
  }

  void reportsEveryFaultAtOnce() {
    QCOMPARE(findFaults(squareWith({"data.a=t", "mesh.degree=9", "time.end=0"})).size(), 3U);
  }

  void theDefaultEstimatorFollowsTheCells() {
    QCOMPARE(ellipticKindOf(squareWith({})), EllipticKind::explicitConstants);
    QCOMPARE(ellipticKindOf(squareWith({quadrilaterals})), EllipticKind::residual);
    const Problem loaded = squareWith(
        {R"(domain.mesh={"vertices": [[0,0], [1,0], [1,1], [0,1]], "quadrilaterals": [[0,1,2,3]]})"});
    QCOMPARE(ellipticKindOf(loaded), EllipticKind::residual);
  }

  void derivesTheDataFromTheExactSolution() {
    const WaveData data =
        compileData(squareWith({"parameters.c=3", "data.a=1+x*y", "data.exact=x^2*y*sin(c*t+1)"}));
    const double x = 0.3;
    const double y = 0.7;
    const double divergence = 2 * y + 4 * x * y * y + x * x * x;
    QCOMPARE(data.f(x, y, 0.5), -(9 * x * x * y + divergence) * std::sin(2.5));
    QCOMPARE(data.u0(x, y, 0), x * x * y * std::sin(1));
    QCOMPARE(data.u1(x, y, 0), 3 * x * x * y * std::cos(1));

    const WaveData usual = compileData(squareWith({}));
    QVERIFY(usual.a.constant() == 1 && usual.f.constant() == 0 && usual.u0.constant() == 0 && !usual.exact);
  }

  void uniformStepsAreOneNumberAndEndOnTime() {
    for (const char* steps : {"time.steps=7", "time.step=0.1"}) {
      const TimeGrid grid = makeTimeGrid(squareWith({"time.end=0.7", steps}));
      QCOMPARE(grid.steps(), 7);
      QVERIFY(grid.time(0) == 0 && grid.time(7) == 0.7 && grid.step(1) == grid.step(7));
      QCOMPARE(grid.time(3), 0.3);
    }
  }

  void aStepFormulaIsTakenAtTheStartOfEachStep() {
    const TimeGrid growing = makeTimeGrid(squareWith({"time.step=0.1+t"}));
    QCOMPARE(growing.steps(), 4);
    QCOMPARE(growing.time(3), 0.7);
    QCOMPARE(growing.step(4), 0.3);
    // Ten steps of 0.1 fall short of 1 by rounding, which is no step.
    QCOMPARE(makeTimeGrid(squareWith({"time.step=if(t<5, 0.1, 1)"})).steps(), 10);
    QCOMPARE(makeTimeGrid(squareWith({"time.step=0.3"})).step(4), 0.1);
    QCOMPARE(makeTimeGrid(squareWith({"time.step=1e7"})).steps(), 1);
  }

  void theStarterPulseLiesInsideAnyDomain() {
    for (const auto& [centre, size] :
         {std::pair{Point{}, 1.0}, {{-3e-6, 0}, 2e-6}, {{512'345, 5'412'345}, 40}}) {
      const Problem problem =
          starterProblem({{{Circle{centre, size}}, {Circle{centre, size / 2}, Operation::subtract}}});
      QVERIFY(findFaults(problem).empty());
      const Formula pulse = compileData(problem).u0;
      std::array<double, 3> largest{};  // on the inner, the middle and the outer circle
      for (int ring = 0; ring < 3; ++ring) {
        for (int degree = 0; degree < 360; ++degree) {
          const double angle = degree * std::acos(-1) / 180;
          const Point at = centre + size * (0.5 + 0.25 * ring) * Point{std::cos(angle), std::sin(angle)};
          largest[ring] = std::max(largest[ring], pulse(at.x, at.y, 0));
        }
      }
      QVERIFY(largest[0] < 1e-3 && largest[1] > 0.8 && largest[2] < 1e-3);
    }
  }

  void theStarterPulseFindsTheMiddleAndSmallPieces() {
    QCOMPARE(starterProblem({{{Rectangle{{0, 0}, {3, 1}}}}}).data.u0, "exp(-w*((x-1.5)^2+(y-0.5)^2))");
    QCOMPARE(starterProblem({{{Rectangle{{0, 0}, {2, 2}}}, {Rectangle{{0, 999}, {1, 1000}}}}}).data.u0,
             "exp(-w*((x-1)^2+(y-1)^2))");
  }
};

}  // namespace wavebound

QTEST_APPLESS_MAIN(wavebound::ProblemTest)
#include "problem_test.moc"
