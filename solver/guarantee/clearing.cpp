#include "solver/guarantee/clearing.h"

#include <numbers>

#include "solver/base/text.h"
#include "solver/fem/quadrature.h"
#include "solver/formula/separation.h"
#include "solver/guarantee/search.h"
#include "solver/guarantee/size.h"

namespace wavebound {
namespace {

/// In nodes of a formula that are enclosed.
constexpr double workPerEffort = 2e7;
constexpr int mostTerms = 8;

/// Nothing times anything is nothing.
double times(double a, double b) { return a == 0 || b == 0 ? 0 : a * b; }

/// A search, and the factor with which its weight counts.
struct Lead {
  Search* search = nullptr;
  Size factor;
  const Search* partner = nullptr;  ///< of the other factor of its term, which is `factor`

  double weight() const { return times(factor.norm, search->weight()); }
  double settledWeight() const { return times(factor.norm, search->settledWeight()); }
};

}  // namespace

Response Response::of(double lever, double speed) {
  // Poincaré's constant of an interval is its length over π.
  return {std::numbers::pi * lever * speed, std::numbers::pi * lever};
}

// By Talenti's symmetrisation, ‖g‖²₋₁ ≤ ∫ min{‖g‖√s, ‖g‖₁}²/(4πs) ds over 0 < s < |Ω|.
double Response::weightOf(double mass, double norm) const {
  using std::numbers::pi;
  if (fixedArea == 0 || mass == 0) return norm;
  const double support = std::min(fixedArea, (mass / norm) * (mass / norm));
  return std::fmin(norm, mass * std::sqrt((1 + std::log(fixedArea / support)) / (4 * pi)) * pi / length);
}

class Clearing::Implementation {
 public:
  Implementation(Formula formula, const Sampling& sampling, std::stop_token stop)
      : formula_(std::move(formula)),
        sampling_(sampling),
        groups_(sampling.mesh, sampling.cells),
        stop_(std::move(stop)) {}

  Unseen over(std::span<const double> nodes, double allowed, double effort) {
    const double workLimit = work() + effort * workPerEffort;
    std::deque<Search> searches;
    std::vector<Lead> leads;
    if (nodes.empty() || !separates()) {
      if (!whole_) whole_.emplace(formula_, sampling_);
      leads.push_back({&searches.emplace_back(*whole_, &groups_, during(nodes)), {.norm = 1}});
      return pursue(leads, allowed, workLimit);
    }
    // Of a product S(x, y)·τ(t), the samples miss at most (missed of S)·∫|τ| + ‖S‖·(missed of τ).
    for (Term& term : terms_) {
      Search& inTime = searches.emplace_back(term.time, nullptr, during(nodes));
      leads.push_back({&term.inSpace, sizeInTime(term.time.ranges, {nodes.front(), nodes.back()}), &inTime});
      if (inTime.weight() == 0) continue;
      if (!term.size) term.size = sizeInSpace(term.space.ranges, groups_);
      leads.push_back({&inTime, *term.size, &term.inSpace});
    }
    return pursue(leads, allowed, workLimit);
  }

  double work() const {
    double total = whole_ ? whole_->work() : 0;
    for (const Term& term : terms_) total += term.space.work() + term.time.work();
    return total;
  }

 private:
  struct Term {
    Inspector space;
    Inspector time;
    Search inSpace;
    std::optional<Size> size;

    Term(const SeparatedTerm& term, CellGroups& groups, const Sampling& sampling)
        : space(term.space, sampling), time(term.time, sampling), inSpace(space, &groups, sampling) {}
  };

  Sampling during(std::span<const double> nodes) const {
    Sampling sampling = sampling_;
    sampling.times = nodes;
    return sampling;
  }

  bool separates() {
    if (!separates_) {
      const auto terms = separate(formula_, mostTerms);
      separates_ = terms.has_value();
      for (const SeparatedTerm& term : terms.value_or(std::vector<SeparatedTerm>{}))
        terms_.emplace_back(term, groups_, during({}));
    }
    return *separates_;
  }

  /// Advances the search that has the most to gain.
  Unseen pursue(const std::vector<Lead>& leads, double allowed, double workLimit) {
    while (true) {
      double weight = 0;
      double settled = 0;
      const Lead* best = nullptr;
      const auto gainOf = [](const Lead& lead) { return lead.weight() - lead.settledWeight(); };
      for (const Lead& lead : leads) {
        weight += lead.weight();
        settled += lead.settledWeight();
        if (lead.search->canAdvance() && lead.weight() > 0 &&
            (best == nullptr || gainOf(lead) > gainOf(*best)))
          best = &lead;
      }
      if (weight <= allowed) return {.weight = weight, .measured = settled};
      // A lost cause is followed a little further, to find the other cells that need refining.
      const bool lost = settled > allowed && weight <= 2 * settled;
      if (best == nullptr || lost || work() >= workLimit) return blame(leads, weight, settled, allowed);
      best->search->advance(workLimit - work(), stop_);
    }
  }

  static Unseen blame(std::vector<Lead> leads, double weight, double settled, double allowed) {
    std::ranges::stable_sort(leads, std::greater<>(), &Lead::weight);
    Unseen result;
    for (const Lead& lead : leads) {
      const Unseen part = lead.search->describe();
      if (&lead == &leads.front()) {
        result = part;
        if (lead.partner != nullptr && part.inTime) result.place = lead.factor.place;
        if (lead.partner != nullptr && !part.inTime) result.t = lead.factor.t;
      } else if (lead.weight() > allowed / static_cast<double>(leads.size())) {
        result.cells = united(result.cells, part.cells);
        result.steps = united(result.steps, part.steps);
      }
    }
    result.weight = weight;
    result.measured = settled;
    return result;
  }

  static std::vector<int> united(const std::vector<int>& a, const std::vector<int>& b) {
    std::vector<int> both;
    std::ranges::set_union(a, b, std::back_inserter(both));
    return both;
  }

  Formula formula_;
  Sampling sampling_;
  CellGroups groups_;
  std::stop_token stop_;
  std::optional<Inspector> whole_;
  std::optional<bool> separates_;
  std::deque<Term> terms_;
};

Clearing::Clearing(const Formula& formula, const Sampling& sampling, std::stop_token stop)
    : implementation_(formula.constant()
                          ? nullptr
                          : std::make_unique<Implementation>(formula, sampling, std::move(stop))) {}

Clearing::~Clearing() = default;

Unseen Clearing::over(std::span<const double> times, double allowed, double effort) {
  return implementation_ ? implementation_->over(times, std::max(allowed, 0.0), effort) : Unseen{};
}

double Clearing::effortSpent() const { return implementation_ ? implementation_->work() / workPerEffort : 0; }

Unseen findUnseen(const Formula& formula, const Sampling& sampling, double allowed,
                  const std::stop_token& stop) {
  return Clearing(formula, sampling, stop).over(sampling.times, allowed);
}

std::string reasonFor(const std::string& key, const Unseen& unseen) {
  const std::string name = key.substr(key.starts_with("data.") ? 5 : 0);
  const std::string place = describe(unseen.place);
  const std::string time = unseen.t ? "t = " + formatNumber(*unseen.t) : "";
  const std::string where =
      " near " + (time.empty() ? place : (unseen.inTime ? time + ", " + place : place + ", " + time));
  const std::string remedy = unseen.inTime ? "take more steps, or let a jump fall on a time node."
                                           : "refine the mesh there, or let it follow a jump.";
  if (unseen.outOfBudget) {
    return "Interval arithmetic cannot rule out that " + name +
           " does something between the quadrature points" + where + ": " + remedy;
  }
  if (std::isinf(unseen.weight))
    return "Quadrature cannot measure " + name + ", which is singular" + where + ".";
  return std::string(unseen.inTime ? "The time step" : "The mesh") + " is too coarse to resolve " + name +
         where + ", so quadrature misses part of it: " + remedy;
}

}  // namespace wavebound
