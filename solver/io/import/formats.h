#pragma once

#include "solver/io/import/domain_import.h"
#include "solver/io/import/scanner.h"

/// Each format has a test and a reader in a file of its own, and a row in the table of domain_import.cpp.
namespace wavebound::importing {

bool isGmsh(const Source& source);
ImportedDomain readGmsh(const Source& source);

bool isTriangle(const Source& source);
ImportedDomain readTriangle(const Source& source);

bool isFreeFem(const Source& source);
ImportedDomain readFreeFem(const Source& source);

bool isMedit(const Source& source);
ImportedDomain readMedit(const Source& source);

bool isMfem(const Source& source);
ImportedDomain readMfem(const Source& source);

bool isLegacyVtk(const Source& source);
ImportedDomain readLegacyVtk(const Source& source);

bool isVtu(const Source& source);
ImportedDomain readVtu(const Source& source);

bool isSvg(const Source& source);
ImportedDomain readSvg(const Source& source);

bool isDxf(const Source& source);
ImportedDomain readDxf(const Source& source);

bool isPointList(const Source& source);
ImportedDomain readPointList(const Source& source);

}  // namespace wavebound::importing
