#include "ui/editor/drawing.h"

#include "solver/problem/wave_data.h"
#include "ui/base/number_text.h"
#include "ui/document/domain_edits.h"
#include "ui/document/drive.h"
#include "ui/editor/driven_walls.h"
#include "ui/editor/placed_data.h"
#include "ui/editor/shape_edits.h"
#include "ui/editor/wall_edits.h"

namespace wavebound {
namespace {

/// Walls and media that go by their place stay as they are. Those that go by a label have nothing left to
/// pick.
void replaceMeshByOutline(Problem& problem) {
  Problem outlined = problem;
  replaceDomain(outlined, {outlineShapes(*problem.domain.mesh)});
  outlined.parameters = problem.parameters;
  outlined.walls = problem.walls;
  outlined.media = problem.media;
  std::erase_if(outlined.walls, [](const Wall& wall) { return !wall.label.empty(); });
  std::erase_if(outlined.media, [](const Medium& medium) { return !medium.label.empty(); });
  problem = std::move(outlined);
}

}  // namespace

Drawing::Drawing(Document* document, QObject* parent) : QObject(parent), document_(document) {
  connect(document, &Document::problemChanged, this, [this](Document::Change change) {
    listFigures();
    if (change == Document::Change::replaced || selected() < 0) select(-1);
  });
  listFigures();
}

void Drawing::listFigures() {
  figures_ = shapes();
  for (const Medium& medium : document_->problem().media)
    figures_.push_back(medium.shape.value_or(Shape{Polygon()}));
}

const Shape* Drawing::selectedShape() const {
  const bool labelled = selectedMedium() >= 0 && !document_->problem().media[selectedMedium()].shape;
  return selected() < 0 || labelled ? nullptr : &figures_[selected_];
}

const Polygon* Drawing::selectedPolygon() const {
  return selectedShape() ? std::get_if<Polygon>(&selectedShape()->form) : nullptr;
}

int Drawing::selectedVertex() const {
  return selectedPolygon() && vertex_ < std::ssize(selectedPolygon()->vertices) ? vertex_ : -1;
}

void Drawing::select(int shape, int vertex) {
  if (shape == selected_ && vertex == vertex_) return;
  selected_ = shape;
  vertex_ = vertex;
  emit selectionChanged();
}

void Drawing::editFigures(const QString& name, const std::function<void(Problem&)>& change,
                          const QString& mergeKey) {
  const Problem& before = document_->problem();
  const bool wasMesh = before.domain.mesh != nullptr;
  const auto edit = [&](Problem& problem) {
    change(problem);
    // A grid cannot follow a second shape or a new medium.
    if (problem.mesh.grid &&
        (!problem.domain.isOneRectangle() || problem.media.size() > before.media.size())) {
      Problem unstructured = before;
      replaceGridBySize(unstructured);
      problem.mesh = unstructured.mesh;
    }
    refitDrivenWalls(problem, before);
    dropDeadSliders(problem, before);
  };
  document_->edit(name, edit, mergeKey);
  if (wasMesh && !document_->problem().domain.mesh)
    emit noticed(
        tr("The loaded mesh has given way to its outline, without its labels. Undo brings it back."));
}

void Drawing::add(const Shape& shape) {
  editFigures(tr("draw %1").arg(shapeName(shape)), [&shape](Problem& problem) {
    if (problem.domain.mesh) replaceMeshByOutline(problem);
    std::vector<Shape>& all = problem.domain.shapes;
    all.push_back(shape);
    all.front().operation = all.size() == 1 ? Operation::add : all.front().operation;
  });
  select(static_cast<int>(shapes().size()) - 1);
}

void Drawing::addMedium(const Shape& shape) {
  editFigures(tr("draw a medium"), [&shape](Problem& problem) {
    const Box box = boundingBox(shape);
    problem.media.push_back({Shape{shape.form}, {}, slowerCoefficient(problem, midpoint(box.low, box.high))});
  });
  select(static_cast<int>(figures_.size()) - 1);
}

void Drawing::writeSelected(Problem& problem, const Shape& shape) const {
  if (selectedMedium() >= 0) {
    problem.media[selectedMedium()].shape = Shape{shape.form};
    return;
  }
  followReshaping(problem.walls, selected_, problem.domain.shapes[selected_], shape);
  problem.domain.shapes[selected_] = shape;
}

void Drawing::replaceSelected(const Shape& shape, const QString& name, const QString& mergeKey) {
  if (!selectedShape()) return;
  editFigures(
      name, [&](Problem& problem) { writeSelected(problem, shape); }, mergeKey);
}

void Drawing::duplicateSelected() {
  if (!selectedShape()) return;
  const double shift = rounded(boundingBox(*selectedShape()).diagonal() / 4, 1);
  const Shape copy = moved(*selectedShape(), {shift, 0});
  editFigures(tr("duplicate shape"), [&](Problem& problem) {
    if (const int medium = selectedMedium(); medium >= 0) {
      problem.media.insert(problem.media.begin() + medium + 1, Medium(problem.media[medium]))->shape = copy;
    } else {
      problem.domain.shapes.insert(problem.domain.shapes.begin() + selected_ + 1, copy);
      followDuplication(problem.walls, selected_);
    }
  });
  select(selected_ + 1);
}

void Drawing::removeSelected() {
  const int index = selected();
  if (index < 0) return;
  if (selectedMedium() >= 0) return removeEntry(keyOfMedium(selectedMedium()));
  select(-1);
  editFigures(tr("delete shape"), [index](Problem& problem) {
    problem.domain.shapes.erase(problem.domain.shapes.begin() + index);
    followRemoval(problem.walls, index);
  });
}

void Drawing::removeEntry(const std::string& key) {
  select(-1);
  editFigures(key.starts_with("walls") ? tr("remove a wall's kind") : tr("delete medium"),
              [&key](Problem& problem) {
                for (int index = 0; index < std::ssize(problem.walls); ++index) {
                  if (keyOfWall(index) == key) problem.walls.erase(problem.walls.begin() + index);
                }
                for (int index = 0; index < std::ssize(problem.media); ++index) {
                  if (keyOfMedium(index) == key) problem.media.erase(problem.media.begin() + index);
                }
              });
}

bool Drawing::canReorderSelected(int places) const {
  const int target = selected() + places;
  return selected() >= 0 && target >= 0 && target < std::ssize(figures_) &&
         (target < std::ssize(shapes())) == (selectedMedium() < 0);
}

void Drawing::reorderSelected(int places) {
  if (!canReorderSelected(places)) return;
  const int target = selected() + places;
  editFigures(tr("reorder shapes"), [&](Problem& problem) {
    if (const int medium = selectedMedium(); medium >= 0)
      return std::swap(problem.media[medium], problem.media[medium + places]);
    std::swap(problem.domain.shapes[selected_], problem.domain.shapes[target]);
    followSwap(problem.walls, selected_, target);
  });
  select(target);
}

void Drawing::setOperation(Operation operation) {
  if (selectedShape()) replaceSelected({selectedShape()->form, operation}, tr("change operation"));
}

bool Drawing::refusesWall(const Wall& wall) {
  if (!wall.shape || liesOnBoundary(document_->problem().domain, wall)) return false;
  emit noticed(tr("That is no part of the domain's boundary, so it is not a wall."));
  return true;
}

void Drawing::placeWall(const Wall& wall) {
  if (refusesWall(wall)) return;
  editFigures(tr("change a wall"), [&wall](Problem& problem) { setWall(problem.walls, wall); });
}

void Drawing::placeDrivenWall(const Wall& wall) {
  if (refusesWall(wall)) return;
  editFigures(tr("drive a wall"), [&wall](Problem& problem) {
    prepareForSource(problem);
    dropExact(problem);
    driveWall(problem, wall);
  });
  emit noticed(
      tr("The wall is driven. Its frequency is a slider on the left, and its formula is under Data."));
  emit sourcePlaced();
}

void Drawing::removeSelectedVertex() {
  const int vertex = selectedVertex();
  if (vertex < 0) return;
  Polygon polygon = *selectedPolygon();
  if (polygon.vertices.size() <= 3) return emit noticed(tr("A polygon needs three vertices."));
  polygon.vertices.erase(polygon.vertices.begin() + vertex);
  select(selected_);
  replaceSelected({polygon, selectedShape()->operation}, tr("remove vertex"));
}

void Drawing::takeOutlineOfMesh() {
  select(-1);
  if (document_->problem().domain.mesh) editFigures(tr("take the mesh's outline"), replaceMeshByOutline);
}

void Drawing::startFrom(const std::vector<Shape>& shapes) {
  select(-1);
  document_->edit(tr("replace the domain"),
                  [&shapes](Problem& problem) { replaceDomain(problem, {shapes}); });
}

void Drawing::placePulse(Point centre, bool keepOthers) {
  place(
      tr("place a pulse"), "u₀", &DataFormulas::u0,
      [&](Problem& problem) { return pulseFormula(problem, centre); }, keepOthers);
}

void Drawing::placeSource(Point centre, bool keepOthers) {
  place(
      tr("place a source"), "f", &DataFormulas::f,
      [&](Problem& problem) { return sourceFormula(problem, centre); }, keepOthers);
}

void Drawing::placePlaneWave(Point start, Point heading, bool keepOthers) {
  place(
      tr("place a plane wave"), "f", &DataFormulas::f,
      [&](Problem& problem) { return planeWaveFormula(problem, start, heading); }, keepOthers);
}

void Drawing::place(const QString& name, const QString& symbol, std::string DataFormulas::*member,
                    const std::function<std::string(Problem&)>& formulaFor, bool keepOthers) {
  const Problem& before = document_->problem();
  const bool startsAfresh = member == &DataFormulas::f && !keepOthers && hasStarterPulse(before);
  QString remark = tr("Change it under Data, on the left.");
  std::string formula;
  editFigures(name, [&](Problem& problem) {
    if (startsAfresh) {
      prepareForSource(problem);
      remark = tr("It replaces the first pulse.");
    }
    std::string& text = problem.data.*member;
    if (!keepOthers || text == "0") text.clear();
    dropExact(problem);
    dropDeadSliders(problem, before);
    formula = formulaFor(problem);
    // A comparison or a logical operator binds less tightly than the sum.
    const bool loose = text.find_first_of("<>=≤≥≠") != std::string::npos;
    text = text.empty() ? formula : (loose ? "(" + text + ")" : text) + " + " + formula;
  });
  emit noticed(tr("%1 %2 %3. %4")
                   .arg(symbol, keepOthers ? tr("gains") : "=", QString::fromStdString(formula), remark));
  if (member == &DataFormulas::f) emit sourcePlaced();
}

}  // namespace wavebound
