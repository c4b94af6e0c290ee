#include "solver/guarantee/culprit.h"

#include "solver/base/text.h"
#include "solver/fem/quadrature.h"

namespace wavebound {
namespace {

std::string near(const Culprit& culprit) {
  const std::string place = culprit.place ? describe(*culprit.place) : "";
  const std::string time = culprit.t ? "t = " + formatNumber(*culprit.t) : "";
  return place.empty() && time.empty()
             ? ""
             : " near " + place + (place.empty() || time.empty() ? "" : ", ") + time;
}

}  // namespace

std::string whyUnbounded(const Culprit& culprit) {
  return "Interval arithmetic finds no bound on " + culprit.name + ", which may be singular" + near(culprit) +
         ". Round it off there, as in 1/sqrt(" + (culprit.place ? "x^2+y^2" : "t^2") + "+0.001).";
}

std::string whyLarge(const Culprit& culprit) {
  return culprit.axis == Axis::time
             ? "The time step is too coarse to resolve " + culprit.name + near(culprit) +
                   ". Take shorter steps there, or put a time node on a jump."
             : "The mesh is too coarse to resolve " + culprit.name + near(culprit) +
                   ". Refine it there, or let it follow a jump.";
}

}  // namespace wavebound
