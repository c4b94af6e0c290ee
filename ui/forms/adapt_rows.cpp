#include "ui/forms/adapt_rows.h"

#include <QLabel>

#include "solver/base/errors.h"
#include "solver/problem/keys.h"
#include "ui/base/number_text.h"
#include "ui/forms/form.h"
#include "ui/forms/key_rows.h"
#include "ui/theme/controls.h"
#include "ui/theme/theme.h"

namespace wavebound {

void addAdaptRows(Form& form) {
  const auto adapts = [](const Problem& problem) { return problem.adapt.has_value(); };
  const auto toError = [](const Problem& problem) { return problem.adapt && problem.adapt->error; };
  const auto toTolerance = [](const Problem& problem) {
    return problem.adapt && (!problem.adapt->error || problem.adapt->tolerance != 0);
  };
  const auto last = std::make_shared<AdaptSettings>(AdaptSettings{.tolerance = 0.1});
  form.addCheck({"adapt.enabled", "Adapt to meet a tolerance",
                 "The solver chooses meshes and steps. Those given above are its start."},
                toTolerance, [last](Problem& problem, bool on) {
                  if (problem.adapt && !problem.adapt->error) *last = *problem.adapt;
                  problem.adapt = on ? std::optional(*last) : std::nullopt;
                });
  form.addText(
      captionOf("adapt.tolerance", toTolerance),
      [](const Problem& problem) { return numberText(problem.adapt->tolerance); },
      [](Problem& problem, const QString& text) {
        if (text.contains('%')) {
          throw InputError(
              "",
              "The tolerance is a plain number, for the bound. For a true error of some percent, "
              "use “Accurate to”, at the foot of the right column.");
        }
        problem.adapt->tolerance = parseNumber(text);
      });
  form.addWidget(
      {"adapt difference"},
      makeNote(
          "", Role::muted,
          QObject::tr(
              "A tolerance limits the sharp bound, which may lie far above the error, and keeps the degree. "
              "“Accurate to”, in the right column, limits the true error as a share of the wave, "
              "and usually costs far less.")));
  addKey(form, "adapt.degree", toError);
  for (const char* key : {"adapt.space", "adapt.time", "adapt.max_dofs", "adapt.min_step"})
    addKey(form, key, adapts);
}

QString adaptSummary(const Problem& problem) {
  if (!problem.adapt) return QObject::tr("off");
  return problem.adapt->error ? QObject::tr("accurate to %1%").arg(100 * *problem.adapt->error)
                              : QObject::tr("tolerance %1").arg(problem.adapt->tolerance);
}

}  // namespace wavebound
