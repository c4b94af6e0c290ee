// VTK's XML formats for unstructured grids and polygonal data: text, base64 or appended, plain or deflated.
#include <zlib.h>

#include <utility>

#include "solver/base/limits.h"
#include "solver/base/text.h"
#include "solver/io/import/formats.h"
#include "solver/io/import/vtk_data.h"
#include "solver/io/import/xml.h"

namespace wavebound::importing {
namespace {

/// The bytes of one array, raw or in base64. A header may be encoded on its own, so padding can come
/// anywhere.
class ByteStream {
 public:
  ByteStream(const Source& source, std::string_view data, bool base64)
      : source_(source), data_(data), base64_(base64) {}

  std::string take(std::uint64_t size) {
    if (size > data_.size() + ready_.size()) source_.refuseCutShort();
    while (ready_.size() < size) base64_ ? decodeGroup() : copy(size - ready_.size());
    std::string rest = ready_.substr(size);
    ready_.resize(size);
    return std::exchange(ready_, std::move(rest));
  }

 private:
  void copy(std::size_t size) {
    ready_ += data_.substr(0, size);
    data_.remove_prefix(size);
  }

  void decodeGroup() {
    constexpr std::string_view digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    std::uint32_t group = 0;
    int padding = 0;
    for (int seen = 0; seen < 4; data_.remove_prefix(1)) {
      if (data_.empty()) source_.refuseCutShort();
      const std::size_t digit = digits.find(data_.front());
      if (digit == std::string_view::npos && data_.front() != '=') continue;
      padding += data_.front() == '=' ? 1 : 0;
      group = group << 6 | (digit & 63U);
      ++seen;
    }
    for (int byte = 0; byte < 3 - padding; ++byte) ready_ += static_cast<char>(group >> (16 - 8 * byte));
  }

  const Source& source_;
  std::string_view data_;
  bool base64_;
  std::string ready_;
};

class VtuReader {
 public:
  explicit VtuReader(const Source& source) : source_(source), mesh_(source) {
    // Appended data is not XML, so the document is closed before it.
    const std::string_view content = source.content();
    std::size_t tag = nextXmlTag(content, 0);
    while (tag < content.size() && !content.substr(tag).starts_with("<AppendedData"))
      tag = nextXmlTag(content, tag + 1);
    announceTotals(content.substr(0, tag));
    if (tag == std::string_view::npos) {
      parseXml(source, content, document_);
    } else {
      const std::size_t start = content.find('_', tag);
      if (start == std::string_view::npos) source.refuseCutShort();
      appended_ = content.substr(start + 1);
      parseXml(source, std::string(content.substr(0, start)) + "</AppendedData></VTKFile>", document_);
    }
    root_ = document_.child("VTKFile");
    order_ =
        sameWord(root_.attribute("byte_order").value(), "BigEndian") ? std::endian::big : std::endian::little;
  }

  ImportedDomain read() {
    const std::string kind = root_.attribute("type").value();
    if (kind != "UnstructuredGrid" && kind != "PolyData") refuseVtkDataSet(source_, kind);
    for (const pugi::xml_node piece : root_.child(kind.c_str()).children("Piece")) {
      const Tag firstNode = mesh_.nodeCount();
      const pugi::xml_node points = piece.child("Points").child("DataArray");
      const int components = points.attribute("NumberOfComponents").as_int(3) == 2 ? 2 : 3;
      addVtkPoints(mesh_, values(points, components * count(piece, "Points")), components);
      VtkGhosts ghosts = readGhosts(piece);
      for (const char* name : vtkLabelArrays) {
        if (!named(piece.child("CellData"), name).empty()) noteVtkLabels(mesh_, name);
      }
      if (const std::int64_t cells = count(piece, "Cells"); cells > 0) {
        const pugi::xml_node list = piece.child("Cells");
        addVtkCells(source_, mesh_, readCells(list, cells), values(named(list, "types"), cells), ghosts,
                    firstNode);
      }
      for (const VtkPolyList& list : vtkPolyLists) {
        const std::int64_t cells = count(piece, list.xmlName);
        addVtkCells(source_, mesh_, readCells(piece.child(list.xmlName), cells),
                    std::vector<double>(cells, list.type), ghosts, firstNode);
      }
    }
    return mesh_.finish();
  }

 private:
  static pugi::xml_node named(pugi::xml_node list, const char* name) {
    return list.find_child_by_attribute("DataArray", "Name", name);
  }

  /// The counts of all pieces together, before the XML is parsed.
  void announceTotals(std::string_view xml) const {
    constexpr std::string_view prefix = "NumberOf";
    std::int64_t points = 0;
    std::int64_t cells = 0;
    for (std::size_t at = xml.find(prefix); at != std::string_view::npos; at = xml.find(prefix, at + 1)) {
      const auto words = split(xml.substr(at + prefix.size(), 64), " \t\n=\"'", 2);
      if (words.size() < 2) continue;
      const std::int64_t count = std::max<std::int64_t>(toInteger(words[1]).value_or(0), 0);
      if (words[0] == "Points") mesh_.announceNodes(points += count);
      if (words[0] == "Cells" || words[0] == "Polys") mesh_.announceCells(cells += count);
    }
  }

  [[noreturn]] void refuseDamaged() const {
    source_.refuse("An array is missing, damaged or not as long as announced. Export the mesh again.");
  }

  std::int64_t count(pugi::xml_node piece, const std::string& what) {
    const std::int64_t announced = piece.attribute(("NumberOf" + what).c_str()).as_llong();
    if (announced < 0) refuseDamaged();
    what == "Points" ? mesh_.announceNodes(announced) : mesh_.announceCells(announced);
    // Deflate shrinks data about a thousand times at most.
    if (announced / 1100 > std::ssize(source_.content())) refuseDamaged();
    return announced;
  }

  VtkGhosts readGhosts(pugi::xml_node piece) {
    std::int64_t cells = count(piece, "Cells");
    for (const VtkPolyList& list : vtkPolyLists) cells += count(piece, list.xmlName);
    VtkGhosts ghosts;
    for (const char* name : vtkGhostArrays) {
      if (const auto array = named(piece.child("CellData"), name))
        ghosts.add(name, true, values(array, cells));
      if (const auto array = named(piece.child("PointData"), name))
        ghosts.add(name, false, values(array, count(piece, "Points")));
    }
    return ghosts;
  }

  VtkCells readCells(pugi::xml_node list, std::int64_t cells) {
    VtkCells result{{}, values(named(list, "offsets"), cells)};
    const double size = result.ends.empty() ? 0 : result.ends.back();
    if (!(size >= 0 && size <= 16.0 * limits::cells)) refuseDamaged();
    result.nodes = values(named(list, "connectivity"), static_cast<std::int64_t>(size));
    return result;
  }

  std::vector<double> values(pugi::xml_node array, std::int64_t size) {
    std::vector<double> result;
    if (size == 0) return result;
    if (!array) refuseDamaged();
    // Comments and information keys may stand between the pieces of text.
    std::string joined;
    std::string_view text;
    for (const pugi::xml_node part : array.children()) {
      if (part.type() == pugi::node_element) continue;
      if (!text.empty() && joined.empty()) joined = text;
      text = text.empty() ? part.value() : std::string_view(joined.append(" ").append(part.value()));
    }
    const std::string format = lowerCase(array.attribute("format").as_string("ascii"));
    if (format == "ascii") {
      for (std::size_t at = text.find_first_not_of(blanks); at < text.size();) {
        const std::size_t end = text.find_first_of(blanks, at);
        const auto value = toNumber(text.substr(at, end - at));
        if (!value) {
          source_.refuseAt(array.offset_debug(), "This array holds " + excerpt(text.substr(at, end - at)) +
                                                     ", which is not a number. Correct it.");
        }
        result.push_back(*value);
        at = text.find_first_not_of(blanks, end);
      }
      if (std::ssize(result) != size) refuseDamaged();
      return result;
    }
    const VtkScalar scalar = vtkScalar(source_, array.attribute("type").value());
    const std::string bytes = unpack(
        format == "appended" ? appendedStream(array) : ByteStream(source_, text, true), size * scalar.bytes);
    Scanner in = scan(bytes);
    while (std::ssize(result) < size) result.push_back(scalar.readBinary(in));
    return result;
  }

  Scanner scan(std::string_view bytes) const {
    Scanner in(source_, bytes);
    in.setByteOrder(order_);
    return in;
  }

  ByteStream appendedStream(pugi::xml_node array) const {
    const std::uint64_t offset = array.attribute("offset").as_ullong();
    if (offset > appended_.size()) source_.refuseCutShort();
    const bool raw = sameWord(root_.child("AppendedData").attribute("encoding").value(), "raw");
    return {source_, appended_.substr(offset), !raw};
  }

  std::string unpack(ByteStream stream, std::uint64_t size) {
    // Pieces could all point at the same data, so the total is watched.
    unpacked_ += size;
    if (unpacked_ > limits::fileBytes) {
      source_.refuse("Unpacked, the mesh passes the limit of " + formatCount(limits::fileBytes >> 20) +
                     " MiB. Export a coarser mesh.");
    }
    const bool wide = sameWord(root_.attribute("header_type").value(), "UInt64");
    const auto length = [&]() -> std::uint64_t {
      const std::string bytes = stream.take(wide ? 8 : 4);
      return wide ? scan(bytes).binary<std::uint64_t>() : scan(bytes).binary<std::uint32_t>();
    };
    const std::string_view compressor = root_.attribute("compressor").value();
    if (compressor.empty()) {
      if (length() < size) refuseDamaged();
      return stream.take(size);
    }
    if (compressor != "vtkZLibDataCompressor") {
      source_.refuse("Data packed by " + excerpt(compressor) +
                     " is not read. Save it with ZLib, or uncompressed.");
    }
    const auto [blocks, blockSize, lastSize] = std::array{length(), length(), length()};
    std::vector<std::uint64_t> packedSizes;
    while (packedSizes.size() < blocks) packedSizes.push_back(length());
    std::string bytes;
    for (const std::uint64_t packedSize : packedSizes) {
      const std::string packed = stream.take(packedSize);
      const std::size_t start = bytes.size();
      uLongf room = std::min({blockSize, size - start, 1100 * packedSize});
      bytes.resize(start + room);
      if (uncompress(reinterpret_cast<Bytef*>(bytes.data() + start), &room,
                     reinterpret_cast<const Bytef*>(packed.data()), packed.size()) != Z_OK) {
        refuseDamaged();
      }
      bytes.resize(std::min<std::size_t>(start + room, bytes.size()));
    }
    if (bytes.size() != size) refuseDamaged();
    return bytes;
  }

  const Source& source_;
  MeshBuilder mesh_;
  pugi::xml_document document_;
  pugi::xml_node root_;
  std::string_view appended_;
  std::endian order_ = std::endian::little;
  std::uint64_t unpacked_ = 0;
};

}  // namespace

bool isVtu(const Source& source) { return source.findNearTop("<vtkfile").has_value(); }

ImportedDomain readVtu(const Source& source) { return VtuReader(source).read(); }

}  // namespace wavebound::importing
