// Works the real window, and saves the manual's pictures and the gallery's thumbnails below the given folder.
// Names of lessons after it ask for just their thumbnails, and the picture of the editor.
#include <QApplication>
#include <QPainter>
#include <QTest>

#include "solver/io/examples.h"
#include "tests/ui/dialog_driver.h"
#include "ui/compare/compare_page.h"
#include "ui/editor/canvas.h"
#include "ui/editor/domain_preview.h"
#include "ui/plot/chart_view.h"
#include "ui/plot/figures.h"
#include "ui/views/field_view.h"

using namespace wavebound;

namespace {

constexpr QSize thumbnailSize{300, 200};

void require(bool held, const char* what) {
  if (!held) qFatal("Failed to %s", what);
}

/// Runs a problem to its end, and goes back to a share of its time.
void show(WindowDriver& driver, const Problem& problem, double share) {
  require(driver.load(problem) && driver.settleBand(), "run an example");
  driver.run().seek(share * driver.run().record().info().endTime);
}

const Problem& example(const std::string& name) {
  const auto found = std::ranges::find(builtInExamples(), name, &Example::name);
  require(found != builtInExamples().end(), "find an example");
  return found->problem;
}

QImage screenshot(QWidget* widget) {
  QTest::qWait(100);  // for the layouts
  return widget->grab().toImage();
}

/// The domain as a view shows it, without the caption and the colour bar.
QImage domainIn(FieldView* view) {
  const Box box = boundingBox(*view->picture().frame->display->mesh);
  const QRectF area = QRectF(view->positionOf(box.low), view->positionOf(box.high)).normalized();
  return view->grab(area.toAlignedRect().adjusted(-2, -2, 2, 2)).toImage();
}

QImage smallPlot(Chart chart) {
  // Of several panels, only that of the lesson's term fits.
  if (!chart.panels.empty()) {
    std::erase_if(chart.series, [](const ChartSeries& series) { return !series.highlighted; });
    chart = {.x = chart.x, .series = chart.series};
  }
  for (ChartSeries& series : chart.series) {
    series.inLegend = false;
    series.panel.reset();
  }
  chart.marks.clear();
  chart.cursor.reset();
  chart.right.title.clear();
  ChartView view;
  view.resize(thumbnailSize);
  view.setChart(std::move(chart));
  return view.grab().toImage();
}

/// Of the frames in the middle of the run, the one in which the wave is largest. Walls get time to act.
double liveliestTime(const RunRecord& record) {
  const double earliest = record.problem().walls.empty() ? 0.45 : 0.7;
  const auto liveliness = [&](const Snapshot& snapshot) {
    const double share = snapshot.time() / record.info().endTime;
    return share > earliest && share < 0.85 ? snapshot.extents.at(FieldKind::solution).rootMeanSquare : 0;
  };
  return std::ranges::max(record.snapshots(), {}, liveliness).time();
}

/// What the lesson is about: its plot, or the wave, on its mesh if that is made for it. A map of the cells
/// would shrink to speckles.
QImage subjectOf(WindowDriver& driver, const Problem& problem) {
  const Lesson& lesson = problem.lesson;
  const std::deque<HistoryRow>& rows = driver.run().record().rows();
  const bool flat = lesson.plot == "energy" &&
                    std::abs(rows.front()[Quantity::energy] / rows.back()[Quantity::energy] - 1) < 0.01;
  const bool aboutMesh = problem.adapt || !driver.run().record().curves().meshChanges.empty();
  const bool aboutTerm =
      !lesson.term.empty() && lesson.field.empty() && problem.domain.isOneRectangle() && !problem.adapt;
  const bool listens = !problem.probes.empty() || !problem.cuts.empty();
  if (aboutTerm || (!lesson.plot.empty() && !listens && !aboutMesh && !flat))
    return smallPlot(driver.plot()->chart());
  driver.find<QAction>("fieldMesh")->setChecked(aboutMesh);
  return domainIn(driver.field());
}

void makeThumbnails(const std::filesystem::path& folder, const QStringList& names) {
  WindowDriver driver;
  for (const char* action : {"dark", "problemPanel", "boundPanel"}) driver.click(action);
  driver.find<QAction>("corners")->setChecked(false);
  for (const Example& each : builtInExamples()) {
    if (!names.isEmpty() && !names.contains(QString::fromStdString(each.name))) continue;
    driver.find<QAction>("enclose")->setChecked(each.problem.lesson.plot == "effectivity");
    require(driver.load(each.problem) && driver.settleBand(), "run an example");
    driver.run().seek(liveliestTime(driver.run().record()));
    const QImage subject = subjectOf(driver, each.problem);
    savePng(subject.scaled(thumbnailSize, Qt::KeepAspectRatio, Qt::SmoothTransformation),
            folder / (each.name + ".png"));
  }
}

void makeWindowPicture(const std::filesystem::path& file) {
  WindowDriver driver(WindowDriver::Enclosing::asUsual);
  show(driver, builtInExamples().front().problem, 0.3);
  driver.choose("speed", "speed 1×");
  savePng(screenshot(&driver.window()), file);
}

void makePresentationPicture(const std::filesystem::path& file) {
  WindowDriver driver(WindowDriver::Enclosing::asUsual);
  for (const char* action : {"dark", "presentation"}) driver.click(action);
  show(driver, example("double-slit"), 0.9);
  driver.click("surface");
  QTest::qWait(400);  // for the surface's smooth edges
  savePng(screenshot(&driver.window()), file);
}

void makeComparisonPicture(const std::filesystem::path& file) {
  WindowDriver driver(WindowDriver::Enclosing::asUsual);
  show(driver, builtInExamples().front().problem, 1);
  typeInto(driver, "time.steps", QString::number(2 * driver.document().problem().time.steps));
  require(driver.settleBand(), "run again");
  savePng(screenshot(&driver.window()), file);
}

void makeComparePicture(const std::filesystem::path& file) {
  WindowDriver driver(WindowDriver::Enclosing::asUsual);
  show(driver, example("four-estimators"), 1);
  for (const char* action : {"compare", "compareEstimators"}) driver.click(action);
  require(eventually([&] { return !driver.find<ComparePage>({})->set()->running(); }), "compare");
  QTest::qWait(200);  // for the last news to be shown
  savePng(screenshot(&driver.window()), file);
}

/// Follows the steps of docs/first-steps.md.
void makeEditorPicture(const std::filesystem::path& file) {
  WindowDriver driver;
  driver.click("draw");
  screenshot(&driver.window());
  auto* canvas = driver.find<Canvas>("canvas");
  const auto drag = [canvas](const std::vector<Point>& path) {
    dragMouse(canvas, canvas->viewport().toPixels(path));
  };
  driver.click("editor subtract");
  drag({{0.3, 0}, {0.34, 0.32}});
  drag({{0.3, 0.4}, {0.34, 0.6}});
  drag({{0.3, 0.68}, {0.34, 1}});
  driver.click("editor open");
  drag({{0.7, 0.5}});
  driver.click("editor plane");
  drag({{0.1, 0.5}});
  driver.click("editor select");
  drag({{0.32, 0.5}});
  require(
      eventually([&] { return driver.find<DomainPreview>({})->mesh() && !BackgroundJob::anyThreadAlive(); }),
      "mesh the drawing");
  savePng(screenshot(&driver.window()), file);
}

}  // namespace

int main(int argc, char** argv) try {
  const QApplication application(argc, argv);
  require(argc >= 2, "find the project's folder among the arguments");
  const std::filesystem::path root = argv[1];
  makeEditorPicture(root / "docs/pictures/editor.png");
  makeThumbnails(root / "resources/thumbnails", QApplication::arguments().mid(2));
  if (argc > 2) return 0;
  makeWindowPicture(root / "docs/pictures/window.png");
  makePresentationPicture(root / "docs/pictures/presentation.png");
  makeComparisonPicture(root / "docs/pictures/comparison.png");
  makeComparePicture(root / "docs/pictures/compare.png");
  return 0;
} catch (const std::exception& fault) {
  qFatal("%s", fault.what());
}
