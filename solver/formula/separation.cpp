#include "solver/formula/separation.h"

#include <algorithm>
#include <map>

#include "solver/formula/graph.h"

namespace wavebound {

using namespace symbolic;

namespace {

struct Term {
  double factor = 1;
  Id space = none;
  Id time = none;
};

using Terms = std::vector<Term>;

/// Expanding a higher power of a sum would lose digits to cancellation.
constexpr int largestExpandedPower = 4;
constexpr int largestGraph = 1'000'000;

class Separator {
 public:
  explicit Separator(const Formula& formula) : root_(graph_.insert(formula)), one_(graph_.constant(1)) {}

  std::optional<std::vector<SeparatedTerm>> separate(int maxTerms) {
    // A part may have more terms than the whole, where they merge later.
    const std::size_t mostInAPart = std::max(16, 2 * maxTerms);
    for (Id id = 0; id <= root_; ++id) {
      const std::optional<Terms> terms = split(id);
      if (!terms) return std::nullopt;
      parts_.push_back(merged(*terms));
      if (parts_.back().size() > mostInAPart || graph_.size() > largestGraph) return std::nullopt;
    }
    if (static_cast<int>(parts_.back().size()) > maxTerms) return std::nullopt;
    std::vector<SeparatedTerm> result;
    for (const Term& term : parts_.back()) {
      result.push_back({graph_.extract(graph_.scale(term.factor, term.space)), graph_.extract(term.time)});
    }
    return result;
  }

 private:
  Term makeTerm(double factor, Id space, Id time) {
    const auto [spaceFactor, spaceRest] = graph_.splitFactor(space);
    const auto [timeFactor, timeRest] = graph_.splitFactor(time);
    return {factor * spaceFactor * timeFactor, spaceRest, timeRest};
  }

  /// Adds up the terms that have the same `shared` part.
  Terms gathered(const Terms& terms, Id Term::*shared, Id Term::*other) {
    std::map<Id, Id> sums;
    for (const Term& term : terms) {
      Id& sum = sums.try_emplace(term.*shared, graph_.constant(0)).first->second;
      sum = graph_.add(sum, graph_.scale(term.factor, term.*other));
    }
    Terms result;
    for (const auto& [common, sum] : sums) {
      const Term term = shared == &Term::time ? makeTerm(1, sum, common) : makeTerm(1, common, sum);
      if (term.factor != 0) result.push_back(term);
    }
    return result;
  }

  Terms merged(Terms terms) {
    for (std::size_t before = 0; before != terms.size();) {
      before = terms.size();
      terms = gathered(gathered(terms, &Term::time, &Term::space), &Term::space, &Term::time);
    }
    return terms;
  }

  static Terms joined(Terms a, const Terms& b, double factorOfB = 1) {
    for (const Term& term : b) a.push_back({factorOfB * term.factor, term.space, term.time});
    return a;
  }

  /// `op` applied to the space parts and to the time parts of every pair of terms.
  Terms paired(Op op, const Terms& a, const Terms& b) {
    Terms result;
    for (const Term& p : a) {
      for (const Term& q : b) {
        const Id space = graph_.make(op, p.space, q.space);
        result.push_back(makeTerm(apply(op, p.factor, q.factor), space, graph_.make(op, p.time, q.time)));
      }
    }
    return merged(result);
  }

  std::optional<Terms> power(const Terms& base, int exponent) {
    if (base.size() == 1) {
      const Id space = graph_.power(base[0].space, exponent);
      return Terms{makeTerm(std::pow(base[0].factor, exponent), space, graph_.power(base[0].time, exponent))};
    }
    if (exponent < 0 || exponent > largestExpandedPower) return std::nullopt;
    Terms result = base;
    for (int i = 1; i < exponent; ++i) result = paired(Op::multiply, result, base);
    return result;
  }

  /// sin(s + τ) = sin s cos τ + cos s sin τ and cos(s + τ) = cos s cos τ − sin s sin τ
  std::optional<Terms> additionTheorem(Op op, const Terms& angle) {
    Id space = graph_.constant(0);
    Id time = space;
    for (const Term& term : angle) {
      if (term.time == one_) {
        space = graph_.add(space, graph_.scale(term.factor, term.space));
      } else if (term.space == one_) {
        time = graph_.add(time, graph_.scale(term.factor, term.time));
      } else {
        return std::nullopt;
      }
    }
    const Id sinSpace = graph_.make(Op::sin, space);
    const Id cosSpace = graph_.make(Op::cos, space);
    const Id sinTime = graph_.make(Op::sin, time);
    const Id cosTime = graph_.make(Op::cos, time);
    if (op == Op::sin) return Terms{makeTerm(1, sinSpace, cosTime), makeTerm(1, cosSpace, sinTime)};
    return Terms{makeTerm(1, cosSpace, cosTime), makeTerm(-1, sinSpace, sinTime)};
  }

  /// The terms where both conditions hold, and 0 elsewhere: not a product, since they may be NaN there.
  Terms masked(const Terms& terms, Id inSpace, Id inTime) {
    const Id zero = graph_.constant(0);
    Terms result;
    for (const Term& term : terms) {
      const Id space = graph_.make(Op::select, inSpace, term.space, zero);
      result.push_back(makeTerm(term.factor, space, graph_.make(Op::select, inTime, term.time, zero)));
    }
    return result;
  }

  std::optional<Terms> choice(const Terms& condition, const Terms& yes, const Terms& no) {
    if (condition.size() != 1) return std::nullopt;
    const Id inSpace = condition[0].space;
    const Id inTime = condition[0].time;
    const Id zero = graph_.constant(0);
    const Terms elsewhere = masked(no, graph_.make(Op::equal, inSpace, zero), one_);
    const Terms otherwise = masked(no, inSpace, graph_.make(Op::equal, inTime, zero));
    return joined(joined(masked(yes, inSpace, inTime), elsewhere), otherwise);
  }

  // exp(s + τ) stays whole: either factor could overflow where the product does not.
  std::optional<Terms> split(Id id) {
    const Node node = graph_[id];
    if (!node.dependsOnTime()) return Terms{makeTerm(1, id, one_)};
    if (!node.dependsOnSpace()) return Terms{makeTerm(1, one_, id)};
    const auto [a, b, c] = node.operands;
    switch (node.op) {
      case Op::add:
      case Op::subtract:
        return joined(parts_[a], parts_[b], node.op == Op::add ? 1 : -1);
      case Op::multiply:
        return paired(node.op, parts_[a], parts_[b]);
      case Op::divide:
        return parts_[b].size() == 1 ? std::optional(paired(node.op, parts_[a], parts_[b])) : std::nullopt;
      case Op::integerPower:
        return power(parts_[a], static_cast<int>(graph_[b].value));
      case Op::sin:
      case Op::cos:
        return additionTheorem(node.op, parts_[a]);
      case Op::select:
        return choice(parts_[a], parts_[b], parts_[c]);
      default:
        return std::nullopt;
    }
  }

  Graph graph_;
  Id root_;
  Id one_;
  std::vector<Terms> parts_;  ///< of each node up to the root
};

}  // namespace

std::optional<std::vector<SeparatedTerm>> separate(const Formula& formula, int maxTerms) {
  return Separator(formula).separate(maxTerms);
}

}  // namespace wavebound
