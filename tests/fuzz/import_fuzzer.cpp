// One importer, chosen by the macros RECOGNISES and FILE_NAME.
#include "solver/io/import/formats.h"
#include "solver/mesh/statistics.h"
#include "solver/problem/base_mesh.h"
#include "tests/fuzz/fuzzer.h"

using namespace wavebound;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  return fuzz(data, size, [](std::string_view bytes) {
    if (!importing::RECOGNISES(importing::Source(FILE_NAME, std::string(bytes)))) return;
    const Domain domain = importDomain(FILE_NAME, std::string(bytes)).domain;
    require(domain.shapes.empty() != (domain.mesh == nullptr), "an import gives shapes or a mesh");
    const Mesh mesh = makeBaseMesh(domain, {.size = 1e30});
    for (int cell = 0; cell < mesh.cellCount(); ++cell)
      require(cellArea(mesh, cell) > 0, "cells have an area");
    require(measure(mesh).pieces > 0, "a mesh has a piece");
  });
}
