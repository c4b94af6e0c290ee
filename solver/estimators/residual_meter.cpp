#include "solver/estimators/residual_meter.h"

#include "solver/estimators/constants.h"

// With j_K′ = ½ Σ (|e|/|K′|)^½ ‖J‖_e over the interior sides of each cell K′ of the function's mesh,
//   η_K = c₀‖Res‖_K + (c₀² + D_K c₀c₁)^½ (Σ j_K′²)^½,
// where K′ runs over the parts of K and D_K is their largest diameter.
namespace wavebound {
namespace {

double sideLength(const Mesh& mesh, int cell, int side) {
  return length(mesh.corner(cell, (side + 1) % mesh.cornersPerCell()) - mesh.corner(cell, side));
}

double traceWeight(const Mesh& mesh, int cell, int side) {
  return std::sqrt(sideLength(mesh, cell, side) / cellArea(mesh, cell)) / 2;
}

double jumpConstant(const InterpolationConstants& c, double diameter) {
  return std::sqrt(c.c0 * (c.c0 + diameter * c.c1));
}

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

ResidualMeter::ResidualMeter(const Discretization& mesh, const Space& space)
    : mesh_(mesh), residuals_(mesh, space) {}

void ResidualMeter::tabulateWeights() {
  const Mesh& mesh = *mesh_.mesh;
  const int sides = mesh.cornersPerCell();
  weights_ = CellArray<double>(mesh.cellCount(), 2 + 2 * sides);
  mesh_.setting.workers.forEach(mesh.cellCount(), mesh_.quadrature.chunk(), [&](int begin, int end) {
    for (int cell = begin; cell < end; ++cell) {
      const double h = cellDiameter(mesh, cell);
      InterpolationConstants c{};
      if (sides == 3)
        c = interpolationConstants({mesh.corner(cell, 0), mesh.corner(cell, 1), mesh.corner(cell, 2)});
      weights_(cell, 0) = square(h * h);
      weights_(cell, 1) = c.c0;
      for (int side = 0; side < sides; ++side) {
        if (mesh_.opposite[cell * sides + side] < 0) continue;
        const double edge = sideLength(mesh, cell, side);
        weights_(cell, 2 + 2 * side) = edge * edge * edge / 2;
        weights_(cell, 3 + 2 * side) = jumpConstant(c, h) * traceWeight(mesh, cell, side);
      }
    }
  });
}

std::array<Residuals, 2> ResidualMeter::measure(const ResidualInput& value, const ResidualInput& rate,
                                                Shares shares) {
  const auto sums = residuals_.compute(std::array{value, rate});
  std::array<Residuals, 2> results{
      {{.squaredNorm = sums[0], .energy = sums[1]}, {.squaredNorm = sums[2], .energy = sums[3]}}};
  weigh(results, shares);
  return results;
}

Residuals ResidualMeter::measure(const ResidualInput& input, const Cut& coarsening, Shares shares) {
  const auto sums = residuals_.compute({&input, 1});
  Residuals result{.squaredNorm = sums[0], .energy = sums[1]};
  coarsening.empty() ? weigh({&result, 1}, shares) : weighOnCoarsening(coarsening, result);
  return result;
}

void ResidualMeter::weigh(std::span<Residuals> results, Shares shares) {
  if (weights_.empty()) tabulateWeights();
  const Quadrature& quadrature = mesh_.quadrature;
  const int sides = mesh_.mesh->cornersPerCell();
  const int inputs = static_cast<int>(results.size());
  for (Residuals& result : results) {
    result.classical.cells = result.certified.cells = roomForShares(shares, quadrature.cells());
  }
  const auto kernel = [&]<class Pack>(int cell, std::array<Pack, 2 * CellResiduals::mostInputs>& sums) {
    for (int input = 0; input < inputs; ++input) {
      const Pack interior = residuals_.squaredResidual<Pack>(input, cell);
      Pack classical = weights_.load<Pack>(cell, 0) * interior;
      Pack eta = weights_.load<Pack>(cell, 1) * simd::sqrt(interior);
      for (int side = 0; side < sides; ++side) {
        const Pack first = residuals_.jump<Pack>(input, cell, side, 0);
        Pack squaredJump = first * first;
        for (int point = 1; point < residuals_.sidePoints(); ++point) {
          const Pack jump = residuals_.jump<Pack>(input, cell, side, point);
          squaredJump += jump * jump;
        }
        classical += weights_.load<Pack>(cell, 2 + 2 * side) * squaredJump;
        eta += weights_.load<Pack>(cell, 3 + 2 * side) *
               (residuals_.sidePoints() == 1 ? simd::abs(first) : simd::sqrt(squaredJump));
      }
      sums[2 * input] += classical;
      sums[2 * input + 1] += eta * eta;
      if (shares == Shares::skip) continue;
      simd::store(&results[input].classical.cells[cell], classical);
      simd::store(&results[input].certified.cells[cell], eta * eta);
    }
  };
  const auto sums = quadrature.workers().sumPacks<2 * CellResiduals::mostInputs>(quadrature.cells(),
                                                                                 quadrature.chunk(), kernel);
  for (int input = 0; input < inputs; ++input) {
    results[input].classical.total = sums[2 * input];
    results[input].certified.total = sums[2 * input + 1];
  }
}

void ResidualMeter::weighOnCoarsening(const Cut& coarsening, Residuals& result) {
  const Mesh& mesh = *mesh_.mesh;
  const Cut& cut = mesh_.cut;
  // ‖Res‖² and each side's ‖J‖².
  CellArray<double> squares(mesh.cellCount(), 4);
  for (int cell = 0; cell < mesh.cellCount(); cell += simd::width<simd::Pack2>) {
    squares.store(cell, 3, residuals_.squaredResidual<simd::Pack2>(0, cell));
    for (int side = 0; side < 3; ++side) {
      for (int point = 0; point < residuals_.sidePoints(); ++point) {
        const auto jump = residuals_.jump<simd::Pack2>(0, cell, side, point);
        squares.store(cell, side, squares.load<simd::Pack2>(cell, side) + jump * jump);
      }
    }
  }

  std::vector<double>& classical = result.classical.cells = roomForShares(Shares::keep, mesh.cellCount());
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
        if (mesh_.opposite[3 * cell + side] < 0) continue;
        const double h = whole.lengthFor(midpoint(place[side], place[(side + 1) % 3]));
        classical[cell] += h * h * h / 2 * squares(cell, side);
        trace += traceWeight(mesh, cell, side) * std::sqrt(squares(cell, side));
      }
      result.classical.total += classical[cell];
      interior += squares(cell, 3);
      jumps += traces.emplace_back(trace * trace);
      largestPart = std::max(largestPart, cellDiameter(mesh, cell));
    }
    // Each of the two terms of η_K spreads over the parts in its own proportions.
    const double fromInterior = whole.constants.c0 * std::sqrt(interior);
    const double fromJumps = jumpConstant(whole.constants, largestPart) * std::sqrt(jumps);
    const double eta = fromInterior + fromJumps;
    result.certified.total += eta * eta;
    for (int part = first; part < cell; ++part) {
      certified[part] = eta * ((interior > 0 ? fromInterior * squares(part, 3) / interior : 0) +
                               (jumps > 0 ? fromJumps * traces[part - first] / jumps : 0));
    }
  }
}

}  // namespace wavebound
