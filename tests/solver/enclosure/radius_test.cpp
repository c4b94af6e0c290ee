// The companion's vector kernels are seen here too, and are all inlined.
#pragma GCC diagnostic ignored "-Wpsabi"

#include <QTest>
#include <numbers>
#include <random>

#include "solver/base/text.h"
#include "solver/enclosure/companion_model.h"
#include "solver/enclosure/companion_solver.h"
#include "solver/enclosure/mesh_refinement.h"
#include "solver/mesh/forest.h"
#include "tests/solver/runs.h"

using namespace wavebound;
using namespace wavebound::testing;

namespace {

enum class Kind { freeWave, polygon, lShape, jump, medium, walls, openWall, driven, drivenFront };

/// A problem with a known solution, on a domain of any size, and a crude companion for it.
class RandomCase {
 public:
  RandomCase(Kind kind, unsigned seed)
      : random_(seed),
        length_(std::array{1.0, 1e-3, 400.0}[seed % 3]),
        period_(std::array{1.0, 50.0, 0.01}[seed / 3 % 3]) {
    problem_.mesh = {.size = length_ * between(0.5, 1)};
    problem_.time = {.end = period_ * between(0.3, seed / 2 % 3 == 1 ? 4 : 1.5), .steps = 1};
    switch (kind) {
      case Kind::freeWave:
        makeFreeWave();
        break;
      case Kind::polygon:
        makePolygon();
        break;
      case Kind::lShape:
        makeLShape();
        break;
      case Kind::jump:
      case Kind::medium:
        makeLayers(kind == Kind::medium);
        break;
      case Kind::walls:
        makeFreeWalls();
        break;
      case Kind::openWall:
        makeOpenWall();
        break;
      case Kind::driven:
      case Kind::drivenFront:
        makeDriven(kind == Kind::drivenFront);
        break;
    }
  }

  /// In turn, crude in space, in time, and in both.
  Companion companion(unsigned seed) {
    setting_.emplace(problem_, workers_);
    if (!exact_) exact_ = setting_->data.exact;
    const int crude = static_cast<int>(seed / 2 % 3);
    CompanionDesign design{rootCut(*setting_->base), crude == 1 ? 5 + pick(3) : 1 + pick(3), {0}};
    const int steps = crude == 0 ? 4 : 1 + pick(2);
    for (int n = 1; n <= steps; ++n)
      design.nodes.push_back(problem_.time.end * (n - (n < steps ? between(0, 0.5) : 0)) / steps);
    if (pick(2) == 0) {
      const CellAddress cell = design.cut[pick(setting_->base->cellCount())];
      design.cut.insert(design.cut.end(), {cell.child(0).child(0), cell.child(1).child(0)});
      design.cut = conformingCut(*setting_->base, design.cut);
    }
    if (seed % 2 == 1) design.bytesInMemory = 0;
    Companion made = solveCompanion(*setting_, design);
    addUnseen(*setting_, made, 0);
    return made;
  }

  /// ‖Z − u‖, by a rule of its own.
  double errorOf(const Companion& companion, double t) const {
    const CellRule rule = cellRule(CellType::triangle, 22);
    const Element element(CellType::triangle, companion.design.degree);
    const std::vector<double> basis = element.tabulate(rule.points);
    const auto [step, x] = companion.locate(t);
    const Vector z = companion.steps[step].at(x);
    std::vector<Point> points;
    for (int cell = 0; cell < companion.mesh->cellCount(); ++cell) {
      for (const Point place : rule.points) points.push_back(CellMap(*companion.mesh, cell, place).position);
    }
    const std::vector<double> u = evaluateAt(*exact_, points, t);
    double square = 0;
    for (int cell = 0; cell < companion.mesh->cellCount(); ++cell) {
      for (int q = 0; q < rule.size(); ++q) {
        double error = -u[cell * rule.size() + q];
        for (int i = 0; i < element.size(); ++i)
          error += basis[q * element.size() + i] * z[companion.cellUnknowns(cell, i)];
        square += 2 * cellArea(*companion.mesh, cell) * rule.weights[q] * error * error;
      }
    }
    return std::sqrt(square);
  }

 private:
  int pick(int count) { return static_cast<int>(random_() % count); }
  double between(double low, double high) { return low + (high - low) * pick(1'000'000) / 1e6; }
  static std::string text(double value) { return "(" + formatNumber(value, 17) + ")"; }
  std::string number(double low, double high) { return text(between(low, high)); }

  /// Formulas are written in X, Y and T, for a domain and a time of about unit size.
  std::string scaled(const std::string& formula, double factor = 1) const {
    std::string result;
    for (const char letter : formula) {
      result += letter == 'X'   ? "(x/" + text(length_) + ")"
                : letter == 'Y' ? "(y/" + text(length_) + ")"
                : letter == 'T' ? "(t/" + text(period_) + ")"
                                : std::string(1, letter);
    }
    return text(factor) + "*(" + result + ")";
  }
  std::string coefficient(const std::string& formula) const {
    return scaled(formula, std::pow(length_ / period_, 2));
  }
  std::string swing() { return "cos(" + number(1, 9) + "*T+" + number(0, 3) + ")"; }
  void setDomain(std::vector<Point> vertices) {
    for (Point& vertex : vertices) vertex = length_ * vertex;
    problem_.domain.shapes = {{Polygon{vertices}}};
  }
  void setSquare() { setDomain({{0, 0}, {1, 0}, {1, 1}, {0, 1}}); }
  void maybeDamp() {
    if (pick(3) > 0)
      problem_.data.damping = scaled(number(0, 5) + (pick(2) == 0 ? "" : "*(X-0.3)^2"), 1 / period_);
  }

  void makeFreeWave() {
    setSquare();
    const double speed = between(0.7, 1.5);
    problem_.mesh.size = length_ * 0.4;
    problem_.data.a = coefficient(text(speed * speed));
    problem_.data.u0 = scaled("sin(pi*X)*sin(pi*Y)");
    exact_ = Formula::parse(scaled("sin(pi*X)*sin(pi*Y)*cos(sqrt(2)*pi*" + text(speed) + "*T)"));
  }

  void makePolygon() {
    const int corners = 3 + pick(4);
    std::vector<Point> vertices;
    for (int i = 0; i < corners; ++i) {
      const double angle = 2 * std::numbers::pi * (i + between(0, 0.4)) / corners;
      vertices.push_back({std::cos(angle), std::sin(angle)});
    }
    setDomain(vertices);
    std::string exact = "cos(" + number(0, 9) + "*T+" + number(-2, 2) + (pick(2) == 0 ? "*X)" : "*Y*T)");
    for (int i = 0; i < corners; ++i) {
      const Point from = vertices[i];
      const Point along = vertices[(i + 1) % corners] - from;
      exact +=
          "*(" + text(along.x) + "*(Y-" + text(from.y) + ")-" + text(along.y) + "*(X-" + text(from.x) + "))";
    }
    problem_.data.exact = scaled(exact);
    problem_.data.a = coefficient(number(0.3, 3) + (pick(2) == 0 ? "" : "*(1+0.4*sin(X+2*Y))"));
    maybeDamp();
  }

  /// r^(2/3) sin(2θ/3) is harmonic. The source is written out, since the derived one would be ∞ − ∞ at the
  /// corner.
  void makeLShape() {
    setDomain({{0, 0}, {0, 1}, {1, 1}, {1, -1}, {-1, -1}, {-1, 0}});
    const std::string angle = "(atan2(X+Y,X-Y)+3*pi/4)";
    const std::string singular = "(X^2+Y^2)^(1/3)*sin(2*" + angle + "/3)";
    const double omega = between(1, 6);
    const auto parse = [&](const std::string& formula) { return Formula::parse(scaled(formula)); };
    const std::string cutoff = "(1-X^2)*(1-Y^2)";
    exact_ = parse(singular + "*" + cutoff + "*cos(" + text(omega) + "*T)");
    // With θ measured from the side along −x, ∇ of the singular function is ⅔ r^(−1/3) (sin, cos)(θ/3) up to
    // signs.
    const std::string slope = "(2/3)*(X^2+Y^2)^(-1/6)";
    const std::string gradients =
        slope + "*(sin(" + angle + "/3)*(-2*X)*(1-Y^2)-cos(" + angle + "/3)*(-2*Y)*(1-X^2))";
    problem_.data.u0 = scaled(singular + "*" + cutoff);
    problem_.data.f = scaled("cos(" + text(omega) + "*T)*(" + singular + "*(-" + text(omega * omega) + "*" +
                                 cutoff + "+4-2*X^2-2*Y^2)-2*" + gradients + ")",
                             1 / (period_ * period_));
    problem_.data.a = coefficient("1");
  }

  /// a is 1 left of a line and less beyond it, and the slope makes up for that. Only a medium is meshed along
  /// it.
  void makeLayers(bool asMedium) {
    setSquare();
    const double at = between(0.3, 0.7);
    const std::string a = number(0.2, 0.8);
    const std::string s = "(X-" + text(at) + ")";
    const auto bySide = [&](const std::string& left, const std::string& right) {
      return "if(" + s + "<0," + left + "," + right + ")";
    };
    const std::string kinked = bySide("1", "1/" + a);
    const double omega = between(1, 6);
    // u = g(X) sin(πY) cos(ωT) with g = kinked·s·X(1 − X), so that a g′ is continuous.
    const std::string g = kinked + "*" + s + "*X*(1-X)";
    const std::string time = "*sin(pi*Y)*cos(" + text(omega) + "*T)";
    exact_ = Formula::parse(scaled(g + time));
    problem_.data.u0 = scaled(g + "*sin(pi*Y)");
    problem_.data.f = scaled("((pi^2*" + bySide("1", a) + "-" + text(omega * omega) + ")*" + g + "+6*X-2-2*" +
                                 text(at) + ")" + time,
                             1 / (period_ * period_));
    problem_.data.a = coefficient(asMedium ? "1" : bySide("1", a));
    if (asMedium)
      problem_.media = {{.shape = Shape{Rectangle{{at * length_, -length_}, {2 * length_, 2 * length_}}},
                         .a = coefficient(a)}};
  }

  void makeFreeWalls() {
    setSquare();
    const bool floating = pick(2) == 0;
    problem_.walls = {{.kind = WallKind::free, .where = floating ? "" : scaled("X>1e-6")}};
    problem_.data.exact = scaled((floating ? "(0.3*T^2+cos(pi*X)" : "(sin(1.5*pi*X)") +
                                 std::string("*cos(pi*Y)*") + swing() + ")");
    problem_.data.a = coefficient("1+" + number(0, 1) + "*X*Y");
    maybeDamp();
  }

  /// u = g(Y) cos(ω(T − (X − 1)/√a(Y))) meets a∂ₙu + √a u_t = 0 at X = 1, although a varies along that wall.
  void makeOpenWall() {
    setSquare();
    const std::string a = "(" + number(0.5, 2) + "+" + number(0, 1.5) + "*sin(2*Y))";
    const bool floating = pick(2) == 0;
    problem_.walls = {{.kind = floating ? WallKind::free : WallKind::fixed},
                      {.kind = WallKind::open, .where = scaled("X>0.999999")}};
    problem_.data.exact = scaled("sin(pi*Y)^2*sin(pi*X/2)^2*cos(" + number(1, 6) + "*(T-(X-1)/sqrt" + a +
                                 ")+" + number(0, 3) + ")");
    problem_.data.a = coefficient(a);
    maybeDamp();
  }

  /// A plane wave through a triangle whose sides are of any kinds. A front starts it from rest, with a jump
  /// in u_ttt.
  void makeDriven(bool front) {
    setDomain({{0, 0}, {1, between(0, 0.3)}, {between(0, 1), 1}});
    const double angle = between(0, 1.5);
    const std::string phase = "(T-" + text(std::cos(angle)) + "*X-" + text(std::sin(angle)) + "*Y)";
    problem_.data.exact = scaled(front ? "max(0," + phase + ")^3"
                                       : "cos(" + number(2, 9) + "*" + phase + "+" + number(0, 3) + ")");
    problem_.data.a = coefficient("1");
    for (int side = 0; side < 3; ++side)
      problem_.walls.push_back(
          {.kind = static_cast<WallKind>(pick(3)), .shape = 0, .side = side, .value = exactValue});
    if (!front) maybeDamp();
  }

  std::mt19937 random_;
  double length_, period_;
  Problem problem_;
  Workers workers_;
  std::optional<Setting> setting_;
  std::optional<Formula> exact_;
};

/// The radii with one of the steps' terms left out.
std::vector<double> radiiWithout(const Companion& companion, double StepTerms::*term) {
  std::vector<StepTerms> steps = companion.stepTerms;
  for (StepTerms& step : steps) step.*term = 0;
  return radii(companion.startTerms, steps);
}

}  // namespace

class RadiusTest : public QObject {
  Q_OBJECT

 private slots:
  void radiusLiesAboveTheError_data() {
    QTest::addColumn<Kind>("kind");
    QTest::newRow("a free wave") << Kind::freeWave;
    QTest::newRow("convex polygons") << Kind::polygon;
    QTest::newRow("L-shape with its singular solution") << Kind::lShape;
    QTest::newRow("a jumps inside cells") << Kind::jump;
    QTest::newRow("a medium") << Kind::medium;
    QTest::newRow("free walls") << Kind::walls;
    QTest::newRow("a varies along an open wall") << Kind::openWall;
    QTest::newRow("driven walls") << Kind::driven;
    QTest::newRow("a front through driven walls") << Kind::drivenFront;
  }

  void radiusLiesAboveTheError() {
    QFETCH(Kind, kind);
    double leastRatio = std::numeric_limits<double>::infinity();
    double leastRadius = leastRatio;
    for (unsigned seed = 0; seed < 18; ++seed) {
      RandomCase one(kind, seed);
      const Companion companion = one.companion(seed);
      const std::vector<double> noFlux = radiiWithout(companion, &StepTerms::space);
      const std::vector<double> noTime = radiiWithout(companion, &StepTerms::time);
      for (int i = 0; i <= 8; ++i) {
        const double t = companion.design.nodes.back() * i / 8;
        const double error = one.errorOf(companion, t);
        const double ratio = companion.radius(t) / error;

        QVERIFY2(ratio >= 1, qPrintable(QString("seed %1, t = %2: %3").arg(seed).arg(t).arg(ratio)));
        if (i == 0) continue;
        leastRatio = std::min(leastRatio, ratio);
        caughtWithoutFlux_ += noFlux[companion.locate(t).step + 1] < error ? 1 : 0;
        caughtWithoutTime_ += noTime[companion.locate(t).step + 1] < error ? 1 : 0;
      }
      leastRadius = std::min(leastRadius,
                             (companion.radiusAtNodes.back() - companion.diagnosis.unseen) / companion.size);
    }
    qInfo("least radius over error: %.3f; least radius over ‖Z‖: %.2g", leastRatio, leastRadius);
    // The solutions are those of the problems, and the radius is close enough to be tested.
    QVERIFY_BETWEEN(leastRadius, 0, kind == Kind::jump ? 1 : 0.2);
    // Intervals are crude on an edge that a front's kink crosses within a step.
    QVERIFY_BETWEEN(leastRatio, 1, kind == Kind::drivenFront ? 300 : 10);
  }

  void thatTestFailsWithoutTheFluxOrTheTimeTerm() {
    qInfo("rows below the error: %d without the flux term, %d without the time term", caughtWithoutFlux_,
          caughtWithoutTime_);
    QVERIFY(caughtWithoutFlux_ > 0);
    QVERIFY(caughtWithoutTime_ > 0);
  }

  void radiusFallsWithTheOrdersOfTheMethod() {
    const auto solved = [](int grid, int degree, int steps, double end = 1) {
      Problem problem = onUnitSquare({"data.exact=sin(pi*x)*sin(pi*y)*cos(sqrt(2)*pi*t)"});
      problem.mesh.grid = {grid, grid};
      Workers workers;
      const Setting setting(problem, workers);
      CompanionDesign design{rootCut(*setting.base), degree};
      for (int n = 0; n <= steps; ++n) design.nodes.push_back(end * n / steps);
      return solveCompanion(setting, design).diagnosis;
    };
    for (int degree = 1; degree <= 7; ++degree) {
      const int grid = degree < 3 ? 8 : degree < 6 ? 4 : 2;
      const double order = std::log2(solved(grid, degree, 8).space / solved(2 * grid, degree, 8).space);
      QVERIFY_NEAR(order, degree, 0.25);
    }
    QVERIFY_NEAR(std::log2(solved(4, 7, 4, 4).time / solved(4, 7, 8, 4).time), stageCount, 0.3);
  }

  // The wall shakes with a period that the companion's nodes and stages cannot see, so Z stays 0.
  void aWallThatTheCompanionMissesStillCounts() {
    for (const std::string kind : {"fixed", "free", "open"}) {
      const Problem problem =
          onUnitSquare({"mesh.grid=[2,2]", "walls[0].kind=free", "walls[1].kind=" + kind,
                        "walls[1].side=left", "walls[1].value=exp(-((t-0.45)/0.012)^2)", "time.end=0.9"});
      Workers workers;
      const Setting setting(problem, workers);
      const Companion companion = solveCompanion(setting, {rootCut(*setting.base), 3, {0, 0.9}});
      // A plane pulse of this height, or the step that is its integral, over a length of 0.4.
      const double area = 0.012 * std::sqrt(std::numbers::pi);
      const double norm = kind == "fixed" ? std::sqrt(area / std::numbers::sqrt2)
                                          : area * std::sqrt(0.39) / (kind == "open" ? 2 : 1);
      QVERIFY(companion.size < norm / 100);
      QVERIFY(companion.doubt.empty());
      QVERIFY(companion.radius(0.9) > norm);
    }
  }

  void stepsOnDiskComeBackWithinTheirRounding() {
    constexpr int unknowns = 250'000;
    const Vector weights(unknowns, 1.0 / unknowns);
    StepStore store;
    std::vector<double> roundings;
    const auto value = [](int step, int i) { return std::sin(step + 0.001 * i); };
    for (int step = 0; step < 3; ++step) {
      StepPolynomial z(unknowns);
      for (int i = 0; i < unknowns; ++i) z[i][step] = value(step, i);
      roundings.push_back(store.add(std::move(z), weights, step == 1 ? 1e-12 : 1e-6));
    }
    QCOMPARE(roundings[1], 0.0);
    QVERIFY_BETWEEN(roundings[2], 1e-9, 1e-7);
    for (const int step : {2, 0, 1}) {
      const StepPolynomial z = store[step];
      double square = 0;
      for (int i = 0; i < unknowns; ++i) square += std::pow(z[i][step] - value(step, i), 2) / unknowns;
      QVERIFY(std::sqrt(square) <= roundings[step] * (1 + 1e-9));
    }
  }

  void theSearchStopsOnlyWhenItsModelSaysSo() {
    const auto attempt = [](double unknowns, double radius) {
      return Attempt{unknowns, 40, 1, radius, radius, radius / 10};
    };
    const auto verdict = [](const std::vector<Attempt>& attempts) { return verdictOn(attempts, 1e-4, 5e5); };
    QCOMPARE(verdict({attempt(5e3, 1e-1), attempt(2e4, 2e-3)}), Limit::none);
    QCOMPARE(verdict({attempt(5e3, 1e-1), attempt(2e4, 5e-2)}), Limit::slow);
    QCOMPARE(verdict({attempt(500, 1e-1), attempt(2000, 9e-2)}), Limit::none);
    QCOMPARE(verdict({attempt(500, 1e-1), attempt(2000, 9e-2), attempt(4000, 8e-2)}), Limit::stalled);
    QVERIFY_NEAR(orderInTime(std::vector<Attempt>{{1e3, 10, 1, 1, 0, 8e-3}, {1e3, 20, 1, 1, 0, 1e-3}}), 3,
                 1e-9);

    const Budget budget{.unknowns = 1e5, .bytes = bytesOf(5e4, 5), .work = workOf(5e4, 100)};
    QCOMPARE(budget.roomFor(5, 50).limit, Limit::memory);
    QCOMPARE(budget.roomFor(5, 200).limit, Limit::work);
    QVERIFY_NEAR(budget.mostSteps(5e4), 100, 1e-9);
  }

 private:
  int caughtWithoutFlux_ = 0;
  int caughtWithoutTime_ = 0;
};

QTEST_GUILESS_MAIN(RadiusTest)
#include "radius_test.moc"
