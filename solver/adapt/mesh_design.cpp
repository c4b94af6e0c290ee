#include "solver/adapt/mesh_design.h"

#include "solver/base/errors.h"
#include "solver/base/limits.h"
#include "solver/mesh/forest.h"

namespace wavebound {
namespace {

/// Whole bisections and conformity take about this many times the cells of a perfectly graded mesh.
constexpr double overhead = 1.4;

constexpr int mostWindows = 8;
constexpr double gainWorthAChange = 0.9;

constexpr int mostAttempts = 12;
constexpr double closeEnough = 0.98;

/// Finds the largest cells whose predicted indicator is at most the threshold.
class Marking {
 public:
  Marking(const Cut& cut, const std::vector<double>& indicators, int degree, double threshold)
      : cut_(cut), indicators_(indicators), degree_(degree), threshold_(threshold) {
    while (next_ < cut_.size()) visit({.root = cut_[next_].root});
  }

  /// Cells, each with the number of times that it is to be bisected all over.
  std::vector<std::pair<CellAddress, int>> marks;

 private:
  double visit(const CellAddress& address) {
    if (cut_[next_] == address) {
      const double indicator = indicators_[next_++];
      const double needed =
          indicator > threshold_ ? std::ceil(std::log2(indicator / threshold_) / (degree_ + 2)) : 0;
      marks.emplace_back(address,
                         static_cast<int>(std::min<double>(needed, limits::bisections - address.depth)));
      return indicator;
    }
    const std::size_t first = marks.size();
    const double firstHalf = visit(address.child(0));
    const double indicator = std::ldexp(firstHalf + visit(address.child(1)), degree_ + 1);
    if (indicator <= threshold_) {
      marks.resize(first);
      marks.emplace_back(address, 0);
    }
    return indicator;
  }

  const Cut& cut_;
  const std::vector<double>& indicators_;
  int degree_;
  double threshold_;
  std::size_t next_ = 0;
};

}  // namespace

double MeshDesigner::complexity(const std::vector<double>& indicators) const {
  double total = 0;
  for (const double indicator : indicators) total += std::pow(indicator, 1.0 / (localDegree() + 2));
  return total;
}

ConstantModel::Cap MeshDesigner::cheapestCap(double complexity, double target) const {
  const double p = localDegree();
  const std::vector<ConstantModel::Cap>& caps = model_.constants().caps();
  ConstantModel::Cap best{caps.front().constant, std::numeric_limits<double>::infinity()};
  for (const auto& [constant, forCap] : caps) {
    const double cells = forCap + overhead * std::pow(complexity, (p + 2) / (p + 1)) *
                                      std::pow(target / constant, -2 / (p + 1));
    if (cells < best.cells) best = {constant, cells};
  }
  return best;
}

int MeshDesigner::bestWindowCount(double target) const {
  int best = 1;
  double fewest = std::numeric_limits<double>::infinity();
  for (int windows = 1; windows <= mostWindows; windows *= 2) {
    const double left = target / (1 + (windows - 1) * model_.priceOfChange());
    double cells = setting_.base->cellCount();
    for (int window = 0; window < windows; ++window)
      cells += cheapestCap(complexity(model_.indicators(window, windows)), left).cells / windows;
    if (cells < gainWorthAChange * fewest) {
      best = windows;
      fewest = cells;
    }
  }
  return best;
}

double MeshDesigner::leastSpacePart() const {
  const double onBase = model_.predict({rootCut(*setting_.base)});
  // The cells grow like target^(−2/(p+1)), once the base mesh's own no longer count.
  const double small = onBase / 100;
  return std::fmin(onBase, small * std::pow(cellsFor(small) / mostCells_, (setting_.degree + 1) / 2.0));
}

std::optional<Cut> MeshDesigner::bisectUntil(const std::vector<double>& indicators, double threshold,
                                             const Cut& coarsest) const {
  throwIfCancelled(setting_.workers.stop());
  const Marking marking(model_.cut(), indicators, localDegree(), threshold);
  Cut wanted;
  for (const auto& [address, levels] : marking.marks) {
    const std::uint64_t parts = std::uint64_t{1} << levels;
    if (wanted.size() + parts > static_cast<std::size_t>(mostCells_)) return std::nullopt;
    for (std::uint64_t part = 0; part < parts; ++part) {
      wanted.push_back({address.root, address.depth + levels, address.path << levels | part});
    }
  }
  Forest forest(*setting_.base);
  forest.refineTo(wanted);
  forest.refineTo(coarsest);
  return forest.leafCount() <= mostCells_ ? std::optional(forest.cut()) : std::nullopt;
}

MeshDesigner::Design MeshDesigner::design(int windows, double target) const {
  Design best{{rootCut(*setting_.base)}};
  best.predicted = model_.predict(best.meshes);
  if (best.predicted <= target) return best;

  std::vector<std::vector<double>> indicators;
  double meanComplexity = 0;
  for (int window = 0; window < windows; ++window) {
    meanComplexity += complexity(indicators.emplace_back(model_.indicators(window, windows))) / windows;
  }
  // Where the target is out of reach, the cap is that of the best mesh within the limit.
  const double cap = cheapestCap(meanComplexity, std::max(target, 2 * leastSpacePart())).constant;
  const Cut coarsest = model_.constants().coarsestWithin(cap);

  // The search is for the logarithm of the threshold, on which that of the error has about this slope.
  const double slope = (localDegree() + 1) / (2.0 * (localDegree() + 2));
  double level = std::log(target / cap / std::sqrt(meanComplexity)) / slope;
  double tooFine = -std::numeric_limits<double>::infinity();
  double tooCoarse = std::numeric_limits<double>::infinity();
  bool metLimit = false;
  for (int attempt = 0; attempt < mostAttempts; ++attempt) {
    std::vector<Cut> meshes;
    for (const std::vector<double>& ofWindow : indicators) {
      std::optional<Cut> mesh = bisectUntil(ofWindow, std::exp(level), coarsest);
      if (!mesh) break;
      meshes.push_back(std::move(*mesh));
    }
    const bool fits = meshes.size() == indicators.size();
    metLimit = metLimit || !fits;
    const double predicted = fits ? model_.predict(meshes) : 0;
    const bool better = best.predicted > target ? predicted < best.predicted
                                                : predicted <= target && predicted > best.predicted;
    if (fits && better) best = {std::move(meshes), predicted};
    if (best.predicted <= target && best.predicted >= closeEnough * target) break;
    (predicted > target ? tooCoarse : tooFine) = level;
    const double aim = (1 + closeEnough) / 2 * target;
    level += fits ? std::log(aim / predicted) / slope : 1 / slope;
    if (!(level > tooFine && level < tooCoarse)) level = (tooFine + tooCoarse) / 2;
  }
  best.limited = metLimit && best.predicted > target;
  return best;
}

}  // namespace wavebound
