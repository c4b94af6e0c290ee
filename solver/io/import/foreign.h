#pragma once

#include "solver/io/import/domain_import.h"
#include "solver/io/import/scanner.h"

/// Kinds of file that are often tried and cannot be read. A refusal names the kind and a way to convert it.
namespace wavebound::importing {

/// By its first bytes, before they are decoded as text.
void refuseForeignData(const std::filesystem::path& file, std::string_view bytes);

bool isForeign(const Source& source);
[[noreturn]] ImportedDomain refuseForeign(const Source& source);

bool isGeoScript(const Source& source);
[[noreturn]] ImportedDomain refuseGeoScript(const Source& source);

}  // namespace wavebound::importing
