#include <QTest>
#include <numbers>
#include <numeric>
#include <random>

#include "solver/base/errors.h"
#include "solver/base/text.h"
#include "solver/guarantee/coefficient_misses.h"
#include "solver/guarantee/coefficients.h"
#include "solver/guarantee/jumps.h"
#include "solver/guarantee/misses.h"
#include "solver/guarantee/weights.h"
#include "solver/problem/base_mesh.h"
#include "tests/solver/runs.h"

using namespace wavebound;
using std::numbers::pi;

namespace {

Mesh grid(int count) { return makeBaseMesh(testing::onUnitSquare({}).domain, {.grid = {{count, count}}}); }

/// Random formulas with every operation, whose poles and switches lie at round numbers.
class Formulas {
 public:
  double between(double low, double high) {
    return low + (high - low) * static_cast<double>(random_() % 1'000'000) / 1e6;
  }
  int below(int count) { return static_cast<int>(random_() % count); }

  std::string next(int depth) {
    static const std::vector<std::string> leaves{
        "x", "y", "t", "(x-0.5)", "(y-x)", "(1-4*t^2)", "2", "0.25", "((x-0.5)^2+(y-0.5)^2)"};
    // Each A is the same part, so that conditions narrow their branches and zeros cancel.
    static const std::vector<std::string> forms{"A+B",
                                                "A-B",
                                                "A*B",
                                                "A/B",
                                                "min(A,B)",
                                                "max(A,B)",
                                                "A<B",
                                                "A>=B",
                                                "A==B",
                                                "A!=B",
                                                "A and B",
                                                "A or B",
                                                "not A",
                                                "abs(A)",
                                                "sign(A)",
                                                "floor(A)",
                                                "sqrt(A)",
                                                "if(A,B,x)",
                                                "A^2",
                                                "A^3",
                                                "A^(-1)",
                                                "A^(-2)",
                                                "A^1.5",
                                                "A^(-0.5)",
                                                "A^B",
                                                "atan2(A,B)",
                                                "besselj(0,A)",
                                                "besselj(1,A)",
                                                "besselj(2/3,A)",
                                                "besselj(-1/3,A)",
                                                "sin(A)",
                                                "cos(A)",
                                                "tan(A)",
                                                "asin(A)",
                                                "acos(A)",
                                                "atan(A)",
                                                "sinh(A)",
                                                "cosh(A)",
                                                "tanh(A)",
                                                "exp(A)",
                                                "log(A)",
                                                "if(A<1,exp(-1/(1-A)),B)",
                                                "if(abs(A)<0.5,1/(0.25-A^2),0)",
                                                "if(A>0 and B>0,sqrt(A*B),A)",
                                                "if(A<B,B-A,A/B)",
                                                "if(sqrt(A)<0.5 or B>1,A,log(A))",
                                                "exp(-1/max(0,A))",
                                                "atan(1/min(0,A))",
                                                "atan(1/(-min(0,A)))",
                                                "sqrt(A)>=0",
                                                "sqrt(A)!=B",
                                                "floor(sqrt(A))==0",
                                                "if(sqrt(A),A,0)",
                                                "tan(A)/A",
                                                "asin(A)/A",
                                                "if(A>0,exp(-1/A)/A^4,0)",
                                                "exp(-1/A^2)/A^3",
                                                "sin(3*A)/A",
                                                "if(abs(A)>0.001,(1-cos(A))/A^2,0.5)",
                                                "if(abs(A)>1e-7,(exp(A)-1)/A,1)",
                                                "besselj(1,A)/A",
                                                "if(abs(A)>1e-7,log(1+A)/A,1)",
                                                "tanh(A)*B/A",
                                                "cos(9*sqrt(A^2+B^2))",
                                                "besselj(0,sqrt(A^2+B^2)/0.2)",
                                                "3*sin(-7*sqrt(A^2+B^2))/(2*sqrt(A^2+B^2))",
                                                "besselj(1,8*sqrt(A^2+B^2))/sqrt(A^2+B^2)",
                                                "(2*sqrt(A^2+B^2))^4",
                                                "A/sqrt(A^2+B^2)",
                                                "A*B/(2*A^2+B^2/3)"};
    if (depth == 0) return leaves[random_() % leaves.size()];
    const std::string a = next(depth - 1);
    const std::string b = next(below(depth));
    std::string text = "(";
    for (const char letter : forms[random_() % forms.size()])
      text += letter == 'A' ? a : (letter == 'B' ? b : std::string(1, letter));
    return text + ")";
  }

  /// Often with an end at a round number.
  Interval side() {
    const double width = std::exp(between(-6, 0.7));
    const double anchor = 0.5 * below(3);
    const double low =
        std::array{anchor, anchor - width, anchor - width * between(0, 1), between(-1, 1)}[below(4)];
    return {low, low + width};
  }

 private:
  std::mt19937 random_{1};
};

/// The norms of δ and of its means on the cells, by a rule on so many small triangles that it sees g.
Miss measuredMiss(const Formula& g, const Mesh& mesh, int ruleDegree, double t) {
  const CellRule rule = meanRule(Axis::space, ruleDegree);
  std::vector<Patch> pieces{{{Point{0, 0}, Point{1, 0}, Point{0, 1}}, 3, {}}};
  for (std::size_t i = 0; i < 85; ++i) std::ranges::copy(pieces[i].quarters(), std::back_inserter(pieces));
  const CellRule small = meanRule(Axis::space, 8);
  CellRule fine;
  for (const Patch& piece : std::span(pieces).last(256)) {
    for (int q = 0; q < small.size(); ++q) {
      fine.points.push_back(piece.at(small.points[q]));
      fine.weights.push_back(small.weights[q] / 256);
    }
  }
  const OrthonormalBasis atRule(Axis::space, ruleDegree / 2, rule.points);
  const OrthonormalBasis atFine(Axis::space, ruleDegree / 2, fine.points);
  Miss miss;
  for (int cell = 0; cell < mesh.cellCount(); ++cell) {
    const auto sample = [&](std::vector<Point> points) {
      for (Point& point : points) point = Patch::of(mesh, cell).at(point);
      return evaluateAt(g, points, t);
    };
    std::vector<double> delta = sample(fine.points);
    atFine.subtract(atRule.project(rule.weights, sample(rule.points).data()), delta.data());
    double mean = 0;
    for (int q = 0; q < fine.size(); ++q) {
      mean += fine.weights[q] * delta[q];
      miss.norm += cellArea(mesh, cell) * fine.weights[q] * delta[q] * delta[q];
    }
    miss.mean += cellArea(mesh, cell) * mean * mean;
  }
  return {std::sqrt(miss.norm), 0, std::sqrt(miss.mean)};
}

Miss missOf(const Formula& formula, const Sampling& sampling, const Goal& goal,
            const std::stop_token& stop = {}) {
  Specimen specimen(formula);
  return findMiss(specimen, sampling, goal, stop);
}

Miss missInSpace(const char* text, int cells, double work = 3e6) {
  const Mesh mesh = grid(cells);
  CellGroups groups(mesh, {});
  return missOf(Formula::parse(text), {Axis::space, &groups, 4}, {.work = work});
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

class IntervalsTest : public QObject {
  Q_OBJECT

 private slots:
  void everyOperationHoldsItsValues() {
    Formulas formulas;
    int bounded = 0;
    constexpr int trials = 20'000;
    for (int trial = 0; trial < trials; ++trial) {
      const std::string text = formulas.next(1 + trial % 3);
      const Formula g = Formula::parse(text);
      const std::array box{formulas.side(), formulas.side(), formulas.side()};
      const Patch patch = Patch::of(Box{{box[0].low, box[1].low}, {box[0].high, box[1].high}}, box[2]);
      const Enclosure range = trial % 2 == 0 ? enclose(g, box[0], box[1], box[2]) : Ranges(g).on(patch);
      bounded += range.values.bounded() ? 1 : 0;
      for (int point = 0; point < 12; ++point) {
        const auto within = [&](int axis) {
          return std::lerp(box[axis].low, box[axis].high, formulas.between(1e-3, 1 - 1e-3));
        };
        const std::array at{within(0), within(1), within(2)};
        const double value = g(at[0], at[1], at[2]);
        // Where a difference cancels, the value itself is mostly rounding.
        const double noise =
            std::abs(g(at[0] * (1 + 1e-13), at[1] * (1 - 1e-13), at[2] * (1 + 2e-13)) - value);
        const double slack = 1e-7 * (1 + std::abs(value)) + 100 * noise;
        QVERIFY2(!(value < range.values.low - slack || value > range.values.high + slack),
                 qPrintable(QString("%1 is %2 at %3, %4, %5")
                                .arg(text.c_str())
                                .arg(value)
                                .arg(at[0])
                                .arg(at[1])
                                .arg(at[2])));
      }
    }
    QVERIFY_BETWEEN(bounded, trials / 2.0, trials);
  }

  void boundsBumpsAndRemovableSingularities() {
    for (const auto& [text, most] : std::vector<std::pair<const char*, double>>{
             {"if(x^2+y^2<0.09,exp(-1/(1-(x^2+y^2)/0.09)),0)", 0.37},
             {"if(sqrt(x^2+y^2)<0.3,exp(-1/(1-(x^2+y^2)/0.09)),0)", 0.37},
             {"if(abs(x-0.1)<1e-5,exp(-1/(1-((x-0.1)/1e-5)^2)),0)", 0.37},
             {"if(-0.1<x<0.1,if(abs(y)<0.1,exp(-1/(1-100*x^2)-1/(1-100*y^2)),0),0)", 0.14},
             {"exp(-1/max(0,1-(x/0.1)^2))", 0.37},
             {"exp(-1/x^2)", 0.37},
             {"sin(20*sqrt(x^2+y^2))/sqrt(x^2+y^2)", 20},
             {"(1-cos(x))/x^2", 0.5},
             {"x/sqrt(x^2+4*y^2)", 1}})
      QVERIFY2(enclose(Formula::parse(text), {-1, 1}, {-1, 1}, {}).values.largest() <= most, text);
    for (const char* text : {"1/x", "sin(x)/x^2", "x/(x^2+y^2)", "log(x^2)", "if(x<0.5,1/x,0)"})
      QVERIFY2(!enclose(Formula::parse(text), {-1, 1}, {-1, 1}, {}).values.bounded(), text);
  }

  void theBasisIsOrthonormal() {
    constexpr int degree = 9;
    for (const Axis axis : {Axis::space, Axis::time}) {
      const CellRule rule = meanRule(axis, 2 * degree);
      const OrthonormalBasis basis(axis, degree, rule.points);
      for (int i = 0; i < basis.size(); ++i) {
        std::vector<double> unit(basis.size()), values(rule.size());
        unit[i] = -1;
        basis.subtract(unit, values.data());
        const std::vector<double> products = basis.project(rule.weights, values.data());
        for (int j = 0; j < basis.size(); ++j) QVERIFY_NEAR(products[j], -unit[j], 1e-12);
      }
    }
  }

  void theMassIsAboveAShareOfItsDiagonal() {
    for (int degree = 1; degree <= 4; ++degree) {
      const Element element(CellType::triangle, degree);
      const CellRule rule = cellRule(CellType::triangle, 2 * degree);
      const std::vector<double> table = element.tabulate(rule.points);
      const int n = element.size();
      std::vector<double> mass(n * n);
      for (int i = 0; i < n * n; ++i) {
        for (int q = 0; q < rule.size(); ++q)
          mass[i] += rule.weights[q] * table[q * n + i / n] * table[q * n + i % n];
        if (i / n == i % n) mass[i] *= 1 - weights::leastShareOfDiagonal;
      }
      // What is left is positive definite if elimination meets only positive pivots.
      for (int pivot = 0; pivot < n; ++pivot) {
        QVERIFY(mass[pivot * n + pivot] > 0);
        for (int row = pivot + 1; row < n; ++row) {
          for (int column = pivot + 1; column < n; ++column)
            mass[row * n + column] -=
                mass[row * n + pivot] * mass[pivot * n + column] / mass[pivot * n + pivot];
        }
      }
    }
  }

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
                             "besselj(0,9*sqrt((t-0.5)^2))",
                             "cos(7*sqrt((t-0.7)^2))",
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
        const double remainder = Series().inTime(ranges, reach, degree)[degree];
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

  // With little work the bound is Taylor's, and with much it is nearly the truth.
  void missesLieAboveTheTruthAndCloseInOnIt() {
    const Mesh mesh = grid(4);
    for (const char* text :
         {"exp(-90*((x-0.43)^2+(y-0.47)^2))", "sin(17*x+9*y)/(1+x*y)", "(x-0.43)^2+(y-0.47)^2<0.04",
          "max(0,1-sqrt((x-0.43)^2+(y-0.47)^2)/0.2)", "tanh(40*(x-0.3*y-0.41))",
          "if((x-0.5)^2+(y-0.5)^2<0.01,exp(-1/(1-100*((x-0.5)^2+(y-0.5)^2))),0)",
          "sin(30*sqrt((x-0.4)^2+(y-0.5)^2))/sqrt((x-0.4)^2+(y-0.5)^2)"}) {
      const Formula g = Formula::parse(text);
      for (const int degree : {4, 10}) {
        const Miss truth = measuredMiss(g, mesh, degree, 0);
        for (const double work : {0.0, 1e4, 3e6}) {
          CellGroups groups(mesh, {});
          const Miss miss = missOf(g, {Axis::space, &groups, degree}, {.work = work});
          QVERIFY2(miss.norm >= 0.98 * truth.norm && miss.mean >= 0.98 * truth.mean, text);
          QVERIFY2(work < 1e6 || miss.norm < 2 * truth.norm, text);
        }
      }
    }
  }

  void aMovingSourceIsMissedOverAllItsTimes() {
    const Mesh mesh = grid(4);
    const Formula g = Formula::parse("exp(-90*((x-0.3-t)^2+(y-0.47)^2))");
    const LineRule rule = gaussRule(10);
    double square = 0;
    for (int i = 0; i < rule.size(); ++i)
      square += rule.weights[i] * std::pow(measuredMiss(g, mesh, 4, 0.1 * rule.points[i]).norm, 2);
    CellGroups groups(mesh, {});
    const Miss miss = missOf(g, {Axis::space, &groups, 4, {0, 0.1}}, {.work = 3e6});
    QVERIFY_BETWEEN(miss.norm / std::sqrt(square), 1, 2);
  }

  void measuresASpikeAndAKickAndNamesTheirPlaces() {
    const Miss spike = missInSpace("sin(x)+1e4*exp(-1e8*((x-0.43)^2+(y-0.47)^2))", 16);
    QVERIFY_BETWEEN(spike.norm / (1e4 * std::sqrt(pi / 2e8)), 1, 1.3);
    QVERIFY(length(spike.place - Point{0.43, 0.47}) < 3e-4);

    const Miss kick =
        missOf(Formula::parse("exp(-((t-0.1036)/1e-5)^2)"),
               {.axis = Axis::time, .times = {0.1, 0.11}, .pointsPerStep = 8}, {0, 0, 1, 0, 1e6});
    QVERIFY_BETWEEN(kick.mean / (1e-3 * std::sqrt(pi)), 1, 1.3);
    QVERIFY_NEAR(kick.t, 0.1036, 3e-5);
  }

  void aPoleHasNoBound() {
    for (const char* text :
         {"1/sqrt((x-0.43)^2+(y-0.47)^2)", "1e-9/((x-0.5)^2+(y-0.5)^2)", "1/(x-0.43)", "1/(x-0.5)"}) {
      const Miss miss = missInSpace(text, 8);
      QVERIFY2(std::isinf(miss.norm), text);
      QVERIFY_NEAR(miss.place.x, 0.465, 0.04);
    }
    QVERIFY(missInSpace("if(x<y,1,4)*abs(x-0.5)", 8).norm < 1e-12);
  }

  void productsWithACoefficientAreMissedByNoMoreThanIsCounted() {
    Workers workers;
    const auto mesh = std::make_shared<const Mesh>(grid(4));
    const Quadrature quadrature(mesh, 8, workers);
    const Layout free{std::vector(mesh->corners.size(), WallKind::free), {}};
    const Space space(quadrature, oppositeSides(*mesh), free, 3);
    const Formula w = Formula::parse("x^3-2*x*y^2+y");
    const std::vector<double> nodal = evaluateAt(w, space.positions(), 0);
    for (const char* text : {"exp(-20*((x-0.4)^2+(y-0.5)^2))", "2+sin(9*x)*y", "abs(x-0.37)"}) {
      const Formula g = Formula::parse(text);
      const Smoothness smoothness({g}, *mesh, {}, 4, 1000, {});
      const auto counted = [&](ProductMiss::Of what) {
        std::vector<double> squares(mesh->cellCount());
        ProductMiss(space, smoothness, what).addSquares(nodal.data(), 1, 1, squares);
        return std::sqrt(std::reduce(squares.begin(), squares.end()));
      };
      const auto truth = [&](const Formula& factor) { return measuredMiss(g * factor, *mesh, 8, 0).norm; };
      QVERIFY_BETWEEN(counted(ProductMiss::Of::values) / truth(w), 1, 300);
      QVERIFY_BETWEEN(counted(ProductMiss::Of::gradient) /
                          std::hypot(truth(w.derivative(Variable::x)), truth(w.derivative(Variable::y))),
                      1, 300);
    }
  }

  void provesContinuityOnlyWhereThereIsNoJump() {
    const Mesh mesh = grid(8);
    const auto jumps = [&](const char* text) {
      CellGroups groups(mesh, {});
      return findJump(Formula::parse(text), ~0U, groups, {0, 1}, {}).has_value();
    };
    for (const char* text :
         {"abs(x-0.37)*t", "if(x<0.5,1+x,2-x)", "if(abs(x-0.5)<0.2,0.2-abs(x-0.5),0)*y", "(t>0.3)*(t-0.3)^2",
          "if((x-0.5)^2+(y-0.5)^2<0.09,exp(-1/(1-((x-0.5)^2+(y-0.5)^2)/0.09)),0)", "sin(x-0.4)/(x-0.4)",
          "if(t<0.2,sin(pi*t/0.4)^2,1)", "min(t/0.2,1)", "max(0,t-x)^4", "if(abs(y)<0.3,cos(pi*y/0.6)^2,0)",
          "if(t<0.6,sin(100*pi*t),0)", "sign(x-0.37)*(x-0.37)", "if(x-0.5>0,exp(-1/(x-0.5)),0)",
          "if(t>x,(t-x)^2,0)", "if(0.2<t<0.4,sin(5*pi*t),0)*cos(x)", "(x-0.5)^2/sqrt((x-0.5)^2+(y-0.43)^2)",
          "if(t>0,exp(-1/t),0)"})
      QVERIFY2(!jumps(text), text);
    for (const char* text :
         {"x<0.5", "x<=0.5", "1+1e-9*(x<y)", "(x-0.43)^2+(y-0.47)^2<1e-20", "floor(3*t)", "atan(1/(x-0.4))",
          "abs(x-0.4)/(x-0.4)", "atan2(y-0.5,x-0.5)", "sign(x-0.4)*(x>0.4)", "log((x-0.5)^2+(y-0.5)^2)",
          "sqrt(0.4-x)>=0", "if(t<0.3,t,t+2e-11)", "(if(t<0.3,0,1)+1e12*(t-0.3))-1e12*(t-0.3)",
          "(x-0.5)/sqrt((x-0.5)^2+y^2)", "if(floor(sqrt(x)*sqrt(0.4-x)),1,2)", "(x+1e10)-1e10<0.3"})
      QVERIFY2(jumps(text), text);
  }

  // However a switch is spelt, and whether or not it lies on the edges of the search.
  void findsEverySpellingOfAJumpAndOfAKink() {
    const Mesh mesh = grid(8);
    const auto jumps = [&](const Formula& g) {
      CellGroups groups(mesh, {});
      return findJump(g, ~0U, groups, {0, 1}, {}).has_value();
    };
    for (const char* zero : {"(x-0.37)", "(x-0.5)", "(2*x-1)", "(0.3-t)", "(t-0.25)", "(x-t)",
                             "(x^2+y^2-0.5)", "((t-0.25)/1e-18)", "(1e-9*(x-0.6))"}) {
      const auto with = [&](const char* form) { return QString(form).replace("Z", zero).toStdString(); };
      for (const char* form : {"sign(Z)", "Z>0", "if(Z<=0,100,1)", "floor(Z)", "atan(1/Z)", "Z/abs(Z)",
                               "tanh(Z^-1)", "if(max(0,Z),1,2)", "atan2(Z,-1)"})
        QVERIFY2(jumps(Formula::parse(with(form))), with(form).c_str());
      const Variable along = QString(zero).contains('t') ? Variable::t : Variable::x;
      for (const char* form : {"abs(Z)", "max(0,Z)", "min(Z,0)", "sqrt(Z^2)"}) {
        const Formula kink = Formula::parse(with(form));
        QVERIFY2(!jumps(kink) && jumps(kink.derivative(along)), with(form).c_str());
      }
    }
  }

  void stopsWhenAsked() {
    const Mesh mesh = grid(8);
    CellGroups groups(mesh, {});
    std::stop_source source;
    source.request_stop();
    QVERIFY_THROWS_EXCEPTION(Cancelled, missOf(Formula::parse("sin(900*x)"), {Axis::space, &groups, 4},
                                               {.work = 1e6}, source.get_token()));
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
      const Mesh mesh = grid(8);
      CellGroups groups(mesh, {});
      QVERIFY_BETWEEN(leastOfPositive("a", Formula::parse(a), mesh), 0.999 * least, (1 + 1e-11) * least);
      QVERIFY_BETWEEN(steepestSlope(Formula::parse(a), groups), (1 - 1e-11) * steepest, 1.001 * steepest);
    }
  }

  void refusesCoefficientsOfTheWrongSign() {
    const Mesh mesh = grid(8);
    const auto ofA = [&](const char* a) {
      return refusalBy([&] { leastOfPositive("data.a", Formula::parse(a), mesh); });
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
    const std::vector<int> rough = cellsWithJumps(a, mesh);
    QCOMPARE(rough.size(), 20);
    const std::vector<Interval> ranges = rangesOnCells(a, mesh);
    QCOMPARE(std::ranges::count(ranges, 1.0, &Interval::low), 20);
    for (const int cell : rough) QVERIFY(ranges[cell].low == 1 && ranges[cell].high == 4);
  }

  void findsTheTimesOfSwitches() {
    const std::vector<double> times = switchTimes(
        Formula::parse("if(t<0.3 and x<0.5,1,0)+y*abs(t-0.5)+floor(1.25*t)+(x<t)+max(0,t-2)+sqrt(t)"), 1);
    QCOMPARE(times.size(), 3);
    for (const auto& [index, t] : {std::pair{0, 0.3}, {1, 0.5}, {2, 0.8}})
      QVERIFY_NEAR(times[index], t, 1e-14);
  }
};

QTEST_GUILESS_MAIN(IntervalsTest)
#include "intervals_test.moc"
