#include "solver/enclosure/bent_cells.h"

#include <Eigen/Cholesky>

namespace wavebound {

using Matrix = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

BentCells::BentCells(const Space& space, int degree) : space_(space), degree_(degree) {}

void BentCells::add(int cell, const Points& points) {
  const Mesh& mesh = space_.quadrature().mesh();
  const CellMap centre(mesh, cell, {0.5, 0.5});
  if (length(centre.twist) <= 1e-14 * length(centre.alongXi)) return;

  // Row q holds the element's basis, or the polynomials, at point q, times the root of its weight.
  const auto tablesAt = [&](const Points& at) {
    const int nodes = space_.element().size();
    const std::vector<double> values = space_.element().tabulate(at.places);
    Matrix basis = Eigen::Map<const Matrix>(values.data(), std::ssize(at.places), nodes);
    Matrix polynomials(basis.rows(), (degree_ + 1) * (degree_ + 2) / 2);
    std::vector<Point> modes(degree_ + 1);
    for (int q = 0; q < basis.rows(); ++q) {
      const Point local = Point{0.5, 0.5} + centre.pullBack(at.positions[q] - centre.position);
      for (int i = 0; i <= degree_; ++i) modes[i] = {legendre(i, local.x), legendre(i, local.y)};
      for (int i = 0, column = 0; i <= degree_; ++i) {
        for (int j = 0; i + j <= degree_; ++j)
          polynomials(q, column++) = std::sqrt(at.weights[q]) * modes[i].x * modes[j].y;
      }
      basis.row(q) *= std::sqrt(at.weights[q]);
    }
    return std::pair(basis, polynomials);
  };
  // In the reference square, (v − P)² times the Jacobian is a polynomial.
  const CellRule rule = cellRule(CellType::quadrilateral, 2 * degree_ + 1);
  Points exact{{}, rule.points, rule.weights};
  for (int q = 0; q < rule.size(); ++q) {
    const CellMap map(mesh, cell, rule.points[q]);
    exact.positions.push_back(map.position);
    exact.weights[q] *= map.determinant();
  }
  const auto [basis, polynomials] = tablesAt(exact);
  const Matrix fit =
      Matrix(polynomials.transpose() * polynomials).ldlt().solve(Matrix(polynomials.transpose() * basis));
  const auto [ruleBasis, rulePolynomials] = tablesAt(points);
  const Matrix rest = basis - polynomials * fit;
  const Matrix ruleRest = ruleBasis - rulePolynomials * fit;
  const Matrix gram = 2 * (Matrix(rest.transpose() * rest) + Matrix(ruleRest.transpose() * ruleRest));
  grams_.emplace_back(cell, std::vector<double>(gram.data(), gram.data() + gram.size()));
  relativeError_ = std::max(relativeError_,
                            std::sqrt(Matrix(Matrix(basis.transpose() * basis).ldlt().solve(gram)).trace()));
}

double BentCells::errorOf(const Vector& v) const {
  const int nodes = space_.element().size();
  double square = 0;
  for (const auto& [cell, gram] : grams_) {
    for (int i = 0; i < nodes * nodes; ++i)
      square +=
          v[space_.cellUnknowns()(cell, i / nodes)] * gram[i] * v[space_.cellUnknowns()(cell, i % nodes)];
  }
  return std::sqrt(std::abs(square));
}

}  // namespace wavebound
