// Works the real window at random. WAVEBOUND_SEEDS=N tries so many seeds.
#include <QComboBox>
#include <QListWidget>
#include <QSlider>
#include <QTest>
#include <random>

#include "tests/ui/dialog_driver.h"
#include "ui/document/file_actions.h"
#include "ui/editor/canvas.h"
#include "ui/export/export_progress.h"
#include "ui/views/field_view.h"

using namespace wavebound;

namespace {

constexpr const char* start =
    R"json({"domain": {"shapes": [{"rectangle": [0, 0, 1, 1]}]}, "mesh": {"size": 0.12},
    "parameters": {"w": {"value": 40, "min": 20, "max": 90}},
    "data": {"u0": "exp(-w*((x-0.4)^2+(y-0.5)^2))"}, "time": {"end": 0.5, "steps": 120}})json";

class Monkey {
 public:
  Monkey(WindowDriver& driver, unsigned seed) : driver_(driver), random_(seed) {}

  void act() {
    using Act = void (Monkey::*)();
    const Act chosen =
        oneOf<Act>({&Monkey::control, &Monkey::control, &Monkey::control, &Monkey::edit, &Monkey::edit,
                    &Monkey::choose, &Monkey::slide, &Monkey::brush, &Monkey::brush, &Monkey::look,
                    &Monkey::draw, &Monkey::resize, &Monkey::exportSomething, &Monkey::visitExample});
    (this->*chosen)();
    QTest::qWait(oneOf({0, 0, 5, 40, 150}));
  }

 private:
  template <class Value>
  Value oneOf(std::initializer_list<Value> values) {
    return values.begin()[below(static_cast<int>(values.size()))];
  }
  int below(int count) { return static_cast<int>(random_() % count); }
  QPointF somewhereIn(const QWidget* widget) {
    return {widget->width() * below(1000) / 1e3, widget->height() * below(1000) / 1e3};
  }
  void scribble(QWidget* widget) {
    dragMouse(widget, {somewhereIn(widget), somewhereIn(widget), somewhereIn(widget)});
  }
  void trigger(const QString& name) { driver_.find<QAction>(name)->trigger(); }

  void control() {
    trigger(oneOf({"play", "play", "play", "step", "stepBack", "reset", "latest", "undo", "undo", "redo"}));
  }
  void look() {
    trigger(oneOf({"surface", "pin", "unpin", "logPlot", "probe", "fieldMesh", "bothViews", "boundPanel",
                   "faster", "slower", "dark"}));
    scribble(driver_.field());
  }
  void resize() { driver_.window().resize(900 + below(500), 560 + below(220)); }

  void edit() {
    const auto [key, text] = oneOf<std::pair<const char*, const char*>>({{"data.a", "1+x"},
                                                                         {"data.a", "x-0.5"},
                                                                         {"data.a", ""},
                                                                         {"data.f", "sin(9*t)*x"},
                                                                         {"data.f", "1/(t<0.2)"},
                                                                         {"data.f", "2x"},
                                                                         {"data.f", ""},
                                                                         {"mesh.level", "abs(x-t)<0.2"},
                                                                         {"mesh.level", ""},
                                                                         {"mesh.size", "0.2"},
                                                                         {"mesh.size", "1e-9"},
                                                                         {"time.steps", "60"},
                                                                         {"time.steps", "0,5"},
                                                                         {"title", "<b>"}});
    const auto* field = driver_.find<QWidget>(key);
    if (field->isEnabled() && !field->isHidden()) typeInto(driver_, key, text, below(4) > 0);
  }

  void choose() {
    auto* list =
        driver_.find<QComboBox>(oneOf({"mesh.degree", "mesh.cells", "method.projection", "estimator.elliptic",
                                       "fieldChooser", "indicatorChooser", "plotChooser"}));
    if (list->count() > 0)
      list->setCurrentIndex(below(list->objectName() == "mesh.degree" ? 2 : list->count()));
  }

  void slide() {
    auto* slider =
        driver_.window().findChild<QSlider*>(oneOf({"timeSlider", "timeSlider", "parameters.w slider"}));
    if (slider && slider->isEnabled()) scribble(slider);
  }

  void brush() {
    auto* tool = driver_.find<QAction>(oneOf({"refine", "refine", "coarsen"}));
    if (!tool->isChecked()) tool->trigger();
    scribble(driver_.field());
  }

  void draw() {
    trigger("draw");
    for (int shape = below(4); shape >= 0; --shape) {
      QTest::qWait(oneOf({0, 90}));
      auto* canvas = driver_.find<Canvas>("canvas");
      QTest::keyClick(canvas, oneOf({'v', 'v', 'r', 'c', 'e', 'f', 'p', 's', 'a', 'u'}));
      scribble(canvas);
      QTest::keyClick(canvas, oneOf({Qt::Key_Escape, Qt::Key_Left, Qt::Key_Return, Qt::Key_Minus}));
    }
    clickButton(driver_, "done");
  }

  void exportSomething() {
    auto* action = driver_.find<QAction>(oneOf({"exportHistory", "exportFrame", "exportPlot"}));
    if (!action->isEnabled()) return;
    const Replies replies({driver_.path(QString("export-%1").arg(++exports_))});
    action->trigger();
    QVERIFY(eventually([this] { return !driver_.window().findChild<ExportProgress*>(); }));
  }

  /// A lesson is too long to run to its end, so the monkey leaves it in mid-run.
  void visitExample() {
    const Replies replies({"Discard"});
    trigger("examples");
    auto* list = driver_.find<QListWidget>("examples");
    list->setCurrentRow(below(list->count()));
    clickButton(driver_, "run example");
    QCoreApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
    QTest::qWait(oneOf({0, 50, 400}));
    control();
    driver_.document().replace(problemFrom(start));
  }

  WindowDriver& driver_;
  std::mt19937 random_;
  int exports_ = 0;
};

}  // namespace

class RandomUseTest : public QObject {
  Q_OBJECT

 private slots:
  void endsWithTheCommandLinesNumbers_data() {
    QTest::addColumn<int>("seed");
    for (int seed = 1; seed <= std::max(3, qEnvironmentVariableIntValue("WAVEBOUND_SEEDS")); ++seed)
      QTest::addRow("%d", seed) << seed;
  }
  void endsWithTheCommandLinesNumbers() {
    QFETCH(int, seed);
    WindowDriver driver;
    QVERIFY(driver.load(problemFrom(start), false));
    Monkey monkey(driver, seed);
    for (int act = 0; act < 70; ++act) monkey.act();

    // Let the run in hand finish. If its problem is faulty, undo until one is not.
    const QString file = driver.path("last.json");
    RunController& run = driver.run();
    for (;; driver.find<QAction>("undo")->trigger()) {
      driver.press(Qt::Key_Shift);
      QVERIFY(driver.window().files()->saveTo(file));
      run.setSpeed(std::numeric_limits<double>::infinity());
      QVERIFY(driver.settle());
      run.seek(run.record().info().endTime);
      if (run.solver() == RunController::Solver::ready) driver.click("play");
      QVERIFY(driver.settle());
      if (run.solver() == RunController::Solver::finished) break;
      QVERIFY(driver.find<QAction>("undo")->isEnabled());
    }
    QVERIFY(sameRows(run.record().rows(), commandLineRows(driver)));

    typeInto(driver, "time.steps", "5000000");
    QVERIFY(
        eventually([&] { return run.record().info().steps > 1000 || driver.window().session()->settled(); }));
    const Replies replies({"Discard"});
    QVERIFY(driver.window().close());
  }

  void cleanup() {
    QVERIFY(eventually([] { return !BackgroundJob::anyThreadAlive(); }));
  }
};

QTEST_MAIN(RandomUseTest)
#include "random_use_test.moc"
