#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace wavebound {

/// A whole regular file. Throws InputError if it cannot be read or passes the size limit.
std::string readBytes(const std::filesystem::path& file);

/// UTF-8 without a byte-order mark, from UTF-8, UTF-16, UTF-32 or Windows-1252. Line ends become "\n".
std::string decodeText(std::string bytes);

/// False where decodeText has to assume Windows-1252.
bool isUnicode(std::string_view bytes);

}  // namespace wavebound
