#pragma once

#include <list>

#include "solver/simulation/run.h"
#include "solver/simulation/run_info.h"
#include "solver/simulation/source_watch.h"

namespace wavebound {

/// Withholds the guarantee unless, on every row, what quadrature misses of the data is small beside the
/// bound.
class DataWatch {
 public:
  /// Checks `exact` and the walls, and may throw InputError. It adds to the reasons and warnings of `info`,
  /// whose end time and constants must be set.
  DataWatch(const Problem& problem, const Setting& setting, RunInfo& info);

  /// Is shown each row of a pass with estimators, from row 0 on. Only a pass that is known to be the last
  /// warns.
  void observe(const Run& run, const TimeGrid& grid, bool lastPass);

  /// Why `exact` does not solve the problem that is derived from it; empty if it does.
  const std::string& roughnessOfExact() const { return roughness_; }

 private:
  enum class Role { u0, u1, a, slopeOfA, damping };

  /// A formula in x and y, on one mesh.
  struct Datum {
    std::string name;
    Role role = Role::u0;
    std::shared_ptr<const Mesh> mesh;
    std::unique_ptr<Clearing> clearing;
    Unseen unseen{.weight = HUGE_VAL};
    bool exhausted = false;
  };

  struct Doubt {
    std::string name;
    Unseen unseen;
    bool lasting = false;
  };

  void beginPass(const RunMesh& mesh, const TimeGrid& grid);
  void add(const std::string& name, Role role, const Formula& formula, const RunMesh& mesh,
           const Sampling& sampling);
  void addCoefficients(const RunMesh& mesh);
  double allowedWeight(Role role, double t, double allowed) const;
  bool isLost(const std::string& name) const;
  void publish(bool lastPass);

  const Setting& setting_;
  RunInfo& info_;
  std::string roughness_;
  std::vector<std::string> standingReasons_;
  std::vector<std::string> warnedOf_;
  double area_ = 0;
  double lever_;
  Response response_;

  std::shared_ptr<const Mesh> mesh_;
  std::list<Datum> data_;
  std::optional<SourceWatch> source_;
  double greatestEnergy_ = 0;
  double seenSlope_ = 0;
  std::vector<Doubt> doubts_;
};

}  // namespace wavebound
