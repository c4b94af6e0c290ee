#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace wavebound {

enum class Variable { x, y, t };

using ParameterValues = std::map<std::string, double, std::less<>>;

namespace symbolic {
struct Expression;
}

/// An immutable function of x, y and t. Cheap to copy and safe to share between threads.
class Formula {
 public:
  explicit Formula(double constant = 0);
  explicit Formula(symbolic::Expression expression);

  /// Parameters become constants. Throws InputError, without a place, that shows the fault and its fix.
  static Formula parse(std::string_view text, const ParameterValues& parameters = {});

  double operator()(double x, double y, double t) const;

  /// Exact, and taken piece by piece across the switches of `if`, `abs`, `min` and the like.
  Formula derivative(Variable variable) const;

  bool dependsOn(Variable variable) const;
  std::optional<double> constant() const;
  const symbolic::Expression& expression() const { return *expression_; }

  friend Formula operator+(const Formula& a, const Formula& b);
  friend Formula operator-(const Formula& a, const Formula& b);
  friend Formula operator*(const Formula& a, const Formula& b);

 private:
  std::shared_ptr<const symbolic::Expression> expression_;
};

/// Why a parameter cannot have this name; empty if it can.
std::string parameterNameFault(std::string_view name);

}  // namespace wavebound
