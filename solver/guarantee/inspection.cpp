#include "solver/guarantee/inspection.h"

namespace wavebound {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();
constexpr std::size_t mostPieces = 6000;

/// A piece with a pole is sampled once it has been cut this often, and taken for singular after that many
/// more.
constexpr int cutsBeforeSampling = 3;
constexpr int cutsAtPole = 12;

/// The misses of the mean, and of all the rest, as one root mean square.
double combined(double ofMean, double ofRest, double discount) {
  return std::hypot(ofMean, discount * ofRest);
}

}  // namespace

/// Of the formula minus `origin`.
struct Inspector::Moments {
  double origin = 0;
  double mean = 0;
  double square = 0;
  double farthest = 0;
  Point place;
  double t = 0;
};

Inspector::Inspector(const Formula& formula, const Sampling& sampling)
    : ranges(formula),
      response_(sampling.response),
      used_(makeRule(sampling.mesh.type, sampling.ruleDegree, sampling.pointsPerStep)) {}

Inspector::Rule Inspector::makeRule(CellType type, int degree, int pointsPerStep) const {
  return {ranges.inSpace() ? cellRule(type, degree) : CellRule{degree, {Point{}}, {1.0}},
          gaussRule(ranges.inTime() ? pointsPerStep : 1)};
}

Inspector::Piece Inspector::assess(Piece piece) {
  const Patch& patch = piece.patch;
  const bool spaceIsLeft = ranges.inSpace() && !patch.isSpeck();
  const bool timeIsLeft = ranges.inTime() && !patch.isInstant();
  double width = ranges.on(patch).values.width();
  piece.atPole = ranges.hasPole();
  if (piece.atPole) {
    piece.smooth = false;
    piece.cutTime =
        timeIsLeft && (!spaceIsLeft || piece.cutsInTime + cutsBeforeSampling <= piece.cutsInSpace);
    const bool small = (spaceIsLeft ? piece.cutsInSpace : piece.cutsInTime) >= cutsBeforeSampling;
    if (small) width = ranges.acrossPole(patch).values.width();
    piece.atPole = ranges.hasPole();
    piece.deviation = piece.atPole ? infinity : std::fmin(width, infinity);
    return piece;
  }
  const Box box = patch.box();
  const double inSpace = series.inSpace(ranges, 0.5 * (box.high - box.low), fine_.cell.degree).remainder;
  const double inTime = series.inTime(ranges, patch.t.width() / 2, 2 * fine_.step.size() - 1).remainder;
  piece.smooth = 2 * (inSpace + inTime) < width / 2;
  piece.deviation = std::fmin(piece.smooth ? 2 * (inSpace + inTime) : width / 2, infinity);
  piece.cutTime = timeIsLeft && (!spaceIsLeft || inTime > inSpace);
  if (timeIsLeft && spaceIsLeft && inTime == inSpace && width > 0) {
    // A front that moves: time is cut if the front is elsewhere at the middle of it.
    const Patch frozen{patch.corners, patch.count, {patch.t.middle(), patch.t.middle()}};
    piece.cutTime = ranges.on(frozen).values.width() < width / 2;
  }
  return piece;
}

std::vector<Inspector::Piece> Inspector::cut(const Piece& piece) {
  std::vector<Piece> parts;
  if (piece.cutTime) {
    for (const Patch& half : piece.patch.halvesInTime())
      parts.push_back(assess({half, piece.share / 2, 0, piece.cutsInSpace, piece.cutsInTime + 1}));
  } else {
    for (const Patch& quarter : piece.patch.quarters()) {
      const double share = piece.share * quarter.area() / piece.patch.area();
      parts.push_back(assess({quarter, share, 0, piece.cutsInSpace + 1, piece.cutsInTime}));
    }
  }
  return parts;
}

void Inspector::integrate(const Patch& patch, double share, const Rule& rule, Moments& moments) {
  const double area = patch.area();
  for (int q = 0; q < rule.cell.size(); ++q) {
    const Point place = patch.at(rule.cell.points[q]);
    const double weight =
        ranges.inSpace() ? rule.cell.weights[q] * patch.jacobian(rule.cell.points[q]) / area : 1;
    for (int g = 0; g < rule.step.size(); ++g) {
      const double t = patch.t.low + rule.step.points[g] * patch.t.width();
      const double value = ranges.formula()(place.x, place.y, t) - moments.origin;
      moments.mean += share * weight * rule.step.weights[g] * value;
      moments.square += share * weight * rule.step.weights[g] * value * value;
      if (std::abs(value) <= moments.farthest) continue;
      moments.farthest = std::fmin(std::abs(value), infinity);
      moments.place = place;
      moments.t = t;
    }
  }
  sampled_ += 0.3 * rule.cell.size() * rule.step.size() * static_cast<double>(ranges.nodes().size());
}

/// What is missed lies between neighbouring samples, so it is no wider than their distance.
double Inspector::discount(double diameter, double step) const {
  const double width = diameter / (std::floor(used_.cell.degree / 2.0) + 1);
  const double duration = step / used_.step.size();
  return std::min(1.0, std::max(ranges.inSpace() ? width / response_.length : 0,
                                ranges.inTime() && duration > 0 ? duration / response_.time : 0));
}

Finding Inspector::inspect(const Patch& whole, double tolerance) {
  if (fine_.step.size() == 0) {
    const CellType type = whole.count == 3 ? CellType::triangle : CellType::quadrilateral;
    fine_ =
        makeRule(type, std::clamp(used_.cell.degree + 4, 8, Series::highestDegree), used_.step.size() + 2);
    crude_ = makeRule(type, 2, 2);
  }
  const double fineShare = discount(whole.box().diagonal(), whole.t.width());
  std::vector<Piece> pieces{assess({whole})};
  Finding finding;
  for (std::size_t nextSum = 0;;) {
    const Piece worst = pieces.front();
    const bool singular = worst.atPole && std::max(worst.cutsInSpace, worst.cutsInTime) >= cutsAtPole;
    const bool uncuttable = !worst.cutTime && (!ranges.inSpace() || worst.patch.isSpeck());
    finding.final = singular || uncuttable || pieces.size() >= mostPieces;
    if (finding.final || pieces.size() >= nextSum) {
      double mean = 0;
      double square = 0;
      for (const Piece& piece : pieces) {
        mean += piece.share * piece.deviation;
        square += piece.urgency().first;
      }
      finding.doubt = combined(mean, std::sqrt(square), fineShare);
      finding.meanFree = fineShare * std::sqrt(square);
      if (finding.final || (finding.doubt <= tolerance && std::isfinite(finding.doubt))) break;
      nextSum = pieces.size() + pieces.size() / 8;
    }
    std::pop_heap(pieces.begin(), pieces.end());
    pieces.pop_back();
    for (const Piece& part : cut(worst)) {
      pieces.push_back(part);
      std::push_heap(pieces.begin(), pieces.end());
    }
  }

  Moments seen;
  integrate(whole, 1, used_, seen);
  seen = {.origin = seen.mean};
  Moments actual = seen;
  integrate(whole, 1, used_, seen);
  for (const Piece& piece : pieces)
    integrate(piece.patch, piece.share, piece.smooth ? fine_ : crude_, actual);
  const double spread = std::sqrt(std::abs(actual.square - seen.square));
  finding.missed = std::fmin(combined(actual.mean - seen.mean, spread, fineShare), infinity);
  finding.meanFree = std::fmin(finding.meanFree + fineShare * spread, infinity);

  const bool standsOut = actual.farthest > 2 * seen.farthest && std::isfinite(finding.doubt);
  finding.place = standsOut ? actual.place : pieces.front().patch.centre();
  finding.t = standsOut ? actual.t : pieces.front().patch.t.middle();
  if (pieces.front().atPole && pieces.size() < mostPieces) finding.missed = finding.meanFree = infinity;
  return finding;
}

}  // namespace wavebound
