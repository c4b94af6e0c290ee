#include <QTest>
#include <numbers>
#include <random>

#include "solver/base/text.h"
#include "tests/solver/runs.h"

using namespace wavebound;
using namespace wavebound::testing;
using std::numbers::pi;

namespace {

/// A source X(x)·Y(y) on the unit square that is on for a while. Each factor may be of any width, and the
/// solution is known as a sine series.
class RandomSource {
 public:
  explicit RandomSource(unsigned seed) : random_(seed) {
    const std::string inX = profile("x", inX_);
    const std::string inY = profile("y", inY_);
    on_ = between(0, 0.2);
    off_ = on_ + width(0.3);
    // This factor changes nothing, but keeps the source from being separated into space and time.
    const std::string joint = random_() % 4 == 0 ? "*exp(1e-12*x*t)" : "";
    problem = onUnitSquare({"time.end=0.5"});
    problem.data.f = inX + "*" + inY + "*(" + text(on_) + "<t<" + text(off_) + ")" + joint;
    const int cells = 6 + static_cast<int>(random_() % 10);
    problem.mesh = {.grid = {{cells, cells}}, .degree = 1 + static_cast<int>(random_() % 3)};
    if (random_() % 4 == 0) problem.mesh.level = "if(x<2*floor(8*t)/8,1,0)";
    problem.time.steps = 20 + static_cast<int>(random_() % 40);
    problem.method.scheme = random_() % 2 == 0 ? Scheme::implicit : Scheme::newmark;
    if (random_() % 2 == 0) problem.estimator.elliptic = EllipticKind::enriched;
  }

  /// ‖u(t)‖ of the first modes.
  double norm(double t) const {
    double total = 0;
    for (int i = 0; i < modes; ++i) {
      for (int j = 0; j < modes; ++j) {
        const double omega = pi * std::hypot(i + 1, j + 1);
        const auto since = [&](double start) { return t > start ? 1 - std::cos(omega * (t - start)) : 0; };
        total += std::pow(2 * inX_[i] * inY_[j] * (since(on_) - since(off_)) / (omega * omega), 2);
      }
    }
    return std::sqrt(total);
  }

  Problem problem;

 private:
  static constexpr int modes = 40;
  using Coefficients = std::array<double, modes>;

  double between(double low, double high) { return low + (high - low) * (random_() % 1'000'000) / 1e6; }
  double width(double widest) {
    return widest * std::exp(random_() % 4 == 0 ? between(-8, -1) : between(-0.7, 0));
  }
  static std::string text(double value) { return formatNumber(value, 17); }

  /// A box or a bell, and its integrals against the sines.
  std::string profile(const std::string& variable, Coefficients& integrals) {
    const bool box = random_() % 2 == 0;
    const double centre = between(0.45, 0.55);
    const double w = width(box ? 0.3 : 0.12);
    for (int i = 0; i < modes; ++i) {
      const double k = pi * (i + 1);
      integrals[i] = std::sin(k * centre) *
                     (box ? 2 * std::sin(k * w) / k : std::sqrt(pi) * w * std::exp(-k * k * w * w / 4));
    }
    const std::string offset = "(" + variable + "-" + text(centre) + ")/" + text(w);
    return box ? "(abs(" + offset + ")<1)" : "exp(-(" + offset + ")^2)";
  }

  std::mt19937 random_;
  Coefficients inX_{};
  Coefficients inY_{};
  double on_ = 0;
  double off_ = 0;
};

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

constexpr const char* disc = R"(domain.shapes=[{"circle":[0,0,1]}])";
constexpr const char* noGrid = R"(mesh={"size":0.2})";
constexpr const char* allFree = R"(walls=[{"kind":"free"}])";
constexpr const char* channel = R"(walls=[{"kind":"free"},{"kind":"open","side":"right"}])";

}  // namespace

class DataTest : public QObject {
  Q_OBJECT

 private slots:
  // The difference of the norms is at most the error.
  void aGuaranteedBoundIsNeverBelowTheError() {
    const int trials =
        qEnvironmentVariableIsSet("WAVEBOUND_TRIALS") ? qEnvironmentVariableIntValue("WAVEBOUND_TRIALS") : 40;
    int guaranteed = 0;
    int belowError = 0;
    for (int seed = 0; seed < trials; ++seed) {
      const RandomSource source(seed);
      const double negligible = 1e-3 * source.norm(0.5);
      Simulation simulation(source.problem, {.threads = 1});
      bool failed = false;
      while (!simulation.finished()) {
        simulation.advance();
        const HistoryRow& row = simulation.row();
        failed = failed || row[Quantity::boundSharp] + negligible <
                               std::abs(source.norm(row.time()) - row[Quantity::norm]);
        QVERIFY2(!failed || !simulation.info().guaranteed(),
                 qPrintable(QString("seed %1, step %2").arg(seed).arg(row.step())));
      }
      guaranteed += simulation.info().guaranteed() ? 1 : 0;
      belowError += failed ? 1 : 0;
    }
    qInfo("%d guaranteed, and %d others below the error, of %d", guaranteed, belowError, trials);
    QVERIFY(guaranteed >= trials / 4 && belowError >= trials / 10);
  }

  void namesWhatQuadratureMisses_data() {
    addCases({{{"data.f=5642*exp(-((t-0.1036)/0.0001)^2)*{S}"}, "time step .* f near t = 0.1036"},
              {{"data.f=1e7*exp(-1e7*{R})*sin(20*t)"}, "mesh .* f near x = 0.43, y = 0.47"},
              {{"data.exact={S}*(0.001*cos(t)+exp(-((t-0.1036)/0.0001)^2))"}, "from exact. near t = 0.1036"},
              {{"data.f=1e4*(0.1036<t<0.1037)", "method.scheme=newmark"}, "f near t = 0.103"},
              {{"data.f=1e4*(0.4936<t<0.4937)", "method.scheme=semidiscrete"}, "f near t = 0.493"},
              {{"data.f=1e4*(0.1036<t<0.1037)+1e6*(t>0.3)"}, "f near t = 0.103"},
              {{"data.f=1e4*(abs(x-0.43)<5e-5)"}, "f near x = 0.43"},
              {{"data.f=1e7*exp(-1e7*((x-0.2-t)^2+(y-0.47)^2))"}, "f near x = 0.2.*, y = 0.47"},
              {{"data.f={S}+1e11*exp(-1e7*{R})*exp(-1e8*(t-0.1036)^2)"}, "x = 0.43, y = 0.47"},
              {{"data.f=1e11*exp(-1e7*{R}-1e8*(t-0.1036)^2)"}, "x = 0.43, y = 0.47, t = 0.1036"},
              {{"data.f=1/sqrt({R})"}, "singular near x = 0.43, y = 0.47"},
              {{"data.f=exp(-1e5*{R})", "mesh.level=if(t<0.2 and {R}<0.003,9,0)"},
               "mesh .* f near x = 0.4[23].*, t = 0.[23]"},
              {{"data.u0={S}+1e3*exp(-1e7*{R})"}, "u0 near x = 0.43, y = 0.47"},
              {{"data.u1=1e7*({R}<1e-7)"}, "u1 near x = 0.4"},
              {{"data.exact={S}*cos(t)+t^2*1e3*exp(-1e7*{R})"}, "near x = 0.43, y = 0.47"},
              {{"data.exact={S}*cos(t)+t^2*({R}<1e-7)"}, "jumps near x = 0.4"},
              {{"data.u0={S}", "data.a=1-0.9999*exp(-((x-0.43)/1e-4)^2)"}, "a near x = 0.4"},
              {{"data.u0={S}", "data.a=1-0.999*exp(-((x-0.43)/5e-4)^2)"}, "a near x = 0.4"},
              {{"data.u0={S}", "data.a=1-0.9*exp(-((x-0.53)/0.003)^2)"}, "a near x = 0.5"},
              {{"data.f={S}/sqrt(abs(t-0.1036))"}, "singular near t = 0.1036"},
              {{"data.u0={S}", "data.damping=1e5*exp(-((x-0.43)/1e-4)^2)"}, "damping near x = 0.43"},
              {{"data.u0={S}", R"j(media=[{"rectangle":[0,0,0.5,1],"a":"1+99*exp(-1e8*(x-0.43)^2)"}])j"},
               "media.0..a near x = 0.4"}});
  }

  void namesWhatQuadratureMisses() {
    QFETCH(Settings, settings);
    QFETCH(QString, expected);
    const QString reasons = joined(solve(withData(settings)).info.reasons);
    QVERIFY2(says(reasons, expected), qPrintable(reasons));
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
