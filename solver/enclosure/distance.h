#pragma once

#include <map>

#include "solver/enclosure/bent_cells.h"
#include "solver/enclosure/companion.h"

namespace wavebound {

/// Measures ‖U − Z(t)‖ for functions U of one of a run's systems, by quadrature on the overlay of the two
/// meshes.
///
/// Once for each of its steps, the companion is split into its projection P to the polynomials of the run's
/// cells, and a rest that is orthogonal to them. A run's step then costs one pass over its own cells:
///   ‖U − Z‖² = ‖U − PZ‖² + ‖Z − PZ‖².
class DistanceMeter {
 public:
  /// Both must outlive it.
  DistanceMeter(const WaveSystem& system, const Companion& companion);

  Squares distance(const Vector& u, double t, PerCell shares = PerCell::skip);

  /// The most by which that distance can be off.
  double doubt(const Vector& u, double distance) const;

 private:
  static constexpr int modes = StepPolynomial::modes;

  /// The run's basis at the rule's points in a piece, and the transpose times the rule's weights.
  struct RunTables {
    Table values, moments;
  };
  /// A cell of the overlay.
  struct Piece {
    int companionCell;
    double determinant;
    const Table* companionBasis;
    const RunTables* runBasis;
  };

  void overlayTriangles();
  void overlayQuadrilaterals();
  RunTables runTablesAt(const std::vector<Point>& places) const;
  void split(const StepPolynomial& z);
  void splitOnCell(const StepPolynomial& z, int cell);

  const Space& space_;
  const RunMesh& mesh_;
  const Companion& companion_;
  Element element_;  ///< the companion's
  CellRule rule_;
  std::map<std::uint64_t, Table> companionTables_;  ///< by the path from the cell to the piece
  std::map<std::uint64_t, RunTables> runTables_;
  std::vector<Piece> pieces_;
  std::vector<int> firstPieces_;      ///< of each of the run's cells
  std::vector<Table> inverseMasses_;  ///< of each quadrilateral, or of the reference triangle
  Table toRunPoints_;
  std::optional<BentCells> bent_;

  int step_ = -1;
  std::array<Samples, modes> projections_;
  using RestGram = std::array<double, modes * modes>;
  std::vector<RestGram> rests_;
  RestGram restTotal_{};
};

}  // namespace wavebound
