#pragma once

#include "ui/document/document.h"

namespace wavebound {

/// The document's shapes and media with the selection, and the undoable edits that the editor makes.
class Drawing : public QObject {
  Q_OBJECT

 public:
  Drawing(Document* document, QObject* parent);

  Document& document() const { return *document_; }
  const std::vector<Shape>& shapes() const { return document_->problem().domain.shapes; }

  /// The domain's shapes, and then those of the media. A medium that goes by a label has an empty polygon.
  const std::vector<Shape>& figures() const { return figures_; }

  /// The index of a figure, or −1 if none is selected.
  int selected() const { return selected_ < std::ssize(figures_) ? selected_ : -1; }
  /// Negative unless the selected figure is a medium.
  int selectedMedium() const { return selected() - static_cast<int>(shapes().size()); }
  int selectedVertex() const;
  /// Null if no such thing is selected.
  const Shape* selectedShape() const;
  const Polygon* selectedPolygon() const;
  void select(int shape, int vertex = -1);

  /// Selects the shape. A loaded mesh first gives way to its outline.
  void add(const Shape& shape);
  /// Adds a slower medium, and selects it.
  void addMedium(const Shape& shape);
  /// Puts a shape in the place of the selected one, in a copy of the document's problem. Its walls follow.
  void writeSelected(Problem& problem, const Shape& shape) const;
  void replaceSelected(const Shape& shape, const QString& name, const QString& mergeKey = {});
  void duplicateSelected();
  void removeSelected();
  /// Shapes and media each keep to their own list.
  bool canReorderSelected(int places) const;
  /// Applies the selected shape so many places later.
  void reorderSelected(int places);
  void setOperation(Operation operation);
  void removeSelectedVertex();
  void takeOutlineOfMesh();
  void startFrom(const std::vector<Shape>& shapes);
  /// Gives a kind to a part of the boundary.
  void placeWall(const Wall& wall);
  /// Shakes it if it is fixed, and lets a wave in if it is open.
  void placeDrivenWall(const Wall& wall);

  /// Removes "walls[2]" or "media[0]".
  void removeEntry(const std::string& key);

  /// Writes the formula into u₀ or f, instead of what is there or on top of it.
  void placePulse(Point centre, bool keepOthers);
  void placeSource(Point centre, bool keepOthers);
  void placePlaneWave(Point start, Point heading, bool keepOthers);

 signals:
  void selectionChanged();
  /// A sentence of plain text about the last thing that the user did.
  void noticed(const QString& text);
  void sourcePlaced();

 private:
  void listFigures();
  void editFigures(const QString& name, const std::function<void(Problem&)>& change,
                   const QString& mergeKey = {});
  void place(const QString& name, const QString& symbol, std::string DataFormulas::*member,
             const std::function<std::string(Problem&)>& formulaFor, bool keepOthers);
  bool refusesWall(const Wall& wall);

  Document* document_;
  std::vector<Shape> figures_;
  int selected_ = -1;
  int vertex_ = -1;
};

}  // namespace wavebound
