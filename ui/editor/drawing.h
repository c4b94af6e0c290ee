#pragma once

#include "ui/document/document.h"

namespace wavebound {

/// The document's shapes with the selection, and the undoable edits that the editor makes.
class Drawing : public QObject {
  Q_OBJECT

 public:
  Drawing(Document* document, QObject* parent);

  Document& document() const { return *document_; }
  const std::vector<Shape>& shapes() const { return document_->problem().domain.shapes; }

  /// −1 if none is selected.
  int selected() const { return selected_ < std::ssize(shapes()) ? selected_ : -1; }
  int selectedVertex() const;
  /// Null if no such thing is selected.
  const Shape* selectedShape() const { return selected() < 0 ? nullptr : &shapes()[selected_]; }
  const Polygon* selectedPolygon() const;
  void select(int shape, int vertex = -1);

  /// Selects the shape. A loaded mesh first gives way to its outline.
  void add(const Shape& shape);
  void replaceSelected(const Shape& shape, const QString& name, const QString& mergeKey = {});
  void duplicateSelected();
  void removeSelected();
  /// Applies the selected shape so many places later.
  void reorderSelected(int places);
  void setOperation(Operation operation);
  void removeSelectedVertex();
  void takeOutlineOfMesh();
  void startFrom(const std::vector<Shape>& shapes);

  /// Writes the formula into u₀ or f, instead of what is there or on top of it.
  void placePulse(Point centre, bool keepOthers);
  void placeSource(Point centre, bool keepOthers);

 signals:
  void selectionChanged();
  /// A sentence of plain text about the last thing that the user did.
  void noticed(const QString& text);

 private:
  void editShapes(const QString& name, const std::function<void(std::vector<Shape>&)>& change,
                  const QString& mergeKey = {});
  void place(const QString& name, const QString& symbol, std::string DataFormulas::*member,
             const std::string& formula, bool keepOthers);

  Document* document_;
  int selected_ = -1;
  int vertex_ = -1;
};

}  // namespace wavebound
