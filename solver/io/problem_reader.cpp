#include <algorithm>

#include "solver/base/errors.h"
#include "solver/base/limits.h"
#include "solver/base/os.h"
#include "solver/base/text.h"
#include "solver/formula/spelling.h"
#include "solver/io/import/domain_import.h"
#include "solver/io/json_entry.h"
#include "solver/io/label_json.h"
#include "solver/io/problem_json.h"
#include "solver/mesh/repair.h"
#include "solver/problem/keys.h"
#include "solver/simulation/frame.h"
#include "solver/simulation/terms.h"

namespace wavebound {
namespace {

struct Section {
  std::string name;
  std::vector<std::string> keys;
};

/// The keys that hold lists and objects, and the declared ones.
std::vector<Section> listSections() {
  std::vector<Section> table{
      {"",
       {"format", "lesson", "domain", "mesh", "parameters", "data", "time", "method", "estimator", "adapt",
        "enclosure", "walls", "media", "probes", "cuts"}},
      {"domain", {"shapes", "file", "mesh"}},
      {"mesh", {"grid", "strokes"}},
      {"data", {}},
      {"time", {"nodes"}},
      {"method", {}},
      {"estimator", {}},
      {"adapt", {}},
      {"enclosure", {}},
      {"lesson", {"term", "field", "plot", "curves", "map", "runs", "compare", "vary", "compared"}},
      {"domain.shapes[]", {"rectangle", "circle", "ellipse", "polygon", "op"}},
      {"domain.mesh", {"vertices", "triangles", "quadrilaterals", "boundaries", "regions"}},
      {"mesh.strokes[]", {"time", "radius", "levels", "path"}},
      {"walls[]", {"kind", "label", "shape", "side"}},
      {"media[]", {"rectangle", "circle", "ellipse", "polygon", "op", "label"}},
      {"probes[]", {"at", "name"}},
      {"cuts[]", {"from", "to", "name"}},
      {"parameters.NAME", {"value", "min", "max"}}};
  const auto keysOf = [&](std::string_view name) -> std::vector<std::string>& {
    return std::ranges::find(table, name, &Section::name)->keys;
  };
  for (auto key = keys().rbegin(); key != keys().rend(); ++key)
    keysOf(key->section()).emplace(keysOf(key->section()).begin(), key->leaf());
  for (const auto& formula : wallFormulas) keysOf("walls[]").emplace_back(formula.name);
  for (const auto& formula : mediumFormulas) keysOf("media[]").emplace_back(formula.name);
  return table;
}

const std::vector<Section>& sections() {
  static const std::vector<Section> table = listSections();
  return table;
}

/// What physics books call the coefficients, and how to give them here.
constexpr auto physicalNames = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"c", R"(For the wave's speed c, give its square as "a". For the c of c·u_t, give "damping".)"},
    {"speed wavespeed wave_speed soundspeed sound_speed speed_of_sound celerity c0 c_0 cs vp vs",
     R"(Give the square of the wave's speed as "a", such as "a": "343^2".)"},
    {"c2 c^2 c² csq c_squared alpha kappa stiffness tension coefficient",
     R"(The coefficient in ∇·(a∇u) is "a", the square of the wave's speed.)"},
    {"n index refractive_index", R"(For a refractive index n, give "a" as (speed/n)^2.)"},
    {"rho density",
     R"(There is no density. For a uniform one, give "a" as stiffness/density, the square of the speed.)"},
    {"gamma sigma friction drag attenuation absorption loss decay", R"(The c of c·u_t is "damping".)"},
    {"v velocity", R"(The initial velocity is "u1", in data. For the wave's speed, give its square as "a".)"},
});

void refusePhysicalName(const JsonEntry& object, std::string_view key, std::string_view sectionName) {
  if (!sectionName.empty() && sectionName != "data" && sectionName != "media[]") return;
  for (const auto& [names, advice] : physicalNames) {
    if (isAmongWords(key, names))
      object[key].refuse("Unknown key. " + std::string(advice) +
                         (sectionName.empty() ? " It belongs in data." : ""));
  }
}

void requireKnownKeys(const JsonEntry& object, std::string_view sectionName) {
  const std::vector<std::string>& known = std::ranges::find(sections(), sectionName, &Section::name)->keys;
  for (const std::string_view key : object.keys()) {
    const auto holdsKey = [&](const Section& section) { return std::ranges::count(section.keys, key) > 0; };
    if (std::ranges::count(known, key) > 0) continue;
    refusePhysicalName(object, key, sectionName);
    std::string nearest = nearestWord(key, known);
    if (const auto home = std::ranges::find_if(sections(), holdsKey);
        nearest.empty() && home != sections().end()) {
      object[key].refuse("Unknown key here. It belongs " +
                         (home->name.empty() ? "at the top level." : "in " + home->name + "."));
    }
    object[key].refuse("Unknown key. " + (nearest.empty()
                                              ? "The keys here are " + listWords(known, "and") + "."
                                              : "Did you mean " + quote(nearest) + "?"));
  }
}

JsonEntry section(const JsonEntry& root, std::string_view name) {
  const JsonEntry object = root[name];
  requireKnownKeys(object, name);
  return object;
}

/// Which one of the alternatives the object has.
std::string soleKey(const JsonEntry& object, const std::vector<std::string>& alternatives) {
  const auto isGiven = [&](const std::string& key) { return object[key].given(); };
  if (std::ranges::count_if(alternatives, isGiven) != 1) {
    object.refuse("Give exactly one of the keys " + listWords(alternatives, "and") + " here.");
  }
  return *std::ranges::find_if(alternatives, isGiven);
}

template <std::size_t Count>
std::array<double, Count> readNumbers(const JsonEntry& list, std::string_view example) {
  list.requireSize(Count, example);
  std::array<double, Count> numbers{};
  for (std::size_t i = 0; i < Count; ++i) numbers[i] = list.item(i).number();
  return numbers;
}

template <std::size_t Count>
std::array<int, Count> readIntegers(const JsonEntry& list, std::string_view example) {
  list.requireSize(Count, example);
  std::array<int, Count> integers{};
  for (std::size_t i = 0; i < Count; ++i) integers[i] = list.item(i).integer();
  return integers;
}

template <class Read>
auto readList(const JsonEntry& list, std::string_view example, const Read& read) {
  std::vector<decltype(read(list))> items(list.size(example));
  for (std::size_t i = 0; i < items.size(); ++i) items[i] = read(list.item(i));
  return items;
}

Point readPoint(const JsonEntry& entry) {
  if (!entry.given()) entry.refuse("This is missing. Give a point as [x, y].");
  const auto [x, y] = readNumbers<2>(entry, "[x, y]");
  return {x, y};
}

std::vector<Point> readPoints(const JsonEntry& list) { return readList(list, "[[x, y], …]", readPoint); }

ProbePoint readProbe(const JsonEntry& entry) {
  requireKnownKeys(entry, "probes[]");
  return {readPoint(entry["at"]), entry["name"].text()};
}

CutLine readCut(const JsonEntry& entry) {
  requireKnownKeys(entry, "cuts[]");
  return {readPoint(entry["from"]), readPoint(entry["to"]), entry["name"].text()};
}

Shape readFigure(const JsonEntry& entry) {
  Shape shape;
  shape.operation = entry["op"].choice<Operation>(operationNames).value_or(Operation::add);
  const std::string kind = soleKey(entry, {"rectangle", "circle", "ellipse", "polygon"});
  if (kind == "rectangle") {
    const auto [x0, y0, x1, y1] = readNumbers<4>(entry[kind], "[x0, y0, x1, y1]");
    shape.form = Rectangle{{std::min(x0, x1), std::min(y0, y1)}, {std::max(x0, x1), std::max(y0, y1)}};
  } else if (kind == "circle") {
    const auto [x, y, radius] = readNumbers<3>(entry[kind], "[x, y, r]");
    shape.form = Circle{{x, y}, radius};
  } else if (kind == "ellipse") {
    const auto [x, y, radiusX, radiusY] = readNumbers<4>(entry[kind], "[x, y, rx, ry]");
    shape.form = Ellipse{{x, y}, radiusX, radiusY};
  } else {
    shape.form = Polygon{readPoints(entry[kind])};
  }
  return shape;
}

Shape readShape(const JsonEntry& entry) {
  requireKnownKeys(entry, "domain.shapes[]");
  return readFigure(entry);
}

std::optional<int> optionalInteger(const JsonEntry& entry) {
  return entry.given() ? std::optional(entry.integer()) : std::nullopt;
}

Wall readWall(const JsonEntry& entry, const std::vector<Shape>& shapes) {
  requireKnownKeys(entry, "walls[]");
  const std::optional<WallKind> kind = entry["kind"].choice<WallKind>(wallKindNames);
  if (!kind) entry["kind"].refuse("This is missing. Give fixed, free or open.");
  Wall wall{.kind = *kind, .label = entry["label"].text(), .shape = optionalInteger(entry["shape"])};
  for (const auto& formula : wallFormulas) wall.*formula.text = entry[formula.name].text();
  const JsonEntry side = entry["side"];
  if (!side.given()) return wall;
  if (!wall.shape && shapes.size() == 1) wall.shape = 0;
  const bool isNumber = side.text().find_first_not_of("-.0123456789") == std::string::npos;
  wall.side = isNumber ? side.integer() : side.choice<int>(rectangleSideNames);
  const int shape = wall.shape.value_or(-1);
  if (!isNumber && shape >= 0 && shape < std::ssize(shapes) &&
      !std::holds_alternative<Rectangle>(shapes[shape].form))
    side.refuse("Only a rectangle's sides have names. Give a polygon's side by number, or use where.");
  return wall;
}

Medium readMedium(const JsonEntry& entry) {
  requireKnownKeys(entry, "media[]");
  Medium medium{.label = entry["label"].text()};
  for (const auto& formula : mediumFormulas) medium.*formula.text = entry[formula.name].text();
  if (soleKey(entry, {"rectangle", "circle", "ellipse", "polygon", "label"}) == "label") return medium;
  medium.shape = readFigure(entry);
  if (medium.shape->operation != Operation::add)
    entry["op"].refuse("A medium is one whole shape. To cut a piece out of it, lay a later medium on top.");
  return medium;
}

template <std::size_t Corners>
std::vector<std::array<int, Corners>> readCells(const JsonEntry& list) {
  constexpr std::string_view cell = Corners == 3 ? "[i, j, k]" : "[i, j, k, l]";
  constexpr std::string_view cells = Corners == 3 ? "[[i, j, k], …]" : "[[i, j, k, l], …]";
  if (list.size(cells) > limits::cells) {
    list.refuse("There are more cells than the limit of " + formatCount(limits::cells) +
                ". Use a coarser mesh.");
  }
  return readList(list, cells, [cell](const JsonEntry& entry) { return readIntegers<Corners>(entry, cell); });
}

ImportedDomain readEmbeddedMesh(const JsonEntry& entry) {
  requireKnownKeys(entry, "domain.mesh");
  RawMesh raw{{}, readCells<3>(entry["triangles"]), readCells<4>(entry["quadrilaterals"])};
  for (const Point vertex : readPoints(entry["vertices"])) raw.nodes.push_back({vertex.x, vertex.y, 0});
  raw.labels = readLabels(entry, raw.nodes.size(), raw.triangles.size() + raw.quadrilaterals.size());
  try {
    return meshDomain(repairMesh(raw));
  } catch (const InputError& error) {
    entry.refuse(error.cause());
  }
}

ImportedDomain readDomainFile(const JsonEntry& entry, const std::filesystem::path& folder) {
  std::string name = entry.text();
  if (name.empty()) entry.refuse("Give the name of a mesh or an outline.");
  // A name written on Windows.
  if (std::error_code error; !std::filesystem::exists(folder / os::pathOf(name), error))
    std::ranges::replace(name, '\\', '/');
  try {
    return importDomain(folder / os::pathOf(name));
  } catch (const InputError& error) {
    entry.refuse(error.what());
  }
}

ImportedDomain readDomain(const JsonEntry& entry, const std::filesystem::path& folder) {
  if (!entry.given())
    entry.refuse(R"(This is missing. Add, say, "domain": {"shapes": [{"circle": [0, 0, 1]}]}.)");
  const std::string kind = soleKey(entry, {"shapes", "file", "mesh"});
  if (kind == "file") return readDomainFile(entry[kind], folder);
  if (kind == "mesh") return readEmbeddedMesh(entry[kind]);
  return {{readList(entry[kind], R"([{"rectangle": [0, 0, 1, 1]}, …])", readShape)}};
}

BrushStroke readStroke(const JsonEntry& entry) {
  requireKnownKeys(entry, "mesh.strokes[]");
  return {entry["time"].number(), entry["radius"].number(), entry["levels"].integer(),
          readPoints(entry["path"])};
}

void readMeshLists(const JsonEntry& entry, MeshSettings& mesh) {
  if (entry["grid"].given()) mesh.grid = readIntegers<2>(entry["grid"], "[nx, ny]");
  mesh.strokes = readList(entry["strokes"], R"([{"time": 0, "radius": 0.1, "levels": 2, "path": [[x, y]]}])",
                          readStroke);
}

std::vector<Parameter> readParameters(const JsonEntry& object) {
  std::vector<Parameter> parameters;
  for (const std::string_view name : object.keys()) {
    const JsonEntry entry = object[name];
    if (entry.isObject()) {
      requireKnownKeys(entry, "parameters.NAME");
      parameters.push_back({std::string(name), entry["value"].number(), entry["min"].optionalNumber(),
                            entry["max"].optionalNumber()});
    } else if (entry.given()) {
      parameters.push_back({std::string(name), entry.number()});
    }
  }
  return parameters;
}

/// 0.01, or "1%".
double readShare(const JsonEntry& entry) {
  const std::string text = entry.text();
  if (!text.ends_with('%')) return entry.number();
  const Json percentage = text.substr(0, text.size() - 1);
  try {
    return JsonEntry(percentage).number() / 100;
  } catch (const InputError&) {
    entry.refuse("Give a share such as 0.01 or \"1%\", not " + quote(text) + ".");
  }
}

KeyValue readValue(const JsonEntry& entry, const Key& key) {
  switch (key.member.type) {
    case KeyMember::Type::flag:
      return entry.truth(false);
    case KeyMember::Type::count:
      return entry.integer();
    case KeyMember::Type::number:
      return key.share ? readShare(entry) : entry.number();
    case KeyMember::Type::text:
      return entry.text();
    case KeyMember::Type::choice:
      return entry.choice<int>(key.choiceKeys()).value_or(0);
  }
  return {};
}

void readDeclaredKeys(const JsonEntry& root, Problem& problem) {
  for (const Key& key : keys()) {
    const JsonEntry owner = key.section().empty() ? root : section(root, key.section());
    const JsonEntry entry = owner[key.leaf()];
    if (entry.given()) key.member.set(problem, readValue(entry, key));
  }
}

std::string readColumn(const JsonEntry& entry) {
  std::vector<const char*> columns;
  for (const Term& each : terms()) columns.push_back(each.column.data());
  const std::optional<std::size_t> position = entry.choice<std::size_t>(columns);
  if (!position) entry.refuse("Give the name of a column, such as bound_sharp.");
  return columns[*position];
}

void readOpeningView(const JsonEntry& lesson, Lesson& result) {
  const auto name = [&](std::string_view key, std::span<const char* const> names) -> std::string {
    const std::optional<std::size_t> position = lesson[key].choice<std::size_t>(names);
    return position ? names[*position] : "";
  };
  std::vector<const char*> explained;
  for (const Term& each : terms()) {
    if (!each.formula.empty()) explained.push_back(each.column.data());
  }
  result.term = name("term", explained);
  result.field = name("field", fieldNames);
  result.plot = name("plot", plotNames);
  result.curves = readList(lesson["curves"], R"(["error", "bound_sharp"])", readColumn);
  result.map = name("map", explained);

  const auto readTexts = [](const JsonEntry& list) {
    return readList(list, R"(["mesh.degree=2"])", [](const JsonEntry& item) { return item.text(); });
  };
  result.runs = readList(lesson["runs"], R"([["mesh.degree=2"], ["mesh.degree=3"]])", readTexts);
  if (result.runs.size() > mostKeptRuns)
    lesson["runs"].refuse("At most " + std::to_string(mostKeptRuns) + " runs can be kept.");
  result.compare = name("compare", comparisonNames);
  result.vary = readTexts(lesson["vary"]);
  result.compared = lesson["compared"].text();
}

void requireKnownFormat(const JsonEntry& entry) {
  const int format = entry.integer(problemFormat);
  if (format > problemFormat) {
    entry.refuse("This file is in format " + std::to_string(format) +
                 ", from a newer Wavebound. This one reads format " + std::to_string(problemFormat) +
                 ". Update Wavebound to open it.");
  }
  if (format < 1) entry.refuse("There is no format " + std::to_string(format) + ". The first is format 1.");
}

}  // namespace

OpenedProblem readProblem(const Json& document, const std::filesystem::path& folder) {
  const JsonEntry root(document);
  // First, since a newer format has keys that we do not know.
  requireKnownFormat(root["format"]);
  if (root["type"].given() &&
      (root["features"].given() || root["geometry"].given() || root["coordinates"].given()))
    throw InputError("", "This is GeoJSON, not a problem file. Export its outline as DXF or as CSV.");
  requireKnownKeys(root, "");

  Problem problem;
  if (root["enclosure"].given()) problem.enclosure = EnclosureSettings();
  readDeclaredKeys(root, problem);
  if (const JsonEntry adapt = root["adapt"];
      adapt.given() && !adapt["tolerance"].given() && !adapt["error"].given())
    adapt["tolerance"].refuse("This is missing. Give it, or adapt.error.");
  problem.probes = readList(root["probes"], R"([{"at": [0.5, 0.5], "name": "centre"}, …])", readProbe);
  problem.cuts = readList(root["cuts"], R"([{"from": [0, 0.5], "to": [1, 0.5]}, …])", readCut);
  readOpeningView(root["lesson"], problem.lesson);
  readMeshLists(root["mesh"], problem.mesh);
  problem.parameters = readParameters(root["parameters"]);
  problem.time.nodes =
      readList(root["time"]["nodes"], "[0, 0.1, …]", [](const JsonEntry& node) { return node.number(); });
  problem.media = readList(root["media"], R"([{"circle": [0, 0, 0.5], "a": 0.25}, …])", readMedium);

  ImportedDomain imported = readDomain(section(root, "domain"), folder);
  problem.domain = std::move(imported.domain);
  problem.walls = readList(root["walls"], R"([{"kind": "open"}, …])",
                           [&](const JsonEntry& wall) { return readWall(wall, problem.domain.shapes); });
  settleLabels(root, problem, imported.notes);
  return {std::move(problem), std::move(imported.notes)};
}

}  // namespace wavebound
