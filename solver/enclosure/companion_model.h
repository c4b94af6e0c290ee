#pragma once

#include <span>
#include <string>

/// What a companion costs, what it may cost, and what the companions so far say about the next.
namespace wavebound {

/// The work is counted in unknowns times steps, of which a core does about half a million a second.
double workOf(double unknowns, double steps);
double bytesOf(double unknowns, int degree);

/// What keeps a companion from being finer.
enum class Limit { none, unknowns, memory, work, stalled, slow };

struct Budget {
  double unknowns = 0;
  double bytes = 0;
  double work = 0;

  /// `modest` suits a band that nobody has asked for.
  static Budget of(int maxDofs, bool modest);

  struct Room {
    double unknowns;
    Limit limit;  ///< the tightest
  };
  Room roomFor(int degree, double steps) const;
  double mostSteps(double count) const;
};

/// What a companion has reached.
struct Attempt {
  double unknowns = 0;
  double steps = 0;
  double size = 0;  ///< of the wave that it saw
  double radius = 0;
  double space = 0, time = 0;  ///< parts of the radius
};

/// The power of k like which the time part falls: that of the method, or less if the last two attempts say
/// so.
double orderInTime(std::span<const Attempt> attempts);

/// Whether to stop after these attempts. It is `stalled` if the last two gained little, and `slow` if the
/// last was dear and its order in the unknowns would not come near the radius that is wanted, even with
/// `mostUnknowns`.
Limit verdictOn(std::span<const Attempt> attempts, double wanted, double mostUnknowns);

/// A sentence for the user.
std::string explain(Limit limit, int maxDofs);

}  // namespace wavebound
