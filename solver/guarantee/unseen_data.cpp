#include "solver/guarantee/unseen_data.h"

#include <deque>
#include <numeric>

#include "solver/formula/graph.h"
#include "solver/guarantee/branch_and_bound.h"

namespace wavebound {
namespace {

using weights::Impulses;

constexpr double infinity = std::numeric_limits<double>::infinity();

/// No search gets less work than this.
constexpr double leastWork = 3e3;

/// Zero times anything is zero, since a datum that is not there is not missed.
double times(double a, double b) { return a == 0 || b == 0 ? 0 : a * b; }

/// The formula along a segment, with t for the share of the way.
Formula along(const Formula& formula, const Segment& segment) {
  using symbolic::Id;
  using symbolic::Op;
  symbolic::Graph graph;
  const Id share = graph.make(Op::t);
  const auto line = [&](double from, double to) {
    return graph.add(graph.constant(from), graph.scale(to - from, share));
  };
  return graph.extract(graph.insert(formula, [&](Op op, Id a, Id b, Id c) {
    if (op == Op::x) return line(segment.from.x, segment.to.x);
    if (op == Op::y) return line(segment.from.y, segment.to.y);
    return op == Op::t ? graph.constant(0) : graph.make(op, a, b, c);
  }));
}

/// u₀ and u₁ that come from `exact` are formulas in t too.
Formula atStart(const Formula& formula) {
  symbolic::Graph graph;
  return graph.extract(
      graph.insert(formula, [&](symbolic::Op op, symbolic::Id a, symbolic::Id b, symbolic::Id c) {
        return op == symbolic::Op::t ? graph.constant(0) : graph.make(op, a, b, c);
      }));
}

/// Quadrilaterals are judged by their halves, which is only an estimate, as their bounds are.
std::shared_ptr<const Mesh> asTriangles(const std::shared_ptr<const Mesh>& mesh) {
  if (mesh->type == CellType::triangle) return mesh;
  Mesh halves{CellType::triangle, mesh->vertices, {}};
  for (int cell = 0; cell < mesh->cellCount(); ++cell) {
    for (const int corner : {0, 1, 2, 0, 2, 3}) halves.corners.push_back(mesh->cell(cell)[corner]);
  }
  return std::make_shared<const Mesh>(std::move(halves));
}

/// What is missed of one datum along one axis.
struct Account {
  Culprit culprit;
  Impulses impulses;
  double heaviest = 0;

  void blame(double weight, std::optional<Point> place, std::optional<double> t) {
    if (!(weight > heaviest)) return;
    heaviest = weight;
    culprit.place = place;
    culprit.t = t;
  }
};

/// Steps from `first` to `last`, with what is missed during them. Their urgency is the effect of that.
struct Window {
  int first = 0;
  int last = -1;
  Miss miss;
  double effect = 0;
  bool mayGrow = false;  ///< a longer one would serve as well
  double urgency = 0;
  int depth = 0;
};

/// What has served an axis so far.
struct Habit {
  int length = 1;   ///< of a window, in steps
  double rate = 0;  ///< the least effect per time in the last windows
};

/// One term S(x, y)·τ(t) of a separated source.
struct SourceTerm {
  const SeparatedTerm& formulas;
  MissFinder shape, factor;
  Miss ofShape;
  double work = 0;     ///< of the last search of the shape; infinite if no longer one helps
  double charged = 0;  ///< the effect since the cells were last given their shares
};

}  // namespace

class UnseenData::Implementation {
 public:
  Implementation(const WaveData& data, const DataFunction& source, const TimeGrid& grid,
                 const weights::Levers& levers, double work, std::stop_token stop, Counting counting)
      : data_(data),
        source_(source),
        grid_(grid),
        levers_(levers),
        purse_(work),
        stop_(std::move(stop)),
        counting_(counting) {
    const std::string derived = data.exact ? " (from exact)" : "";
    for (auto [account, name] : {std::pair{&u0_, "u0"}, {&u1_, "u1"}, {&inSpace_, "f"}, {&inTime_, "f"}})
      account->culprit.name = name + derived;
    inTime_.culprit.axis = Axis::time;
  }

  void useMesh(const SampledMesh& sampled, double negligible, bool resamplesStart) {
    const bool first = !sampled_.mesh;
    groups_.reset();
    sampled_ = sampled;
    triangles_ = asTriangles(sampled.mesh);
    shares_.clear();
    purse_ += first ? 0 : 30.0 * triangles_->cellCount();
    expectedLife_ = first ? grid_.steps() : (n_ - meshSince_) * 17 / 16;
    if (first) negligible_ = negligible;
    if (first) habits_.fill({longestWindow()});
    meshSince_ = n_;
    for (std::deque<Window>& windows : windows_) windows.clear();
    for (SourceTerm& term : terms_) term.work = term.charged = 0;
    if (first || resamplesStart) addDisplacement(first, negligible / 2);
    if (first) addVelocity(negligible / 2);
  }

  double step(int n, double negligible) {
    n_ = n;
    withinStep_ = 0;
    growth_ = (negligible - std::exchange(negligible_, negligible)) / grid_.step(n);
    if (!data_.f.constant()) sampled_.separated ? addSeparated(negligible) : addJoint(negligible);
    for (Account* const account : {&u1_, &inSpace_, &inTime_}) account->impulses.age(grid_.step(n));
    return withinStep_;
  }

  double effectOf(const Account& account) const {
    if (&account == &u0_)
      return std::isinf(absorbed_) ? infinity
                                   : weights::ofDisplacement(displacement_, absorbed_, grid_.time(n_));
    if (std::isinf(account.heaviest)) return infinity;
    return n_ == 0 ? 0 : account.impulses.effect(levers_);
  }
  double total() const { return effectOf(u0_) + effectOf(u1_) + effectOf(inSpace_) + inTime(); }
  double inTime() const { return effectOf(inTime_); }

  Culprit culprit() const {
    const std::array accounts{&u0_, &u1_, &inSpace_, &inTime_};
    return (*std::ranges::max_element(accounts, {}, [&](const Account* one) { return effectOf(*one); }))
        ->culprit;
  }

  std::vector<double> cells() const {
    std::vector<double> shares = shares_;
    for (const SourceTerm& term : terms_) spread(term.ofShape, term.charged, shares);
    shares.resize(sampled_.mesh->cellCount());
    return shares;
  }

 private:
  double lever() const { return weights::ofImpulse(levers_, grid_.end() - grid_.time(std::max(0, n_ - 1))); }

  CellGroups& groups() { return groups_ ? *groups_ : groups_.emplace(*triangles_, std::span<const int>()); }

  Miss search(MissFinder& finder, const Sampling& sampling, Goal goal) {
    goal.work = std::max(goal.work, leastWork);
    const double before = finder.work();
    Miss miss = finder.find(sampling, goal);
    purse_ = std::max(0.0, purse_ - (finder.work() - before));
    return miss;
  }

  double counted(const Miss& miss) const { return counting_ == Counting::proved ? 1 : miss.confirmed; }

  void spread(const Miss& miss, double effect, std::vector<double>& shares) const {
    const double sum = std::reduce(miss.cells.begin(), miss.cells.end());
    if (!(effect > 0 && sum > 0 && std::isfinite(effect * sum))) return;
    shares.resize(sampled_.mesh->cellCount());
    const std::size_t parts = miss.cells.size() / shares.size();
    for (std::size_t cell = 0; cell < miss.cells.size(); ++cell)
      shares[cell / parts] += effect * (miss.cells[cell] / sum);
  }

  /// For an impulse, whose miss in space has a mean on each cell and a rest.
  Goal goalOfImpulse(double enough, double work) const {
    return {0, weights::ofMeanFreeInCells(levers_), lever(), enough, work};
  }

  /// Splits the miss so, unless it weighs less as a whole. Returns the most that it can come to.
  double addImpulse(Account& account, const Miss& miss, double strength) {
    strength = times(strength, counted(miss));
    const double split = goalOfImpulse(0, 0).worthOf(0, miss.scaled, miss.mean);
    if (split < lever() * miss.norm) {
      account.impulses.add(times(strength, miss.mean),
                           times(strength, weights::ofMeanFreeInCells(levers_) * miss.scaled));
    } else {
      account.impulses.add(times(strength, miss.norm));
    }
    return times(strength, std::min(split, lever() * miss.norm));
  }

  /// The same for a miss within the steps, with its mean on each and a rest.
  double addWithinSteps(const Miss& miss, double duration, double longestStep, double strength) {
    strength = times(strength, counted(miss));
    const double mean = times(strength * duration, miss.mean);
    const double rest =
        times(strength * duration / longestStep, weights::ofMeanFreeInStep(longestStep) * miss.norm);
    inTime_.impulses.add(mean, rest);
    withinStep_ += lever() * mean + rest;
    return lever() * mean + rest;
  }
  Goal goalWithinSteps(double longestStep, double enough, double work) const {
    return {weights::ofMeanFreeInStep(longestStep) / longestStep, 0, lever(), enough, work};
  }

  void addDisplacement(bool first, double enough) {
    const Formula u0 = atStart(data_.u0);
    if (u0.constant()) return;
    const double share = first ? 0.1 : 0.005;
    MissFinder finder(u0, stop_);
    const Miss miss =
        search(finder, {Axis::space, &groups(), sampled_.initialDegree}, {1, 0, 0, enough, share * purse_});
    if (first) displacement_ = times(counted(miss), miss.norm);
    absorbed_ += times(levers_.mostDamping, std::pow(times(counted(miss), miss.norm), 2));
    u0_.blame(miss.norm, miss.place, {});
    spread(miss, times(counted(miss), miss.norm), shares_);
    const double walls = static_cast<double>(sampled_.openWalls.size());
    for (const OpenWall& open : sampled_.openWalls) {
      const Segment& wall = open.sampled;
      const double weight = std::sqrt(levers_.mostA) * length(wall.to - wall.from);
      const double worth = std::sqrt(grid_.end() / 2 * weight);
      MissFinder ofTrace(along(u0, wall), stop_);
      const Miss trace =
          search(ofTrace, {.axis = Axis::time, .times = {0, 1}, .pointsPerStep = sampled_.pointsPerWall},
                 {worth, 0, 0, enough / (2 * std::sqrt(walls)), share * purse_ / walls});
      const double norm =
          trace.norm +
          differenceAcross(open, u0, std::max(trace.norm / 8, enough / (8 * worth * std::sqrt(walls))));
      absorbed_ += times(weight, norm * norm);
      u0_.blame(worth * norm, wall.from + trace.t * (wall.to - wall.from), {});
    }
  }

  void addVelocity(double enough) {
    const Formula u1 = atStart(data_.u1);
    if (u1.constant()) return;
    MissFinder finder(u1, stop_);
    const Miss miss =
        search(finder, {Axis::space, &groups(), sampled_.initialDegree}, goalOfImpulse(enough, purse_ / 10));
    const double effect = addImpulse(u1_, miss, 1);
    u1_.blame(effect, miss.place, {});
    spread(miss, effect, shares_);
  }

  double effectOfShape(const SourceTerm& term, double strength) const {
    return times(strength, goalOfImpulse(0, 0).worthOf(0, term.ofShape.scaled, term.ofShape.mean));
  }

  /// A first search is short, and each later one four times as long.
  void lookCloserAtShape(SourceTerm& term) {
    spread(term.ofShape, std::exchange(term.charged, 0), shares_);
    const double affordable = purse_ / (8.0 * static_cast<double>(terms_.size()));
    term.work = std::min(std::max(4 * term.work, 1e5), affordable);
    const double before = term.shape.work();
    term.ofShape =
        search(term.shape, {Axis::space, &groups(), sampled_.ruleDegree}, goalOfImpulse(0, term.work));
    if (term.work == affordable || term.shape.work() - before < term.work) term.work = infinity;
  }

  /// A short step can leave the next search to the next step. A long one cannot.
  void lookAtShape(SourceTerm& term, double strength, double enough) {
    const bool isLong = grid_.step(n_) > grid_.end() / 100;
    while (term.work == 0 || (effectOfShape(term, strength) > enough && !std::isinf(term.work))) {
      lookCloserAtShape(term);
      if (!isLong || term.work == 0) return;
    }
  }

  // δ = (S − ΠS)·Iτ + S·(τ − Iτ), where I interpolates at the step's Gauss points.
  void addSeparated(double negligible) {
    if (terms_.empty()) {
      for (const SeparatedTerm& term : *source_.terms)
        terms_.push_back({term, MissFinder(term.space, stop_), MissFinder(term.time, stop_)});
    }
    if (stepRule_.size() != sampled_.pointsPerStep) stepRule_ = gaussRule(sampled_.pointsPerStep);
    const double k = grid_.step(n_);
    const Interval span{grid_.time(n_ - 1), grid_.time(n_)};
    const double enough = negligible * k / span.high / (2.0 * static_cast<double>(terms_.size()));
    for (SourceTerm& term : terms_) {
      double meanSquare = 0;
      for (int g = 0; g < stepRule_.size(); ++g)
        meanSquare +=
            stepRule_.weights[g] * std::pow(term.formulas.time(0, 0, span.low + stepRule_.points[g] * k), 2);
      const double strength = k * std::sqrt(meanSquare);
      lookAtShape(term, strength, enough);
      const double ofShape = addImpulse(inSpace_, term.ofShape, strength);
      term.charged += ofShape;
      inSpace_.blame(ofShape / k, term.ofShape.place, span.middle());

      const double size = term.ofShape.size;
      if (size == 0) continue;
      const Miss miss =
          search(term.factor, {.axis = Axis::time, .times = span, .pointsPerStep = sampled_.pointsPerStep},
                 goalWithinSteps(k, enough / (size * k), purse_ / (grid_.steps() - n_ + 20)));
      const double ofFactor = addWithinSteps(miss, k, k, size);
      std::isinf(size) ? inSpace_.blame(ofFactor, term.ofShape.place, miss.t)
                       : inTime_.blame(ofFactor / k, {}, miss.t);
    }
  }

  int longestWindow() const { return grid_.steps() / 10 + 2; }

  double longestStepOf(const Window& window) const {
    double longest = 0;
    for (int n = window.first; n <= window.last; ++n) longest = std::max(longest, grid_.step(n));
    return longest;
  }

  /// Covers the next steps with windows, which are halved while that lowers an effect that is not negligible.
  std::vector<Window> lookAhead(Axis axis, double negligible) {
    Habit& habit = habits_[static_cast<int>(axis)];
    const int age = n_ - 1 - meshSince_;
    const int life = age < expectedLife_ ? expectedLife_ - age : age - expectedLife_ + 1;
    const int left = grid_.steps() - n_ + 1;
    const int count = std::min(life, left / std::max(1, (2 * left + habit.length) / (2 * habit.length)));
    const int last = n_ - 1 + count;
    const double work = purse_ * count / (left + count) * (axis == Axis::space ? 0.85 : 0.4);
    const double purse = purse_;
    // The bound may grow during the window, and one axis need not be far below the other.
    const double rate =
        std::max(std::clamp(growth_ / 2, negligible / grid_.time(last), negligible / grid_.time(n_)),
                 habits_[1 - static_cast<int>(axis)].rate / 8);
    const auto assess = [&](int from, int to, int depth) {
      Window window{.first = from, .last = to, .depth = depth};
      const Interval span{grid_.time(from - 1), grid_.time(to)};
      const double longest = longestStepOf(window);
      // A shorter window needs almost as long a search.
      const double share = std::min(work, std::max(std::ldexp(work, -depth), 2e6));
      const double before = joint_->work();
      const Goal goal =
          axis == Axis::space ? goalOfImpulse(rate, share) : goalWithinSteps(longest, rate, share);
      window.miss = search(
          *joint_,
          {axis, &groups(), sampled_.ruleDegree, span, sampled_.pointsPerStep, from < to ? longest : 0},
          goal);
      window.effect = span.width() * goal.worthOf(window.miss);
      // Halving helps a search that has come to its end. One that ran out of work would do so again, unless
      // something new and brief has turned up.
      const bool ranOut = joint_->work() - before > share;
      const double helpsAbove = ranOut ? 100 * std::max(rate, habit.rate) : 3 * rate;
      const bool crude = window.effect > helpsAbove * span.width() && window.miss.confirmed < 0.5;
      window.urgency = from < to && crude ? window.effect : settled;
      window.mayGrow = !crude;
      return window;
    };
    const auto cut = [&](Window whole, const auto& keep) {
      const int middle = (whole.first + whole.last) / 2;
      std::array halves{assess(whole.first, middle, whole.depth + 1),
                        assess(middle + 1, whole.last, whole.depth + 1)};
      const double effect = halves[0].effect + halves[1].effect;
      whole.urgency = settled;
      const bool concentrated = std::max(halves[0].effect, halves[1].effect) > 0.9 * effect;
      if (effect > (concentrated ? 1 : 0.8) * whole.effect) return keep(std::move(whole));
      for (Window& half : halves) keep(std::move(half));
    };
    bool lost = false;
    const auto done = [&](const std::vector<Window>& windows) {
      lost = lost || std::ranges::any_of(windows, [](const Window& one) {
               return one.first == one.last && std::isinf(one.effect);
             });
      return lost || (purse - purse_ > 2 * work && std::isfinite(windows.front().effect));
    };
    std::vector<Window> windows = branchAndBound<Window>({assess(n_, last, 0)}, done, cut, stop_);
    std::ranges::sort(windows, {}, &Window::first);
    const Window& longest = *std::ranges::min_element(windows, {}, &Window::depth);
    if (windows.size() > 1) habit.length = longest.last - longest.first + 1;
    if (windows.size() == 1 && longest.mayGrow)
      habit.length = std::min(habit.length * 9 / 8 + 1, longestWindow());
    habit.rate = infinity;
    for (const Window& window : windows)
      habit.rate =
          std::min(habit.rate, window.effect / (grid_.time(window.last) - grid_.time(window.first - 1)));
    return windows;
  }

  // δ = (f − Πf) + Π(f − If). Up to the time t, a window from t₀ to t₁ has ∫‖δ‖ ≤ ((t − t₀)(t₁ − t₀))^½·rms.
  void addJoint(double negligible) {
    if (!joint_) joint_.emplace(data_.f, stop_);
    for (const Axis axis : {Axis::space, Axis::time}) {
      std::deque<Window>& windows = windows_[static_cast<int>(axis)];
      while (!windows.empty() && windows.front().last < n_) windows.pop_front();
      if (windows.empty()) std::ranges::move(lookAhead(axis, negligible / 2), std::back_inserter(windows));
      const Window& window = windows.front();
      const double start = grid_.time(window.first - 1);
      const double length = grid_.time(window.last) - start;
      const double duration =
          std::sqrt(length) * (std::sqrt(grid_.time(n_) - start) - std::sqrt(grid_.time(n_ - 1) - start));
      if (axis == Axis::space) {
        addImpulse(inSpace_, window.miss, duration);
        if (n_ == window.first) spread(window.miss, times(counted(window.miss), window.effect), shares_);
      } else {
        // The crude bound of a longer window holds on each of its steps.
        addWithinSteps(window.miss, grid_.step(n_), grid_.step(n_), 1);
      }
      (axis == Axis::space ? inSpace_ : inTime_)
          .blame(window.effect / length, window.miss.place, window.miss.t);
    }
  }

  const WaveData& data_;
  const DataFunction& source_;
  const TimeGrid& grid_;
  weights::Levers levers_;
  double purse_;
  std::stop_token stop_;
  Counting counting_;

  SampledMesh sampled_;
  std::shared_ptr<const Mesh> triangles_;
  std::optional<CellGroups> groups_;
  std::vector<double> shares_;
  int n_ = 0;
  int meshSince_ = 0;

  Account u0_, u1_, inSpace_, inTime_;
  double displacement_ = 0;  ///< ‖δ‖ and C(δ, δ) of u₀
  double absorbed_ = 0;
  double withinStep_ = 0;
  double negligible_ = 0, growth_ = 0;  ///< the effect that was last called so, and its rate
  std::vector<SourceTerm> terms_;
  LineRule stepRule_;
  std::optional<MissFinder> joint_;  ///< of a source that is not separated
  std::array<std::deque<Window>, 2> windows_;
  std::array<Habit, 2> habits_;
  int expectedLife_ = 0;  ///< of the mesh, in steps
};

UnseenData::UnseenData(const WaveData& data, const DataFunction& source, const TimeGrid& grid,
                       const weights::Levers& levers, double work, std::stop_token stop, Counting counting)
    : implementation_(
          std::make_unique<Implementation>(data, source, grid, levers, work, std::move(stop), counting)) {}

UnseenData::~UnseenData() = default;

void UnseenData::useMesh(const SampledMesh& sampled, double negligible, bool resamplesStart) {
  implementation_->useMesh(sampled, negligible, resamplesStart);
}

double UnseenData::step(int n, double negligible) { return implementation_->step(n, negligible); }

double UnseenData::total() const { return implementation_->total(); }

double UnseenData::inTime() const { return implementation_->inTime(); }

Culprit UnseenData::culprit() const { return implementation_->culprit(); }

std::vector<double> UnseenData::cells() const { return implementation_->cells(); }

}  // namespace wavebound
