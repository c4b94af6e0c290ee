#include "solver/io/import/curves.h"

#include <array>
#include <cstdint>
#include <numbers>

#include "solver/base/errors.h"
#include "solver/io/import/outlines.h"

namespace wavebound::importing {
namespace {

constexpr double fullTurn = 2 * std::numbers::pi;

/// The inner parameters that share a curve's need for chords evenly.
std::vector<double> chordParameters(const Curve& curve, double drawingSize) {
  constexpr int samples = 64;
  constexpr double stray = 1e-4;
  constexpr double shortestChord = 1e-3;  // a tiny fillet must not call for tiny cells
  std::array<Point, samples> steps;
  Point before = curve(0);
  for (int at = 0; at < samples; ++at) {
    const Point next = curve((at + 1.0) / samples);
    steps[at] = (1 / drawingSize) * (next - before);
    before = next;
  }
  std::array<double, samples + 1> need{};
  for (int at = 0; at < samples; ++at) {
    const int first = std::clamp(at - 1, 0, samples - 3);
    const Point a = steps[first];
    const Point b = steps[first + 2];
    const double turn = std::abs(std::atan2(cross(a, b), dot(a, b))) / 2;
    const double span = length(steps[at]);
    const double byTurn = std::min(turn * chordsPerTurn / fullTurn, std::max(span / shortestChord, turn));
    // A chord of length s that turns by θ strays by sθ/8.
    need[at + 1] = need[at] + std::max(std::sqrt(span * turn / (8 * stray)), byTurn);
  }
  std::vector<double> parameters;
  const int chords = need.back() < 1e4 ? static_cast<int>(std::ceil(need.back() - 1e-6)) : 1;
  for (int chord = 1, at = 0; chord < chords; ++chord) {
    const double wanted = need.back() * chord / chords;
    while (need[at + 1] < wanted) ++at;
    parameters.push_back((at + (wanted - need[at]) / (need[at + 1] - need[at])) / samples);
  }
  return parameters;
}

}  // namespace

Transform Transform::turn(double degrees) {
  Point axis{std::cos(degrees * fullTurn / 360), std::sin(degrees * fullTurn / 360)};
  if (std::fmod(degrees, 90) == 0) axis = {std::round(axis.x), std::round(axis.y)};
  return {axis, {-axis.y, axis.x}, {}};
}

Curve arc(const Transform& circle, double start, double sweep) {
  return [=](double t) { return circle({std::cos(start + t * sweep), std::sin(start + t * sweep)}); };
}

Curve cubic(Point a, Point b, Point c, Point d) {
  return [=](double t) {
    const double s = 1 - t;
    return a + 3 * s * s * t * (b - a) + 3 * s * t * t * (c - a) + t * t * t * (d - a);
  };
}

Path Path::ellipse(const Transform& circle) {
  Path path(circle, {1, 0});
  double start = 0;
  for (const Point end : {Point{0, 1}, Point{-1, 0}, Point{0, -1}, Point{1, 0}}) {
    path.curveTo(end, arc({}, start, fullTurn / 4));
    start += fullTurn / 4;
  }
  path.isEllipse_ = true;
  return path;
}

void Path::includeIn(Box& box, int parts) const {
  for (const Piece& piece : pieces_) {
    box.include(placement_(piece.end));
    if (!piece.curve) continue;
    for (int part = 1; part < parts; ++part) box.include(placement_(piece.curve(1.0 * part / parts)));
  }
}

std::vector<Point> Path::vertices(double drawingSize, std::size_t earlier) const {
  std::vector<Point> points;
  for (const Piece& piece : pieces_) {
    if (piece.curve) {
      const Curve placed = [&](double t) { return placement_(piece.curve(t)); };
      for (const double t : chordParameters(placed, drawingSize)) points.push_back(placed(t));
    }
    points.push_back(placement_(piece.end));
    requireFewVertices(static_cast<std::int64_t>(earlier + points.size()));
  }
  requireInRange(points);
  return points;
}

std::optional<Shape> Path::roundShape() const {
  const auto& [u, v, centre] = placement_;
  const double radiusX = std::hypot(u.x, v.x);
  const double radiusY = std::hypot(u.y, v.y);
  if (!isEllipse_ || !(std::abs(u.x * u.y + v.x * v.y) < 1e-9 * radiusX * radiusY)) return std::nullopt;
  if (std::abs(radiusX - radiusY) <= 1e-9 * radiusX) return Shape{Circle{centre, radiusX}};
  return Shape{Ellipse{centre, radiusX, radiusY}};
}

}  // namespace wavebound::importing
