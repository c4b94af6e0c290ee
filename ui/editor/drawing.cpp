#include "ui/editor/drawing.h"

#include <QRegularExpression>

#include "ui/base/number_text.h"
#include "ui/document/domain_edits.h"
#include "ui/editor/placed_data.h"
#include "ui/editor/shape_edits.h"

namespace wavebound {
namespace {

bool mentions(const Problem& problem, const Parameter& parameter) {
  const DataFormulas& data = problem.data;
  const std::string formulas = data.a + ' ' + data.f + ' ' + data.u0 + ' ' + data.u1 + ' ' + data.exact +
                               ' ' + problem.mesh.level + ' ' + problem.time.step;
  const QString name = QRegularExpression::escape(QString::fromStdString(parameter.name));
  return QString::fromStdString(formulas).contains(
      QRegularExpression("(?<![A-Za-z_])" + name + "(?![A-Za-z0-9_])"));
}

}  // namespace

Drawing::Drawing(Document* document, QObject* parent) : QObject(parent), document_(document) {
  connect(document, &Document::problemChanged, this, [this](Document::Change change) {
    if (change == Document::Change::replaced || selected() < 0) select(-1);
  });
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

void Drawing::editShapes(const QString& name, const std::function<void(std::vector<Shape>&)>& change,
                         const QString& mergeKey) {
  const auto edit = [&change](Problem& problem) {
    if (problem.domain.mesh) replaceDomain(problem, {outlineShapes(*problem.domain.mesh)});
    Domain changed = problem.domain;
    change(changed.shapes);
    if (!changed.isOneRectangle()) replaceGridBySize(problem);
    problem.domain = std::move(changed);
  };
  const bool wasMesh = document_->problem().domain.mesh != nullptr;
  document_->edit(name, edit, mergeKey);
  if (wasMesh) emit noticed(tr("The loaded mesh has given way to its outline. Undo brings it back."));
}

void Drawing::add(const Shape& shape) {
  editShapes(tr("draw %1").arg(shapeName(shape)), [&shape](std::vector<Shape>& all) {
    all.push_back(shape);
    all.front().operation = all.size() == 1 ? Operation::add : all.front().operation;
  });
  select(static_cast<int>(shapes().size()) - 1);
}

void Drawing::replaceSelected(const Shape& shape, const QString& name, const QString& mergeKey) {
  if (selected() >= 0)
    editShapes(
        name, [&](std::vector<Shape>& all) { all[selected_] = shape; }, mergeKey);
}

void Drawing::duplicateSelected() {
  if (selected() < 0) return;
  const double shift = rounded(boundingBox(*selectedShape()).diagonal() / 4, 1);
  const Shape copy = moved(*selectedShape(), {shift, 0});
  editShapes(tr("duplicate shape"),
             [&](std::vector<Shape>& all) { all.insert(all.begin() + selected_ + 1, copy); });
  select(selected_ + 1);
}

void Drawing::removeSelected() {
  const int index = selected();
  if (index < 0) return;
  select(-1);
  editShapes(tr("delete shape"), [index](std::vector<Shape>& all) { all.erase(all.begin() + index); });
}

void Drawing::reorderSelected(int places) {
  const int target = selected() + places;
  if (selected() < 0 || target < 0 || target >= std::ssize(shapes())) return;
  editShapes(tr("reorder shapes"), [&](std::vector<Shape>& all) { std::swap(all[selected_], all[target]); });
  select(target);
}

void Drawing::setOperation(Operation operation) {
  if (selected() >= 0) replaceSelected({selectedShape()->form, operation}, tr("change operation"));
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
  editShapes(tr("take the mesh's outline"), [](std::vector<Shape>&) {});
}

void Drawing::startFrom(const std::vector<Shape>& shapes) {
  select(-1);
  document_->edit(tr("replace the domain"),
                  [&shapes](Problem& problem) { replaceDomain(problem, {shapes}); });
}

void Drawing::placePulse(Point centre, bool keepOthers) {
  place(tr("place a pulse"), "u₀", &DataFormulas::u0, pulseFormula(document_->problem(), centre), keepOthers);
}

void Drawing::placeSource(Point centre, bool keepOthers) {
  place(tr("place a source"), "f", &DataFormulas::f, sourceFormula(document_->problem(), centre), keepOthers);
}

void Drawing::place(const QString& name, const QString& symbol, std::string DataFormulas::*member,
                    const std::string& formula, bool keepOthers) {
  document_->edit(name, [&](Problem& problem) {
    std::string& text = problem.data.*member;
    // A comparison or a logical operator binds less tightly than the sum.
    const bool loose = text.find_first_of("<>=≤≥≠") != std::string::npos;
    text = keepOthers && !text.empty() && text != "0" ? (loose ? "(" + text + ")" : text) + " + " + formula
                                                      : formula;
    problem.data.exact.clear();
    // A slider that moved only the old formula would now be dead.
    std::erase_if(problem.parameters, [&](const Parameter& parameter) {
      return mentions(document_->problem(), parameter) && !mentions(problem, parameter);
    });
  });
  emit noticed(tr("%1 %2 %3. Change it under Data, on the left.")
                   .arg(symbol, keepOthers ? tr("gains") : "=", QString::fromStdString(formula)));
}

}  // namespace wavebound
