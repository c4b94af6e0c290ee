#include "ui/editor/shape_panel.h"

#include <QLabel>
#include <QListWidget>
#include <QPushButton>
#include <QToolButton>
#include <QVBoxLayout>

#include "ui/base/number_text.h"
#include "ui/document/domain_edits.h"
#include "ui/editor/drawing.h"
#include "ui/editor/medium_rows.h"
#include "ui/editor/shape_edits.h"
#include "ui/forms/form.h"
#include "ui/forms/text_box.h"
#include "ui/theme/controls.h"
#include "ui/theme/theme.h"

namespace wavebound {
namespace {

/// Longer polygons are edited a vertex at a time.
constexpr std::size_t mostListedVertices = 300;

double positive(double value) {
  if (value <= 0) throw InputError("", "This must be positive.");
  return value;
}

/// A number that describes a shape. `get` gives nothing for a shape that it does not apply to.
struct Coordinate {
  QString label;
  std::function<std::optional<double>(const Shape&)> get;
  std::function<void(Shape&, double)> set;
};

template <class Kind, class Accessor>
Coordinate direct(const QString& label, Accessor member, bool isLength = false) {
  return {label,
          [member](const Shape& shape) {
            const auto* form = std::get_if<Kind>(&shape.form);
            return form ? std::optional<double>(member(*form)) : std::nullopt;
          },
          [=](Shape& shape, double value) {
            member(std::get<Kind>(shape.form)) = isLength ? positive(value) : value;
          }};
}

/// A rectangle's place or size along one axis.
Coordinate ofRectangle(const QString& label, double Point::*axis, bool isLength) {
  return {label,
          [=](const Shape& shape) -> std::optional<double> {
            if (!std::holds_alternative<Rectangle>(shape.form)) return std::nullopt;
            const Box box = boundingBox(shape);
            return isLength ? rounded(box.high.*axis - box.low.*axis, 9) : box.low.*axis;
          },
          [=](Shape& shape, double value) {
            Box box = boundingBox(shape);
            box.high.*axis =
                isLength ? box.low.*axis + positive(value) : value + box.high.*axis - box.low.*axis;
            if (!isLength) box.low.*axis = value;
            shape = fitted(shape, box);
          }};
}

Coordinate ofVertex(const QString& label, double Point::*axis, const Drawing* drawing) {
  return {label,
          [=](const Shape& shape) -> std::optional<double> {
            if (drawing->selectedVertex() < 0) return std::nullopt;
            return std::get<Polygon>(shape.form).vertices[drawing->selectedVertex()].*axis;
          },
          [=](Shape& shape, double value) {
            std::vector<Point>& vertices = std::get<Polygon>(shape.form).vertices;
            if (drawing->selectedVertex() < std::ssize(vertices))
              vertices[drawing->selectedVertex()].*axis = value;
          }};
}

std::vector<Point> parseVertices(const QString& text) {
  std::vector<Point> vertices;
  const QStringList lines = text.split('\n');
  for (int line = 0; line < lines.size(); ++line) {
    try {
      const std::vector<double> numbers = parseNumbers(lines[line]);
      if (numbers.empty()) continue;
      if (numbers.size() != 2) throw InputError("", "Type x and y, with a space between them.");
      vertices.push_back({numbers[0], numbers[1]});
    } catch (const InputError& error) {
      throw InputError("", "Line " + std::to_string(line + 1) + ": " + error.cause());
    }
  }
  if (vertices.size() < 3) throw InputError("", "A polygon needs three vertices, one on each line.");
  return vertices;
}

}  // namespace

const QStringList& operationNames() {
  static const QStringList names{"add", "subtract", "intersect"};
  return names;
}

ShapePanel::ShapePanel(Drawing* drawing)
    : drawing_(drawing), list_(new QListWidget), form_(new Form(&drawing->document())) {
  list_->setObjectName("shapes");
  list_->setUniformItemSizes(true);
  list_->setToolTip(tr("The shapes apply in this order, from the top"));
  auto* column = new QVBoxLayout(this);
  column->setContentsMargins(0, 0, 0, 0);
  column->setSpacing(4);
  column->addWidget(listButtons());
  column->addWidget(list_, 1);
  column->addWidget(form_);

  form_->addChoice(
      {"operation",
       tr("Operation"),
       {},
       [drawing](const Problem&) { return drawing->selected() >= 0 && drawing->selectedMedium() < 0; }},
      operationNames(),
      [drawing](const Problem&) { return static_cast<int>(drawing->selectedShape()->operation); },
      [drawing](Problem& problem, int index) {
        if (drawing->selected() >= 0 && drawing->selectedMedium() < 0)
          problem.domain.shapes[drawing->selected()].operation = static_cast<Operation>(index);
      });
  addMediumRows(*form_, *drawing);
  addCoordinateRows();
  addPolygonRows();

  connect(list_, &QListWidget::currentRowChanged, drawing, [drawing](int row) { drawing->select(row); });
  connect(&drawing->document(), &Document::problemChanged, this, &ShapePanel::listShapes);
  connect(form_, &Form::draftChanged, this, &ShapePanel::showFaults);
  connect(drawing, &Drawing::selectionChanged, this, [this] {
    form_->refresh(true);
    listShapes();
  });
  listShapes();
}

QWidget* ShapePanel::listButtons() {
  auto* bar = new QWidget;
  auto* row = new QHBoxLayout(bar);
  row->setContentsMargins(0, 0, 0, 0);
  row->setSpacing(0);
  row->addWidget(makeNote("", Role::heading, tr("Shapes")), 1);
  // A button is enabled if the selection has a neighbour so many places away.
  const auto addButton = [&](const QString& name, const QString& tip, int neighbour,
                             const std::function<void()>& run) {
    QToolButton* button = makeIconButton(name + " shape", name, tip);
    row->addWidget(button);
    connect(button, &QToolButton::clicked, this, run);
    form_->follow([this, button, neighbour](const Problem&) {
      button->setEnabled(drawing_->canReorderSelected(neighbour));
    });
  };
  addButton("earlier", tr("Apply the shape earlier"), -1, [this] { drawing_->reorderSelected(-1); });
  addButton("later", tr("Apply the shape later"), 1, [this] { drawing_->reorderSelected(1); });
  addButton("duplicate", tr("Duplicate the shape (Ctrl+D)"), 0, [this] { drawing_->duplicateSelected(); });
  addButton("delete", tr("Delete the shape (Delete)"), 0, [this] { drawing_->removeSelected(); });
  return bar;
}

void ShapePanel::addCoordinateRows() {
  const auto centreX = [](auto& form) -> auto& { return form.centre.x; };
  const auto centreY = [](auto& form) -> auto& { return form.centre.y; };
  const std::vector<std::pair<QString, Coordinate>> coordinates{
      {"rectangle", ofRectangle("Left", &Point::x, false)},
      {"rectangle", ofRectangle("Bottom", &Point::y, false)},
      {"rectangle", ofRectangle("Width", &Point::x, true)},
      {"rectangle", ofRectangle("Height", &Point::y, true)},
      {"circle", direct<Circle>("Centre x", centreX)},
      {"circle", direct<Circle>("Centre y", centreY)},
      {"circle", direct<Circle>(
                     "Radius", [](auto& form) -> auto& { return form.radius; }, true)},
      {"ellipse", direct<Ellipse>("Centre x", centreX)},
      {"ellipse", direct<Ellipse>("Centre y", centreY)},
      {"ellipse", direct<Ellipse>(
                      "Radius x", [](auto& form) -> auto& { return form.radiusX; }, true)},
      {"ellipse", direct<Ellipse>(
                      "Radius y", [](auto& form) -> auto& { return form.radiusY; }, true)},
      {"polygon", ofVertex("Vertex x", &Point::x, drawing_)},
      {"polygon", ofVertex("Vertex y", &Point::y, drawing_)}};
  for (const auto& entry : coordinates) {
    const Coordinate& coordinate = entry.second;
    const auto value = [this, get = coordinate.get] {
      return drawing_->selectedShape() ? get(*drawing_->selectedShape()) : std::nullopt;
    };
    form_->addText(
        {entry.first + ' ' + coordinate.label.toLower(),
         coordinate.label,
         {},
         [value](const Problem&) { return value().has_value(); }},
        [value](const Problem&) { return numberText(*value()); },
        [this, set = coordinate.set](Problem& problem, const QString& text) {
          const int medium = drawing_->selectedMedium();
          set(medium < 0 ? problem.domain.shapes[drawing_->selected()] : *problem.media[medium].shape,
              parseNumber(text));
        });
  }
}

void ShapePanel::addPolygonRows() {
  const auto listed = [this](const Problem&) {
    return drawing_->selectedPolygon() && drawing_->selectedPolygon()->vertices.size() <= mostListedVertices;
  };
  form_
      ->addText(
          {"polygon vertices", tr("Vertices"), tr("x and y of one vertex on each line"), listed},
          [this](const Problem&) {
            QStringList lines;
            for (const Point vertex : drawing_->selectedPolygon()->vertices) {
              lines << numberText(vertex.x) + "  " + numberText(vertex.y);
            }
            return lines.join('\n');
          },
          [this](Problem& problem, const QString& text) {
            drawing_->writeSelected(problem,
                                    {Polygon{parseVertices(text)}, drawing_->selectedShape()->operation});
          })
      ->setMultiline(true);

  const auto addButton = [this](const QString& text, const Form::Caption& caption,
                                const std::function<void()>& run) {
    auto* button = new QPushButton(text);
    form_->addWidget(caption, button);
    connect(button, &QPushButton::clicked, this, run);
  };
  addButton(tr("Remove the vertex"),
            {"remove vertex", {}, {}, [this](const Problem&) { return drawing_->selectedVertex() >= 0; }},
            [this] { drawing_->removeSelectedVertex(); });
  addButton(tr("Turn into a polygon"),
            {"make polygon",
             {},
             tr("So that each vertex can be moved"),
             [this](const Problem&) { return drawing_->selectedShape() && !drawing_->selectedPolygon(); }},
            [this] {
              if (const Shape* shape = drawing_->selectedShape())
                drawing_->replaceSelected(asPolygon(*shape), tr("turn into a polygon"));
            });
  addButton(tr("Edit the mesh's outline"),
            {"take outline",
             {},
             tr("Replace the loaded mesh by polygons, which are meshed anew"),
             [](const Problem& problem) { return problem.domain.mesh != nullptr; }},
            [this] { drawing_->takeOutlineOfMesh(); });
}

void ShapePanel::listShapes() {
  const std::vector<Shape>& shapes = drawing_->figures();
  const QSignalBlocker quiet(list_);
  while (list_->count() > std::ssize(shapes)) delete list_->takeItem(list_->count() - 1);
  for (int index = 0; index < std::ssize(shapes); ++index) {
    const int medium = index - static_cast<int>(drawing_->shapes().size());
    const QString operation =
        medium < 0 ? operationNames()[static_cast<int>(shapes[index].operation)] : "medium";
    const std::string label = medium < 0 ? "" : drawing_->document().problem().media[medium].label;
    const QString name =
        label.empty() ? shapeName(shapes[index]) : tr("label ") + QString::fromStdString(label);
    const QString text = medium < 0 ? QString("%1  %2 %3").arg(index + 1).arg(operation, name)
                                    : tr("medium %1, %2").arg(medium + 1).arg(name);
    if (index == list_->count()) list_->addItem(QString());
    if (list_->item(index)->text() == text) continue;
    list_->item(index)->setText(text);
    list_->item(index)->setIcon(themedIcon(operation));
  }
  list_->setCurrentRow(drawing_->selected());
  showFaults();
}

void ShapePanel::showFaults() {
  Problem draft = drawing_->document().problem();
  std::vector<InputError> faults;
  form_->applyDrafts(draft, faults);
  for (const InputError& fault : faultsOfMediumRows(draft, drawing_->selectedMedium()))
    faults.push_back(fault);
  form_->claimFaults(faults);
}

}  // namespace wavebound
