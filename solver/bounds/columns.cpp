#include <array>

#include "solver/bounds/term.h"

namespace wavebound {
namespace {

using enum Quantity;

constexpr std::uint32_t errorColour = 0xE5533D;

// The hues follow Okabe and Ito's set for colour-blind readers, at a lightness that shows on white and on
// black.
constexpr std::string_view refineTheLarger =
    "Compare the time step’s part of it with the mesh’s, and refine the larger.";

constexpr std::array<Term, quantityCount> table{{
    {{step}, {"step", "n", "step"}},
    {{t}, {"t", "t", "time"}},
    {{k}, {"k", "k", "time step", 0xE08E00}},
    {{dofs}, {"dofs", "N", "unknowns", 0x2F8FE0}},
    {{cells}, {"cells", "#T", "cells"}},
    {{norm}, {"norm", "‖U‖", "L² norm", 0x2F8FE0}},
    {{energy}, {"energy", "E", "energy", 0x00A078}},
    {{eta1_1}, {"eta1_1", "η₁,₁", "mesh change, first part", 0xE08E00}},
    {{eta1_2}, {"eta1_2", "η₁,₂", "mesh change, second part", 0xE08E00}},
    {{eta1}, {"eta1", "η₁", "mesh change", 0xE08E00, "eta1", '1'}},
    {{eta2}, {"eta2", "η₂", "evolution", 0x2F8FE0, "eta2", '2'}},
    {{eta3}, {"eta3", "η₃", "data", 0x00A078, "eta3", '3'}},
    {{eta4}, {"eta4", "η₄", "time reconstruction", 0xD36BA6, "eta4", '4'}},
    {{residual}, {"residual", "ℰ", "residual"}},
    {{residualDt}, {"residual_dt", "ℰ∂", "residual of ∂U"}},
    {{delta1}, {"delta1", "δ₁", "elliptic", 0x8E75E6, "elliptic", '5'}},
    {{delta2}, {"delta2", "δ₂", "elliptic rate", 0x9C9A2E, "elliptic_dt", '6'}},
    {{initial}, {"initial", "e₀", "initial data", 0x8A929E, "", '7'}},
    {{bound}, {"bound", "", "bound"}},
    {{sigma}, {"sigma", "σ", "space part", 0x6C86C4, "sigma", '8'}},
    {{theta}, {"theta", "θ", "time part", 0xB9804F, "theta", '9'}},
    {{boundSharp}, {"bound_sharp", "", "sharp bound", 0x12A8BC}},
    {{.quantity = error,
      .formula = "‖<i>U<sup> n</sup></i> − <i>u</i>(<i>t<sup>n</sup></i>)‖",
      .measures = "The L² distance from the exact solution; the bounds lie above its maximum so far.",
      .remedy = refineTheLarger},
     {"error", "", "true error", errorColour, "error", '0'}},
    {{errorMax}, {"error_max", "", "largest error", errorColour}},
    {{.quantity = distance,
      .formula = "‖<i>U<sup> n</sup></i> − <i>Z</i>(<i>t<sup>n</sup></i>)‖",
      .measures =
          "The L² distance from a far more accurate solution Z, the companion: the true error, give or take "
          "the radius.",
      .remedy = refineTheLarger},
     {"distance", "", "distance from the companion", errorColour}},
    {{radius}, {"radius", "", "radius of the companion", errorColour}},
    {{errorLow}, {"error_low", "", "least error", errorColour}},
    {{errorHigh}, {"error_high", "", "greatest error", errorColour}},
    {{.quantity = errorTime,
      .formula =
          "max<sub><i>n</i></sub> ‖<i>U<sup> n</sup></i> − <i>u<sub>h</sub></i>(<i>t<sup>n</sup></i>)‖",
      .measures = "The distance from the semidiscrete solution, which this mesh would give with infinitely "
                  "short steps.",
      .remedy = "Take more steps, or a scheme of higher order."},
     {"error_time", "", "time step’s error", 0xB9804F}},
    {{.quantity = errorSpace,
      .formula = "max<sub><i>n</i></sub> ‖<i>u<sub>h</sub></i>(<i>t<sup>n</sup></i>) − "
                 "<i>Z</i>(<i>t<sup>n</sup></i>)‖",
      .measures =
          "The error that would remain with infinitely short steps: from the semidiscrete solution to the "
          "companion Z.",
      .remedy = "Refine the mesh, or raise the degree."},
     {"error_space", "", "mesh’s error", 0x6C86C4}},
    {{normMax}, {"norm_max", "max‖U‖", "size of the wave", 0x8A929E}},
    {{energyLost}, {"energy_lost", "", "energy absorbed", 0xD36BA6}},
    {{eta5}, {"eta5", "η₅", "absorption", 0x5BA53A, "eta5"}},
    {{unseen}, {"unseen", "", "unseen data", 0xB5562B, "unseen"}},
    {{oscillation}, {"oscillation", "", "oscillation of f", 0xB04FC9}},
    {{energyIn}, {"energy_in", "", "energy put in", 0xE08E00}},
}};

constexpr bool inOrder() {
  for (std::size_t i = 0; i < table.size(); ++i) {
    if (static_cast<std::size_t>(table[i].quantity) != i) return false;
  }
  return true;
}
static_assert(inOrder());

}  // namespace

std::span<const Term> commonTerms() { return table; }

}  // namespace wavebound
