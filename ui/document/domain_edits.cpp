#include "ui/document/domain_edits.h"

#include <utility>

#include "solver/io/examples.h"
#include "solver/problem/check.h"
#include "solver/problem/elliptic_constant.h"
#include "solver/problem/keys.h"
#include "ui/base/number_text.h"

namespace wavebound {

QString shapeName(const Shape& shape) {
  constexpr std::array names{"rectangle", "circle", "ellipse", "polygon"};
  return names[shape.form.index()];
}

Box boundingBox(const Domain& domain) {
  if (domain.mesh) return boundingBox(*domain.mesh);
  Box box;
  for (const Shape& shape : domain.shapes) {
    const Box own = boundingBox(shape);
    if (shape.operation != Operation::add || own.empty()) continue;
    box.include(own.low);
    box.include(own.high);
  }
  return box;
}

double extentOf(const Domain& domain) {
  const Box box = boundingBox(domain);
  return box.width() > 0 && box.height() > 0 ? std::sqrt(box.width() * box.height()) : 1;
}

void replaceGridBySize(Problem& problem) {
  const auto grid = std::exchange(problem.mesh.grid, std::nullopt);
  const Box box = boundingBox(problem.domain);
  if (!grid || box.empty() || std::min(grid->front(), grid->back()) < 1) return;
  problem.mesh.size = rounded(std::max(box.width() / grid->front(), box.height() / grid->back()), 3);
}

void replaceDomain(Problem& problem, const Domain& domain) {
  replaceGridBySize(problem);
  MeshSettings& mesh = problem.mesh;
  if (domain.mesh || problem.domain.mesh) {
    mesh.size.reset();
    mesh.cells.reset();
    mesh.refine = 0;
  } else if (mesh.size && !domain.shapes.empty() && !problem.domain.shapes.empty()) {
    mesh.size = rounded(*mesh.size * extentOf(domain) / extentOf(problem.domain), 2);
  }
  if (domain.mesh && domain.mesh->type == CellType::quadrilateral) {
    problem.estimator.elliptic.reset();
    mesh.corners = 0;
  }
  mesh.strokes.clear();
  problem.probes.clear();
  problem.cuts.clear();
  for (const Example& example : builtInExamples()) {
    if (problem.lesson == example.problem.lesson) problem.lesson = {};
    if (problem.title == example.problem.title) problem.title.clear();
  }
  problem.domain = domain;

  // Labels may name the same parts in another mesh.
  const Problem before = problem;
  const auto staysLabelled = [&](const std::string& label) { return !label.empty() && domain.labels; };
  std::erase_if(problem.walls,
                [&](const Wall& wall) { return wall != Wall{wall.kind} && !staysLabelled(wall.label); });
  std::erase_if(problem.media, [&](const Medium& medium) { return !staysLabelled(medium.label); });
  dropDeadSliders(problem, before);
}

void chooseBestEstimator(Problem& problem) {
  const bool triangles = cellTypeOf(problem) == CellType::triangle;
  chooseEstimator(problem, triangles ? EllipticKind::flux : EllipticKind::residual);
  if (!triangles) problem.estimator.elliptic.reset();
}

void dropDeadSliders(Problem& problem, const Problem& before) {
  std::erase_if(problem.parameters, [&](const Parameter& parameter) {
    return mayUse(before, parameter) && !mayUse(problem, parameter);
  });
}

void chooseEstimator(Problem& problem, EllipticKind kind) {
  const double suited = suitableEllipticConstant(problem);
  double& constant = problem.estimator.cEl;
  if (constant == 1 || constant == suited) constant = kind == EllipticKind::residual ? suited : 1;
  problem.estimator.elliptic = kind;
}

}  // namespace wavebound
