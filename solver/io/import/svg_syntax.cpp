#include "solver/io/import/svg_syntax.h"

#include <charconv>
#include <numbers>

#include "solver/base/errors.h"
#include "solver/io/import/outlines.h"
#include "solver/io/import/scanner.h"

namespace wavebound::importing {
namespace {

constexpr double pi = std::numbers::pi;

/// Numbers need no blank between them where a sign or a second point tells them apart: "1.5.5-2".
class Tokens {
 public:
  explicit Tokens(std::string_view text) : rest_(text) {}

  bool atEnd() {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(" \t\r\n,"), rest_.size()));
    return rest_.empty();
  }
  bool atLetter() { return !atEnd() && std::isalpha(static_cast<unsigned char>(rest_.front())) != 0; }
  std::string_view rest() const { return rest_; }

  char character() {
    if (atEnd()) refuse();
    const char found = rest_.front();
    rest_.remove_prefix(1);
    return found;
  }
  bool flag() {
    if (atEnd() || (rest_.front() != '0' && rest_.front() != '1')) refuse();
    return character() == '1';
  }
  double number() {
    if (!atEnd() && rest_.front() == '+') rest_.remove_prefix(1);
    double value = 0;
    const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), value);
    if (error != std::errc() || !std::isfinite(value)) refuse();
    rest_.remove_prefix(end - rest_.data());
    return value;
  }
  Point point() { return {number(), number()}; }
  std::string_view unit() {
    const std::string_view found = rest_.substr(0, rest_.find_first_of(" \t\r\n,+-.0123456789"));
    rest_.remove_prefix(found.size());
    return found;
  }

  [[noreturn]] void refuse() const {
    throw InputError("", "Expected a number, but found " + (rest_.empty() ? "no more" : excerpt(rest_)) +
                             ". Correct it, or save the drawing again as plain SVG.");
  }

 private:
  std::string_view rest_;
};

/// From the end points to the centre, as in appendix B.2 of SVG 2. Empty if the arc is a line.
Curve arcBetween(Point from, Point to, Point radii, double degrees, bool large, bool positive) {
  if (radii.x == 0 || radii.y == 0 || from == to) return {};
  const Point turned = Transform::turn(-degrees).direction(0.5 * (from - to));
  Point half{turned.x / std::abs(radii.x),
             turned.y / std::abs(radii.y)};  // where the ellipse is a unit circle
  const double growth = std::max(1.0, length(half));
  half = (1 / growth) * half;
  const double offset = std::sqrt(std::max(0.0, 1 / dot(half, half) - 1));
  const Point centre = (large != positive ? offset : -offset) * Point{half.y, -half.x};
  const Point start = half - centre;
  const double least = 2 * std::asin(std::min(1.0, length(half)));
  const Transform circle = Transform::shift(midpoint(from, to)) * Transform::turn(degrees) *
                           Transform::scale(growth * std::abs(radii.x), growth * std::abs(radii.y)) *
                           Transform::shift(centre);
  return arc(circle, std::atan2(start.y, start.x), (positive ? 1 : -1) * (large ? 2 * pi - least : least));
}

class PathReader {
 public:
  PathReader(std::string_view data, const Transform& placement) : in_(data), placement_(placement) {}

  std::vector<Path> read() {
    char command = '\0';
    for (std::int64_t pieces = 0; !in_.atEnd(); ++pieces) {
      requireFewVertices(pieces);
      if (in_.atLetter()) {
        command = in_.character();
      } else if (command == 'M' || command == 'm') {
        command = command == 'M' ? 'L' : 'l';
      } else if (command == 'Z' || command == 'z') {
        command = '\0';
      }
      origin_ = command >= 'a' ? at_ : Point{};
      obey(static_cast<char>(command & ~32));
    }
    return std::move(paths_);
  }

 private:
  Point point() { return origin_ + in_.point(); }
  Point mirroredControl(char kind) const { return previous_ == kind ? at_ + (at_ - control_) : at_; }

  void drawTo(Point end, Curve curve = {}) {
    if (!drawing_) paths_.emplace_back(placement_, at_);
    drawing_ = true;
    paths_.back().curveTo(end, std::move(curve));
    at_ = end;
  }

  void obey(char command) {
    char kind = '\0';
    if (command == 'M') {
      start_ = at_ = point();
      drawing_ = false;
    } else if (command == 'Z') {
      drawTo(start_);
      drawing_ = false;
    } else if (command == 'L') {
      drawTo(point());
    } else if (command == 'H') {
      drawTo({origin_.x + in_.number(), at_.y});
    } else if (command == 'V') {
      drawTo({at_.x, origin_.y + in_.number()});
    } else if (command == 'C' || command == 'S') {
      kind = 'C';
      const Point first = command == 'C' ? point() : mirroredControl(kind);
      control_ = point();
      const Point end = point();
      drawTo(end, cubic(at_, first, control_, end));
    } else if (command == 'Q' || command == 'T') {
      kind = 'Q';
      control_ = command == 'Q' ? point() : mirroredControl(kind);
      const Point end = point();
      drawTo(end, cubic(at_, at_ + 2.0 / 3 * (control_ - at_), end + 2.0 / 3 * (control_ - end), end));
    } else if (command == 'A') {
      const Point radii = in_.point();
      const double degrees = in_.number();
      const std::array flags{in_.flag(), in_.flag()};
      const Point end = point();
      drawTo(end, arcBetween(at_, end, radii, degrees, flags[0], flags[1]));
    } else {
      throw InputError("", "A path has no known command before " + excerpt(in_.rest()) + ". Correct it.");
    }
    previous_ = kind;
  }

  Tokens in_;
  Transform placement_;
  std::vector<Path> paths_;
  Point start_;
  Point at_;
  Point origin_;
  Point control_;
  char previous_ = '\0';  ///< 'C' or 'Q' after such a curve
  bool drawing_ = false;
};

/// Lengths in user units, angles in degrees. Percentages are of `whole`, along x and then along y.
std::vector<double> transformArguments(std::string_view text, Point whole) {
  constexpr std::pair<std::string_view, double> angles[] = {
      {"deg", 1}, {"grad", 0.9}, {"rad", 180 / pi}, {"turn", 360}};
  std::vector<double> values;
  for (Tokens in(text); !in.atEnd();) {
    const double value = in.number();
    const std::string unit = lowerCase(in.unit());
    const auto* angle = std::ranges::find(angles, unit, &std::pair<std::string_view, double>::first);
    values.push_back(value * (angle != std::end(angles)
                                  ? angle->second
                                  : svgLength("1" + unit, values.empty() ? whole.x : whole.y)));
  }
  return values;
}

std::optional<Transform> namedTransform(const std::string& name, std::string_view arguments, Point size) {
  const Point whole = name.starts_with("scale") ? Point{1, 1}
                      : name == "translatey"    ? Point{size.y, 0}
                                                : size;
  std::vector<double> v = transformArguments(arguments, whole);
  const std::size_t count = v.size();
  if (name == "matrix" && count == 6) return Transform{{v[0], v[1]}, {v[2], v[3]}, {v[4], v[5]}};
  if (name == "rotate" && count == 3) {
    return Transform::shift({v[1], v[2]}) * Transform::turn(v[0]) * Transform::shift({-v[1], -v[2]});
  }
  const std::size_t most = name.ends_with("3d")                                       ? 3
                           : name == "translate" || name == "scale" || name == "skew" ? 2
                                                                                      : 1;
  if (count == 0 || count > most) return std::nullopt;
  if (name == "rotate" || name == "rotatez") return Transform::turn(v[0]);
  const auto is = [&](const std::string& stem) {
    return name == stem || name == stem + "x" || name == stem + "y" || name == stem + "3d";
  };
  const double neutral = is("scale") ? 1 : 0;
  v.resize(2, name == "scale" ? v[0] : neutral);
  if (name.ends_with('y')) std::swap(v[0], v[1]);
  if (is("translate")) return Transform::shift({v[0], v[1]});
  if (is("scale")) return Transform::scale(v[0], v[1]);
  if (is("skew")) return Transform{{1, std::tan(v[1] * pi / 180)}, {std::tan(v[0] * pi / 180), 1}, {}};
  return name == "translatez" ? std::optional(Transform()) : std::nullopt;
}

}  // namespace

std::vector<double> svgNumbers(std::string_view text) {
  std::vector<double> numbers;
  for (Tokens in(text); !in.atEnd();) numbers.push_back(in.number());
  return numbers;
}

double svgLength(std::string_view text, double whole) {
  Tokens in(text);
  if (in.atEnd() || sameWord(trimmed(text), "auto")) return 0;
  const double value = in.number();
  const std::pair<std::string_view, double> units[] = {
      {"", 1},    {"px", 1},  {"in", 96}, {"cm", 96 / 2.54}, {"mm", 96 / 25.4}, {"pt", 96.0 / 72},
      {"pc", 16}, {"em", 16}, {"ex", 8},  {"rem", 16},       {"q", 24 / 25.4},  {"%", whole / 100}};
  for (const auto& [unit, size] : units) {
    if (sameWord(trimmed(in.rest()), unit)) return value * size;
  }
  throw InputError("",
                   excerpt(text) + " is not a length. Write it with a decimal point, as in 12.5 or 12.5mm.");
}

bool isZeroLength(std::string_view text) {
  return toNumber(text.substr(0, text.find_first_not_of("0123456789.+-"))) == 0.0;
}

Transform svgTransform(std::string_view text, Point size) {
  Transform whole;
  for (const std::string_view call : split(text, ")")) {
    if (trimmed(call).empty() || trimmed(call) == "none") continue;
    const std::size_t open = call.find('(');
    const auto name = split(call.substr(0, open), " \t\r\n,");
    const auto step = open == std::string_view::npos || name.size() != 1
                          ? std::nullopt
                          : namedTransform(lowerCase(name[0]), call.substr(open + 1), size);
    if (!step)
      throw InputError("", "The transform " + excerpt(trimmed(call)) + " is not understood. Correct it.");
    whole = whole * *step;
  }
  return whole;
}

std::vector<Path> svgPaths(std::string_view data, const Transform& placement) {
  return PathReader(data, placement).read();
}

std::vector<Path> svgPolyline(std::string_view points, bool closed, const Transform& placement) {
  Tokens in(points);
  if (in.atEnd()) return {};
  std::vector<Path> paths{Path(placement, in.point())};
  while (!in.atEnd()) {
    requireFewVertices(static_cast<std::int64_t>(paths[0].size()));
    paths[0].lineTo(in.point());
  }
  if (closed) paths[0].close();
  if (paths[0].size() == 1) paths.clear();
  return paths;
}

}  // namespace wavebound::importing
