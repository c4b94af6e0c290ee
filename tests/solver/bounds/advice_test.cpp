// Does what each term's card says, word for word, and sees the term's share fall.
#include <QTest>

#include "solver/problem/schemes.h"
#include "solver/simulation/terms.h"
#include "tests/solver/runs.h"

using namespace wavebound;
using namespace wavebound::testing;
using enum Quantity;

namespace {

const std::vector<std::pair<QString, std::string>> remedies{
    {"more steps", "time.steps=80"},
    {"refine the mesh", "mesh.refine=1"},
    {"raise the degree", "mesh.degree=2"},
    {"mean of the source", "method.forcing=mean"},
    {"coarsen less often", "mesh.level=if(x<0.3+t,2,0)"}};

/// A driven and damped wave, with every term at work.
HistoryRow lastRow(Scheme scheme, bool coarsens, const std::string& remedy) {
  Settings settings{"data.f=40*sin(9*t)*exp(-12*((x-0.4)^2+(y-0.5)^2))",
                    "data.u0=sin(pi*x)*sin(pi*y)/10",
                    "data.damping=0.5",
                    "mesh.grid=[6,6]",
                    "time.steps=40",
                    "estimator.elliptic=flux",
                    std::string("method.scheme=") + traitsOf(scheme).key};
  if (coarsens) settings.emplace_back("mesh.level=if(abs(x-floor(4*t)/4)<0.3,2,0)");
  if (!remedy.empty()) settings.push_back(remedy);
  return solve(onUnitSquare(settings)).rows.back();
}

}  // namespace

class AdviceTest : public QObject {
  Q_OBJECT

 private slots:
  void followingACardShrinksItsTerm() {
    for (int index = 0; index < schemeCount(); ++index) {
      const auto scheme = static_cast<Scheme>(index);
      for (const Quantity total : {bound, boundSharp}) {
        for (const Quantity part : partsOf(total, scheme)) {
          // The remedy for what quadrature misses depends on the data, and has its own test.
          if (part == unseen) continue;
          const Term& card = term(part, scheme);
          const auto shareAfter = [&](const std::string& remedy) {
            return shareOf(part, total, scheme, lastRow(scheme, part == eta1, remedy));
          };
          const double before = shareAfter("");
          int followed = 0;
          for (const auto& [words, remedy] : remedies) {
            if (!QString::fromUtf8(card.remedy.data(), std::ssize(card.remedy))
                     .contains(words, Qt::CaseInsensitive))
              continue;
            const double ratio = shareAfter(remedy) / before;
            QVERIFY2(ratio < 0.7,
                     qPrintable(QString("%1 of %2 after %3: %4")
                                    .arg(card.column.data(), traitsOf(scheme).key, remedy.c_str())
                                    .arg(ratio)));
            ++followed;
          }
          QVERIFY2(followed > 0, card.column.data());
        }
      }
    }
  }

  void theSharesAddUpToTheBound() {
    for (int index = 0; index < schemeCount(); ++index) {
      const auto scheme = static_cast<Scheme>(index);
      const HistoryRow row = lastRow(scheme, traitsOf(scheme).changesMesh, "");
      double sum = 0;
      for (const Quantity part : partsOf(bound, scheme)) sum += shareOf(part, bound, scheme, row);
      QVERIFY_NEAR(sum / row[bound], 1, 1e-12);
    }
  }

  void everyCardNamesItsPlaceInThePaper() {
    for (int index = 0; index < schemeCount(); ++index) {
      const auto scheme = static_cast<Scheme>(index);
      for (const Term& card : terms(scheme)) {
        if (!declares(scheme, card.quantity)) continue;
        QVERIFY2(!card.origin.empty() && !card.formula.empty() && !card.measures.empty(), card.column.data());
        if (scheme == Scheme::newmark && card.quantity >= eta1 && card.quantity <= eta4)
          QVERIFY(card.origin.find("different formula") != std::string_view::npos);
      }
    }
  }
};

QTEST_GUILESS_MAIN(AdviceTest)
#include "advice_test.moc"
