#include "ui/forms/slider_bar.h"

#include <QHBoxLayout>
#include <QLabel>
#include <QSlider>

#include "ui/base/number_text.h"
#include "ui/document/document.h"
#include "ui/forms/parameter_slider.h"
#include "ui/theme/controls.h"
#include "ui/theme/theme.h"

namespace wavebound {
namespace {

QStringList namesOf(const Problem& problem) {
  constexpr int mostSliders = 4;
  QStringList names;
  for (const Parameter& parameter : problem.parameters) {
    if (names.size() < mostSliders) names << QString::fromStdString(parameter.name);
  }
  return names;
}

}  // namespace

SliderBar::SliderBar(Document* document) : document_(document) {
  (new QHBoxLayout(this))->setContentsMargins(12, 2, 12, 6);
  connect(document, &Document::problemChanged, this, [this](Document::Change change) {
    if (change == Document::Change::replaced || names_ != namesOf(document_->problem())) rebuild();
  });
  rebuild();
}

void SliderBar::setWanted(bool wanted) {
  wanted_ = wanted;
  setVisible(wanted && !names_.isEmpty());
}

void SliderBar::rebuild() {
  names_ = namesOf(document_->problem());
  delete std::exchange(content_, new QWidget);
  layout()->addWidget(content_);
  auto* row = new QHBoxLayout(content_);
  row->setContentsMargins({});
  for (int index = 0; index < names_.size(); ++index) {
    QSlider* slider = makeParameterSlider(*document_, index);
    slider->setObjectName("bar slider " + names_[index]);
    slider->setMaximumWidth(360);
    QLabel* label = makeNote("bar value", Role::heading);
    label->setWordWrap(false);
    label->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);  // a new value must not move the slider
    const auto showValue = [this, label, index] {
      const std::vector<Parameter>& parameters = document_->problem().parameters;
      if (index < std::ssize(parameters))
        label->setText(names_[index] + " = " + numberText(rounded(parameters[index].value, 6)));
    };
    showValue();
    connect(document_, &Document::problemChanged, label, showValue);
    row->addWidget(slider, 1);
    row->addWidget(label, 1);
  }
  setWanted(wanted_);
}

}  // namespace wavebound
