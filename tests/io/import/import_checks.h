#pragma once

#include <QTest>

#include "solver/base/errors.h"
#include "solver/geometry/region.h"
#include "solver/io/import/domain_import.h"
#include "solver/mesh/statistics.h"
#include "solver/problem/base_mesh.h"

namespace wavebound {

inline std::filesystem::path domainFixture(const QString& name) {
  return (qEnvironmentVariable("WAVEBOUND_SOURCE_DIR", ".") + "/tests/io/domains/" + name).toStdString();
}

/// Of a loaded mesh, or of a coarse mesh of the shapes.
inline MeshStatistics statisticsOf(const ImportedDomain& imported) {
  const Domain& domain = imported.domain;
  if (domain.mesh) return measure(*domain.mesh);
  return measure(makeBaseMesh(domain, {.size = 20 * defaultMeshSize(domain.shapes)}));
}

inline QString notesOf(const ImportedDomain& imported) {
  QString all;
  for (const std::string& note : imported.notes) all += QString::fromStdString(note) + " ";
  return all;
}

/// The message with which the file is refused, or nothing if it is read.
inline QString refusalOf(const std::filesystem::path& file, const QByteArray& bytes) {
  try {
    importDomain(file, bytes.toStdString());
  } catch (const InputError& error) {
    return error.what();
  }
  return {};
}

}  // namespace wavebound
