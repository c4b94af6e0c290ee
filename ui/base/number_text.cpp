#include "ui/base/number_text.h"

#include <QLocale>
#include <QRegularExpression>
#include <cmath>

#include "solver/base/errors.h"
#include "solver/base/text.h"
#include "solver/formula/formula.h"

namespace wavebound {

QString numberText(double value) {
  const bool plain = value == 0 || (std::abs(value) >= 1e-5 && std::abs(value) < 1e12);
  return QString::number(value + 0.0, plain ? 'f' : 'g', QLocale::FloatingPointShortest);
}

QString countText(std::size_t count, const char* one, const char* many) {
  return QString::fromStdString(formatCount(static_cast<std::int64_t>(count))) + ' ' +
         (count == 1 ? one : many);
}

double rounded(double value, int digits) { return QString::number(value, 'g', digits).toDouble(); }

double nearestMultiple(double value, double unit) { return rounded(std::round(value / unit) * unit, 15); }

double parseNumber(const QString& text) {
  if (text.trimmed().isEmpty()) throw InputError("", "Type a number.");
  std::optional<double> value;
  try {
    value = Formula::parse(text.toStdString()).constant();
  } catch (const InputError& error) {
    // Advice on names offers variables and parameters, which a number cannot use.
    if (!error.cause().starts_with("Unknown name")) throw;
    throw InputError("", "Type a number, such as 0.5 or 2*pi.");
  }
  if (!value) throw InputError("", "This must be a number, so it cannot depend on x, y or t.");
  if (!std::isfinite(*value)) throw InputError("", "This is not a finite number.");
  return *value;
}

int parseCount(const QString& text, int least, int most) {
  // "2.000" is two thousand in much of the world, and must not pass for two.
  static const QRegularExpression grouped(R"(^[1-9]\d{0,2}([.,'’\p{Zs}]\d{3})+$)");
  static const QRegularExpression separator(R"(\D)");
  if (grouped.match(text.trimmed()).hasMatch()) {
    throw InputError("", "Write it without separators: " + QString(text).remove(separator).toStdString());
  }
  const double value = parseNumber(text);
  if (value != std::floor(value) || value < least || value > most) {
    throw InputError("", "Type a whole number from " + formatCount(least) + " to " + formatCount(most) + ".");
  }
  return static_cast<int>(value);
}

std::vector<double> parseNumbers(const QString& text) {
  static const QRegularExpression separator(R"(,?([\s\p{Zs};]+|$))");
  QStringList parts = text.split(separator, Qt::SkipEmptyParts);
  if (parts.size() == 1 && (text.count(',') > 1 || text.contains('.'))) parts = parts[0].split(',');
  std::vector<double> numbers;
  for (const QString& part : parts) numbers.push_back(parseNumber(part));
  return numbers;
}

}  // namespace wavebound
