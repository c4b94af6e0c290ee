#include <algorithm>
#include <charconv>
#include <map>

#include "solver/base/text.h"
#include "solver/io/label_json.h"
#include "solver/io/problem_json.h"
#include "solver/problem/keys.h"

namespace wavebound {
namespace {

/// An object without its null members, and itself null if none remain.
Json objectOf(Json::Object members) {
  std::erase_if(members, [](const Json::Member& member) { return member.value.isNull(); });
  return members.empty() ? Json() : Json(std::move(members));
}

Json unlessEmpty(const std::string& text) { return text.empty() ? Json() : Json(text); }

template <class Number>
Json ifSet(const std::optional<Number>& number) {
  return number ? Json(*number) : Json();
}

template <class Items, class Write>
Json listOf(const Items& items, const Write& write) {
  Json::Array list;
  list.reserve(items.size());
  for (const auto& item : items) list.push_back(write(item));
  return list;
}

template <class Numbers>
Json listOf(const Numbers& numbers) {
  return Json::Array(numbers.begin(), numbers.end());
}

Json writePoints(const std::vector<Point>& points) {
  return listOf(points, [](Point point) { return Json::Array{point.x, point.y}; });
}

Json writeShape(const Shape& shape) {
  Json json;
  if (const auto* box = std::get_if<Rectangle>(&shape.form)) {
    json["rectangle"] = Json::Array{box->low.x, box->low.y, box->high.x, box->high.y};
  } else if (const auto* circle = std::get_if<Circle>(&shape.form)) {
    json["circle"] = Json::Array{circle->centre.x, circle->centre.y, circle->radius};
  } else if (const auto* ellipse = std::get_if<Ellipse>(&shape.form)) {
    json["ellipse"] = Json::Array{ellipse->centre.x, ellipse->centre.y, ellipse->radiusX, ellipse->radiusY};
  } else {
    json["polygon"] = writePoints(std::get<Polygon>(shape.form).vertices);
  }
  if (shape.operation != Operation::add) json["op"] = nameOf(shape.operation, operationNames);
  return json;
}

Json writeDomain(const Domain& domain) {
  Json json;
  if (!domain.mesh) {
    json["shapes"] = listOf(domain.shapes, writeShape);
    return json;
  }
  const Mesh& mesh = *domain.mesh;
  Json::Array cells(mesh.cellCount());
  for (int cell = 0; cell < mesh.cellCount(); ++cell) cells[cell] = listOf(mesh.cell(cell));
  json["mesh"]["vertices"] = writePoints(mesh.vertices);
  json["mesh"][nameOf(mesh.type, cellNames)] = std::move(cells);
  if (domain.labels) writeLabels(*domain.labels, json["mesh"]);
  return json;
}

Json writeStroke(const BrushStroke& stroke) {
  return objectOf({{"time", stroke.time},
                   {"radius", stroke.radius},
                   {"levels", stroke.levels},
                   {"path", writePoints(stroke.path)}});
}

Json writeProbe(const ProbePoint& probe) {
  return objectOf({{"at", Json::Array{probe.at.x, probe.at.y}}, {"name", unlessEmpty(probe.name)}});
}

Json writeCut(const CutLine& cut) {
  return objectOf({{"from", Json::Array{cut.from.x, cut.from.y}},
                   {"to", Json::Array{cut.to.x, cut.to.y}},
                   {"name", unlessEmpty(cut.name)}});
}

/// Null for a default that is not saved.
Json writeValue(const Problem& problem, const Key& key) {
  if (key.hasDefaultIn(problem) && (key.alwaysSaved == nullptr || !key.alwaysSaved(problem))) return {};
  const KeyValue value = key.member.get(problem);
  if (const auto* count = std::get_if<int>(&value))
    return key.choices.empty() ? Json(*count) : Json(key.choices.at(*count).key);
  if (const auto* number = std::get_if<double>(&value)) return *number;
  if (const auto* text = std::get_if<std::string>(&value)) return *text;
  return value.index() == 0 ? Json() : Json(std::get<bool>(value));
}

/// The declared keys of a section, between other members.
Json writeSection(const Problem& problem, std::string_view section, Json::Object before = {},
                  Json::Object after = {}) {
  for (const Key& key : keys()) {
    if (key.section() == section) before.push_back({std::string(key.leaf()), writeValue(problem, key)});
  }
  std::ranges::move(after, std::back_inserter(before));
  return objectOf(std::move(before));
}

template <class Entry, class Formulas>
Json withFormulas(Json::Object members, const Entry& entry, const Formulas& formulas) {
  for (const auto& formula : formulas) members.push_back({formula.name, unlessEmpty(entry.*formula.text)});
  return objectOf(std::move(members));
}

Json writeParameters(const std::vector<Parameter>& parameters) {
  Json json;
  for (const Parameter& parameter : parameters) {
    json[parameter.name] =
        objectOf({{"value", parameter.value}, {"min", ifSet(parameter.min)}, {"max", ifSet(parameter.max)}});
  }
  return json;
}

Json writeLabel(const std::string& label) {
  int number = 0;
  std::from_chars(label.data(), label.data() + label.size(), number);
  return std::to_string(number) == label ? Json(number) : unlessEmpty(label);
}

Json writeWall(const Wall& wall, const std::vector<Shape>& shapes) {
  const int shape = wall.shape.value_or(-1);
  const int side = wall.side.value_or(-1);
  const bool sideHasName = shape >= 0 && shape < std::ssize(shapes) &&
                           std::holds_alternative<Rectangle>(shapes[shape].form) && side >= 0 &&
                           side < std::ssize(rectangleSideNames);
  return withFormulas({{"kind", nameOf(wall.kind, wallKindNames)},
                       {"shape", ifSet(wall.shape)},
                       {"side", sideHasName ? nameOf(side, rectangleSideNames) : ifSet(wall.side)},
                       {"label", writeLabel(wall.label)}},
                      wall, wallFormulas);
}

Json writeMedium(const Medium& medium) {
  Json::Object members{{"label", writeLabel(medium.label)}};
  if (medium.shape) members.insert(members.begin(), writeShape(*medium.shape).as<Json::Object>()->front());
  return withFormulas(std::move(members), medium, mediumFormulas);
}

/// Everything below the domain in a file.
Json::Object writeSettings(const Problem& problem) {
  const MeshSettings& mesh = problem.mesh;
  const std::vector<double>& nodes = problem.time.nodes;
  const auto wallOfDomain = [&](const Wall& wall) { return writeWall(wall, problem.domain.shapes); };
  return {{"walls", problem.walls.empty() ? Json() : listOf(problem.walls, wallOfDomain)},
          {"media", problem.media.empty() ? Json() : listOf(problem.media, writeMedium)},
          {"mesh",
           writeSection(problem, "mesh", {{"grid", mesh.grid ? listOf(*mesh.grid) : Json()}},
                        {{"strokes", mesh.strokes.empty() ? Json() : listOf(mesh.strokes, writeStroke)}})},
          {"parameters", writeParameters(problem.parameters)},
          {"data", writeSection(problem, "data")},
          {"time", writeSection(problem, "time", {}, {{"nodes", nodes.empty() ? Json() : listOf(nodes)}})},
          {"method", writeSection(problem, "method")},
          {"estimator", writeSection(problem, "estimator")},
          {"adapt", writeSection(problem, "adapt")},
          {"enclosure", writeSection(problem, "enclosure")},
          {"probes", problem.probes.empty() ? Json() : listOf(problem.probes, writeProbe)},
          {"cuts", problem.cuts.empty() ? Json() : listOf(problem.cuts, writeCut)}};
}

std::string counted(std::size_t count, const std::string& noun) {
  return formatCount(static_cast<std::int64_t>(count)) + " " + noun + (count == 1 ? "" : "s");
}

std::string summarise(const Domain& domain) {
  return domain.mesh ? "a mesh of " + counted(domain.mesh->cellCount(), "cell")
                     : counted(domain.shapes.size(), "shape");
}

std::string summarise(const Json& value) {
  if (value.isNull()) return "not set";
  if (const auto* text = value.as<std::string>()) return *text;
  if (const auto* number = value.as<double>()) return formatNumber(*number, 10);
  if (const auto* members = value.as<Json::Object>()) {
    std::string text;  // "kind open, shape 0, side left"
    for (const auto& [key, member] : *members)
      text.append(text.empty() ? "" : ", ").append(key).append(" ").append(summarise(member));
    return text;
  }
  const auto* items = value.as<Json::Array>();
  if (items != nullptr && !items->empty() && items->front().as<Json::Object>() != nullptr)
    return counted(items->size(), "stroke");
  return items != nullptr && items->size() > 4 ? counted(items->size(), "value") : value.format();
}

}  // namespace

Json writeProblem(const Problem& problem) {
  const Lesson& lesson = problem.lesson;
  Json::Object members = *writeSection(problem, "", {{"format", problemFormat}}).as<Json::Object>();
  members.push_back(
      {"lesson",
       writeSection(
           problem, "lesson", {},
           {{"term", unlessEmpty(lesson.term)},
            {"field", unlessEmpty(lesson.field)},
            {"plot", unlessEmpty(lesson.plot)},
            {"curves", lesson.curves.empty() ? Json() : listOf(lesson.curves)},
            {"map", unlessEmpty(lesson.map)},
            {"runs",
             lesson.runs.empty() ? Json() : listOf(lesson.runs, [](const auto& run) { return listOf(run); })},
            {"compare", unlessEmpty(lesson.compare)},
            {"vary", lesson.vary.empty() ? Json() : listOf(lesson.vary)},
            {"compared", unlessEmpty(lesson.compared)}})});
  members.push_back({"domain", writeDomain(problem.domain)});
  std::ranges::move(writeSettings(problem), std::back_inserter(members));
  return objectOf(std::move(members));
}

std::string problemToJson(const Problem& problem) { return writeProblem(problem).format() + '\n'; }

std::vector<std::string> overridesBetween(const Problem& from, const Problem& to) {
  std::vector<std::string> overrides;
  const auto add = [&](const std::string& key, const Json* was, const Json* is) {
    const std::string value = is != nullptr ? is->format() : "null";
    if (value != (was != nullptr ? was->format() : "null")) overrides.push_back(key + "=" + value);
  };
  if (from.domain != to.domain) overrides.push_back("domain=" + writeDomain(to.domain).format());
  const Json::Object before = writeSettings(from);
  const Json::Object after = writeSettings(to);
  for (std::size_t i = 0; i < before.size(); ++i) {
    const auto& [section, was] = before[i];
    const Json& is = after[i].value;
    if (was.as<Json::Object>() == nullptr || is.as<Json::Object>() == nullptr) {
      add(section, &was, &is);
      continue;
    }
    for (const Json::Member& member : *was.as<Json::Object>()) {
      if (is.find(member.key) == nullptr) add(section + "." + member.key, &member.value, nullptr);
    }
    for (const Json::Member& member : *is.as<Json::Object>())
      add(section + "." + member.key, was.find(member.key), &member.value);
  }
  return overrides;
}

std::vector<ProblemDifference> differences(const Problem& before, const Problem& after) {
  std::vector<ProblemDifference> found;
  const auto report = [&](const std::string& key, const std::string& was, const std::string& is) {
    found.push_back({key, was, is == was ? is + ", changed" : is});
  };
  if (before.domain != after.domain) report("domain", summarise(before.domain), summarise(after.domain));

  std::map<std::string, std::array<Json, 2>> values;
  for (const int side : {0, 1}) {
    for (const auto& [name, section] : writeSettings(side == 0 ? before : after)) {
      if (const auto* entries = section.as<Json::Array>()) {
        for (std::size_t index = 0; index < entries->size(); ++index)
          values[name + "[" + std::to_string(index) + "]"][side] = (*entries)[index];
      }
      if (section.as<Json::Object>() == nullptr) continue;
      for (const auto& [key, value] : *section.as<Json::Object>()) {
        // A slider's range changes no result.
        values[std::string(name).append(".").append(key)][side] =
            name == "parameters" ? *value.find("value") : value;
      }
    }
  }
  for (const auto& [key, pair] : values) {
    if (pair[0].format() != pair[1].format()) report(key, summarise(pair[0]), summarise(pair[1]));
  }
  return found;
}

}  // namespace wavebound
