#pragma once

#include <array>
#include <string>
#include <vector>

#include "solver/fem/walls.h"
#include "solver/formula/batch_evaluator.h"
#include "solver/problem/wave_data.h"

namespace wavebound {

/// The value g of one entry of `walls` and its first two derivatives in time, compiled once for every mesh.
struct WallFunction {
  WallFunction(const WallCondition& g, std::string problemKey);

  std::string key;
  bool needsNormal;
  /// For each derivative: the rest, and then the two components of the flux if it needs them.
  std::array<std::vector<BatchEvaluator>, 3> parts;
};

/// Σ weight·∂ₜᵈg(·, t): the walls' values as a scheme takes them.
struct WallMoment {
  double weight;
  double t;
  int derivative = 0;
};
using WallData = std::vector<WallMoment>;

/// (now − before)/k
WallData quotientOf(WallData now, const WallData& before, double k);

/// Evaluates the walls' values at some fixed points.
class WallSampler {
 public:
  /// One for each entry of `walls`. They must outlive it.
  explicit WallSampler(const std::vector<WallFunction>& functions)
      : functions_(functions), groups_(functions.size()) {}
  /// At a rule's points on each of these sides in turn.
  WallSampler(const std::vector<WallFunction>& functions, const Mesh& mesh,
              const std::vector<WallSide>& sides, const LineRule& rule);

  /// With no drive, the value is 0.
  void add(Point point, Point normal, int drive);

  /// Throws InputError if a value is not finite.
  std::vector<double> at(const WallData& data) const;

 private:
  /// The points of one entry.
  struct Group {
    std::vector<double> x, y;
    std::vector<Point> normals;
    std::vector<std::size_t> places;
  };

  const std::vector<WallFunction>& functions_;
  std::vector<Group> groups_;
  std::size_t count_ = 0;
};

inline Point outwardNormal(const Mesh& mesh, int cell, int side) {
  const Point along = sideVector(mesh, cell, side);
  return (1 / length(along)) * Point{along.y, -along.x};
}

}  // namespace wavebound
