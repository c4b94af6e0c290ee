#include "solver/simulation/terms.h"

#include <array>

namespace wavebound {
namespace {

using enum Quantity;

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
    {eta1, "eta1", "η₁", "mesh change", "eta1", 2, 0xE08E00,
     "η<sub>1</sub> = ∑<sub><i>j</i></sub> ∫ ‖(<i>I</i> − Π<sup><i>j</i></sup>)<i>U<sub>t</sub></i>‖ "
     "d<i>t</i>"
     "<br>+ ∑<sub><i>j</i></sub> (<i>t<sup>n</sup></i> − <i>t<sup> j</sup></i>) "
     "‖(Π<sup><i>j</i>+1</sup> − Π<sup><i>j</i></sup>)∂<i>U<sup> j</sup></i>‖",
     "The velocity that is lost when a new mesh cannot hold the old solution; zero unless the mesh coarsens.",
     "Coarsen less often, and only where the wave has left."},
    {eta2, "eta2", "η₂", "evolution", "eta2", 2, 0x2F8FE0,
     "η<sub>2</sub> = ∑<sub><i>j</i></sub> ∫ ‖<i>G<sup> j</sup></i>(<i>t</i>)‖ d<i>t</i>",
     "How far the elliptic part of the equation moves within each step, which the scheme freezes at the "
     "step's end.",
     "Take more time steps: it falls like k."},
    {eta3, "eta3", "η₃", "data", "eta3", 2, 0x00A078,
     "η<sub>3</sub> = (1/2π) ∑<sub><i>j</i>&lt;<i>n</i></sub> <i>D<sub>j</sub></i> + <i>D<sub>n</sub></i>"
     "<br><i>D<sub>j</sub></i><sup>2</sup> = <i>k<sub>j</sub></i><sup>3</sup> ∫ ‖mean<sub><i>j</i></sub> "
     "<i>f</i> − <i>f</i> ‖<sup>2</sup> d<i>t</i>",
     "How much the source f varies within each step; zero if f does not depend on t.",
     "Take smaller steps where f changes fast: it falls like k²."},
    {eta4, "eta4", "η₄", "time reconstruction", "eta4", 2, 0xD36BA6,
     "η<sub>4</sub> = (1/2π) ∑<sub><i>j</i>&lt;<i>n</i></sub> <i>M<sub>j</sub></i> + <i>M<sub>n</sub></i>"
     "<br><i>M<sub>j</sub></i> = √3 <i>k<sub>j</sub></i><sup>2</sup> ‖∂<sup>2</sup><i>U<sup> j</sup></i>‖",
     "The price of joining the computed steps by a curve that is smooth in time.",
     "Take more time steps, most of all where the solution accelerates: it falls like k."},
    {residual, "residual", "ℰ", "residual"},
    {residualDt, "residual_dt", "ℰ∂", "residual of ∂U"},
    {delta1, "delta1", "δ₁", "elliptic", "elliptic", 1, 0x8E75E6,
     "δ<sub>1</sub> = max{ (8<i>k</i><sub>1</sub>/27) <i>d</i><sup>0</sup>,"
     "<br>(35 + 31κ)/27 · max<sub><i>j</i></sub> (<i>b<sup> j</sup></i> + <i>o<sup> j</sup></i>) }",
     "The largest space error so far: b estimates the distance from U to its elliptic reconstruction, and o "
     "is the oscillation of f.",
     "Refine the mesh where the map is bright, or raise the degree p: it falls like hᵖ⁺¹."},
    {delta2, "delta2", "δ₂", "elliptic rate", "elliptic_dt", 2, 0x9C9A2E,
     "δ<sub>2</sub> = ⅔ ∑<sub><i>j</i></sub> <i>k<sub>j</sub></i> (2(<i>d<sup> j</sup></i> + "
     "<i>p<sup> j</sup></i>) + <i>d<sup> j</sup></i><sup>−1</sup> + <i>p<sup> j</sup></i><sup>−1</sup>)",
     "The space error of the velocity, added up in time: d is the elliptic estimate of ∂U, and p the "
     "oscillation of ∂f.",
     "Refine the mesh or raise the degree, and change the mesh rarely."},
    {initial, "initial", "e₀", "initial data", "", 1, 0x8A929E,
     "<i>e</i><sub>0</sub> = √2 (<i>b</i><sup>0</sup> + ‖<i>u</i><sub>0</sub> − <i>U</i><sup> 0</sup>‖)"
     "<br>+ min{2<i>t</i>, √(2<i>C</i><sub>Ω</sub>/α)} ‖<i>u</i><sub>1</sub> − <i>V</i><sup> 0</sup>‖",
     "How well the first mesh holds the initial displacement and velocity.",
     "Refine the first mesh, raise the degree, or try another projection."},
    {bound, "bound", "", "paper’s bound", "", 0, 0,
     "max<sub><i>t</i></sub> ‖<i>U</i> − <i>u</i>‖ ≤ δ<sub>1</sub> + 2δ<sub>2</sub> + <i>e</i><sub>0</sub>"
     "<br>+ 2(η<sub>1</sub> + η<sub>2</sub> + η<sub>3</sub> + η<sub>4</sub>)",
     "The bound of Georgoulis, Lakkis and Makridakis on the largest L² error so far.",
     "Shrink the term with the largest share."},
    {sigma, "sigma", "σ", "space part", "sigma", 0, 0x6C86C4,
     "σ = max<sub><i>j</i></sub> [max{<i>b<sup> j</sup></i>, <i>b<sup> j</sup></i><sup>−1</sup>} + "
     "4<i>k<sub>j</sub>d<sup> j</sup></i><sup>−1</sup>/27]<br>+ ∑<sub><i>j</i></sub> <i>k<sub>j</sub></i> "
     "(<i>d<sup> j</sup></i> + 8<i>d<sup> j</sup></i><sup>−1</sup>/27)",
     "The space part of the sharp bound, from the elliptic estimates b of U and d of ∂U.",
     "Refine the mesh, raise the degree, or use the enriched estimator."},
    {theta, "theta", "θ", "time part", "theta", 0, 0xB9804F,
     "θ = ∑<sub><i>j</i></sub> [(<i>k<sub>j</sub></i> ∫ ‖<i>R</i>‖<sup>2</sup> d<i>t</i>)<sup>1/2</sup> + "
     "<i>D<sub>j</sub></i>/π]",
     "The time and mesh-change part of the sharp bound: R is the residual of the equation integrated once in "
     "time, so that its parts can cancel.",
     "Take more time steps: it falls like k."},
    {boundSharp, "bound_sharp", "", "sharp bound", "", 0, 0x12A8BC,
     "max<sub><i>t</i></sub> ‖<i>U</i> − <i>u</i>‖ ≤ σ + θ + <i>b</i><sup>0</sup> + ‖<i>u</i><sub>0</sub> − "
     "<i>U</i><sup> 0</sup>‖<br>+ min{<i>t</i>, √(<i>C</i><sub>Ω</sub>/α)} ‖<i>u</i><sub>1</sub> − "
     "<i>V</i><sup> 0</sup>‖",
     "A tighter bound on the same error, by Duhamel’s formula, which keeps the cancellation between the time "
     "terms.",
     "Shrink the larger of σ and θ."},
    {error, "error", "", "true error", "error", 0, 0xE5533D,
     "‖<i>U<sup> n</sup></i> − <i>u</i>(<i>t<sup>n</sup></i>)‖",
     "The L² distance from the exact solution, where one is given; the bounds lie above its maximum so far.",
     "Refine in space if σ is larger than θ, and in time otherwise."},
    {errorMax, "error_max", "", "largest error", "", 0, 0xE5533D},
    {distance, "distance", "", "distance from the companion", "", 0, 0xE5533D},
    {radius, "radius", "", "radius of the companion", "", 0, 0xE5533D},
    {errorLow, "error_low", "", "least error", "", 0, 0xE5533D},
    {errorHigh, "error_high", "", "greatest error", "", 0, 0xE5533D},
    {errorTime, "error_time", "", "time step’s error", "", 0, 0xB9804F},
    {errorSpace, "error_space", "", "mesh’s error", "", 0, 0x6C86C4},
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

std::span<const Term> terms() { return table; }

const Term& term(Quantity quantity) { return table[static_cast<std::size_t>(quantity)]; }

}  // namespace wavebound
