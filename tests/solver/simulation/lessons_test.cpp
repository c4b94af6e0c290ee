// One test for each built-in lesson, named after it. Each makes the change that the text asks for, and checks
// what the text says will happen.

#include <QTest>
#include <numbers>

#include "solver/io/examples.h"
#include "solver/io/problem_file.h"
#include "solver/simulation/companion_cache.h"
#include "solver/simulation/study.h"
#include "tests/solver/runs.h"

using namespace wavebound;
using namespace wavebound::testing;
using enum Quantity;

namespace {

QString testNameOf(const Example& example) { return QString::fromStdString(example.name).remove('-'); }

/// The lesson of the running test, with these changes.
Problem lesson(const Settings& changes = {}) {
  for (const Example& example : builtInExamples()) {
    if (testNameOf(example) == QString(QTest::currentTestFunction()).toLower())
      return parseProblem(example.text, {}, changes).problem;
  }
  throw std::logic_error("No lesson has this test's name.");
}

Outcome run(const Settings& changes = {}) { return solve(lesson(changes)); }

/// For a claim about the wave alone, which is the same with every estimator.
constexpr const char* quickly = "estimator.elliptic=residual";

double trueError(Settings changes) {
  static const std::shared_ptr<CompanionCache> companions = makeCompanionCache();
  changes.insert(changes.end(), {"enclosure={}", quickly});
  const Outcome outcome = solve(lesson(changes), {.companions = companions});
  return outcome.info.enclosure->met ? outcome.rows.back().trueError()
                                     : std::numeric_limits<double>::quiet_NaN();
}

/// The least and the largest value of U at the end.
std::pair<double, double> finalRange(const Problem& problem) {
  Simulation simulation(problem, {.threads = 1});
  while (!simulation.finished()) simulation.advance();
  const auto [least, largest] = std::ranges::minmax(simulation.frame()->field(FieldKind::solution));
  return {least, largest};
}

bool inside(const Box& box, Point point) {
  Box both = box;
  both.include(point);
  return both == box;
}

/// The largest |U| in each box, over the frames from time `from` on.
std::vector<double> heights(const Problem& problem, double from, const std::vector<Box>& boxes) {
  std::vector<double> largest(boxes.size());
  for (Simulation simulation(problem, {.threads = 1}); !simulation.finished();) {
    const bool looks =
        simulation.nextTime() >= from && simulation.row().step() % (simulation.info().steps / 140 + 1) == 0;
    simulation.advance(looks ? Keep::frame : Keep::row);
    if (!looks) continue;
    const Frame& frame = *simulation.frame();
    for (std::size_t i = 0; i < frame.display->points.size(); ++i) {
      for (std::size_t box = 0; box < boxes.size(); ++box) {
        if (inside(boxes[box], frame.display->points[i]))
          largest[box] = std::max(largest[box], std::abs(frame.field(FieldKind::solution)[i]));
      }
    }
  }
  return largest;
}

Box around(Point centre, double reach) {
  return {centre - Point{reach, reach}, centre + Point{reach, reach}};
}

/// The centroid of the cell with the largest indicator at the end.
Point brightestCell(const Problem& problem, Quantity term) {
  Simulation simulation(problem, {.threads = 1});
  while (!simulation.finished()) simulation.advance();
  const std::vector<double>& shares = simulation.frame()->indicators[term].cells;
  const int cell = static_cast<int>(std::ranges::max_element(shares) - shares.begin());
  const Mesh& mesh = *simulation.frame()->display->mesh;
  return (1.0 / 3) * (mesh.corner(cell, 0) + mesh.corner(cell, 1) + mesh.corner(cell, 2));
}

double valueAt(const Outcome& outcome, double time, Quantity quantity) {
  return (*std::ranges::lower_bound(outcome.rows, time, {}, &HistoryRow::time))[quantity];
}

}  // namespace

class LessonsTest : public QObject {
  Q_OBJECT

 private slots:
  void everyLessonHasItsTextAndItsTest() {
    QStringList tests{"doubleslit", "threewalls", "refraction", "waveguide",
                      "shakenwall", "twodrums",   "resonance"};  // in wall_lessons_test.cpp
    for (int i = 0; i < metaObject()->methodCount(); ++i) tests << metaObject()->method(i).name().toLower();
    QVERIFY(builtInExamples().size() >= 12);
    for (const Example& example : builtInExamples()) {
      const Lesson& text = example.problem.lesson;
      QVERIFY2(tests.contains(testNameOf(example)), example.name.c_str());
      QVERIFY(!text.watch.empty() && !text.change.empty() && !text.expect.empty());
    }
  }

  void everyLessonIsGuaranteedAndBelowTheWaveOrSaysSo() {
    for (const Example& example : builtInExamples()) {
      const Outcome outcome = solve(example.problem, {});
      const auto says = [&](const char* words) {
        return example.problem.lesson.watch.find(words) != std::string::npos;
      };
      QVERIFY2(outcome.info.warnings.empty(), example.name.c_str());
      QVERIFY2(says("above max‖U‖") == (outcome[boundSharp] > outcome[normMax]), example.name.c_str());
      QVERIFY2(says("is an estimate") != outcome.info.guaranteed(), example.name.c_str());
      QVERIFY2((outcome.info.elliptic == EllipticKind::flux) == (example.name != "reconstruction"),
               example.name.c_str());
    }
  }

  void onePercent() {
    const Outcome first = run();
    const Outcome finer = run({"adapt.error=0.003"});
    QVERIFY(first.info.adapt->met && first.info.enclosure->guaranteed && finer.info.adapt->met);
    QVERIFY_BETWEEN(first[errorHigh] / first[normMax], 0.003, 0.01);
    QVERIFY_BETWEEN(finer[errorHigh] / finer[normMax], 0, 0.003);
    QVERIFY_BETWEEN(finer[dofs] * finer[step] / (first[dofs] * first[step]), 1, 10);
    QCOMPARE(solve(*finer.info.adapt->settings).rows.back().identity, finer.rows.back().identity);
  }

  void obstacle() {
    QCOMPARE(builtInExamples().front().problem, lesson());
    QCOMPARE(lesson().method.scheme, Scheme::implicit);
    const Outcome first = run();
    const double actual = trueError({});
    QVERIFY_BETWEEN(first[bound] / actual, 4.5, 6);
    QVERIFY(first[bound] < 0.5 * first[normMax]);
    for (const HistoryRow& row : std::span(first.rows).subspan(250)) QVERIFY(row[eta2] > 1.3 * row[eta4]);

    const Outcome doubled = run({"time.steps=5000", quickly});
    for (const Quantity quantity : {eta2, eta4})
      QVERIFY_BETWEEN(doubled[quantity] / first[quantity], 0.5, 0.56);
    QVERIFY_BETWEEN(trueError({"time.steps=5000"}) / actual, 0.48, 0.58);
    QVERIFY_BETWEEN(trueError({"time.steps=250", "method.scheme=newmark"}) / actual, 0.25, 0.36);
  }

  void standingWave() {
    const Outcome two = run();
    const Outcome four = run({"parameters.m=4"});
    for (const Outcome* outcome : {&two, &four}) {
      for (const HistoryRow& row : outcome->rows)
        QVERIFY(std::min(row[bound], row[boundSharp]) > row[errorMax]);
    }
    for (const Quantity quantity : {errorMax, bound, boundSharp}) QVERIFY(four[quantity] > 4 * two[quantity]);
  }

  void energyLoss() {
    const auto left = [](const Outcome& outcome) { return outcome[energy] / outcome.rows[0][energy]; };
    QVERIFY_NEAR(left(run()), 0.21, 0.005);
    QVERIFY_NEAR(left(run({"parameters.n=200"})), 0.45, 0.005);
    QVERIFY_NEAR(left(run({"mesh.refine=1"})), 0.21, 0.005);
  }

  void spaceOrTime() {
    Outcome coarser = run();
    QVERIFY(coarser[sigma] > 5 * coarser[theta]);
    QVERIFY_NEAR(run({"parameters.n=1000"})[boundSharp] / coarser[boundSharp], 1, 0.05);
    for (int halvings = 1; halvings <= 3; ++halvings) {
      const Outcome finer = run({"parameters.halvings=" + std::to_string(halvings)});
      QVERIFY_BETWEEN(coarser[sigma] / finer[sigma], 3.5, 5.5);
      QCOMPARE(finer[theta] > finer[sigma], halvings >= 2);
      coarser = finer;
    }
  }

  void meshChange() {
    const Outcome flat = run();
    QVERIFY_BETWEEN(valueAt(flat, 0.2, eta1), 0, 1e-12);
    QVERIFY_BETWEEN(2 * flat[eta1] / flat[bound], 0.5, 0.6);
    QVERIFY_BETWEEN(run({"parameters.when=1.12"})[eta1] / flat[eta1], 0.25, 1.0 / 3);
    const Outcome turning = run({"parameters.when=0.45"});
    QVERIFY_BETWEEN(turning[eta1] / flat[eta1], 0.15, 0.25);
    QVERIFY(turning[delta2] > 3 * flat[delta2]);
  }

  void evolution() {
    QVERIFY_BETWEEN(run({"parameters.n=1600", quickly})[eta2] / run({quickly})[eta2], 0.5, 0.6);
    for (const char* end : {"time.end=0.3", "time.end=0.6", "time.end=1.2"})
      QVERIFY(inside(around({-0.2, 0}, 0.06), brightestCell(lesson({end, quickly}), eta2)));
  }

  void data() {
    const Outcome first = run({quickly});
    const Outcome finer = run({"parameters.n=1600", quickly});
    QVERIFY_BETWEEN(first[eta3] / first[eta4], 0, 0.01);
    QVERIFY_NEAR(run({"parameters.omega=40", quickly})[eta3] / first[eta3], 2, 0.1);
    QVERIFY_NEAR(finer[eta3] / first[eta3], 0.25, 0.01);
    QVERIFY_NEAR(finer[eta3] / finer[eta4] / (first[eta3] / first[eta4]), 0.5, 0.03);
    QVERIFY(inside(around({0.35, 0.45}, 0.05), brightestCell(lesson({quickly}), eta3)));
  }

  void timeReconstruction() {
    const Outcome even = run();
    const Outcome uneven = run({"parameters.shrink=8"});
    QVERIFY_BETWEEN((valueAt(even, 1.25, eta4) - valueAt(even, 0.75, eta4)) / even[eta4], 0.9, 1);
    QVERIFY(valueAt(even, 1.002, eta4) < valueAt(even, 0.98, eta4));
    QVERIFY(2 * even[eta4] > 0.4 * even[bound]);
    QVERIFY_BETWEEN(uneven[eta4] / even[eta4], 0, 0.2);
    QVERIFY_BETWEEN(uneven[step] / even[step], 1, 3);
  }

  void projection() {
    const Outcome l2 = run();
    const Outcome ritz = run({"method.projection=ritz"});
    QVERIFY(ritz.rows[0][error] > l2.rows[0][error]);
    for (const Quantity quantity : {delta2, bound, boundSharp}) QVERIFY(ritz[quantity] < l2[quantity]);
  }

  void reconstruction() { QVERIFY(run({"estimator.elliptic=explicit"})[sigma] > 2 * run()[sigma]); }

  void twoBounds() {
    const Outcome linear = run();
    QVERIFY_BETWEEN(linear[bound] / linear[errorMax], 8, 10);
    QVERIFY_BETWEEN(linear[boundSharp] / linear[errorMax], 3, 4);
    const Outcome quadratic = run({"mesh.degree=2"});
    QVERIFY(quadratic[sigma] < 0.1 * quadratic[theta]);
    QVERIFY_BETWEEN(quadratic[bound] / quadratic[errorMax], 2.7, 3.3);
    QVERIFY_BETWEEN(quadratic[boundSharp] / quadratic[errorMax], 1, 2);
  }

  void fourEstimators() {
    const Outcome flux = run();
    QVERIFY_NEAR(flux[bound] / flux[errorMax], 9, 0.5);
    for (const auto& [name, said] : {std::pair("enriched", 10), {"explicit", 44}, {"residual", 118}}) {
      const Outcome other = run({std::string("estimator.elliptic=") + name});
      QVERIFY_NEAR(other[bound] / other[errorMax], said, 0.6);
      for (const Quantity same : {errorMax, eta2, eta4}) QVERIFY_NEAR(other[same] / flux[same], 1, 1e-3);
      QCOMPARE(other.info.guaranteed(), said < 100);
    }
  }

  void lShape() {
    QVERIFY(inside(around({}, 0.1), brightestCell(lesson({"time.end=0.7", "time.steps=70"}), delta1)));
    const auto halving = [](const std::string& corners) {
      const Outcome coarse = run({corners, "time.steps=100"});
      const Outcome fine = run({corners, "time.steps=100", "mesh.refine=1"});
      return std::array{fine.info.constants.cMesh / coarse.info.constants.cMesh,
                        fine[delta1] / coarse[delta1], coarse[dofs]};
    };
    const auto [constant, largest, unknowns] = halving("mesh.corners=0");
    QVERIFY_NEAR(constant, 0.6, 0.03);
    QVERIFY_NEAR(largest, 1.0 / 3, 0.04);
    const auto [gradedConstant, gradedLargest, gradedUnknowns] = halving("mesh.corners=12");
    QVERIFY_NEAR(gradedUnknowns / unknowns, 1.05, 0.01);
    QVERIFY_NEAR(gradedConstant, 0.5, 0.02);
    QVERIFY_NEAR(1 / gradedLargest, 15, 1);
  }

  void lens() {
    const std::vector<Box> behind{{{1, -0.03}, {1.3, 0.03}}};
    QVERIFY_BETWEEN(heights(lesson({"parameters.strength=0", quickly}), 0.5, behind)[0] /
                        heights(lesson({quickly}), 0.5, behind)[0],
                    0, 2.0 / 3);
    QVERIFY(run({"parameters.strength=0", "time.end=0.1", "time.steps=100"})[boundSharp] <
            run({"time.end=0.1", "time.steps=100"})[boundSharp]);
  }

  void whisperingRoom() {
    const std::vector<Box> focusAndAll{around({0.6, 0}, 0.05), around({}, 1)};
    const Problem moved = lesson({"parameters.offset=0.25", quickly});
    const std::vector<double> focused = heights(lesson({quickly}), 1.9, focusAndAll);
    QCOMPARE(focused[0], focused[1]);
    QVERIFY_BETWEEN(heights(moved, 1.9, focusAndAll)[1] / focused[1], 0, 2.0 / 3);
  }

  void semidiscrete() {
    Outcome lower = run();
    QCOMPARE(lower[eta1] + lower[eta2] + lower[eta3] + lower[eta4], 0);
    QVERIFY_NEAR(lower[energy] / lower.rows[0][energy], 1, 1e-6);
    for (const char* degree : {"mesh.degree=2", "mesh.degree=3"}) {
      const Outcome higher = run({degree});
      for (const Quantity quantity : {errorMax, bound}) QVERIFY(lower[quantity] > 5 * higher[quantity]);
      lower = higher;
    }
  }

  void dampingOrDispersion() {
    const Outcome kept = run();
    QVERIFY_NEAR(kept[energy] / kept.rows[0][energy], 1, 1e-5);
    QVERIFY_BETWEEN(finalRange(lesson()).first, -1, -0.1);
    const auto [trough, crest] = finalRange(lesson({"method.scheme=implicit"}));
    QVERIFY_BETWEEN(trough, -0.01, 0.01);
    QVERIFY_BETWEEN(crest, 0.2, 0.5);
    QVERIFY(trueError({"method.scheme=implicit"}) > 1.3 * trueError({}));
  }

  void orders() {
    for (const auto& [scheme, order] :
         {std::pair{"method.scheme=implicit", 1}, {"method.scheme=newmark", 2}}) {
      const std::vector<StudyLevel> levels = runStudy(lesson({scheme}), 4, Refinement::time);
      for (std::size_t level = 1; level < levels.size(); ++level) {
        for (const Quantity quantity : {errorMax, theta})
          QVERIFY_NEAR(levels[level].orders[quantity], order, 0.07);
      }
    }
  }

  void leapfrog() {
    const Outcome calm = run();
    QVERIFY_BETWEEN(calm.rows[1][k] / *calm.info.stableStep, 0.97, 1);
    QVERIFY_BETWEEN(calm[errorMax], 0, 0.01 * calm[normMax]);
    const Outcome wild = run({"parameters.n=135"});
    QVERIFY(valueAt(wild, 0.2, errorMax) < 0.01 && wild[errorMax] > 1000);
    for (const HistoryRow& row : wild.rows) QVERIFY(row[boundSharp] > row[errorMax]);
  }

  void overestimate() {
    const double actual = trueError({});
    const Outcome l2 = run();
    QVERIFY_BETWEEN(l2[boundSharp] / actual, 6.5, 8);
    QVERIFY(l2[delta2] > 0.7 * l2[boundSharp]);
    const Outcome ritz = run({"method.projection=ritz"});
    QVERIFY_NEAR(ritz[delta2] / l2[delta2], 0.2, 0.02);
    QVERIFY(ritz[boundSharp] < l2[boundSharp] / 2);
    QVERIFY_NEAR(trueError({"method.projection=ritz"}) / actual, 1, 0.02);
  }

  void adaptivePulse() {
    QVERIFY(run({"enclosure={}"}).info.enclosure->met);
    const Outcome loose = run();
    const Outcome tight = run({"adapt.tolerance=0.01"});
    QVERIFY_BETWEEN(loose[boundSharp], 0.015, 0.02);
    QVERIFY_BETWEEN(tight[boundSharp], 0.0075, 0.01);
    for (const Quantity quantity : {dofs, step})
      QVERIFY_BETWEEN(tight[quantity] / loose[quantity], 1.25, 1.9);
  }
};

QTEST_GUILESS_MAIN(LessonsTest)
#include "lessons_test.moc"
