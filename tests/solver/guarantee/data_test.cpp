#include <QTest>
#include <fstream>
#include <numbers>

#include "solver/io/problem_file.h"
#include "solver/simulation/cautions.h"
#include "tests/solver/runs.h"

using namespace wavebound;
using namespace wavebound::testing;

namespace {

/// {R} is a squared distance, and {S} the first mode.
Problem withData(const Settings& settings) {
  Settings all{"mesh.grid=[16,16]", "time.steps=50", "time.end=0.5"};
  for (const std::string& setting : settings) {
    all.push_back(QString::fromStdString(setting)
                      .replace("{R}", "((x-0.43)^2+(y-0.47)^2)")
                      .replace("{S}", "sin(pi*x)*sin(pi*y)")
                      .toStdString());
  }
  return onUnitSquare(all);
}

QString joined(const std::vector<std::string>& sentences) {
  QStringList list;
  for (const std::string& sentence : sentences) list << QString::fromStdString(sentence);
  return list.join('\n');
}

void addCases(const std::vector<std::pair<Settings, const char*>>& cases) {
  QTest::addColumn<Settings>("settings");
  QTest::addColumn<QString>("expected");
  for (const auto& [settings, expected] : cases)
    QTest::newRow(qPrintable(joined(settings).simplified())) << settings << QString(expected);
}

/// Whether the text matches the pattern; or is empty, if that is.
bool says(const QString& text, const QString& pattern) {
  return pattern.isEmpty() ? text.isEmpty() : text.contains(QRegularExpression(pattern));
}

std::filesystem::path honestFolder() {
  return std::filesystem::path(qEnvironmentVariable("WAVEBOUND_SOURCE_DIR").toStdU16String()) /
         "tests/solver/guarantee/honest";
}

constexpr const char* flux = "estimator.elliptic=flux";
constexpr const char* disc = R"(domain.shapes=[{"circle":[0,0,1]}])";
constexpr const char* noGrid = R"(mesh={"size":0.2})";
constexpr const char* allFree = R"(walls=[{"kind":"free"}])";
constexpr const char* channel = R"(walls=[{"kind":"free"},{"kind":"open","side":"right"}])";

}  // namespace

class DataTest : public QObject {
  Q_OBJECT

 private slots:
  void isHonestWhereItOnceWasNot_data() {
    QTest::addColumn<QStringList>("fields");
    std::ifstream table(honestFolder() / "expected.tsv");
    std::string line;
    for (std::getline(table, line); std::getline(table, line);) {
      const QStringList fields = QString::fromStdString(line).split('\t');
      QTest::newRow(qPrintable(fields[0])) << fields;
    }
  }

  void isHonestWhereItOnceWasNot() {
    QFETCH(QStringList, fields);
    const Problem problem = openProblem(honestFolder() / fields[0].toStdString()).problem;
    if (fields[3] == "be refused") {
      QVERIFY(refusalOf(problem).contains("must be positive"));
      return;
    }
    const auto [rows, info] = solve(problem);
    const bool enclosed = info.enclosure && info.enclosure->guaranteed;
    QVERIFY(enclosed || fields[3] != "keep its band");
    const int known = fields[1].isEmpty() ? info.steps : fields[1].toInt();
    for (const HistoryRow& row : rows) {
      const double error = row[Quantity::errorMax];
      const double least = (1 - 1e-6) * std::fmax(error, row.step() == known ? fields[2].toDouble() : 0);
      QVERIFY(!info.guaranteed() || std::min(row[Quantity::bound], row[Quantity::boundSharp]) >= least);
      QVERIFY(!enclosed ||
              (row[Quantity::errorHigh] >= least && !(row[Quantity::errorLow] > (1 + 1e-6) * error)));
    }
  }

  void namesWhatQuadratureMisses_data() {
    addCases(
        {{{"data.f=5642*exp(-((t-0.1036)/0.0001)^2)*{S}"}, "time step .* f near t = 0.1036"},
         {{"data.f=1e7*exp(-1e7*{R})*sin(20*t)"}, "mesh .* f near x = 0.43, y = 0.47"},
         {{"data.exact={S}*(0.001*cos(t)+exp(-((t-0.1036)/0.0001)^2))"}, "from exact. near t = 0.1036"},
         {{"data.f=1e4*(0.1036<t<0.1037)", "method.scheme=newmark"}, "f near t = 0.103"},
         {{"data.f=1e4*(0.4936<t<0.4937)", "method.scheme=semidiscrete"}, "f near t = 0.493"},
         {{"data.f=1e4*(abs(x-0.43)<5e-5)"}, "f near x = 0.4"},
         {{"data.f=1e7*exp(-1e7*((x-0.2-t)^2+(y-0.47)^2))"}, "f near x = 0.2.*, y = 0.4"},
         {{"data.f={S}+1e11*exp(-1e7*{R})*exp(-1e8*(t-0.1036)^2)"}, "f near t = 0.1036"},
         {{"data.f=1e11*exp(-1e7*{R}-1e8*(t-0.1036)^2)"}, "x = 0.[34].*, y = 0.4.*, t = 0.10"},
         {{"data.f=exp(-1e5*{R})", "mesh.level=if(t<0.2 and {R}<0.003,9,0)"},
          "mesh .* f near x = 0.4[23].*, t = 0.[123]"},
         {{"data.u0={S}+1e3*exp(-1e7*{R})"}, "u0 near x = 0.43, y = 0.47"},
         {{"data.u1=1e7*({R}<1e-7)"}, "u1 near x = 0.4"},
         {{"data.exact={S}*cos(t)+t^2*1e3*exp(-1e7*{R})"}, "near x = 0.43, y = 0.47"},
         {{"data.u0={S}", "data.a=1-0.9999*exp(-((x-0.43)/1e-4)^2)"}, "a near x = 0.[34]"},
         {{"data.u0={S}", "data.a=1-0.999*exp(-((x-0.43)/5e-4)^2)"}, "a near x = 0.[34]"},
         {{"data.u0={S}", "data.a=1-0.9*exp(-((x-0.53)/0.003)^2)"}, "a near x = 0.5"},
         {{"data.u0={S}", "data.damping=1e5*exp(-((x-0.43)/1e-4)^2)", flux}, "damping near x = 0.[34]"},
         {{"data.u0={S}", R"j(media=[{"rectangle":[0,0,0.5,1],"a":"1+99*exp(-1e8*(x-0.43)^2)"}])j", flux},
          "media.0..a near x = 0.[34]"}});
  }

  void namesWhatQuadratureMisses() {
    QFETCH(Settings, settings);
    QFETCH(QString, expected);
    const Outcome outcome = solve(withData(settings));
    QVERIFY2(says(joined(outcome.info.warnings), expected), qPrintable(joined(outcome.info.warnings)));
    QVERIFY(outcome[Quantity::unseen] > outcome[Quantity::boundSharp] / 4);
  }

  void withholdsWhatItCannotProve_data() {
    addCases(
        {{{"data.f=1/sqrt({R})"}, "f, which may be singular near x = 0.43, y = 0.47"},
         {{"data.f={S}/sqrt(abs(t-0.1036))"}, "singular near t = 0.1036"},
         {{"data.f=1/sqrt({R}+(t-0.2)^2)"}, "singular near x = 0.43, y = 0.47"},
         {{"data.u0=log({R})"}, "u0, which may be singular near x = 0.43"},
         {{"data.exact={S}*cos(t)+t^2*({R}<1e-7)"}, "jumps near x = 0.4"},
         {{"data.exact=max(0,t-0.3)*{S}"}, "jumps near .* t = 0.3"},
         {{"data.exact=sign(t-0.3)*{S}"}, "jumps near .* t = 0.3"},
         {{"data.exact=abs(x-0.37)*{S}"}, "jumps near x = 0.37"},
         {{"data.exact=if(t<0.25,0,if(t<0.25+4e-16,((t-0.25)/4e-16)^2,2*(t-0.25)/4e-16-1))*{S}"},
          "jumps near .* t = 0.25"},
         {{"data.a=if(x-0.5>0,100,1)"}, "Lipschitz.* x = 0.5"},
         {{flux, R"(walls=[{"kind":"free","where":"x>0.01 or y>0.01"}])"}, "wall changes within an edge"},
         {{flux, noGrid, R"(walls=[{"kind":"free","where":"x>0.001 or y>0.001"}])"},
          "wall changes within an edge"},
         {{flux, noGrid, R"(walls=[{"kind":"free","where":"x>0.04 or y>0.04"}])"}, ""},
         {{flux, noGrid, R"(walls=[{"kind":"free","where":"x>0.999 or x<0.01"}])"}, ""},
         {{flux, noGrid, R"j(walls=[{"kind":"free","where":"abs(x-0.504)>0.0002"}])j"},
          "wall changes .* near x = 0.50"},
         {{flux, noGrid, disc, R"(walls=[{"kind":"free","where":"x>0.3 or y>0"}])"}, ""},
         {{flux, noGrid, disc, R"j(walls=[{"kind":"free","where":"abs(x-0.3)>0.0002"}])j"},
          "wall changes .* near x = 0.[23]"},
         {{flux, noGrid,
           R"(domain.shapes=[{"rectangle":[0,0,1,1]},{"rectangle":[0.5,-1,0.500000001,2],"op":"subtract"}])"},
          "outlines are less than 1.4e-09 apart near x = 0.5"},
         {{flux, noGrid, R"(domain.shapes=[{"rectangle":[0,0,0.5,1]},{"rectangle":[0.500000000001,0,1,1]}])"},
          "outlines are less than"},
         {{flux, noGrid, R"(domain.shapes=[{"rectangle":[0,0,0.5,1]},{"rectangle":[0.5,0,1,1]}])"}, ""},
         {{"data.exact={S}*cos(t)*log({R})"}, "pole or jumps near x = 0.43"},
         // A switch on a wall, or at the start, whose place depends on how the formula is rounded.
         {{"data.exact=if(x/0.36<1,x,0)*sin(pi*y)*sin(t)", R"(domain.shapes=[{"rectangle":[0,0,0.36,1]}])"},
          "pole or jumps near x = 0.36"},
         {{flux, "data.exact=min(x/0.36,1)^2*cos(t)", R"(domain.shapes=[{"rectangle":[0,0,0.36,1]}])",
           R"(walls=[{"kind":"free"}])"},
          "pole or jumps near x = 0.36"},
         {{"data.exact=if(exp(x)<2.718281828459046,1,0)*{S}*cos(t)"}, "pole or jumps near x = 1"},
         {{"data.exact=(x*(1-x^2))^3.5*sin(pi*y)*(1-exp(-t^2))^3"}, ""},
         {{"data.exact=if((t+0.3)/0.1<3,0,1)*{S}*cos(t)"}, "pole or jumps"},
         {{"data.exact=sin(3.141592*x)*sin(pi*y)*t^2"}, "miss a wall's condition by .* near x = 1,"},
         {{"data.exact=sin(pi*x)*sin(2*pi*y)*cos(t)-sin(2*pi*x)*sin(pi*y)*cos(t)", R"(mesh={"size":0.1})",
           R"(domain.shapes=[{"polygon":[[0,0],[1,0],[1,1]]}])"},
          ""},
         {{flux, R"(media=[{"rectangle":[0.41,0,1,1],"a":"0.25"}])"},
          "not follow the outline of media.0. near x = 0.41"},
         {{flux, R"(media=[{"rectangle":[0.5,0,1,1],"a":"0.25"}])"}, ""},
         {{flux, R"(walls=[{"kind":"free","where":"x>0.41"}])"},
          "wall changes within an edge .* near x = 0.4"},
         {{flux, R"j(walls=[{"kind":"free","where":"x>0.5 and abs(x-0.7)>1e-7"}])j"},
          "wall changes .* near x = 0.7"},
         {{flux, R"(walls=[{"kind":"free","where":"x>0.999 or x<0.25"}])"}, ""},
         {{flux, "data.u0={S}", "data.damping=x", "mesh.level=t>0.2"},
          "changing meshes with a damping that varies"}});
  }

  void withholdsWhatItCannotProve() {
    QFETCH(Settings, settings);
    QFETCH(QString, expected);
    const QString reasons = joined(solve(withData(settings)).info.reasons);
    QVERIFY2(says(reasons, expected), qPrintable(reasons));
  }

  // Each feature escapes all samples, so that U is 0 and the error is the norm of the true wave.
  void countsWhatHidesInRoundingOrBehindAMissingValue_data() {
    QTest::addColumn<Settings>("settings");
    QTest::addColumn<double>("error");
    QTest::addColumn<double>("most");
    const auto add = [](const Settings& settings, double error, double most = HUGE_VAL) {
      QTest::newRow(qPrintable(joined(settings).simplified())) << settings << error << most;
    };
    const double patch = 10 * 0.001 * std::sqrt(std::numbers::pi);
    for (const char* condition : {"floor(sqrt(1e-6-{R}))==0", "sign(1+sqrt(1e-6-{R}))>0", "sqrt(1e-6-{R})>0"})
      add({std::string("data.u0=if(") + condition + ",10,0)"}, patch, 2 * patch);
    // A unit impulse gives the first mode the amplitude 1/ω.
    const double kick = 0.99 / (2 * std::numbers::sqrt2 * std::numbers::pi);
    add({"data.f=1e36*t*exp(-1e18*t)*{S}"}, kick);
    add({"data.f=1e18*(t<1e-18)*{S}"}, kick);
    add({"data.exact=1+tanh(1e20*(t-0.25)+100)", allFree}, 2);
    add({"data.exact=(1+tanh(1e20*(t-0.25)+100))*max(0,t-0.2)^2", allFree}, 0.005);
    // A trace of 1 on an open wall sends in a plateau of height 1/2.
    for (const char* layer : {"data.u0=max(0,1-(1-x)/1e-13)", "data.u0=exp((x-1)/1e-15)"})
      add({layer, channel, "mesh.grid=[2,2]"}, std::sqrt(0.125), 1);
  }

  void countsWhatHidesInRoundingOrBehindAMissingValue() {
    QFETCH(Settings, settings);
    QFETCH(double, error);
    QFETCH(double, most);
    settings.insert(settings.begin(), {flux, "mesh.grid=[4,4]", "time.steps=20"});
    const Outcome outcome = solve(withData(settings));
    QCOMPARE(joined(outcome.info.reasons), "");
    QVERIFY_BETWEEN(outcome[Quantity::boundSharp], error, most);
  }

  void theSourceBelongsToTheExactSolutionUnderAnyRoot() {
    for (const char* radius :
         {"(x^40+y^40)^0.025", "((x^40)^2+(y^40)^2)^0.0125", "1e60*sqrt(1e-120*(x^2+y^2))"}) {
      const Formula r = Formula::parse(radius);
      // Euler's identity
      QVERIFY_NEAR((0.01 * r.derivative(Variable::x)(0.01, 0.02, 0) +
                    0.02 * r.derivative(Variable::y)(0.01, 0.02, 0)) /
                       r(0.01, 0.02, 0),
                   1, 1e-12);
      QCOMPARE(r.derivative(Variable::x)(0, 0, 0), 0.0);
    }
  }

  void theErrorLiesInTheBandOnACoarseMesh() {
    const Outcome outcome =
        solve(withData({"data.exact=exp(-1000*((x-0.37)^2+(y-0.41)^2))*cos(t)", "mesh.grid=[2,2]",
                        "time.end=0.05", "time.steps=2", flux, R"(enclosure={"max_dofs":5000})"}));
    QVERIFY(outcome.info.enclosure->guaranteed);
    for (const HistoryRow& row : outcome.rows)
      QVERIFY_BETWEEN(row[Quantity::errorMax], row[Quantity::errorLow], row[Quantity::errorHigh]);
  }

  void saysWhenTheErrorLeavesTheBand() {
    HistoryRow row;
    row[Quantity::normMax] = 1;
    row[Quantity::errorLow] = 0.039;
    row[Quantity::errorHigh] = 0.04;
    for (const double error : {0.037, 0.0395, 0.042}) {
      row[Quantity::errorMax] = error;
      QCOMPARE(cautionOfErrorOutsideBand(row).has_value(), error != 0.0395);
    }
  }

  void aBandFromRestStartsAtZero() {
    const Outcome outcome = solve(withData(
        {"data.exact={S}*t^3", "mesh.grid=[3,3]", "time.steps=2", R"(enclosure={"degree":2,"steps":1})"}));
    QCOMPARE(outcome.rows[0][Quantity::errorLow], 0.0);
  }

  void aRowWithoutABoundOnTheMissHasNothingAdded() {
    const Outcome outcome = solve(withData({"data.f={S}/sqrt(abs(t-0.1036))"}));
    QVERIFY(outcome.rows[10][Quantity::unseen] > 0 && std::isnan(outcome.rows[11][Quantity::unseen]));
    QVERIFY(std::isfinite(outcome[Quantity::boundSharp]));
  }

  void theMapIsBrightestWhereMostIsMissed() {
    Simulation simulation(withData({"data.f={S}+1e7*exp(-1e7*{R})"}));
    while (!simulation.finished()) simulation.advance();
    const Indicator& map = simulation.frame()->indicators[Quantity::unseen];
    const auto cell = static_cast<int>(std::ranges::max_element(map.cells) - map.cells.begin());
    QVERIFY(length(cellCentre(*simulation.info().base, cell) - Point{0.43, 0.47}) < 0.05);
    QVERIFY_NEAR(map.cells[cell] / simulation.row()[Quantity::unseen], 1, 0.01);
  }

  void keepsTheGuaranteeForOrdinaryData_data() {
    QTest::addColumn<Settings>("settings");
    for (const Settings& settings : std::vector<Settings>{
             {"data.f=({R}<0.04)*sin(10*t)"},
             {"data.f=if(t<0.203,1,0)*{S}"},
             {"data.f=if(t>0.2037,1,0)*{S}"},
             {"data.f=if(0.1<t<0.25 and {R}<0.05,10,0)"},
             {"data.f=exp(-((t-0.3)/0.03)^2-50*{R})"},
             {"data.f=exp(-100*((x+0.5-2*t)^2+(y-0.5)^2))"},
             {"data.f=max(0,0.04-(x-0.25-t)^2-(y-0.5)^2)"},
             {"data.f=sqrt(t)*sqrt(x)*abs(sin(20*t))"},
             {"data.f=exp(-1e5*{R})", "mesh.level=if({R}<0.003,9,0)", "time.steps=5"},
             {"data.f=exp(-((t-0.1036)/0.001)^2)*{S}", "time.steps=1000"},
             {"data.u0={R}<0.04"},
             {"data.u0=max(0,1-sqrt({R})/0.3)"},
             {"data.u0=if({R}<0.09,exp(-1/(1-{R}/0.09)),0)"},
             {"data.u0={S}+1e-3*exp(-1e7*{R})"},
             {"data.f={S}*sin(40*(t-0.2037))/(t-0.2037)"},
             {"data.u0={S}", "data.a=1-0.5*exp(-200*{R})"},
             {"data.u0={S}", "data.a=2+sin(20*x)*sin(20*y)"},
             {"data.u0={S}", "data.a=max(1,3-10*sqrt({R}))"},
             {"data.u1=sin(20*sqrt({R}))/sqrt({R})"},
             {"data.u0={S}", "data.a=1+abs(x-0.37)+sqrt({R})"},
             {"data.u0={S}", "data.a=2+tanh(30*(x-0.5))", "method.scheme=newmark", "mesh.degree=2"},
             {"data.exact={S}*besselj(0,9*sqrt({R}))*cos(3*t)"},
             {"data.exact=exp(-120*((x-0.4-0.2*t)^2+(y-0.5)^2))", "mesh.grid=[8,8]", "time.steps=300",
              "mesh.level=if(x>0.4+0.02*floor(10*t),3,0)"},
             {"data.exact=x*(1-x)*y*(1-y)*t", "mesh.degree=4", "mesh.grid=[2,2]"}})
      QTest::newRow(qPrintable(joined(settings).simplified())) << settings;
  }

  void keepsTheGuaranteeForOrdinaryData() {
    QFETCH(Settings, settings);
    QCOMPARE(joined(solve(withData(settings)).info.reasons), "");
  }

  // The centre is a vertex.
  void radialSolutionsHaveUsefulBounds_data() {
    QTest::addColumn<QString>("profile");
    QTest::addColumn<double>("most");
    for (const auto& [profile, most] :
         std::vector<std::pair<const char*, double>>{{"besselj(0,10*r)*{S}", 0.01},
                                                     {"cos(3*r)*{S}", 0.001},
                                                     {"r^3*{S}", 0.3},
                                                     {"if(r<0.3,cos(pi*r/0.6)^4,0)", 1},
                                                     {"if(r<0.3,exp(-1/(1-r^2/0.09)),0)", 10}})
      QTest::newRow(profile) << QString(profile).replace("r", "sqrt((x-0.5)^2+(y-0.5)^2)") << most;
  }

  void radialSolutionsHaveUsefulBounds() {
    QFETCH(QString, profile);
    QFETCH(double, most);
    const Outcome outcome = solve(withData({"data.exact=cos(t)*" + profile.toStdString(), "mesh.grid=[8,8]",
                                            "mesh.degree=2", "time.steps=10", flux}));
    QCOMPARE(joined(outcome.info.reasons), "");
    QVERIFY_BETWEEN(outcome[Quantity::unseen], 0, most);
    QVERIFY(outcome[Quantity::errorMax] <= outcome[Quantity::boundSharp]);
  }

  void takesTheConstantsOfAFromIntervals() {
    const Constants constants =
        solve(withData({"data.a=1-0.5*exp(-1e4*{R})", "time.steps=1"})).info.constants;
    QVERIFY_BETWEEN(constants.alpha, 0.4995, 0.5);
    QVERIFY_BETWEEN(constants.maxGradientA / (50 * std::sqrt(2 / std::numbers::e)), 1, 1.001);
  }

  void refusesByNameAndPlace_data() {
    addCases({{{"data.a=(x-0.41)^2-0.00001", "mesh.grid=[8,8]"}, "data.a: .*positive.* x = 0.4[01]"},
              {{"data.damping=1-2*exp(-1e9*{R})"}, "data.damping: .*negative.* x = 0.43, y = 0.47"},
              {{R"j(media=[{"rectangle":[0,0,0.5,1],"a":"{R}-1e-9"}])j"}, "media.0..a: .*positive"},
              {{R"j(media=[{"rectangle":[0,0,0.5,1],"a":"0.6-x"}])j"}, ""},
              {{"data.exact={S}*cos(t)+exp(-((t-0.1036)/0.001)^2)"}, "must vanish.* t = 0.103"},
              {{"data.exact=cos(pi*x)*cos(pi*y)*cos(t)", allFree}, ""},
              {{"data.exact={S}*cos(t)", allFree}, "free wall"},
              {{"data.exact=exp(-300*(x-0.6-t)^2)", channel}, ""},
              {{"data.exact=exp(-300*(x-0.6-2*t)^2)", "data.a=4", channel}, ""},
              {{"data.exact=exp(-300*(x-0.6-2*t)^2)", channel}, "open wall.* x = 1,"},
              {{"data.exact=besselj(0,2.3*sqrt(x^2+y^2))", disc, noGrid}, "must vanish"},
              {{"data.exact=besselj(0,3.5*sqrt(x^2+y^2))", disc, noGrid, allFree}, "free wall"}});
  }

  void refusesByNameAndPlace() {
    QFETCH(Settings, settings);
    QFETCH(QString, expected);
    const QString message = refusalOf(withData(settings));
    QVERIFY2(says(message, expected), qPrintable(message));
  }

  void warnsOfDataThatMissAWall_data() {
    addCases({{{"data.exact=besselj(0,2.405*sqrt(x^2+y^2))*cos(2.405*t)", disc, noGrid},
               "nearly vanishes on the curved"},
              {{"data.exact=(1-x^2-y^2)*cos(t)", disc, noGrid}, "solution vanishes on the curved"},
              {{"data.exact=besselj(0,3.8317*sqrt(x^2+y^2))*cos(t)", disc, noGrid, allFree},
               "condition on the curved"},
              {{"data.u0=exp(-30*((x-0.1)^2+(y-0.5)^2))"}, "u0 is 0.74 at x = 0, y = 0.5"},
              {{"data.u0=exp(-30*((x-0.1)^2+(y-0.5)^2))", allFree}, ""},
              {{"data.u0=exp(-100*{R})"}, ""}});
  }

  void warnsOfDataThatMissAWall() {
    QFETCH(Settings, settings);
    QFETCH(QString, expected);
    const QString warnings = joined(solve(withData(settings)).info.warnings);
    QVERIFY2(says(warnings, expected), qPrintable(warnings));
  }
};

QTEST_GUILESS_MAIN(DataTest)
#include "data_test.moc"
