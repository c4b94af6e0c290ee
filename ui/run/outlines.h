#pragma once

#include <array>
#include <memory>
#include <vector>

#include "solver/geometry/loops.h"
#include "solver/problem/layout.h"

namespace wavebound {

/// What a line in a picture stands for. The walls are in the order of WallKind, and a driven one has two
/// lines.
enum class LineKind { fixed, free, open, medium, driven };

inline constexpr std::array lineKinds{LineKind::fixed, LineKind::free, LineKind::open, LineKind::medium,
                                      LineKind::driven};

/// The walls of a base mesh by kind, and the lines between its media. Bisection changes none of them.
class Outlines {
 public:
  Outlines(const Mesh& base, const Layout& layout);

  /// As far as they join up, each edge starts where the one before it ends.
  const std::vector<Segment>& operator[](LineKind kind) const {
    return edges_.at(static_cast<std::size_t>(kind));
  }

 private:
  std::array<std::vector<Segment>, lineKinds.size()> edges_;
};

/// Null if every wall is fixed and at rest, and there are no media.
std::shared_ptr<const Outlines> outlinesOf(const Mesh& base, const Layout& layout);

}  // namespace wavebound
