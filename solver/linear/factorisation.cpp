#include "solver/linear/factorisation.h"

#include <charconv>
#include <cstdlib>
#include <numeric>

#include "solver/base/os.h"
#include "solver/base/text.h"
#include "solver/linear/panels.h"

namespace wavebound {
namespace {

using Part = Elimination::Part;

std::string gigabytes(std::size_t bytes) {
  return formatNumber(1e-9 * static_cast<double>(bytes), 3) + " GB";
}

/// WAVEBOUND_FACTOR_MB in the environment lowers what the factors of one matrix may take.
void requireRoom(int unknowns, std::size_t needed) {
  constexpr std::size_t worthAsking = 16 << 20;
  std::size_t room = needed > worthAsking ? os::availableMemory() : worthAsking;
  if (const char* setting = std::getenv("WAVEBOUND_FACTOR_MB")) {
    const std::string_view text = setting;
    unsigned megabytes = 0;
    const auto [end, fault] = std::from_chars(text.data(), text.data() + text.size(), megabytes);
    if (fault != std::errc() || end != text.data() + text.size())
      throw InputError("WAVEBOUND_FACTOR_MB", "Give a whole number of megabytes, or unset it.");
    room = std::min(room, megabytes * std::size_t{1'000'000});
  }
  if (needed > room) throw FactorsTooLarge(unknowns, needed, room);
}

/// The multifrontal method on one part. A supernode's front is the sum of its columns of A and of its
/// children's updates. Eliminating its columns leaves its own update: a triangle, stored column by column.
template <class Scalar>
class PartFactoriser {
 public:
  using Update = std::vector<Scalar>;

  PartFactoriser(const Elimination& elimination, const Part& part)
      : elimination_(elimination), part_(part), front_(part.largestFront), rowInFront_(part.locals()) {}

  /// Uses up the updates of the part's children, and returns its own.
  Update run(const SparsePattern& pattern, std::span<const Scalar> values, std::vector<Update>& updates,
             Scalar* factors, int& negativePivots, Workers& workers) {
    const int* rows = part_.rows.data();
    for (int s = 0; s < std::ssize(part_.supernodes); ++s) {
      const Elimination::Supernode node = part_.supernodes[s];
      front_.reset(node.rows);
      for (int i = 0; i < node.rows; ++i) rowInFront_[rows[i]] = i;
      for (int j = 0; j < node.columns; ++j)
        addColumn(pattern, values, part_.first + rows[j], front_.column(j));
      for (int child = 0; child < node.children; ++child) pop();
      for (const int child : part_.children) {
        const Part& other = elimination_.parts()[child];
        if (other.parentSupernode == s)
          addUpdate(other.borderInParent, std::exchange(updates[child], {}).data());
      }
      front_.eliminate(node.columns, workers);
      for (int j = 0; j < node.columns; ++j) negativePivots += std::real(front_.column(j)[j]) < 0 ? 1 : 0;
      factors = panels::write(front_, node.columns, factors);
      push({rows + node.columns, rows + node.rows});
      rows += node.rows;
    }
    return std::move(stack_);
  }

 private:
  void addColumn(const SparsePattern& pattern, std::span<const Scalar> values, int place, Scalar* column) {
    pattern.forEachEntry(elimination_.unknownAt(place), [&](int unknown, std::size_t slot) {
      const int row = elimination_.placeOf(unknown);
      if (row >= place) column[rowInFront_[part_.localNumber(row)]] = values[slot];
    });
  }

  void addUpdate(std::span<const int> rows, const Scalar* update) {
    targets_.resize(rows.size());
    for (std::size_t i = 0; i < rows.size(); ++i) targets_[i] = rowInFront_[rows[i]];
    for (std::size_t j = 0; j < rows.size(); ++j) {
      Scalar* column = front_.column(targets_[j]);
      for (std::size_t i = j; i < rows.size(); ++i) column[targets_[i]] += *update++;
    }
  }

  void push(std::span<const int> rows) {
    const std::size_t size = stack_.size() + trapezoid(rows.size(), rows.size());
    if (size > stack_.capacity()) stack_.reserve(size + size / 2);
    for (int j = front_.rows() - static_cast<int>(rows.size()); j < front_.rows(); ++j) {
      stack_.insert(stack_.end(), front_.column(j) + j, front_.column(j) + front_.rows());
    }
    stackedRows_.push_back(rows);
  }

  void pop() {
    const std::span<const int> rows = stackedRows_.back();
    const std::size_t start = stack_.size() - trapezoid(rows.size(), rows.size());
    addUpdate(rows, stack_.data() + start);
    stack_.resize(start);
    stackedRows_.pop_back();
  }

  const Elimination& elimination_;
  const Part& part_;
  Front<Scalar> front_;
  std::vector<int> rowInFront_, targets_;
  Update stack_;  ///< the updates that wait for their parents
  std::vector<std::span<const int>> stackedRows_;
};

}  // namespace

FactorsTooLarge::FactorsTooLarge(int unknowns, std::size_t needed, std::size_t available)
    : InputError("mesh", "Factorising a system of " + formatCount(unknowns) + " unknowns needs " +
                             gigabytes(needed) + " of memory, and " + gigabytes(available) +
                             " are available. Use a coarser mesh or a lower degree.") {}

template <class Scalar>
Factorisation<Scalar>::Factorisation(std::shared_ptr<const Elimination> elimination,
                                     const SparsePattern& pattern, std::span<const Scalar> valuesBySlot,
                                     Workers& workers)
    : elimination_(std::move(elimination)) {
  requireRoom(pattern.size(), bytesFor(*elimination_));
  factors_ = allocateBlock(sizeof(Scalar) * (elimination_->factorEntries() + panels::overhang));
  auto* factors = static_cast<Scalar*>(factors_.get());
  std::fill_n(factors + elimination_->factorEntries(), panels::overhang, Scalar{});

  std::vector<std::vector<Scalar>> updates(elimination_->parts().size());
  std::vector<int> negatives(updates.size());
  const auto factorise = [&](int index, Workers& team) {
    const Part& part = elimination_->parts()[index];
    updates[index] =
        PartFactoriser<Scalar>(*elimination_, part)
            .run(pattern, valuesBySlot, updates, factors + part.firstEntry, negatives[index], team);
  };
  for (int w = 0; w < elimination_->waves().size(); ++w) {
    const std::span<const int> wave = elimination_->waves()[w];
    if (wave.size() == 1) {
      factorise(wave[0], workers);
      continue;
    }
    workers.forEach(static_cast<int>(wave.size()), 1, [&](int i, int /*end*/) {
      Workers alone(1, workers.stop());
      factorise(wave[i], alone);
    });
  }
  negativePivots_ = std::reduce(negatives.begin(), negatives.end());
}

template <class Scalar>
void Factorisation<Scalar>::solve(std::span<Scalar* const> vectors, Workers& workers) const {
  const Elimination& elimination = *elimination_;
  const auto* factors = static_cast<const Scalar*>(factors_.get());
  const int count = static_cast<int>(vectors.size());
  const Block work = allocateBlock(sizeof(Scalar) * elimination.locals() * count);
  const auto local = [&](const Part& part, std::size_t vector) {
    return static_cast<Scalar*>(work.get()) + part.firstLocal * count + vector * part.locals();
  };
  const auto forwards = [&](const Part& part) {
    for (int v = 0; v < count; ++v) {
      Scalar* x = local(part, v);
      for (int i = 0; i < part.unknowns; ++i) x[i] = vectors[v][elimination.unknownAt(part.first + i)];
      std::fill(x + part.unknowns, x + part.locals(), Scalar{});
      for (const int index : part.children) {
        const Part& child = elimination.parts()[index];
        const Scalar* change = local(child, v) + child.unknowns;
        for (const int row : child.borderInParent) x[row] += *change++;
      }
    }
    panels::substituteForwards(part, factors, local(part, 0), count);
  };
  const auto backwards = [&](const Part& part) {
    for (int v = 0; v < count && part.parent >= 0; ++v) {
      const Scalar* known = local(elimination.parts()[part.parent], v);
      Scalar* border = local(part, v) + part.unknowns;
      for (const int row : part.borderInParent) *border++ = known[row];
    }
    panels::substituteBackwards(part, factors, local(part, 0), count);
    for (int v = 0; v < count; ++v) {
      const Scalar* x = local(part, v);
      for (int i = 0; i < part.unknowns; ++i) vectors[v][elimination.unknownAt(part.first + i)] = x[i];
    }
  };
  const auto inWave = [&](int w, const auto& visit) {
    const std::span<const int> wave = elimination.waves()[w];
    workers.forEach(static_cast<int>(wave.size()), 1,
                    [&](int i, int /*end*/) { visit(elimination.parts()[wave[i]]); });
  };
  for (int w = 0; w < elimination.waves().size(); ++w) inWave(w, forwards);
  for (int w = elimination.waves().size() - 1; w >= 0; --w) inWave(w, backwards);
}

template class Factorisation<double>;
template class Factorisation<std::complex<double>>;

}  // namespace wavebound
