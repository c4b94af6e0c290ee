#include "solver/guarantee/coefficient_misses.h"

#include "solver/fem/orthonormal.h"
#include "solver/guarantee/branch_and_bound.h"
#include "solver/guarantee/cell_groups.h"
#include "solver/guarantee/interpolant.h"
#include "solver/guarantee/weights.h"

namespace wavebound {
namespace {

/// Taylor's remainders of low order are far too large on a cell, and an interpolant's are not.
void sharpen(Specimen& g, const CellGroups::Group& cell, int degree, Series::Distances& distances) {
  Interpolant interpolant(g, cell.box, {});
  interpolant.sample();
  for (int j = 0; j <= Series::highestDegree; ++j)
    distances[j] = std::fmin(std::min(distances[j], distances[std::max(0, j - 1)]),
                             j <= degree ? interpolant.distanceInSpace(cell.reach, j) : HUGE_VAL);
}

}  // namespace

Smoothness::Smoothness(const std::vector<Formula>& formulas, const Mesh& mesh, const Layout& layout,
                       int degree, int mostGroups, const std::stop_token& stop)
    : groupOf_(mesh.cellCount()) {
  for (const auto& [medium, cells] : cellsByMedium(layout)) {
    Specimen g(formulas[medium]);
    CellGroups groups(mesh, cells);
    struct Part {
      int group = 0;
      Group found;
      double urgency = 0;
      int depth = 0;
    };
    const auto assess = [&, &of = groups](int group) {
      const Interval range = g.ranges.on(of.patch(group)).values;
      const Series::Distances distances =
          g.series.inSpace(g.ranges, of[group].reach, of[group].isOneCell() ? Series::highestDegree : degree);
      const bool flat = distances[0] <= 1e-16 * range.least();
      return Part{group,
                  {distances, range, of.firstCell(group)},
                  of[group].isOneCell() || flat ? settled : distances[0] * of[group].area};
    };
    const auto cut = [&](const Part& whole, const auto& keep) {
      for (const int half : groups.halves(whole.group)) keep(assess(half));
    };
    const auto done = [&](const std::vector<Part>& parts) { return std::ssize(parts) >= mostGroups; };
    for (Part& part : branchAndBound<Part>({assess(CellGroups::all)}, done, cut, stop)) {
      if (groups[part.group].isOneCell() && part.found.distances[1] > 1e-12 * part.found.range.least())
        sharpen(g, groups[part.group], degree, part.found.distances);
      groups.forEachCell(
          part.group, [&](int cell, double /*area*/) { groupOf_[cell] = static_cast<int>(groups_.size()); });
      groups_.push_back(part.found);
    }
  }
}

int Smoothness::worstCell(const std::function<double(int)>& weight) const {
  return std::ranges::max_element(groups_, {}, [&](const Group& group) { return weight(group.cell); })->cell;
}

ProductMiss::ProductMiss(const Space& space, const Smoothness& g, Of what)
    : space_(space), g_(g), what_(what), degree_(space.element().degree() - (what == Of::gradient ? 1 : 0)) {
  const CellRule rule = meanRule(Axis::space, 2 * space.element().degree());
  const OrthonormalBasis basis(Axis::space, degree_, rule.points);
  const int nodes = space.element().size();
  for (int part = 0; part < (what == Of::gradient ? 2 : 1); ++part) {
    const Derivative derivative =
        what == Of::values ? Derivative::none : (part == 0 ? Derivative::xi : Derivative::eta);
    const std::vector<double> table = space.element().tabulate(rule.points, derivative);
    std::vector<double> values(rule.size());
    for (int node = 0; node < nodes; ++node) {
      for (int q = 0; q < rule.size(); ++q) values[q] = table[q * nodes + node];
      std::ranges::copy(basis.project(rule.weights, values.data()), std::back_inserter(tables_[part]));
    }
  }
}

void ProductMiss::addSquares(const double* w, int stride, double factor, std::vector<double>& squares) const {
  const Quadrature& quadrature = space_.quadrature();
  const int seen = quadrature.rule().degree / 2;
  const int size = OrthonormalBasis::sizeFor(Axis::space, degree_);
  quadrature.workers().forEach(quadrature.cells(), quadrature.chunk(), [&](int begin, int end) {
    std::array<std::vector<double>, 2> terms;
    for (int cell = begin; cell < end; ++cell) {
      if (g_.distance(cell, seen - degree_) == 0) continue;
      for (std::size_t part = 0; part < 2; ++part) {
        terms[part].assign(size, 0);
        for (int node = 0; node * size < std::ssize(tables_[part]); ++node) {
          const double value = w[static_cast<std::size_t>(stride) * space_.cellUnknowns()(cell, node)];
          for (int i = 0; i < size; ++i) terms[part][i] += value * tables_[part][node * size + i];
        }
      }
      const CellMap map(quadrature.mesh(), cell, {});
      const std::array<double, 3> metric =
          what_ == Of::gradient ? map.metric() : std::array<double, 3>{1, 0, 0};
      double miss = 0;
      for (int j = 0, i = 0; j <= degree_; ++j) {
        double square = 0;
        for (; i < OrthonormalBasis::sizeFor(Axis::space, j); ++i)
          square += metric[0] * terms[0][i] * terms[0][i] +
                    (2 * metric[1] * terms[0][i] + metric[2] * terms[1][i]) * terms[1][i];
        miss += weights::ofProduct(g_.distance(cell, seen - j),
                                   std::sqrt(std::abs(square) * map.determinant() / 2));
      }
      squares[cell] += factor * miss * miss;
    }
  });
}

}  // namespace wavebound
