#include "solver/formula/batch_evaluator.h"

#include <algorithm>
#include <memory>

#include "solver/base/simd.h"
#include "solver/formula/graph.h"
#include "solver/formula/vector_math.h"

namespace wavebound {

using namespace symbolic;

namespace {

/// Points in a register: a dozen registers fit the first-level cache.
constexpr int batchSize = 256;
/// The first registers have fixed roles. An operand that is the same at every point can be spread into the
/// register `spread` + its position.
enum Register { xRegister, yRegister, spread, firstFree = spread + 3 };

/// A register, or a number that is the same at every point.
struct Operand {
  int index = 0;
  bool uniform = false;
};

struct Instruction {
  Op op = Op::add;
  std::array<Operand, 3> operands;
  int result = 0;
};

/// The same formula with its whole powers multiplied out.
Formula withoutIntegerPowers(const Formula& formula) {
  Graph graph;
  const auto multiply = [&](Id a, Id b) { return graph.verbatim(Op::multiply, a, b); };
  return graph.extract(graph.insert(formula, [&](Op op, Id a, Id b, Id c) {
    if (op != Op::integerPower) return graph.verbatim(op, a, b, c);
    const int exponent = static_cast<int>(graph[b].value);
    const Id power = powerBySquaring(a, std::abs(exponent), multiply);
    return exponent < 0 ? graph.verbatim(Op::divide, graph.constant(1), power) : power;
  }));
}

/// The values of one batch of points at one time.
struct Machine {
  double* registers;
  const double* uniforms;
  int count;

  double* at(int index) const { return registers + static_cast<std::ptrdiff_t>(index) * batchSize; }

  const double* array(const Operand& operand, int position) const {
    if (!operand.uniform) return at(operand.index);
    std::fill_n(at(spread + position), count, uniforms[operand.index]);
    return at(spread + position);
  }

  template <class Element>
  void fill(double* __restrict out, const Element& element) const {
    const int padded = count / simd::lanes * simd::lanes;  // tells the compiler that there is no remainder
    for (int i = 0; i < padded; ++i) out[i] = element(i);
  }

  void runElementary(const Instruction& instruction) const {
    const Operand first = instruction.operands[0];
    const Operand second = instruction.operands[1];
    double* out = at(instruction.result);
    withElementary(instruction.op, [&](auto function) {
      if (first.uniform) {
        fill(out, [=, a = uniforms[first.index], b = at(second.index)](int i) { return function(a, b[i]); });
      } else if (second.uniform) {
        fill(out, [=, a = at(first.index), b = uniforms[second.index]](int i) { return function(a[i], b); });
      } else {
        fill(out, [=, a = at(first.index), b = at(second.index)](int i) { return function(a[i], b[i]); });
      }
    });
  }

  void run(const std::vector<Instruction>& instructions) const {
    simd::dispatch([&]<class Pack>() {
      for (const Instruction& instruction : instructions) {
        if (isElementary(instruction.op)) {
          runElementary(instruction);
          continue;
        }
        const double* a = array(instruction.operands[0], 0);
        const double* b = array(instruction.operands[1], 1);
        if (instruction.op == Op::select) {
          const double* c = array(instruction.operands[2], 2);
          fill(at(instruction.result), [=](int i) {
            const double yes = b[i];
            const double no = c[i];
            return a[i] != 0 ? yes : no;
          });
        } else {
          applyToArrays(instruction.op, a, b, at(instruction.result), count);
        }
      }
    });
  }
};

/// This thread's working memory, aligned to a cache line.
double* scratch(std::size_t size) {
  thread_local std::vector<double> memory;
  if (memory.size() < size + simd::lanes) memory.resize(size + simd::lanes);
  void* start = memory.data();
  std::size_t space = memory.size() * sizeof(double);
  return static_cast<double*>(std::align(sizeof(simd::Pack8), size * sizeof(double), start, space));
}

}  // namespace

struct BatchEvaluator::Program {
  std::vector<Node> uniforms;         ///< once a time; their operands index this list
  std::vector<Instruction> perPoint;  ///< once a point
  std::vector<Instruction> perTime;   ///< once a point and time
  Operand result;
  int registers = firstFree;

  explicit Program(const std::vector<Node>& nodes) {
    std::vector<Operand> places(nodes.size());
    std::vector<int> uses(nodes.size(), 0);
    for (std::size_t id = 0; id < nodes.size(); ++id) {
      for (const Id operand : nodes[id].operands) {
        if (operand != none) ++uses[operand];
      }
      if (nodes[id].op == Op::y) places[id].index = yRegister;
      if (nodes[id].dependsOnSpace()) continue;
      places[id] = {static_cast<int>(uniforms.size()), true};
      for (Id& operand : uniforms.emplace_back(nodes[id]).operands) {
        if (operand != none) operand = places[operand].index;
      }
    }
    std::vector<int> free;
    for (const bool timed : {false, true}) {
      for (std::size_t id = 0; id < nodes.size(); ++id) {
        const Node& node = nodes[id];
        if (node.op <= Op::t || !node.dependsOnSpace() || node.dependsOnTime() != timed) continue;
        if (free.empty()) free.push_back(registers++);
        Instruction instruction{.op = node.op, .result = free.back()};
        places[id].index = free.back();
        free.pop_back();
        for (std::size_t i = 0; i < node.operands.size() && node.operands[i] != none; ++i) {
          const Id operand = node.operands[i];
          const Operand place = instruction.operands[i] = places[operand];
          // What a later time reads again keeps its register.
          const bool spent = nodes[operand].dependsOnTime() == timed && --uses[operand] == 0;
          if (spent && !place.uniform && place.index >= firstFree) free.push_back(place.index);
        }
        (timed ? perTime : perPoint).push_back(instruction);
      }
    }
    result = places.back();
  }
};

BatchEvaluator::BatchEvaluator(const Formula& formula)
    : program_(std::make_shared<const Program>(withoutIntegerPowers(formula).expression().nodes)) {}

void BatchEvaluator::evaluate(std::span<const double> x, std::span<const double> y, double t,
                              double* values) const {
  evaluate(x, y, std::span(&t, 1), std::span(&values, 1));
}

void BatchEvaluator::evaluate(std::span<const double> x, std::span<const double> y,
                              std::span<const double> times, std::span<double* const> values) const {
  if (times.empty()) return;
  const Program& program = *program_;
  const std::size_t registerSpace = static_cast<std::size_t>(program.registers) * batchSize;
  const std::size_t uniformCount = program.uniforms.size();
  double* registers = scratch(registerSpace + times.size() * uniformCount);
  const auto uniformsAt = [&](std::size_t time) { return registers + registerSpace + time * uniformCount; };
  for (std::size_t j = 0; j < times.size(); ++j) {
    double* uniforms = uniformsAt(j);
    for (std::size_t i = 0; i < uniformCount; ++i)
      uniforms[i] = valueOf(program.uniforms[i], uniforms, {0, 0, times[j]});
  }

  for (std::size_t start = 0; start < x.size(); start += batchSize) {
    const int count = static_cast<int>(std::min<std::size_t>(batchSize, x.size() - start));
    Machine machine{registers, uniformsAt(0), simd::padded(count)};
    const auto load = [&](const double* from, double* to) {
      std::fill_n(std::copy_n(from, count, to), machine.count - count, from[0]);
    };
    load(&x[start], machine.at(xRegister));
    load(&y[start], machine.at(yRegister));
    machine.run(program.perPoint);
    for (std::size_t j = 0; j < times.size(); ++j) {
      machine.uniforms = uniformsAt(j);
      machine.run(program.perTime);
      std::copy_n(machine.array(program.result, 0), count, values[j] + start);
    }
  }
}

}  // namespace wavebound
