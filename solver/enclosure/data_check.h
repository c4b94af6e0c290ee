#pragma once

#include "solver/enclosure/companion.h"

namespace wavebound {

/// Clears the data on a companion's mesh and steps. Whatever they may do between the samples, times the
/// factor by which that can move the solution, is added to the radius. If that has no bound, or is both the
/// larger part of the radius and well above the radius that is `wanted`, the companion gets a `doubt`. The
/// setting is on triangles.
void clearData(const Setting& setting, Companion& companion, double wanted);

/// Halves the cells and steps of a design that miss more of the data than is allowed, for as long as that
/// helps and `fits` agrees. `last` gives the factors.
CompanionDesign seeingData(const Setting& setting, CompanionDesign design, const Companion& last,
                           double allowed, const std::function<bool(const CompanionDesign&)>& fits);

}  // namespace wavebound
