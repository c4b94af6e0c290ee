// Changing the scheme in the real window.
#include <QComboBox>
#include <QLabel>
#include <QTest>

#include "tests/ui/dialog_driver.h"
#include "ui/bound/term_button.h"
#include "ui/plot/chart_view.h"
#include "ui/run/scout.h"
#include "ui/theme/term_style.h"
#include "ui/views/field_view.h"

using namespace wavebound;

class SchemesTest : public QObject {
  Q_OBJECT

 private slots:
  void everySchemeShowsWhatItsBoundDeclares() {
    WindowDriver driver;
    for (int index = 0; index < schemeCount(); ++index) {
      const auto scheme = static_cast<Scheme>(index);
      QVERIFY(driver.load(standingWave(), false));
      driver.choose("method.scheme", toText(traitsOf(scheme).name));
      QVERIFY(driver.settle());
      QCOMPARE(driver.run().record().scheme(), scheme);
      QCOMPARE(driver.find<TermButton>("term_bound")->text(), toText(term(Quantity::bound, scheme).name));
      QVERIFY(driver.seriesIndex(toText(term(Quantity::bound, scheme).name)) >= 0);
      for (const Term& each : terms()) {
        if (each.weight == 0) continue;
        auto* button = driver.window().findChild<TermButton*>("term_" + toText(each.column));
        QCOMPARE(button != nullptr, declares(scheme, each.quantity));
        const bool shown = button != nullptr && !button->isHidden();
        QCOMPARE(driver.seriesIndex(labelOf(each.quantity)) >= 0, shown);
        if (!shown) continue;
        QTest::mouseClick(button, Qt::LeftButton);
        QCOMPARE(driver.find<QLabel>("formula")->text(), toText(term(each.quantity, scheme).formula));
      }
    }
  }

  void newmarkIsOfferedByNameAndAsANumber() {
    WindowDriver driver;
    Problem problem = standingWave();
    problem.method.forcing = Forcing::mean;
    QVERIFY(driver.load(problem));
    driver.choose("method.scheme", "Newmark, Fox–Goodwin");
    QCOMPARE(driver.document().problem().method, (Method{.scheme = Scheme::newmark, .beta = 1.0 / 12}));
    QCOMPARE(fieldText(driver, "method.beta"), "1/12");
    typeInto(driver, "method.beta", "0.3");
    QCOMPARE(driver.find<QComboBox>("method.scheme")->currentText(), "Newmark, another β");
    QVERIFY(driver.settle());
    QVERIFY(!driver.find<TermButton>("term_bound")->text().contains("paper"));
    QVERIFY(!driver.find<QLabel>("stable step")->isVisible());
    typeInto(driver, "method.beta", "2");
    QVERIFY(!faultBeside(driver, "method.beta").isEmpty());
  }

  void leapfrogBlowsUpBeyondTheStepThatTheFormGives() {
    WindowDriver driver;
    // One unknown, with M = 1/8 and K = 4: λ = 32, and the limit is k = 2/√32.
    Problem problem = squareProblem(R"x("mesh": {"grid": [2, 2]}, "data": {"u0": "x*(1-x)*y*(1-y)"})x", 1000);
    problem.time.end = 1000;
    QVERIFY(driver.load(problem));
    driver.choose("method.scheme", "Newmark, leapfrog");
    const auto* note = driver.find<QLabel>("stable step");
    QVERIFY(eventually([&] { return note->text().startsWith("The largest"); }));
    QCOMPARE(note->text(),
             "The largest stable step is 0.354, which takes 2,829 equal steps. With fewer, as now, the wave "
             "blows up.");
    QVERIFY(driver.settle());
    QVERIFY(driver.find<QLabel>("warnings")->text().contains("stability"));
    QVERIFY(driver.find<QLabel>("fault")->text().contains("blown up"));
    QVERIFY(driver.run().record().rows().size() > 50);
    QVERIFY(driver.series("Newmark").points.back().y > 1e100);
    QVERIFY(countPixels(driver.plot()->grab().toImage(), colourOf(Quantity::delta2), 60) > 50);
    QVERIFY(driver.series("sharp").hidden && driver.series("δ₁").hidden);
    // The quiet start stays in sight, and no small term is taken for rounding.
    QCOMPARE(driver.series("Newmark").points.front().x, 0);
    QVERIFY(driver.plot()->chart().y.min < 1);
    QVERIFY(!driver.series(labelOf(Quantity::initial)).points.empty());
    typeInto(driver, "time.steps", "2829");
    QVERIFY(driver.settle());
    QVERIFY(note->text().endsWith("equal steps."));
    QCOMPARE(driver.run().record().rows().size(), 2830U);
  }

  void theEnergyPlotShowsWhatHasLeft() {
    WindowDriver driver;
    Problem problem = squareProblem(R"x("mesh": {"grid": [8, 8]}, "data": {"u0": "sin(pi*x)*sin(pi*y)"},
        "method": {"scheme": "newmark"}, "lesson": {"plot": "energy"})x",
                                    100);
    QVERIFY(driver.load(problem));
    const QString lost = labelOf(Quantity::energyLost);
    QCOMPARE(driver.seriesIndex(lost), -1);
    problem.data.damping = "1";
    QVERIFY(driver.load(problem));
    const std::vector<Point>& energy = driver.series("E").points;
    QVERIFY(energy.back().y < 0.5 * energy.front().y);
    QVERIFY(std::abs((energy.back().y + driver.series(lost).points.back().y) / energy.front().y - 1) < 1e-3);
    QVERIFY(!driver.series(lost).onRightAxis);
  }

  void aScoutedRangeHoldsWhileADrivenWaveGrows() {
    const Problem problem = squareProblem(
        R"x("mesh": {"grid": [16, 16], "degree": 2}, "data": {"f": "500*sin(20*t)*exp(-200*((x-0.35)^2+(y-0.45)^2))"})x",
        400);
    WindowDriver driver;
    QVERIFY(driver.load(problem));
    SteadyRanges ranges;
    ranges.foresee(scoutExtents(problem, 1, {}));
    const SteadyRanges foreseen = ranges;
    for (const Snapshot& snapshot : driver.run().record().snapshots()) ranges.follow(snapshot.extents);
    for (const Layer layer : {Layer(FieldKind::solution), Layer(Quantity::delta1)}) {
      const Extent& extent = driver.run().record().extents().at(layer);
      QCOMPARE(ranges.limitOf(layer, false), foreseen.limitOf(layer, false));
      QVERIFY(ranges.limitOf(layer, false) > 0.9 * extent.bulk &&
              ranges.limitOf(layer, false) < 1.5 * extent.peak);
    }
  }
};

QTEST_MAIN(SchemesTest)
#include "schemes_test.moc"
