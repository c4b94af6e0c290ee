#pragma once

#include <optional>

#include "solver/geometry/loops.h"
#include "solver/problem/problem.h"

namespace wavebound {

/// The part of the boundary that a click would give a kind to.
struct WallTarget {
  Wall wall;
  std::vector<Segment> edges;
};

/// The side within `reach` of the point, or else, and always if `whole` is set, all of the shape there. On a
/// loaded mesh, whose boundary is `meshOutline`, a side is one of its labels if it has any.
std::optional<WallTarget> wallTargetAt(const Domain& domain, const std::vector<Shape>& meshOutline,
                                       Point point, double reach, bool whole);

/// Whether any of a target on a drawn shape shows in the domain's boundary.
bool liesOnBoundary(const Domain& domain, const Wall& wall);

/// Appends the entry, and drops those that it makes needless.
void setWall(std::vector<Wall>& walls, const Wall& wall);

/// These keep each entry with its shape and its side, as the shapes change.
void followRemoval(std::vector<Wall>& walls, int shape);
void followSwap(std::vector<Wall>& walls, int one, int other);
/// The copy comes right after the shape.
void followDuplication(std::vector<Wall>& walls, int shape);
/// A side that a new vertex cuts in two passes its kind to both halves.
void followReshaping(std::vector<Wall>& walls, int shape, const Shape& before, const Shape& after);

}  // namespace wavebound
