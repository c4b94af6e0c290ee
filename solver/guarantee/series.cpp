#include "solver/guarantee/series.h"

#include "solver/formula/bessel.h"

namespace wavebound {

using namespace symbolic;

namespace {

using Bounds = Series::Bounds;
constexpr double infinity = std::numeric_limits<double>::infinity();

/// Arithmetic on bounds, up to the coefficient `order`. A NaN, from 0·∞, stands for ∞.
struct Algebra {
  int order;

  /// Σ aⱼ bₖ₋ⱼ for j from `first` to `last`
  static double convolution(const Bounds& a, const Bounds& b, int k, int first, int last) {
    double total = 0;
    for (int j = first; j <= last; ++j) total += a[j] * b[k - j];
    return total;
  }

  /// Coefficient k of g, where g′ = w·a′.
  static double integral(const Bounds& a, const Bounds& w, int k) {
    double total = 0;
    for (int j = 1; j <= k; ++j) total += j * a[j] * w[k - j];
    return total / k;
  }

  Bounds sum(const Bounds& a, const Bounds& b) const {
    Bounds g{};
    for (int k = 0; k <= order; ++k) g[k] = a[k] + b[k];
    return g;
  }

  Bounds scaled(double factor, const Bounds& a) const {
    Bounds g{};
    for (int k = 0; k <= order; ++k) g[k] = factor * a[k];
    return g;
  }

  Bounds product(const Bounds& a, const Bounds& b) const {
    Bounds g{};
    for (int k = 0; k <= order; ++k) g[k] = convolution(a, b, k, 0, k);
    return g;
  }

  /// a/b, where |b| ≥ least and |a/b| ≤ size.
  Bounds quotient(const Bounds& a, const Bounds& b, double least, double size) const {
    Bounds g{size};
    for (int k = 1; k <= order; ++k) g[k] = (a[k] + convolution(b, g, k, 1, k)) / least;
    return g;
  }

  /// g′ = w·a′
  Bounds primitive(const Bounds& a, const Bounds& w, double size) const {
    Bounds g{size};
    for (int k = 1; k <= order; ++k) g[k] = integral(a, w, k);
    return g;
  }

  /// g′ = ±g·a′
  Bounds exponential(const Bounds& a, double size) const {
    Bounds g{size};
    for (int k = 1; k <= order; ++k) g[k] = integral(a, g, k);
    return g;
  }

  /// tan and tanh: g′ = (1 ± g²)a′, where |1 ± g²| ≤ slope.
  Bounds tangent(const Bounds& a, double size, double slope) const {
    Bounds g{size};
    Bounds w{slope};
    for (int k = 1; k <= order; ++k) {
      g[k] = integral(a, w, k);
      w[k] = convolution(g, g, k, 0, k);
    }
    return g;
  }

  /// a^p for |a| in `base`, by a·g′ = p·g·a′.
  Bounds power(const Bounds& a, Interval base, double p) const {
    Bounds g{std::pow(p > 0 ? base.high : base.low, p)};
    g[1] = std::abs(p) * std::pow(p > 1 ? base.high : base.low, p - 1) * a[1];
    for (int k = 2; k <= order; ++k) {
      for (int j = 1; j <= k; ++j) g[k] += std::abs(p * j - (k - j)) * a[j] * g[k - j];
      g[k] /= k * base.low;
    }
    return g;
  }

  Bounds logarithm(const Bounds& a, double least) const {
    return primitive(a, quotient({}, a, least, 1 / least),
                     std::max(std::abs(std::log(least)), std::abs(std::log(a[0]))));
  }

  /// Every derivative of Jᵥ for a whole ν, and of Γ(ν + 1)(2/z)^ν Jᵥ(z) for ν ≥ −½, is at most 1.
  Bounds bessel(const Bounds& a, Interval z, double nu) const {
    if (nu == std::floor(nu)) return exponential(a, 1);
    if (nu >= -0.5) return product(power(a, z, nu), exponential(a, std::pow(2, -nu) / std::tgamma(nu + 1)));
    if (nu < -8) return jump();
    return sum(scaled(2 * std::abs(nu + 1), product(power(a, z, -1), bessel(a, z, nu + 1))),
               bessel(a, z, nu + 2));
  }

  /// For a ≥ least. Each order is a primitive of the next, of which one coefficient fewer is needed.
  Bounds radial(const Bounds& a, double least, double nu) const {
    Bounds g{largestRadialBessel(nu + order, least)};
    for (int above = order - 1; above >= 0; --above) {
      const Algebra lower{order - above};
      g = lower.primitive(a, lower.scaled(0.25 / (nu + above + 1), g),
                          largestRadialBessel(nu + above, least));
    }
    return g;
  }

  /// One of the two, though which is not known.
  Bounds either(const Bounds& a, const Bounds& b) const {
    Bounds g{};
    for (int k = 0; k <= order; ++k) g[k] = std::isnan(a[k]) ? a[k] : std::max(b[k], a[k]);
    return g;
  }

  static Bounds jump() {
    Bounds g;
    g.fill(infinity);
    return g;
  }

  static Bounds kink(double slope) {
    Bounds g = jump();
    g[1] = slope;
    return g;
  }
};

/// The operations that choose between branches. Only a choice that changes along `variables` is rough.
Bounds boundsOfSwitch(const Algebra& algebra, const Ranges& ranges, Id id, const std::vector<Bounds>& known,
                      unsigned variables) {
  const Node& node = ranges.nodes()[id];
  const auto [a, b, c] = node.operands;
  const Interval first = ranges[a].values;
  // An operand that keeps its value may still come to have none.
  const auto isSteady = [&](Id operand) {
    return operand == none || (ranges.nodes()[operand].variables & variables) == 0 ||
           (known[operand][1] == 0 && !ranges[operand].partial);
  };
  switch (node.op) {
    case Op::abs:
      return first.low < 0 && first.high > 0 ? Algebra::kink(known[a][1]) : known[a];
    case Op::min:
    case Op::max: {
      const bool below = first.high <= ranges[b].values.low;
      if (below || ranges[b].values.high <= first.low) return known[below == (node.op == Op::min) ? a : b];
      return Algebra::kink(algebra.either(known[a], known[b])[1]);
    }
    case Op::select: {
      if (first.least() > 0) return known[b];
      if (first.largest() == 0 && !ranges[a].partial) return known[c];
      return isSteady(a) ? algebra.either(known[b], known[c]) : Algebra::jump();
    }
    default:
      return isSteady(a) && isSteady(b) ? Bounds{} : Algebra::jump();
  }
}

/// atan2(a, b)′ = (b·a′ − a·b′)/(a² + b²)
Bounds boundsOfAngle(const Algebra& algebra, const Bounds& a, const Bounds& b, Interval y, Interval x) {
  if (y.least() == 0 && x.low <= 0) return Algebra::jump();
  const double least = y.least() * y.least() + x.least() * x.least();
  const Bounds square = algebra.sum(algebra.product(a, a), algebra.product(b, b));
  return algebra.sum(algebra.primitive(a, algebra.quotient(b, square, least, b[0] / least), 0),
                     algebra.primitive(b, algebra.quotient(a, square, least, a[0] / least), 0));
}

Bounds boundsOf(const Algebra& algebra, const Ranges& ranges, Id id, const std::vector<Bounds>& known,
                unsigned variables) {
  const Node& node = ranges.nodes()[id];
  const Id second = node.operands[1] == none ? node.operands[0] : node.operands[1];
  const Bounds& a = known[node.operands[0]];
  const Bounds& b = known[second];
  const Interval first = ranges[node.operands[0]].values;
  const Interval base{first.least(), first.largest()};
  const double size = ranges[id].values.largest();
  const auto isSteady = [&](Id operand) { return (ranges.nodes()[operand].variables & variables) == 0; };
  const double constant = ranges.nodes()[second].value;
  switch (node.op) {
    case Op::add:
    case Op::subtract:
      return algebra.sum(a, b);
    case Op::multiply:
      if (isSteady(node.operands[0])) return algebra.scaled(a[0], b);
      return isSteady(second) ? algebra.scaled(b[0], a) : algebra.product(a, b);
    case Op::divide:
      return algebra.quotient(a, b, ranges[second].values.least(), size);
    case Op::sqrt:
      return algebra.power(a, {std::max(first.low, 0.0), base.high}, 0.5);
    case Op::integerPower:
      if (constant < 0) return algebra.power(a, base, constant);
      return powerBySquaring(a, static_cast<int>(constant),
                             [&](const Bounds& p, const Bounds& q) { return algebra.product(p, q); });
    case Op::power:
      if (ranges.nodes()[second].op == Op::constant) return algebra.power(a, base, constant);
      return algebra.exponential(algebra.product(b, algebra.logarithm(a, std::max(first.low, 0.0))), size);
    case Op::atan2:
      return boundsOfAngle(algebra, a, b, first, ranges[second].values);
    case Op::besselj:
      return algebra.bessel(a, base, constant);
    case Op::radial:
      return algebra.radial(a, base.low, constant);
    case Op::sin:
    case Op::cos:
      return algebra.exponential(a, 1);
    case Op::sinh:
    case Op::cosh:
      return algebra.exponential(a, std::cosh(base.high));
    case Op::exp:
      return algebra.exponential(a, size);
    case Op::tan:
      return algebra.tangent(a, size, 1 + size * size);
    case Op::tanh:
      return algebra.tangent(a, size, std::pow(std::cosh(base.low), -2));
    case Op::log:
      return algebra.logarithm(a, base.low);
    case Op::atan:
      return boundsOfAngle(algebra, a, {1}, first, {1, 1});
    case Op::asin:
    case Op::acos: {
      const Interval rest{std::max(0.0, 1 - base.high * base.high), 1};
      return algebra.primitive(a, algebra.power(algebra.product(a, a), rest, -0.5), size);
    }
    default:
      return boundsOfSwitch(algebra, ranges, id, known, variables);
  }
}

/// The least of the remainders so far, and of half the range.
template <class Remainder>
Series::Distances distancesBy(const Ranges& ranges, int degree, const Remainder& remainder) {
  Series::Distances distances{};
  double least = std::fmin(ranges.all().back().values.width() / 2, infinity);
  for (int j = 0; j <= Series::highestDegree; ++j)
    distances[j] = least = j <= degree ? std::fmin(least, remainder(j + 1)) : least;
  return distances;
}

}  // namespace

// Taylor's remainder; or the next one, with each power xⁱyʲ of order k lowered by Chebyshev's polynomials,
// which leaves at most 2²⁻ᵏ of it.
Series::Distances Series::inSpace(const Ranges& ranges, Point reach, int degree) {
  degree = std::min(degree, highestDegree);
  const Bounds c =
      expand(ranges, {reach.x, reach.y, 0}, maskOf(Variable::x) | maskOf(Variable::y), degree + 2);
  return distancesBy(ranges, degree,
                     [&](int k) { return std::fmin(c[k], std::ldexp(c[k], 2 - k) + c[k + 1]); });
}

// The error of interpolation at Chebyshev's points.
Series::Distances Series::inTime(const Ranges& ranges, double reach, int degree) {
  degree = std::min(degree, highestDegree);
  const Bounds c = expand(ranges, {0, 0, reach}, maskOf(Variable::t), degree + 1);
  return distancesBy(ranges, degree, [&](int k) { return std::ldexp(c[k], 1 - k); });
}

Bounds Series::expand(const Ranges& ranges, const std::array<double, 3>& reach, unsigned variables,
                      int order) {
  const std::vector<Node>& nodes = ranges.nodes();
  // A polynomial has no pole, even where it does not vary.
  if (!ranges.all().back().values.bounded()) return Algebra::jump();
  if ((nodes.back().variables & variables) == 0 || reach == std::array<double, 3>{}) return {};
  const Algebra algebra{order};
  bounds_.resize(nodes.size());
  for (Id id = 0; id < static_cast<Id>(nodes.size()); ++id) {
    const Node& node = nodes[id];
    const Interval values = ranges[id].values;
    if ((node.variables & variables) == 0 || values.low == values.high) {
      bounds_[id] = {};
    } else if (node.op <= Op::t) {
      bounds_[id] = {0, reach[static_cast<int>(node.op) - static_cast<int>(Op::x)]};
    } else {
      bounds_[id] = boundsOf(algebra, ranges, id, bounds_, variables);
    }
    bounds_[id][0] = values.largest();
  }
  work_ += static_cast<double>(nodes.size()) * (1 + algebra.order * algebra.order / 80.0);
  return bounds_.back();
}

}  // namespace wavebound
