#include "solver/estimators/residual_meter.h"

namespace wavebound {
namespace {

double square(double x) { return x * x; }

/// A cell of a coarsening, with the lengths that weigh the residuals of its parts.
struct CoarseCell {
  std::array<double, 3> sides{};
  double diameter = 0;
  InterpolationConstants constants;

  explicit CoarseCell(const Triangle& corners) : constants(interpolationConstants(corners)) {
    for (int side = 0; side < 3; ++side) sides[side] = length(corners[(side + 1) % 3] - corners[side]);
    diameter = std::max({sides[0], sides[1], sides[2]});
  }

  /// h_e of the edge with this midpoint in the reference triangle: the side that it is on, or the diameter.
  double lengthFor(Point middle) const {
    return middle.y == 0              ? sides[0]
           : middle.x + middle.y == 1 ? sides[1]
           : middle.x == 0            ? sides[2]
                                      : diameter;
  }
};

}  // namespace

std::array<Residuals, 2> ResidualMeter::measure(const ResidualInput& value, const ResidualInput& rate,
                                                PerCell shares) {
  std::array<Residuals, 2> results;
  measureOnOwnMesh(std::array{value, rate}, results, shares);
  return results;
}

Residuals ResidualMeter::measure(const ResidualInput& input, const Cut& coarsening, PerCell shares) {
  Residuals result;
  if (coarsening.empty()) {
    measureOnOwnMesh({&input, 1}, {&result, 1}, shares);
  } else {
    computeResiduals({&input, 1}, {&result, 1});
    weighOnCoarsening(coarsening, result);
  }
  return result;
}

void ResidualMeter::measureOnOwnMesh(std::span<const ResidualInput> inputs, std::span<Residuals> results,
                                     PerCell shares) {
  for (Residuals& result : results)
    result.classical.cells = result.certified.cells = roomForShares(shares, mesh_.quadrature.cells());
  if (LinearResiduals::suits(system_)) {
    if (!linear_) linear_.emplace(system_);
    ++mesh_.setting.effort.linearPasses;
    walls_.measure(inputs);
    return linear_->measure(inputs, walls_, results, shares);
  }
  computeResiduals(inputs, results);
  weigh(results, shares);
}

void ResidualMeter::computeResiduals(std::span<const ResidualInput> inputs, std::span<Residuals> results) {
  if (!residuals_) residuals_.emplace(system_);
  walls_.measure(inputs);
  const auto sums = residuals_->compute(inputs);
  for (std::size_t input = 0; input < inputs.size(); ++input) {
    results[input].squaredNorm = sums[2 * input];
    results[input].energy = sums[2 * input + 1];
  }
}

template <class Pack>
Pack ResidualMeter::jump(int input, int cell, int side) const {
  const Pack inner = simd::sqrt(residuals_->squaredJump<Pack>(input, cell, side));
  return walls_.near(cell) ? inner + walls_.norm<Pack>(input, cell, side) : inner;
}

void ResidualMeter::weigh(std::span<Residuals> results, PerCell shares) {
  if (!weights_) weights_.emplace(mesh_);
  const Quadrature& quadrature = mesh_.quadrature;
  const int sides = mesh_.geometry->cornersPerCell();
  const int inputs = static_cast<int>(results.size());
  const auto kernel = [&]<class Pack>(int cell, std::array<Pack, 2 * CellResiduals::mostInputs>& sums) {
    for (int input = 0; input < inputs; ++input) {
      const auto [classical, certified] =
          weights_->weigh(cell, residuals_->squaredResidual<Pack>(input, cell), sides,
                          [&](int side) { return jump<Pack>(input, cell, side); });
      sums[2 * input] += classical;
      sums[2 * input + 1] += certified;
      if (shares == PerCell::skip) continue;
      simd::store(&results[input].classical.cells[cell], classical);
      simd::store(&results[input].certified.cells[cell], certified);
    }
  };
  const auto sums = quadrature.workers().sumPacks<2 * CellResiduals::mostInputs>(quadrature.cells(),
                                                                                 quadrature.chunk(), kernel);
  for (int input = 0; input < inputs; ++input) {
    results[input].classical.total = sums[2 * input];
    results[input].certified.total = sums[2 * input + 1];
  }
}

void ResidualMeter::weighOnCoarsening(const Cut& coarsening, Residuals& result) const {
  const Mesh& mesh = *mesh_.geometry;
  const Cut& cut = mesh_.cut;
  // ‖Res‖² and each side's ‖J‖².
  CellArray<double> squares(mesh.cellCount(), 4);
  for (int cell = 0; cell < mesh.cellCount(); cell += simd::width<simd::Pack2>) {
    squares.store(cell, 3, residuals_->squaredResidual<simd::Pack2>(0, cell));
    for (int side = 0; side < 3; ++side) {
      const auto norm = jump<simd::Pack2>(0, cell, side);
      squares.store(cell, side, norm * norm);
    }
  }

  std::vector<double>& classical = result.classical.cells = roomForShares(PerCell::keep, mesh.cellCount());
  std::vector<double>& certified = result.certified.cells = classical;
  std::vector<double> traces;  // j_K′²
  int cell = 0;
  for (const CellAddress& address : coarsening) {
    const CoarseCell whole(triangleAt(*mesh_.setting.base, address));
    const int first = cell;
    double interior = 0;
    double jumps = 0;
    double largestPart = 0;
    traces.clear();
    for (; cell < mesh.cellCount() && address.contains(cut[cell]); ++cell) {
      const Triangle place = placeWithin(address, cut[cell]);
      double trace = 0;
      classical[cell] = square(square(whole.diameter)) * squares(cell, 3);
      for (int side = 0; side < 3; ++side) {
        if (mesh_.onFixedWall(3 * cell + side)) continue;
        const double h = whole.lengthFor(midpoint(place[side], place[(side + 1) % 3]));
        classical[cell] += h * h * h / 2 * squares(cell, side);
        trace += traceWeight(mesh, cell, side) * std::sqrt(squares(cell, side));
      }
      result.classical.total += classical[cell];
      interior += squares(cell, 3);
      jumps += traces.emplace_back(trace * trace);
      largestPart = std::max(largestPart, cellDiameter(mesh, cell));
    }
    const double c0 = whole.constants.c0;
    const double eta = explicitIndicator(c0, std::sqrt(interior), jumpConstant(whole.constants, largestPart),
                                         std::sqrt(jumps));
    // Each of the two terms of η_K spreads over the parts in its own proportions.
    const double fromInterior = c0 * std::sqrt(interior);
    const double fromJumps = std::max(0.0, eta - fromInterior);
    result.certified.total += eta * eta;
    for (int part = first; part < cell; ++part) {
      certified[part] = eta * ((interior > 0 ? fromInterior * squares(part, 3) / interior : 0) +
                               (jumps > 0 ? fromJumps * traces[part - first] / jumps : 0));
    }
  }
}

}  // namespace wavebound
