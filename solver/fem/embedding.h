#pragma once

#include "solver/fem/space.h"
#include "solver/mesh/cut.h"

namespace wavebound {

/// The inclusion of a space in one with a finer mesh, a higher degree, or both.
class Embedding {
 public:
  Embedding(const Space& coarse, const Cut& coarseCut, const Space& fine, const Cut& fineCut);

  /// The same function in the fine basis.
  Vector lift(const Vector& coarse) const;
  void lift(const Vector& coarse, Vector& fine, Workers& workers) const;

  /// The transpose: ⟨v, φᵢ⟩ for the coarse basis, from the same for the fine one.
  Vector restrictLoad(const Vector& fineLoad) const;

 private:
  struct Entry {
    int fine;
    int coarse;
    double weight;
  };
  int coarseLength_;
  int fineLength_;
  std::vector<Entry> entries_;  ///< those of a fine unknown follow each other
};

}  // namespace wavebound
