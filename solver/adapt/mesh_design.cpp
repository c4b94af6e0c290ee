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
  for (const double indicator : indicators) total += std::pow(indicator, 1.0 / (setting_.degree + 2));
  return total;
}

double MeshDesigner::cellsFor(const std::vector<double>& indicators, double target) const {
  const double p = setting_.degree;
  return overhead * std::pow(complexity(indicators), (p + 2) / (p + 1)) * std::pow(target, -2 / (p + 1));
}

int MeshDesigner::bestWindowCount(double target) const {
  int best = 1;
  double fewest = std::numeric_limits<double>::infinity();
  for (int windows = 1; windows <= mostWindows; windows *= 2) {
    const double left = target / (1 + (windows - 1) * model_.priceOfChange());
    double cells = setting_.base->cellCount();
    for (int window = 0; window < windows; ++window)
      cells += cellsFor(model_.indicators(window, windows), left) / windows;
    if (cells < gainWorthAChange * fewest) {
      best = windows;
      fewest = cells;
    }
  }
  return best;
}

double MeshDesigner::leastSpacePart() const {
  const double graded =
      std::pow(cellsFor(model_.indicators(0, 1), 1) / mostCells_, (setting_.degree + 1) / 2.0);
  return std::min(graded, model_.predict({rootCut(*setting_.base)}));
}

std::optional<Cut> MeshDesigner::bisectUntil(const std::vector<double>& indicators, double threshold) const {
  throwIfCancelled(setting_.workers.stop());
  const Marking marking(model_.cut(), indicators, setting_.degree, threshold);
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
  // The search is for the logarithm of the threshold, on which that of the error has about this slope.
  const double slope = (setting_.degree + 1) / (2.0 * (setting_.degree + 2));
  double level = std::log(target / std::sqrt(meanComplexity)) / slope;
  double tooFine = -std::numeric_limits<double>::infinity();
  double tooCoarse = std::numeric_limits<double>::infinity();
  bool metLimit = false;
  for (int attempt = 0; attempt < mostAttempts; ++attempt) {
    std::vector<Cut> meshes;
    for (const std::vector<double>& ofWindow : indicators) {
      std::optional<Cut> mesh = bisectUntil(ofWindow, std::exp(level));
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
