#pragma once

#include <QString>
#include <vector>

namespace wavebound {

/// The shortest text that reads back as the same number, with a decimal point in every locale.
QString numberText(double value);
/// A count with its noun, such as "1 step" or "2,500 steps".
QString countText(std::size_t count, const char* one, const char* many);

/// `value` to so many significant digits.
double rounded(double value, int digits);
/// The multiple of `unit` nearest to `value`, as a short decimal: 0.3, not 0.30000000000000004.
double nearestMultiple(double value, double unit);

/// A number or a constant formula, such as "1/3" or "2*π". Like the others, it throws InputError without a
/// place.
double parseNumber(const QString& text);
int parseCount(const QString& text, int least, int most);

/// Numbers parted by spaces, semicolons or commas. A comma that may be a decimal one is refused.
std::vector<double> parseNumbers(const QString& text);

}  // namespace wavebound
