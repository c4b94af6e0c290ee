#include "solver/guarantee/misses.h"

#include <map>
#include <numeric>

#include "solver/guarantee/branch_and_bound.h"
#include "solver/guarantee/jumps.h"

namespace wavebound {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

/// The fine rule integrates the squares of polynomials of so many more degrees than the solver's does.
constexpr int extraDegrees = 4;

/// A miss in space is measured at so many Gauss points of the times.
constexpr int instants = 16;

/// A search that takes longer settles for three times the worth that is enough.
constexpr double briefWork = 1e5;

double square(double value) { return value * value; }

/// Bounds per area, as in Miss.
struct Density {
  double norm = 0;
  double mean = 0;
};

/// A group of cells, or one cell, during all the times.
struct Leaf {
  int group = CellGroups::all;
  double area = 1;
  double diameter = 0;
  Density bound;
  Density measured;  ///< the part of the bound that no search removes
  Density sampled;
  double size = 0;
  bool interpolated = false;  ///< whether that has been tried
  int cuts = -1;              ///< that its last inspection was allowed; −1 before the first
  Point place;
  double t = 0;
  double urgency = 0;
  int depth = 0;
};

/// A part of the reference triangle, or of the step [0, 1].
struct Piece {
  Patch reference;
  double share = 1;
  Density remainder;  ///< distances from the polynomials for which the fine rule gets each moment right
  double urgency = 0;
  int depth = 0;
};

/// The solver's rule and the fine one along an axis, with the solver's polynomials at their points.
struct Rules {
  Rules(Axis axis, int ruleDegree)
      : degree(ruleDegree / 2),
        used(meanRule(axis, ruleDegree)),
        fine(meanRule(axis, 2 * (degree + extraDegrees))),
        atUsed(axis, degree, used.points),
        atFine(axis, degree, fine.points) {}

  int degree;
  CellRule used, fine;
  OrthonormalBasis atUsed, atFine;
};

const Rules& rulesFor(Axis axis, int ruleDegree) {
  thread_local std::map<std::pair<Axis, int>, Rules> known;
  return known.try_emplace({axis, ruleDegree}, axis, ruleDegree).first->second;
}

class MissSearch {
 public:
  MissSearch(Specimen& formula, const Sampling& sampling, const Goal& goal, const std::stop_token& stop)
      : g_(formula),
        sampling_(sampling),
        goal_(goal),
        stop_(stop),
        rules_(rulesFor(sampling.axis, inSpace() ? sampling.ruleDegree : 2 * sampling.pointsPerStep - 1)) {}

  Miss run() {
    const double start = g_.work();
    // The sums are taken afresh now and then, since their terms differ by hundreds of powers of ten.
    std::size_t sinceSum = 0;
    double urgencyAtSum = infinity;
    const auto done = [&](const std::vector<Leaf>& leaves) {
      const double urgency = leaves.front().urgency;
      // Without a bound there is no guarantee, which is worth a longer search.
      if (singular_ || g_.work() - start > goal_.work + (urgency == infinity ? 2e6 : 0)) return true;
      if (urgency == infinity || (++sinceSum <= leaves.size() / 4 && urgency > urgencyAtSum / 64))
        return false;
      sinceSum = 0;
      urgencyAtSum = urgency;
      return goal_.worthOf(sum(leaves, &Leaf::bound)) <=
             std::max((g_.work() - start > briefWork ? 3 : 1) * goal_.enough,
                      1.2 * goal_.worthOf(sum(leaves, &Leaf::measured)));
    };
    const auto cut = [&](Leaf leaf, const auto& keep) {
      if (!std::exchange(leaf.interpolated, true) && interpolate(leaf)) return keep(leaf);
      if (sampling_.cells == nullptr || (*sampling_.cells)[leaf.group].isOneCell())
        return keep(inspect(leaf));
      for (const int half : sampling_.cells->halves(leaf.group))
        keep(assess(half, leaf.bound, leaf.depth + 1));
    };
    return describe(
        branchAndBound<Leaf>({assess(CellGroups::all, {infinity, infinity}, 0)}, done, cut, stop_));
  }

 private:
  bool inSpace() const { return sampling_.axis == Axis::space; }

  double longestStep() const {
    return sampling_.longestStep > 0 ? sampling_.longestStep : sampling_.times.width();
  }

  /// The highest degree that a rule integrates exactly, if it gets the squares of this one right.
  int doubled(int degree) const { return std::min(2 * degree + (inSpace() ? 0 : 1), Series::highestDegree); }

  Patch patchOf(int group) const {
    return sampling_.cells != nullptr ? sampling_.cells->patch(group, sampling_.times)
                                      : Patch::of(Box{{0, 0}, {0, 0}}, sampling_.times);
  }

  double worthOf(const Leaf& leaf, Density density) const {
    return goal_.worthOf(density.norm, leaf.diameter * density.norm, density.mean);
  }

  /// From the polynomials whose squares, and from those which themselves, a rule of twice this degree
  /// integrates exactly.
  Density distancesOn(const Patch& patch, Point reach, double step, int degree) {
    g_.ranges.on(patch);
    const Series::Distances distances = inSpace() ? g_.series.inSpace(g_.ranges, reach, doubled(degree))
                                                  : g_.series.inTime(g_.ranges, step / 2, doubled(degree));
    return {distances[degree], distances[doubled(degree)]};
  }

  // For g = p + e with p a polynomial, δ = e − Πe, and Π does not increase the rule's norm: ‖δ‖ ≤ 2 max|e|.
  Leaf assess(int group, Density known, int depth) {
    const Patch patch = patchOf(group);
    Leaf leaf{.group = group, .place = patch.centre(), .t = patch.t.middle(), .depth = depth};
    const Point reach = sampling_.cells != nullptr ? (*sampling_.cells)[group].reach : Point{};
    if (sampling_.cells != nullptr) leaf.area = (*sampling_.cells)[group].area;
    leaf.diameter = 2 * length(reach);
    const Density distances = distancesOn(patch, reach, longestStep(), rules_.degree);
    leaf.bound = {std::min(known.norm, 2 * distances.norm), std::min(known.mean, 2 * distances.mean)};
    leaf.size = g_.ranges.all().back().values.largest();
    leaf.urgency = std::sqrt(leaf.area) * worthOf(leaf, leaf.bound);
    return leaf;
  }

  /// The same bound from an interpolant on the whole group, where that is cheaper than inspecting its cells.
  bool interpolate(Leaf& leaf) {
    if (sampling_.cells == nullptr) return false;
    const CellGroups::Group& group = (*sampling_.cells)[leaf.group];
    constexpr int fewCells = 6;
    if (group.end - group.begin <= fewCells && (inSpace() || sampling_.longestStep == 0)) return false;
    Interpolant interpolant(g_, group.box, sampling_.times);
    const double least = 2 * interpolant.remainder();
    if (!(worthOf(leaf, {least, least}) < worthOf(leaf, leaf.bound) / 8)) return false;
    interpolant.sample();
    const auto distance = [&](int degree) {
      return inSpace() ? interpolant.distanceInSpace(group.reach, degree)
                       : interpolant.distanceInTime(longestStep() / 2, degree);
    };
    leaf.bound = {std::fmin(leaf.bound.norm, 2 * distance(rules_.degree)),
                  std::fmin(leaf.bound.mean, 2 * distance(doubled(rules_.degree)))};
    leaf.urgency = std::sqrt(leaf.area) * worthOf(leaf, leaf.bound);
    return true;
  }

  Patch imageOf(const Patch& reference, const Patch& whole) const {
    Patch patch = whole;
    if (inSpace()) {
      for (int i = 0; i < 3; ++i) patch.corners[i] = whole.at(reference.corners[i]);
    } else {
      patch.t = {std::lerp(whole.t.low, whole.t.high, reference.t.low),
                 std::lerp(whole.t.low, whole.t.high, reference.t.high)};
    }
    return patch;
  }

  /// Cuts the cell or the step where the fine rule is least to be trusted.
  std::vector<Piece> piecesOf(const Patch& whole, int cuts) {
    const auto assessed = [&](const Patch& reference, double share, int depth) {
      const Patch patch = imageOf(reference, whole);
      const Density remainder =
          distancesOn(patch, patch.reach(), patch.t.width(), rules_.degree + extraDegrees);
      const bool tooSmall = inSpace() ? patch.isSpeck() : patch.isInstant();
      singular_ = singular_ || (tooSmall && remainder.norm == infinity);
      const double urgency = std::sqrt(share) * remainder.norm;
      return Piece{reference, share, remainder, tooSmall || urgency == 0 ? settled : urgency, depth};
    };
    const auto cut = [&](const Piece& piece, const auto& keep) {
      const auto keepAll = [&](const auto& parts) {
        for (const Patch& part : parts) keep(assessed(part, piece.share / parts.size(), piece.depth + 1));
      };
      inSpace() ? keepAll(piece.reference.quarters()) : keepAll(piece.reference.halvesInTime());
    };
    const Patch reference{{Point{0, 0}, Point{1, 0}, Point{0, 1}}, 3, {0, 1}};
    return branchAndBound<Piece>(
        {assessed(reference, 1, 0)}, [&](const auto& /*pieces*/) { return --cuts < 0 || singular_; }, cut,
        stop_);
  }

  /// The rule along the other axis: the solver's own in space, and Gauss's over all the times.
  const CellRule& across(const Patch& whole) const {
    static const CellRule single{0, {{0.5, 0}}, {1}};
    if (inSpace())
      return g_.ranges.inTime() && whole.t.width() > 0 ? rulesFor(Axis::time, 2 * instants - 1).used : single;
    return sampling_.cells != nullptr ? rulesFor(Axis::space, sampling_.ruleDegree).used : single;
  }

  /// A row of values at these reference points, for each point of the rule across.
  std::vector<double> sample(const Patch& whole, const std::vector<Point>& points) {
    const std::vector<Point>& others = across(whole).points;
    std::vector<double> x, y, times;
    for (const Point point : inSpace() ? points : others) {
      x.push_back(whole.at(point).x);
      y.push_back(whole.at(point).y);
    }
    for (const Point point : inSpace() ? others : points)
      times.push_back(whole.t.low + point.x * whole.t.width());
    std::vector<double> values = g_.sample(x, y, times);
    if (inSpace()) return values;
    std::vector<double> transposed(values.size());
    for (std::size_t i = 0; i < values.size(); ++i)
      transposed[i % x.size() * times.size() + i / x.size()] = values[i];
    return transposed;
  }

  /// The moments of δ by the fine rule on all pieces. Also gives the leaf its size and its worst place.
  Density measure(Leaf& leaf, const Patch& whole, const std::vector<Piece>& pieces) {
    const CellRule& other = across(whole);
    const CellRule& fine = rules_.fine;
    const std::vector<double> seen = sample(whole, rules_.used.points);
    std::vector<std::vector<double>> polynomials;
    leaf.size = 0;
    for (int w = 0; w < other.size(); ++w) {
      const auto& made = polynomials.emplace_back(
          rules_.atUsed.project(rules_.used.weights, &seen[w * rules_.used.points.size()]));
      leaf.size += other.weights[w] * std::inner_product(made.begin(), made.end(), made.begin(), 0.0);
    }
    leaf.size = std::sqrt(leaf.size);
    std::vector<double> means(other.size());
    double squares = 0;
    double worst = 0;
    for (const Piece& piece : pieces) {
      std::vector<Point> points = fine.points;
      for (Point& point : points)
        point =
            inSpace() ? piece.reference.at(point) : Point{piece.reference.t.low + point.x * piece.share, 0};
      std::optional<OrthonormalBasis> own;
      if (piece.depth > 0) own.emplace(sampling_.axis, rules_.degree, points);
      std::vector<double> values = sample(whole, points);
      for (int w = 0; w < other.size(); ++w) {
        double* const delta = &values[w * points.size()];
        (own ? *own : rules_.atFine).subtract(polynomials[w], delta);
        for (int q = 0; q < fine.size(); ++q) {
          means[w] += piece.share * fine.weights[q] * delta[q];
          squares += other.weights[w] * piece.share * fine.weights[q] * square(delta[q]);
          if (!(std::abs(delta[q]) > worst)) continue;
          worst = std::abs(delta[q]);
          leaf.place = whole.at(inSpace() ? points[q] : other.points[w]);
          leaf.t = whole.t.low + (inSpace() ? other.points[w] : points[q]).x * whole.t.width();
        }
      }
    }
    double squaredMeans = 0;
    for (int w = 0; w < other.size(); ++w) squaredMeans += other.weights[w] * square(means[w]);
    return {std::sqrt(squares), std::sqrt(squaredMeans)};
  }

  /// What g does between the instants: g − Ig is at most twice its distance from polynomials in t, and δ of
  /// that at most twice as much again.
  double betweenInstants(const Patch& whole) {
    if (!inSpace() || across(whole).size() == 1) return 0;
    g_.ranges.on(whole);
    return 4 * g_.series.inTime(g_.ranges, whole.t.width() / 2, instants - 1)[instants - 1];
  }

  /// On each piece, a moment of δ differs from the fine rule's by at most twice the remainder.
  Leaf inspect(Leaf leaf) {
    leaf.urgency = settled;
    leaf.measured = leaf.bound;
    if (!inSpace() && sampling_.longestStep > 0) return leaf;
    const Patch whole = patchOf(leaf.group);
    const double blur = betweenInstants(whole);
    if (blur >= leaf.bound.norm && blur > 0) return leaf;
    leaf.cuts = leaf.cuts < 0 ? 0 : 3 * leaf.cuts + 1;
    const std::vector<Piece> pieces = piecesOf(whole, leaf.cuts);
    Density doubt;
    for (const Piece& piece : pieces) {
      doubt.norm += piece.share * square(2 * piece.remainder.norm);
      doubt.mean += piece.share * 2 * piece.remainder.mean;
    }
    doubt.norm = std::sqrt(doubt.norm);
    const double crudeSize = leaf.size;
    const Density measured = measure(leaf, whole, pieces);
    leaf.bound.norm = std::fmin(leaf.bound.norm, measured.norm + doubt.norm + blur);
    leaf.bound.mean =
        std::fmin(std::min(leaf.bound.mean, leaf.bound.norm), measured.mean + doubt.mean + blur);
    leaf.measured = {std::fmin(measured.norm + blur, leaf.bound.norm),
                     std::fmin(measured.mean + blur, leaf.bound.mean)};
    leaf.sampled = {std::fmin(measured.norm, leaf.bound.norm), std::fmin(measured.mean, leaf.bound.mean)};
    leaf.size = std::fmin(crudeSize, leaf.size + leaf.bound.norm + blur);
    const Piece& worst = *std::ranges::max_element(pieces, {}, [](const Piece& piece) {
      return std::pair(std::sqrt(piece.share) * piece.remainder.norm, piece.depth);
    });
    if (doubt.norm > measured.norm) {
      leaf.place = imageOf(worst.reference, whole).centre();
      leaf.t = imageOf(worst.reference, whole).t.middle();
    }
    constexpr int mostCuts = 5000;
    const double open = std::fmin(worthOf(leaf, doubt), worthOf(leaf, leaf.bound));
    if (pieces.front().urgency != settled && leaf.cuts < mostCuts &&
        !(open < worthOf(leaf, leaf.measured) / 20))
      leaf.urgency = std::sqrt(leaf.area) * open;
    return leaf;
  }

  static Miss sum(const std::vector<Leaf>& leaves, Density Leaf::*part) {
    Miss miss;
    for (const Leaf& leaf : leaves) {
      miss.norm += leaf.area * square((leaf.*part).norm);
      miss.scaled += leaf.area * square(leaf.diameter * (leaf.*part).norm);
      miss.mean += leaf.area * square((leaf.*part).mean);
      miss.size += leaf.area * square(leaf.size);
    }
    for (double* const value : {&miss.norm, &miss.scaled, &miss.mean, &miss.size})
      *value = std::sqrt(std::fmin(*value, infinity));
    return miss;
  }

  Miss describe(const std::vector<Leaf>& leaves) {
    Miss miss = sum(leaves, &Leaf::bound);
    const Leaf& worst = *std::ranges::max_element(leaves, {}, [&](const Leaf& leaf) {
      return std::pair(std::sqrt(leaf.area) * worthOf(leaf, leaf.bound), leaf.cuts);
    });
    miss.confirmed = std::fmax(0, goal_.worthOf(sum(leaves, &Leaf::sampled)) / goal_.worthOf(miss));
    miss.place = worst.place;
    miss.t = worst.t;
    if (miss.norm == infinity && worst.cuts < 0 && sampling_.cells != nullptr) {
      // Most groups without a bound only lie beside a pole.
      if (const auto pole = findJump(g_.ranges.formula(), 0, *sampling_.cells, sampling_.times, stop_))
        std::tie(miss.place, miss.t) = std::pair(pole->place, pole->t);
    }
    if (!inSpace()) return miss;
    miss.cells.resize(sampling_.cells->mesh().cellCount());
    for (const Leaf& leaf : leaves) {
      const double density = square(worthOf(leaf, leaf.bound));
      sampling_.cells->forEachCell(leaf.group,
                                   [&](int cell, double area) { miss.cells[cell] = area * density; });
    }
    return miss;
  }

  Specimen& g_;
  const Sampling& sampling_;
  const Goal& goal_;
  const std::stop_token& stop_;
  const Rules& rules_;
  bool singular_ = false;  ///< a piece too small to be cut has no bound
};

}  // namespace

double Goal::worthOf(double norm, double scaled, double mean) const {
  return std::fmin(perNorm * norm + perScaled * scaled + perMean * mean, infinity);
}

Miss findMiss(Specimen& formula, const Sampling& sampling, const Goal& goal, const std::stop_token& stop) {
  return MissSearch(formula, sampling, goal, stop).run();
}

}  // namespace wavebound
