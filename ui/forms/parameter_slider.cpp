#include "ui/forms/parameter_slider.h"

#include <QSlider>

#include "ui/base/number_text.h"
#include "ui/document/document.h"
#include "ui/theme/controls.h"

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

}  // namespace

QSlider* makeParameterSlider(Document& document, std::size_t index) {
  const Parameter initial = document.problem().parameters[index];
  const QString name = QString::fromStdString(initial.name);
  auto* slider = new QSlider(Qt::Horizontal);
  slider->setAccessibleName(name);
  ignoreWheel(slider);

  const auto scale = std::make_shared<SliderScale>(initial);
  const auto follow = [=, &document] {
    const std::vector<Parameter>& parameters = document.problem().parameters;
    if (index >= parameters.size() || parameters[index].name != initial.name) return;
    const Parameter& parameter = parameters[index];
    if (!scale->suits(parameter)) *scale = SliderScale(parameter);
    const QSignalBlocker quiet(slider);
    slider->setEnabled(scale->usable());
    slider->setRange(0, scale->lastPosition());
    slider->setPageStep(std::max(1, scale->lastPosition() / 10));
    if (scale->valueAt(slider->value()) != parameter.value)
      slider->setValue(scale->positionOf(parameter.value));
  };
  follow();
  QObject::connect(&document, &Document::problemChanged, slider, follow);
  QObject::connect(slider, &QSlider::valueChanged, slider, [=, &document](int position) {
    document.edit(
        "change " + name,
        [&](Problem& problem) { problem.parameters[index].value = scale->valueAt(position); },
        "parameters." + name);
  });
  QObject::connect(slider, &QSlider::sliderReleased, &document, &Document::finishMerging);
  return slider;
}

}  // namespace wavebound
