// The declaration of each key of the problem file that holds one value.
#include "solver/base/limits.h"
#include "solver/problem/key_members.h"
#include "solver/problem/schemes.h"

namespace wavebound {
namespace {

using members::at;

constexpr int highestCompanionDegree = 7;

bool always(const Problem& /*problem*/) { return true; }

template <class Traits>
std::vector<KeyChoice> choicesOf(std::span<const Traits> table) {
  std::vector<KeyChoice> choices;
  for (const Traits& row : table) choices.push_back({row.key, row.name});
  return choices;
}

std::vector<Key> declareKeys() {
  return {
      {.name = "title", .member = at<&Problem::title>(), .label = "Title", .placeholder = "Untitled"},
      {.name = "lesson.watch",
       .member = at<&Problem::lesson, &Lesson::watch>(),
       .label = "Watch",
       .placeholder = "what to watch"},
      {.name = "lesson.change",
       .member = at<&Problem::lesson, &Lesson::change>(),
       .label = "Change",
       .placeholder = "what to change"},
      {.name = "lesson.expect",
       .member = at<&Problem::lesson, &Lesson::expect>(),
       .label = "Expect",
       .placeholder = "what will happen"},

      {.name = "lesson.modes",
       .member = at<&Problem::lesson, &Lesson::modes>(),
       .label = "Modes",
       .checkedAs = "The number of modes",
       .range = {0, limits::modes}},
      {.name = "mesh.size",
       .member = at<&Problem::mesh, &MeshSettings::size>(),
       .label = "Size h",
       .phrase = "h = %1",
       .tip = "The longest edge wanted.",
       .placeholder = "automatic",
       .checkedAs = "The mesh size"},
      {.name = "mesh.cells",
       .member = at<&Problem::mesh, &MeshSettings::cells>(),
       .label = "Cells",
       .tip = "Quadrilaterals have the residual estimator only, and their mesh cannot change.",
       .choices = {{"triangles", "triangles"}, {"quadrilaterals", "quadrilaterals"}}},
      {.name = "mesh.degree",
       .member = at<&Problem::mesh, &MeshSettings::degree>(),
       .label = "Degree",
       .phrase = "degree %1",
       .tip = "The polynomial degree p. The space error falls like h to the power p + 1.",
       .checkedAs = "The degree",
       .range = {1, limits::degree},
       .alwaysSaved = always},
      {.name = "mesh.refine",
       .member = at<&Problem::mesh, &MeshSettings::refine>(),
       .label = "Refine",
       .phrase = "refined %1×",
       .tip = "How often every cell is cut into four.",
       .checkedAs = "The number of refinements",
       .range = {0, limits::bisections / 2}},
      {.name = "mesh.corners",
       .member = at<&Problem::mesh, &MeshSettings::corners>(),
       .label = "Corners",
       .phrase = "corners %1",
       .tip =
           "How often to bisect towards re-entrant corners and the ends of fixed walls, where a wave is not "
           "smooth.\nMild corners get less. Try 4 for each degree.",
       .checkedAs = "The number of bisections at corners",
       .range = {0, limits::bisections}},
      {.name = "mesh.level",
       .member = at<&Problem::mesh, &MeshSettings::level>(),
       .label = "Level",
       .tip = "How often to bisect at each place and time: a formula in x, y and t, such as\n"
              "if(abs(x-t) < 0.2, 2, 0). A mesh that coarsens makes η₁ positive.",
       .placeholder = "formula in x, y, t",
       .variables = "xyt"},

      {.name = "data.a",
       .member = at<&Problem::data, &DataFormulas::a>(),
       .label = "a",
       .tip =
           "The coefficient in ∂²u/∂t² − ∇·(a∇u) = f: the square of the wave speed. A positive formula in x "
           "and y.",
       .placeholder = "1",
       .variables = "xy"},
      {.name = "data.damping",
       .member = at<&Problem::data, &DataFormulas::damping>(),
       .label = "c",
       .tip =
           "The damping: the term c ∂u/∂t on the left. Waves lose height like exp(−ct/2). A formula in x and "
           "y that is not negative.",
       .placeholder = "0, no damping",
       .variables = "xy"},
      {.name = "data.f",
       .member = at<&Problem::data, &DataFormulas::f>(),
       .label = "f",
       .tip = "The source: a formula in x, y and t.",
       .variables = "xyt"},
      {.name = "data.u0",
       .member = at<&Problem::data, &DataFormulas::u0>(),
       .label = "u₀",
       .tip = "The initial displacement: a formula in x and y.",
       .variables = "xy"},
      {.name = "data.u1",
       .member = at<&Problem::data, &DataFormulas::u1>(),
       .label = "u₁",
       .tip = "The initial velocity: a formula in x and y.",
       .variables = "xy"},
      {.name = "data.exact",
       .member = at<&Problem::data, &DataFormulas::exact>(),
       .label = "u",
       .tip =
           "The exact solution, if you know it: a formula in x, y and t that meets the walls' conditions.\n"
           "Then f, u₀ and u₁ are derived from it, and the true error is shown.",
       .placeholder = "exact solution, if known",
       .variables = "xyt"},

      {.name = "time.end",
       .member = at<&Problem::time, &TimeSettings::end>(),
       .label = "End T",
       .phrase = "T = %1",
       .tip = "The time at which the run ends."},
      {.name = "time.steps",
       .member = at<&Problem::time, &TimeSettings::steps>(),
       .label = "Steps",
       .phrase = "%1 steps",
       .tip = "How many steps of equal length lead from 0 to T.",
       .range = {1, limits::steps}},
      {.name = "time.step",
       .member = at<&Problem::time, &TimeSettings::step>(),
       .label = "Step k",
       .phrase = "k = %1",
       .tip = "The length of the step that starts at t, such as 0.001*(1+t).",
       .variables = "t"},

      {.name = "method.scheme",
       .member = at<&Problem::method, &Method::scheme>(),
       .label = "Scheme",
       .choices = choicesOf(schemes()),
       .alwaysSaved = always},
      {.name = "method.beta",
       .member = at<&Problem::method, &Method::beta>(),
       .label = "β",
       .tip = "The weight of the new acceleration in a step. A fraction such as 1/6 will do.",
       .alwaysSaved = [](const Problem& problem) { return !traitsOf(problem.method.scheme).betas.empty(); }},
      {.name = "method.projection",
       .member = at<&Problem::method, &Method::projection>(),
       .label = "Projection",
       .tip = "How u₀ and u₁ are brought into the finite element space.",
       .choices = {{"l2", "L² projection"}, {"ritz", "Ritz projection"}, {"interpolation", "interpolation"}},
       .alwaysSaved = always},
      {.name = "method.forcing",
       .member = at<&Problem::method, &Method::forcing>(),
       .label = "Source",
       .tip = "Whether a step uses f at its end, or the mean of f over the step.\n"
              "The mean takes the oscillation of f out of the paper’s bound.",
       .choices = {{"point", "point value"}, {"mean", "mean over a step"}},
       .alwaysSaved = always},

      {.name = "estimator.elliptic",
       .member = at<&Problem::estimator, &EstimatorSettings::elliptic>(),
       .label = "Elliptic",
       .choices = choicesOf(estimators())},
      {.name = "estimator.c_el",
       .member = at<&Problem::estimator, &EstimatorSettings::cEl>(),
       .label = "C_el",
       .tip = "The constant that the residual estimator assumes.",
       .checkedAs = "The constant c_el"},
      {.name = "estimator.c_omega",
       .member = at<&Problem::estimator, &EstimatorSettings::cOmega>(),
       .label = "C_Ω",
       .tip = "The Poincaré constant in ‖v‖² ≤ C_Ω‖∇v‖².",
       .placeholder = "automatic",
       .checkedAs = "The constant c_omega"},

      {.name = "adapt.tolerance",
       .member = at<&Problem::adapt, &AdaptSettings::tolerance>(),
       .label = "Tolerance",
       .phrase = "tolerance %1",
       .tip = "The most that the sharp bound may be at the end."},
      {.name = "adapt.error",
       .member = at<&Problem::adapt, &AdaptSettings::error>(),
       .label = "Accurate to",
       .phrase = "accurate to %1",
       .tip = "The most that the true error may be, as a share of the wave. The program chooses the degree, "
              "the mesh and the steps, and proves the result.",
       .share = true},
      {.name = "adapt.degree",
       .member = at<&Problem::adapt, &AdaptSettings::degree>(),
       .label = "Choose the degree"},
      {.name = "adapt.space",
       .member = at<&Problem::adapt, &AdaptSettings::space>(),
       .label = "Adapt the mesh",
       .alwaysSaved = always},
      {.name = "adapt.time",
       .member = at<&Problem::adapt, &AdaptSettings::time>(),
       .label = "Adapt the time step",
       .alwaysSaved = always},
      {.name = "adapt.max_dofs",
       .member = at<&Problem::adapt, &AdaptSettings::maxDofs>(),
       .label = "Unknowns",
       .tip = "The most unknowns that a mesh may have.",
       .checkedAs = "The most unknowns",
       .range = {1, limits::unknowns},
       .alwaysSaved = always},
      {.name = "adapt.min_step",
       .member = at<&Problem::adapt, &AdaptSettings::minStep>(),
       .label = "Least step",
       .tip = "By default, a millionth of the end time.",
       .placeholder = "automatic",
       .checkedAs = "The least step"},

      {.name = "enclosure.accuracy",
       .member = at<&Problem::enclosure, &EnclosureSettings::accuracy>(),
       .label = "Width",
       .tip = "The width wanted: (high − low)/(high + low).",
       .alwaysSaved = always},
      {.name = "enclosure.max_dofs",
       .member = at<&Problem::enclosure, &EnclosureSettings::maxDofs>(),
       .label = "Unknowns",
       .tip = "The most unknowns that the companion may have.",
       .checkedAs = "The most unknowns",
       .range = {1, limits::unknowns},
       .alwaysSaved = always},
      {.name = "enclosure.degree",
       .member = at<&Problem::enclosure, &EnclosureSettings::degree>(),
       .label = "Degree",
       .tip = "Fixes the companion by hand. There is then one pass, however wide its band.",
       .placeholder = "automatic",
       .checkedAs = "The degree",
       .range = {1, highestCompanionDegree}},
      {.name = "enclosure.steps",
       .member = at<&Problem::enclosure, &EnclosureSettings::steps>(),
       .label = "Steps",
       .tip = "Fixes the companion by hand. There is then one pass, however wide its band.",
       .placeholder = "automatic",
       .checkedAs = "The number of steps",
       .range = {1, limits::steps}},
  };
}

}  // namespace

std::span<const Key> keys() {
  static const std::vector<Key> table = declareKeys();
  return table;
}

}  // namespace wavebound
