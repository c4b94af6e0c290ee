#include "solver/linear/cholesky.h"

#include <Eigen/SparseCholesky>
#include <stdexcept>

namespace wavebound {

struct Cholesky::Factor {
  Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> ldlt;
  Eigen::VectorXd solution;
};

Cholesky::Cholesky(const SparseMatrix& matrix) : factor_(std::make_unique<Factor>()) {
  const int size = matrix.size();
  Eigen::SparseMatrix<double> lower(size, size);
  lower.reserve(static_cast<Eigen::Index>(matrix.values.size() / 2) + size);
  for (int j = 0; j < size; ++j) {
    lower.startVec(j);
    matrix.pattern->forEachEntry(j, [&](int i, std::size_t slot) {
      if (i >= j) lower.insertBack(i, j) = matrix.values[slot];
    });
  }
  lower.finalize();
  factor_->ldlt.compute(lower);
  if (factor_->ldlt.info() != Eigen::Success) throw std::runtime_error("A system matrix is singular.");
}

Cholesky::~Cholesky() = default;

void Cholesky::addSolution(const Vector& b, Vector& x) {
  const Eigen::Index size = factor_->ldlt.rows();
  factor_->solution = factor_->ldlt.solve(Eigen::Map<const Eigen::VectorXd>(b.data(), size));
  Eigen::Map<Eigen::VectorXd>(x.data(), size) += factor_->solution;
}

}  // namespace wavebound
