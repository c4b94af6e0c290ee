#pragma once

#include <QTest>

#include "tests/ui/dialog_driver.h"
#include "ui/editor/canvas.h"
#include "ui/editor/domain_preview.h"

namespace wavebound {

inline constexpr const char* square =
    R"json({"domain": {"shapes": [{"rectangle": [0, 0, 1, 1]}]}, "mesh": {"size": 0.1},
    "data": {"u0": "x*(1-x)*y*(1-y)"}, "time": {"end": 0.1, "steps": 4}})json";

/// The window with the editor open on a problem.
class Editor : public WindowDriver {
 public:
  explicit Editor(const char* problem = square) {
    document().replace(problemFrom(problem));
    click("draw");
    QCoreApplication::processEvents();
    canvas = find<Canvas>("canvas");
  }

  const std::vector<Shape>& shapes() { return document().problem().domain.shapes; }
  const std::vector<Point>& vertices() { return std::get<Polygon>(shapes().back().form).vertices; }
  void use(const QString& tool) { click("editor " + tool); }
  void startFrom(const QString& name) { pick("start from", name); }
  QPointF pixel(Point point) const { return canvas->viewport().toPixel(point); }
  void tap(Point point) const { drag({point}); }
  void drag(const std::vector<Point>& path) const { dragMouse(canvas, canvas->viewport().toPixels(path)); }
  void doubleClick(Point point) const {
    QTest::mouseDClick(canvas, Qt::LeftButton, {}, pixel(point).toPoint());
  }
  void key(Qt::Key key) const { QTest::keyClick(canvas, key); }

  /// Of the preview, once it has caught up. All zero after a fault.
  MeshStatistics mesh() const {
    const auto* preview = find<DomainPreview>({});
    const bool done = eventually([&] { return preview->mesh() || !preview->fault().isEmpty(); });
    return done && preview->mesh() ? preview->mesh()->statistics : MeshStatistics();
  }

  Canvas* canvas;
};

}  // namespace wavebound
