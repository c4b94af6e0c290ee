#include <array>

#include "solver/bounds/term.h"

namespace wavebound {
namespace {

using enum Quantity;

constexpr std::uint32_t errorColour = 0xE5533D;

// The hues follow Okabe and Ito's set for colour-blind readers, at a lightness that shows on white and on
// black.
constexpr std::array<Term, quantityCount> table{{
    {step, "step", "n", "step"},
    {t, "t", "t", "time"},
    {k, "k", "k", "time step", "", 0, 0xE08E00},
    {dofs, "dofs", "N", "unknowns", "", 0, 0x2F8FE0},
    {cells, "cells", "#T", "cells"},
    {norm, "norm", "‖U‖", "L² norm", "", 0, 0x2F8FE0},
    {energy, "energy", "E", "energy", "", 0, 0x00A078},
    {eta1_1, "eta1_1", "η₁,₁", "mesh change, first part", "", 0, 0xE08E00},
    {eta1_2, "eta1_2", "η₁,₂", "mesh change, second part", "", 0, 0xE08E00},
    {eta1, "eta1", "η₁", "mesh change", "eta1", 0, 0xE08E00},
    {eta2, "eta2", "η₂", "evolution", "eta2", 0, 0x2F8FE0},
    {eta3, "eta3", "η₃", "data", "eta3", 0, 0x00A078},
    {eta4, "eta4", "η₄", "time reconstruction", "eta4", 0, 0xD36BA6},
    {residual, "residual", "ℰ", "residual"},
    {residualDt, "residual_dt", "ℰ∂", "residual of ∂U"},
    {delta1, "delta1", "δ₁", "elliptic", "elliptic", 0, 0x8E75E6},
    {delta2, "delta2", "δ₂", "elliptic rate", "elliptic_dt", 0, 0x9C9A2E},
    {initial, "initial", "e₀", "initial data", "", 0, 0x8A929E},
    {bound, "bound", "", "bound"},
    {sigma, "sigma", "σ", "space part", "sigma", 0, 0x6C86C4},
    {theta, "theta", "θ", "time part", "theta", 0, 0xB9804F},
    {boundSharp, "bound_sharp", "", "sharp bound", "", 0, 0x12A8BC},
    {error, "error", "", "true error", "error", 0, errorColour,
     "‖<i>U<sup> n</sup></i> − <i>u</i>(<i>t<sup>n</sup></i>)‖",
     "The L² distance from the exact solution; the bounds lie above its maximum so far.",
     "Compare the time step’s part of it with the mesh’s, and refine the larger."},
    {errorMax, "error_max", "", "largest error", "", 0, errorColour},
    {distance, "distance", "", "distance from the companion", "", 0, errorColour,
     "‖<i>U<sup> n</sup></i> − <i>Z</i>(<i>t<sup>n</sup></i>)‖",
     "The L² distance from a far more accurate solution Z, the companion: the true error, give or take the "
     "radius.",
     "Compare the time step’s part of it with the mesh’s, and refine the larger."},
    {radius, "radius", "", "radius of the companion", "", 0, errorColour},
    {errorLow, "error_low", "", "least error", "", 0, errorColour},
    {errorHigh, "error_high", "", "greatest error", "", 0, errorColour},
    {errorTime, "error_time", "", "time step’s error", "", 0, 0xB9804F,
     "max<sub><i>n</i></sub> ‖<i>U<sup> n</sup></i> − <i>u<sub>h</sub></i>(<i>t<sup>n</sup></i>)‖",
     "The distance from the semidiscrete solution, which this mesh would give with infinitely short steps.",
     "Take more steps, or a scheme of higher order."},
    {errorSpace, "error_space", "", "mesh’s error", "", 0, 0x6C86C4,
     "max<sub><i>n</i></sub> ‖<i>u<sub>h</sub></i>(<i>t<sup>n</sup></i>) − <i>Z</i>(<i>t<sup>n</sup></i>)‖",
     "The error that would remain with infinitely short steps: from the semidiscrete solution to the "
     "companion Z.",
     "Refine the mesh, or raise the degree."},
    {normMax, "norm_max", "max‖U‖", "size of the wave", "", 0, 0x8A929E},
    {energyLost, "energy_lost", "", "energy absorbed", "", 0, 0xD36BA6},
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
