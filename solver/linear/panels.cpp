#include "solver/linear/panels.h"

#include "solver/linear/scalar_packs.h"

namespace wavebound::panels {
namespace {

using simd::times;

constexpr int widest = 8;
constexpr std::ptrdiff_t prefetchBytes = 2048;

template <class Body>
void withWidth(int columns, const Body& body) {
  [&]<int... less>(std::integer_sequence<int, less...>) {
    (void)((columns == widest - less && (body.template operator()<widest - less>(), true)) || ...);
  }
  (std::make_integer_sequence<int, widest>());
}

template <class Scalar, class Pack, int columns>
struct Panel {
  static constexpr int packRows = simd::scalarsIn<Scalar, Pack>;

  const Scalar* entries;
  const int* rows;  ///< its own, then those below
  int below;

  Scalar triangle(int i, int j) const { return entries[i * (i + 1) / 2 + j]; }
  const Scalar* packsAt(int row) const { return entries + trapezoid(columns, columns) + row * columns; }

  static Pack read(const Scalar* from, std::ptrdiff_t ahead) {
    __builtin_prefetch(reinterpret_cast<const char*>(from) + ahead);
    return simd::load<Pack>(from);
  }

  void forwards(Scalar* x) const {
    Scalar own[columns];
#pragma GCC unroll 8
    for (int i = 0; i < columns; ++i) {
      own[i] = x[rows[0] + i];
#pragma GCC unroll 8
      for (int j = 0; j < i; ++j) own[i] -= times(triangle(i, j), own[j]);
      x[rows[0] + i] = own[i];
    }
    const auto subtract = [&](int row, int count) {
      simd::Products<Scalar, Pack> sum;
#pragma GCC unroll 8
      for (int j = 0; j < columns; ++j) sum.add(read(packsAt(row) + j * count, prefetchBytes), own[j]);
      const Pack change = sum.value();
#pragma GCC unroll 8
      for (int i = 0; i < packRows; ++i) {
        if (i >= count) break;
        if constexpr (simd::isComplex<Scalar>) {
          x[rows[columns + row + i]] -= Scalar(change[2 * i], change[2 * i + 1]);
        } else {
          x[rows[columns + row + i]] -= change[i];
        }
      }
    };
    int row = 0;
    for (; row + packRows <= below; row += packRows) subtract(row, packRows);
    if (row < below) subtract(row, below - row);
  }

  void backwards(Scalar* x) const {
    simd::Products<Scalar, Pack> sums[columns];
    const auto add = [&](int row, int count, const Pack& known) {
#pragma GCC unroll 8
      for (int j = columns - 1; j >= 0; --j)
        sums[j].add(read(packsAt(row) + j * count, -prefetchBytes), known);
    };
    int row = below / packRows * packRows;
    if (row < below) {
      // The missing rows repeat the last one, times zero.
      static constexpr double mask[2 * simd::lanes] = {1, 1, 1, 1, 1, 1, 1, 1};
      const int count = below - row;
      int at[packRows];
#pragma GCC unroll 8
      for (int i = 0; i < packRows; ++i) at[i] = rows[columns + row + std::min(i, count - 1)];
      const Pack present = simd::load<Pack>(mask + simd::lanes - count * (simd::width<Pack> / packRows));
      add(row, count, present * simd::gather<Pack>(x, at));
    }
    while ((row -= packRows) >= 0) add(row, packRows, simd::gather<Pack>(x, rows + columns + row));
    Scalar own[columns];
#pragma GCC unroll 8
    for (int j = columns - 1; j >= 0; --j) {
      own[j] = times(triangle(j, j), x[rows[0] + j]) - simd::total<Scalar>(sums[j].value());
#pragma GCC unroll 8
      for (int i = columns - 1; i > j; --i) own[j] -= times(triangle(i, j), own[i]);
      x[rows[0] + j] = own[j];
    }
  }
};

}  // namespace

template <class Scalar>
Scalar* write(const Front<Scalar>& front, int columns, Scalar* to) {
  simd::dispatch([&]<class Pack>() {
    constexpr int packRows = simd::scalarsIn<Scalar, Pack>;
    for (int first = 0; first < columns; first += widest) {
      const int end = std::min(columns, first + widest);
      for (int i = first; i < end; ++i) {
        for (int j = first; j < i; ++j) *to++ = front.column(j)[i];
        *to++ = 1.0 / front.column(i)[i];
      }
      int row = end;
      for (; row + packRows <= front.rows(); row += packRows) {
        for (int j = first; j < end; ++j, to += packRows)
          simd::store(to, simd::load<Pack>(front.column(j) + row));
      }
      for (int j = first; j < end; ++j) {
        for (int i = 0; i < packRows && row + i < front.rows(); ++i) *to++ = front.column(j)[row + i];
      }
    }
  });
  return to;
}

template <class Scalar>
void substituteForwards(const Elimination::Part& part, const Scalar* factors, Scalar* x, int count) {
  simd::dispatch([&]<class Pack>() {
    const std::ptrdiff_t locals = part.locals();
    const Scalar* entries = factors + part.firstEntry;
    const int* rows = part.rows.data();
    for (const Elimination::Supernode node : part.supernodes) {
      for (int first = 0; first < node.columns; first += widest) {
        withWidth(std::min(widest, node.columns - first), [&]<int columns>() {
          const Panel<Scalar, Pack, columns> panel{entries, rows + first, node.rows - first - columns};
          for (int vector = 0; vector < count; ++vector) panel.forwards(x + vector * locals);
          entries += trapezoid(columns, node.rows - first);
        });
      }
      rows += node.rows;
    }
  });
}

template <class Scalar>
void substituteBackwards(const Elimination::Part& part, const Scalar* factors, Scalar* x, int count) {
  simd::dispatch([&]<class Pack>() {
    const std::ptrdiff_t locals = part.locals();
    const Scalar* entries = factors + part.firstEntry + part.entries;
    const int* rows = part.rows.data() + part.rows.size();
    for (auto node = part.supernodes.rbegin(); node != part.supernodes.rend(); ++node) {
      rows -= node->rows;
      for (int first = (node->columns - 1) / widest * widest; first >= 0; first -= widest) {
        withWidth(std::min(widest, node->columns - first), [&]<int columns>() {
          entries -= trapezoid(columns, node->rows - first);
          const Panel<Scalar, Pack, columns> panel{entries, rows + first, node->rows - first - columns};
          for (int vector = 0; vector < count; ++vector) panel.backwards(x + vector * locals);
        });
      }
    }
  });
}

using Complex = std::complex<double>;
template double* write(const Front<double>&, int, double*);
template Complex* write(const Front<Complex>&, int, Complex*);
template void substituteForwards(const Elimination::Part&, const double*, double*, int);
template void substituteForwards(const Elimination::Part&, const Complex*, Complex*, int);
template void substituteBackwards(const Elimination::Part&, const double*, double*, int);
template void substituteBackwards(const Elimination::Part&, const Complex*, Complex*, int);

}  // namespace wavebound::panels
