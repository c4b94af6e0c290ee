#include "solver/system/level_field.h"

#include "solver/base/text.h"
#include "solver/formula/interval.h"

namespace wavebound {

LevelField::LevelField(const Problem& problem, const Mesh& base, const Layout& layout)
    : formula_(problem.mesh.level.empty() ? Formula()
                                          : compileFormula(problem, "mesh.level", problem.mesh.level)),
      evaluator_(formula_),
      cornerLevels_(problem.mesh.corners) {
  // Without the media, whose outlines have a mild corner at every vertex.
  if (cornerLevels_ > 0) corners_.emplace(base, Layout{.walls = layout.walls});
  for (const BrushStroke& stroke : problem.mesh.strokes) addStroke(stroke);
}

void LevelField::addStroke(const BrushStroke& stroke) {
  Box box;
  for (const Point point : stroke.path) box.include(point);
  strokes_.push_back({stroke, box});
}

int LevelField::strokesBefore(double t) const {
  return static_cast<int>(std::count_if(strokes_.begin(), strokes_.end(),
                                        [t](const Stroke& stroke) { return stroke.brush.time < t; }));
}

bool LevelField::covers(const Stroke& stroke, Point centre, double margin) {
  const double reach = stroke.brush.radius + margin;
  const Box& box = stroke.box;
  if (std::max({box.low.x - centre.x, centre.x - box.high.x, box.low.y - centre.y, centre.y - box.high.y}) >
      reach) {
    return false;
  }
  const std::vector<Point>& path = stroke.brush.path;
  for (std::size_t i = 0; i < path.size(); ++i) {
    if (distanceToSegment(centre, path[i], path[std::min(i + 1, path.size() - 1)]) <= reach) return true;
  }
  return false;
}

void LevelField::add(Cells& cells, const Triangle& triangle, int depth, double t) const {
  const Point centre = centroid(triangle);
  // A stroke maps the level to max(0, level + levels), and so all of them to max(least, level + shift).
  double least = 0;
  double shift = 0;
  for (const Stroke& stroke : strokes_) {
    // The margin lets a brush that is narrower than a cell act on it.
    if (stroke.brush.time < t && covers(stroke, centre, length(triangle[1] - triangle[0]) / 2)) {
      least = std::max(0.0, least + stroke.brush.levels);
      shift += stroke.brush.levels;
    }
  }
  cells.x_.push_back(centre.x);
  cells.y_.push_back(centre.y);
  const bool surely = least > depth || (corners_ && corners_->wantsBisection(triangle, depth, cornerLevels_));
  cells.threshold_.push_back(surely ? -std::numeric_limits<double>::infinity() : depth + 1 - shift);
}

void LevelField::decide(const Cells& cells, int begin, int end, double t, char* bisect) const {
  thread_local std::vector<double> levels;
  const int count = end - begin;
  levels.resize(count);
  const double* level = levels.data();
  const double* threshold = &cells.threshold_[begin];
  evaluator_.evaluate(std::span(cells.x_).subspan(begin, count), std::span(cells.y_).subspan(begin, count), t,
                      levels.data());
  for (int i = 0; i < count; ++i) {
    if (std::isnan(level[i])) {
      throwNotFinite("mesh.level",
                     describe({cells.x_[begin + i], cells.y_[begin + i]}) + ", t = " + formatNumber(t));
    }
    bisect[begin + i] = static_cast<char>(level[i] >= threshold[i]);
  }
}

double LevelField::ceiling(const Box& box, double end) const {
  double level = std::max(
      0.0, enclose(formula_, {box.low.x, box.high.x}, {box.low.y, box.high.y}, {0, end}).values.high);
  for (const Stroke& stroke : strokes_) level += std::max(0, stroke.brush.levels);
  return level;
}

}  // namespace wavebound
