#include "solver/guarantee/clearing.h"

#include <QTest>
#include <numbers>
#include <random>

#include "solver/base/errors.h"
#include "solver/base/text.h"
#include "solver/fem/rules.h"
#include "solver/guarantee/series.h"
#include "solver/problem/base_mesh.h"
#include "tests/solver/runs.h"

using namespace wavebound;
using std::numbers::pi;

namespace {

Mesh grid(int count, CellType type = CellType::triangle) {
  return makeBaseMesh(testing::onUnitSquare({}).domain, {.grid = {{count, count}}, .cells = type});
}

std::vector<double> evenNodes(double end, int steps) {
  std::vector<double> nodes;
  for (int n = 0; n <= steps; ++n) nodes.push_back(end * n / steps);
  return nodes;
}

/// ∫g over the mesh at time t, by the rule of this degree.
double integral(const Formula& g, const Mesh& mesh, int degree, double t = 0) {
  const CellRule rule = cellRule(mesh.type, degree);
  double total = 0;
  for (int cell = 0; cell < mesh.cellCount(); ++cell) {
    const Patch patch = Patch::of(mesh, cell);
    for (int q = 0; q < rule.size(); ++q) {
      const Point place = patch.at(rule.points[q]);
      total += rule.weights[q] * patch.jacobian(rule.points[q]) * g(place.x, place.y, t);
    }
  }
  return total;
}

template <class Action>
QString refusalBy(const Action& action) {
  try {
    action();
  } catch (const InputError& error) {
    return QString::fromStdString(error.place() + ": " + error.cause());
  }
  return {};
}

}  // namespace

class ClearingTest : public QObject {
  Q_OBJECT

 private slots:
  // The alternating mean over the extrema of a Chebyshev polynomial is below the error of the best
  // polynomial.
  void remaindersBoundTheDistanceToPolynomials() {
    std::mt19937 random(1);
    std::uniform_real_distribution<> share;
    for (const char* text : {"exp(-30*(t-0.5)^2)",
                             "sin(9*t)*cos(t^2)",
                             "1/(1+20*t^2)",
                             "tanh(8*t-4)",
                             "tan(t)",
                             "sqrt(t)",
                             "t^2.5",
                             "t^(-3)",
                             "t^t",
                             "log(t)",
                             "asin(t/1.6)",
                             "acos(t/2)",
                             "atan(9*t-4)",
                             "atan2(t-0.5,1-t/2)",
                             "sinh(3*t)",
                             "1/cosh(5*t-2)^2",
                             "besselj(0,9*t)",
                             "besselj(2/3,9*t)",
                             "besselj(-4/3,5*t)",
                             "abs(t-0.5)^3",
                             "max(t^2,sin(4*t))",
                             "min(t^3,cos(4*t))",
                             "if(t<0.5,sin(7*t),t^6)",
                             "floor(3*t)*t^4"}) {
      const Formula g = Formula::parse(text);
      Ranges ranges(g);
      double tightest = 0;
      for (int trial = 0; trial < 200; ++trial) {
        const int degree = static_cast<int>(random() % 9);
        const double reach = 0.2 * share(random);
        const double centre = 0.25 + share(random);
        ranges.on(Patch::of(Box{{0, 0}, {1, 1}}, {centre - reach, centre + reach}));
        const double remainder = Series().inTime(ranges, reach, degree).remainder;
        double alternating = 0;
        for (int i = 0; i <= degree + 1; ++i) {
          const double value = g(0, 0, centre + 0.999999 * reach * std::cos(pi * i / (degree + 1)));
          alternating += (i % 2 == 0 ? 1 : -1) * (i == 0 || i == degree + 1 ? 0.5 : 1) * value;
        }
        const double best = std::abs(alternating) / (degree + 1);
        QVERIFY2(best <= remainder + 1e-12,
                 qPrintable(QString("%1 at %2, degree %3").arg(text).arg(centre).arg(degree)));
        if (best > 1e-10) tightest = std::max(tightest, best / remainder);
      }
      QVERIFY2(tightest > 0.2, text);
    }
  }

  // On the unit square, the error of the integral is at most the L² norm of the errors of the cells' means.
  void weightsLieAboveTheErrorOfQuadrature() {
    std::mt19937 random(2);
    const auto between = [&](double low, double high) {
      return std::uniform_real_distribution<>(low, high)(random);
    };
    for (int trial = 0; trial < 120; ++trial) {
      const double w = std::exp(between(-9, -3));
      const ParameterValues values{{"p", between(0.4, 0.6)}, {"q", between(0.4, 0.6)}, {"w", w}};
      const std::vector<std::pair<const char*, double>> shapes{
          {"exp(-((x-p)^2+(y-q)^2)/w^2)", pi * w * w},
          {"(x-p)^2+(y-q)^2<w^2", pi * w * w},
          {"abs(x-p)<w and abs(y-q)<0.3", 1.2 * w},
          {"exp(-((x-p+0.1*y)/w)^2)", std::sqrt(pi) * w},
          {"max(0,1-sqrt((x-p)^2+(y-q)^2)/w)", pi * w * w / 3},
          {"x*y-1/cosh((y-q)/w*2)^2", 0.25 - w}};
      const auto [text, truth] = shapes[trial % shapes.size()];
      const Formula g = Formula::parse(text, values);
      const Mesh mesh = grid(3 + trial % 7, trial % 5 == 0 ? CellType::quadrilateral : CellType::triangle);
      const int degree = 4 + 2 * (trial % 4);
      const double missed = std::abs(integral(g, mesh, degree) - truth);
      const Sampling sampling{.mesh = mesh, .ruleDegree = degree, .response = {1e9, 1e9}};
      QVERIFY2(Clearing(g, sampling).over({}, missed, 0.02).weight > missed,
               qPrintable(QString::number(trial)));
    }
  }

  void measuresASpikeAndNamesItsPlace() {
    const Mesh mesh = grid(16);
    const Unseen unseen =
        findUnseen(Formula::parse("sin(x)+1e4*exp(-1e8*((x-0.43)^2+(y-0.47)^2))"), {mesh, 4}, 1e-3);
    QVERIFY_BETWEEN(unseen.weight / (1e4 * std::sqrt(pi / 2e8)), 0.99, 1.4);
    QVERIFY(length(unseen.place - Point{0.43, 0.47}) < 1e-4);
    QCOMPARE(unseen.cells.size(), 1);
    QVERIFY(length(cellCentre(mesh, unseen.cells[0]) - Point{0.43, 0.47}) < 0.05);
    QVERIFY(!unseen.inTime && !unseen.outOfBudget);
  }

  void findsAShortPulse() {
    const Mesh mesh = grid(8);
    const std::vector<double> nodes = evenNodes(0.5, 50);
    for (const char* text : {"5642*exp(-((t-0.1036)/0.0001)^2)*sin(pi*x)*sin(pi*y)",
                             "1e4*(0.10355<t<0.10365)", "5642*exp(-((t-0.1036)/0.0001)^2-x*t)"}) {
      const Unseen unseen = findUnseen(Formula::parse(text), {mesh, 4, {}, nodes, 3}, 1e-3);
      QVERIFY2(unseen.weight > 0.5 && unseen.inTime, text);
      QVERIFY_NEAR(unseen.t.value_or(0), 0.1036, 1e-4);
      QCOMPARE(unseen.steps, std::vector{10});
      QVERIFY(QString::fromStdString(reasonFor("data.f", unseen)).contains("resolve f near t = 0.103"));
    }
  }

  void clearsWhatTheRulesResolve() {
    const Mesh mesh = grid(16);
    const std::vector<double> nodes = evenNodes(1.5, 40);
    for (const auto& [text, allowed] : std::vector<std::pair<const char*, double>>{
             {"100*sin(40*t)*exp(-200*((x-0.4)^2+(y-0.5)^2))", 1e-4},
             {"100*exp(-200*((x-0.25-t/3)^2+(y-0.5)^2))", 1e-4},
             {"600*sin(32*t)*exp(-700*(x-0.05)^2-(y/0.5)^8)", 1e-3},
             {"if(t<0.75,1,0)*if(x<y,1,4)*abs(x-0.5)", 1e-12},
             {"if(t<0.31,1,0)*((x-0.5)^2+(y-0.5)^2<0.04)", 1e-2},
             {"sin(20*sqrt(x^2+y^2))/sqrt(x^2+y^2)", 1e-3},
             {"if((x-0.5)^2+(y-0.5)^2<0.09,exp(-1/(1-((x-0.5)^2+(y-0.5)^2)/0.09)),0)", 1e-3}}) {
      Clearing clearing(Formula::parse(text), {mesh, 14, {}, {}, 8, Response::of(0.25, 1)});
      const double weight = clearing.over(nodes, allowed).weight;
      QVERIFY2(weight <= allowed, text);
    }
  }

  void doesNotClearASingularity() {
    const Mesh mesh = grid(8);
    for (const char* text : {"1/sqrt((x-0.43)^2+(y-0.47)^2)", "1e-9/((x-0.5)^2+(y-0.5)^2)", "1/(x-0.43)",
                             "sin(x-0.43)/(x-0.43)+1e9*exp(-1e12*((x-0.43)^2+(y-0.47)^2))"}) {
      const Unseen unseen = findUnseen(Formula::parse(text), {mesh, 4}, 1);
      QVERIFY2(unseen.weight > 1, text);
      QVERIFY_NEAR(unseen.place.x, 0.465, 0.04);
    }
  }

  void looksOnlyAtTheCellsGiven() {
    const Mesh mesh = grid(8);
    std::vector<int> left;
    for (int cell = 0; cell < mesh.cellCount(); ++cell) {
      if (cellCentre(mesh, cell).x < 0.5) left.push_back(cell);
    }
    QVERIFY(findUnseen(Formula::parse("exp(-1e8*(x-0.51)^2)"), {mesh, 4, left}, 1e-9).weight <= 1e-9);
    QVERIFY_BETWEEN(boundCoefficient("a", Formula::parse("0.6-x"), mesh, left).least, 0.0999, 0.1 + 1e-12);
  }

  void stopsWhenAsked() {
    const Mesh mesh = grid(8);
    std::stop_source source;
    source.request_stop();
    QVERIFY_THROWS_EXCEPTION(Cancelled,
                             findUnseen(Formula::parse("sin(900*x)"), {mesh, 4}, 0, source.get_token()));
  }

  void boundsCoefficientsWithinAThousandth() {
    struct Case {
      const char* a;
      double least;
      double steepest;
    };
    for (const auto& [a, least, steepest] :
         {Case{"1+x*y/2", 1, std::sqrt(0.5)}, Case{"(x-0.41)^2+1e-5", 1e-5, 1.18},
          Case{"x^2-0.82*x+0.2", 0.0319, 1.18}, Case{"2+sin(7*x+3*y)", 1, std::sqrt(58)},
          Case{"1-0.9*exp(-((x-0.3)/1e-4)^2)", 0.1, 0.9e4 * std::sqrt(2 / std::numbers::e)},
          Case{"1-0.5*exp(-50*((x-0.4)^2+(y-0.6)^2))", 0.5, 5 / std::sqrt(std::numbers::e)},
          Case{"2+tanh(300*(x-0.51))", 1, 300}, Case{"1+abs(x-0.37)", 1, 1},
          Case{"1+sqrt((x-0.5)^2+(y-0.5)^2)", 1, 1}, Case{"if(x<y,1,4)", 1, 0}}) {
      const CoefficientBounds bounds = boundCoefficient("a", Formula::parse(a), grid(8));
      QVERIFY_BETWEEN(bounds.least, 0.999 * least, (1 + 1e-11) * least);
      QVERIFY_BETWEEN(bounds.steepest, (1 - 1e-11) * steepest, 1.001 * steepest);
    }
  }

  void refusesCoefficientsOfTheWrongSign() {
    const Mesh mesh = grid(8);
    const auto ofA = [&](const char* a) {
      return refusalBy([&] { boundCoefficient("data.a", Formula::parse(a), mesh); });
    };
    QVERIFY(ofA("(x-0.41)^2-0.00001").contains(QRegularExpression("^data.a: .*is -.* at x = 0.4[01]")));
    QVERIFY(ofA("1-2*((x-0.3)^2+(y-0.7)^2<1e-12)").contains("is -1 at x = 0.3, y = 0.7"));
    for (const char* a : {"(x-0.41)^2", "x", "0", "1-exp(-1e6*((x-0.3)^2+(y-0.7)^2))"})
      QVERIFY2(ofA(a).contains("must be positive"), a);
    QVERIFY(ofA("1+sqrt(x-0.5)").contains("not a finite number"));

    const auto ofC = [&](const char* c) {
      return refusalBy([&] { requireNonNegative("c", Formula::parse(c), mesh); });
    };
    QVERIFY(ofC("1-2*exp(-((y-0.3)/1e-5)^2)").contains(QRegularExpression("negative.*y = 0.3")));
    QVERIFY(ofC("-1").contains("negative"));
    for (const char* c :
         {"0", "6*y^2", "x", "max(0,x-0.7)^2", "x^2-0.82*x+0.1681", "sin(pi*x)", "if(x>0.7,x-0.7,0)"})
      QVERIFY2(ofC(c).isEmpty(), c);
  }

  void findsTheCellsThatAJumpCuts() {
    const Mesh mesh = grid(10);
    for (const char* a :
         {"if(x<0.3,1,4)", "if(x>=y,1,4)", "1+floor(5*y)", "1+abs(x-0.33)", "if(abs(x-0.5)<0.2,2,1)"})
      QVERIFY2(cellsWithJumps(Formula::parse(a), mesh).empty(), a);
    const Formula a = Formula::parse("if(abs(x-0.33)<1e-6,1,4)");
    const std::vector<RoughCell> rough = cellsWithJumps(a, mesh);
    QCOMPARE(rough.size(), 20);
    const std::vector<Interval> ranges = rangesOnCells(a, mesh);
    QCOMPARE(std::ranges::count(ranges, 1.0, &Interval::low), 20);
    for (const auto& [cell, values] : rough)
      QVERIFY(values.low == 1 && values.high == 4 && ranges[cell].low == 1);
  }

  void findsTheTimesOfSwitches() {
    const std::vector<double> times = switchTimes(
        Formula::parse("if(t<0.3 and x<0.5,1,0)+y*abs(t-0.5)+floor(1.25*t)+(x<t)+max(0,t-2)+sqrt(t)"), 1);
    QCOMPARE(times.size(), 3);
    for (const auto& [index, t] : {std::pair{0, 0.3}, {1, 0.5}, {2, 0.8}})
      QVERIFY_NEAR(times[index], t, 1e-14);
  }
};

QTEST_GUILESS_MAIN(ClearingTest)
#include "clearing_test.moc"
