#include "ui/editor/medium_rows.h"

#include <QPushButton>
#include <QRegularExpression>

#include "solver/problem/check.h"
#include "solver/problem/wave_data.h"
#include "ui/base/number_text.h"
#include "ui/editor/drawing.h"
#include "ui/forms/form.h"
#include "ui/forms/text_box.h"

namespace wavebound {
namespace {

constexpr const char* speedRow = "medium speed";
constexpr const char* dampingRow = "medium damping";

/// What stands between `head` and `tail`, if the text has them and its brackets pair up there.
std::optional<QString> between(const QString& text, const QString& head, const QString& tail) {
  if (!text.startsWith(head) || !text.endsWith(tail)) return std::nullopt;
  QString inner = text.mid(head.size()).chopped(tail.size());
  int depth = 0;
  for (const QChar letter : std::as_const(inner)) {
    depth += static_cast<int>(letter == '(') - static_cast<int>(letter == ')');
    if (depth < 0) return std::nullopt;
  }
  return inner;
}

bool isOneWord(const QString& text) {
  static const QRegularExpression word(R"(^([\d.]+|[A-Za-z_]\w*)$)");
  return word.match(text).hasMatch();
}

/// The file holds a, the square of the speed. These two undo each other.
QString speedFrom(const QString& a) {
  if (a.endsWith("^2") && isOneWord(a.chopped(2))) return a.chopped(2);
  bool isNumber = false;
  const double root = std::sqrt(a.toDouble(&isNumber));
  if (isNumber && root > 0 && rounded(root, 6) == rounded(root, 14)) return numberText(rounded(root, 6));
  return a.isEmpty() ? a : between(a, "(", ")^2").value_or("sqrt(" + a + ")");
}

QString squareOf(const QString& speed) {
  if (isOneWord(speed)) return speed + "^2";
  return speed.isEmpty() ? speed : between(speed, "sqrt(", ")").value_or("(" + speed + ")^2");
}

std::optional<double> constantSpeed(const Medium& medium) {
  try {
    const double a = parseNumber(QString::fromStdString(medium.a));
    return a > 0 ? std::optional(std::sqrt(a)) : std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

void makeSlider(Problem& problem, Medium& medium) {
  const double speed = rounded(constantSpeed(medium).value_or(1), 12);
  std::string name = "speed";
  for (int number = 2; std::ranges::count(problem.parameters, name, &Parameter::name) > 0; ++number)
    name = "speed" + std::to_string(number);
  problem.parameters.push_back({name, speed, rounded(speed / 2, 2), rounded(3 * speed, 2)});
  medium.a = name + "^2";
}

}  // namespace

void addMediumRows(Form& form, Drawing& drawing) {
  const auto shown = [&drawing](const Problem&) { return drawing.selectedMedium() >= 0; };
  const auto mediumIn = [&drawing](auto& problem) -> auto& {
    return problem.media[drawing.selectedMedium()];
  };
  form.addText(
          {speedRow, QObject::tr("Speed"),
           QObject::tr("The wave speed √a in this medium: a number, or a formula in x, y and the sliders."),
           shown},
          [=](const Problem& problem) { return speedFrom(QString::fromStdString(mediumIn(problem).a)); },
          [=](Problem& problem, const QString& text) { mediumIn(problem).a = squareOf(text).toStdString(); })
      ->setPlaceholderText(QObject::tr("as outside"));
  auto* slider = new QPushButton(QObject::tr("Make the speed a slider"));
  form.addWidget({"speed slider",
                  {},
                  QObject::tr("The slider appears on the left, and stays there during a run"),
                  [=](const Problem& problem) { return shown(problem) && constantSpeed(mediumIn(problem)); }},
                 slider);
  QObject::connect(slider, &QPushButton::clicked, &form, [=, &drawing] {
    drawing.document().edit(QObject::tr("add a slider"),
                            [&](Problem& problem) { makeSlider(problem, mediumIn(problem)); });
  });
  form.addText(
          {dampingRow, QObject::tr("Damping"),
           QObject::tr("c in this medium. Waves in it lose height like exp(−ct/2)."), shown},
          [=](const Problem& problem) { return QString::fromStdString(mediumIn(problem).damping); },
          [=](Problem& problem, const QString& text) { mediumIn(problem).damping = text.toStdString(); })
      ->setPlaceholderText(QObject::tr("as outside"));
}

std::vector<InputError> faultsOfMediumRows(const Problem& draft, int medium) {
  std::vector<InputError> faults;
  if (medium < 0) return faults;
  for (const InputError& fault : findFaults(draft)) {
    if (fault.place() == keyOfMedium(medium) + ".a") faults.emplace_back(speedRow, fault.cause());
    if (fault.place() == keyOfMedium(medium) + ".damping") faults.emplace_back(dampingRow, fault.cause());
  }
  return faults;
}

}  // namespace wavebound
