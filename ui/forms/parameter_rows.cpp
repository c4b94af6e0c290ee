#include "ui/forms/parameter_rows.h"

#include <QHBoxLayout>
#include <QLabel>
#include <QPushButton>
#include <QSlider>
#include <QToolButton>

#include "solver/formula/formula.h"
#include "ui/base/number_text.h"
#include "ui/forms/form.h"
#include "ui/forms/text_box.h"
#include "ui/theme/controls.h"
#include "ui/theme/theme.h"

namespace wavebound {
namespace {

/// How a slider's positions map to round values.
class SliderScale {
 public:
  explicit SliderScale(const Parameter& parameter) : min_(parameter.min), max_(parameter.max) {
    const double reach = parameter.value == 0 ? 1 : std::abs(parameter.value);
    low_ = min_.value_or(std::min(parameter.value, max_.value_or(parameter.value)) - reach);
    high_ = max_.value_or(std::max(parameter.value, low_) + reach);
    // Whole bounds a few apart suggest a count, such as a mode number.
    const auto whole = [](double value) { return value == std::floor(value); };
    counts_ = min_ && max_ && whole(low_) && whole(high_) && whole(parameter.value) && high_ - low_ >= 3 &&
              high_ - low_ <= finePositions;
  }

  bool suits(const Parameter& parameter) const {
    return parameter.min == min_ && parameter.max == max_ && (min_ || parameter.value >= low_) &&
           (max_ || parameter.value <= high_) && (!counts_ || parameter.value == std::floor(parameter.value));
  }
  bool usable() const { return high_ > low_ && std::isfinite(high_ - low_); }
  int lastPosition() const { return counts_ ? static_cast<int>(high_ - low_) : finePositions; }

  int positionOf(double value) const {
    if (!usable()) return 0;
    value = std::clamp(value, low_, high_);
    const double share =
        logarithmic() ? std::log(value / low_) / std::log(high_ / low_) : (value - low_) / (high_ - low_);
    return std::isfinite(share) ? qRound(share * lastPosition()) : 0;
  }

  double valueAt(int position) const {
    if (position == 0 || position == lastPosition()) return position == 0 ? low_ : high_;
    const double share = static_cast<double>(position) / lastPosition();
    const double unit = std::pow(10.0, std::floor(std::log10((high_ - low_) / lastPosition())));
    return std::clamp(logarithmic() ? rounded(low_ * std::pow(high_ / low_, share), 3)
                                    : nearestMultiple(low_ + share * (high_ - low_), unit),
                      low_, high_);
  }

 private:
  static constexpr int finePositions = 100;
  bool logarithmic() const { return !counts_ && low_ > 0 && high_ >= 100 * low_; }

  std::optional<double> min_;
  std::optional<double> max_;
  double low_;
  double high_;
  bool counts_;
};

void addParameter(Form& form, Document& document, std::size_t index) {
  const Parameter initial = document.problem().parameters[index];
  const QString name = QString::fromStdString(initial.name);
  const QString key = "parameters." + name;
  const auto exists = [index, initial](const Problem& problem) {
    return index < problem.parameters.size() && problem.parameters[index].name == initial.name;
  };

  auto* slider = new QSlider(Qt::Horizontal);
  slider->setObjectName(key + " slider");
  slider->setAccessibleName(name);
  ignoreWheel(slider);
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

  const auto scale = std::make_shared<SliderScale>(initial);
  form.follow([=](const Problem& problem) {
    if (!exists(problem)) return;
    const Parameter& parameter = problem.parameters[index];
    if (!scale->suits(parameter)) *scale = SliderScale(parameter);
    const QSignalBlocker quiet(slider);
    slider->setEnabled(scale->usable());
    slider->setRange(0, scale->lastPosition());
    slider->setPageStep(std::max(1, scale->lastPosition() / 10));
    if (scale->valueAt(slider->value()) != parameter.value)
      slider->setValue(scale->positionOf(parameter.value));
  });
  QObject::connect(slider, &QSlider::valueChanged, &form, [=, &document](int position) {
    document.edit(
        "change " + name,
        [&](Problem& problem) { problem.parameters[index].value = scale->valueAt(position); }, key);
  });
  QObject::connect(slider, &QSlider::sliderReleased, &document, &Document::finishMerging);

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
  box->setPlaceholderText("new slider, such as c = 2");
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
