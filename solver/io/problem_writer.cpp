#include <algorithm>
#include <map>

#include "solver/base/text.h"
#include "solver/io/label_json.h"
#include "solver/io/problem_json.h"

namespace wavebound {
namespace {

/// An object without its null members, and itself null if none remain.
Json objectOf(Json::Object members) {
  std::erase_if(members, [](const Json::Member& member) { return member.value.isNull(); });
  return members.empty() ? Json() : Json(std::move(members));
}

Json unlessEmpty(const std::string& text) { return text.empty() ? Json() : Json(text); }
Json unlessZero(double number) { return number == 0 ? Json() : Json(number); }
Json ifSet(const std::optional<double>& number) { return number ? Json(*number) : Json(); }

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

Json writeMeshSettings(const MeshSettings& mesh) {
  return objectOf({{"size", ifSet(mesh.size)},
                   {"grid", mesh.grid ? listOf(*mesh.grid) : Json()},
                   {"cells", mesh.cells ? nameOf(*mesh.cells, cellNames) : Json()},
                   {"refine", unlessZero(mesh.refine)},
                   {"degree", mesh.degree},
                   {"level", unlessEmpty(mesh.level)},
                   {"strokes", mesh.strokes.empty() ? Json() : listOf(mesh.strokes, writeStroke)}});
}

Json writeParameters(const std::vector<Parameter>& parameters) {
  Json json;
  for (const Parameter& parameter : parameters) {
    json[parameter.name] =
        objectOf({{"value", parameter.value}, {"min", ifSet(parameter.min)}, {"max", ifSet(parameter.max)}});
  }
  return json;
}

Json writeAdapt(const AdaptSettings& adapt) {
  return objectOf({{"tolerance", adapt.tolerance},
                   {"space", adapt.space},
                   {"time", adapt.time},
                   {"max_dofs", adapt.maxDofs},
                   {"min_step", ifSet(adapt.minStep)}});
}

/// Everything below the domain in a file.
Json::Object writeSettings(const Problem& problem) {
  const DataFormulas& data = problem.data;
  const TimeSettings& time = problem.time;
  const EstimatorSettings& estimator = problem.estimator;
  return {{"mesh", writeMeshSettings(problem.mesh)},
          {"parameters", writeParameters(problem.parameters)},
          {"data", objectOf({{"a", unlessEmpty(data.a)},
                             {"f", unlessEmpty(data.f)},
                             {"u0", unlessEmpty(data.u0)},
                             {"u1", unlessEmpty(data.u1)},
                             {"exact", unlessEmpty(data.exact)}})},
          {"time", objectOf({{"end", unlessZero(time.end)},
                             {"steps", unlessZero(time.steps)},
                             {"step", unlessEmpty(time.step)},
                             {"nodes", time.nodes.empty() ? Json() : listOf(time.nodes)}})},
          {"method", objectOf({{"scheme", nameOf(problem.method.scheme, schemeNames)},
                               {"projection", nameOf(problem.method.projection, projectionNames)},
                               {"forcing", nameOf(problem.method.forcing, forcingNames)}})},
          {"estimator",
           objectOf({{"elliptic", estimator.elliptic ? nameOf(*estimator.elliptic, ellipticNames) : Json()},
                     {"c_el", estimator.cEl == EstimatorSettings().cEl ? Json() : estimator.cEl},
                     {"c_omega", ifSet(estimator.cOmega)}})},
          {"adapt", problem.adapt ? writeAdapt(*problem.adapt) : Json()}};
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
  const auto* items = value.as<Json::Array>();
  if (items != nullptr && items->front().as<Json::Object>() != nullptr)
    return counted(items->size(), "stroke");
  return items != nullptr && items->size() > 4 ? counted(items->size(), "value") : value.format();
}

}  // namespace

Json writeProblem(const Problem& problem) {
  const Lesson& lesson = problem.lesson;
  Json::Object members{{"format", problemFormat},
                       {"title", unlessEmpty(problem.title)},
                       {"lesson", objectOf({{"watch", unlessEmpty(lesson.watch)},
                                            {"change", unlessEmpty(lesson.change)},
                                            {"expect", unlessEmpty(lesson.expect)},
                                            {"term", unlessEmpty(lesson.term)},
                                            {"field", unlessEmpty(lesson.field)},
                                            {"plot", unlessEmpty(lesson.plot)}})}};
  members.push_back({"domain", writeDomain(problem.domain)});
  std::ranges::move(writeSettings(problem), std::back_inserter(members));
  return objectOf(std::move(members));
}

std::string problemToJson(const Problem& problem) { return writeProblem(problem).format() + '\n'; }

std::vector<ProblemDifference> differences(const Problem& before, const Problem& after) {
  std::vector<ProblemDifference> found;
  const auto report = [&](const std::string& key, const std::string& was, const std::string& is) {
    found.push_back({key, was, is == was ? is + ", changed" : is});
  };
  if (before.domain != after.domain) report("domain", summarise(before.domain), summarise(after.domain));

  std::map<std::string, std::array<Json, 2>> values;
  for (const int side : {0, 1}) {
    for (const auto& [name, section] : writeSettings(side == 0 ? before : after)) {
      if (section.isNull()) continue;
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
