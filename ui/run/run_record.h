#pragma once

#include <deque>
#include <optional>

#include "solver/simulation/run_info.h"
#include "ui/run/band.h"
#include "ui/run/outlines.h"
#include "ui/run/snapshot.h"
#include "ui/run/steady_ranges.h"

namespace wavebound {

/// A curve that keeps only its lowest and highest point in each slice of time, and its last point. It draws
/// like the whole curve, spikes included, at a cost that does not grow with the number of steps.
class Envelope {
 public:
  void add(int slice, Point point);
  std::vector<Point> points() const;
  bool empty() const { return slice_ < 0; }
  /// The largest absolute value so far.
  double peak() const { return peak_; }

 private:
  void appendSlice(std::vector<Point>& points) const;

  std::vector<Point> closed_;
  int slice_ = -1;
  Point lowest_;
  Point highest_;
  Point last_;
  double peak_ = 0;
};

/// All that the plots show of a run.
struct Curves {
  static constexpr int slices = 1000;

  Scheme scheme{};

  PerQuantity<Envelope> values;
  PerQuantity<Envelope> increments;        ///< from each row to the next
  PerQuantity<Envelope> leastEffectivity;  ///< of the two bounds
  PerQuantity<Envelope> greatestEffectivity;
  std::vector<double> meshChanges;  ///< their times, at most one in a slice
  double endTime = 0;
  std::optional<double> tolerance;  ///< of an adaptive run
  bool bandGuaranteed = false;
  bool unstable = false;  ///< a step was beyond the limit, so the last values dwarf all that came before

  int sliceOf(double time) const { return static_cast<int>(time / endTime * slices); }
  /// Whether a part of a bound deserves room in the window. The paper's own always do, even at zero.
  bool matters(Quantity part) const;
  void addEffectivities(const HistoryRow& row);
  /// Draws the enclosure's curves afresh. A sample of the rows will do, as the band's edges only ever rise.
  void redrawBand(const std::vector<HistoryRow>& sample);
};

/// The results of one run so far: every row, and as many frames as the budget holds.
class RunRecord {
 public:
  RunRecord() = default;
  RunRecord(Problem problem, RunInfo info, std::size_t frameBudget = defaultFrameBudget);

  void add(const HistoryRow& row);
  /// Past the budget, drops frames where they lie closest together. The first and the last always stay.
  void add(Snapshot snapshot);
  void add(const BrushStroke& stroke) { problem_.mesh.strokes.push_back(stroke); }
  void setInfo(RunInfo info);
  /// Takes the enclosure's columns of those rows from `from` to before `to` that it has.
  void enclose(const Band& band, std::size_t from, std::size_t to);
  void foresee(const Extents& extents) { ranges_.foresee(extents); }

  /// A copy of the rows and the curves alone.
  RunRecord withoutFrames() const;

  bool empty() const { return snapshots_.empty(); }
  const Problem& problem() const { return problem_; }
  const RunInfo& info() const { return info_; }
  Scheme scheme() const { return problem_.method.scheme; }
  /// Null if all walls are fixed and there are no media.
  const std::shared_ptr<const Outlines>& outlines() const { return outlines_; }
  /// The re-entrant corners that the eye takes for corners.
  const std::vector<Point>& sharpCorners() const { return sharpCorners_; }
  const std::deque<HistoryRow>& rows() const { return rows_; }
  /// Evenly spread rows, about one for each slice of the curves, and the last.
  std::vector<HistoryRow> sample() const;
  const Curves& curves() const { return curves_; }
  const std::vector<Snapshot>& snapshots() const { return snapshots_; }
  /// The largest over all frames, dropped ones too.
  const Extents& extents() const { return extents_; }
  const SteadyRanges& ranges() const { return ranges_; }
  std::size_t frameBytes() const;

  /// The index of the snapshot nearest to a time. The record must not be empty.
  std::size_t nearest(double time) const;

 private:
  void dropOneSnapshot();

  Problem problem_;
  RunInfo info_;
  std::shared_ptr<const Outlines> outlines_;
  std::vector<Point> sharpCorners_;
  std::size_t frameBudget_ = 0;
  std::deque<HistoryRow> rows_;
  Curves curves_;
  std::vector<Snapshot> snapshots_;
  Extents extents_;
  SteadyRanges ranges_;
};

}  // namespace wavebound
