#pragma once

#include <filesystem>
#include <memory>
#include <string>

#include "solver/simulation/frame.h"

namespace wavebound {

/// The text of a .vtu file with the mesh alone.
std::string meshToVtu(const Mesh& mesh);

struct Modes;

/// The same with the point arrays mode1, mode2, …
std::string modesToVtu(const Modes& modes);

/// Writes frames as .vtu files with a .pvd that lists them. Nothing that exists is touched before commit(),
/// and without it nothing is left behind. Throws OutputError.
class FieldSeriesWriter {
 public:
  explicit FieldSeriesWriter(const std::filesystem::path& pvdFile);
  ~FieldSeriesWriter();

  /// A frame of step 0 starts the series again.
  void add(const Frame& frame);
  void commit();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace wavebound
