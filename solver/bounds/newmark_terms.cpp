#include "solver/bounds/newmark_bound.h"

namespace wavebound {
namespace {

using enum Quantity;

// Each row: the weight in `bound`, the order in k, whether it falls like hᵖ⁺¹, and the texts.
constexpr auto declared = std::to_array<DeclaredTerm>({
    {eta1, 1, 0, false,
     "η<sub>1</sub> = ∑<sub><i>j</i></sub> <i>k</i><sub><i>j</i></sub> ‖<i>L</i><sup> <i>j</i></sup>‖",
     "L is the velocity that the projections to new meshes have lost so far; zero unless the mesh coarsens.",
     "Coarsen less often, and only where the wave has left."},
    {eta2, 1, 2, false,
     "η<sub>2</sub> = ∑<sub><i>j</i></sub> (<i>k</i> ∫ ‖<i>k</i><sup>2</sup><i>q</i> ∂<i>z</i><sup> "
     "<i>j</i></sup>‖<sup>2</sup> d<i>t</i>)<sup>1/2</sup><br><i>q</i> = <i>x</i>(1 − <i>x</i>)/2 + β − ¼",
     "How fast the acceleration z changes within each step, which shifts the wave’s phase.",
     "Take more time steps: it falls like k². It is least for β = 1/6."},
    {eta3, 1, 2, false,
     "η<sub>3</sub> = ∑<sub><i>j</i></sub> [(<i>k</i> ∫ ‖Φ‖<sup>2</sup> d<i>t</i>)<sup>1/2</sup> + "
     "<i>D</i><sub><i>j</i></sub>/π]",
     "How far the source f is from the straight lines between its values at the nodes; Φ adds up what the "
     "trapezoidal rule misses of it.",
     "Take smaller steps where f changes fast: it falls like k²."},
    {eta4, 1, 2, false,
     "η<sub>4</sub> = ∑<sub><i>j</i></sub> <i>m</i><sub><i>j</i></sub><br><i>m</i><sub><i>j</i></sub> = "
     "<i>k</i><sup>3</sup> ‖√<i>a</i> ∇ mean<sub><i>j</i></sub> <i>z</i>‖/√120",
     "The price of joining the computed steps by parabolas.",
     "Take more time steps, most of all where the wave is steep: it falls like k²."},
    {delta1, 1, 0, true, "δ<sub>1</sub> = max<sub><i>j</i></sub> <i>b</i><sup> <i>j</i></sup>",
     "The largest space error so far: b estimates the distance from U to its elliptic reconstruction.",
     "Refine the mesh where the map is bright, or raise the degree p: it falls like hᵖ⁺¹."},
    {delta2, 1, 0, true,
     "δ<sub>2</sub> = ∑<sub><i>j</i></sub> <i>k</i><sub><i>j</i></sub> <i>d</i><sup> <i>j</i></sup>",
     "The space error of the velocity, added up in time: d is the elliptic estimate of ∂U.",
     "Refine the mesh or raise the degree, and change the mesh rarely.", true},
    {initial, 1, 0, true,
     "<i>e</i><sub>0</sub> = <i>b</i><sup>0</sup> + ‖<i>u</i><sub>0</sub> − <i>U</i><sup> 0</sup>‖<br>+ "
     "min{<i>t</i>, √(<i>C</i><sub>Ω</sub>/α)} ‖<i>u</i><sub>1</sub> − <i>V</i><sup> 0</sup>‖",
     "How well the first mesh holds the initial displacement and velocity.",
     "Refine the first mesh, raise the degree, or try another projection."},
    {bound, 0, 2, true,
     "max<sub><i>t</i></sub> ‖<i>U</i> − <i>u</i>‖ ≤ δ<sub>1</sub> + δ<sub>2</sub> + "
     "<i>e</i><sub>0</sub><br>+ η<sub>1</sub> + η<sub>2</sub> + η<sub>3</sub> + η<sub>4</sub>",
     "A bound on the largest L² error so far, for Newmark’s schemes. It is ours, built with the paper’s "
     "reconstructions.",
     "Shrink the term with the largest share."},
    {sigma, 0, 0, true, "σ = δ<sub>1</sub> + δ<sub>2</sub>",
     "The space part of the sharp bound, from the elliptic estimates b of U and d of its velocity.",
     "Refine the mesh, raise the degree, or use the enriched estimator."},
    {theta, 0, 2, false,
     "θ = ∑<sub><i>j</i></sub> [(<i>k</i> ∫ ‖<i>R</i>‖<sup>2</sup> d<i>t</i> + "
     "<i>m</i><sub><i>j</i></sub><sup>2</sup>)<sup>1/2</sup> + <i>D</i><sub><i>j</i></sub>/π]<br><i>R</i> = "
     "<i>L</i> + <i>k</i><sup>2</sup><i>q</i> ∂<i>z</i> + Φ",
     "The time and mesh-change part of the sharp bound: the four η under one root, so that they can cancel.",
     "Take more time steps: it falls like k²."},
    {boundSharp, 0, 2, true, "max<sub><i>t</i></sub> ‖<i>U</i> − <i>u</i>‖ ≤ σ + θ + <i>e</i><sub>0</sub>",
     "A tighter bound on the same error, which keeps the cancellation between the time terms.",
     "Shrink the larger of σ and θ."},
});

constexpr std::array hypotheses{Hypothesis::holdsBetweenNodes, Hypothesis::fixedWalls, Hypothesis::noDamping};

}  // namespace

const BoundDeclaration newmarkDeclaration{"Newmark bound", declared, hypotheses};

}  // namespace wavebound
