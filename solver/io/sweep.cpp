#include "solver/io/sweep.h"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "solver/base/errors.h"
#include "solver/base/text.h"
#include "solver/formula/spelling.h"
#include "solver/io/json.h"
#include "solver/io/json_entry.h"
#include "solver/io/problem_file.h"
#include "solver/problem/keys.h"

namespace wavebound {
namespace {

std::string trimmed(std::string_view text) {
  const std::size_t first = text.find_first_not_of(' ');
  if (first == std::string_view::npos) return {};
  return std::string(text.substr(first, text.find_last_not_of(' ') + 1 - first));
}

/// A separator within brackets or quotes belongs to its value, as in if(x<1,0,1) or [4,4].
std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> parts;
  int depth = 0;
  bool quoted = false;
  std::size_t begin = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char letter = text[at];
    if (letter == '"') quoted = !quoted;
    if (quoted) continue;
    if (letter == '(' || letter == '[' || letter == '{') ++depth;
    if (letter == ')' || letter == ']' || letter == '}') --depth;
    if (letter != separator || depth > 0) continue;
    parts.push_back(trimmed(text.substr(begin, at - begin)));
    begin = at + 1;
  }
  parts.push_back(trimmed(text.substr(begin)));
  return parts;
}

struct Range {
  double low = 0;
  double high = 0;
  double count = 0;
};

Range readRange(const std::vector<std::string>& parts, const std::string& place) {
  const std::string advice = "Write a range as LOW:HIGH:COUNT, such as 1:2:11, with a count of at least 2.";
  if (parts.size() != 3) throw InputError(place, advice);
  const auto number = [&](const std::string& part) {
    try {
      const Json text(part);
      return JsonEntry(text).number();
    } catch (const InputError&) {
      throw InputError(place, quote(part) + " is not a number. " + advice);
    }
  };
  const Range range{number(parts[0]), number(parts[1]), number(parts[2])};
  if (range.count < 2 || range.count != std::floor(range.count)) throw InputError(place, advice);
  return range;
}

/// Twelve digits make 0.3 of 0.30000000000000004. A key that counts gets each whole number once.
std::vector<std::string> valuesOf(const Range& range, const std::string& key) {
  const Key* declared = findKey(key);
  const bool whole = declared != nullptr && declared->member.type == KeyMember::Type::count;
  std::vector<std::string> values;
  for (int i = 0; i < static_cast<int>(range.count); ++i) {
    const double value = (range.low * (range.count - 1 - i) + range.high * i) / (range.count - 1);
    values.push_back(whole ? exactNumber(std::round(value)) : formatNumber(value, 12));
  }
  if (whole) values.erase(std::unique(values.begin(), values.end()), values.end());
  return values;
}

}  // namespace

std::vector<Variation> parseVariations(std::span<const std::string> texts) {
  std::vector<Variation> variations;
  double runs = 1;
  for (const std::string& text : texts) {
    const std::string place = "--vary " + quote(text);
    const std::size_t equals = text.find('=');
    Variation variation{trimmed(std::string_view(text).substr(0, equals))};
    const std::string values = equals == std::string::npos ? "" : trimmed(text.substr(equals + 1));
    if (variation.key.empty() || values.empty())
      throw InputError(place, "Write KEY=A,B,C or KEY=LOW:HIGH:COUNT, such as mesh.degree=1,2,3.");
    if (std::ranges::count(variations, variation.key, &Variation::key) > 0)
      throw InputError(place, "This key is varied twice. Give all its values in one list.");
    variation.values = split(values, ',');
    double count = static_cast<double>(variation.values.size());
    if (const std::vector<std::string> parts = split(values, ':'); parts.size() > 1) {
      const Range range = readRange(parts, place);
      if (range.count <= mostRunsOfSweep) variation.values = valuesOf(range, variation.key);
      count = range.count <= mostRunsOfSweep ? static_cast<double>(variation.values.size()) : range.count;
    }
    if (std::ranges::count(variation.values, "") > 0)
      throw InputError(place,
                       "A value is missing between two commas, or at an end. Write null to unset the key.");
    runs *= count;
    variations.push_back(std::move(variation));
  }
  if (runs <= mostRunsOfSweep) return variations;
  throw InputError("",
                   "This sweep has " + (runs < 1e15 ? formatCount(std::llround(runs)) : formatNumber(runs)) +
                       " runs, and the limit is " + formatCount(mostRunsOfSweep) + ". Take fewer values.");
}

std::vector<SweepRun> planSweep(const Problem& problem, std::span<const Variation> variations) {
  std::vector<SweepRun> runs(1);
  for (const Variation& variation : variations) {
    std::vector<SweepRun> longer;
    for (const SweepRun& run : runs) {
      for (const std::string& value : variation.values) longer.emplace_back(run).values.push_back(value);
    }
    runs = std::move(longer);
  }
  for (SweepRun& run : runs) {
    std::vector<std::string> overrides;
    overrides.reserve(variations.size());
    for (std::size_t i = 0; i < variations.size(); ++i)
      overrides.push_back(variations[i].key + "=" + run.values[i]);
    try {
      run.problem = withOverrides(problem, overrides);
    } catch (const InputError& error) {
      run.outcome = RunOutcome{.failure = error.what()};
    }
  }
  if (std::ranges::none_of(runs, [](const SweepRun& run) { return run.problem.has_value(); }))
    throw InputError("", runs.front().outcome->failure);
  return runs;
}

}  // namespace wavebound
