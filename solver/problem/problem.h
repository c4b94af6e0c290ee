#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "solver/geometry/shape.h"
#include "solver/mesh/mesh.h"

namespace wavebound {

/// The numbers and names that a mesh file gives to parts of its mesh. See solver/mesh/labels.h.
struct MeshLabels;
bool sameLabels(const MeshLabels* a, const MeshLabels* b);

/// Shapes to be meshed, or a mesh that was loaded.
struct Domain {
  std::vector<Shape> shapes;
  std::shared_ptr<const Mesh> mesh;
  std::shared_ptr<const MeshLabels> labels;  ///< of `mesh`; null if it has none

  bool isOneRectangle() const {
    return !mesh && shapes.size() == 1 && std::holds_alternative<Rectangle>(shapes[0].form);
  }
  bool operator==(const Domain& other) const {
    return shapes == other.shapes && (mesh == other.mesh || (mesh && other.mesh && *mesh == *other.mesh)) &&
           sameLabels(labels.get(), other.labels.get());
  }
};

/// A stroke of the refinement brush. It changes the level near its path on every step that ends after `time`.
struct BrushStroke {
  double time = 0;
  double radius = 0;
  int levels = 0;  ///< positive refines; negative coarsens, down to the base mesh
  std::vector<Point> path;
  bool operator==(const BrushStroke&) const = default;
};

struct MeshSettings {
  std::optional<double> size;
  std::optional<std::array<int, 2>> grid;
  std::optional<CellType> cells;  ///< unset: those of a loaded mesh, otherwise triangles
  int refine = 0;                 ///< how often every cell of the base mesh is cut into four
  int degree = 1;
  std::string level;  ///< empty: no bisection
  std::vector<BrushStroke> strokes;
  int corners = 0;  ///< how often to bisect towards the corners at which a wave is not smooth
  bool operator==(const MeshSettings&) const = default;
};

struct Parameter {
  std::string name;
  double value = 0;
  std::optional<double> min;
  std::optional<double> max;
  bool operator==(const Parameter&) const = default;
};

/// Formulas as the user typed them. An empty one has its default; `exact` replaces f, u0 and u1.
struct DataFormulas {
  std::string a;
  std::string f;
  std::string u0;
  std::string u1;
  std::string exact;
  std::string damping;
  bool operator==(const DataFormulas&) const = default;
};

/// `end` with `steps`, `end` with `step`, or `nodes`; the others stay zero or empty.
struct TimeSettings {
  double end = 0;
  int steps = 0;
  std::string step;
  std::vector<double> nodes;
  bool operator==(const TimeSettings&) const = default;
};

enum class Scheme { implicit, semidiscrete, newmark };
enum class Projection { l2, ritz, interpolation };
enum class Forcing { point, mean };

struct Method {
  Scheme scheme = Scheme::implicit;
  Projection projection = Projection::l2;
  Forcing forcing = Forcing::point;
  double beta = 0.25;  ///< of Newmark's family
  bool operator==(const Method&) const = default;
};

enum class EllipticKind { explicitConstants, residual, enriched, flux };

struct EstimatorSettings {
  std::optional<EllipticKind> elliptic;  ///< unset: explicit on triangles, residual on quadrilaterals
  double cEl = 1;
  std::optional<double> cOmega;
  bool operator==(const EstimatorSettings&) const = default;
};

struct AdaptSettings {
  double tolerance = 0;
  bool space = true;
  bool time = true;
  int maxDofs = 1'000'000;
  std::optional<double> minStep;  ///< unset: a millionth of the end time
  /// Instead of `tolerance`: the most that the final `error_high` may be, as a share of `norm_max`.
  std::optional<double> error;
  bool degree = true;  ///< whether `error` may choose it

  bool operator==(const AdaptSettings&) const = default;
};

/// Asks for the true error, between a lower and an upper bound.
struct EnclosureSettings {
  double accuracy = 0.1;      ///< the width wanted: (high − low)/(high + low)
  int maxDofs = 500'000;      ///< of the companion
  std::optional<int> degree;  ///< with this or `steps` the companion is fixed by hand, and there is one pass
  std::optional<int> steps;
  bool operator==(const EnclosureSettings&) const = default;
};

/// u = 0; a∂ₙu = 0; a∂ₙu + √a u_t = 0.
enum class WallKind : char { fixed, free, open };

/// Gives a kind to the boundary edges that pass all of its conditions; with none, to every edge.
struct Wall {
  WallKind kind = WallKind::fixed;
  std::string where;         ///< a formula that is not 0 at the midpoint of the base mesh's edge
  std::string label;         ///< a loaded mesh's boundary label, by number or by name
  std::optional<int> shape;  ///< on the outline of domain.shapes[shape]
  std::optional<int> side;   ///< on this side of that shape
  std::string value;         ///< g(x, y, t) on the right of the wall's condition, or `exactValue`

  bool operator==(const Wall&) const = default;
};

/// The `value` of a wall that takes its data from `data.exact`.
inline constexpr const char* exactValue = "exact";

/// A point at which U is recorded at every step.
struct ProbePoint {
  Point at;
  std::string name;  ///< empty: "probe1", "probe2", … by its place in the list

  bool operator==(const ProbePoint&) const = default;
};

/// A line along which U is recorded, with its root mean square over time.
struct CutLine {
  Point from;
  Point to;
  std::string name;  ///< empty: "cut1", "cut2", …

  bool operator==(const CutLine&) const = default;
};

/// A region with coefficients of its own. An empty formula leaves that of `data`.
struct Medium {
  std::optional<Shape> shape;
  std::string label;  ///< a loaded mesh's region label, instead of a shape
  std::string a;
  std::string damping;
  bool operator==(const Medium&) const = default;
};

/// The plots that a lesson may open with.
inline constexpr std::array plotNames{"terms",  "increments", "effectivity", "energy", "size",
                                      "panels", "probes",     "spectrum",    "cut"};
inline constexpr std::array comparisonNames{"kept", "estimators", "schemes", "degrees", "sweep"};
constexpr std::size_t mostKeptRuns = 4;

/// The plain text that goes with an example, and what the window shows first. An empty name is the default.
struct Lesson {
  std::string watch;
  std::string change;
  std::string expect;
  std::string term;                 ///< the column of a term
  std::string field;                ///< one of fieldNames
  std::string plot;                 ///< one of plotNames
  std::vector<std::string> curves;  ///< the columns of the curves that the plot opens with
  std::string map;                  ///< the column of the term that is mapped, if that is not `term`
  std::vector<std::vector<std::string>> runs;  ///< those kept, each by the "KEY=VALUE" in which it differs
  std::string compare;                         ///< one of comparisonNames, if a comparison is open
  std::vector<std::string> vary;               ///< of the sweep: "KEY=A,B,C" or "KEY=LOW:HIGH:COUNT"
  int modes = 0;                               ///< how many of the drum's modes are on show
  std::string compared;                        ///< the column that the comparison plots
  bool operator==(const Lesson&) const = default;
};

/// Everything that defines a run, as a plain value that mirrors the problem file.
struct Problem {
  std::string title;
  Lesson lesson;
  Domain domain;
  MeshSettings mesh;
  std::vector<Parameter> parameters;
  DataFormulas data;
  TimeSettings time;
  Method method;
  EstimatorSettings estimator;
  std::optional<AdaptSettings> adapt;
  std::optional<EnclosureSettings> enclosure;
  std::vector<Wall> walls;    ///< later entries override earlier ones
  std::vector<Medium> media;  ///< likewise
  std::vector<ProbePoint> probes;
  std::vector<CutLine> cuts;

  bool operator==(const Problem&) const = default;
};

/// With the defaults filled in.
std::string nameOfProbe(const Problem& problem, std::size_t index);
std::string nameOfCut(const Problem& problem, std::size_t index);

}  // namespace wavebound
