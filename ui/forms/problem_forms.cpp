#include "ui/forms/problem_forms.h"

#include "solver/base/limits.h"
#include "solver/problem/check.h"
#include "solver/problem/schemes.h"
#include "ui/document/domain_edits.h"
#include "ui/forms/member_rows.h"
#include "ui/forms/scheme_rows.h"
#include "ui/run/enclosure_runner.h"

namespace wavebound {
namespace {

const QStringList projectionNames{"L² projection", "Ritz projection", "interpolation"};
const QStringList ellipticNames{"explicit", "residual", "enriched", "flux"};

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
