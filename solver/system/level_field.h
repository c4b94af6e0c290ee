#pragma once

#include "solver/mesh/cut.h"
#include "solver/system/corners.h"
#include "solver/system/setting.h"

namespace wavebound {

/// How often the user wants each place bisected: ⌊mesh.level⌋ at a cell's centroid, and then the brush
/// strokes; or what mesh.corners asks for, if that is more.
class LevelField {
 public:
  LevelField(const Problem& problem, const Mesh& base, const Layout& layout);

  bool dependsOnTime() const { return formula_.dependsOn(Variable::t); }
  /// Whether it may ask for any bisection at all.
  bool trivial() const { return formula_.constant().value_or(1) < 1 && strokes_.empty() && !corners_; }
  /// The key of the problem file to blame.
  std::string key() const { return strokes_.empty() ? "mesh.level" : "mesh.strokes"; }

  void addStroke(const BrushStroke& stroke);
  /// How many strokes act on the step that ends at t.
  int strokesBefore(double t) const;

  /// Some cells, with what the strokes do to each, ready to be asked about many times.
  class Cells {
   public:
    int size() const { return static_cast<int>(x_.size()); }

   private:
    friend class LevelField;
    std::vector<double> x_, y_;
    std::vector<double> threshold_;  ///< the cell is bisected where the formula is at least this
  };

  /// Adds a cell of this depth, with the strokes that act at time t.
  void add(Cells& cells, const Triangle& triangle, int depth, double t) const;

  /// Sets bisect[i] for the cells i in [begin, end). Throws InputError where the level is NaN.
  void decide(const Cells& cells, int begin, int end, double t, char* bisect) const;

  /// No level in the box and the time interval is higher, but in the few cells at corners.
  double ceiling(const Box& box, double end) const;

 private:
  struct Stroke {
    BrushStroke brush;
    Box box;
  };
  static bool covers(const Stroke& stroke, Point centre, double margin);

  Formula formula_;
  BatchEvaluator evaluator_;
  std::vector<Stroke> strokes_;
  int cornerLevels_;
  std::optional<SingularCorners> corners_;
};

}  // namespace wavebound
