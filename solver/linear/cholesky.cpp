#include "solver/linear/cholesky.h"

#include "solver/linear/factorisation.h"

namespace wavebound {
namespace {

std::unique_ptr<const Factorisation<double>> factorsOf(const SparseMatrix& matrix, Workers& workers) {
  std::shared_ptr<const Elimination> elimination = matrix.pattern->elimination.lock();
  if (!elimination) {
    matrix.pattern->elimination = elimination = std::make_shared<Elimination>(*matrix.pattern, workers);
  }
  return std::make_unique<Factorisation<double>>(elimination, *matrix.pattern, matrix.values, workers);
}

}  // namespace

Cholesky::Cholesky(const SparseMatrix& matrix, Workers& workers)
    : workers_(workers), factors_(factorsOf(matrix, workers)) {}

Cholesky::Cholesky(const SparseMatrix& matrix) : workers_(alone_), factors_(factorsOf(matrix, alone_)) {}

Cholesky::~Cholesky() = default;

void Cholesky::solve(Vector& x) { factors_->solve(std::array{x.data()}, workers_); }

void Cholesky::addSolution(const Vector& b, Vector& x) {
  Vector solution = b;
  solve(solution);
  x = combination(1, x, 1, solution);
}

}  // namespace wavebound
