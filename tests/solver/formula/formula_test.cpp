#include "solver/formula/formula.h"

#include <QTest>
#include <cmath>
#include <numbers>
#include <random>

#include "solver/base/errors.h"
#include "solver/base/limits.h"
#include "solver/formula/batch_evaluator.h"
#include "solver/formula/interval.h"
#include "solver/formula/separation.h"

namespace wavebound {
namespace {

constexpr double pi = std::numbers::pi;

bool near(double got, double wanted, double tolerance) {
  return std::abs(got - wanted) <= tolerance * (1 + std::abs(wanted));
}

std::string faultOf(const std::string& text) {
  try {
    Formula::parse(text, {{"width", 2}});
  } catch (const InputError& error) {
    return error.what();
  }
  return {};
}

/// A random formula with its value at one point, which is worked out apart from the code under test.
struct Sample {
  std::string text;
  double value = 0;
};

class Generator {
 public:
  double uniform() { return std::uniform_real_distribution<>(-1, 1)(random_); }

  /// Smooth and finite everywhere, unless `switches` are allowed.
  Sample next(int depth, bool switches) {
    if (depth == 0) {
      const std::array<Sample, 7> leaves{
          {{"x", x}, {"y", y}, {"t", t}, {"0", 0}, {"1", 1}, {"2", 2}, {"0.75", 0.75}}};
      return leaves[random_() % leaves.size()];
    }
    const auto [textA, a] = next(depth - 1, switches);
    const auto [textB, b] = next(static_cast<int>(random_() % depth), switches);
    const double positive = 1 + a * a;
    const std::vector<Sample> smooth{{"A+B", a + b},
                                     {"A-B", a - b},
                                     {"A*B", a * b},
                                     {"-A*3*B", -a * 3 * b},
                                     {"B/(1+A^2)", b / positive},
                                     {"(A/3)^3", a * a * a / 27},
                                     {"(1+A^2)^-2", 1 / (positive * positive)},
                                     {"(1+A^2)^sin(B)", std::pow(positive, std::sin(b))},
                                     {"sqrt(1+A^2)", std::sqrt(positive)},
                                     {"log(1+A^2)", std::log(positive)},
                                     {"sin(A+B)", std::sin(a + b)},
                                     {"cos(A-B)", std::cos(a - b)},
                                     {"tan(sin(A))", std::tan(std::sin(a))},
                                     {"exp(-A^2-B^2)", std::exp(-a * a - b * b)},
                                     {"asin(sin(A)/2)", std::asin(std::sin(a) / 2)},
                                     {"acos(cos(A)/2)", std::acos(std::cos(a) / 2)},
                                     {"atan(A)", std::atan(a)},
                                     {"atan2(B, 1+A^2)", std::atan2(b, positive)},
                                     {"sinh(tanh(A))", std::sinh(std::tanh(a))},
                                     {"cosh(cos(A))", std::cosh(std::cos(a))},
                                     {"besselj(2, A)", std::cyl_bessel_j(2, std::abs(a))}};
    const std::vector<Sample> rough{{"abs(A)", std::abs(a)},
                                    {"min(A, B)", std::min(a, b)},
                                    {"max(A, B)", std::max(a, b)},
                                    {"floor(A+0.123)", std::floor(a + 0.123)},
                                    {"sign(A-0.123)", a > 0.123 ? 1.0 : -1.0},
                                    {"if(A<0.123, B, A)", a < 0.123 ? b : a}};
    const std::vector<Sample>& forms = switches && random_() % 3 == 0 ? rough : smooth;
    const Sample& form = forms[random_() % forms.size()];
    std::string text;
    for (const char letter : form.text) {
      text +=
          letter == 'A' ? "(" + textA + ")" : (letter == 'B' ? "(" + textB + ")" : std::string(1, letter));
    }
    return {text, form.value};
  }

  static constexpr double x = 0.3171;
  static constexpr double y = -0.6243;
  static constexpr double t = 0.8419;

 private:
  std::mt19937 random_{2013};
};

}  // namespace

class FormulaTest : public QObject {
  Q_OBJECT

 private slots:
  void readsAsInMathematics() {
    const std::vector<Sample> cases{{"-2^2", -4},
                                    {"2^3^2", 512},
                                    {"2**3**2", 512},
                                    {"2^-1", 0.5},
                                    {"(-2)^3", -8},
                                    {"1-2-3", -4},
                                    {"8/4/2", 1},
                                    {"1+2*3^2", 19},
                                    {"2*-x", -4},
                                    {"--x", 2},
                                    {"1e3+.5+2.", 1002.5},
                                    {"2.5E-1", 0.25},
                                    {"x+10*y+100*t", 532},
                                    {"width*e", 7 * std::numbers::e},
                                    {"ln(e)+log(e)", 2},
                                    {"1+1<3", 1},
                                    {"1<x<3", 1},
                                    {"3>y>2", 0},
                                    {"x<=2 and x>=2", 1},
                                    {"x==2", 1},
                                    {"x!=2", 0},
                                    {"1 or 1 and 0", 1},
                                    {"not 0 and 0", 0},
                                    {"not x>3", 1},
                                    {"x and y", 1},
                                    {"if(x>2, 1/0, 4)", 4},
                                    {"floor(-x/4)", -1},
                                    {"sign(x-2)", 0},
                                    {"atan2(0, -x)", pi},
                                    {"besselj(0, 0*x)", 1},
                                    {"besselj(1, -x)", -0.5767248077568734},
                                    {"sqrt((x-y)^2)", 1},
                                    // As pasted from a paper.
                                    {"−x²", -4},
                                    {"π·x", 2 * pi},
                                    {"x⁻¹ × y³", 13.5},
                                    {"x¹⁰", 1024},
                                    {"√(8*x)", 4},
                                    {"x\u00A0≤\u00A0y", 1}};
    for (const auto& [text, value] : cases) {
      QVERIFY2(near(Formula::parse(text, {{"width", 7}})(2, 3, 5), value, 1e-14), text.c_str());
    }
  }

  void messagesShowTheFix() {
    const std::vector<std::pair<std::string, std::string>> cases{
        {"0,5", "\"0.5\""},
        {"sin(0,5*x)", "\"0.5\""},
        {"(1,25)*x", "\"1.25\""},
        {"max(0,5, x)", "\"0.5\""},
        {"2x", "\"2*x\""},
        {"2π", "\"2*pi\""},
        {"2e", "\"2*e\""},
        {"x y", "\"x*y\""},
        {"xy", "\"x*y\""},
        {"(x)(y)", "\"*\" is missing"},
        {"1 000", "Two numbers"},
        {"sinn(x)", "\"sin\""},
        {"Sin(x)", "\"sin\""},
        {"widht", "\"width\""},
        {"sin x", "needs brackets"},
        {"sin²(x)", "sin(x)^2"},
        {"sin(x", "not closed"},
        {"x)", "never opened"},
        {"x+", "missing"},
        {"*x", "cannot start"},
        {" ", "empty"},
        {"min(x)", "2 arguments"},
        {"u = x", "right-hand side"},
        {"1e999", "out of range"},
        {"besselj(x, y)", "constant"},
        {"x²^3", "ambiguous"},
        {"square(x)", "x^2"},
        {"asinh(x)", "log(x+sqrt"},
        {"bessely(0, x)", "The functions are"},
        {"Cot(x)", "1/tan(x)"},
        {"1 if x<0.5 else 0", "if(x<0.5, 1, 0)"},
        {"2*(1 if (x<0) else 0)", "if(condition, a, b)"},
        {"2 if(x<0, 1, 0)", "\"2*if\""},
        {"x mod 2", "floor(a/b)"},
        {"x<1 AND y<1", "small letters"},
        {"2 metres", "Unknown name"},
        {"x.*y", "write \"*\""},
        {"(x-1).^2", "write \"^\""},
        {"x./y", "write \"/\""},
        {"x~=1", "\"!=\""},
        {"x<>1", "\"!=\""},
        {"x<1 || y<1", "Write \"or\""},
        {"@(x,y) x", "Leave out"},
        {"x0", "add a parameter"}};
    for (const auto& [text, fix] : cases) {
      QVERIFY2(faultOf(text).find(fix) != std::string::npos, (text + ": " + faultOf(text)).c_str());
    }
  }

  void refusesPastTheLimitsAndWorksUpToThem() {
    const auto nested = [](int depth) { return std::string(depth, '(') + "x" + std::string(depth, ')'); };
    QCOMPARE(Formula::parse(nested(limits::formulaNesting))(4, 0, 0), 4.0);
    QVERIFY(faultOf(nested(limits::formulaNesting + 1)).find("nested") != std::string::npos);
    QVERIFY(faultOf(std::string(5000, '-') + "x").find("nested") != std::string::npos);

    std::string sum = "0 ";
    while (sum.size() < limits::formulaLength) sum += "+x";
    QCOMPARE(Formula::parse(sum).derivative(Variable::x)(0, 0, 0), limits::formulaLength / 2.0 - 1);
    QVERIFY(faultOf(sum + "+x").find("limit") != std::string::npos);
  }

  void refusesParameterNamesThatMeanSomethingElse() {
    for (const char* name : {"w", "k_2", "ω", "speed"}) QVERIFY2(parameterNameFault(name).empty(), name);
    for (const char* name : {"x", "pi", "π", "sin", "and", "2w", "a b", ""})
      QVERIFY2(!parameterNameFault(name).empty(), name);
  }

  void simplifyingKeepsTheValue() {
    Generator generator;
    for (int trial = 0; trial < 1000; ++trial) {
      const Sample sample = generator.next(1 + trial % 5, true);
      const double value = Formula::parse(sample.text)(Generator::x, Generator::y, Generator::t);
      QVERIFY2(near(value, sample.value, 1e-10), sample.text.c_str());
    }
  }

  void derivativesMatchDifferences() {
    Generator generator;
    for (int trial = 0; trial < 600; ++trial) {
      const std::string text = generator.next(1 + trial % 3, trial % 2 == 0).text;
      const std::array point{generator.uniform(), generator.uniform(), generator.uniform()};
      Formula formula = Formula::parse(text);
      // Up to the third derivative, which the estimators take of an exact solution.
      for (int order = 0; order < 3; ++order) {
        const int along = (trial + order * (trial / 3)) % 3;
        const auto shifted = [&](double by) {
          std::array at = point;
          at[along] += by;
          return formula(at[0], at[1], at[2]);
        };
        constexpr double h = 1e-6;
        const double difference = (shifted(h) - shifted(-h)) / (2 * h);
        formula = formula.derivative(static_cast<Variable>(along));
        QVERIFY2(near(shifted(0), difference, 1e-6), text.c_str());
      }
    }
  }

  void aRadialModeHasItsLaplacianAtTheCentre() {
    const Formula mode = Formula::parse("besselj(0, 3*sqrt(x^2+y^2))");
    const Formula laplacian = mode.derivative(Variable::x).derivative(Variable::x) +
                              mode.derivative(Variable::y).derivative(Variable::y);
    for (const double x : {0.0, 1e-9, 0.4}) QVERIFY(near(laplacian(x, 0, 0), -9 * mode(x, 0, 0), 1e-6));
  }

  // Each solves Δu = −k²u, in the plane or in space.
  void radialWavesKeepTheirDerivativesNearTheCentreAndFarFromIt() {
    for (const auto& [text, dimensions] :
         std::vector<std::pair<const char*, int>>{{"cos(3*sqrt(x^2+y^2))", 1},
                                                  {"besselj(0,sqrt(x^2+y^2)*6/2)", 2},
                                                  {"2*sin(3*sqrt(x^2+y^2))/(5*sqrt(x^2+y^2))", 3},
                                                  {"besselj(1,-3*sqrt(x^2+y^2))/sqrt(x^2+y^2)", 4}}) {
      const Formula u = Formula::parse(text);
      const Formula slope = u.derivative(Variable::x);
      for (const double r : {1e-9, 0.3, 0.94, 0.95, 2.0, 30.0}) {
        const double laplacian =
            slope.derivative(Variable::x)(r, 0, 0) + (dimensions - 1) * slope(r, 0, 0) / r;
        QVERIFY2(near(laplacian, -9 * u(r, 0, 0), 1e-12), text);
      }
    }
  }

  void separatesSpaceFromTime() {
    const std::vector<std::pair<std::string, std::size_t>> cases{
        {"0", 0},
        {"x*y", 1},
        {"100*sin(40*t)*exp(-200*((x-0.4)^2+(y-0.5)^2))", 1},
        {"exp(x)/(2+t)", 1},
        {"x*t+y*cos(t)", 2},
        {"y*cos(3*t-2*x)", 2},
        {"if(t<0.5 and x>0, y, 0)", 1}};
    for (const auto& [text, count] : cases) {
      const auto terms = separate(Formula::parse(text), 8);
      QVERIFY2(terms && terms->size() == count, text.c_str());
    }
    QVERIFY(!separate(Formula::parse("exp(-200*(x-t)^2)"), 8));
    QVERIFY(!separate(Formula::parse("cos(t-x)"), 1));
  }

  void separatedTermsAddUpToTheFormula() {
    Generator generator;
    int mixed = 0;
    for (int trial = 0; trial < 1000; ++trial) {
      const Sample sample = generator.next(1 + trial % 4, true);
      const auto terms = separate(Formula::parse(sample.text), 8);
      if (!terms) continue;
      double sum = 0;
      for (const SeparatedTerm& term : *terms) {
        QVERIFY(!term.space.dependsOn(Variable::t) && !term.time.dependsOn(Variable::x) &&
                !term.time.dependsOn(Variable::y));
        sum += term.space(Generator::x, Generator::y, 0) * term.time(0, 0, Generator::t);
      }
      QVERIFY2(near(sum, sample.value, 1e-10), sample.text.c_str());
      mixed += terms->size() > 1 ? 1 : 0;
    }
    QVERIFY(mixed > 20);
  }

  void batchesAgreeWithSingleValues() {
    Generator generator;
    for (int trial = 0; trial < 300; ++trial) {
      const std::string text = generator.next(trial % 5, true).text;
      const Formula formula = Formula::parse(text);
      // Lengths round the width of a vector, and past one block.
      std::vector<double> x(trial % 10 == 0 ? 1001 : trial % 19);
      std::vector<double> y(x.size());
      for (std::size_t i = 0; i < x.size(); ++i)
        std::tie(x[i], y[i]) = std::pair{generator.uniform(), generator.uniform()};
      const std::array times{0.25, -0.7};
      std::vector<std::vector<double>> values(3, std::vector<double>(x.size() + 1, 42));
      const BatchEvaluator batch(formula);
      batch.evaluate(x, y, times, std::array{values[0].data(), values[1].data()});
      batch.evaluate(x, y, times[0], values[2].data());
      for (std::size_t j = 0; j < values.size(); ++j) {
        for (std::size_t i = 0; i < x.size(); ++i) {
          QVERIFY2(near(values[j][i], formula(x[i], y[i], times[j % 2]), 1e-11), text.c_str());
        }
        QCOMPARE(values[j].back(), 42.0);
      }
    }
  }

  void aValueThatIsNotANumberIsPassedOn() {
    for (const char* text :
         {"sqrt(x)", "log(x)", "max(sqrt(x), 1)", "min(1, log(x))", "sign(sqrt(x))", "x^0.3"}) {
      const Formula formula = Formula::parse(text);
      const std::array x{-1.0};
      double value = 0;
      BatchEvaluator(formula).evaluate(x, x, 0, &value);
      QVERIFY2(std::isnan(value) && std::isnan(formula(-1, -1, 0)), text);
    }
  }

  void enclosuresHoldEveryValue() {
    Generator generator;
    for (int trial = 0; trial < 500; ++trial) {
      const std::string text = generator.next(1 + trial % 4, true).text;
      const Formula formula = Formula::parse(text);
      const double centre = generator.uniform();
      const double radius = std::abs(generator.uniform());
      const Interval side{centre - radius, centre + radius};
      const Interval range = enclose(formula, side, side, side).values;
      const auto inside = [&] { return centre + radius * generator.uniform(); };
      for (int point = 0; point < 20; ++point) {
        const double value = formula(inside(), inside(), inside());
        QVERIFY2(value >= range.low - 1e-10 && value <= range.high + 1e-10, text.c_str());
      }
    }
  }

  void enclosuresTellJumpsFromKinks() {
    const auto on = [](const char* text, Interval x) { return enclose(Formula::parse(text), x, {0, 1}, {}); };
    QVERIFY(on("1+x*y", {0, 1}).smooth);
    QVERIFY(on("abs(x-0.5)", {0, 1}).lipschitz && !on("abs(x-0.5)", {0, 1}).smooth);
    QVERIFY(!on("if(x<0.5, 1, 2)", {0, 1}).lipschitz && on("if(x<0.5, 1, 2)", {0, 0.4}).smooth);
    QVERIFY(!on("sqrt(x)", {0, 1}).lipschitz && !on("1/x", {-1, 1}).lipschitz);
  }
};

}  // namespace wavebound

QTEST_APPLESS_MAIN(wavebound::FormulaTest)
#include "formula_test.moc"
