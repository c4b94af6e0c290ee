#include "tests/solver/bounds/random_problem.h"

#include <cmath>
#include <numbers>

#include "solver/base/text.h"
#include "solver/problem/schemes.h"

namespace wavebound::testing {
namespace {

std::string text(double value) { return "(" + formatNumber(value, 17) + ")"; }

}  // namespace

RandomProblem::RandomProblem(unsigned seed, Scheme scheme, EllipticKind estimator) : random_(seed) {
  problem.mesh.degree = 1 + pick(4);
  constexpr std::array makers{&RandomProblem::makeConvexPolygon, &RandomProblem::makeWalls,
                              &RandomProblem::makeJump, &RandomProblem::makeCorner};
  static_assert(makers.size() == families);
  (this->*makers[seed % families])();

  const SchemeTraits& traits = traitsOf(scheme);
  if (const std::string pace = number(1, 9), levels = number(1, 3); pick(3) > 0 && traits.changesMesh)
    problem.mesh.level = "if(abs(x-sin(" + pace + "*t))<0.4," + levels + ",0)";
  const double typicalStep = std::exp(between(-5, -1.5));
  problem.time.nodes = {0};
  for (int n = 0; n < 8; ++n)
    problem.time.nodes.push_back(problem.time.nodes.back() + typicalStep * between(0.3, 1.7));
  problem.method = {scheme, static_cast<Projection>(pick(3)),
                    static_cast<Forcing>(pick(traits.takesMeanForcing ? 2 : 1))};
  if (!traits.betas.empty()) problem.method.beta = std::array{0.25, 0.25, 1.0 / 12, 0.0, 0.5}[pick(5)];
  problem.estimator.elliptic = estimator;
}

std::string RandomProblem::number(double low, double high) { return text(between(low, high)); }

std::string RandomProblem::damping() {
  const std::string size = text(std::exp(between(-1, 4)));
  return std::array<std::string, 3>{"0", size, size + "*(1+sin(3*x+y))"}[pick(3)];
}

void RandomProblem::makeConvexPolygon() {
  const int corners = 3 + pick(4);
  const double width = between(0.5, 1.5);
  std::vector<Point> vertices;
  for (int i = 0; i < corners; ++i) {
    const double angle = 2 * std::numbers::pi * (i + between(0, 0.4)) / corners;
    vertices.push_back({width * std::cos(angle), std::sin(angle)});
  }
  problem.domain.shapes = {{Polygon{vertices}}};
  // The product of the distances to the sides vanishes on the boundary.
  for (int i = 0; i < corners; ++i) {
    const Point from = vertices[i];
    const Point along = vertices[(i + 1) % corners] - from;
    solution +=
        "(" + text(along.x) + "*(y-" + text(from.y) + ")-" + text(along.y) + "*(x-" + text(from.x) + "))*";
  }
  solution += "cos(" + number(0, 6);
  solution += "*t+" + number(-2, 2);
  solution += pick(2) == 0 ? "*x+" : "*y*t+";
  problem.data.exact = solution += number(0, 3) + ")";
  problem.data.a = number(0.3, 3);
  if (pick(2) == 0) problem.data.a += "*(1+" + number(0, 0.4) + "*sin(x+2*y))";
  problem.mesh.size = between(0.4, 0.9);
  problem.mesh.refine = 1;
}

// A wave that travels at the medium's speed leaves through the right wall, which is open. Its envelope
// vanishes to second order on the left, where any wall will do.
void RandomProblem::makeWalls() {
  problem.domain.shapes = {{Rectangle{{0, 0}, {1, 1}}}};
  problem.mesh.grid = {2 + pick(4), 2 + pick(3)};
  const bool freeSides = pick(2) == 0;
  problem.walls = {{freeSides ? WallKind::free : WallKind::fixed},
                   {WallKind::open, "x>0.999"},
                   {static_cast<WallKind>(pick(3)), "x<0.001"}};
  const std::string speed = number(0.5, 2);
  problem.data.a = speed + "^2";
  problem.data.damping = damping();
  solution = std::string(freeSides ? "(2+cos(pi*y))" : "sin(pi*y)") + "*sin(pi*x/2)^2*cos(" + number(0, 7);
  problem.data.exact = solution += "*(x-" + speed + "*t)+" + number(0, 3) + ")";
}

// A mode that vanishes on the interface, over a, is continuous there and so is its flux.
void RandomProblem::makeJump() {
  problem.domain.shapes = {{Rectangle{{0, 0}, {1, 1}}}};
  problem.mesh.grid = {2 + 2 * pick(3), 2 + pick(3)};
  const bool freeSides = pick(2) == 0;
  if (freeSides) problem.walls = {{WallKind::free, "0<x<1"}};
  problem.data.a = number(0.5, 2);
  problem.data.damping = damping();
  const std::string otherA = text(std::exp(between(-2.5, 2.5)));
  problem.media = {{.shape = Shape{Rectangle{{0.5, -1}, {2, 2}}}, .a = otherA, .damping = damping()}};
  const std::string a = "if(x<0.5," + problem.data.a + "," + otherA + ")";
  const std::string c = "if(x<0.5," + problem.data.damping + "," + problem.media[0].damping + ")";
  const std::string mode = std::string("sin(2*pi*x)*") + (freeSides ? "cos(pi*y)" : "sin(pi*y)");
  const std::string omega = number(0, 6);
  const std::string phase = "(" + omega + "*t+" + number(0, 3) + ")";
  problem.data.u0 = solution = mode + "/" + a + "*cos" + phase;
  problem.data.u1 = "-" + omega + "*" + mode + "/" + a + "*sin" + phase;
  problem.data.f = c + "*" + problem.data.u1 + "+(5*pi^2*" + a + "-" + omega + "^2)*" + solution;
}

// r^⅔ sin(⅔θ) on the L-shape.
void RandomProblem::makeCorner() {
  problem.domain.shapes = {{Rectangle{{-1, -1}, {1, 1}}}, {Rectangle{{0, -1}, {1, 0}}, Operation::subtract}};
  problem.mesh.size = between(0.45, 0.9);
  problem.mesh.corners = 3 * pick(2);
  problem.data.damping = damping();
  solution = "(x^2+y^2)^(1/3)*cos(2/3*atan2(-x-y,y-x))*(1-x^2)*(1-y^2)*cos(" + number(0, 6);
  problem.data.exact = solution += "*t+" + number(0, 3) + ")";
}

}  // namespace wavebound::testing
