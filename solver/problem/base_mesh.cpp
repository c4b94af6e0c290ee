#include "solver/problem/base_mesh.h"

#include "solver/base/errors.h"
#include "solver/base/limits.h"
#include "solver/base/text.h"
#include "solver/geometry/loops.h"
#include "solver/geometry/partition.h"
#include "solver/mesh/cgal/delaunay_refinement.h"
#include "solver/mesh/remesh.h"
#include "solver/problem/media.h"
#include "solver/problem/wall_picker.h"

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

Mesh loadedMesh(const Problem& problem, const std::stop_token& stop) {
  const Mesh& mesh = *problem.domain.mesh;
  const MeshSettings& settings = problem.mesh;
  const CellType type = settings.cells.value_or(mesh.type);
  const Budget budget(settings, type, settings.refine > 0 ? "mesh.refine" : "domain", "Load a coarser mesh");
  if (type == mesh.type) return finish(mesh, settings, budget, stop);
  budget.require(2.0 * mesh.cellCount());
  if (type == CellType::triangle) return finish(toTriangles(mesh), settings, budget, stop);
  const CellMedia media = mediaOfCells(problem, mesh, chordOfCurves(problem), stop);
  return finish(toQuadrilaterals(mesh, media.ofCell), settings, budget, stop);
}

double edgeLengthFor(const Region& rough, const MeshSettings& settings) {
  const double wanted = settings.size.value_or(suitableSize(area(rough), perimeter(rough)));
  if (!(wanted > 0)) throw InputError("mesh.size", "The mesh size must be positive.");
  return std::min(wanted, 4 * boundingBox(rough).diagonal());
}

/// Quadrilaterals come from triangles of twice the size, at least two from each.
Lattice latticeFor(double size, const MeshSettings& settings) {
  return settings.cells == CellType::quadrilateral ? Lattice::square(2 * size) : Lattice::equilateral(size);
}

/// The lines that the mesh must follow.
Partition linesToFollow(const Problem& problem, const Region& rough, double step,
                        const std::stop_token& stop) {
  const std::vector<Shape>& shapes = problem.domain.shapes;
  const Region region = std::ranges::any_of(shapes, isCurved) ? requireRegion(shapes, step, stop) : rough;
  std::vector<Region> patches;
  for (std::size_t index = 0; index < problem.media.size(); ++index) {
    if (problem.media[index].shape) patches.push_back(regionOfMedium(problem, index, step));
  }
  const WallPicker walls(problem, step, boundingBox(region));
  return partition(walls.withChangesMarked(region, step, stop), patches, stop);
}

Mesh drawnMesh(const Problem& problem, const std::stop_token& stop) {
  const MeshSettings& settings = problem.mesh;
  const Region rough = requireRegion(problem.domain.shapes, anyChord, stop);
  const double size = edgeLengthFor(rough, settings);
  const CellType type = settings.cells.value_or(CellType::triangle);
  const Budget budget(settings, type, "mesh.size", "Choose a larger mesh.size");
  const bool quadrilaterals = type == CellType::quadrilateral;
  const bool mayBeGrid = quadrilaterals && problem.domain.isOneRectangle();
  const double cellsPerTriangle = quadrilaterals ? 2 : 1;
  const Lattice lattice = latticeFor(size, settings);
  const Box box = boundingBox(rough);
  const auto parts = [size](double side) { return std::ceil(side / size * (1 - 1e-12)); };
  const auto grid = [&] { return gridMesh(box, parts(box.width()), parts(box.height()), settings, budget); };
  if (mayBeGrid && problem.walls.empty() && problem.media.empty()) return grid();
  budget.require(cellsPerTriangle *
                 (2 * area(rough) / lattice.step / lattice.rowStep + perimeter(rough) / lattice.step));
  const Partition lines = linesToFollow(problem, rough, lattice.step, stop);
  if (mayBeGrid && lines.interfaces.empty() && lines.region.loops.front().size() == 4) return grid();

  std::optional<Mesh> mesh =
      triangulate(sowSeeds(lines.region, lattice, stop, lines.interfaces), quadrilaterals ? 2 * size : size,
                  budget.mostCells() / cellsPerTriangle, stop);
  if (!mesh) {
    budget.refuse("more than the limit of " + formatCount(limits::cells) + " cells or " +
                  formatCount(limits::unknowns) + " unknowns, to follow the details of the outline");
  }
  const auto media = [&] { return mediaOfCells(problem, *mesh, lattice.step, stop).ofCell; };
  if (quadrilaterals) mesh = toQuadrilaterals(*mesh, media());
  throwIfCancelled(stop);
  smooth(*mesh, size, media());
  return finish(std::move(*mesh), settings, budget, stop);
}

}  // namespace

Mesh makeBaseMesh(const Domain& domain, const MeshSettings& settings, const std::stop_token& stop) {
  return makeBaseMesh(Problem{.domain = domain, .mesh = settings}, stop);
}

Mesh makeBaseMesh(const Problem& problem, const std::stop_token& stop) {
  const Domain& domain = problem.domain;
  const MeshSettings& settings = problem.mesh;
  if (settings.refine < 0) throw InputError("mesh.refine", "The number of refinements cannot be negative.");
  if (!settings.grid) return domain.mesh ? loadedMesh(problem, stop) : drawnMesh(problem, stop);

  if (!domain.isOneRectangle()) {
    throw InputError("mesh.grid", "A grid needs a domain that is a single rectangle. Remove mesh.grid.");
  }
  const auto [columns, rows] = *settings.grid;
  if (columns < 1 || rows < 1) throw InputError("mesh.grid", "A grid needs at least one cell each way.");
  const Budget budget(settings, settings.cells.value_or(CellType::triangle), "mesh.grid",
                      "Choose a coarser grid");
  return gridMesh(boundingBox(requireRegion(domain.shapes, anyChord, stop)), columns, rows, settings, budget);
}

double chordOfCurves(const Problem& problem, const std::stop_token& stop) {
  // A mesh that does not follow the curves takes them as they are.
  constexpr double fineShare = 1e-4;
  if (problem.domain.mesh) return fineShare * boundingBox(*problem.domain.mesh).diagonal();
  const Region rough = requireRegion(problem.domain.shapes, anyChord, stop);
  if (problem.mesh.grid) return fineShare * boundingBox(rough).diagonal();
  return latticeFor(edgeLengthFor(rough, problem.mesh), problem.mesh).step;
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
