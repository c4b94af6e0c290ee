#pragma once

#include <QWidget>

class QListWidget;

namespace wavebound {

class Drawing;
class Form;

/// The list of shapes and media in the order in which they apply, and the exact coordinates of the selected
/// one.
class ShapePanel : public QWidget {
  Q_OBJECT

 public:
  explicit ShapePanel(Drawing* drawing);

 private:
  QWidget* listButtons();
  void addCoordinateRows();
  void addPolygonRows();
  void listShapes();
  void showFaults();

  Drawing* drawing_;
  QListWidget* list_;
  Form* form_;
};

/// "add", "subtract" and "intersect", in the order of Operation. They name the icons too.
const QStringList& operationNames();

}  // namespace wavebound
