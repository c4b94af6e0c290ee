#include "solver/guarantee/search.h"

#include "solver/base/errors.h"

namespace wavebound {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

void sortAndThin(std::vector<int>& indices) {
  std::sort(indices.begin(), indices.end());
  indices.erase(std::unique(indices.begin(), indices.end()), indices.end());
}

}  // namespace

Search::Search(Inspector& inspector, CellGroups* groups, const Sampling& sampling)
    : inspector_(inspector),
      groups_(groups),
      times_(sampling.times),
      response_(groups != nullptr ? sampling.response : Response()),
      degreeInSpace_(sampling.ruleDegree),
      degreeInTime_(2 * sampling.pointsPerStep - 1) {
  addStretch(0, times_.empty() ? 0 : static_cast<int>(times_.size()) - 1);
  keep(assess({}), false);
  addUp();
}

void Search::addStretch(int begin, int end) {
  double longest = 0;
  for (int n = begin; n < end; ++n) longest = std::max(longest, times_[n + 1] - times_[n]);
  stretches_.push_back({begin, end, longest});
}

Interval Search::timesOf(int stretch) const {
  if (times_.empty()) return {};
  return {times_[stretches_[stretch].begin], times_[stretches_[stretch].end]};
}

Patch Search::patchOf(const Block& block) const {
  const Interval t = timesOf(block.stretch);
  return groups_ != nullptr ? groups_->patch(block.group, t) : Patch::of(Box{{0, 0}, {1, 1}}, t);
}

bool Search::canCutTime(const Block& block) const {
  return stretches_[block.stretch].end - stretches_[block.stretch].begin > 1;
}

// A rule with positive weights misses at most twice the distance to a polynomial that it integrates exactly.
Search::Block Search::assess(Block block) {
  const Patch patch = patchOf(block);
  const Ranges& ranges = inspector_.ranges;
  const double width = inspector_.ranges.on(patch).values.width();
  const Point reach = groups_ != nullptr ? (*groups_)[block.group].reach : Point{};
  const double step = stretches_[block.stretch].longestStep;
  const Variation inSpace = inspector_.series.inSpace(ranges, reach, degreeInSpace_);
  const Variation inTime = inspector_.series.inTime(ranges, step / 2, degreeInTime_);
  block.density = std::fmin(std::fmin(width, 2 * (inSpace.remainder + inTime.remainder)), infinity);
  block.meanFree = block.density * inspector_.discount(2 * length(reach), step);
  block.inTime = groups_ == nullptr || inTime.remainder > inSpace.remainder;

  block.cutTime = canCutTime(block);
  if (block.cutTime && canCutSpace(block)) {
    // Halve the direction in which the formula changes more, but starve neither.
    constexpr int longestLead = 8;
    const double acrossSpace = inSpace.slope * patch.box().diagonal() / (2 * length(reach));
    const double acrossTime = inTime.slope * patch.t.width() / step;
    const bool undecided = acrossSpace == acrossTime || std::abs(block.lead) >= longestLead;
    block.cutTime = undecided ? block.lead > 0 : acrossTime > acrossSpace;
  }
  return block;
}

void Search::keep(Block block, bool settled) {
  if (block.density == 0) return;
  const double duration = durationOf(block.stretch);
  block.urgency = block.density * (groups_ != nullptr ? std::sqrt(areaOf(block.group) * duration) : duration);
  (settled ? settled_ : open_).push_back(block);
  if (!settled) std::push_heap(open_.begin(), open_.end());
}

void Search::refine(Block block) {
  if (block.cutTime) {
    if (const Stretch whole = stretches_[block.stretch]; whole.firstHalf == 0) {
      stretches_[block.stretch].firstHalf = static_cast<int>(stretches_.size());
      addStretch(whole.begin, (whole.begin + whole.end) / 2);
      addStretch((whole.begin + whole.end) / 2, whole.end);
    }
    const int first = stretches_[block.stretch].firstHalf;
    for (const int half : {first, first + 1})
      keep(assess({.group = block.group, .stretch = half, .lead = block.lead - 2, .depth = block.depth + 1}),
           false);
  } else if (canCutSpace(block)) {
    for (const int half : groups_->halves(block.group))
      keep(
          assess({.group = half, .stretch = block.stretch, .lead = block.lead + 1, .depth = block.depth + 1}),
          false);
  } else {
    const double before = block.finding ? block.finding->doubt : block.density;
    const Finding finding = inspector_.inspect(patchOf(block), before / 4);
    block.finding = finding;
    block.density = std::min(block.density, finding.missed + finding.doubt);
    block.meanFree = std::min(block.meanFree, finding.meanFree);
    keep(block, finding.final || finding.doubt <= finding.missed / 4);
  }
}

/// The weight of each stretch that is not halved, times its length. The others pass their sums on to their
/// halves.
double Search::integrate(std::vector<Sums> sums) const {
  double total = 0;
  for (int stretch = 0; stretch < static_cast<int>(stretches_.size()); ++stretch) {
    const Sums sum = sums[stretch];
    if (const int first = stretches_[stretch].firstHalf; first != 0) {
      for (const int half : {first, first + 1}) sums[half] += sum;
      continue;
    }
    const double norm = std::sqrt(sum.squaredDensity);
    total += durationOf(stretch) * std::fmin(norm, std::hypot(response_.weightOf(sum.density, norm),
                                                              std::sqrt(sum.squaredMeanFree)));
  }
  return total;
}

void Search::addUp() {
  std::vector<Sums> sums(stretches_.size());
  const auto withBlocks = [&](const std::vector<Block>& blocks) {
    for (const Block& block : blocks) {
      const double area = areaOf(block.group);
      sums[block.stretch] += {area * block.density, area * block.density * block.density,
                              area * block.meanFree * block.meanFree};
    }
    return integrate(sums);
  };
  settledWeight_ = withBlocks(settled_);
  weight_ = withBlocks(open_);
}

void Search::advance(double work, const std::stop_token& stop) {
  const double workLimit = inspector_.work() + work;
  const std::size_t settledBefore = settled_.size();
  const double least = open_.empty() ? 0 : open_.front().urgency / 8;
  for (std::size_t count = 1 + open_.size() / 4; count > 0 && !open_.empty(); --count) {
    throwIfCancelled(stop);
    // A block that has just settled may decide the matter, and light ones can wait.
    if (open_.front().urgency < least || settled_.size() > 2 * settledBefore) break;
    std::pop_heap(open_.begin(), open_.end());
    const Block block = open_.back();
    open_.pop_back();
    refine(block);
    if (inspector_.work() >= workLimit) break;
  }
  addUp();
}

Unseen Search::describe() const {
  std::vector<Block> blocks = settled_;
  blocks.insert(blocks.end(), open_.begin(), open_.end());
  Unseen unseen{.weight = weight_};
  if (blocks.empty()) return unseen;
  std::sort(blocks.rbegin(), blocks.rend());

  // What was found is named before what is only feared, if it is a fair part of the whole.
  const bool found = !settled_.empty() && settledWeight_ >= weight_ / 4;
  const Block& worst = found ? *std::max_element(settled_.begin(), settled_.end()) : blocks.front();
  unseen.inTime = worst.inTime;
  unseen.place = worst.finding ? worst.finding->place : patchOf(worst).centre();
  if (!times_.empty()) unseen.t = worst.finding ? worst.finding->t : timesOf(worst.stretch).middle();
  unseen.outOfBudget = !worst.finding || worst.finding->doubt > worst.finding->missed;

  for (const Block& block : blocks) {
    if (block.urgency < blocks.front().urgency / 10) break;
    if (!block.inTime) groups_->appendCells(block.group, unseen.cells);
    for (int n = stretches_[block.stretch].begin; block.inTime && n < stretches_[block.stretch].end; ++n)
      unseen.steps.push_back(n);
  }
  sortAndThin(unseen.cells);
  sortAndThin(unseen.steps);
  return unseen;
}

}  // namespace wavebound
