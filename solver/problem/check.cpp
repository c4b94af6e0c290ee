#include "solver/problem/check.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "solver/base/limits.h"
#include "solver/base/text.h"
#include "solver/formula/spelling.h"
#include "solver/problem/keys.h"
#include "solver/problem/label_search.h"
#include "solver/problem/schemes.h"
#include "solver/problem/time_grid.h"
#include "solver/problem/wall_picker.h"
#include "solver/problem/wave_data.h"

namespace wavebound {
namespace {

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
    checkListeners();
    checkKeys("lesson");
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

  void parse(const std::string& key, const std::string& text) {
    if (!isBlank(text)) attempt([&] { formulas_.emplace(key, compileFormula(problem_, key, text)); });
  }

  /// Null if the formula is blank or faulty.
  const Formula* parsed(const std::string& key) const {
    const auto found = formulas_.find(key);
    return found == formulas_.end() ? nullptr : &found->second;
  }

  /// What the declarations of a section's keys ask for.
  void checkKeys(std::string_view section) {
    for (const Key& key : keys()) {
      if (key.section() != section) continue;
      const KeyValue value = key.member.get(problem_);
      const std::string name(key.name);
      const std::string what(key.checkedAs);
      if (!key.variables.empty()) parse(name, std::get<std::string>(value));
      if (what.empty()) continue;
      if (const auto* count = std::get_if<int>(&value))
        requireBetween(*count, key.range[0], key.range[1], name, what);
      if (const auto* number = std::get_if<double>(&value))
        require(isPositive(*number), name, what + " must be a positive number.");
    }
  }

  void checkDomain() {
    const Domain& domain = problem_.domain;
    require(domain.mesh || !domain.shapes.empty(), "domain",
            "There is no domain. Draw a shape, or load a mesh or an outline.");
  }

  void checkMesh() {
    const MeshSettings& mesh = problem_.mesh;
    checkKeys("mesh");
    if (mesh.grid) {
      require(problem_.domain.isOneRectangle(), "mesh.grid",
              "A grid needs a domain that is a single rectangle. Use mesh.size instead.");
      require(std::ranges::min(*mesh.grid) >= 1, "mesh.grid", "A grid needs at least one cell each way.");
      require(!mesh.size, "mesh.size", "Give either mesh.size or mesh.grid, not both.");
    }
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

  void checkMaterial(const std::string& key) {
    if (const Formula* a = parsed(key + ".a")) {
      require(!a->dependsOn(Variable::t), key + ".a",
              "The coefficient a must not depend on t: the bound holds for a(x, y) only. Remove t from it.");
      const double value = a->constant().value_or(1);
      require(isPositive(value), key + ".a",
              "The coefficient a must be positive and finite, but it is " + formatNumber(value) + ".");
    }
    if (const Formula* damping = parsed(key + ".damping")) {
      require(!damping->dependsOn(Variable::t), key + ".damping",
              "The damping must not depend on t. Remove t from it.");
      const double value = damping->constant().value_or(0);
      require(value >= 0 && std::isfinite(value), key + ".damping",
              "The damping must be finite and not negative, but it is " + formatNumber(value) + ".");
    }
  }

  void checkData() {
    const DataFormulas& data = problem_.data;
    checkKeys("data");
    checkMaterial("data");
    attempt([&] { requireOneMaterialIfExact(problem_); });
    const auto checkGiven = [&](const std::string& name, const std::string& text) {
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
      parse(key + ".where", wall.where);
      if (wall.value == exactValue) {
        require(!isBlank(problem_.data.exact), key + ".value",
                "The problem has no exact solution to take the wall's data from. Give data.exact, or a "
                "formula here.");
      } else {
        parse(key + ".value", wall.value);
      }
      const Formula* where = parsed(key + ".where");
      require(where == nullptr || !where->dependsOn(Variable::t), key + ".where",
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
      for (const auto& formula : mediumFormulas) parse(key + "." + formula.name, medium.*formula.text);
      checkMaterial(key);
      require(medium.shape.has_value() == medium.label.empty(), key,
              "Give a medium either a shape or a label.");
      if (!medium.label.empty())
        attempt([&] { labelledCells(problem_.domain, medium.label, key + ".label"); });
    }
  }

  void checkListeners() {
    require(problem_.probes.size() <= limits::probes, "probes",
            "There are " + formatCount(std::ssize(problem_.probes)) + " probes, and the limit is " +
                formatCount(limits::probes) + ".");
    require(problem_.cuts.size() <= limits::cuts, "cuts",
            "There are " + formatCount(std::ssize(problem_.cuts)) + " cuts, and the limit is " +
                formatCount(limits::cuts) + ".");
    std::set<std::string> names{"t"};
    for (std::size_t index = 0; index < std::min<std::size_t>(problem_.probes.size(), limits::probes);
         ++index) {
      const std::string name = nameOfProbe(problem_, index);
      require(names.insert(name).second, "probes[" + std::to_string(index) + "].name",
              "The name " + quote(name) + " is taken by " + (name == "t" ? "the time" : "another probe") +
                  ". Rename it.");
    }
    for (std::size_t index = 0; index < problem_.cuts.size(); ++index) {
      require(problem_.cuts[index].from != problem_.cuts[index].to, "cuts[" + std::to_string(index) + "]",
              "The cut " + quote(nameOfCut(problem_, index)) + " has no length. Move one of its ends.");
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
    checkKeys("enclosure");
  }

  void checkEstimator() {
    checkKeys("estimator");
    const EstimatorTraits& estimator = traitsOf(ellipticKindOf(problem_));
    require(onTriangles() || estimator.takesQuadrilaterals, "estimator.elliptic",
            "The " + std::string(estimator.key) +
                " estimator needs triangles. Choose the residual estimator, or set mesh.cells to triangles.");
  }

  void checkAdapt(const AdaptSettings& adapt) {
    checkKeys("adapt");
    if (adapt.error) {
      require(*adapt.error > 0 && *adapt.error < 1, "adapt.error",
              "The error must lie between 0 and 100% of the wave, such as 0.01 or \"1%\", not " +
                  formatNumber(*adapt.error) + ".");
      require(adapt.tolerance == 0, "adapt.tolerance",
              "Give either adapt.tolerance or adapt.error, not both.");
    } else {
      require(isPositive(adapt.tolerance), "adapt.tolerance", "The tolerance must be a positive number.");
    }
    require(adapt.space || adapt.time || (adapt.error && adapt.degree), "adapt",
            "Switch on adapt.space or adapt.time, or remove adapt.");
    require(scheme().changesMesh || adapt.error, "method.scheme",
            "The " + std::string(scheme().name) +
                " bound does not adapt. Choose the implicit scheme, or remove adapt.");
    require(problem_.mesh.strokes.empty(), "mesh.strokes",
            "An adaptive run chooses its own meshes. Remove the brush strokes, or do not adapt.");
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
    requireTriangles(parsed("mesh.level") != nullptr, "mesh.level", "remove mesh.level");
    require(
        problem_.mesh.corners == 0 || onTriangles(), "mesh.corners",
        "Only triangles can be graded towards corners. Set mesh.cells to triangles, or mesh.corners to 0.");
    requireTriangles(painted, "mesh.strokes", "remove the brush strokes");
    requireTriangles(problem_.adapt && problem_.adapt->space && !problem_.adapt->error, "adapt.space",
                     "switch adapt.space off");
    require(scheme().changesMesh || !(painted || levelMoves()), "method.scheme",
            "The " + std::string(scheme().name) +
                " bound needs a fixed mesh. Choose the implicit scheme, or remove " +
                (painted ? "the brush strokes." : "t from mesh.level."));
  }

  bool onTriangles() const { return cellTypeOf(problem_) == CellType::triangle; }
  bool levelMoves() const {
    const Formula* level = parsed("mesh.level");
    return level != nullptr && level->dependsOn(Variable::t);
  }

  const Problem& problem_;
  std::map<std::string, Formula> formulas_;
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
