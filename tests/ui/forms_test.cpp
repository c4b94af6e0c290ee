// The forms, the gallery and the study dialog, in the real window.
#include <QComboBox>
#include <QLabel>
#include <QListWidget>
#include <QProgressBar>
#include <QSlider>
#include <QSpinBox>
#include <QTableWidget>
#include <QTest>
#include <QUndoStack>

#include "solver/io/examples.h"
#include "solver/io/result_tables.h"
#include "tests/ui/dialog_driver.h"
#include "ui/forms/problem_panel.h"
#include "ui/forms/step_preview.h"
#include "ui/forms/text_box.h"
#include "ui/plot/chart_view.h"
#include "ui/study/study_dialog.h"

using namespace wavebound;

namespace {

constexpr const char* pulse =
    R"json({"domain": {"shapes": [{"rectangle": [0, 0, 1, 1]}]}, "mesh": {"size": 0.2},
    "parameters": {"w": {"value": 1, "min": 0.5, "max": 2.5}},
    "data": {"u0": "w*sin(pi*x)*sin(pi*y)"}, "time": {"end": 0.5, "steps": 10}})json";

constexpr const char* standing =
    R"json({"domain": {"shapes": [{"rectangle": [0, 0, 1, 1]}]}, "mesh": {"grid": [8, 8]},
    "data": {"exact": "sin(pi*x)*sin(pi*y)*(1+t)"}, "time": {"end": 0.5, "steps": 40}})json";

}  // namespace

class FormsTest : public QObject {
  Q_OBJECT

 private slots:
  void everyKeyHasAControl() {
    WindowDriver driver;
    QVERIFY(driver.load(problemFrom(pulse)));
    driver.window().session()->hold(true);
    driver.choose("mesh.layout", "grid");
    driver.choose("mesh.degree", "3");
    driver.choose("time.spacing", "a formula");
    driver.choose("method.projection", "Ritz");
    driver.choose("method.forcing", "mean");
    driver.choose("estimator.elliptic", "residual");
    clickButton(driver, "adapt.enabled");
    clickButton(driver, "adapt.time");
    const std::vector<std::pair<QString, QString>> entries{{"title", "All"},
                                                           {"lesson.watch", "1"},
                                                           {"lesson.change", "2"},
                                                           {"lesson.expect", "3"},
                                                           {"new parameter", "c = 2"},
                                                           {"data.a", "c"},
                                                           {"data.f", "t"},
                                                           {"data.u0", "x"},
                                                           {"data.u1", "y"},
                                                           {"mesh.grid", "4x3"},
                                                           {"mesh.refine", "1"},
                                                           {"mesh.level", "x<0.5"},
                                                           {"time.end", "3/2"},
                                                           {"time.step", "0.1+t"},
                                                           {"estimator.c_el", "2"},
                                                           {"estimator.c_omega", "0.25"},
                                                           {"adapt.tolerance", "5e-2"},
                                                           {"adapt.max_dofs", "1e4"},
                                                           {"adapt.min_step", "1e-4"},
                                                           {"parameters.w", "2"}};
    for (const auto& [key, text] : entries) typeInto(driver, key, text);
    Problem expected = problemFrom(R"({"title": "All", "lesson": {"watch": "1", "change": "2", "expect": "3"},
        "domain": {"shapes": [{"rectangle": [0, 0, 1, 1]}]},
        "mesh": {"grid": [4, 3], "degree": 3, "refine": 1, "level": "x<0.5"},
        "data": {"a": "c", "f": "t", "u0": "x", "u1": "y"}, "time": {"end": 1.5, "step": "0.1+t"},
        "method": {"projection": "ritz", "forcing": "mean"},
        "estimator": {"elliptic": "residual", "c_el": 2, "c_omega": 0.25},
        "adapt": {"tolerance": 0.05, "time": false, "max_dofs": 10000, "min_step": 0.0001}})");
    expected.parameters = {{"w", 2, 0.5, 2.5}, {"c", 2}};
    QCOMPARE(driver.document().problem(), expected);

    driver.choose("method.scheme", "semidiscrete");
    QVERIFY(faultBeside(driver, "method.scheme").contains("does not adapt"));
    driver.choose("mesh.cells", "quadrilaterals");
    QVERIFY(faultBeside(driver, "mesh.level").contains("need triangles"));
    while (driver.document().undoStack()->canUndo()) driver.press(QKeySequence::Undo);
    QCOMPARE(driver.document().problem(), problemFrom(pulse));
    QCOMPARE(fieldText(driver, "mesh.size"), "0.2");
    QCOMPARE(faultBeside(driver, "mesh.level"), "");
  }

  void aFaultShowsWhileTypingAndChangesNothing_data() {
    QTest::addColumn<QString>("key");
    QTest::addColumn<QString>("text");
    QTest::addColumn<QString>("remedy");
    QTest::newRow("decimal comma") << "time.end"
                                   << "0,5"
                                   << "0.5";
    QTest::newRow("missing product") << "data.f"
                                     << "2x"
                                     << "2*x";
    QTest::newRow("German thousands") << "time.steps"
                                      << "2.000"
                                      << "2000";
    QTest::newRow("fraction of a step") << "time.steps"
                                        << "2.5"
                                        << "whole number";
    QTest::newRow("not a constant") << "mesh.size"
                                    << "x/2"
                                    << "cannot depend";
    QTest::newRow("negative size") << "mesh.size"
                                   << "-1"
                                   << "positive";
    QTest::newRow("a in time") << "data.a"
                               << "1+t"
                               << "must not depend on t";
  }
  void aFaultShowsWhileTypingAndChangesNothing() {
    QFETCH(QString, key);
    QFETCH(QString, text);
    QFETCH(QString, remedy);
    WindowDriver driver;
    QVERIFY(driver.load(problemFrom(pulse)));
    const QString before = fieldText(driver, key);
    typeInto(driver, key, text, false);
    QVERIFY2(faultBeside(driver, key).contains(remedy), qPrintable(faultBeside(driver, key)));
    QFocusEvent toAnotherWindow(QEvent::FocusOut, Qt::ActiveWindowFocusReason);
    QCoreApplication::sendEvent(driver.find<TextBox>(key), &toAnotherWindow);
    QTest::qWait(700);  // longer than the pause after which sound typing applies
    QVERIFY(!driver.document().modified());
    driver.press(Qt::Key_Escape);
    QCOMPARE(fieldText(driver, key), before);
    QCOMPARE(faultBeside(driver, key), "");
  }

  void soundTypingAppliesByItselfInAnyLocale() {
    QLocale::setDefault(QLocale::German);
    WindowDriver driver;
    QVERIFY(driver.load(problemFrom(pulse)));
    QCOMPARE(fieldText(driver, "time.end"), "0.5");
    typeInto(driver, "time.end", "π²−9", false);
    QVERIFY(eventually([&] { return driver.document().modified(); }));
    QLocale::setDefault(QLocale::c());
    QVERIFY(driver.settle());
    QCOMPARE(driver.run().record().rows().back().time(), 0.869604401089358);
    QCOMPARE(fieldText(driver, "time.end"), "π²−9");
  }

  void aRunsFaultShowsBesideItsFieldAndKeepsTheResults() {
    WindowDriver driver;
    QVERIFY(driver.load(problemFrom(pulse)));
    typeInto(driver, "data.a", "x-0.5");
    QVERIFY(driver.settle());
    QVERIFY(faultBeside(driver, "data.a").contains("positive"));
    QCOMPARE(driver.run().record().rows().size(), 11);
    typeInto(driver, "data.a", "");
    QCOMPARE(faultBeside(driver, "data.a"), "");
  }

  void anExactSolutionDisplacesTheDataUntilErased() {
    WindowDriver driver;
    QVERIFY(driver.load(problemFrom(pulse)));
    typeInto(driver, "data.exact", "x*(1-x)*y*(1-y)*t");
    QVERIFY(driver.settle());
    QVERIFY(driver.run().record().rows().back()[Quantity::error] > 0);
    QVERIFY(!driver.find<TextBox>("data.u0")->isEnabled());
    typeInto(driver, "data.exact", "");
    QCOMPARE(driver.document().problem(), problemFrom(pulse));
  }

  void aSliderRestartsTheRunAndIsOneUndoStep() {
    WindowDriver driver;
    QVERIFY(driver.load(problemFrom(pulse)));
    const double bound = driver.run().record().rows().back()[Quantity::bound];
    auto* slider = driver.find<QSlider>("parameters.w slider");
    const QPointF handle(7 + 0.25 * (slider->width() - 14), slider->height() / 2.0);
    dragMouse(slider, {handle, handle + QPointF(20, 0), {slider->width() + 5.0, handle.y()}});
    QCOMPARE(fieldText(driver, "parameters.w"), "2.5");
    QVERIFY(driver.settle());
    QVERIFY(std::abs(driver.run().record().rows().back()[Quantity::bound] / bound - 2.5) < 1e-7);
    QCOMPARE(driver.document().undoStack()->count(), 1);

    typeInto(driver, "new parameter", "sin = 1");
    QVERIFY(driver.find<QLabel>("new parameter fault")->isVisible());
    clickButton(driver, "parameters.w more");
    typeInto(driver, "the slider w to", "10");
    QCOMPARE(driver.document().problem().parameters[0].max, 10.0);
    clickButton(driver, "remove w");
    QVERIFY(faultBeside(driver, "data.u0").contains("w"));
  }

  void unevenStepsArePreviewed() {
    WindowDriver driver;
    QVERIFY(driver.load(problemFrom(pulse)));
    driver.choose("time.spacing", "a list");
    QVERIFY(fieldText(driver, "time.nodes").startsWith("0 0.05 0.1 0.15 0.2"));
    typeInto(driver, "time.nodes", "0 0,5 1");
    QVERIFY(faultBeside(driver, "time.nodes").contains("0.5"));
    typeInto(driver, "time.nodes", "0, 0.25; 1");
    const auto* preview = driver.find<StepPreview>({});
    const std::vector<Point> staircase{{0, 0.25}, {0.25, 0.25}, {0.25, 0.75}, {1, 0.75}};
    QVERIFY(eventually([&] { return preview->staircase() == staircase; }));
    driver.choose("time.spacing", "equal");
    QCOMPARE(driver.document().problem().time, (TimeSettings{1, 2}));
  }

  void aUsersTextStaysTextAndFitsTheColumn() {
    WindowDriver driver;
    Problem problem = problemFrom(pulse);
    problem.title = "<b>" + std::string(200, 'W');
    problem.lesson.watch = "<img src=x> & co";
    problem.adapt = {1};
    driver.document().replace(problem);
    QCOMPARE(driver.find<QLabel>("problem title")->textFormat(), Qt::PlainText);
    QTextDocument shown;
    shown.setHtml(driver.find<QLabel>("lesson text")->text());
    QCOMPARE(shown.toPlainText(), "Watch. <img src=x> & co");
    auto* panel = driver.find<ProblemPanel>({});
    for (QWidget* control : panel->findChildren<TextBox*>()) panel->reveal(control);
    QTest::qWait(50);
    QVERIFY(panel->width() <= 300);
    QCOMPARE(panel->widget()->width(), panel->viewport()->width());
  }

  void theGalleryRunsTheChosenLesson() {
    WindowDriver driver;
    driver.click("examples");
    auto* list = driver.find<QListWidget>("examples");
    int lessons = 0;
    for (int row = 0; row < list->count(); ++row)
      lessons += list->item(row)->flags().testFlag(Qt::ItemIsSelectable);
    QCOMPARE(lessons, std::ssize(builtInExamples()));
    QVERIFY(list->item(0)->text().startsWith("The paper"));
    QTest::keyClick(list, Qt::Key_End);
    const Problem& last = builtInExamples().back().problem;
    QVERIFY(list->window()
                ->findChild<QLabel*>("lesson text")
                ->text()
                .contains(QString::fromStdString(last.lesson.watch).toHtmlEscaped()));
    clickButton(driver, "run example");
    QCOMPARE(driver.document().problem(), last);
    QVERIFY(eventually([&] { return driver.run().playing(); }));
  }

  void aStudyShowsAndSavesItsOrders() {
    WindowDriver driver;
    QVERIFY(driver.load(problemFrom(standing)));
    driver.press(Qt::CTRL | Qt::Key_T);
    driver.choose("study halve", "the mesh");
    driver.choose("study from", "1 level");
    clickButton(driver, "study start");
    const auto* study = driver.find<StudyDialog>({});
    QVERIFY(eventually([&] { return driver.find<QLabel>("study status")->text().startsWith("Finished"); }));
    Problem coarse = problemFrom(standing);
    coarse.mesh.grid = {4, 4};
    const std::vector<StudyLevel> expected = runStudy(coarse, 3, Refinement::space);

    const auto* table = study->findChild<QTableWidget*>();
    QCOMPARE(table->columnCount(), 5);
    QCOMPARE(table->item(2, 3)->text(), "225");
    QVERIFY(std::abs(table->item(3, 4)->text().toDouble() - 2) < 0.1);
    QCOMPARE(table->verticalHeaderItem(5)->text(), "effectivity");
    QCOMPARE(table->item(5, 3)->text(), QString::number(effectivity(expected[2], Quantity::bound), 'f', 1));
    QVERIFY(eventually([&] {
      return table->viewport()->rect().contains(table->visualItemRect(table->item(table->rowCount() - 1, 4)));
    }));
    const Chart& chart = study->findChild<ChartView*>()->chart();
    QVERIFY(chart.x.logarithmic && chart.y.logarithmic);
    QVERIFY(chart.series[0].name.endsWith("slope " + table->item(3, 4)->text()));
    QCOMPARE(chart.x.ticks, (std::vector{expected[0].h, expected[1].h, expected[2].h}));
    const auto reference = std::ranges::find(chart.series, QString("h²"), &ChartSeries::tag);
    QVERIFY(reference != chart.series.end());
    QCOMPARE(reference->points[0].y / reference->points[1].y, 16);
    QCOMPARE(chart.series[0].points[1].y, expected[1].last[Quantity::errorMax]);

    const Replies replies({driver.path("study"), driver.path("study"), driver.path("study.svg")});
    for (const char* button : {"study csv", "study latex", "study plot"}) clickButton(driver, button);
    QCOMPARE(contentOf(driver.path("study.csv")).toStdString(), studyCsv(expected));
    QCOMPARE(contentOf(driver.path("study.tex")).toStdString(), studyLatex(expected));
    QVERIFY(contentOf(driver.path("study.svg")).contains("slope"));
  }

  void aStudyCanBeCancelledOrRefusedWithoutLoss() {
    WindowDriver driver;
    QVERIFY(driver.load(problemFrom(standing)));
    driver.press(Qt::CTRL | Qt::Key_T);
    const auto* study = driver.find<StudyDialog>({});
    const auto* status = driver.find<QLabel>("study status");
    driver.find<QSpinBox>("study levels")->setValue(7);
    clickButton(driver, "study start");
    QVERIFY(
        eventually([&] { return !study->studies().empty() && study->studies().front().levels.size() >= 2; }));
    QVERIFY(study->findChild<QProgressBar*>()->isVisible());
    clickButton(driver, "study start");
    const std::size_t kept = study->studies().front().levels.size();
    QVERIFY(status->text().startsWith("Cancelled"));

    driver.find<QSpinBox>("study levels")->setValue(12);
    clickButton(driver, "study start");
    QVERIFY(eventually([&] { return status->text().contains("limit"); }));
    QCOMPARE(study->studies().front().levels.size(), kept);
  }
};

QTEST_MAIN(FormsTest)
#include "forms_test.moc"
