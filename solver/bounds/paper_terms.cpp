#include "solver/bounds/paper_bound.h"
#include "solver/bounds/shared_terms.h"

namespace wavebound {
namespace {

using enum Quantity;

constexpr std::string_view oscillations =
    "<i>o</i> and <i>p</i> are the oscillations of <i>f</i>, which have a share of their own";
constexpr std::string_view dataOfStep =
    "<i>D<sub>j</sub></i><sup>2</sup> = <i>k<sub>j</sub></i><sup>3</sup> ∫ ‖mean<sub><i>j</i></sub> <i>f</i> "
    "− "
    "<i>f</i> ‖<sup>2</sup> d<i>t</i>, over step <i>j</i>";

constexpr auto declared = std::to_array<DeclaredTerm>({
    {.quantity = eta1,
     .weight = 2,
     .mapIsRate = true,
     .formula = "η<sub>1</sub> = ∑<sub><i>j</i></sub> ∫ ‖(<i>I</i> − "
                "Π<sup><i>j</i></sup>)<i>U<sub>t</sub></i>‖ d<i>t</i>"
                "<br>+ ∑<sub><i>j</i></sub> (<i>t<sup>n</sup></i> − <i>t<sup> j</sup></i>) "
                "‖(Π<sup><i>j</i>+1</sup> − Π<sup><i>j</i></sup>)∂<i>U<sup> j</sup></i>‖",
     .symbols =
         {"Π<sup><i>j</i></sup> is the L² projection to the mesh of step <i>j</i>",
          "<i>U<sub>t</sub></i> is the velocity of the cubic in time through the <i>U<sup> j</sup></i>",
          symbols::quotient},
     .origin = "Definition 4.5 and Lemma 4.7 of the paper.",
     .measures = "The velocity that is lost when a new mesh cannot hold the old solution; zero unless the "
                 "mesh coarsens.",
     .remedy = "Coarsen less often, and only where the wave has left."},
    {.quantity = eta2,
     .weight = 2,
     .orderInTime = 1,
     .mapIsRate = true,
     .formula = "η<sub>2</sub> = ∑<sub><i>j</i></sub> ∫ ‖<i>G<sup> j</sup></i>(<i>t</i>)‖ d<i>t</i>"
                "<br><i>G<sup> j</sup></i> = ½<i>s</i><sup>2</sup> ∂<i>g<sup> j</sup></i> + "
                "(⅓<i>s</i><sup>3</sup> − "
                "¼<i>s</i><sup>4</sup>/<i>k<sub>j</sub></i>) ∂<sup>2</sup><i>g<sup> j</sup></i> − "
                "γ<sub><i>j</i></sub>"
                "<br>γ<sub><i>j</i></sub> = γ<sub><i>j</i>−1</sub> + ½<i>k<sub>j</sub></i><sup>2</sup> "
                "∂<i>g<sup> j</sup></i> + "
                "<i>k<sub>j</sub></i><sup>3</sup> ∂<sup>2</sup><i>g<sup> j</sup></i>/12",
     .symbols = {"<i>g<sup> j</sup></i> is the discrete −∇·(<i>a</i>∇<i>U<sup> j</sup></i>)",
                 "<i>s</i> = <i>t<sup> j</sup></i> − <i>t</i>, and γ<sub>0</sub> = 0", symbols::step,
                 symbols::quotient},
     .origin = "Definition 4.5 and Lemma 4.8 of the paper.",
     .measures = "How far the elliptic part g has moved since the start, while the scheme freezes it within "
                 "each step.",
     .remedy = "Take more steps: it falls like k."},
    {.quantity = eta3,
     .weight = 2,
     .orderInTime = 2,
     .formula = "η<sub>3</sub> = (1/2π) ∑<sub><i>j</i>&lt;<i>n</i></sub> <i>D<sub>j</sub></i> + "
                "<i>D<sub>n</sub></i>",
     .symbols = {dataOfStep, symbols::step},
     .origin = "Definition 4.5 and Lemma 4.9 of the paper.",
     .measures = "How much the source f varies within each step; zero if f does not depend on t.",
     .remedy = "Take more steps where f changes fast: it falls like k²."},
    {.quantity = eta4,
     .weight = 2,
     .orderInTime = 1,
     .formula =
         "η<sub>4</sub> = (1/2π) ∑<sub><i>j</i>&lt;<i>n</i></sub> <i>M<sub>j</sub></i> + <i>M<sub>n</sub></i>"
         "<br><i>M<sub>j</sub></i> = √3 <i>k<sub>j</sub></i><sup>2</sup> ‖∂<sup>2</sup><i>U<sup> "
         "j</sup></i>‖",
     .symbols = {symbols::step, symbols::quotient},
     .origin = "Definition 4.5 and Lemma 4.11 of the paper.",
     .measures = "The price of joining the computed steps by a curve that is smooth in time.",
     .remedy = "Take more steps, most of all where the solution accelerates: it falls like k."},
    absorptionTerm(2),
    {.quantity = delta1,
     .weight = 1,
     .share = [](const HistoryRow& row) { return row[delta1] - row.oscillationInDelta1; },
     .fromSpace = true,
     .formula =
         "δ<sub>1</sub> = max{ (8<i>k</i><sub>1</sub>/27) <i>d</i><sup>0</sup>,"
         "<br>(35 + 31κ)/27 · max<sub><i>j</i></sub> (<i>b<sup> j</sup></i> + <i>o<sup> j</sup></i>) }",
     .symbols = {symbols::b, symbols::d, oscillations, symbols::step,
                 "κ is the largest ratio of a step to the one before, and at least 1"},
     .origin = "Lemma 5.1 of the paper.",
     .measures = "The largest space error so far.",
     .remedy = "Refine the mesh where the map is bright, or raise the degree p: it falls like hᵖ⁺¹."},
    {.quantity = delta2,
     .weight = 2,
     .share =
         [](const HistoryRow& row) { return 2 * row[delta2] - row[oscillation] + row.oscillationInDelta1; },
     .fromSpace = true,
     .mapIsRate = true,
     .formula =
         "δ<sub>2</sub> = ⅔ ∑<sub><i>j</i></sub> <i>k<sub>j</sub></i> (2(<i>d<sup> j</sup></i> + "
         "<i>p<sup> j</sup></i>) + <i>d<sup> j</sup></i><sup>−1</sup> + <i>p<sup> j</sup></i><sup>−1</sup>)",
     .symbols = {symbols::d, oscillations, symbols::step},
     .origin = "Lemma 5.3 of the paper.",
     .measures = "The space error of the velocity, added up in time.",
     .remedy = "Refine the mesh or raise the degree, and change the mesh rarely."},
    {.quantity = oscillation,
     .share = [](const HistoryRow& row) { return row[oscillation]; },
     .orderInTime = 1,
     .formula = "<i>o<sup> j</sup></i> = (<i>C</i><sub>Ω</sub>/α) ‖mean<sub><i>j</i></sub> <i>f</i> − "
                "<i>f<sup> j</sup></i>‖"
                "<br><i>p<sup> j</sup></i> = (<i>C</i><sub>Ω</sub>/α) ‖∂(mean<sub><i>j</i></sub> <i>f</i> − "
                "<i>f<sup> j</sup></i>)‖",
     .symbols = {"<i>f<sup> j</sup></i> is the source that step <i>j</i> uses", symbols::poincare,
                 symbols::quotient},
     .origin = "Lemmas 5.1 and 5.3, and Remark 5.2 of the paper.",
     .measures =
         "What o and p add to δ₁ and δ₂, because a step uses f at its end and not its mean. A finer mesh "
         "does not help.",
     .remedy = "Use the mean of the source over each step, and it vanishes. Or take more steps."},
    initialTermOfPaper("Theorem 5.4 of the paper."),
    unseenTerm,
    {.quantity = bound,
     .orderInTime = 1,
     .fromSpace = true,
     .formula = "max<sub><i>t</i></sub> ‖<i>U</i> − <i>u</i>‖ ≤ δ<sub>1</sub> + 2δ<sub>2</sub> + "
                "<i>e</i><sub>0</sub>"
                "<br>+ 2(η<sub>1</sub> + η<sub>2</sub> + η<sub>3</sub> + η<sub>4</sub>)",
     .symbols = {symbols::solutions},
     .origin = "Theorem 5.4 of Georgoulis, Lakkis and Makridakis.",
     .measures = "A bound on the largest L² error so far.",
     .remedy = "Shrink the term with the largest share."},
    {.quantity = sigma,
     .weightInSharp = 1,
     .fromSpace = true,
     .formula =
         "σ = max<sub><i>j</i></sub> [max{<i>b<sup> j</sup></i>, <i>b<sup> j</sup></i><sup>−1</sup>} + "
         "4<i>k<sub>j</sub>d<sup> j</sup></i><sup>−1</sup>/27]<br>+ ∑<sub><i>j</i></sub> "
         "<i>k<sub>j</sub></i> "
         "(<i>d<sup> j</sup></i> + 8<i>d<sup> j</sup></i><sup>−1</sup>/27)",
     .symbols = {symbols::b, symbols::d, symbols::step},
     .origin = "Ours, in place of the paper’s δ₁ and δ₂.",
     .measures = "The space part of the sharp bound.",
     .remedy = "Refine the mesh, or raise the degree."},
    {.quantity = theta,
     .weightInSharp = 1,
     .orderInTime = 1,
     .formula = "θ = ∑<sub><i>j</i></sub> [(<i>k<sub>j</sub></i> ∫ ‖<i>R</i>‖<sup>2</sup> "
                "d<i>t</i>)<sup>1/2</sup> + "
                "<i>D<sub>j</sub></i>/π]",
     .symbols = {"<i>R</i> is the residual of the equation, integrated once in time", dataOfStep,
                 symbols::step},
     .origin = "Ours, in place of the paper’s η₁ to η₄.",
     .measures = "The time and mesh-change part of the sharp bound, whose parts can cancel within R.",
     .remedy = "Take more steps: it falls like k."},
    {.quantity = boundSharp,
     .orderInTime = 1,
     .fromSpace = true,
     .formula =
         "max<sub><i>t</i></sub> ‖<i>U</i> − <i>u</i>‖ ≤ σ + θ + <i>b</i><sup>0</sup> + "
         "‖<i>u</i><sub>0</sub> − "
         "<i>U</i><sup> 0</sup>‖<br>+ min{<i>t</i>, √(<i>C</i><sub>Ω</sub>/α)} ‖<i>u</i><sub>1</sub> − "
         "<i>V</i><sup> 0</sup>‖",
     .symbols = {symbols::solutions, symbols::b, symbols::start, symbols::poincare},
     .origin = "Ours, from the paper’s reconstructions.",
     .measures =
         "A tighter bound on the same error, by Duhamel’s formula, which keeps the cancellation between the "
         "time terms.",
     .remedy = "Shrink the term with the largest share."},
});

}  // namespace

const BoundDeclaration paperDeclaration{.name = "paper’s bound", .terms = declared, .rateWeight = 35.0 / 27};

}  // namespace wavebound
