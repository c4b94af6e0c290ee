#include "solver/flux/flux_element.h"

#include <Eigen/Cholesky>

#include "solver/fem/walls.h"

namespace wavebound {
namespace {

using Matrix = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
/// Two components, each with a row for each point and a column for each field.
using Fields = std::array<Matrix, 2>;

Matrix tabulate(const Element& element, std::span<const Point> points,
                Derivative derivative = Derivative::none) {
  const std::vector<double> table = element.tabulate(points, derivative);
  return Eigen::Map<const Matrix>(table.data(), std::ssize(points), element.size());
}

Table tableOf(const Matrix& matrix) {
  return {static_cast<int>(matrix.rows()), static_cast<int>(matrix.cols()),
          [&](int i, int j) { return matrix(i, j); }};
}

/// The change of basis that makes functions with this Gram matrix orthonormal, the first staying as it is.
Matrix orthonormalising(const Matrix& gram) {
  return Eigen::LLT<Matrix>(gram).matrixU().solve(Matrix::Identity(gram.rows(), gram.cols()));
}

/// (x − c) ∫₀¹ s·φ(c + s(x − c)) ds has the divergence φ.
Fields particularFields(const Element& element, const Matrix& basis, std::span<const Point> points) {
  constexpr Point centre{1.0 / 3, 1.0 / 3};
  const LineRule rule = gaussRule(element.degree() / 2 + 2);
  Matrix integrals = Matrix::Zero(std::ssize(points), element.size());
  for (int g = 0; g < rule.size(); ++g) {
    std::vector<Point> inner;
    for (const Point point : points) inner.push_back(centre + rule.points[g] * (point - centre));
    integrals += rule.weights[g] * rule.points[g] * tabulate(element, inner);
  }
  Fields fields;
  fields.fill(integrals * basis);
  for (int q = 0; q < std::ssize(points); ++q) {
    fields[0].row(q) *= points[q].x - centre.x;
    fields[1].row(q) *= points[q].y - centre.y;
  }
  return fields;
}

/// (ψ_η, −ψ_ξ) for all basis functions but the first, since constants have no curl.
Fields curlFields(const Element& potential, std::span<const Point> points) {
  const int count = potential.size() - 1;
  return {tabulate(potential, points, Derivative::eta).rightCols(count),
          -tabulate(potential, points, Derivative::xi).rightCols(count)};
}

Matrix sideBySide(const Matrix& left, const Matrix& right) {
  Matrix both(left.rows(), left.cols() + right.cols());
  both << left, right;
  return both;
}

}  // namespace

double sideMode(int degree, double x) { return std::sqrt(2.0 * degree + 1) * legendre(degree, x); }

FluxElement::FluxElement(const Element& element, const CellRule& rule)
    : divergences(element.size()),
      curls(element.size() + element.degree() + 1),
      momentsPerSide(element.degree() + 1) {
  const Element potential(CellType::triangle, element.degree() + 1);
  const Matrix weights = Eigen::Map<const Eigen::VectorXd>(rule.weights.data(), rule.size()).asDiagonal();

  // The first divergence is the constant, so that the others have mean zero.
  const Matrix nodal = tabulate(element, rule.points);
  Matrix basis = Matrix::Identity(divergences, divergences);
  basis.col(0).setOnes();
  for (int sweep = 0; sweep < 2; ++sweep) {
    const Matrix values = nodal * basis;
    basis = basis * orthonormalising(values.transpose() * weights * values);
  }
  const Matrix modes = nodal * basis;
  valuesOfDivergence = tableOf(modes);
  divergenceOfValues = tableOf(modes.transpose() * weights);
  divergenceOfNodal = tableOf(modes.transpose() * weights * nodal);

  Fields curl = curlFields(potential, rule.points);
  const Matrix curlBasis =
      orthonormalising(curl[0].transpose() * weights * curl[0] + curl[1].transpose() * weights * curl[1]);
  const Fields fields = particularFields(element, basis, rule.points);
  Matrix againstGradient = Matrix::Zero(curls, divergences);
  for (int axis = 0; axis < 2; ++axis) {
    curl[axis] = curl[axis] * curlBasis;
    const Matrix slope = tabulate(element, rule.points, axis == 0 ? Derivative::xi : Derivative::eta);
    gradient[axis] = tableOf(slope);
    particular[axis] = tableOf(fields[axis]);
    field[axis] = tableOf(sideBySide(fields[axis], curl[axis]));
    againstCurls[axis] = tableOf(curl[axis].transpose());
    againstGradient += curl[axis].transpose() * weights * slope;
    againstParticular[axis] = tableOf(fields[axis].transpose());
  }
  curlsAgainstGradient = tableOf(againstGradient);

  const LineRule line = gaussRule(momentsPerSide);
  Matrix test(momentsPerSide, line.size());
  for (int j = 0; j < momentsPerSide; ++j) {
    for (int g = 0; g < line.size(); ++g) test(j, g) = line.weights[g] * sideMode(j, line.points[g]);
  }
  Matrix all(3 * momentsPerSide, divergences + curls);
  for (int side = 0; side < 3; ++side) {
    const std::vector<Point> places = placesOnSide(CellType::triangle, side, line);
    const Point along =
        referenceCorner(CellType::triangle, (side + 1) % 3) - referenceCorner(CellType::triangle, side);
    const auto outward = [&](const Fields& f) -> Matrix { return along.y * f[0] - along.x * f[1]; };
    all.middleRows(side * momentsPerSide, momentsPerSide) =
        test * sideBySide(outward(particularFields(element, basis, places)),
                          outward(curlFields(potential, places)) * curlBasis);
  }
  moments = tableOf(all);
  const Matrix ofCurls = all.rightCols(curls);
  curlsOfMoments = tableOf(ofCurls.transpose());
  momentsOfCurls = tableOf(ofCurls);
  particularOfMoments = tableOf(all.leftCols(divergences).transpose());
}

}  // namespace wavebound
