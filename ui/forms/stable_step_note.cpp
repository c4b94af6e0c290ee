#include "ui/forms/stable_step_note.h"

#include "solver/base/text.h"
#include "solver/problem/schemes.h"
#include "solver/simulation/stable_step.h"
#include "ui/plot/scale.h"
#include "ui/theme/theme.h"

namespace wavebound {

StableStepNote::StableStepNote() {
  setTextFormat(Qt::PlainText);
  setWordWrap(true);
  setMinimumWidth(1);
  connect(&job_, &BackgroundJob::failed, this, [this] {
    asked_.reset();
    setText(tr("The largest stable step shows here once the problem is sound."));
  });
}

void StableStepNote::follow(const Problem& problem) {
  time_ = problem.time;
  const Problem wanted{.domain = problem.domain,
                       .mesh = problem.mesh,
                       .parameters = problem.parameters,
                       .data = {.a = problem.data.a},
                       .method = problem.method,
                       .walls = problem.walls,
                       .media = problem.media};
  if (std::exchange(asked_, wanted) != wanted) {
    step_.reset();
    job_.cancel();
    if (std::isinf(stabilityLimitOf(problem.method))) return;
    job_.start([this, problem](const BackgroundJob::Context& context) {
      context.post([this, step = largestStableStep(problem, context.stop)] {
        step_ = step;
        describe();
      });
    });
  }
  describe();
}

void StableStepNote::describe() {
  if (!step_) {
    setRole(this, Role::muted);
    return setText(tr("Finding the largest stable step…"));
  }
  QString text = tr("The largest stable step is %1").arg(prettyNumber(*step_));
  const double needed = std::floor(time_.end / *step_) + 1;
  const bool unstable = time_.steps > 0 && time_.steps < needed;
  if (needed > 1 && needed < 1e15)
    text += tr(", which takes %1 equal steps").arg(QString::fromStdString(formatCount(std::llround(needed))));
  setRole(this, unstable ? Role::warning : Role::muted);
  setText(text + (unstable ? tr(". With fewer, as now, the wave blows up.") : "."));
}

}  // namespace wavebound
