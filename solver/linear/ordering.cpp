#include "solver/linear/ordering.h"

#include <suitesparse/camd.h>

#include <limits>
#include <new>
#include <numeric>

#include "solver/base/errors.h"

namespace wavebound {
namespace {

/// Pieces of up to so many vertices are ordered by minimum degree.
constexpr int leafSize = 200;

/// Some vertices that are joined to the others only through separators: a stretch of the order.
using Piece = std::span<int>;

/// George and Liu's nested dissection. The vertices at one distance from a start separate the nearer ones
/// from the farther ones, and are eliminated after both.
class Dissection {
 public:
  Dissection(const Graph& graph, const Workers& workers)
      : graph_(graph), workers_(workers), marks_(graph.size()) {}

  /// Rearranges the piece into two smaller ones and their separator. Both are empty if there is none.
  std::array<Piece, 2> cut(Piece piece) {
    Sweep best = sweep(piece, piece.front());
    if (Sweep back = sweep(piece, best.visits.back().vertex); back.price < best.price) best = std::move(back);
    if (best.price == noCut) return {};
    std::size_t near = 0;
    std::size_t separator = piece.size();
    for (std::size_t i = 0; i < best.cutEnd; ++i) {
      const auto [vertex, leadsOn] = best.visits[i];
      const bool separates = i >= best.cutBegin && leadsOn;
      piece[separates ? --separator : near++] = vertex;
      if (separates) marks_[vertex] = inSeparator;
    }
    // Backwards, so that the next sweep starts far from the separator.
    for (std::size_t i = near; i < separator; ++i)
      piece[i] = best.visits[piece.size() - 1 - (i - near)].vertex;
    return {piece.first(near), piece.subspan(near, separator - near)};
  }

  /// CAMD sees the separators around the piece too, and is told to leave them for last.
  void orderByMinimumDegree(Piece piece) {
    const int own = static_cast<int>(piece.size());
    std::vector<int> around;
    for (int i = 0; i < own; ++i) {
      marks_[piece[i]] = i;
      for (const int other : graph_.neighbours[piece[i]]) {
        if (marks_[other] == inSeparator) around.push_back(other);
      }
    }
    std::ranges::sort(around);
    around.erase(std::unique(around.begin(), around.end()), around.end());
    const int size = own + static_cast<int>(around.size());

    // CAMD adds the transpose, so each coupling is given once.
    Lists couplings;
    for (int i = 0; i < own; ++i) {
      for (const int other : graph_.neighbours[piece[i]]) {
        const int j = marks_[other] != inSeparator
                          ? marks_[other]
                          : own + static_cast<int>(std::ranges::lower_bound(around, other) - around.begin());
        if (j > i) couplings.items.push_back(j);
      }
      std::sort(couplings.items.begin() + couplings.starts.back(), couplings.items.end());
      couplings.close();
    }
    if (couplings.items.empty()) return;
    couplings.starts.resize(size + 1, couplings.starts.back());
    std::vector<int> stages(size, 1);
    std::fill_n(stages.begin(), own, 0);
    std::vector<int> order(size);
    if (camd_order(size, couplings.starts.data(), couplings.items.data(), order.data(), nullptr, nullptr,
                   stages.data()) != CAMD_OK) {
      throw std::bad_alloc();
    }
    for (int i = 0; i < own; ++i) order[i] = piece[order[i]];
    std::copy_n(order.begin(), own, piece.begin());
  }

 private:
  static constexpr int unvisited = std::numeric_limits<int>::max();
  static constexpr int inSeparator = -1;
  static constexpr double noCut = std::numeric_limits<double>::infinity();

  struct Visit {
    int vertex;
    bool leadsOn;  ///< it has a neighbour that is farther from the start
  };

  /// A breadth-first search, and the stretch of it at the distance that separates best.
  struct Sweep {
    std::vector<Visit> visits;
    std::size_t cutBegin = 0, cutEnd = 0;
    double price = noCut;
  };

  /// A good separator is small, and has much on either side.
  static double priceOf(double separator, double near, double far) {
    return near > 0 && far > 0 ? (separator + 1) / (near * far) : noCut;
  }

  Sweep sweep(Piece piece, int start) {
    int total = 0;
    for (const int vertex : piece) {
      marks_[vertex] = unvisited;
      total += graph_.weight(vertex);
    }
    Sweep result{std::vector<Visit>(piece.size())};
    std::size_t found = 0;
    const auto reach = [&](int vertex, int distance) {
      marks_[vertex] = distance;
      result.visits[found++].vertex = vertex;
    };
    reach(start, 0);
    auto unreached = piece.begin();
    int passed = 0;
    std::size_t next = 0;
    for (int distance = 0; next < piece.size(); ++distance) {
      if (next == found) {
        while (marks_[*unreached] != unvisited) ++unreached;
        reach(*unreached, distance);
      }
      const std::size_t begin = next;
      int separator = 0;
      for (const std::size_t end = found; next < end; ++next) {
        pollStop(static_cast<int>(next), workers_);
        Visit& visit = result.visits[next];
        for (const int other : graph_.neighbours[visit.vertex]) {
          visit.leadsOn |= marks_[other] > distance;
          if (marks_[other] == unvisited) reach(other, distance + 1);
        }
        passed += graph_.weight(visit.vertex);
        if (visit.leadsOn) separator += graph_.weight(visit.vertex);
      }
      if (const double price = priceOf(separator, passed - separator, total - passed); price < result.price) {
        result.cutBegin = begin;
        result.cutEnd = next;
        result.price = price;
      }
    }
    return result;
  }

  const Graph& graph_;
  const Workers& workers_;
  /// Distances or local numbers. Pieces share only their separators, so threads can work on one each.
  std::vector<int> marks_;
};

}  // namespace

std::vector<int> nestedDissection(const Graph& graph, Workers& workers) {
  std::vector<int> order(graph.size());
  std::iota(order.begin(), order.end(), 0);
  Dissection dissection(graph, workers);
  for (std::vector<Piece> pieces{order}; !pieces.empty();) {
    std::vector<Piece> halves(2 * pieces.size());
    workers.forEach(static_cast<int>(pieces.size()), 1, [&](int i, int /*end*/) {
      throwIfCancelled(workers.stop());
      if (std::ssize(pieces[i]) > leafSize) std::ranges::copy(dissection.cut(pieces[i]), &halves[2 * i]);
      if (halves[2 * i].empty()) dissection.orderByMinimumDegree(pieces[i]);
    });
    std::erase_if(halves, [](Piece half) { return half.empty(); });
    pieces = std::move(halves);
  }
  return order;
}

std::vector<int> minimumDegree(const Graph& graph, const Workers& workers) {
  std::vector<int> order(graph.size());
  std::iota(order.begin(), order.end(), 0);
  Dissection(graph, workers).orderByMinimumDegree(order);
  return order;
}

}  // namespace wavebound
