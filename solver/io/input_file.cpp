#include "solver/io/input_file.h"

#include <QStringDecoder>
#include <QStringEncoder>
#include <cerrno>
#include <fstream>
#include <functional>
#include <memory>
#include <numeric>
#include <optional>

#ifdef __linux__
#include <sys/mman.h>
#endif

#include "solver/base/errors.h"
#include "solver/base/limits.h"
#include "solver/base/text.h"

namespace wavebound {
namespace {

/// An empty text with room for a file. In huge pages, since faulting in small ones takes longer than reading.
std::string roomFor(std::size_t size) {
  std::string text;
  text.reserve(size);
#ifdef __linux__
  constexpr std::size_t hugePage = std::size_t{2} << 20;
  void* start = text.data();
  if (std::align(hugePage, hugePage, start, size) != nullptr) madvise(start, size, MADV_HUGEPAGE);
#endif
  return text;
}

/// UTF-16 or UTF-32, by the byte-order mark or, without one, by the zeros that pad ASCII characters.
std::optional<QStringConverter::Encoding> wideEncoding(std::string_view bytes) {
  const auto marked = QStringConverter::encodingForData(QByteArrayView(bytes.data(), std::ssize(bytes)));
  if (marked) return marked == QStringConverter::Utf8 ? std::nullopt : marked;
  std::string zeros;
  for (const char byte : bytes.substr(0, 4)) zeros += byte == 0 ? '0' : 'x';
  if (zeros == "x0x0") return QStringConverter::Utf16LE;
  if (zeros == "0x0x") return QStringConverter::Utf16BE;
  if (zeros == "x000") return QStringConverter::Utf32LE;
  if (zeros == "000x") return QStringConverter::Utf32BE;
  return std::nullopt;
}

/// To UTF-8. Windows-1252 is Latin-1 but for the 32 characters from 0x80.
QByteArray fromWindows1252(QByteArrayView bytes) {
  constexpr std::u16string_view block = u"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
  static_assert(block.size() == 32);
  if (std::accumulate(bytes.begin(), bytes.end(), std::uint8_t{0}, std::bit_or<std::uint8_t>()) < 0x80)
    return bytes.toByteArray();
  QString text = QString::fromLatin1(bytes);
  for (QChar& character : text) {
    if (character.unicode() >= 0x80 && character.unicode() < 0xA0)
      character = block[character.unicode() - 0x80];
  }
  return text.toUtf8();
}

/// Converts piece by piece, so that a large file is never held as a QString too.
std::string transcoded(std::string_view bytes, const std::function<QByteArray(QByteArrayView)>& convert) {
  constexpr std::size_t pieceSize = 1 << 13;
  std::string text = roomFor(bytes.size() + bytes.size() / 8);
  for (std::size_t at = 0; at < bytes.size(); at += pieceSize) {
    const std::string_view piece = bytes.substr(at, pieceSize);
    const QByteArray converted = convert({piece.data(), std::ssize(piece)});
    text.append(converted.constData(), converted.size());
  }
  return text;
}

std::string toUtf8(std::string bytes) {
  if (const auto encoding = wideEncoding(bytes)) {
    QStringDecoder decode(*encoding);
    QStringEncoder encode(QStringConverter::Utf8);
    return transcoded(bytes,
                      [&](QByteArrayView piece) -> QByteArray { return encode(QString(decode(piece))); });
  }
  if (!isUnicode(bytes)) return transcoded(bytes, fromWindows1252);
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
  const auto refuse = [&](const std::string& cause) { return InputError(file.string(), cause); };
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

bool isUnicode(std::string_view bytes) {
  return wideEncoding(bytes) || QByteArrayView(bytes.data(), std::ssize(bytes)).isValidUtf8();
}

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
