#pragma once

#include <memory>
#include <optional>
#include <span>
#include <stop_token>
#include <string>
#include <vector>

#include "solver/formula/formula.h"
#include "solver/guarantee/coefficients.h"
#include "solver/guarantee/switch_times.h"
#include "solver/mesh/mesh.h"

/// Quadrature knows a formula only at its samples. Interval arithmetic shows what it does between them.
namespace wavebound {

/// A wave answers weakly to a force or a velocity that is narrow and has mean zero: by its width over
/// `length`, or its duration over `time`. Zeros make no such allowance.
struct Response {
  double length = 0;
  double time = 0;
  /// The domain's area if all its walls are fixed. Then a force on a small part of it counts less, whatever
  /// its mean.
  double fixedArea = 0;

  /// The weight of a force with these L¹ and L² norms.
  double weightOf(double mass, double norm) const;

  /// For a wave of at least this speed, if a unit of weight moves it by at most `lever`.
  static Response of(double lever, double speed);
};

/// Where quadrature looks at a formula.
struct Sampling {
  const Mesh& mesh;
  int ruleDegree = 2;             ///< as given to cellRule
  std::span<const int> cells;     ///< none: all
  std::span<const double> times;  ///< the time nodes; none: the formula is taken at t = 0
  int pointsPerStep = 1;          ///< of Gauss's rule
  Response response;
};

/// What a formula may do that its samples do not show.
struct Unseen {
  /// An upper estimate of the L² norm, integrated over the steps if there are any. It may be infinite.
  double weight = 0;
  double measured = 0;  ///< the part of the weight that no further search would remove

  // The rest is set only where the weight is more than was allowed.
  std::vector<int> cells;  ///< to refine; none if the steps alone are at fault
  std::vector<int> steps;  ///< to refine, from 0; none if the mesh alone is at fault
  bool inTime = false;     ///< the steps miss more than the mesh does
  Point place;
  std::optional<double> t;
  bool outOfBudget = false;  ///< nothing was found there, but nothing could be ruled out
};

/// The search for one formula on one mesh. It keeps what it has learned from one stretch of time to the next.
class Clearing {
 public:
  /// The mesh must outlive this. `sampling.times` is not used.
  Clearing(const Formula& formula, const Sampling& sampling, std::stop_token stop = {});
  ~Clearing();

  /// Searches until the weight is at most `allowed`, or cannot get there. An `effort` of 1 gives up after
  /// some tenths of a second.
  Unseen over(std::span<const double> times, double allowed, double effort = 1);

  /// The effort that all searches have taken.
  double effortSpent() const;

 private:
  class Implementation;
  std::unique_ptr<Implementation> implementation_;
};

/// The formula is cleared if the weight is at most `allowed`. Throws Cancelled.
Unseen findUnseen(const Formula& formula, const Sampling& sampling, double allowed,
                  const std::stop_token& stop = {});

/// Why the datum with this name or key ("f", "data.f") is not cleared, with the place and the time.
std::string reasonFor(const std::string& key, const Unseen& unseen);

}  // namespace wavebound
