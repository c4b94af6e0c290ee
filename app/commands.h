#pragma once

#include "app/arguments.h"

namespace wavebound::cli {

enum ExitStatus { done = 0, failed = 1, badInput = 2 };

/// Each returns an ExitStatus or throws.
int openWindow(const Arguments& arguments);
int runProblem(const Arguments& arguments);
int describeMesh(const Arguments& arguments);
int studyConvergence(const Arguments& arguments);
int sweepSettings(const Arguments& arguments);
int listModes(const Arguments& arguments);
int listExamples(const Arguments& arguments);
int renderView(const Arguments& arguments);

}  // namespace wavebound::cli
