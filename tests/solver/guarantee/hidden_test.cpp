#include <QTest>
#include <numbers>
#include <random>

#include "solver/base/text.h"
#include "solver/simulation/run.h"
#include "solver/system/level_meshes.h"
#include "tests/solver/runs.h"

using namespace wavebound;
using namespace wavebound::testing;
using std::numbers::pi;

namespace {

/// Functions on the unit square are compared by their first modes 2 sin(iπx) sin(jπy).
constexpr int modes = 8;
using Modes = std::array<double, modes * modes>;

std::string text(double value) { return "(" + formatNumber(value, 17) + ")"; }

class Random {
 public:
  explicit Random(unsigned seed) : random_(seed) {}
  double between(double low, double high) {
    return low + (high - low) * static_cast<double>(random_() % 1'000'000) / 1e6;
  }
  double spread(double low, double high) { return std::exp(between(std::log(low), std::log(high))); }
  int below(int count) { return static_cast<int>(random_() % count); }

 private:
  std::mt19937 random_;
};

/// A bump, a box or a spike in one variable, of height about 1.
struct Profile {
  Profile(Random& random, double low, double high, double widest)
      : kind(random.below(3)), centre(random.between(low, high)), width(random.spread(1e-6, widest)) {}

  int kind;
  double centre, width;

  std::string formula(const std::string& variable) const {
    const std::string s = "((" + variable + "-" + text(centre) + ")/" + text(width) + ")";
    return std::array{"if(" + s + "^2<1,exp(1-1/(1-" + s + "^2)),0)", "(abs(" + s + ")<1)",
                      "exp(-36*" + s + "^2)"}[kind];
  }

  /// ∫ profile·g up to `end`.
  template <class Function>
  double integral(const Function& g, double end = 1e9) const {
    static const LineRule rule = gaussRule(40);
    const double length = std::clamp((end - centre) / width + 1, 0.0, 2.0);
    double sum = 0;
    for (int q = 0; q < rule.size() && length > 0; ++q) {
      const double s = length * rule.points[q] - 1;
      sum += rule.weights[q] * std::array{std::exp(1 - 1 / (1 - s * s)), 1.0, std::exp(-36 * s * s)}[kind] *
             g(centre + width * s);
    }
    return sum * length * width;
  }
};

/// The first mode on a mesh that resolves it well, so that the bounds are tight.
Problem tightRun(Random& random) {
  Problem problem =
      onUnitSquare({"time.end=1", "mesh.grid=[4,4]", "mesh.degree=4", "method.projection=ritz"});
  problem.data = {.f = "0", .u0 = "sin(pi*x)*sin(pi*y)", .u1 = "0"};
  problem.time.steps = 20 + random.below(30);
  problem.method.scheme = random.below(4) == 0 ? Scheme::implicit : Scheme::newmark;
  problem.estimator.elliptic =
      std::array{EllipticKind::flux, EllipticKind::flux, EllipticKind::enriched}[random.below(3)];
  if (random.below(3) == 0) problem.enclosure = EnclosureSettings{.degree = 5, .steps = 12};
  return problem;
}

/// Features in u₀, u₁ and f that mostly fall between the samples, each strong enough to matter.
class HiddenInData {
 public:
  /// With `inAll`, the first three features go into u₀, u₁ and f.
  explicit HiddenInData(Random& random, bool inAll = false) : problem(tightRun(random)) {
    if (random.below(4) == 0) problem.mesh.level = "if(x<floor(4*t)/4,1,0)";
    displacement_[0] = 0.5;
    for (int feature = 0, count = (inAll ? 3 : 1) + random.below(3); feature < count; ++feature) {
      Modes shape{};
      const int role = inAll && feature < 3 ? feature : random.below(5);
      const std::string formula = shapeOf(random, role >= 3, shape);
      const double strength = random.spread(0.01, 1) * (random.below(2) == 0 ? 1 : -1) / std::abs(shape[0]);
      if (role <= 1) {
        const double size = role == 0 ? strength / 30 : strength;
        (role == 0 ? problem.data.u0 : problem.data.u1) += "+" + text(size) + "*" + formula;
        for (int m = 0; m < modes * modes; ++m) (role == 0 ? displacement_ : velocity_)[m] += size * shape[m];
        continue;
      }
      Profile kick(random, 0.1, 0.9, role == 2 ? 0.1 : 3e-3);
      // This factor changes nothing, but keeps the source from being separated into space and time.
      const std::string joint = random.below(4) == 0 ? "*exp(1e-12*x*t)" : "";
      for (const double sign : role == 4 ? std::vector{1.0, -1.0} : std::vector{1.0}) {
        const double size = sign * strength / kick.width;
        problem.data.f += "+" + text(size) + "*" + formula + "*" + kick.formula("t");
        problem.data.f += joint;
        sources_.push_back({size, shape, kick});
        kick.centre += random.between(0.005, 0.02);
      }
    }
  }

  Problem problem;

  Modes at(double t) const {
    Modes u{};
    for (int m = 0; m < modes * modes; ++m) {
      const double omega = pi * std::hypot(m / modes + 1, m % modes + 1);
      u[m] = displacement_[m] * std::cos(omega * t) + velocity_[m] * std::sin(omega * t) / omega;
      for (const auto& [size, shape, kick] : sources_)
        u[m] +=
            size * shape[m] * kick.integral([&](double s) { return std::sin(omega * (t - s)) / omega; }, t);
    }
    return u;
  }

 private:
  struct Source {
    double size;
    Modes shape;
    Profile kick;
  };

  static std::string shapeOf(Random& random, bool smooth, Modes& shape) {
    shape[0] = 0.5;
    if (smooth) return "sin(pi*x)*sin(pi*y)";
    const Profile inX(random, 0.3, 0.7, 0.1);
    const Profile inY(random, 0.3, 0.7, 0.3);
    const auto sine = [](int i) { return [i](double s) { return std::sin((i + 1) * pi * s); }; };
    for (int m = 0; m < modes * modes; ++m)
      shape[m] = 2 * inX.integral(sine(m / modes)) * inY.integral(sine(m % modes));
    return inX.formula("x") + "*" + inY.formula("y");
  }

  Modes displacement_{}, velocity_{};
  std::vector<Source> sources_;
};

struct HiddenInAllData : HiddenInData {
  explicit HiddenInAllData(Random& random) : HiddenInData(random, true) {}
};

/// A thin wall in a, or a thin sponge in c, along y. Then u = v(x, t) sin πy, and v comes from linear
/// elements that follow the feature, with the trapezoidal rule.
class HiddenInCoefficient {
 public:
  explicit HiddenInCoefficient(Random& random) : problem(tightRun(random)) {
    const Profile strip(random, 0.3, 0.7, 0.2);
    const bool inA = random.below(2) == 0;
    const double depth = std::min(0.999, 1 / (1 + strip.width / random.spread(0.01, 1)));
    problem.data.a = inA ? "1-" + text(depth) + "*" + strip.formula("x") : "1";
    problem.data.damping = inA ? "0" : text(random.spread(0.01, 1) / strip.width) + "*" + strip.formula("x");
    if (!inA || strip.kind == 1) problem.estimator.elliptic = EllipticKind::flux;
    if (inA && random.below(4) == 0) problem.mesh.level = "if(x<floor(4*t)/4,1,0)";
    for (int i = 0; i <= 3 * part; ++i) {
      const std::array ends{0.0, strip.centre - strip.width, strip.centre + strip.width, 1.0, 1.0};
      x_.push_back(std::lerp(ends[i / part], ends[i / part + 1], static_cast<double>(i % part) / part));
      v_.push_back(std::sin(pi * x_.back()));
    }
    rate_ = mass_ = drag_ = spring_ = link_ = std::vector<double>(x_.size());
    const Formula a = Formula::parse(problem.data.a);
    const Formula c = Formula::parse(problem.data.damping);
    for (int i = 0; i < 3 * part; ++i) {
      const double h = x_[i + 1] - x_[i];
      link_[i] = a(x_[i] + h / 2, 0, 0) / h;
      for (const int node : {i, i + 1}) {
        mass_[node] += h / 2;
        drag_[node] += h / 2 * c(x_[i] + h / 2, 0, 0);
        spring_[node] += link_[i] * (1 + pi * pi * h * h / 2);
      }
    }
  }

  Problem problem;

  /// For rising times.
  Modes at(double t) {
    const double k = (t - std::exchange(t_, t)) / 60;
    for (int n = 0; n < 60 && k > 0; ++n) advance(k);
    Modes u{};
    for (int i = 0; i < modes; ++i) {
      for (std::size_t node = 0; node < x_.size(); ++node)
        u[i * modes] += mass_[node] * v_[node] * std::sin((i + 1) * pi * x_[node]);
    }
    return u;
  }

 private:
  static constexpr int part = 300;

  /// (M + kC/2 + k²K/4) w = M v_t − (k/2) K v, for the mean velocity w.
  void advance(double k) {
    const std::size_t last = x_.size() - 1;
    std::vector<double> pivot(last, 1), w(last + 1);
    for (std::size_t i = 1; i < last; ++i) {
      const double off = i > 1 ? k * k / 4 * link_[i - 1] : 0;
      pivot[i] = mass_[i] + k / 2 * drag_[i] + k * k / 4 * spring_[i] - off * off / pivot[i - 1];
      w[i] = mass_[i] * rate_[i] -
             k / 2 * (spring_[i] * v_[i] - link_[i - 1] * v_[i - 1] - link_[i] * v_[i + 1]) +
             off * w[i - 1] / pivot[i - 1];
    }
    for (std::size_t i = last - 1; i > 0; --i) w[i] = (w[i] + k * k / 4 * link_[i] * w[i + 1]) / pivot[i];
    for (std::size_t i = 1; i < last; ++i) {
      v_[i] += k * w[i];
      rate_[i] = 2 * w[i] - rate_[i];
    }
  }

  std::vector<double> x_, v_, rate_, mass_, drag_, spring_, link_;
  double t_ = 0;
};

Modes modesOf(const Step& step) {
  const RunMesh& mesh = *step.value.system->mesh;
  const Quadrature rule(mesh.geometry, 16, mesh.setting.workers);
  const Space space(rule, mesh.opposite, mesh.layout, mesh.setting.degree);
  const Samples values = sample({space, step.value.solution});
  Modes u{};
  for (int cell = 0; cell < rule.cells(); ++cell) {
    for (int q = 0; q < rule.points(); ++q) {
      const Point place = CellMap(*mesh.geometry, cell, rule.rule().points[q]).position;
      std::array<Point, modes> sines;
      for (int i = 0; i < modes; ++i)
        sines[i] = {std::sin((i + 1) * pi * place.x), std::sin((i + 1) * pi * place.y)};
      // A Difference subtracts its discrete part.
      for (int m = 0; m < modes * modes; ++m)
        u[m] -= 2 * rule.weightAt(cell, q) * values(cell, q) * sines[m / modes].x * sines[m % modes].y;
    }
  }
  return u;
}

struct Tally {
  int guaranteed = 0;
  int needed = 0;  ///< runs whose bound would be below the error without `unseen`
  QString fault;
};

/// By Bessel's inequality, the distance of the first modes is at most the error. `slack` is that of the
/// truth.
template <class Hidden>
void check(unsigned seed, double slack, Tally& tally) {
  Random random(seed);
  Hidden hidden(random);
  const Problem& problem = hidden.problem;
  const auto [rows, info] = solve(problem);
  Workers workers;
  const Setting setting(problem, workers);
  SystemStore systems(setting);
  LevelMeshes meshes(problem, setting, systems);
  Run run(systems, meshes.at(0), std::nullopt, {});
  bool needed = false;
  for (const HistoryRow& row : rows) {
    if (row.step() > 0)
      run.advance({row.step(), row.time(), row[Quantity::k]}, meshes.at(row.time()), PerCell::skip);
    const Modes truth = hidden.at(row.time());
    const Modes computed = modesOf(run.step());
    double error = 0;
    for (int m = 0; m < modes * modes; ++m) error = std::hypot(error, truth[m] - computed[m]);
    error = error * (1 - 1e-6) - slack;
    needed = needed || row[Quantity::boundSharp] - row[Quantity::unseen] < error;
    const bool boundLies =
        info.guaranteed() && !(std::min(row[Quantity::bound], row[Quantity::boundSharp]) >= error);
    const bool bandLies = info.enclosure && info.enclosure->guaranteed &&
                          !(row[Quantity::distance] + row[Quantity::radius] >= error);
    if (boundLies || bandLies)
      tally.fault = QString("seed %1, step %2, error %3").arg(seed).arg(row.step()).arg(error);
  }
  tally.guaranteed += info.guaranteed() && (!info.enclosure || info.enclosure->guaranteed) ? 1 : 0;
  tally.needed += needed ? 1 : 0;
}

template <class Hidden>
void checkMany(int trials, double slack) {
  if (qEnvironmentVariableIsSet("WAVEBOUND_TRIALS"))
    trials = qEnvironmentVariableIntValue("WAVEBOUND_TRIALS");
  Tally tally;
  for (int seed = 0; seed < trials; ++seed) check<Hidden>(seed, slack, tally);
  qInfo("Of %d runs, %d are guaranteed, and %d need the term", trials, tally.guaranteed, tally.needed);
  QCOMPARE(tally.fault, "");
  QVERIFY(tally.guaranteed >= 0.9 * trials && tally.needed >= trials / 5);
}

}  // namespace

class HiddenTest : public QObject {
  Q_OBJECT

 private slots:
  void noGuaranteedRowIsWrongWithFeaturesHiddenInTheData() { checkMany<HiddenInData>(40, 1e-9); }
  void norWithFeaturesInAllTheDataAtOnce() { checkMany<HiddenInAllData>(8, 1e-9); }
  void norWithFeaturesHiddenInTheCoefficients() { checkMany<HiddenInCoefficient>(20, 2e-5); }
};

QTEST_GUILESS_MAIN(HiddenTest)
#include "hidden_test.moc"
