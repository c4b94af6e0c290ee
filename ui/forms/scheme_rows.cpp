#include "ui/forms/scheme_rows.h"

#include <QComboBox>

#include "ui/base/number_text.h"
#include "ui/forms/form.h"
#include "ui/forms/key_rows.h"
#include "ui/forms/stable_step_note.h"
#include "ui/theme/controls.h"
#include "ui/theme/term_style.h"

namespace wavebound {
namespace {

/// An entry of the list.
struct Choice {
  Scheme scheme{};
  const NamedBeta* member = nullptr;  ///< null: the scheme has no β, or one without a name

  bool operator==(const Choice&) const = default;
};

Choice choiceOf(const Method& method) {
  for (const NamedBeta& member : traitsOf(method.scheme).betas) {
    if (std::abs(member.beta - method.beta) < 1e-9) return {method.scheme, &member};
  }
  return {method.scheme};
}

std::vector<Choice> allChoices() {
  std::vector<Choice> choices;
  for (int index = 0; index < schemeCount(); ++index) {
    const auto scheme = static_cast<Scheme>(index);
    for (const NamedBeta& member : traitsOf(scheme).betas) choices.push_back({scheme, &member});
    choices.push_back({scheme});
  }
  return choices;
}

QString nameOf(const Choice& choice) {
  const SchemeTraits& traits = traitsOf(choice.scheme);
  if (traits.betas.empty()) return toText(traits.name);
  return toText(traits.name) + ", " + (choice.member ? toText(choice.member->name) : "another β");
}

void apply(const Choice& choice, Method& method) {
  const SchemeTraits& traits = traitsOf(choice.scheme);
  method.scheme = choice.scheme;
  method.beta = traits.betas.empty() ? Method().beta
                : choice.member      ? choice.member->beta
                                     : (traits.betas.front().beta + traits.betas.back().beta) / 2;
  if (!traits.takesMeanForcing) method.forcing = Forcing::point;
}

/// "1/12" in place of its endless decimals.
QString fractionText(double value) {
  const QString decimal = numberText(value);
  const double parts = std::round(1 / value);
  return decimal.size() > 8 && 1 / parts == value ? "1/" + numberText(parts) : decimal;
}

}  // namespace

void addSchemeRows(Form& form) {
  const std::vector<Choice> choices = allChoices();
  QStringList names;
  for (const Choice& choice : choices) names << nameOf(choice);
  QComboBox* list = form.addChoice(
      captionOf("method.scheme"), names,
      [choices](const Problem& problem) {
        return static_cast<int>(std::ranges::find(choices, choiceOf(problem.method)) - choices.begin());
      },
      [choices](Problem& problem, int index) { apply(choices[index], problem.method); });
  for (int index = 0; index < list->count(); ++index)
    list->setItemData(index, plainTip(toText(traitsOf(choices[index].scheme).summary)), Qt::ToolTipRole);
  form.follow([list](const Problem& problem) {
    list->setToolTip(plainTip(toText(traitsOf(problem.method.scheme).summary)));
  });

  auto* note = new StableStepNote;
  form.addWidget({"stable step",
                  {},
                  "From the largest eigenvalue on the first mesh. A longer step still runs, and blows up.",
                  [](const Problem& problem) { return std::isfinite(stabilityLimitOf(problem.method)); }},
                 note);
  form.follow([note](const Problem& problem) { note->follow(problem); });
}

void addBetaRow(Form& form) {
  form.addText(
      captionOf("method.beta",
                [](const Problem& problem) { return !traitsOf(problem.method.scheme).betas.empty(); }),
      [](const Problem& problem) { return fractionText(problem.method.beta); },
      [](Problem& problem, const QString& text) { problem.method.beta = parseNumber(text); });
}

QString schemeSummary(const Method& method) {
  const SchemeTraits& traits = traitsOf(method.scheme);
  if (traits.betas.empty()) return toText(traits.key);
  const NamedBeta* member = choiceOf(method).member;
  return member ? toText(member->name) : "β = " + fractionText(method.beta);
}

}  // namespace wavebound
