#include <QTest>

#include "solver/simulation/simulation.h"
#include "tests/ui/window_driver.h"
#include "ui/views/scene_renderer.h"

using namespace wavebound;

class SceneTest : public QObject {
  Q_OBJECT

 private slots:
  // Away from the walls, every degree interpolates a plane exactly.
  void aFlatFieldHasItsColourAtEveryPixel() {
    SceneRenderer renderer;
    for (const int degree : {1, 3}) {
      Problem problem =
          squareProblem(R"("data": {"u0": "3*x-2*y-0.5"}, "method": {"projection": "interpolation"})", 1);
      problem.mesh.grid = {8, 8};
      problem.mesh.degree = degree;
      Scene scene{.frame = Simulation(problem).frame(),
                  .layer = FieldKind::solution,
                  .colours = {ColourMap::grey, 1.5, true},
                  .viewHeight = 0.5};
      for (const Point focus : {Point{0, 0}, {0.05, -0.1}, {-0.02, 0.07}, {0, 0}}) {
        scene.camera.focus = focus;
        scene.pixels = {61, 50};
        const QImage image = renderer.render(scene);
        for (int i = 0; i < 61 * 50; ++i) {
          const int column = i % 61;
          const int row = i / 61;
          const Point at = Point{0.5, 0.5} + focus + 0.01 * Point{column - 30.0, 24.5 - row};
          const QColor wanted =
              colourAt(ColourMap::grey, scene.colours.fraction(3 * at.x - 2 * at.y - 0.5), false);
          QVERIFY(std::abs(qRed(image.pixel(column, row)) - wanted.red()) <= 1);
        }
      }
    }
  }
};

QTEST_MAIN(SceneTest)
#include "scene_test.moc"
