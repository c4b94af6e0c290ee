#include "solver/enclosure/distance.h"
#include "solver/fem/point_values.h"

#include <Eigen/Cholesky>

namespace wavebound {
namespace {

using Matrix = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

Table basisTable(const Element& element, const std::vector<Point>& places) {
  const std::vector<double> table = element.tabulate(places);
  return {static_cast<int>(places.size()), element.size(),
          [&](int q, int i) { return table[q * element.size() + i]; }};
}

Matrix massOf(const Element& element, const std::vector<Point>& places, const CellRule& rule) {
  const std::vector<double> table = element.tabulate(places);
  const Eigen::Map<const Matrix> basis(table.data(), rule.size(), element.size());
  return basis.transpose() *
         Eigen::Map<const Eigen::VectorXd>(rule.weights.data(), rule.size()).asDiagonal() * basis;
}

Table inverseOf(const Matrix& mass) {
  const Matrix inverse = Eigen::LLT<Matrix>(mass).solve(Matrix::Identity(mass.rows(), mass.cols()));
  return {static_cast<int>(mass.rows()), static_cast<int>(mass.cols()),
          [&](int i, int j) { return inverse(i, j); }};
}

/// The halves that lead from a cell to one of its parts, behind a leading 1.
std::uint64_t pathWithin(const CellAddress& whole, const CellAddress& part) {
  const std::uint64_t leadingOne = std::uint64_t{1} << (part.depth - whole.depth);
  return leadingOne | (part.path & (leadingOne - 1));
}

std::vector<Point> placesWithin(const CellAddress& whole, const CellAddress& part, const CellRule& rule) {
  const Triangle place = placeWithin(whole, part);
  std::vector<Point> places;
  places.reserve(rule.size());
  for (const Point point : rule.points) places.push_back(mapFromReference(place, point));
  return places;
}

}  // namespace

DistanceMeter::DistanceMeter(const WaveSystem& system, const Companion& companion)
    : space_(system.space),
      mesh_(*system.mesh),
      companion_(companion),
      element_(CellType::triangle, companion.design.degree),
      firstPieces_(mesh_.cells() + 1),
      toRunPoints_(basisTable(space_.element(), mesh_.quadrature.rule().points)),
      rests_(mesh_.cells()) {
  const bool triangles = mesh_.geometry->type == CellType::triangle;
  // A polynomial of degree p in each variable has the degree 2p.
  const int degree = space_.element().degree() * (triangles ? 1 : 2);
  rule_ = cellRule(CellType::triangle, 2 * std::max(element_.degree(), degree) + (triangles ? 0 : 2));
  triangles ? overlayTriangles() : overlayQuadrilaterals();
  projections_.fill(Samples(mesh_.cells(), mesh_.quadrature.points()));
}

DistanceMeter::RunTables DistanceMeter::runTablesAt(const std::vector<Point>& places) const {
  const int nodes = space_.element().size();
  const std::vector<double> table = space_.element().tabulate(places);
  return {{rule_.size(), nodes, [&](int q, int i) { return table[q * nodes + i]; }},
          {nodes, rule_.size(), [&](int i, int q) { return rule_.weights[q] * table[q * nodes + i]; }}};
}

void DistanceMeter::overlayTriangles() {
  const Cut& theirs = companion_.design.cut;
  const Cut parts = overlay(mesh_.cut, theirs);
  const std::vector<int> inRun = ancestors(parts, mesh_.cut);
  const std::vector<int> inCompanion = ancestors(parts, theirs);
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const CellAddress& run = mesh_.cut[inRun[i]];
    const CellAddress& other = theirs[inCompanion[i]];
    const auto [ofCompanion, newOfCompanion] = companionTables_.try_emplace(pathWithin(other, parts[i]));
    if (newOfCompanion) ofCompanion->second = basisTable(element_, placesWithin(other, parts[i], rule_));
    const auto [ofRun, newOfRun] = runTables_.try_emplace(pathWithin(run, parts[i]));
    if (newOfRun) ofRun->second = runTablesAt(placesWithin(run, parts[i], rule_));
    pieces_.push_back({inCompanion[i],
                       std::ldexp(2 * cellArea(*mesh_.geometry, inRun[i]), run.depth - parts[i].depth),
                       &ofCompanion->second, &ofRun->second});
    firstPieces_[inRun[i] + 1] = static_cast<int>(i) + 1;
  }
  inverseMasses_ = {inverseOf(massOf(space_.element(), rule_.points, rule_))};
}

void DistanceMeter::overlayQuadrilaterals() {
  const Cut& parts = companion_.design.cut;
  const Table* const whole = &(companionTables_[1] = basisTable(element_, rule_.points));
  const int nodes = space_.element().size();
  bent_.emplace(space_, rule_.degree / 2);
  for (int cell = 0, part = 0; cell < mesh_.cells(); ++cell) {
    throwIfCancelled(mesh_.setting.workers.stop());
    Matrix mass = Matrix::Zero(nodes, nodes);
    BentCells::Points points;
    for (; part < std::ssize(parts) && parts[part].root / 2 == cell; ++part) {
      std::vector<Point> places;
      places.reserve(rule_.size());
      const double determinant = 2 * cellArea(*companion_.mesh, part);
      for (int q = 0; q < rule_.size(); ++q) {
        points.positions.push_back(CellMap(*companion_.mesh, part, rule_.points[q]).position);
        points.places.push_back(
            places.emplace_back(referencePlace(*mesh_.geometry, cell, points.positions.back())));
        points.weights.push_back(determinant * rule_.weights[q]);
      }
      mass += determinant * massOf(space_.element(), places, rule_);
      pieces_.push_back({part, determinant, whole, &(runTables_[part] = runTablesAt(places))});
    }
    firstPieces_[cell + 1] = part;
    bent_->add(cell, points);
    inverseMasses_.push_back(inverseOf(mass / (2 * cellArea(*mesh_.geometry, cell))));
  }
}

// The modes go side by side, but for the last.
inline void DistanceMeter::splitOnCell(const StepPolynomial& z, int cell) {
  struct Modes {
    CellValues<Stages> low;
    CellValues<double> top;
  };
  const auto apply = [](const Table& table, const Modes& in, Modes& out) {
    table.apply(in.low.data(), out.low);
    table.apply(in.top.data(), out.top);
  };
  Modes values, work, moments, projection;
  const auto evaluate = [&](const Piece& piece) {
    for (int i = 0; i < element_.size(); ++i) {
      const double* nodal = z[companion_.cellUnknowns(piece.companionCell, i)];
      work.low[i] = simd::load<Stages>(nodal);
      work.top[i] = nodal[stageCount];
    }
    apply(*piece.companionBasis, work, values);
  };
  const std::span pieces(&pieces_[firstPieces_[cell]], firstPieces_[cell + 1] - firstPieces_[cell]);
  const int nodes = space_.element().size();
  std::fill_n(moments.low.begin(), nodes, Stages{});
  std::fill_n(moments.top.begin(), nodes, 0);
  for (const Piece& piece : pieces) {
    evaluate(piece);
    apply(piece.runBasis->moments, values, work);
    const double share = piece.determinant / (2 * cellArea(*mesh_.geometry, cell));
    for (int i = 0; i < nodes; ++i) {
      moments.low[i] += share * work.low[i];
      moments.top[i] += share * work.top[i];
    }
  }
  apply(inverseMasses_[inverseMasses_.size() == 1 ? 0 : cell], moments, projection);

  std::array<Stages, modes> gram{};
  double topSquare = 0;
  for (const Piece& piece : pieces) {
    if (pieces.size() > 1) evaluate(piece);
    apply(piece.runBasis->values, projection, work);
    for (int q = 0; q < rule_.size(); ++q) {
      const double weight = piece.determinant * rule_.weights[q];
      const Stages low = values.low[q] - work.low[q];
      const double top = values.top[q] - work.top[q];
      for (int m = 0; m < stageCount; ++m) gram[m] += (weight * low[m]) * low;
      gram[stageCount] += (weight * top) * low;
      topSquare += weight * top * top;
    }
  }
  apply(toRunPoints_, projection, work);
  for (int m = 0; m < modes; ++m) {
    for (int n = 0; n < stageCount; ++n)
      rests_[cell][m * modes + n] = rests_[cell][n * modes + m] = gram[m][n];
    for (int q = 0; q < mesh_.quadrature.points(); ++q)
      projections_[m](cell, q) = m < stageCount ? work.low[q][m] : work.top[q];
  }
  rests_[cell].back() = topSquare;
}

void DistanceMeter::split(const StepPolynomial& z) {
  forEachVectorised(mesh_.setting.workers, mesh_.cells(), cellChunk, [&](int cell) { splitOnCell(z, cell); });
  restTotal_ = {};
  for (const RestGram& gram : rests_) {
    for (std::size_t i = 0; i < gram.size(); ++i) restTotal_[i] += gram[i];
  }
}

// The rule is off by e(U) for ‖U − Z‖, and ‖U − PZ‖ is not taken by that rule, which differs by e(U − PZ).
double DistanceMeter::doubt(const Vector& u, double distance) const {
  constexpr double roundingShare = 1e-12;
  // The terms of the rest's square may cancel, and leave their rounding under the root.
  double terms = 0;
  for (int m = 0; m < modes; ++m) terms += std::sqrt(std::abs(restTotal_[m * modes + m]));
  const double square = 1e-14 * terms * terms;
  return roundingShare * distance + std::fmin(std::sqrt(square), square / distance) +
         (bent_ ? bent_->errorOf(u) + bent_->relativeError() * distance : 0);
}

Squares DistanceMeter::distance(const Vector& u, double t, PerCell shares) {
  const auto [step, x] = companion_.locate(t);
  if (step != step_) split(companion_.steps[step]);
  step_ = step;
  std::array<double, modes> weights{};
  DataSum projection;
  for (int m = 0; m < modes; ++m) projection.add(weights[m] = legendre(m, x), projections_[m]);
  const auto rest = [&](const RestGram& gram) {
    double square = 0;
    for (int i = 0; i < modes * modes; ++i) square += weights[i / modes] * weights[i % modes] * gram[i];
    return std::abs(square);
  };
  Squares squares = squaredNorm({space_, &u, projection}, shares);
  squares.total += rest(restTotal_);
  for (int cell = 0; shares == PerCell::keep && cell < mesh_.cells(); ++cell)
    squares.cells[cell] += rest(rests_[cell]);
  return squares;
}

}  // namespace wavebound
