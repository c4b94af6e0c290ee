#pragma once

#include <pugixml.hpp>

#include "solver/io/import/scanner.h"

namespace wavebound::importing {

/// Parses `text`, which starts as the source does. Entities are not expanded, and nothing is fetched.
inline void parseXml(const Source& source, std::string_view text, pugi::xml_document& document) {
  const auto result =
      document.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
  if (result) return;
  if (static_cast<std::size_t>(result.offset) + 2 >= text.size() || !trimmed(text).ends_with('>')) {
    source.refuseCutShort();
  }
  source.refuseAt(result.offset, "The XML is broken: " + lowerCase(result.description()) +
                                     ". Correct it, or export the file again.");
}

}  // namespace wavebound::importing
