#include "solver/bounds/newmark_bound.h"
#include "solver/bounds/shared_terms.h"

namespace wavebound {
namespace {

using enum Quantity;

constexpr std::string_view acceleration = "<i>z</i> is the computed acceleration";
constexpr std::string_view phase =
    "<i>q</i> = <i>x</i>(1 − <i>x</i>)/2 + β − ¼, as <i>x</i> goes from 0 to 1 in a step";
constexpr std::string_view lost = "<i>L</i> is the velocity that projections to new meshes have lost so far";
constexpr std::string_view missed = "Φ adds up what the trapezoidal rule misses of ∫ <i>f</i> d<i>t</i>";
constexpr std::string_view bend =
    "<i>D<sub>j</sub></i><sup>2</sup> = <i>k<sub>j</sub></i><sup>3</sup> ∫ ‖<i>f</i> − a straight "
    "line‖<sup>2</sup> "
    "d<i>t</i>";

constexpr auto declared = std::to_array<DeclaredTerm>({
    {.quantity = eta1,
     .weight = 1,
     .formula =
         "η<sub>1</sub> = ∑<sub><i>j</i></sub> <i>k</i><sub><i>j</i></sub> ‖<i>L</i><sup> <i>j</i></sup>‖",
     .symbols = {lost, symbols::step},
     .origin = "For Newmark’s schemes: a different formula from the paper’s η₁.",
     .measures = "What changes of mesh have lost; zero unless the mesh coarsens.",
     .remedy = "Coarsen less often, and only where the wave has left."},
    {.quantity = eta2,
     .weight = 1,
     .orderInTime = 2,
     .formula = "η<sub>2</sub> = ∑<sub><i>j</i></sub> (<i>k<sub>j</sub></i> ∫ "
                "‖<i>k<sub>j</sub></i><sup>2</sup><i>q</i> "
                "∂<i>z</i><sup> <i>j</i></sup>‖<sup>2</sup> d<i>t</i>)<sup>1/2</sup>",
     .symbols = {phase, acceleration, symbols::step, symbols::quotient},
     .origin = "For Newmark’s schemes: a different formula from the paper’s η₂.",
     .measures = "How fast the acceleration changes within each step, which shifts the wave’s phase.",
     .remedy = "Take more steps: it falls like k². It is least for β = 1/6."},
    {.quantity = eta3,
     .weight = 1,
     .orderInTime = 2,
     .formula = "η<sub>3</sub> = ∑<sub><i>j</i></sub> [(<i>k<sub>j</sub></i> ∫ ‖Φ‖<sup>2</sup> "
                "d<i>t</i>)<sup>1/2</sup> + "
                "<i>D</i><sub><i>j</i></sub>/π]",
     .symbols = {missed, bend, symbols::step},
     .origin = "For Newmark’s schemes: a different formula from the paper’s η₃.",
     .measures = "How far the source f is from the straight lines between its values at the nodes.",
     .remedy = "Take more steps where f changes fast: it falls like k²."},
    {.quantity = eta4,
     .weight = 1,
     .orderInTime = 2,
     .formula =
         "η<sub>4</sub> = ∑<sub><i>j</i></sub> <i>m</i><sub><i>j</i></sub><br><i>m</i><sub><i>j</i></sub> = "
         "<i>k<sub>j</sub></i><sup>3</sup> ‖√<i>a</i> ∇ mean<sub><i>j</i></sub> <i>z</i>‖/√120",
     .symbols = {acceleration, symbols::step},
     .origin = "For Newmark’s schemes: a different formula from the paper’s η₄.",
     .measures = "The price of joining the computed steps by parabolas.",
     .remedy = "Take more steps, most of all where the wave is steep: it falls like k²."},
    absorptionTerm(1),
    {.quantity = delta1,
     .weight = 1,
     .fromSpace = true,
     .formula = "δ<sub>1</sub> = max<sub><i>j</i></sub> <i>b</i><sup> <i>j</i></sup>",
     .symbols = {symbols::b},
     .origin = "For Newmark’s schemes, after Lemma 5.1 of the paper.",
     .measures = "The largest space error so far.",
     .remedy = "Refine the mesh where the map is bright, or raise the degree p: it falls like hᵖ⁺¹."},
    {.quantity = delta2,
     .weight = 1,
     .fromSpace = true,
     .mapIsRate = true,
     .formula =
         "δ<sub>2</sub> = ∑<sub><i>j</i></sub> <i>k</i><sub><i>j</i></sub> <i>d</i><sup> <i>j</i></sup>",
     .symbols = {symbols::d, symbols::step},
     .origin = "For Newmark’s schemes, after Lemma 5.3 of the paper.",
     .measures = "The space error of the velocity, added up in time.",
     .remedy = "Refine the mesh or raise the degree, and change the mesh rarely."},
    {.quantity = initial,
     .weight = 1,
     .fromSpace = true,
     .formula =
         "<i>e</i><sub>0</sub> = <i>b</i><sup>0</sup> + ‖<i>u</i><sub>0</sub> − <i>U</i><sup> 0</sup>‖<br>+ "
         "min{<i>t</i>, √(<i>C</i><sub>Ω</sub>/α)} ‖<i>u</i><sub>1</sub> − <i>V</i><sup> 0</sup>‖",
     .symbols = {symbols::b, symbols::start, symbols::poincare},
     .origin = "For Newmark’s schemes, after Theorem 5.4 of the paper.",
     .measures = "How well the first mesh holds the initial displacement and velocity.",
     .remedy = "Refine the mesh, or raise the degree."},
    unseenTerm,
    {.quantity = bound,
     .orderInTime = 2,
     .fromSpace = true,
     .formula = "max<sub><i>t</i></sub> ‖<i>U</i> − <i>u</i>‖ ≤ δ<sub>1</sub> + δ<sub>2</sub> + "
                "<i>e</i><sub>0</sub><br>+ η<sub>1</sub> + η<sub>2</sub> + η<sub>3</sub> + η<sub>4</sub>",
     .symbols = {symbols::solutions},
     .origin = "Ours, for Newmark’s schemes. Its η’s are different formulas from the paper’s.",
     .measures = "A bound on the largest L² error so far, built with the paper’s reconstructions.",
     .remedy = "Shrink the term with the largest share."},
    {.quantity = sigma,
     .weightInSharp = 1,
     .fromSpace = true,
     .formula = "σ = δ<sub>1</sub> + δ<sub>2</sub>",
     .origin = "Ours, for Newmark’s schemes.",
     .measures = "The space part of the sharp bound.",
     .remedy = "Refine the mesh, or raise the degree."},
    {.quantity = theta,
     .weightInSharp = 1,
     .orderInTime = 2,
     .formula = "θ = ∑<sub><i>j</i></sub> [(<i>k<sub>j</sub></i> ∫ ‖<i>R</i>‖<sup>2</sup> d<i>t</i> + "
                "<i>m</i><sub><i>j</i></sub><sup>2</sup>)<sup>1/2</sup> + "
                "<i>D</i><sub><i>j</i></sub>/π]<br><i>R</i> = "
                "<i>L</i> + <i>k<sub>j</sub></i><sup>2</sup><i>q</i> ∂<i>z</i> + Φ",
     .symbols =
         {"<i>L</i> is as in η<sub>1</sub>, <i>q</i> and <i>z</i> as in η<sub>2</sub>, Φ and <i>D</i> as in "
          "η<sub>3</sub>, and <i>m</i> as in η<sub>4</sub>",
          symbols::step},
     .origin = "Ours, for Newmark’s schemes.",
     .measures = "The time and mesh-change part of the sharp bound: the four η under one root, so that they "
                 "can cancel.",
     .remedy = "Take more steps: it falls like k²."},
    {.quantity = boundSharp,
     .orderInTime = 2,
     .fromSpace = true,
     .formula = "max<sub><i>t</i></sub> ‖<i>U</i> − <i>u</i>‖ ≤ σ + θ + <i>e</i><sub>0</sub>",
     .symbols = {symbols::solutions},
     .origin = "Ours, for Newmark’s schemes.",
     .measures = "A tighter bound on the same error, which keeps the cancellation between the time terms.",
     .remedy = "Shrink the term with the largest share."},
});

}  // namespace

const BoundDeclaration newmarkDeclaration{.name = "Newmark bound", .terms = declared};

}  // namespace wavebound
