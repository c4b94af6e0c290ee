#pragma once

#include <pugixml.hpp>

#include "solver/io/import/scanner.h"

namespace wavebound::importing {

inline std::string_view localName(std::string_view name) { return name.substr(name.find(':') + 1); }

/// The next "<" from `start` on that is in no comment.
inline std::size_t nextXmlTag(std::string_view text, std::size_t start) {
  std::size_t at = text.find('<', start);
  while (at < text.size() && text.substr(at).starts_with("<!--")) at = text.find('<', text.find("-->", at));
  return at;
}

/// The name of the first element, without its prefix. Empty unless the text opens with a tag.
inline std::string_view xmlRoot(std::string_view text) {
  if (!trimmed(text).starts_with('<')) return {};
  for (std::size_t at = nextXmlTag(text, 0); at < text.size() - 1; at = nextXmlTag(text, at + 1)) {
    if (text[at + 1] != '?' && text[at + 1] != '!')
      return localName(text.substr(at + 1, text.find_first_of(" \t\n/>", at) - at - 1));
  }
  return {};
}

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
