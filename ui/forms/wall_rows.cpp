#include "ui/forms/wall_rows.h"

#include "solver/base/errors.h"
#include "solver/problem/wave_data.h"
#include "ui/forms/form.h"

namespace wavebound {
namespace {

/// The entry of the driven wall with this rank.
std::optional<std::size_t> drivenEntry(const Problem& problem, int rank) {
  for (std::size_t entry = 0; entry < problem.walls.size(); ++entry) {
    if (!isBlank(problem.walls[entry].value) && rank-- == 0) return entry;
  }
  return std::nullopt;
}

}  // namespace

void addDrivenWallRows(Form& form) {
  constexpr std::array labels{"g", "g₂", "g₃", "g₄", "g₅", "g₆"};
  for (int rank = 0; rank < std::ssize(labels); ++rank) {
    form.addText(
        {QString("driven wall %1").arg(rank + 1), labels[rank],
         QObject::tr("What drives a wall: u = g on a fixed one, a∂ₙu = g on a free one, and a∂ₙu + √a ∂u/∂t "
                     "= g on an open one."),
         [rank](const Problem& problem) { return drivenEntry(problem, rank).has_value(); }},
        [rank](const Problem& problem) {
          return QString::fromStdString(problem.walls[*drivenEntry(problem, rank)].value);
        },
        [rank](Problem& problem, const QString& text) {
          const std::optional<std::size_t> entry = drivenEntry(problem, rank);
          const std::string value = text.toStdString();
          if (isBlank(value))
            throw InputError(
                "", "Give a formula in x, y and t. To put the wall at rest, give it a kind in Draw.");
          if (value != exactValue) compileFormula(problem, "", value);
          if (entry) problem.walls[*entry].value = value;
        });
  }
}

}  // namespace wavebound
