#include "ui/forms/problem_forms.h"

#include <QLabel>
#include <QPushButton>
#include <QRegularExpression>

#include "solver/base/limits.h"
#include "solver/base/text.h"
#include "solver/problem/base_mesh.h"
#include "solver/problem/check.h"
#include "solver/problem/schemes.h"
#include "solver/problem/time_grid.h"
#include "ui/base/number_text.h"
#include "ui/document/domain_edits.h"
#include "ui/forms/form.h"
#include "ui/forms/scheme_rows.h"
#include "ui/forms/step_preview.h"
#include "ui/forms/text_box.h"
#include "ui/run/enclosure_runner.h"
#include "ui/theme/controls.h"
#include "ui/theme/theme.h"

namespace wavebound {
namespace {

// An accessor is a generic lambda from a problem, const or not, to one of its members.
#define MEMBER(path) ([](auto& problem) -> auto& { return problem.path; })

const QStringList projectionNames{"L² projection", "Ritz projection", "interpolation"};
const QStringList ellipticNames{"explicit", "residual", "enriched"};

QString countText(std::size_t count, const char* one, const char* many) {
  return QString::fromStdString(formatCount(static_cast<std::int64_t>(count))) + ' ' +
         (count == 1 ? one : many);
}

template <class Accessor>
TextBox* addString(Form& form, const Form::Caption& caption, Accessor member, const QString& placeholder) {
  TextBox* box = form.addText(
      caption, [member](const Problem& problem) { return QString::fromStdString(member(problem)); },
      [member](Problem& problem, const QString& text) { member(problem) = text.toStdString(); });
  box->setPlaceholderText(placeholder);
  return box;
}

template <class Accessor>
void addNumber(Form& form, const Form::Caption& caption, Accessor member) {
  form.addText(
      caption, [member](const Problem& problem) { return numberText(member(problem)); },
      [member](Problem& problem, const QString& text) { member(problem) = parseNumber(text); });
}

template <class Accessor>
TextBox* addOptionalNumber(Form& form, const Form::Caption& caption, Accessor member) {
  TextBox* box = form.addText(
      caption,
      [member](const Problem& problem) { return member(problem) ? numberText(*member(problem)) : QString(); },
      [member](Problem& problem, const QString& text) {
        member(problem) = text.isEmpty() ? std::nullopt : std::optional(parseNumber(text));
      });
  box->setPlaceholderText("automatic");
  return box;
}

template <class Accessor>
void addCount(Form& form, const Form::Caption& caption, Accessor member, int least, int most) {
  form.addText(
      caption, [member](const Problem& problem) { return QString::number(member(problem)); },
      [=](Problem& problem, const QString& text) { member(problem) = parseCount(text, least, most); });
}

template <class Accessor>
void addEnum(Form& form, const Form::Caption& caption, const QStringList& names, Accessor member) {
  form.addChoice(
      caption, names, [member](const Problem& problem) { return static_cast<int>(member(problem)); },
      [member](Problem& problem, int index) {
        member(problem) = static_cast<std::remove_reference_t<decltype(member(problem))>>(index);
      });
}

template <class Accessor>
void addFlag(Form& form, const Form::Caption& caption, Accessor member) {
  form.addCheck(caption, member, [member](Problem& problem, bool on) { member(problem) = on; });
}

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

enum class Stepping { equal, formula, list };

Stepping steppingOf(const Problem& problem) {
  if (!problem.time.nodes.empty()) return Stepping::list;
  return problem.time.step.empty() ? Stepping::equal : Stepping::formula;
}

TimeGrid gridOrDefault(const Problem& problem) {
  try {
    return makeTimeGrid(problem);
  } catch (const InputError&) {
    return {problem.time.end > 0 ? problem.time.end : 1, 100};
  }
}

/// Keeps the end and, roughly, the number of steps.
void chooseStepping(Problem& problem, Stepping stepping) {
  const TimeGrid grid = gridOrDefault(problem);
  problem.time = {};
  if (stepping == Stepping::list) {
    const int stride = (grid.steps() + 4999) / 5000;  // a longer list cannot be edited by hand
    for (int n = 0; n < grid.steps(); n += stride) problem.time.nodes.push_back(rounded(grid.time(n), 10));
    problem.time.nodes.push_back(grid.end());
    return;
  }
  problem.time.end = grid.end();
  if (stepping == Stepping::equal) problem.time.steps = grid.steps();
  if (stepping == Stepping::formula) problem.time.step = formatNumber(grid.end() / grid.steps());
}

}  // namespace

void addDataRows(Form& form, Document& document) {
  addString(form,
            {"data.a", "a",
             "The coefficient in ∂²u/∂t² − ∇·(a∇u) = f: the square of the wave speed. A positive formula in "
             "x and y."},
            MEMBER(data.a), "1");
  addString(form,
            {"data.damping", "c",
             "The damping: the term c ∂u/∂t on the left. Waves lose height like exp(−ct/2). A formula in x "
             "and y that is not negative."},
            MEMBER(data.damping), "0, no damping");
  const auto addDerivable = [&form](const Form::Caption& caption, auto member) {
    TextBox* box = addString(form, caption, member, {});
    form.follow([box, member](const Problem& problem) {
      const bool derived = !problem.data.exact.empty() && member(problem).empty();
      box->setEnabled(!derived);
      box->setPlaceholderText(derived ? "derived from u" : "0");
    });
  };
  addDerivable({"data.f", "f", "The source: a formula in x, y and t."}, MEMBER(data.f));
  addDerivable({"data.u0", "u₀", "The initial displacement: a formula in x and y."}, MEMBER(data.u0));
  addDerivable({"data.u1", "u₁", "The initial velocity: a formula in x and y."}, MEMBER(data.u1));

  // An exact solution displaces the other data, which come back when it is erased.
  const auto displaced = std::make_shared<DataFormulas>();
  QObject::connect(&document, &Document::problemChanged, &form, [displaced](Document::Change change) {
    if (change == Document::Change::replaced) *displaced = {};
  });
  form.addText(
          {"data.exact", "u",
           "The exact solution, if you know it: a formula in x, y and t that meets the walls' conditions.\n"
           "Then f, u₀ and u₁ are derived from it, and the true error is shown."},
          [](const Problem& problem) { return QString::fromStdString(problem.data.exact); },
          [displaced](Problem& problem, const QString& text) {
            DataFormulas& data = problem.data;
            if (data.exact.empty()) *displaced = data;
            data = text.isEmpty()
                       ? DataFormulas{data.a, displaced->f, displaced->u0, displaced->u1, {}, data.damping}
                       : DataFormulas{.a = data.a, .exact = text.toStdString(), .damping = data.damping};
          })
      ->setPlaceholderText("exact solution, if known");
}

void addMeshRows(Form& form, Document& document) {
  const auto hasGrid = [](const Problem& problem) { return problem.mesh.grid.has_value(); };
  form.addChoice(
      {"mesh.layout", "Layout", "A single rectangle can have a structured grid.",
       [=](const Problem& problem) { return hasGrid(problem) || problem.domain.isOneRectangle(); }},
      {"unstructured", "grid"}, hasGrid, chooseGrid);
  TextBox* size =
      addOptionalNumber(form,
                        {"mesh.size", "Size h", "The longest edge wanted.",
                         [=](const Problem& problem) {
                           return problem.mesh.size || (!hasGrid(problem) && !problem.domain.mesh);
                         }},
                        MEMBER(mesh.size));
  form.follow([size](const Problem& problem) { size->setPlaceholderText(automaticSizeText(problem)); });
  form.addText(
      {"mesh.grid", "Grid", "Columns × rows.", hasGrid},
      [](const Problem& problem) {
        return QString("%1 × %2").arg(problem.mesh.grid->front()).arg(problem.mesh.grid->back());
      },
      [](Problem& problem, const QString& text) { problem.mesh.grid = parseGrid(text); });
  form.addChoice(
      {"mesh.cells", "Cells",
       "Quadrilaterals have the residual estimator only, and their mesh cannot change."},
      {"triangles", "quadrilaterals"},
      [](const Problem& problem) { return static_cast<int>(cellTypeOf(problem)); },
      [](Problem& problem, int index) {
        problem.mesh.cells = static_cast<CellType>(index);
        if (problem.mesh.cells == CellType::quadrilateral) problem.estimator.elliptic.reset();
      });
  form.addChoice(
      {"mesh.degree", "Degree", "The polynomial degree p. The space error falls like h to the power p + 1."},
      {"1, linear", "2, quadratic", "3, cubic", "4, quartic"},
      [](const Problem& problem) { return problem.mesh.degree - 1; },
      [](Problem& problem, int index) { problem.mesh.degree = index + 1; });
  addCount(form, {"mesh.refine", "Refine", "How often every cell is cut into four."}, MEMBER(mesh.refine), 0,
           12);
  addString(form,
            {"mesh.level", "Level",
             "How often to bisect at each place and time: a formula in x, y and t, such as\n"
             "if(abs(x-t) < 0.2, 2, 0). A mesh that coarsens makes η₁ positive."},
            MEMBER(mesh.level), "formula in x, y, t");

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

void addTimeRows(Form& form) {
  form.addWidget(
      {"adapted steps", {}, {}, [](const Problem& problem) { return problem.adapt && problem.adapt->time; }},
      makeNote("", Role::muted,
               "Only the first trial run takes these steps. Adaptivity then picks its own, "
               "and the status bar counts them."));
  const auto when = [](Stepping stepping) {
    return [stepping](const Problem& problem) { return steppingOf(problem) == stepping; };
  };
  form.addChoice(
      {"time.spacing", "Spacing", "How the time steps are given."},
      {"equal steps", "a formula k(t)", "a list of times"},
      [](const Problem& problem) { return static_cast<int>(steppingOf(problem)); },
      [](Problem& problem, int index) { chooseStepping(problem, static_cast<Stepping>(index)); });
  addNumber(form, {"time.end", "End T", "The time at which the run ends.", std::not_fn(when(Stepping::list))},
            MEMBER(time.end));
  addCount(form,
           {"time.steps", "Steps", "How many steps of equal length lead from 0 to T.", when(Stepping::equal)},
           MEMBER(time.steps), 1, limits::steps);
  form.addText(
      {"time.step", "Step k", "The length of the step that starts at t, such as 0.001*(1+t).",
       when(Stepping::formula)},
      [](const Problem& problem) { return QString::fromStdString(problem.time.step); },
      [](Problem& problem, const QString& text) {
        if (text.isEmpty()) throw InputError("", "Type a formula in t, such as 0.001*(1+t).");
        problem.time.step = text.toStdString();
      });
  form.addText(
      {"time.nodes", "Times", "Increasing times from 0, parted by spaces.", when(Stepping::list)},
      [](const Problem& problem) {
        QStringList parts;
        for (const double node : problem.time.nodes) parts << numberText(node);
        return parts.join(' ');
      },
      [](Problem& problem, const QString& text) {
        std::vector<double> nodes = parseNumbers(text);
        if (nodes.size() < 2) throw InputError("", "Type at least two times, from 0: 0 0.1 0.25");
        problem.time.nodes = std::move(nodes);
      });
  auto* preview = new StepPreview;
  form.addWidget({"time", {}, "The step k against the time t."}, preview);
  form.follow([preview](const Problem& problem) { preview->showSteps(problem); });
}

void addMethodRows(Form& form) {
  addSchemeRows(form);
  addEnum(form,
          {"method.projection", "Projection", "How u₀ and u₁ are brought into the finite element space."},
          projectionNames, MEMBER(method.projection));
  addEnum(form,
          {"method.forcing", "Source", "Whether a step uses f at its end, or the mean of f over the step.",
           [](const Problem& problem) {
             return traitsOf(problem.method.scheme).takesMeanForcing ||
                    problem.method.forcing == Forcing::mean;
           }},
          {"point value", "mean over a step"}, MEMBER(method.forcing));
}

void addEstimatorRows(Form& form) {
  form.addChoice(
      {"estimator.elliptic", "Elliptic",
       "Explicit: residuals with known constants, which can be guaranteed.\n"
       "Residual: the paper's, with a constant that you assume.\n"
       "Enriched: sharper and dearer; it also computes the elliptic reconstruction."},
      ellipticNames, [](const Problem& problem) { return static_cast<int>(ellipticKindOf(problem)); },
      [](Problem& problem, int index) { problem.estimator.elliptic = static_cast<EllipticKind>(index); });
  addNumber(form,
            {"estimator.c_el", "C_el", "The constant that the residual estimator assumes.",
             [](const Problem& problem) {
               return ellipticKindOf(problem) == EllipticKind::residual || problem.estimator.cEl != 1;
             }},
            MEMBER(estimator.cEl));
  addOptionalNumber(form, {"estimator.c_omega", "C_Ω", "The Poincaré constant in ‖v‖² ≤ C_Ω‖∇v‖²."},
                    MEMBER(estimator.cOmega));
}

void addAdaptRows(Form& form) {
  const auto adapts = [](const Problem& problem) { return problem.adapt.has_value(); };
  const auto last = std::make_shared<AdaptSettings>(AdaptSettings{.tolerance = 0.1});
  form.addCheck({"adapt.enabled", "Adapt to meet a tolerance",
                 "The solver chooses meshes and steps. Those given above are its start."},
                adapts, [last](Problem& problem, bool on) {
                  if (problem.adapt) *last = *problem.adapt;
                  problem.adapt = on ? std::optional(*last) : std::nullopt;
                });
  addNumber(form,
            {"adapt.tolerance", "Tolerance", "The most that the sharp bound may be at the end.", adapts},
            MEMBER(adapt->tolerance));
  addFlag(form, {"adapt.space", "Adapt the mesh", {}, adapts}, MEMBER(adapt->space));
  addFlag(form, {"adapt.time", "Adapt the time step", {}, adapts}, MEMBER(adapt->time));
  addCount(form, {"adapt.max_dofs", "Unknowns", "The most unknowns that a mesh may have.", adapts},
           MEMBER(adapt->maxDofs), 1, limits::unknowns);
  addOptionalNumber(form,
                    {"adapt.min_step", "Least step", "By default, a millionth of the end time.", adapts},
                    MEMBER(adapt->minStep));
}

void addEnclosureRows(Form& form) {
  const auto own = [](const Problem& problem) { return problem.enclosure.has_value(); };
  form.addCheck({"enclosure.enabled", "Own settings for the error’s band",
                 "They are saved with the problem, and the command line then encloses its true error too."},
                own, [](Problem& problem, bool on) {
                  problem.enclosure = on ? std::optional(enclosureSettingsOf(problem)) : std::nullopt;
                });
  addNumber(form, {"enclosure.accuracy", "Width", "The width wanted: (high − low)/(high + low).", own},
            MEMBER(enclosure->accuracy));
  addCount(form, {"enclosure.max_dofs", "Unknowns", "The most unknowns that the companion may have.", own},
           MEMBER(enclosure->maxDofs), 1, limits::unknowns);
  const auto addByHand = [&](const QString& key, const QString& label,
                             std::optional<int> EnclosureSettings::*member) {
    form.addText(
            {key, label, "Fixes the companion by hand. There is then one pass, however wide its band.", own},
            [member](const Problem& problem) {
              const std::optional<int> value = problem.enclosure.value_or(EnclosureSettings()).*member;
              return value ? QString::number(*value) : QString();
            },
            [member](Problem& problem, const QString& text) {
              if (problem.enclosure)
                *problem.enclosure.*member =
                    text.isEmpty() ? std::nullopt : std::optional(parseCount(text, 1, limits::steps));
            })
        ->setPlaceholderText("automatic");
  };
  addByHand("enclosure.degree", "Degree", &EnclosureSettings::degree);
  addByHand("enclosure.steps", "Steps", &EnclosureSettings::steps);
}

void addLessonRows(Form& form) {
  addString(form, {"title", "Title"}, MEMBER(title), "Untitled");
  addString(form, {"lesson.watch", "Watch"}, MEMBER(lesson.watch), "what to watch");
  addString(form, {"lesson.change", "Change"}, MEMBER(lesson.change), "what to change");
  addString(form, {"lesson.expect", "Expect"}, MEMBER(lesson.expect), "what will happen");
}

QString domainSummary(const Problem& problem) {
  const Domain& domain = problem.domain;
  if (domain.mesh) return "mesh of " + countText(domain.mesh->cellCount(), "cell", "cells");
  if (domain.shapes.empty()) return "empty";
  const Box box = boundingBox(domain);
  return QString("%1, %2 × %3")
      .arg(domain.shapes.size() == 1 ? shapeName(domain.shapes[0])
                                     : countText(domain.shapes.size(), "shape", "shapes"))
      .arg(box.width(), 0, 'g', 3)
      .arg(box.height(), 0, 'g', 3);
}

QString meshSummary(const Problem& problem) {
  const MeshSettings& mesh = problem.mesh;
  QString degree = QString("degree %1").arg(mesh.degree);
  if (problem.adapt && problem.adapt->space) return "adapted, " + degree;
  if (mesh.grid) return QString("%1 × %2, ").arg(mesh.grid->front()).arg(mesh.grid->back()) + degree;
  return mesh.size ? QString("h = %1, ").arg(*mesh.size, 0, 'g', 3) + degree : degree;
}

QString timeSummary(const Problem& problem) {
  const TimeSettings& time = problem.time;
  const QString end = QString(" to %1").arg(time.nodes.empty() ? time.end : time.nodes.back(), 0, 'g', 4);
  if (problem.adapt && problem.adapt->time) return "adapted steps" + end;
  if (steppingOf(problem) == Stepping::formula) return "k(t)" + end;
  return countText(time.nodes.empty() ? time.steps : time.nodes.size() - 1, "step", "steps") + end;
}

QString methodSummary(const Problem& problem) {
  return schemeSummary(problem.method) + ", " +
         projectionNames[static_cast<int>(problem.method.projection)].section(' ', 0, 0);
}

QString estimatorSummary(const Problem& problem) {
  return ellipticNames[static_cast<int>(ellipticKindOf(problem))];
}

QString adaptSummary(const Problem& problem) {
  return problem.adapt ? QString("tolerance %1").arg(problem.adapt->tolerance) : "off";
}

}  // namespace wavebound
