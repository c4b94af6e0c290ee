#include "solver/problem/time_grid.h"

#include <cmath>

#include "solver/base/errors.h"
#include "solver/base/limits.h"
#include "solver/base/text.h"
#include "solver/formula/interval.h"
#include "solver/problem/wave_data.h"

namespace wavebound {
namespace {

/// What is left of the interval after a step is rounding, if it is at most this share of the step.
constexpr double sliver = 1e-6;

/// Times whose squares and cubes, and their reciprocals, stay far inside the range of a double.
constexpr double shortestTime = 1e-60;
constexpr double longestTime = 1e60;

[[noreturn]] void refuseCount(const std::string& key, const std::string& remedy) {
  throw InputError(
      key, "There would be more than the limit of " + formatCount(limits::steps) + " steps. " + remedy);
}

void requireTimeInRange(const std::string& key, double time) {
  if (time >= shortestTime && time <= longestTime) return;
  throw InputError(key, "Times and steps must lie between " + formatNumber(shortestTime) + " and " +
                            formatNumber(longestTime) + ", and this is " + formatNumber(time) +
                            ". Choose other units.");
}

TimeGrid fromNodes(const TimeSettings& time) {
  const std::vector<double>& nodes = time.nodes;
  const auto refuse = [](const std::string& cause) { return InputError("time.nodes", cause); };
  if (time.steps != 0 || !isBlank(time.step)) {
    throw refuse("The nodes already set the steps. Remove time.steps and time.step, or the nodes.");
  }
  if (nodes.size() < 2 || nodes.front() != 0) {
    throw refuse("List at least two times, starting from 0, such as [0, 0.1, 0.25].");
  }
  if (std::ssize(nodes) - 1 > limits::steps) refuseCount("time.nodes", "List fewer nodes.");
  for (std::size_t n = 1; n < nodes.size(); ++n) {
    if (!(nodes[n] > nodes[n - 1])) {
      throw refuse("The times must increase, but " + formatNumber(nodes[n], 10) + " follows " +
                   formatNumber(nodes[n - 1], 10) + ". Sort them and remove repeats.");
    }
    if (const double k = nodes[n] - nodes[n - 1]; k < shortestTime || k > longestTime) {
      requireTimeInRange("time.nodes", k);
    }
  }
  if (time.end != 0 && time.end != nodes.back()) {
    throw InputError("time.end", "The nodes end at " + formatNumber(nodes.back(), 10) + ". Remove time.end.");
  }
  return TimeGrid(nodes);
}

/// Calls `visit` with t¹, …, t^N, where kₙ = step(tⁿ⁻¹).
template <class Visit>
void march(const Formula& step, double end, const Visit& visit) {
  double now = 0;
  for (int count = 1; now < end; ++count) {
    if (count > limits::steps) refuseCount("time.step", "Choose a larger step.");
    const double k = step(0, 0, now);
    if (!(k >= shortestTime) || std::isinf(k) || now + k == now) {
      const std::string need = k > 0 && std::isfinite(k) ? "long enough to move t on" : "positive and finite";
      throw InputError("time.step", "The step must be " + need + ", but at t = " + formatNumber(now) +
                                        " it is " + formatNumber(k) + ". Change the formula.");
    }
    now = now + k * (1 + sliver) >= end ? end : now + k;
    visit(now);
  }
}

TimeGrid fromFormula(const Problem& problem) {
  const double end = problem.time.end;
  const Formula step = compileFormula(problem, "time.step", problem.time.step);
  if (step.dependsOn(Variable::x) || step.dependsOn(Variable::y)) {
    throw InputError("time.step", "The step is the same everywhere. Write it with t alone, without x and y.");
  }
  const double longest = enclose(step, {}, {}, {0, end}).values.high;
  if (longest > 0 && end / longest > limits::steps + sliver)
    refuseCount("time.step", "Choose a larger step.");
  if (const auto k = step.constant(); k && *k > 0) {
    const double count = std::round(end / *k);
    if (count >= 1 && std::abs(end / *k - count) <= sliver) return {end, static_cast<int>(count)};
  }
  // Count first, so that too many steps are refused before their memory is taken.
  std::size_t count = 0;
  march(step, end, [&](double) { ++count; });
  std::vector<double> nodes{0};
  nodes.reserve(count + 1);
  march(step, end, [&](double time) { nodes.push_back(time); });
  return TimeGrid(std::move(nodes));
}

}  // namespace

TimeGrid::TimeGrid(double end, int steps) : end_(end), steps_(steps) {}

TimeGrid::TimeGrid(std::vector<double> nodes)
    : end_(nodes.back()), steps_(static_cast<int>(nodes.size()) - 1), nodes_(std::move(nodes)) {}

double TimeGrid::time(int n) const {
  if (!nodes_.empty()) return nodes_[n];
  return n == steps_ ? end_ : end_ * n / steps_;
}

double TimeGrid::step(int n) const { return nodes_.empty() ? end_ / steps_ : nodes_[n] - nodes_[n - 1]; }

TimeGrid makeTimeGrid(const Problem& problem) {
  const TimeSettings& time = problem.time;
  if (!time.nodes.empty()) return fromNodes(time);
  if (!(time.end > 0)) throw InputError("time.end", "Give a positive end time, such as 1.");
  requireTimeInRange("time.end", time.end);
  if (!isBlank(time.step)) {
    if (time.steps != 0) throw InputError("time.step", "Give either time.steps or time.step, not both.");
    return fromFormula(problem);
  }
  if (time.steps < 1) {
    throw InputError("time.steps", "Give a number of steps of at least 1, or a formula in time.step.");
  }
  if (time.steps > limits::steps) refuseCount("time.steps", "Take fewer.");
  return {time.end, time.steps};
}

}  // namespace wavebound
