#pragma once

#include <optional>
#include <stop_token>

#include "solver/problem/problem.h"

/// From the errors of one run to the degree, mesh and steps that should meet `adapt.error` at the least cost.
namespace wavebound {

/// The two parts of a run's true error, as shares of the wave.
struct ErrorParts {
  double space = 0;
  double time = 0;
};

/// Settings, and what they are expected to give.
struct Proposal {
  Problem problem;  ///< without `adapt`
  double unknowns = 0;
  double steps = 0;     ///< may pass what a problem can hold, like the unknowns
  double fineness = 1;  ///< 1/h, against the start's
  ErrorParts expected;

  double cost() const { return unknowns * steps; }
};

/// The user's mesh and steps, with the corners graded to suit the goal, and with steps that are stable.
Proposal firstProposal(const Problem& problem, const std::stop_token& stop);

/// `order` is that of the mesh's error in h, if two runs of the last degree have shown it.
Proposal nextProposal(const AdaptSettings& adapt, const Proposal& last, ErrorParts measured,
                      std::optional<double> order, const std::stop_token& stop);

/// The steps with which a time error falls to what is wanted.
double stepsFor(const Method& method, double steps, double error, double wanted);

/// With equal steps, and at least as many as are stable.
void setSteps(Proposal& proposal, double steps, const std::stop_token& stop);

}  // namespace wavebound
