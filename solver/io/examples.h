#pragma once

#include <string>
#include <vector>

#include "solver/problem/problem.h"

namespace wavebound {

struct Example {
  std::string name;  ///< "standing-wave", from the resource ":/examples/02-standing-wave.json"
  std::string text;  ///< the problem file
  Problem problem;
};

/// The built-in lessons in teaching order. The first launch shows the first one.
const std::vector<Example>& builtInExamples();

}  // namespace wavebound
