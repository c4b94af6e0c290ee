#include "solver/io/input_file.h"

#include <array>
#include <bit>
#include <boost/locale/utf.hpp>
#include <cerrno>
#include <cstdint>
#include <cstring>
#include <fstream>

#include "solver/base/errors.h"
#include "solver/base/limits.h"
#include "solver/base/os.h"
#include "solver/base/text.h"

namespace wavebound {
namespace {

namespace utf = boost::locale::utf;

/// An empty text with room for a file. In huge pages, since faulting in small ones takes longer than reading.
std::string roomFor(std::size_t size) {
  std::string text;
  text.reserve(size);
  os::preferHugePages(text.data(), size);
  return text;
}

enum class Encoding { narrow, utf16Little, utf16Big, utf32Little, utf32Big };

/// UTF-16 or UTF-32, by the byte-order mark or, without one, by the zeros that pad ASCII characters.
Encoding encodingOf(std::string_view bytes) {
  using namespace std::string_view_literals;
  std::string zeros;
  for (const char byte : bytes.substr(0, 4)) zeros += byte == 0 ? '0' : 'x';
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return Encoding::utf32Little;
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return Encoding::utf32Big;
  if (bytes.starts_with("\xFF\xFE")) return Encoding::utf16Little;
  if (bytes.starts_with("\xFE\xFF")) return Encoding::utf16Big;
  if (zeros == "x0x0") return Encoding::utf16Little;
  if (zeros == "0x0x") return Encoding::utf16Big;
  if (zeros == "x000") return Encoding::utf32Little;
  return zeros == "000x" ? Encoding::utf32Big : Encoding::narrow;
}

bool isCharacter(utf::code_point code) { return code != utf::illegal && code != utf::incomplete; }

bool isUtf8(std::string_view bytes) {
  const char* const end = bytes.data() + bytes.size();
  for (const char* at = bytes.data(); at != end;) {
    // Nearly all of a large file is ASCII.
    std::uint64_t eight = 0x80;
    if (end - at >= 8) std::memcpy(&eight, at, 8);
    if ((eight & 0x8080808080808080) == 0) {
      at += 8;
    } else if (!isCharacter(utf::utf_traits<char>::decode(at, end))) {
      return false;
    }
  }
  return true;
}

/// UTF-8 from the characters that `next` reads, which moves its pointer on. Each takes at least `unit` bytes.
template <class Next>
std::string transcoded(std::string_view bytes, std::size_t unit, const Next& next) {
  std::string text = roomFor(bytes.size() + bytes.size() / 8);
  const char* const end = bytes.data() + bytes.size() / unit * unit;
  std::array<char, 1 << 12> piece{};
  for (const char* at = bytes.data(); at != end;) {
    char* out = piece.data();
    while (at != end && out <= piece.data() + piece.size() - utf::utf_traits<char>::max_width)
      out = utf::utf_traits<char>::encode(next(at, end), out);
    text.append(piece.data(), out - piece.data());
  }
  return text;
}

template <class Unit, std::endian order>
std::string fromWide(std::string_view bytes) {
  constexpr int size = sizeof(Unit);
  const auto unitAt = [](const char* at) {
    std::uint32_t value = 0;
    for (int i = 0; i < size; ++i)
      value = value << 8 | static_cast<std::uint8_t>(at[order == std::endian::big ? i : size - 1 - i]);
    return static_cast<Unit>(value);
  };
  if (bytes.size() >= size && unitAt(bytes.data()) == u'\uFEFF') bytes.remove_prefix(size);
  return transcoded(bytes, size, [&](const char*& at, const char* end) -> utf::code_point {
    const std::array<Unit, 2> units{unitAt(at), end - at > size ? unitAt(at + size) : Unit()};
    const Unit* read = units.data();
    const utf::code_point code = utf::utf_traits<Unit>::decode(read, units.data() + units.size());
    at += isCharacter(code) ? (read - units.data()) * size : size;
    return isCharacter(code) ? code : U'\uFFFD';
  });
}

/// Windows-1252 is Latin-1 but for the 32 characters from 0x80.
std::string fromWindows1252(std::string_view bytes) {
  static constexpr std::u16string_view block = u"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
  static_assert(block.size() == 32);
  return transcoded(bytes, 1, [](const char*& at, const char*) -> utf::code_point {
    const auto byte = static_cast<std::uint8_t>(*at++);
    return byte >= 0x80 && byte < 0xA0 ? block[byte - 0x80] : byte;
  });
}

std::string toUtf8(std::string bytes) {
  switch (encodingOf(bytes)) {
    case Encoding::utf16Little:
      return fromWide<char16_t, std::endian::little>(bytes);
    case Encoding::utf16Big:
      return fromWide<char16_t, std::endian::big>(bytes);
    case Encoding::utf32Little:
      return fromWide<char32_t, std::endian::little>(bytes);
    case Encoding::utf32Big:
      return fromWide<char32_t, std::endian::big>(bytes);
    case Encoding::narrow:
      break;
  }
  if (!isUtf8(bytes)) return fromWindows1252(bytes);
  return bytes;
}

/// Without branches, since a drawing has a line end every few bytes.
void unifyLineEnds(std::string& text) {
  const std::size_t first = text.find('\r');
  if (first == std::string::npos) return;
  char* kept = text.data() + first;
  const char* const end = text.data() + text.size();
  for (const char* at = kept; at != end; ++at) {
    const bool isReturn = *at == '\r';
    *kept = isReturn ? '\n' : *at;
    kept += 1 - static_cast<int>(isReturn) * static_cast<int>(at[1] == '\n');
  }
  text.resize(kept - text.data());
}

}  // namespace

std::string readBytes(const std::filesystem::path& file) {
  const auto refuse = [&](const std::string& cause) { return InputError(os::textOf(file), cause); };
  std::error_code error;
  const auto status = std::filesystem::status(file, error);
  if (status.type() == std::filesystem::file_type::not_found) {
    throw refuse("There is no such file. Check the name and the folder.");
  }
  if (std::filesystem::is_directory(status)) throw refuse("This is a folder. Choose a file in it.");
  if (!error && !std::filesystem::is_regular_file(status)) {
    throw refuse("This is a device or a pipe. Save its contents as a file first.");
  }
  const std::uintmax_t size = std::filesystem::file_size(file, error);
  if (error) throw refuse("The file cannot be read: " + error.message() + ".");
  if (size > limits::fileBytes) {
    throw refuse("The file has " + formatCount(static_cast<std::int64_t>(size >> 20)) +
                 " MiB, and the limit is " + formatCount(limits::fileBytes >> 20) +
                 " MiB. Use a coarser mesh, or a binary format.");
  }
  std::ifstream stream(file, std::ios::binary);
  if (!stream) throw refuse("The file cannot be read: " + std::generic_category().message(errno) + ".");
  std::string bytes = roomFor(size);
  bytes.resize(size);
  if (!stream.read(bytes.data(), std::ssize(bytes)))
    throw refuse("The file could not be read to its end. Try again.");
  return bytes;
}

bool isUnicode(std::string_view bytes) { return encodingOf(bytes) != Encoding::narrow || isUtf8(bytes); }

std::string decodeText(std::string bytes) {
  constexpr std::string_view byteOrderMark = "\xEF\xBB\xBF";
  std::size_t start = 0;
  while (std::string_view(bytes).substr(start).starts_with(byteOrderMark)) start += byteOrderMark.size();
  bytes.erase(0, start);
  std::string text = toUtf8(std::move(bytes));
  unifyLineEnds(text);
  // DOS ended its text files with Ctrl-Z.
  if (text.ends_with('\x1A')) text.pop_back();
  return text;
}

}  // namespace wavebound
