#include "solver/problem/check.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "solver/base/limits.h"
#include "solver/base/text.h"
#include "solver/formula/spelling.h"
#include "solver/problem/label_search.h"
#include "solver/problem/schemes.h"
#include "solver/problem/time_grid.h"
#include "solver/problem/wall_picker.h"
#include "solver/problem/wave_data.h"

namespace wavebound {
namespace {

constexpr int highestCompanionDegree = 7;

bool isPositive(double value) { return value > 0 && std::isfinite(value); }

class Checker {
 public:
  explicit Checker(const Problem& problem) : problem_(problem) {}

  std::vector<InputError> faults() && {
    checkDomain();
    checkMesh();
    checkParameters();
    checkData();
    checkWalls();
    checkMedia();
    attempt([&] { makeTimeGrid(problem_); });
    checkMethod();
    checkEstimator();
    if (problem_.adapt) checkAdapt(*problem_.adapt);
    if (problem_.enclosure) checkEnclosure(*problem_.enclosure);
    checkChangingMesh();
    return std::move(faults_);
  }

 private:
  void require(bool holds, const std::string& key, const std::string& cause) {
    if (!holds) faults_.emplace_back(key, cause);
  }

  void requirePositive(const std::optional<double>& value, const std::string& key, const std::string& what) {
    require(!value || isPositive(*value), key, what + " must be a positive number.");
  }

  void requireBetween(int value, int least, int most, const std::string& key, const std::string& what) {
    require(value >= least && value <= most, key,
            what + " must be from " + formatCount(least) + " to " + formatCount(most) + ", not " +
                formatCount(value) + ".");
  }

  template <class Action>
  void attempt(const Action& action) {
    try {
      action();
    } catch (const InputError& error) {
      faults_.push_back(error);
    }
  }

  /// Nothing if the formula is blank or faulty.
  std::optional<Formula> parse(const std::string& key, const std::string& text) {
    std::optional<Formula> formula;
    if (!isBlank(text)) attempt([&] { formula = compileFormula(problem_, key, text); });
    return formula;
  }

  void checkDomain() {
    const Domain& domain = problem_.domain;
    require(domain.mesh || !domain.shapes.empty(), "domain",
            "There is no domain. Draw a shape, or load a mesh or an outline.");
  }

  void checkMesh() {
    const MeshSettings& mesh = problem_.mesh;
    requirePositive(mesh.size, "mesh.size", "The mesh size");
    requireBetween(mesh.degree, 1, limits::degree, "mesh.degree", "The degree");
    requireBetween(mesh.refine, 0, limits::bisections / 2, "mesh.refine", "The number of refinements");
    if (mesh.grid) {
      require(problem_.domain.isOneRectangle(), "mesh.grid",
              "A grid needs a domain that is a single rectangle. Use mesh.size instead.");
      require(std::ranges::min(*mesh.grid) >= 1, "mesh.grid", "A grid needs at least one cell each way.");
      require(!mesh.size, "mesh.size", "Give either mesh.size or mesh.grid, not both.");
    }
    level_ = parse("mesh.level", mesh.level);
    const auto isSound = [](const BrushStroke& stroke) {
      return stroke.time >= 0 && isPositive(stroke.radius) && !stroke.path.empty() &&
             stroke.levels >= -limits::bisections && stroke.levels <= limits::bisections;
    };
    require(std::ranges::all_of(mesh.strokes, isSound), "mesh.strokes",
            "Each stroke needs a time from 0, a positive radius, a path of at least one point, and at most " +
                formatCount(limits::bisections) + " levels.");
  }

  void checkParameters() {
    std::set<std::string_view> names;
    for (const Parameter& parameter : problem_.parameters) {
      const std::string key = "parameters." + parameter.name;
      const std::string fault = parameterNameFault(parameter.name);
      require(fault.empty(), key, fault);
      require(names.insert(parameter.name).second, key,
              "Two parameters are called " + quote(parameter.name) + ". Rename one.");
      require(std::isfinite(parameter.value), key, "The value must be a finite number.");
      require(!parameter.min || !parameter.max || *parameter.min <= *parameter.max, key,
              "The slider's min lies above its max. Swap them.");
    }
  }

  void checkMaterial(const std::string& key, const std::string& textOfA, const std::string& textOfDamping) {
    if (const auto a = parse(key + ".a", textOfA)) {
      require(!a->dependsOn(Variable::t), key + ".a",
              "The coefficient a must not depend on t: the bound holds for a(x, y) only. Remove t from it.");
      const double value = a->constant().value_or(1);
      require(isPositive(value), key + ".a",
              "The coefficient a must be positive and finite, but it is " + formatNumber(value) + ".");
    }
    if (const auto damping = parse(key + ".damping", textOfDamping)) {
      require(!damping->dependsOn(Variable::t), key + ".damping",
              "The damping must not depend on t. Remove t from it.");
      const double value = damping->constant().value_or(0);
      require(value >= 0 && std::isfinite(value), key + ".damping",
              "The damping must be finite and not negative, but it is " + formatNumber(value) + ".");
    }
  }

  void checkData() {
    const DataFormulas& data = problem_.data;
    checkMaterial("data", data.a, data.damping);
    parse("data.exact", data.exact);
    attempt([&] { requireOneMaterialIfExact(problem_); });
    const auto checkGiven = [&](const std::string& name, const std::string& text) {
      parse("data." + name, text);
      require(isBlank(text) || isBlank(data.exact), "data." + name,
              name + " is derived from the exact solution. Remove either data." + name + " or data.exact.");
    };
    checkGiven("f", data.f);
    checkGiven("u0", data.u0);
    checkGiven("u1", data.u1);
  }

  void checkWalls() {
    for (std::size_t index = 0; index < problem_.walls.size(); ++index) {
      const Wall& wall = problem_.walls[index];
      const std::string key = keyOfWall(index);
      const std::optional<Formula> where = parse(key + ".where", wall.where);
      require(!where || !where->dependsOn(Variable::t), key + ".where",
              "A wall keeps its kind for the whole run. Remove t from the formula.");
      if (wall.shape || wall.side)
        attempt([&] { sidesPicked(problem_.domain, wall, std::numeric_limits<double>::infinity(), key); });
      if (!wall.label.empty()) attempt([&] { labelledEdges(problem_.domain, wall.label, key + ".label"); });
    }
  }

  void checkMedia() {
    for (std::size_t index = 0; index < problem_.media.size(); ++index) {
      const Medium& medium = problem_.media[index];
      const std::string key = keyOfMedium(index);
      checkMaterial(key, medium.a, medium.damping);
      require(medium.shape.has_value() == medium.label.empty(), key,
              "Give a medium either a shape or a label.");
      if (!medium.label.empty())
        attempt([&] { labelledCells(problem_.domain, medium.label, key + ".label"); });
    }
  }

  void checkMethod() {
    const Method& method = problem_.method;
    require(method.beta >= 0 && method.beta <= 0.5, "method.beta",
            "Newmark's beta must be from 0 to 0.5, not " + formatNumber(method.beta) + ".");
    require(
        scheme().takesMeanForcing || method.forcing == Forcing::point, "method.forcing",
        "The " + std::string(scheme().name) +
            " scheme takes f at the time nodes. Set method.forcing to point, or choose the implicit scheme.");
  }

  const SchemeTraits& scheme() const { return traitsOf(problem_.method.scheme); }

  void checkEnclosure(const EnclosureSettings& enclosure) {
    require(enclosure.accuracy > 0 && enclosure.accuracy < 1, "enclosure.accuracy",
            "The accuracy must lie between 0 and 1, such as 0.1 for ±10%, not " +
                formatNumber(enclosure.accuracy) + ".");
    requireBetween(enclosure.maxDofs, 1, limits::unknowns, "enclosure.max_dofs", "The most unknowns");
    requireBetween(enclosure.degree.value_or(1), 1, highestCompanionDegree, "enclosure.degree", "The degree");
    requireBetween(enclosure.steps.value_or(1), 1, limits::steps, "enclosure.steps", "The number of steps");
  }

  void checkEstimator() {
    requirePositive(problem_.estimator.cEl, "estimator.c_el", "The constant c_el");
    requirePositive(problem_.estimator.cOmega, "estimator.c_omega", "The constant c_omega");
    require(onTriangles() || ellipticKindOf(problem_) == EllipticKind::residual, "estimator.elliptic",
            "The explicit and enriched estimators need triangles. Choose the residual estimator, or set "
            "mesh.cells to triangles.");
  }

  void checkAdapt(const AdaptSettings& adapt) {
    requirePositive(adapt.tolerance, "adapt.tolerance", "The tolerance");
    requirePositive(adapt.minStep, "adapt.min_step", "The least step");
    requireBetween(adapt.maxDofs, 1, limits::unknowns, "adapt.max_dofs", "The most unknowns");
    require(adapt.space || adapt.time, "adapt", "Switch on adapt.space or adapt.time, or remove adapt.");
    require(scheme().changesMesh, "method.scheme",
            "The " + std::string(scheme().name) +
                " bound does not adapt. Choose the implicit scheme, or remove adapt.");
    require(problem_.mesh.strokes.empty(), "mesh.strokes",
            "An adaptive run chooses its own meshes. Remove the brush strokes, or adapt.");
    require(!levelMoves(), "mesh.level",
            "An adaptive run chooses its own meshes, and mesh.level gives only the first. Remove t from it, "
            "or remove adapt.");
  }

  void checkChangingMesh() {
    const auto requireTriangles = [&](bool bisects, const std::string& key, const std::string& otherwise) {
      require(!bisects || onTriangles(), key,
              "Changing meshes need triangles. Set mesh.cells to triangles, or " + otherwise + ".");
    };
    const bool painted = !problem_.mesh.strokes.empty();
    requireTriangles(level_.has_value(), "mesh.level", "remove mesh.level");
    requireTriangles(painted, "mesh.strokes", "remove the brush strokes");
    requireTriangles(problem_.adapt && problem_.adapt->space, "adapt.space", "switch adapt.space off");
    require(scheme().changesMesh || !(painted || levelMoves()), "method.scheme",
            "The " + std::string(scheme().name) +
                " bound needs a fixed mesh. Choose the implicit scheme, or remove " +
                (painted ? "the brush strokes." : "t from mesh.level."));
  }

  bool onTriangles() const { return cellTypeOf(problem_) == CellType::triangle; }
  bool levelMoves() const { return level_ && level_->dependsOn(Variable::t); }

  const Problem& problem_;
  std::optional<Formula> level_;
  std::vector<InputError> faults_;
};

}  // namespace

std::vector<InputError> findFaults(const Problem& problem) { return Checker(problem).faults(); }

void requireSound(const Problem& problem) {
  const std::vector<InputError> faults = findFaults(problem);
  if (!faults.empty()) throw InputError(faults.front());
}

CellType cellTypeOf(const Problem& problem) {
  return problem.mesh.cells.value_or(problem.domain.mesh ? problem.domain.mesh->type : CellType::triangle);
}

EllipticKind ellipticKindOf(const Problem& problem) {
  return problem.estimator.elliptic.value_or(
      cellTypeOf(problem) == CellType::triangle ? EllipticKind::explicitConstants : EllipticKind::residual);
}

}  // namespace wavebound
