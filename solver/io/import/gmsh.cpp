// Gmsh's MSH format: versions 1, 2, 4.0 and 4.1, as text or binary.
#include <set>
#include <utility>

#include "solver/base/errors.h"
#include "solver/base/text.h"
#include "solver/io/import/formats.h"
#include "solver/io/import/mesh_builder.h"
#include "solver/io/input_file.h"

namespace wavebound::importing {
namespace {

struct ElementType {
  int number;
  int nodes;
};

constexpr ElementType lineTypes[] = {{1, 2},  {8, 3},  {26, 4}, {27, 5},  {28, 6},
                                     {62, 7}, {63, 8}, {64, 9}, {65, 10}, {66, 11}};
constexpr ElementType triangleTypes[] = {{2, 3},   {9, 6},   {20, 9},  {21, 10}, {22, 12}, {23, 15},
                                         {24, 15}, {25, 21}, {42, 28}, {43, 36}, {44, 45}, {45, 55},
                                         {46, 66}, {52, 18}, {53, 21}, {54, 24}, {55, 27}, {56, 30}};
constexpr ElementType quadrilateralTypes[] = {
    {3, 4},   {10, 9},  {16, 8},   {36, 16},  {37, 25}, {38, 36}, {39, 12}, {40, 16}, {41, 20}, {47, 49},
    {48, 64}, {49, 81}, {50, 100}, {51, 121}, {57, 24}, {58, 28}, {59, 32}, {60, 36}, {61, 40}};

std::optional<std::size_t> firstSection(const Source& source) {
  for (const auto marker : {"$meshformat", "$nod\n", "$nod ", "$nod\t"}) {
    if (const auto start = source.findNearTop(marker)) return start;
  }
  return std::nullopt;
}

/// A curve or a surface, or its share in a partition.
struct Entity {
  std::vector<Tag> groups;
  Tag number = 0;  ///< in the user's geometry; 0 for a cut between partitions
  std::vector<Tag> partitions;
};

class GmshReader {
 public:
  explicit GmshReader(const Source& source)
      : source_(source), in_(source, firstSection(source).value_or(0)), mesh_(source) {}

  ImportedDomain read() {
    bool hasNodes = false;
    bool hasElements = false;
    while (!in_.atEnd()) {
      const std::string section = lowerCase(in_.word());
      if (!section.starts_with('$')) continue;
      const std::string end = "$End" + section.substr(1);
      if (section == "$meshformat") {
        readFormat();
      } else if (section == "$nodes" || section == "$nod" || section == "$parametricnodes") {
        if (!std::exchange(hasNodes, true)) checkElementCount();
        in_.line();
        version_ < 4 ? readNodeList(section == "$parametricnodes") : readNodeBlocks();
      } else if (section == "$elements" || section == "$elm") {
        in_.line();
        version_ < 4 ? readElementList() : readElementBlocks();
        hasElements = true;
      } else {
        if (section == "$periodic")
          mesh_.note("Ignored the periodic links: those sides are walls like the others.");
        readGroups(section);
        in_.skipPast(end.substr(0, 32));
        continue;
      }
      if (const auto found = in_.word(); !sameWord(found, end))
        in_.refuseWord(found, "the section's $End line");
    }
    if (!hasElements) {
      source_.refuse(
          "The file has no $Elements: it is cut short, or was saved before meshing. Run gmsh -2 again.");
    }
    if (!hasGroups_) labelByEntities();
    if (!partitionsRead_.empty() && std::ssize(partitionsRead_) < partitions_) {
      mesh_.note("The file holds only " + formatCount(std::ssize(partitionsRead_)) + " of the mesh's " +
                 formatCount(partitions_) +
                 " partitions, and the cuts between them become walls. For the whole "
                 "domain, save it without -part_split.");
    }
    return mesh_.finish();
  }

 private:
  /// Before version 4, -save_all drops the groups but for their names. Only it writes a point with no group.
  void labelByEntities() {
    const std::string remedy = "Save the mesh with -format msh41, or without -save_all.";
    const std::vector<std::string> named = mesh_.labels().replaceBy(
        std::move(entityLabels_), "is a physical group that no element of the file belongs to. " + remedy);
    if (!named.empty()) {
      mesh_.note("No element belongs to a physical group, so " + listLabels(named) +
                 " cannot be picked. Other labels are the numbers of Gmsh's curves and surfaces. " + remedy);
    } else if (version_ < 4 && hasPoints_ && mesh_.labels().size() > 0) {
      mesh_.note(
          "The file has no physical groups, so its labels are the numbers of Gmsh's curves and surfaces. If "
          "you "
          "made groups, this format has lost them. " +
          remedy);
    }
  }

  void readFormat() {
    const std::string_view version = in_.peek();
    version_ = in_.number();
    if (version_ < 2 || (version_ >= 3 && version_ < 4) || version_ > 4.1) {
      in_.refuse("Gmsh's format " + excerpt(version) + " is not read. Save the mesh with -format msh41.");
    }
    binary_ = in_.integer() != 0;
    wideSizes_ = in_.integer() != 4;
    if (!binary_) return;
    in_.line();
    const std::string_view one = in_.bytes(4);
    if (one != std::string_view("\1\0\0\0", 4) && one != std::string_view("\0\0\0\1", 4)) {
      in_.refuse("The binary data is damaged, as by a text editor. Export the mesh again.");
    }
    order_ = one[0] == 1 ? std::endian::little : std::endian::big;
    in_.setByteOrder(order_);
  }

  /// The elements come last, but too many are refused before the nodes are read.
  void checkElementCount() const {
    const auto header =
        source_.findHeadings(std::array<std::string_view, 1>{version_ < 2 ? "$ELM" : "$Elements"})[0];
    if (!header) return;
    Scanner ahead(source_, *header);
    ahead.setByteOrder(order_);
    ahead.line();
    if (version_ >= 4) size(ahead);  // the blocks
    mesh_.announceCells(ahead.plausible(version_ >= 4 ? size(ahead) : ahead.integer()));
  }

  /// The sections that tell of physical groups. The mesh does not depend on them.
  void readGroups(const std::string& section) {
    Scanner in = in_;
    in.line();
    try {
      if (section == "$physicalnames") readNames(in);
      if (section == "$entities" && version_ >= 4) readEntities(in, false);
      if (section == "$partitionedentities" && version_ >= 4) readEntities(in, true);
    } catch (const InputError&) {
      entities_.clear();
      hasGroups_ = true;
      mesh_.note("The list of physical groups is damaged, so labels or their names are missing.");
    }
  }

  /// Rows of: dimension number "name". Format 2.0 has no dimension.
  void readNames(Scanner& in) {
    for (auto left = in.count(); left > 0; --left) {
      const Tag first = in.integer();
      const bool hasDimension = toInteger(in.peek()).has_value();
      const Tag number = hasDimension ? in.integer() : first;
      std::string_view name = trimmed(in.line());
      if (name.size() >= 2 && name.starts_with('"') && name.ends_with('"'))
        name = name.substr(1, name.size() - 2);
      const std::string text = decodeText("  " + std::string(name)).substr(2);
      if (!hasDimension || first == 1) mesh_.labels().nameBoundary(number, text);
      if (!hasDimension || first == 2) mesh_.labels().nameRegion(number, text);
      if (hasDimension && first == 0)
        mesh_.note("Left out the physical points, which make no wall and no source.");
    }
  }

  /// Points, curves and surfaces, each with its box, its groups and its own boundary.
  void readEntities(Scanner& in, bool partitioned) {
    const auto list = [&](int width = 1) {
      std::vector<Tag> tags;
      for (auto left = width * in.plausible(size(in)); left > 0; --left)
        tags.push_back(std::abs(integer(in)));
      return tags;
    };
    if (partitioned) {
      partitions_ = size(in);
      list(2);  // the ghosts
    }
    const std::array counts{size(in), size(in), size(in), size(in)};
    for (int dimension = 0; dimension < 3; ++dimension) {
      for (auto left = counts[dimension]; left > 0; --left) {
        const Tag entity = integer(in);
        const std::array parent{partitioned ? integer(in) : dimension, partitioned ? integer(in) : entity};
        std::vector<Tag> partitions = partitioned ? list() : std::vector<Tag>();
        for (int bound = dimension == 0 && version_ > 4 ? 3 : 6; bound > 0; --bound) {
          binary_ ? in.bytes(sizeof(double)) : in.word();
        }
        std::vector<Tag> groups = list();
        std::erase(groups, 0);
        if (dimension == 0) continue;
        list();
        hasGroups_ |= !groups.empty();
        // A cut between partitions inherits the groups of the surface that it crosses.
        entities_[{dimension, entity}] =
            parent[0] == dimension ? Entity{std::move(groups), parent[1], std::move(partitions)} : Entity{};
      }
    }
  }

  /// Group 0 is none. The entities serve as labels in a file that has no groups.
  void label(std::span<const Tag> groups, Tag entity) {
    for (const Tag group : groups) {
      if (group == 0) continue;
      mesh_.label(group);
      hasGroups_ = true;
    }
    if (!hasGroups_ && entity != 0) mesh_.label(entity, entityLabels_);
  }

  std::int64_t integer(Scanner& in) const { return binary_ ? in.binary<std::int32_t>() : in.integer(); }
  std::int64_t integer() { return integer(in_); }
  std::int64_t size(Scanner& in) const {
    if (!binary_) return in.integer();
    return wideSizes_ ? in.binary<std::int64_t>() : in.binary<std::int32_t>();
  }
  std::int64_t size() { return size(in_); }
  Tag tag() { return version_ > 4 ? size() : integer(); }
  double real() { return binary_ ? in_.binary<double>() : in_.number(); }
  Coordinates place() { return {real(), real(), real()}; }

  void skipParameters(std::int64_t dimension) {
    for (int axis = 0; axis < dimension && axis < 3; ++axis) real();
  }

  /// Before version 4, a section's count is text even in a binary file.
  std::int64_t listLength() {
    const std::int64_t count = in_.count();
    if (binary_) in_.line();
    return count;
  }

  std::int64_t blockCount() {
    const std::int64_t blocks = in_.plausible(size());
    in_.plausible(size());  // the items of all blocks
    for (int bound = 0; bound < 2 && version_ > 4; ++bound) size();
    return blocks;
  }

  void readNodeList(bool parametric) {
    const std::int64_t count = listLength();
    mesh_.announceNodes(count);
    for (auto left = count; left > 0; --left) {
      const Tag node = tag();
      mesh_.addNode(node, place());
      if (!parametric) continue;
      const auto dimension = integer();
      integer();
      skipParameters(dimension % 3);
    }
  }

  void readNodeBlocks() {
    for (auto blocks = blockCount(); blocks > 0; --blocks) {
      const std::array entity{integer(), integer()};
      const auto parameters = integer() != 0 ? entity[version_ > 4 ? 0 : 1] : 0;
      const auto count = in_.plausible(size());
      mesh_.announceNodes(count);
      std::vector<Tag> tags;
      while (version_ > 4 && std::ssize(tags) < count) tags.push_back(tag());
      for (std::int64_t node = 0; node < count; ++node) {
        const Tag number = version_ > 4 ? tags[node] : tag();
        mesh_.addNode(number, place());
        skipParameters(parameters);
      }
    }
  }

  void readElementList() {
    for (auto left = listLength(); left > 0;) {
      if (!binary_) tag();
      const auto type = integer();
      const auto count = binary_ ? in_.plausible(integer()) : 1;
      const auto labels = version_ < 2 ? 3 : in_.plausible(integer());
      for (std::int64_t element = 0; element < count; ++element, --left) {
        if (binary_) tag();
        std::array<Tag, 3> tags{};  // the group, the entity, and whatever follows
        for (std::int64_t at = 0; at < labels; ++at) tags[std::min<std::int64_t>(at, 2)] = integer();
        readElement(type);
        label(std::array{std::abs(tags[0])}, tags[1]);
      }
    }
  }

  void readElementBlocks() {
    for (auto blocks = blockCount(); blocks > 0; --blocks) {
      const std::array header{integer(), integer(), integer()};
      const std::int64_t count = in_.plausible(size());
      mesh_.announceCells(count);
      const Tag entity = header[version_ > 4 ? 1 : 0];
      const Tag dimension = header[version_ > 4 ? 0 : 1];
      const Entity& known =
          entities_.try_emplace({header[2] == 15 ? 0 : dimension, entity}, Entity{.number = entity})
              .first->second;
      if (dimension == 2) partitionsRead_.insert(known.partitions.begin(), known.partitions.end());
      for (auto left = count; left > 0; --left) {
        tag();
        readElement(header[2]);
        label(known.groups, known.number);
      }
    }
  }

  void readElement(std::int64_t type) {
    hasPoints_ |= type == 15;
    const auto readAs = [&](Element kind, std::span<const ElementType> types) {
      const auto found =
          std::find_if(types.begin(), types.end(), [&](ElementType known) { return known.number == type; });
      if (found == types.end()) return false;
      nodes_.resize(found->nodes);
      for (Tag& node : nodes_) node = tag();
      mesh_.addElement(kind, nodes_);
      return true;
    };
    if (readAs(Element::triangle, triangleTypes) || readAs(Element::quadrilateral, quadrilateralTypes) ||
        readAs(Element::line, lineTypes) || readAs(Element::point, std::array{ElementType{15, 1}})) {
      return;
    }
    if ((type >= 4 && type <= 33) || (type >= 71 && type <= 137)) mesh_.addElement(Element::solid, {});
    in_.refuse("Elements of type " + std::to_string(type) +
               " are not read. Export triangles or quadrilaterals.");
  }

  const Source& source_;
  Scanner in_;
  MeshBuilder mesh_;
  double version_ = 1;
  bool binary_ = false;
  bool wideSizes_ = true;
  std::endian order_ = std::endian::native;
  std::vector<Tag> nodes_;
  std::map<std::array<Tag, 2>, Entity> entities_;  ///< by dimension and tag
  std::int64_t partitions_ = 0;
  std::set<Tag> partitionsRead_;
  bool hasPoints_ = false;
  bool hasGroups_ = false;
  LabelBuilder entityLabels_;
};

}  // namespace

bool isGmsh(const Source& source) { return firstSection(source).has_value(); }

ImportedDomain readGmsh(const Source& source) { return GmshReader(source).read(); }

}  // namespace wavebound::importing
