#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace wavebound {

/// Whether the word is one of `words`, which are in lower case and parted by blanks. Case is ignored.
bool isAmongWords(std::string_view word, std::string_view words);

/// The candidate that `word` is another program's name for, or most likely a slip for; empty if none is near.
std::string nearestWord(std::string_view word, const std::vector<std::string>& candidates);

/// A user's text for a message: in quotes, on one line, and cut short if it is long.
std::string quote(std::string_view text);

/// "a, b or c", with `conjunction` before the last.
std::string listWords(const std::vector<std::string>& words, std::string_view conjunction);

/// The number of bytes in the first character of UTF-8 text that is not empty.
std::size_t characterSize(std::string_view text);

}  // namespace wavebound
