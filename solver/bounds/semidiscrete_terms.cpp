#include "solver/bounds/semidiscrete_bound.h"
#include "solver/bounds/shared_terms.h"

namespace wavebound {
namespace {

using enum Quantity;

constexpr std::string_view corollary = "Corollary 3.8 of the paper.";

constexpr auto declared = std::to_array<DeclaredTerm>({
    absorptionTerm(2),
    {.quantity = delta1,
     .weight = 1,
     .fromSpace = true,
     .formula = "δ<sub>1</sub> = max<sub><i>j</i></sub> <i>b</i><sup> <i>j</i></sup>",
     .symbols = {symbols::b},
     .origin = corollary,
     .measures = "The largest space error so far.",
     .remedy = "Refine the mesh where the map is bright, or raise the degree p: it falls like hᵖ⁺¹."},
    {.quantity = delta2,
     .weight = 2,
     .fromSpace = true,
     .mapIsRate = true,
     .formula = "δ<sub>2</sub> = ∫ <i>d</i>(<i>t</i>) d<i>t</i>",
     .symbols = {symbols::d},
     .origin = corollary,
     .measures = "The space error of the velocity, added up in time.",
     .remedy = "Refine the mesh or raise the degree."},
    initialTermOfPaper(corollary),
    unseenTerm,
    {.quantity = bound,
     .fromSpace = true,
     .formula = "max<sub><i>t</i></sub> ‖<i>U</i> − <i>u</i>‖ ≤ δ<sub>1</sub> + 2δ<sub>2</sub> + "
                "<i>e</i><sub>0</sub>",
     .symbols = {symbols::solutions},
     .origin = "Corollary 3.8 of Georgoulis, Lakkis and Makridakis.",
     .measures = "A bound on the space error alone.",
     .remedy = "Shrink the term with the largest share."},
    {.quantity = sigma,
     .weightInSharp = 1,
     .fromSpace = true,
     .formula = "σ = δ<sub>1</sub> + δ<sub>2</sub>",
     .origin = "Ours, with δ₂ counted once.",
     .measures = "The space part of the sharp bound.",
     .remedy = "Refine the mesh, or raise the degree."},
    {.quantity = boundSharp,
     .fromSpace = true,
     .formula =
         "max<sub><i>t</i></sub> ‖<i>U</i> − <i>u</i>‖ ≤ σ + <i>b</i><sup>0</sup> + ‖<i>u</i><sub>0</sub> − "
         "<i>U</i><sup> 0</sup>‖<br>+ min{<i>t</i>, √(<i>C</i><sub>Ω</sub>/α)} ‖<i>u</i><sub>1</sub> − "
         "<i>V</i><sup> 0</sup>‖",
     .symbols = {symbols::solutions, symbols::b, symbols::start, symbols::poincare},
     .origin = "Ours, from the paper’s reconstruction.",
     .measures = "A tighter bound on the same error, by Duhamel’s formula.",
     .remedy = "Refine the mesh, or raise the degree."},
});

constexpr std::array hypotheses{Hypothesis::holdsBetweenNodes};

}  // namespace

const BoundDeclaration semidiscreteDeclaration{
    .name = "paper’s bound", .terms = declared, .hypotheses = hypotheses};

}  // namespace wavebound
