#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "solver/problem/problem.h"

namespace wavebound {

/// Opens the window, on `file` if one is given, and returns the exit status when it closes. Throws InputError
/// for a bad file, and std::runtime_error with one sentence if there is no display or no usable OpenGL.
int runWindow(const std::filesystem::path& file, bool startRun);

enum class RenderView { field, indicator, plot, panels };

struct RenderRequest {
  RenderView view = RenderView::field;
  std::filesystem::path out;   ///< .png; a plot may also be .svg or .pdf
  std::optional<double> time;  ///< unset: the end
  int width = 1200;
  int height = 900;
  std::string term;  ///< the column name of the indicator to show; empty for the elliptic one
  bool dark = false;
  bool axes = false;
};

/// Runs the problem and saves a picture. Throws as runWindow does, and OutputError.
void renderPicture(const Problem& problem, const RenderRequest& request);

}  // namespace wavebound
