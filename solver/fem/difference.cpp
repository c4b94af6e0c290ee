#include "solver/fem/difference.h"

#include <stdexcept>

namespace wavebound {
namespace {

/// visit(q, value) for each quadrature point of a pack of cells.
template <class Pack, class Nodes, class Points, class Visit>
void forEachValue(const Difference& field, int cell, Nodes nodes, Points points, const Visit& visit) {
  Space::Local<Pack> local;
  if (field.discrete != nullptr) field.space.gather(*field.discrete, cell, nodes, local);
  for (int q = 0; q < points; ++q) {
    Pack value = field.data.at<Pack>(Samples::index(cell, q, points));
    if (field.discrete != nullptr) value -= contract(field.space.basis(q, nodes), local, nodes);
    visit(q, value);
  }
}

/// `forEach(cell, visit)` calls visit(q, value) for each quadrature point of a pack of cells.
template <class ForEach>
Squares integrateSquare(const Quadrature& quadrature, PerCell shares, const ForEach& forEach) {
  Squares squares{.cells = roomForShares(shares, quadrature.cells())};
  squares.total = quadrature.workers().sumPacks<1>(
      quadrature.cells(), quadrature.chunk(), [&]<class Pack>(int cell, std::array<Pack, 1>& sums) {
        Pack square{};
        forEach.template operator()<Pack>(cell, [&](int q, const Pack& value) {
          square += quadrature.weight<Pack>(cell, q) * value * value;
        });
        if (shares == PerCell::keep) simd::store(&squares.cells[cell], square);
        sums[0] += square;
      })[0];
  return squares;
}

}  // namespace

void DataSum::add(double weight, const Samples& samples, const Support* support) {
  int term = 0;
  while (term < size_ && samples_[term] != &samples) ++term;
  if (term == capacity) throw std::logic_error("A sum of data has too many terms.");
  size_ = std::max(size_, term + 1);
  samples_[term] = &samples;
  supports_[term] = support;
  weights_[term] += weight;
}

double DataSum::weightOf(const Samples& samples) const {
  for (int term = 0; term < size_; ++term) {
    if (samples_[term] == &samples) return weights_[term];
  }
  return 0;
}

DataSum operator+(DataSum a, const DataSum& b) {
  for (int term = 0; term < b.size_; ++term) a.add(b.weights_[term], *b.samples_[term], b.supports_[term]);
  return a;
}

DataSum operator*(double factor, DataSum sum) {
  for (double& weight : sum.weights_) weight *= factor;
  return sum;
}

DataSum dataOf(const Samples& samples) {
  DataSum sum;
  sum.add(1, samples);
  return sum;
}

std::vector<double> roomForShares(PerCell shares, int cells) {
  return std::vector<double>(shares == PerCell::keep ? simd::padded(cells) : 0);
}

Squares squaredNorm(const Difference& field, PerCell shares) {
  return field.space.withCounts([&](auto nodes, auto points) {
    return integrateSquare(field.space.quadrature(), shares, [&]<class Pack>(int cell, const auto& visit) {
      forEachValue<Pack>(field, cell, nodes, points, visit);
    });
  });
}

Squares squaredNorm(const Quadrature& quadrature, const DataSum& data, PerCell shares) {
  return integrateSquare(quadrature, shares, [&]<class Pack>(int cell, const auto& visit) {
    for (int q = 0; q < quadrature.points(); ++q) visit(q, data.at<Pack>(cell, q));
  });
}

std::vector<double> innerProducts(const Quadrature& quadrature, const std::vector<Samples>& functions) {
  std::vector<double> products;
  for (const Samples& a : functions) {
    for (const Samples& b : functions) {
      const auto kernel = [&]<class Pack>(int cell, std::array<Pack, 1>& sums) {
        for (int q = 0; q < quadrature.points(); ++q)
          sums[0] += quadrature.weight<Pack>(cell, q) * a.load<Pack>(cell, q) * b.load<Pack>(cell, q);
      };
      products.push_back(quadrature.workers().sumPacks<1>(quadrature.cells(), quadrature.chunk(), kernel)[0]);
    }
  }
  return products;
}

Squares scaled(double factor, Squares squares) {
  squares.total *= factor * factor;
  for (double& share : squares.cells) share *= factor * factor;
  return squares;
}

Squares sumOfNorms(std::initializer_list<const Squares*> norms) {
  double sum = 0;
  for (const Squares* norm : norms) sum += norm->root();
  Squares result{.total = sum * sum};
  for (const Squares* norm : norms) {
    result.cells.resize(std::max(result.cells.size(), norm->cells.size()));
    const double factor = norm->total > 0 ? sum / norm->root() : 0;
    for (std::size_t cell = 0; cell < norm->cells.size(); ++cell)
      result.cells[cell] += factor * norm->cells[cell];
  }
  return result;
}

Samples sample(const Difference& field) {
  const Quadrature& quadrature = field.space.quadrature();
  Samples values(quadrature.cells(), quadrature.points());
  quadrature.workers().forEachPack(quadrature.cells(), quadrature.chunk(), [&]<class Pack>(int cell) {
    forEachValue<Pack>(field, cell, field.space.element().size(), quadrature.points(),
                       [&](int q, const Pack& value) { values.store(cell, q, value); });
  });
  return values;
}

void load(const Difference& field, const Space& test, Vector& result) {
  const Quadrature& quadrature = test.quadrature();
  result.assign(vectorLength(test.unknowns()), 0);
  // Neighbouring cells add to the same unknowns, so one thread does it all, in a fixed order.
  const int cells = simd::padded(quadrature.cells());
  test.withCounts([&](auto nodes, auto points) {
    quadrature.workers().forEachPack(cells, cells, [&]<class Pack>(int cell) {
      Space::Local<Pack> local;
      for (int i = 0; i < nodes; ++i) local[i] = Pack{};
      forEachValue<Pack>(field, cell, field.space.element().size(), points, [&](int q, const Pack& value) {
        const Pack weighted = quadrature.weight<Pack>(cell, q) * value;
        for (int i = 0; i < nodes; ++i) local[i] += test.basis(q, nodes)[i] * weighted;
      });
      for (int i = 0; i < nodes; ++i) {
        const int* unknowns = &test.cellUnknowns()(cell, i);
        for (int lane = 0; lane < simd::width<Pack>; ++lane) result[unknowns[lane]] += local[i][lane];
      }
    });
  });
  result[test.unknowns()] = 0;
}

Vector load(const Difference& field, const Space& test) {
  Vector result;
  load(field, test, result);
  return result;
}

}  // namespace wavebound
