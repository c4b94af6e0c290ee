#include "solver/bounds/paper_bound.h"

namespace wavebound {
namespace {

using enum Quantity;

// Each row: the weight in `bound`, the order in k, whether it falls like hᵖ⁺¹, the texts, and
// whether its map is a rate.
constexpr auto declared = std::to_array<DeclaredTerm>({
    {eta1, 2, 0, false,
     "η<sub>1</sub> = ∑<sub><i>j</i></sub> ∫ ‖(<i>I</i> − Π<sup><i>j</i></sup>)<i>U<sub>t</sub></i>‖ "
     "d<i>t</i>"
     "<br>+ ∑<sub><i>j</i></sub> (<i>t<sup>n</sup></i> − <i>t<sup> j</sup></i>) "
     "‖(Π<sup><i>j</i>+1</sup> − Π<sup><i>j</i></sup>)∂<i>U<sup> j</sup></i>‖",
     "The velocity that is lost when a new mesh cannot hold the old solution; zero unless the mesh coarsens.",
     "Coarsen less often, and only where the wave has left.", true},
    {eta2, 2, 1, false, "η<sub>2</sub> = ∑<sub><i>j</i></sub> ∫ ‖<i>G<sup> j</sup></i>(<i>t</i>)‖ d<i>t</i>",
     "How far the elliptic part of the equation moves within each step, which the scheme freezes at the "
     "step's end.",
     "Take more time steps: it falls like k.", true},
    {eta3, 2, 2, false,
     "η<sub>3</sub> = (1/2π) ∑<sub><i>j</i>&lt;<i>n</i></sub> <i>D<sub>j</sub></i> + <i>D<sub>n</sub></i>"
     "<br><i>D<sub>j</sub></i><sup>2</sup> = <i>k<sub>j</sub></i><sup>3</sup> ∫ ‖mean<sub><i>j</i></sub> "
     "<i>f</i> − <i>f</i> ‖<sup>2</sup> d<i>t</i>",
     "How much the source f varies within each step; zero if f does not depend on t.",
     "Take smaller steps where f changes fast: it falls like k²."},
    {eta4, 2, 1, false,
     "η<sub>4</sub> = (1/2π) ∑<sub><i>j</i>&lt;<i>n</i></sub> <i>M<sub>j</sub></i> + <i>M<sub>n</sub></i>"
     "<br><i>M<sub>j</sub></i> = √3 <i>k<sub>j</sub></i><sup>2</sup> ‖∂<sup>2</sup><i>U<sup> j</sup></i>‖",
     "The price of joining the computed steps by a curve that is smooth in time.",
     "Take more time steps, most of all where the solution accelerates: it falls like k."},
    {delta1, 1, 0, true,
     "δ<sub>1</sub> = max{ (8<i>k</i><sub>1</sub>/27) <i>d</i><sup>0</sup>,"
     "<br>(35 + 31κ)/27 · max<sub><i>j</i></sub> (<i>b<sup> j</sup></i> + <i>o<sup> j</sup></i>) }",
     "The largest space error so far: b estimates the distance from U to its elliptic reconstruction, and o "
     "is the oscillation of f.",
     "Refine the mesh where the map is bright, or raise the degree p: it falls like hᵖ⁺¹."},
    {delta2, 2, 0, true,
     "δ<sub>2</sub> = ⅔ ∑<sub><i>j</i></sub> <i>k<sub>j</sub></i> (2(<i>d<sup> j</sup></i> + "
     "<i>p<sup> j</sup></i>) + <i>d<sup> j</sup></i><sup>−1</sup> + <i>p<sup> j</sup></i><sup>−1</sup>)",
     "The space error of the velocity, added up in time: d is the elliptic estimate of ∂U, and p the "
     "oscillation of ∂f.",
     "Refine the mesh or raise the degree, and change the mesh rarely.", true},
    {initial, 1, 0, true,
     "<i>e</i><sub>0</sub> = √2 (<i>b</i><sup>0</sup> + ‖<i>u</i><sub>0</sub> − <i>U</i><sup> 0</sup>‖)"
     "<br>+ min{2<i>t</i>, √(2<i>C</i><sub>Ω</sub>/α)} ‖<i>u</i><sub>1</sub> − <i>V</i><sup> 0</sup>‖",
     "How well the first mesh holds the initial displacement and velocity.",
     "Refine the first mesh, raise the degree, or try another projection."},
    {bound, 0, 1, true,
     "max<sub><i>t</i></sub> ‖<i>U</i> − <i>u</i>‖ ≤ δ<sub>1</sub> + 2δ<sub>2</sub> + <i>e</i><sub>0</sub>"
     "<br>+ 2(η<sub>1</sub> + η<sub>2</sub> + η<sub>3</sub> + η<sub>4</sub>)",
     "The bound of Georgoulis, Lakkis and Makridakis on the largest L² error so far.",
     "Shrink the term with the largest share."},
    {sigma, 0, 0, true,
     "σ = max<sub><i>j</i></sub> [max{<i>b<sup> j</sup></i>, <i>b<sup> j</sup></i><sup>−1</sup>} + "
     "4<i>k<sub>j</sub>d<sup> j</sup></i><sup>−1</sup>/27]<br>+ ∑<sub><i>j</i></sub> <i>k<sub>j</sub></i> "
     "(<i>d<sup> j</sup></i> + 8<i>d<sup> j</sup></i><sup>−1</sup>/27)",
     "The space part of the sharp bound, from the elliptic estimates b of U and d of ∂U.",
     "Refine the mesh, raise the degree, or use the enriched estimator."},
    {theta, 0, 1, false,
     "θ = ∑<sub><i>j</i></sub> [(<i>k<sub>j</sub></i> ∫ ‖<i>R</i>‖<sup>2</sup> d<i>t</i>)<sup>1/2</sup> + "
     "<i>D<sub>j</sub></i>/π]",
     "The time and mesh-change part of the sharp bound: R is the residual of the equation integrated once in "
     "time, so that its parts can cancel.",
     "Take more time steps: it falls like k."},
    {boundSharp, 0, 1, true,
     "max<sub><i>t</i></sub> ‖<i>U</i> − <i>u</i>‖ ≤ σ + θ + <i>b</i><sup>0</sup> + ‖<i>u</i><sub>0</sub> − "
     "<i>U</i><sup> 0</sup>‖<br>+ min{<i>t</i>, √(<i>C</i><sub>Ω</sub>/α)} ‖<i>u</i><sub>1</sub> − "
     "<i>V</i><sup> 0</sup>‖",
     "A tighter bound on the same error, by Duhamel’s formula, which keeps the cancellation between the time "
     "terms.",
     "Shrink the larger of σ and θ."},
});

constexpr std::array hypotheses{Hypothesis::holdsBetweenNodes, Hypothesis::fixedWalls, Hypothesis::noDamping};

}  // namespace

const BoundDeclaration paperDeclaration{"paper’s bound", declared, hypotheses, 35.0 / 27};

}  // namespace wavebound
