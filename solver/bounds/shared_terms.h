#pragma once

#include "solver/bounds/term.h"

namespace wavebound {

/// What the symbols in the terms' formulas stand for, in HTML. Each is defined once.
namespace symbols {

constexpr std::string_view step = "<i>k<sub>j</sub></i> is the length of step <i>j</i>";
constexpr std::string_view quotient =
    "∂<i>X<sup> j</sup></i> = (<i>X<sup> j</sup></i> − <i>X<sup> "
    "j</sup></i><sup>−1</sup>)/<i>k<sub>j</sub></i>";
constexpr std::string_view b =
    "<i>b</i> is the elliptic estimator’s bound on the distance from <i>U</i> to its elliptic reconstruction";
constexpr std::string_view d = "<i>d</i> is the elliptic estimator’s bound for the velocity";
constexpr std::string_view start =
    "<i>U</i><sup> 0</sup> and <i>V</i><sup> 0</sup> are the projections of <i>u</i><sub>0</sub> and "
    "<i>u</i><sub>1</sub>";
constexpr std::string_view poincare = "<i>C</i><sub>Ω</sub> is the Poincaré constant, and α = min <i>a</i>";
constexpr std::string_view solutions = "<i>U</i> is the computed wave and <i>u</i> the true one";

}  // namespace symbols

constexpr DeclaredTerm absorptionTerm(double weight) {
  return {.quantity = Quantity::eta5,
          .weight = weight,
          .weightInSharp = 1,
          .mayBeEmpty = true,

          .fromSpace = true,
          .mapIsRate = true,
          .formula = "η<sub>5</sub> = (½ ∫ <i>C</i>(<i>m</i>, <i>m</i>) d<i>t</i>)<sup>1/2</sup>",
          .symbols =
              {"<i>C</i>(<i>m</i>, <i>m</i>) = ∫ <i>c m</i><sup>2</sup> + ∫<sub>open walls</sub> √<i>a</i> "
               "<i>m</i><sup>2</sup>",
               "<i>m</i> is the elliptic error, plus the drift of <i>U</i> from <i>u</i><sub>0</sub> + ∫ "
               "velocity"},
          .origin = "Not in the paper, which has no damping and no open walls.",
          .measures = "What damping and open walls make of the error; it is added to both bounds.",
          .remedy = "Refine the mesh, or raise the degree. What then remains falls with the step."};
}

constexpr DeclaredTerm unseenTerm{
    .quantity = Quantity::unseen,
    .weight = 1,
    .weightInSharp = 1,
    .mayBeEmpty = true,
    .formula = "unseen ≥ ‖<i>u</i> − <i>ũ</i>‖",
    .symbols = {"<i>ũ</i> solves the problem with the data as quadrature sees them"},
    .origin = "Not in the paper, which integrates exactly.",
    .measures =
        "The most that the data between the quadrature points can change; it is added to both bounds.",
    .remedy = "Refine the mesh where the map is bright, or take more steps where the source is brief."};

/// The initial term of the paper's Theorems 3.3 and 4.6.
constexpr DeclaredTerm initialTermOfPaper(std::string_view origin) {
  return {
      .quantity = Quantity::initial,
      .weight = 1,
      .fromSpace = true,
      .formula =
          "<i>e</i><sub>0</sub> = √2 (<i>b</i><sup>0</sup> + ‖<i>u</i><sub>0</sub> − <i>U</i><sup> 0</sup>‖)"
          "<br>+ min{2<i>t</i>, √(2<i>C</i><sub>Ω</sub>/α)} ‖<i>u</i><sub>1</sub> − <i>V</i><sup> 0</sup>‖",
      .symbols = {symbols::b, symbols::start, symbols::poincare},
      .origin = origin,
      .measures = "How well the first mesh holds the initial displacement and velocity.",
      .remedy = "Refine the mesh, or raise the degree."};
}

}  // namespace wavebound
