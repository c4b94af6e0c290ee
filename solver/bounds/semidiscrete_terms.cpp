#include "solver/bounds/semidiscrete_bound.h"

namespace wavebound {
namespace {

using enum Quantity;

// Each row: the weight in `bound`, the order in k, whether it falls like hᵖ⁺¹, and the texts.
constexpr auto declared = std::to_array<DeclaredTerm>({
    {delta1, 1, 0, true, "δ<sub>1</sub> = max<sub><i>j</i></sub> <i>b</i><sup> <i>j</i></sup>",
     "The largest space error so far: b estimates the distance from U to its elliptic reconstruction.",
     "Refine the mesh where the map is bright, or raise the degree p: it falls like hᵖ⁺¹."},
    {delta2, 2, 0, true, "δ<sub>2</sub> = ∫ <i>d</i>(<i>t</i>) d<i>t</i>",
     "The space error of the velocity, added up in time: d is its elliptic estimate.",
     "Refine the mesh or raise the degree.", true},
    {initial, 1, 0, true,
     "<i>e</i><sub>0</sub> = √2 (<i>b</i><sup>0</sup> + ‖<i>u</i><sub>0</sub> − <i>U</i><sup> 0</sup>‖)<br>+ "
     "min{2<i>t</i>, √(2<i>C</i><sub>Ω</sub>/α)} ‖<i>u</i><sub>1</sub> − <i>V</i><sup> 0</sup>‖",
     "How well the first mesh holds the initial displacement and velocity.",
     "Refine the first mesh, raise the degree, or try another projection."},
    {bound, 0, 0, true,
     "max<sub><i>t</i></sub> ‖<i>U</i> − <i>u</i>‖ ≤ δ<sub>1</sub> + 2δ<sub>2</sub> + <i>e</i><sub>0</sub>",
     "The bound of Georgoulis, Lakkis and Makridakis on the space error alone.",
     "Shrink the term with the largest share."},
    {sigma, 0, 0, true, "σ = δ<sub>1</sub> + δ<sub>2</sub>",
     "The space part of the sharp bound, from the elliptic estimates b of U and d of its velocity.",
     "Refine the mesh, raise the degree, or use the enriched estimator."},
    {boundSharp, 0, 0, true,
     "max<sub><i>t</i></sub> ‖<i>U</i> − <i>u</i>‖ ≤ σ + <i>b</i><sup>0</sup> + ‖<i>u</i><sub>0</sub> − "
     "<i>U</i><sup> 0</sup>‖<br>+ min{<i>t</i>, √(<i>C</i><sub>Ω</sub>/α)} ‖<i>u</i><sub>1</sub> − "
     "<i>V</i><sup> 0</sup>‖",
     "A tighter bound on the same error, by Duhamel’s formula.",
     "Refine the mesh, raise the degree, or use the enriched estimator."},
});

constexpr std::array hypotheses{Hypothesis::holdsBetweenNodes, Hypothesis::fixedWalls, Hypothesis::noDamping};

}  // namespace

const BoundDeclaration semidiscreteDeclaration{"paper’s bound", declared, hypotheses};

}  // namespace wavebound
