#include "ui/forms/mesh_rows.h"

#include <QPushButton>
#include <QRegularExpression>

#include "solver/base/limits.h"
#include "solver/problem/base_mesh.h"
#include "solver/problem/check.h"
#include "ui/base/number_text.h"
#include "ui/document/domain_edits.h"
#include "ui/forms/key_rows.h"
#include "ui/forms/text_box.h"

namespace wavebound {
namespace {

void chooseGrid(Problem& problem, bool grid) {
  if (!grid) return replaceGridBySize(problem);
  const Box box = boundingBox(problem.domain);
  const double size = problem.mesh.size.value_or(defaultMeshSize(problem.domain.shapes));
  const auto parts = [size](double side) {
    return side / size > 1 ? static_cast<int>(std::min(std::round(side / size), 2000.0)) : 1;
  };
  problem.mesh.grid = {parts(box.width()), parts(box.height())};
  problem.mesh.size.reset();
}

/// The default size takes a sweep over the outlines, so it is given only where that is quick.
QString automaticSizeText(const Problem& problem) {
  std::size_t vertices = 0;
  for (const Shape& shape : problem.domain.shapes) {
    const auto* polygon = std::get_if<Polygon>(&shape.form);
    vertices += polygon ? polygon->vertices.size() : chordsPerTurn;
  }
  if (problem.mesh.size || vertices == 0 || vertices > 2000) return "automatic";
  return "automatic: " + numberText(defaultMeshSize(problem.domain.shapes));
}

std::array<int, 2> parseGrid(const QString& text) {
  static const QRegularExpression separator(R"([\s,;xX×*]+)");
  const QStringList parts = text.split(separator, Qt::SkipEmptyParts);
  if (parts.isEmpty() || parts.size() > 2) throw InputError("", "Type the columns and the rows: 32 × 16");
  return {parseCount(parts.front(), 1, limits::cells), parseCount(parts.back(), 1, limits::cells)};
}

}  // namespace

void addMeshRows(Form& form, Document& document) {
  const auto hasGrid = [](const Problem& problem) { return problem.mesh.grid.has_value(); };
  form.addChoice(
      {"mesh.layout", "Layout", "A single rectangle can have a structured grid.",
       [=](const Problem& problem) { return hasGrid(problem) || problem.domain.isOneRectangle(); }},
      {"unstructured", "grid"}, hasGrid, chooseGrid);
  TextBox* size = addKey(form, "mesh.size", [=](const Problem& problem) {
    return problem.mesh.size || (!hasGrid(problem) && !problem.domain.mesh);
  });
  form.follow([size](const Problem& problem) { size->setPlaceholderText(automaticSizeText(problem)); });
  form.addText(
      {"mesh.grid", "Grid", "Columns × rows.", hasGrid},
      [](const Problem& problem) {
        return QString("%1 × %2").arg(problem.mesh.grid->front()).arg(problem.mesh.grid->back());
      },
      [](Problem& problem, const QString& text) { problem.mesh.grid = parseGrid(text); });
  form.addChoice(
      captionOf("mesh.cells"), choicesOf("mesh.cells"),
      [](const Problem& problem) { return static_cast<int>(cellTypeOf(problem)); },
      [](Problem& problem, int index) {
        problem.mesh.cells = static_cast<CellType>(index);
        chooseBestEstimator(problem);
        if (problem.mesh.cells == CellType::quadrilateral) problem.mesh.corners = 0;
      });
  form.addChoice(
      captionOf("mesh.degree"), {"1, linear", "2, quadratic", "3, cubic", "4, quartic"},
      [](const Problem& problem) { return problem.mesh.degree - 1; },
      [](Problem& problem, int index) { problem.mesh.degree = index + 1; });
  addKey(form, "mesh.corners", [](const Problem& problem) {
    const bool mayHaveAny = !problem.domain.isOneRectangle() || !problem.walls.empty();
    return problem.mesh.corners != 0 || (mayHaveAny && cellTypeOf(problem) == CellType::triangle);
  });

  auto* erase = new QPushButton;
  form.addWidget({"mesh.strokes", "Brush", "Forget the strokes of the refinement brush.",
                  [](const Problem& problem) { return !problem.mesh.strokes.empty(); }},
                 erase);
  form.follow([erase](const Problem& problem) {
    erase->setText("Erase " + countText(problem.mesh.strokes.size(), "stroke", "strokes"));
  });
  QObject::connect(erase, &QPushButton::clicked, &document, [&document] {
    document.edit("erase brush strokes", [](Problem& problem) { problem.mesh.strokes.clear(); });
  });
}

QString meshSummary(const Problem& problem) {
  const MeshSettings& mesh = problem.mesh;
  QString degree = QString("degree %1").arg(mesh.degree);
  if (problem.adapt && problem.adapt->error && problem.adapt->degree) return "chosen for the accuracy";
  if (problem.adapt && problem.adapt->space) return "adapted, " + degree;
  if (mesh.grid) return QString("%1 × %2, ").arg(mesh.grid->front()).arg(mesh.grid->back()) + degree;
  return mesh.size ? QString("h = %1, ").arg(*mesh.size, 0, 'g', 3) + degree : degree;
}

}  // namespace wavebound
