#include "solver/linear/factorisation.h"

#include <sys/resource.h>
#include <unistd.h>

#include <QTest>
#include <fstream>
#include <numeric>
#include <random>
#include <thread>

#include "solver/base/text.h"
#include "solver/fem/nodes.h"
#include "solver/linear/linear_solver.h"
#include "solver/mesh/remesh.h"

using namespace wavebound;
using Complex = std::complex<double>;

namespace {

using Cells = std::vector<std::vector<int>>;

/// The nodes of Lagrange triangles on a grid.
Cells gridCells(int across, int up, int degree) {
  const Mesh mesh = makeGrid({{0, 0}, {1, 1}}, across, up, CellType::triangle);
  const Element element(CellType::triangle, degree);
  const Nodes nodes(mesh, oppositeSides(mesh), element);
  Cells cells;
  for (auto node = nodes.ofCells.begin(); node != nodes.ofCells.end(); node += element.size()) {
    cells.emplace_back(node, node + element.size());
  }
  return cells;
}

/// Cells that no mesh has: of any size, in many pieces or all entangled.
Cells randomCells(std::mt19937& random) {
  const int size = 1 + static_cast<int>(random() % 900);
  const int reach = 1 + static_cast<int>(random() % size);
  Cells cells(size);
  for (int i = 0; i < size; ++i) {
    cells[i] = {i};
    for (int more = static_cast<int>(random() % 4); more > 0; --more) {
      const int other = (i + static_cast<int>(random() % reach)) % size;
      if (std::ranges::count(cells[i], other) == 0) cells[i].push_back(other);
    }
  }
  return cells;
}

template <class Scalar>
Scalar draw(std::mt19937& random) {
  std::uniform_real_distribution<double> uniform(-1, 1);
  if constexpr (std::is_same_v<Scalar, double>) {
    return uniform(random);
  } else {
    return {uniform(random), uniform(random)};
  }
}

/// A sum of random symmetric cell matrices, whose real part is a graph Laplacian plus `shift`·I.
template <class Scalar>
struct System {
  std::shared_ptr<const SparsePattern> pattern;
  std::vector<Scalar> values;

  explicit System(const Cells& cells, double shift = 0.05) {
    int size = 0;
    int nodes = 0;
    for (const auto& cell : cells) {
      size = std::max(size, 1 + std::ranges::max(cell));
      nodes = std::max(nodes, static_cast<int>(cell.size()));
    }
    const int count = static_cast<int>(cells.size());
    CellArray<int> unknowns(count, nodes, size);
    for (int c = 0; c < count; ++c) {
      for (int i = 0; i < std::ssize(cells[c]); ++i) unknowns(c, i) = cells[c][i];
    }
    pattern = std::make_shared<SparsePattern>(size, unknowns, count);
    values.resize(pattern->slotCount());
    std::mt19937 random(size);
    for (const auto& cell : cells) {
      for (const int i : cell) {
        values[pattern->slot(i, i)] += shift;
        for (const int j : cell) {
          if (j >= i) continue;
          const Scalar weight = 1.0 + draw<Scalar>(random);
          for (const auto slot : {pattern->slot(i, i), pattern->slot(j, j)}) values[slot] += weight;
          for (const auto slot : {pattern->slot(i, j), pattern->slot(j, i)}) values[slot] -= weight;
        }
      }
    }
  }

  std::vector<Scalar> times(const std::vector<Scalar>& x) const {
    std::vector<Scalar> b(x.size());
    for (int i = 0; i < pattern->size(); ++i) {
      pattern->forEachEntry(i, [&](int j, std::size_t slot) { b[i] += values[slot] * x[j]; });
    }
    return b;
  }

  std::vector<Scalar> randomVector(unsigned seed) const {
    std::mt19937 random(seed);
    std::vector<Scalar> x(pattern->size());
    for (Scalar& value : x) value = draw<Scalar>(random);
    return x;
  }

  Factorisation<Scalar> factorise(Workers& workers) const {
    return {std::make_shared<Elimination>(*pattern, workers), *pattern, values, workers};
  }
};

/// The largest error in three known solutions, which are found together.
template <class Scalar>
double errorOfSolving(const Cells& cells) {
  const System<Scalar> system(cells);
  Workers workers(2);
  std::array<std::vector<Scalar>, 3> x;
  for (int i = 0; i < 3; ++i) x[i] = system.times(system.randomVector(i));
  system.factorise(workers).solve(std::array{x[0].data(), x[1].data(), x[2].data()}, workers);
  double largest = 0;
  for (int i = 0; i < 3; ++i) {
    const std::vector<Scalar> truth = system.randomVector(i);
    for (std::size_t j = 0; j < truth.size(); ++j) {
      const double error = std::abs(x[i][j] - truth[j]);
      if (std::isnan(error)) return error;
      largest = std::max(largest, error);
    }
  }
  return largest;
}

Vector padded(const std::vector<double>& values) {
  Vector result(values.begin(), values.end());
  result.resize(vectorLength(static_cast<int>(values.size())));
  return result;
}

LinearSolver solverOf(const System<double>& system, Workers& workers) {
  return {{system.pattern, Vector(system.values.begin(), system.values.end())}, workers};
}

double distance(const Vector& a, const Vector& b) {
  return std::sqrt(std::transform_reduce(a.begin(), a.end(), b.begin(), 0.0, std::plus(),
                                         [](double x, double y) { return (x - y) * (x - y); }));
}

/// Lets the process take only so many more bytes, like `ulimit -v`.
class MemoryLimit {
 public:
  explicit MemoryLimit(std::size_t bytes) {
    std::size_t pages = 0;
    std::ifstream("/proc/self/statm") >> pages;
    getrlimit(RLIMIT_AS, &before_);
    const rlimit limit{pages * getpagesize() + bytes, before_.rlim_max};
    setrlimit(RLIMIT_AS, &limit);
  }
  ~MemoryLimit() { setrlimit(RLIMIT_AS, &before_); }

 private:
  rlimit before_{};
};

}  // namespace

class FactorisationTest : public QObject {
  Q_OBJECT

 private slots:
  void findsKnownSolutions_data() {
    QTest::addColumn<int>("across");
    QTest::addColumn<int>("up");
    QTest::addColumn<int>("degree");
    for (const auto [across, up, degree] : {std::array{1, 1, 1},
                                            {1, 1, 7},
                                            {3, 2, 2},
                                            {150, 140, 1},
                                            {3000, 1, 1},
                                            {50, 60, 2},
                                            {20, 25, 4},
                                            {14, 15, 7}}) {
      QTest::addRow("%d by %d, degree %d", across, up, degree) << across << up << degree;
    }
  }

  void findsKnownSolutions() {
    QFETCH(int, across);
    QFETCH(int, up);
    QFETCH(int, degree);
    QVERIFY(errorOfSolving<double>(gridCells(across, up, degree)) < 1e-12);
    QVERIFY(errorOfSolving<Complex>(gridCells(across, up, degree)) < 1e-12);
  }

  void takesAnyPattern() {
    std::mt19937 random(1);
    for (int trial = 0; trial < 60; ++trial) {
      const Cells cells = randomCells(random);
      QVERIFY(errorOfSolving<double>(cells) < 1e-12);
      QVERIFY(errorOfSolving<Complex>(cells) < 1e-12);
    }
  }

  void takesNoUnknowns() {
    Workers workers;
    const SparsePattern pattern(0, CellArray<int>(1, 3, 0), 1);
    const auto elimination = std::make_shared<Elimination>(pattern, workers);
    QCOMPARE(elimination->factorEntries(), 0U);
    double boundary = 7;
    Factorisation<double>(elimination, pattern, {}, workers).solve(std::array{&boundary}, workers);
    QCOMPARE(boundary, 7);
  }

  void countsADenseMatrixExactly() {
    Cells cells{std::vector<int>(100)};
    std::iota(cells[0].begin(), cells[0].end(), 0);
    Workers workers;
    const Elimination elimination(*System<double>(cells).pattern, workers);
    QCOMPARE(elimination.factorEntries(), 100U * 101 / 2);
    QCOMPARE(elimination.flops(), 100 * 101 * 201 / 6);
    QVERIFY(errorOfSolving<Complex>(cells) < 1e-12);
  }

  // George's nested dissection of an n × n grid leaves 7.75 n² log₂ n entries at most; a band has n³.
  void keepsTheFactorsSparse() {
    Workers workers;
    const Elimination elimination(*System<double>(gridCells(255, 255, 1)).pattern, workers);
    QVERIFY(elimination.factorEntries() < 7.75 * 256 * 256 * 8);
  }

  void neitherThreadsNorOtherVectorsChangeABit() {
    const System<Complex> system(gridCells(70, 70, 3));
    Workers one(1);
    std::vector<Complex> alone = system.randomVector(1);
    system.factorise(one).solve(std::array{alone.data()}, one);
    for (const int threads : {2, 5}) {
      Workers several(threads);
      std::vector<Complex> x = system.randomVector(1);
      std::vector<Complex> other = system.randomVector(2);
      system.factorise(several).solve(std::array{other.data(), x.data()}, several);
      QVERIFY(x == alone);
    }
  }

  void aSingularMatrixIsReported() {
    Workers workers(2);
    QVERIFY_THROWS_EXCEPTION(std::runtime_error, System<double>({{0, 1}}, 0).factorise(workers));
  }

  void eachStageHeedsAStop() {
    const System<double> system(gridCells(60, 60, 2));
    std::stop_source stop;
    Workers workers(2, stop.get_token());
    const auto elimination = std::make_shared<Elimination>(*system.pattern, workers);
    const Factorisation<double> factors(elimination, *system.pattern, system.values, workers);
    std::vector<double> x = system.randomVector(1);
    const std::jthread stopper([&] { stop.request_stop(); });
    QVERIFY_THROWS_EXCEPTION(Cancelled, while (true) system.factorise(workers));
    QVERIFY_THROWS_EXCEPTION(Cancelled, Elimination(*system.pattern, workers));
    QVERIFY_THROWS_EXCEPTION(Cancelled,
                             Factorisation<double>(elimination, *system.pattern, system.values, workers));
    QVERIFY_THROWS_EXCEPTION(Cancelled, factors.solve(std::array{x.data()}, workers));
  }

  void factorsThatDoNotFitAreRefusedOrDoneWithout() {
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
    QSKIP("A sanitizer cannot work under a limit on addresses.");
#endif
    const System<double> system(gridCells(36, 36, 7), 1e-3);
    Workers workers;
    const auto elimination = std::make_shared<Elimination>(*system.pattern, workers);
    const std::size_t needed = Factorisation<double>::bytesFor(*elimination);
    LinearSolver solver = solverOf(system, workers);
    const std::vector<double> truth = system.randomVector(1);
    {
      const MemoryLimit limit(needed / 2);
      try {
        const Factorisation<double> factors(elimination, *system.pattern, system.values, workers);
        QFAIL("It was factorised.");
      } catch (const FactorsTooLarge& refusal) {
        QVERIFY(refusal.cause().find("needs " + formatNumber(1e-9 * needed, 3) + " GB") != std::string::npos);
      }
      QVERIFY(distance(solver.solve(padded(system.times(truth))), padded(truth)) < 1e-7);
      QCOMPARE(solver.substitutions(), 0);
    }
    LinearSolver unlimited = solverOf(system, workers);
    unlimited.solve(padded(system.times(truth)));
    QCOMPARE(unlimited.substitutions(), 1);
  }

  void anEasySystemIsIteratedAndAHardOneFactorised() {
    Workers workers;
    for (const bool easy : {true, false}) {
      const System<double> system(gridCells(100, 100, 1), easy ? 1e4 : 1e-4);
      LinearSolver solver = solverOf(system, workers);
      const std::vector<double> truth = system.randomVector(1);
      for (int use = 0; use < 20; ++use) {
        QVERIFY(distance(solver.solve(padded(system.times(truth))), padded(truth)) < 1e-8);
      }
      QVERIFY(solver.iterations() > 0);
      QCOMPARE(solver.substitutions() > 0, !easy);
    }
  }
};

QTEST_GUILESS_MAIN(FactorisationTest)
#include "factorisation_test.moc"
