#include "solver/system/wall_values.h"

#include <cmath>

#include "solver/base/text.h"
#include "solver/fem/quadrature.h"

namespace wavebound {

WallFunction::WallFunction(const WallCondition& g, std::string problemKey)
    : key(std::move(problemKey)), needsNormal(g.fluxX.constant() != 0.0 || g.fluxY.constant() != 0.0) {
  for (Formula part : needsNormal ? std::vector{g.rest, g.fluxX, g.fluxY} : std::vector{g.rest}) {
    for (std::vector<BatchEvaluator>& derivative : parts) {
      derivative.emplace_back(part);
      part = part.derivative(Variable::t);
    }
  }
}

WallData quotientOf(WallData now, const WallData& before, double k) {
  for (WallMoment& moment : now) moment.weight /= k;
  for (const WallMoment& moment : before) now.push_back({-moment.weight / k, moment.t, moment.derivative});
  return now;
}

WallSampler::WallSampler(const std::vector<WallFunction>& functions, const Mesh& mesh,
                         const std::vector<WallSide>& sides, const LineRule& rule)
    : WallSampler(functions) {
  for (const WallSide& wall : sides) {
    for (const double x : rule.points) {
      add(mesh.corner(wall.cell, wall.side) + x * sideVector(mesh, wall.cell, wall.side),
          outwardNormal(mesh, wall.cell, wall.side), wall.drive);
    }
  }
}

void WallSampler::add(Point point, Point normal, int drive) {
  ++count_;
  if (drive < 0) return;
  Group& group = groups_[drive];
  group.x.push_back(point.x);
  group.y.push_back(point.y);
  group.normals.push_back(normal);
  group.places.push_back(count_ - 1);
}

std::vector<double> WallSampler::at(const WallData& data) const {
  std::vector<double> values(count_);
  std::vector<double> found;
  for (std::size_t entry = 0; entry < groups_.size(); ++entry) {
    const Group& group = groups_[entry];
    if (group.places.empty()) continue;
    found.resize(group.places.size());
    for (const auto& [weight, t, derivative] : data) {
      const std::vector<BatchEvaluator>& parts = functions_[entry].parts.at(derivative);
      for (std::size_t part = 0; part < parts.size(); ++part) {
        parts[part].evaluate(group.x, group.y, t, found.data());
        for (std::size_t i = 0; i < found.size(); ++i) {
          // No scheme's U depends on g_tt, so a start such as t^1.5 is no fault.
          if (!std::isfinite(found[i]) && derivative == 2) continue;
          if (!std::isfinite(found[i]))
            throwNotFinite(functions_[entry].key,
                           describe({group.x[i], group.y[i]}) + ", t = " + formatNumber(t));
          values[group.places[i]] +=
              weight * found[i] * std::array{1.0, group.normals[i].x, group.normals[i].y}[part];
        }
      }
    }
  }
  return values;
}

}  // namespace wavebound
