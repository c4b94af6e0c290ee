#pragma once

#include "ui/views/field_view.h"

class QComboBox;
class QMenu;

namespace wavebound {

class ErrorFrames;

/// A FieldView under its controls: what to show, the mesh lines and the colours.
class FieldPane : public QWidget {
  Q_OBJECT

 public:
  /// The pane offers the fields or the indicators, like the layer of `style`. `tools` go into its header.
  FieldPane(const std::shared_ptr<SceneRenderer>& renderer, const ViewStyle& style,
            const QList<QAction*>& tools);

  FieldView* view() const { return view_; }
  QAction* meshAction() const { return mesh_; }
  QMenu* colourMenu() const { return colours_; }

  Layer layer() const { return style_.layer; }
  /// Falls back on the default layer where the run does not have the chosen one. `errors`, unless null,
  /// supplies the error of a run that has no exact solution.
  FieldPicture pictureFor(const RunRecord& record, const Snapshot& snapshot, const ErrorFrames* errors);
  void setLayer(Layer layer);
  void setSurface(bool surface);
  void setMarks(bool axes, bool corners);

 signals:
  void styleChanged();
  /// The user picked a layer from the list.
  void layerChosen(wavebound::Layer layer);

 private:
  void buildColourMenu();
  void askForLimit();
  void offerLayers(const Extents& available);

  ViewStyle style_;
  FieldView* view_;
  QComboBox* chooser_;
  QAction* mesh_;
  QMenu* colours_;
  std::vector<Layer> offered_;
};

}  // namespace wavebound
