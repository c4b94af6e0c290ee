#pragma once

#include <bit>
#include <tuple>

#include "solver/bounds/nodal_sums.h"
#include "solver/bounds/norm_over_step.h"

namespace wavebound {

/// A function of space that enters the time terms: data + factor·discrete. Either part may be absent.
struct Operand {
  DataSum data;
  const Vector* discrete = nullptr;
  double factor = 1;
};

inline Operand operand(const Vector* discrete) { return {.discrete = discrete}; }
inline Operand operand(const DataSum& data) { return {.data = data}; }
inline Operand operator-(const DataSum& data, const Vector* discrete) { return {data, discrete, -1}; }

/// Measures the integrands of a bound's time terms, step after step. All sums over cells and all vector
/// instructions of those terms are here, so that a bound states only its formulas, in a type like this:
///
///     struct Integrands {
///       template <class T> struct Operands { T one, another; };
///       template <class T> struct Sums { T one, another; };
///       template <class T> auto operator()(const Operands<T>&, Sums<T>&) const;
///     };
///
/// The call returns a tuple of StepFunctions, and moves the sums, which are functions of space that
/// accumulate over the run, to the end of the step. It must be linear, and no integrand may use more than one
/// sum.
template <class Integrands>
class TimeNorms {
  using Pair = simd::Pack2;  // a number, as the narrowest pack
  static constexpr std::size_t operandCount = sizeof(typename Integrands::template Operands<char>);
  static constexpr std::size_t sumCount = sizeof(typename Integrands::template Sums<char>);
  template <class T>
  using Values = std::array<T, operandCount>;
  template <class T>
  using Sums = std::array<T, sumCount>;

  /// Here the operands and the sums are arrays, and there they have names.
  template <class T>
  static auto call(const Integrands& integrands, const Values<T>& values, Sums<T>& sums) {
    using NamedSums = typename Integrands::template Sums<T>;
    auto named = std::apply([](const auto&... all) { return NamedSums{all...}; }, sums);
    const auto functions = integrands(
        std::apply([](const auto&... all) { return typename Integrands::template Operands<T>{all...}; },
                   values),
        named);
    sums = std::bit_cast<Sums<T>>(named);
    return functions;
  }

  template <class T>
  using Functions = std::invoke_result_t<Integrands, const typename Integrands::template Operands<T>&,
                                         typename Integrands::template Sums<T>&>;
  static constexpr std::size_t count = std::tuple_size_v<Functions<Pair>>;

 public:
  using Norms = std::array<NormOverStep, count>;

  /// For each step in turn. The operands and the shares are on the system's mesh. `calm` says that it is the
  /// mesh of the last step too.
  Norms advance(const Integrands& integrands, const SystemPtr& system,
                const typename Integrands::template Operands<Operand>& named, bool calm, PerCell shares) {
    prepare(system, calm && system->mesh->source.separated(), shares);
    Sums<Pair> none{};
    const Functions<Pair> weights = call<Pair>(integrands, {}, none);
    const auto operands = std::bit_cast<Values<Operand>>(named);
    const Distinct distinct(operands);
    Cells cells;
    Gram<double> gram{};
    if (!nodal_ || shares == PerCell::keep)
      gram = atPoints(integrands, *system, distinct, weights, shares, cells);
    // The totals stay the nodal ones, so that looking at a run does not change its rounding.
    if (nodal_) gram = atNodes(integrands, distinct);
    addArchived(integrands, gram, cells);
    Norms norms;
    forEachIntegrand([&](auto i) {
      norms[i] =
          NormOverStep(std::get<i>(weights).weights, std::span(gram).subspan(starts[i]), std::move(cells[i]));
    });
    return norms;
  }

 private:
  /// Changing over to nodal values costs about what it saves in this many steps.
  static constexpr int calmStepsBeforeNodal = 12;

  template <class Visit>
  static constexpr void forEachIntegrand(const Visit& visit) {
    [&]<std::size_t... I>(std::index_sequence<I...>) {
      (visit(std::integral_constant<std::size_t, I>()), ...);
    }
    (std::make_index_sequence<count>());
  }

  /// Where the Gram matrix of each integrand's parts starts, in one array for them all.
  static constexpr std::array<std::size_t, count + 1> starts =
      []<std::size_t... I>(std::index_sequence<I...>) {
    const std::array sizes{std::tuple_element_t<I, Functions<Pair>>::size...};
    std::array<std::size_t, count + 1> result{};
    for (std::size_t i = 0; i < count; ++i) result[i + 1] = result[i] + sizes[i] * (sizes[i] + 1) / 2;
    return result;
  }
  (std::make_index_sequence<count>());
  static constexpr std::size_t entries = starts[count];
  template <class T>
  using Gram = std::array<T, entries>;
  using Cells = std::array<std::vector<double>, count>;

  /// The operands, with each of their vectors listed once.
  struct Distinct {
    const Values<Operand>& operands;
    Values<const Vector*> vectors{};
    int size = 0;
    Values<int> index{};  ///< of each operand's vector; `size` for none

    explicit Distinct(const Values<Operand>& all) : operands(all) {
      const auto find = [&](const Vector* vector) {
        return static_cast<int>(std::find(vectors.begin(), vectors.begin() + size, vector) - vectors.begin());
      };
      for (const Operand& one : all) {
        if (one.discrete != nullptr && find(one.discrete) == size) vectors[size++] = one.discrete;
      }
      for (std::size_t i = 0; i < all.size(); ++i) index[i] = find(all[i].discrete);
    }

    /// The operands' discrete parts, from value(j) of each distinct vector.
    template <class Pack, class Value>
    Values<Pack> spread(const Value& value) const {
      std::array<Pack, operandCount + 1> found;
      for (int j = 0; j < size; ++j) found[j] = value(j);
      found[size] = Pack{};
      Values<Pack> values;
      for (std::size_t i = 0; i < values.size(); ++i) values[i] = operands[i].factor * found[index[i]];
      return values;
    }

    /// The whole operands at `points` points from a Samples::index on, from value(j, q) of each distinct
    /// vector.
    template <class Pack, class Value>
    Values<Batch<Pack>> atPoints(std::size_t first, int points, const Value& value) const {
      std::array<Batch<Pack>, operandCount + 1> found;
      for (int j = 0; j < size; ++j) {
        for (int q = 0; q < points; ++q) found[j][q] = value(j, q);
      }
      found[size] = {};
      Values<Batch<Pack>> values;
      for (std::size_t i = 0; i < values.size(); ++i) {
        Batch<Pack> batch;
        for (int q = 0; q < points; ++q) batch[q] = operands[i].factor * found[index[i]][q];
        operands[i].data.addTo(batch, first, points);
        for (int q = 0; q < points; ++q) values[i][q] = batch[q];
      }
      return values;
    }
  };

  /// gram += weight·aᵢ·bⱼ
  template <class Weight, class T>
  static void addProducts(const Weight& weight, const Functions<T>& a, const Functions<T>& b, Gram<T>& gram) {
    forEachIntegrand([&](auto which) {
      const auto& left = std::get<which>(a).parts;
      const auto& right = std::get<which>(b).parts;
      std::size_t at = starts[which];
#pragma GCC unroll 8
      for (std::size_t i = 0; i < left.size(); ++i) {
#pragma GCC unroll 8
        for (std::size_t j = i; j < left.size(); ++j) gram[at++] += weight * left[i] * right[j];
      }
    });
  }

  static void addNumbers(double weight, const Functions<Pair>& a, const Functions<Pair>& b,
                         Gram<double>& gram) {
    Gram<Pair> products{};
    addProducts<double, Pair>(weight, a, b, products);
    for (std::size_t i = 0; i < entries; ++i) gram[i] += products[i][0];
  }

  void prepare(const SystemPtr& system, bool calm, PerCell shares) {
    while (sums_.size() < sumCount) sums_.emplace_back(system->mesh);
    calmSteps_ = calm ? calmSteps_ + 1 : 0;
    if (nodal_ && (!calm || shares == PerCell::keep)) nodal_->copyTo(sums_);
    if (!calm) nodal_.reset();
    for (RunningSum& sum : sums_) sum.moveTo(system->mesh);
    if (calmSteps_ == calmStepsBeforeNodal) nodal_.emplace(system, sums_);
  }

  Gram<double> atPoints(const Integrands& integrands, const WaveSystem& system, const Distinct& distinct,
                        const Functions<Pair>& weights, PerCell shares, Cells& cells) {
    const Space& space = system.space;
    const Quadrature& quadrature = space.quadrature();
    Gram<double> means{};
    if (shares == PerCell::keep) {
      forEachIntegrand([&](auto i) {
        cells[i] = roomForShares(shares, quadrature.cells());
        std::ranges::copy(meanSquareFactors(std::get<i>(weights).weights), means.begin() + starts[i]);
      });
    }
    Sums<double*> samples;
    for (std::size_t s = 0; s < samples.size(); ++s) samples[s] = sums_[s].values().data();
    return space.withCounts([&](auto nodes, auto points) {
      const auto kernel = [&]<class Pack>(int cell, Gram<Pack>& totals) {
        Values<Space::Local<Pack>> locals;
        for (int j = 0; j < distinct.size; ++j) space.gather(*distinct.vectors[j], cell, nodes, locals[j]);
        Gram<Pack> gram{};
        forEachBatch(points, [&](int first, int size) {
          const auto batches = distinct.template atPoints<Pack>(
              Samples::index(cell, first, points), size,
              [&](int j, int q) { return contract(space.basis(first + q, nodes), locals[j], nodes); });
          for (int q = 0; q < size; ++q) {
            Values<Pack> values;
            for (std::size_t i = 0; i < values.size(); ++i) values[i] = batches[i][q];
            const std::size_t at = Samples::index(cell, first + q, points);
            Sums<Pack> sums;
            for (std::size_t s = 0; s < sums.size(); ++s) sums[s] = simd::stream<Pack>(samples[s] + at);
            const Functions<Pack> functions = call<Pack>(integrands, values, sums);
            for (std::size_t s = 0; s < sums.size(); ++s) simd::store(samples[s] + at, sums[s]);
            addProducts<Pack, Pack>(quadrature.weight<Pack>(cell, first + q), functions, functions, gram);
          }
        });
        for (std::size_t i = 0; i < entries; ++i) totals[i] += gram[i];
        for (std::size_t i = 0; shares == PerCell::keep && i < count; ++i) {
          Pack mean{};
          for (std::size_t at = starts[i]; at < starts[i + 1]; ++at) mean += means[at] * gram[at];
          simd::store(&cells[i][cell], simd::abs(mean));
        }
      };
      return system.workers().template sumPacks<entries>(quadrature.cells(), quadrature.chunk(), kernel);
    });
  }

  Gram<double> atNodes(const Integrands& integrands, const Distinct& distinct) {
    NodalSums& nodal = *nodal_;
    WaveSystem& system = *nodal.system;
    ++system.mesh->setting.effort.nodalSteps;
    // Each operand's weight of each rest. Those of the shapes come first, and the others have none.
    std::vector<Values<Pair>> weights(nodal.rests.size());
    for (std::size_t j = 0; j < nodal.shapes.size(); ++j) {
      for (std::size_t i = 0; i < operandCount; ++i)
        weights[j][i][0] = distinct.operands[i].data.weightOf(system.mesh->source.shapes()[j]);
    }
    const SparseMatrix& mass = system.matrices().mass;
    const auto kernel = [&]<class Pack>(int row, Gram<Pack>& gram) {
      const auto evaluate = [&](int kind, Values<Pack> values) {
        for (std::size_t j = 0; j < nodal.shapes.size(); ++j) {
          const Pack shape = simd::load<Pack>(&nodal.shapes[j][kind][row]);
          for (std::size_t i = 0; i < values.size(); ++i) values[i] += weights[j][i][0] * shape;
        }
        Sums<Pack> sums;
        for (std::size_t s = 0; s < sums.size(); ++s)
          sums[s] = simd::load<Pack>(&nodal.sums[s].nodal[kind][row]);
        const Functions<Pack> functions = call<Pack>(integrands, values, sums);
        for (std::size_t s = 0; s < sums.size(); ++s) simd::store(&nodal.sums[s].nodal[kind][row], sums[s]);
        return functions;
      };
      const auto value = [&](int j) { return simd::load<Pack>(&(*distinct.vectors[j])[row]); };
      const auto images = mass.products<Pack>(row, distinct.vectors, distinct.size);
      const auto image = [&](int j) { return images[j]; };
      addProducts<double, Pack>(1.0, evaluate(0, distinct.template spread<Pack>(value)),
                                evaluate(1, distinct.template spread<Pack>(image)), gram);
    };
    Gram<double> gram = system.workers().template sumPacks<entries>(mass.size(), rowChunk, kernel);

    std::vector<Functions<Pair>> ofRests;
    for (std::size_t j = 0; j < nodal.rests.size(); ++j) {
      Sums<Pair> sums{};
      for (std::size_t s = 0; s < sums.size(); ++s) sums[s][0] = nodal.sums[s].ofRests[j];
      ofRests.push_back(call<Pair>(integrands, weights[j], sums));
      for (std::size_t s = 0; s < sums.size(); ++s) nodal.sums[s].ofRests[j] = sums[s][0];
    }
    for (std::size_t i = 0; i < nodal.restProducts.size(); ++i)
      addNumbers(nodal.restProducts[i], ofRests[i / ofRests.size()], ofRests[i % ofRests.size()], gram);
    return gram;
  }

  /// What a sum holds on meshes finer than this one is orthogonal to all else, and adds only its own norm.
  void addArchived(const Integrands& integrands, Gram<double>& gram, Cells& cells) const {
    for (std::size_t s = 0; s < sumCount; ++s) {
      const Squares& hidden = sums_[s].hidden();
      if (hidden.total == 0) continue;
      Sums<Pair> alone{};
      alone[s][0] = 1;
      const Functions<Pair> functions = call<Pair>(integrands, {}, alone);
      addNumbers(hidden.total, functions, functions, gram);
      Gram<double> unit{};
      addNumbers(1, functions, functions, unit);
      forEachIntegrand([&](auto i) {
        const double mean =
            NormOverStep(std::get<i>(functions).weights, std::span(unit).subspan(starts[i]), {})
                .meanSquare()
                .total;
        for (std::size_t cell = 0; cell < cells[i].size(); ++cell)
          cells[i][cell] += mean * hidden.cells[cell];
      });
    }
  }

  std::vector<RunningSum> sums_;
  std::optional<NodalSums> nodal_;  ///< while there is one, it holds their values
  int calmSteps_ = 0;
};

}  // namespace wavebound
