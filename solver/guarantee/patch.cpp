#include "solver/guarantee/patch.h"

#include "solver/geometry/box_tree.h"

namespace wavebound {
namespace {

/// Shares of the size of the coordinates.
constexpr double rim = 4e-15;
constexpr double smallest = 1e-13;

}  // namespace

Patch Patch::of(const Box& box, Interval t) {
  return {{box.low, Point{box.high.x, box.low.y}, box.high, Point{box.low.x, box.high.y}}, 4, t};
}

Patch Patch::of(const Mesh& mesh, int cell, Interval t) {
  Patch patch{{}, mesh.cornersPerCell(), t};
  for (int i = 0; i < patch.count; ++i) patch.corners[i] = mesh.corner(cell, i);
  return patch;
}

Box Patch::box() const {
  Box result;
  for (int i = 0; i < count; ++i) result.include(corners[i]);
  return result;
}

Point Patch::centre() const { return at(count == 3 ? Point{1.0 / 3, 1.0 / 3} : Point{0.5, 0.5}); }

Point Patch::at(Point reference) const {
  const auto& [a, b, c, d] = corners;
  if (count == 3) return a + reference.x * (b - a) + reference.y * (c - a);
  return a + reference.x * (b - a) + reference.y * (d - a) + reference.x * reference.y * ((c - d) - (b - a));
}

Point Patch::reach() const { return 0.5 * (box().high - box().low); }

std::array<Patch, 4> Patch::quarters() const {
  std::array<Point, 4> middles;
  for (int i = 0; i < count; ++i) middles[i] = midpoint(corners[i], corners[(i + 1) % count]);
  std::array<Patch, 4> parts;
  parts[3] = {middles, count, t};
  for (int i = 0; i < count; ++i) {
    const Point before = middles[(i + count - 1) % count];
    parts[i] = {{corners[i], middles[i], count == 3 ? before : centre(), before}, count, t};
  }
  return parts;
}

std::array<Patch, 2> Patch::halvesInTime() const {
  return {Patch{corners, count, {t.low, t.middle()}}, Patch{corners, count, {t.middle(), t.high}}};
}

Patch Patch::interior() const {
  Patch inner = *this;
  const Box outer = box();
  const Point middle = centre();
  const double share = std::fmin(0.01, rim * magnitude(outer) / std::min(outer.width(), outer.height()));
  for (int i = 0; i < count; ++i) inner.corners[i] = corners[i] + share * (middle - corners[i]);
  const auto delay = [&](double end) {
    return std::min(0.01 * t.width(), std::max(rim * std::abs(end), 1e-100));
  };
  inner.t = {t.low + delay(t.low), t.high - delay(t.high)};
  return inner;
}

bool Patch::isSpeck() const { return box().diagonal() <= std::max(smallest * magnitude(box()), 1e-24); }

bool Patch::isInstant() const { return t.width() <= std::max(smallest * t.largest(), 1e-24); }

}  // namespace wavebound
