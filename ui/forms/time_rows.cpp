#include "ui/forms/time_rows.h"

#include <QLabel>

#include "solver/base/limits.h"
#include "solver/base/text.h"
#include "solver/problem/time_grid.h"
#include "ui/base/number_text.h"
#include "ui/forms/key_rows.h"
#include "ui/forms/step_preview.h"
#include "ui/forms/text_box.h"
#include "ui/theme/controls.h"
#include "ui/theme/theme.h"

namespace wavebound {
namespace {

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
  addKey(form, "time.end", std::not_fn(when(Stepping::list)));
  addKey(form, "time.steps", when(Stepping::equal));
  form.addText(
      captionOf("time.step", when(Stepping::formula)),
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

QString timeSummary(const Problem& problem) {
  const TimeSettings& time = problem.time;
  const QString end = QString(" to %1").arg(time.nodes.empty() ? time.end : time.nodes.back(), 0, 'g', 4);
  if (problem.adapt && problem.adapt->time) return "adapted steps" + end;
  if (steppingOf(problem) == Stepping::formula) return "k(t)" + end;
  return countText(time.nodes.empty() ? time.steps : time.nodes.size() - 1, "step", "steps") + end;
}

}  // namespace wavebound
