#include "ui/forms/parameter_rows.h"

#include <QHBoxLayout>
#include <QLabel>
#include <QPushButton>
#include <QSlider>
#include <QToolButton>

#include "solver/formula/formula.h"
#include "ui/base/number_text.h"
#include "ui/forms/form.h"
#include "ui/forms/parameter_slider.h"
#include "ui/forms/text_box.h"
#include "ui/theme/controls.h"
#include "ui/theme/theme.h"

namespace wavebound {
namespace {

void addParameter(Form& form, Document& document, std::size_t index) {
  const Parameter initial = document.problem().parameters[index];
  const QString name = QString::fromStdString(initial.name);
  const QString key = "parameters." + name;
  const auto exists = [index, initial](const Problem& problem) {
    return index < problem.parameters.size() && problem.parameters[index].name == initial.name;
  };

  QSlider* slider = makeParameterSlider(document, index);
  slider->setObjectName(key + " slider");

  QToolButton* more = makeIconButton(key + " more", "more", "Set the range, or remove the parameter");
  more->setCheckable(true);
  auto* controls = new QWidget;
  auto* layout = new QHBoxLayout(controls);
  layout->setContentsMargins(0, 0, 0, 0);
  layout->setSpacing(2);
  layout->addWidget(slider);
  layout->addWidget(more);
  form.addText(
      {key, name, {}, exists},
      [index](const Problem& problem) { return numberText(problem.parameters[index].value); },
      [index](Problem& problem, const QString& text) {
        Parameter& parameter = problem.parameters[index];
        parameter.value = parseNumber(text);
        if (parameter.min) parameter.min = std::min(*parameter.min, parameter.value);
        if (parameter.max) parameter.max = std::max(*parameter.max, parameter.value);
      },
      controls);

  const auto unfolded = [=](const Problem& problem) { return more->isChecked() && exists(problem); };
  const auto addLimit = [&](const QString& label, std::optional<double> Parameter::*limit) {
    form.addText(
            {"the slider " + name + " " + label, label, "An end of the slider.", unfolded},
            [=](const Problem& problem) {
              const std::optional<double>& value = problem.parameters[index].*limit;
              return value ? numberText(*value) : QString();
            },
            [=](Problem& problem, const QString& text) {
              Parameter changed = problem.parameters[index];
              changed.*limit = text.isEmpty() ? std::nullopt : std::optional(parseNumber(text));
              if (changed.min.value_or(changed.value) > changed.value ||
                  changed.max.value_or(changed.value) < changed.value) {
                throw InputError(
                    "", "The range must hold the value, " + numberText(changed.value).toStdString() + ".");
              }
              problem.parameters[index] = changed;
            })
        ->setPlaceholderText("automatic");
  };
  addLimit("from", &Parameter::min);
  addLimit("to", &Parameter::max);
  auto* remove = new QPushButton("Remove the parameter");
  form.addWidget({"remove " + name, " ", {}, unfolded}, remove);
  QObject::connect(remove, &QPushButton::clicked, &form, [=, &document] {
    document.edit("remove " + name,
                  [&](Problem& problem) { problem.parameters.erase(problem.parameters.begin() + index); });
  });
  QObject::connect(more, &QToolButton::toggled, &form, [&form] {
    form.refresh();
    emit form.draftChanged();
  });
}

Parameter parseParameter(const QString& text, const Problem& problem) {
  Parameter parameter{text.section('=', 0, 0).trimmed().toStdString(), 1};
  if (const std::string fault = parameterNameFault(parameter.name); !fault.empty())
    throw InputError("", fault);
  for (const Parameter& other : problem.parameters) {
    if (other.name == parameter.name) throw InputError("", "There is a parameter of this name already.");
  }
  if (text.contains('=')) parameter.value = parseNumber(text.section('=', 1));
  return parameter;
}

}  // namespace

void addParameterRows(Form& form, Document& document) {
  // A generated file may have thousands, which no one slides.
  constexpr std::size_t mostSliders = 60;
  const std::size_t count = document.problem().parameters.size();
  for (std::size_t index = 0; index < std::min(count, mostSliders); ++index)
    addParameter(form, document, index);
  if (count > mostSliders) {
    form.addWidget({},
                   makeNote("", Role::muted, QString("and %1 more in the file").arg(count - mostSliders)));
  }
}

void addNewParameterRow(Form& form, Document& document) {
  auto* box = new TextBox;
  box->setPlaceholderText("new slider, such as b = 2");
  form.addWidget(
      {"new parameter", "+", "Type a name and a value, and press Enter. Formulas can then use the name."},
      box);
  QLabel* error = makeNote("", Role::error);
  form.addWidget({"new parameter fault"}, error);
  error->hide();
  const auto clear = [box, error] {
    box->showText({});
    error->hide();
  };
  QObject::connect(box, &TextBox::abandoned, &form, clear);
  QObject::connect(box, &TextBox::typed, error, &QWidget::hide);
  QObject::connect(box, &TextBox::entered, &form, [=, &document] {
    const QString text = box->toPlainText().trimmed();
    if (text.isEmpty()) return;
    try {
      document.edit("add a parameter",
                    [&](Problem& problem) { problem.parameters.push_back(parseParameter(text, problem)); });
      clear();
    } catch (const InputError& fault) {
      setNote(error, QString::fromStdString(fault.cause()));
    }
  });
}

}  // namespace wavebound
