#include "solver/bounds/running_sum.h"

#include <numbers>
#include <numeric>

namespace wavebound {

/// An orthonormal basis, on any triangle, of the polynomials whose products the rule integrates exactly.
class RunningSum::Basis {
 public:
  explicit Basis(const CellRule& rule) : weights_(rule.weights), points_(rule.size()) {
    // Each function is tabulated at the rule's points, and then at their images in the two halves.
    std::vector<Point> places = rule.points;
    for (const int which : {0, 1}) {
      for (const Point point : rule.points)
        places.push_back(mapFromReference(half(referenceTriangle, which), point));
    }
    const Element element(CellType::triangle, rule.degree / 2);
    const std::vector<double> table = element.tabulate(places);
    for (int i = 0; i < element.size(); ++i) {
      std::vector<double> function(places.size());
      for (std::size_t q = 0; q < places.size(); ++q) function[q] = table[q * element.size() + i];
      for (const std::vector<double>& other : functions_) {
        const double along = product(function.data(), other.data());
        for (std::size_t q = 0; q < places.size(); ++q) function[q] -= along * other[q];
      }
      const double norm = std::sqrt(product(function.data(), function.data()));
      for (double& value : function) value /= norm;
      functions_.push_back(std::move(function));
    }
    for (const int which : {0, 1}) {
      for (const std::vector<double>& part : functions_) {
        for (const std::vector<double>& whole : functions_) {
          toHalf_[which].push_back(product(part.data(), &whole[(1 + which) * points_]) / std::numbers::sqrt2);
        }
      }
    }
  }

  Coefficients read(const Quadrature& quadrature, const Samples& values, int cell) const {
    const double scale = std::sqrt(quadrature.weightAt(cell, 0) / weights_[0]);
    Coefficients result(functions_.size());
    for (std::size_t i = 0; i < result.size(); ++i) {
      for (int q = 0; q < points_; ++q) result[i] += scale * weights_[q] * functions_[i][q] * values(cell, q);
    }
    return result;
  }

  void write(const Coefficients& coefficients, const Quadrature& quadrature, Samples& values,
             int cell) const {
    const double scale = std::sqrt(weights_[0] / quadrature.weightAt(cell, 0));
    for (std::size_t i = 0; i < coefficients.size(); ++i) {
      for (int q = 0; q < points_; ++q) values(cell, q) += scale * coefficients[i] * functions_[i][q];
    }
  }

  /// part += factor·(the polynomial `whole` on one half)
  void addRestriction(double factor, const Coefficients& whole, int which, Coefficients& part) const {
    part.resize(whole.size());
    for (std::size_t i = 0; i < whole.size(); ++i) {
      part[i] +=
          factor * std::inner_product(whole.begin(), whole.end(), &toHalf_[which][i * whole.size()], 0.0);
    }
  }

  /// The L² projection of a function on the two halves.
  Coefficients project(const std::array<Coefficients, 2>& halves) const {
    Coefficients whole(functions_.size());
    for (const int which : {0, 1}) {
      const double* entry = toHalf_[which].data();
      for (const double part : halves[which]) {
        for (double& coefficient : whole) coefficient += part * *entry++;
      }
    }
    return whole;
  }

 private:
  double product(const double* a, const double* b) const {
    double total = 0;
    for (int q = 0; q < points_; ++q) total += weights_[q] * a[q] * b[q];
    return total;
  }

  std::vector<double> weights_;
  int points_;
  std::vector<std::vector<double>> functions_;
  std::array<std::vector<double>, 2> toHalf_;
};

RunningSum::RunningSum(std::shared_ptr<RunMesh> mesh)
    : mesh_(std::move(mesh)), values_(mesh_->quadrature.cells(), mesh_->quadrature.points()) {}

RunningSum::RunningSum(RunningSum&& other) noexcept = default;
RunningSum::~RunningSum() = default;

double RunningSum::hiddenIn(const CellAddress& address) const {
  const auto found = archive_.find(address);
  return found == archive_.end() ? 0 : found->second.squaredNorm;
}

void RunningSum::moveTo(const std::shared_ptr<RunMesh>& mesh) {
  if (mesh == mesh_) return;
  const Quadrature& quadrature = mesh->quadrature;
  if (!basis_) basis_ = std::make_unique<const Basis>(quadrature.rule());
  Samples values(quadrature.cells(), quadrature.points());
  std::vector<double> hidden = roomForShares(PerCell::keep, quadrature.cells());
  for (int cell = 0, oldCell = 0; cell < quadrature.cells();) {
    const CellAddress& old = mesh_->cut[oldCell];
    if (old == mesh->cut[cell]) {
      for (int q = 0; q < quadrature.points(); ++q) values(cell, q) = values_(oldCell, q);
      if (!hidden_.cells.empty()) hidden[cell] = hidden_.cells[oldCell];
      ++cell;
      ++oldCell;
      continue;
    }
    const CellAddress larger = old.depth < mesh->cut[cell].depth ? old : mesh->cut[cell];
    const int first = cell;
    split(larger, merge(larger, oldCell), *mesh, cell, values);
    for (int part = first; part < cell; ++part) hidden[part] = hiddenIn(mesh->cut[part]);
  }
  hidden_.total = std::accumulate(hidden.begin(), hidden.end(), 0.0);
  hidden_.cells = std::move(hidden);
  values_ = std::move(values);
  mesh_ = mesh;
}

/// The projection on a cell that is made of the old cells from `oldCell` on. Archives what that drops.
RunningSum::Coefficients RunningSum::merge(const CellAddress& address, int& oldCell) {
  if (mesh_->cut[oldCell] == address) return basis_->read(mesh_->quadrature, values_, oldCell++);
  Detail detail;
  for (const int which : {0, 1}) detail.halves[which] = merge(address.child(which), oldCell);
  Coefficients whole = basis_->project(detail.halves);
  for (const int which : {0, 1}) {
    Coefficients& rest = detail.halves[which];
    basis_->addRestriction(-1, whole, which, rest);
    detail.squaredNorm +=
        std::inner_product(rest.begin(), rest.end(), rest.begin(), hiddenIn(address.child(which)));
  }
  archive_[address] = std::move(detail);
  return whole;
}

/// Writes a cell's polynomial, with its archived details, to the new cells from `cell` on that it is made of.
void RunningSum::split(const CellAddress& address, const Coefficients& whole, const RunMesh& mesh, int& cell,
                       Samples& values) {
  if (mesh.cut[cell] == address) return basis_->write(whole, mesh.quadrature, values, cell++);
  auto archived = archive_.extract(address);
  Detail detail = archived ? std::move(archived.mapped()) : Detail();
  for (const int which : {0, 1}) {
    basis_->addRestriction(1, whole, which, detail.halves[which]);
    split(address.child(which), detail.halves[which], mesh, cell, values);
  }
}

}  // namespace wavebound
