#include "solver/problem/base_mesh.h"

#include "solver/base/errors.h"
#include "solver/base/limits.h"
#include "solver/base/text.h"
#include "solver/geometry/loops.h"
#include "solver/geometry/region.h"
#include "solver/mesh/cgal/delaunay_refinement.h"
#include "solver/mesh/remesh.h"

namespace wavebound {
namespace {

/// Curves at their coarsest are good enough for estimates.
constexpr double anyChord = std::numeric_limits<double>::infinity();

double perimeter(const Region& region) {
  double total = 0;
  for (const Segment& edge : segmentsOf(region.loops)) total += length(edge.to - edge.from);
  return total;
}

/// Some 8,000 triangles, to two digits.
double suitableSize(double area, double perimeter) {
  const double size = std::max(std::sqrt(area) / 50, perimeter / 5000);
  const double scale = std::pow(10.0, 1 - std::floor(std::log10(size)));
  return std::round(size * scale) / scale;
}

std::string roughly(double count) {
  return count < 1e12 ? formatCount(std::llround(count)) : formatNumber(std::min(count, 1e300), 2);
}

/// The limits on cells and unknowns, for a mesh that is yet to be refined `mesh.refine` times.
class Budget {
 public:
  Budget(const MeshSettings& settings, CellType type, std::string key, const std::string& remedy)
      : growth_(std::pow(4.0, settings.refine)),
        unknownsPerCell_(settings.degree * settings.degree / (type == CellType::triangle ? 2.0 : 1.0)),
        key_(std::move(key)),
        remedy_(remedy + (settings.refine > 0 ? ", or lower mesh.refine" : "") +
                (settings.degree > 1 ? ", or lower mesh.degree." : ".")) {}

  double mostCells() const {
    return std::min<double>(limits::cells, limits::unknowns / unknownsPerCell_) / growth_;
  }

  void require(double cells) const { requireFinal(cells * growth_, cells * growth_ * unknownsPerCell_); }

  void requireFinal(double cells, double unknowns) const {
    if (cells > limits::cells)
      refuse("about " + roughly(cells) + " cells, and the limit is " + formatCount(limits::cells));
    if (unknowns > limits::unknowns) {
      refuse("about " + roughly(unknowns) + " unknowns, and the limit is " + formatCount(limits::unknowns));
    }
  }

  [[noreturn]] void refuse(const std::string& need) const {
    throw InputError(key_, "The mesh would have " + need + ". " + remedy_);
  }

 private:
  double growth_;
  double unknownsPerCell_;
  std::string key_;
  std::string remedy_;
};

Region requireRegion(const std::vector<Shape>& shapes, double chord, const std::stop_token& stop) {
  Region region = combine(shapes, chord, stop);
  if (shapes.empty())
    throw InputError("domain", "There is no domain. Draw a shape, or load a mesh or an outline.");
  if (region.loops.empty()) {
    throw InputError("domain.shapes",
                     "The shapes leave nothing. They apply in order, so add one before you "
                     "subtract or intersect, and see that something remains.");
  }
  return region;
}

Mesh gridMesh(const Box& box, double columns, double rows, const MeshSettings& settings,
              const Budget& budget) {
  const CellType type = settings.cells.value_or(CellType::triangle);
  columns = std::ldexp(columns, settings.refine);
  rows = std::ldexp(rows, settings.refine);
  budget.requireFinal(columns * rows * (type == CellType::triangle ? 2 : 1),
                      (columns * settings.degree - 1) * (rows * settings.degree - 1));
  return makeGrid(box, static_cast<int>(columns), static_cast<int>(rows), type);
}

Mesh finish(Mesh mesh, const MeshSettings& settings, const Budget& budget, const std::stop_token& stop) {
  budget.require(mesh.cellCount());
  for (int level = 0; level < settings.refine; ++level) {
    throwIfCancelled(stop);
    mesh = refineUniformly(mesh);
  }
  throwIfCancelled(stop);
  return orderedForCache(mesh);
}

Mesh loadedMesh(const Mesh& mesh, const MeshSettings& settings, const std::stop_token& stop) {
  const CellType type = settings.cells.value_or(mesh.type);
  const Budget budget(settings, type, settings.refine > 0 ? "mesh.refine" : "domain", "Load a coarser mesh");
  if (type == mesh.type) return finish(mesh, settings, budget, stop);
  budget.require(2.0 * mesh.cellCount());
  return finish(type == CellType::triangle ? toTriangles(mesh) : toQuadrilaterals(mesh), settings, budget,
                stop);
}

bool isRound(const Shape& shape) {
  return std::holds_alternative<Circle>(shape.form) || std::holds_alternative<Ellipse>(shape.form);
}

Mesh drawnMesh(const Domain& domain, const MeshSettings& settings, const std::stop_token& stop) {
  const Region rough = requireRegion(domain.shapes, anyChord, stop);
  const Box box = boundingBox(rough);
  const double wanted = settings.size.value_or(suitableSize(area(rough), perimeter(rough)));
  if (!(wanted > 0)) throw InputError("mesh.size", "The mesh size must be positive.");
  const double size = std::min(wanted, 4 * box.diagonal());
  const CellType type = settings.cells.value_or(CellType::triangle);
  const Budget budget(settings, type, "mesh.size", "Choose a larger mesh.size");
  const bool quadrilaterals = type == CellType::quadrilateral;
  if (quadrilaterals && domain.isOneRectangle()) {
    const auto parts = [size](double side) { return std::ceil(side / size * (1 - 1e-12)); };
    return gridMesh(box, parts(box.width()), parts(box.height()), settings, budget);
  }

  // Quadrilaterals come from triangles of twice the size, at least two from each.
  const double triangleSize = quadrilaterals ? 2 * size : size;
  const double cellsPerTriangle = quadrilaterals ? 2 : 1;
  const Lattice lattice = quadrilaterals ? Lattice::square(triangleSize) : Lattice::equilateral(triangleSize);
  budget.require(cellsPerTriangle *
                 (2 * area(rough) / lattice.step / lattice.rowStep + perimeter(rough) / lattice.step));
  const bool curved = std::any_of(domain.shapes.begin(), domain.shapes.end(), isRound);
  const Seeds seeds =
      sowSeeds(curved ? requireRegion(domain.shapes, lattice.step, stop) : rough, lattice, stop);
  std::optional<Mesh> mesh = triangulate(seeds, triangleSize, budget.mostCells() / cellsPerTriangle, stop);
  if (!mesh) {
    budget.refuse("more than the limit of " + formatCount(limits::cells) + " cells or " +
                  formatCount(limits::unknowns) + " unknowns, to follow the details of the outline");
  }
  if (quadrilaterals) mesh = toQuadrilaterals(*mesh);
  throwIfCancelled(stop);
  smooth(*mesh, size);
  return finish(std::move(*mesh), settings, budget, stop);
}

}  // namespace

Mesh makeBaseMesh(const Domain& domain, const MeshSettings& settings, const std::stop_token& stop) {
  if (settings.refine < 0) throw InputError("mesh.refine", "The number of refinements cannot be negative.");
  if (!settings.grid)
    return domain.mesh ? loadedMesh(*domain.mesh, settings, stop) : drawnMesh(domain, settings, stop);

  if (!domain.isOneRectangle()) {
    throw InputError("mesh.grid", "A grid needs a domain that is a single rectangle. Remove mesh.grid.");
  }
  const auto [columns, rows] = *settings.grid;
  if (columns < 1 || rows < 1) throw InputError("mesh.grid", "A grid needs at least one cell each way.");
  const Budget budget(settings, settings.cells.value_or(CellType::triangle), "mesh.grid",
                      "Choose a coarser grid");
  return gridMesh(boundingBox(requireRegion(domain.shapes, anyChord, stop)), columns, rows, settings, budget);
}

double defaultMeshSize(const std::vector<Shape>& shapes) {
  try {
    const Region region = requireRegion(shapes, anyChord, {});
    return suitableSize(area(region), perimeter(region));
  } catch (const InputError&) {
    return suitableSize(1, 4);  // a draft that cannot be meshed yet gets the unit square's
  }
}

}  // namespace wavebound
