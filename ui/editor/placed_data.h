#pragma once

#include "solver/problem/problem.h"

namespace wavebound {

/// Formulas for a pulse in u₀ and for an oscillating source in f, sized to suit the domain. Whatever
/// oscillates takes the slider of the problem's other sources and driven walls, or adds one.
std::string pulseFormula(const Problem& problem, Point centre);
std::string sourceFormula(Problem& problem, Point centre);

/// A source along the line through `start` that sends straight crests towards the unit vector `heading`, and
/// back.
std::string planeWaveFormula(Problem& problem, Point start, Point heading);

/// The value that shakes a fixed wall, or lets a wave in through an open one, with waves of height 1.
std::string wallFormula(Problem& problem, WallKind kind, Point at);

/// Whether a text ends as that value does.
bool endsInSmoothStart(const std::string& text);

/// exp(−r²/width²), with r the distance from the centre.
std::string gaussian(Point centre, double width);

/// Towards `aim`, to the nearest 15°. Without one, away from the nearest side of the domain's box.
Point headingFrom(const Domain& domain, Point start, std::optional<Point> aim);

/// The coefficient a of a medium that is clearly slower than the one round it.
std::string slowerCoefficient(const Problem& problem, Point at);

/// Whether u₀ is still the pulse that a new problem, or a freshly opened outline, comes with.
bool hasStarterPulse(const Problem& problem);
/// Takes that pulse away. If the steps and the method are still the first ones too, they give way to those in
/// which a source's waves fill the domain. The scheme stays, and takes the mean of f over each step.
void prepareForSource(Problem& problem);

/// Steps that were chosen for the paper's scheme give way to the far fewer that this rule needs.
void useTrapezoidalRule(Problem& problem);

}  // namespace wavebound
