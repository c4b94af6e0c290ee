#include <QTest>

#include "solver/base/errors.h"
#include "tests/solver/runs.h"

using namespace wavebound;
using namespace wavebound::testing;
using enum Quantity;

namespace {

void addCases(const std::vector<std::pair<Settings, const char*>>& cases) {
  QTest::addColumn<Settings>("settings");
  QTest::addColumn<QString>("expected");
  for (const auto& [settings, expected] : cases)
    QTest::newRow(settings.back().c_str()) << settings << QString(expected);
}

/// Whether there is one sentence, with these words; or none, if no words are expected.
bool saysOnly(const std::vector<std::string>& sentences, const QString& words) {
  if (sentences.size() == (words.isEmpty() ? 0 : 1) &&
      (sentences.empty() || QString::fromStdString(sentences[0]).contains(words)))
    return true;
  for (const std::string& sentence : sentences) qInfo("%s", sentence.c_str());
  return false;
}

constexpr const char* noGrid = "mesh={\"size\":0.15}";

}  // namespace

class GuaranteeTest : public QObject {
  Q_OBJECT

 private slots:
  void saysWhyABoundIsOnlyAnEstimate_data() {
    addCases(
        {{{"estimator.elliptic=explicit"}, ""},
         {{"estimator.elliptic=enriched"}, ""},
         {{noGrid, R"(domain.shapes=[{"circle":[0,0,1]}])"}, ""},
         {{"data.a=1+abs(x-0.5)"}, ""},
         {{"data.a=if(x<0.4,1,0.6+x)"}, ""},
         {{"data.a=1+sqrt((x-0.5)^2+(y-0.5)^2)"}, ""},
         {{"data.a=2+tanh(300*(x-0.5))"}, ""},
         {{"data.a=if(x<=1,1,2)"}, ""},
         {{noGrid, R"(domain.shapes=[{"polygon":[[0,0],[1,0],[0,1]]}])", "data.a=if(x+y<1.2,1,2)"}, ""},
         {{"data.a=if(x<0.5,1,2)"}, "jump"},
         {{"data.a=1+0.001*sign(y-x^2)"}, "jump"},
         {{"data.a=1+floor(3*y)"}, "jump"},
         {{"data.a=if((x-0.31)^2+(y-0.62)^2<1e-8,2,1)"}, "jump"},
         {{"data.a=if(x<0.4,1,0.6+x)+(y>0.93)/100"}, "jump"},
         {{"data.a=1+sqrt(abs(x-0.3))"}, "slope"},
         {{"data.a=1+sqrt(x)"}, "slope"},
         {{"data.a=1+abs(y-0.4)^0.8"}, "slope"},
         {{"data.a=if(x<0.5,1,1+50*(x-0.5))"}, ""},
         {{"data.a=if(x<0.5,1+50*(0.5-x),1)"}, ""},
         {{"data.a=if(x^2+y^2<0.3,1+9*(0.3-x^2-y^2),1)"}, ""},
         {{"data.a=if(x^2+y^2<0.3,1+9*(0.3001-x^2-y^2),1)"}, "jump"},
         {{"data.a=if(x^2+y^2<0.3,1+9*(0.3-x^2-0.999*y^2),1)"}, "jump"},
         {{"data.exact=abs(t-0.1)*sin(pi*x)*sin(pi*y)"}, "t = 0.1."},
         {{"data.exact=if(t>0.5,1,0)*sin(pi*x)*sin(pi*y)"}, "t = 0.5."},
         {{"data.exact=min(x,1-x)*sin(pi*y)*t"}, "jumps near x = 0.5,"},
         {{"data.exact=max(0,0.04-(x-0.5)^2-(y-0.5)^2)"}, "jumps near"},
         {{"data.exact=max(0,0.04-(x-0.5)^2-(y-0.5)^2)^2*cos(t)"}, ""},
         {{"data.exact=abs(t-0.1)^3*sin(pi*x)*sin(pi*y)"}, ""},
         {{"data.exact=abs(t)*sin(pi*x)*sin(pi*y)"}, "jumps near"},  // its u₁ is taken as 0
         {{"estimator.elliptic=residual"}, "C_el"},
         {{"estimator.c_omega=0.1"}, "by hand"},
         {{"method.scheme=semidiscrete"}, "semidiscrete"},
         {{noGrid, R"(domain.shapes=[{"polygon":[[0,0],[1,0],[0.99,0.5],[1,1],[0,1]]}])"},
          "a re-entrant corner"},
         {{noGrid, R"(domain.shapes=[{"circle":[0,0,1]},{"circle":[0,0,0.3],"op":"subtract"}])"}, "a hole"},
         {{noGrid, R"(domain.shapes=[{"circle":[0,0,1]},{"circle":[3,0,1]}])"}, "2 separate pieces"}});
  }

  void saysWhyABoundIsOnlyAnEstimate() {
    QFETCH(Settings, settings);
    QFETCH(QString, expected);
    QVERIFY(saysOnly(Simulation(onUnitSquare(settings)).info().reasons, expected));
  }

  void refusesWhatItCannotSolve_data() {
    addCases({{{"data.a=1-2*exp(-((x-0.3)/1e-4)^2)"}, "must be positive"},
              {{"data.a=x-0.01"}, "data.a: a must be positive"},
              {{"data.a=0"}, "must be positive"},
              {{"data.u0=sqrt(x-0.5)"}, "data.u0: the value is not a finite number"},
              {{"data.f=sqrt(0.5-t)"}, "data.f: the value is not a finite number"},
              {{"data.f=log(x+0.5-t)"}, "data.f: the value is not a finite number"},
              {{"data.f=exp(600*t)"}, "overflows"},
              {{"data.exact=sin(pi*x)*sin(pi*y)+1e-5*t"}, "must vanish on the boundary"},
              {{"data.exact=sin(8*pi*x)*sin(pi*y/2)*sin(pi*t)"}, "must vanish on the boundary"},
              {{"mesh.grid=[1,5]"}, "no unknowns"},
              {{"mesh.level=30"}, "mesh.level: The mesh would have more than 8,000,000 cells"},
              {{"mesh.degree=4", "mesh.level=if(t>0.9,13,0)"}, "500,000 cells"},
              {{"mesh.level=-2*log(x^2+y^2)"}, "limit of 40 times"},
              {{"mesh.level=sqrt(0.5-x)"}, "mesh.level: the value is not a finite number"}});
  }

  void refusesWhatItCannotSolve() {
    QFETCH(Settings, settings);
    QFETCH(QString, expected);
    const QString message = refusalOf(onUnitSquare(settings));
    QVERIFY2(message.contains(expected), qPrintable(message));
  }

  void keepsTheLastGoodStepWhenDataTurnBad() {
    Simulation simulation(onUnitSquare({"data.f=sqrt(0.52-t)"}));
    for (int n = 1; n <= 10; ++n) simulation.advance(Keep::frame);
    QVERIFY_THROWS_EXCEPTION(InputError, simulation.advance(Keep::frame));
    QCOMPARE(simulation.row().step(), 10);
    QCOMPARE(simulation.frame()->row[bound], simulation.row()[bound]);
  }

  void goesOnAfterRefusingAStroke() {
    const Problem problem = onUnitSquare({"data.u1=1"});
    Simulation simulation(problem);
    QVERIFY_THROWS_EXCEPTION(InputError, simulation.paint({0, 1, 30, {{0.5, 0.5}}}));
    simulation.advance();
    QCOMPARE(simulation.row()[bound], solve(problem).rows[1][bound]);
  }
};

QTEST_GUILESS_MAIN(GuaranteeTest)
#include "guarantee_test.moc"
