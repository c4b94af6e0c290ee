#include "solver/io/import/svg_shapes.h"

#include "solver/base/text.h"
#include "solver/io/import/css_syntax.h"
#include "solver/io/import/svg_syntax.h"
#include "solver/io/import/xml.h"

namespace wavebound::importing {
namespace {

/// Either radius stands for the other, if that is missing or "auto".
Point radiiOf(const Style& style, Point viewport) {
  const Point radii = svgPoint(style["rx"], style["ry"], viewport);
  const auto given = [&](const char* name) { return !style[name].empty() && !style.is(name, "auto"); };
  return {given("rx") ? radii.x : radii.y, given("ry") ? radii.y : radii.x};
}

std::string pairText(Point p) { return " " + formatNumber(p.x, 17) + " " + formatNumber(p.y, 17); }

/// The path that SVG defines for a rectangle.
std::string rectangleData(const Style& style, Point viewport) {
  const Point low = svgPoint(style["x"], style["y"], viewport);
  const Point size = svgPoint(style["width"], style["height"], viewport);
  if (size.x <= 0 || size.y <= 0) return {};
  const Point high = low + size;
  Point r = radiiOf(style, viewport);
  r = r.x > 0 && r.y > 0 ? Point{std::min(r.x, size.x / 2), std::min(r.y, size.y / 2)} : Point{};
  const std::string corner = "A" + pairText(r) + " 0 0 1";
  return "M" + pairText({low.x + r.x, low.y}) + pairText({high.x - r.x, low.y}) + corner +
         pairText({high.x, low.y + r.y}) + "L" + pairText({high.x, high.y - r.y}) + corner +
         pairText({high.x - r.x, high.y}) + "L" + pairText({low.x + r.x, high.y}) + corner +
         pairText({low.x, high.y - r.y}) + "L" + pairText({low.x, low.y + r.y}) + corner +
         pairText({low.x + r.x, low.y}) + "Z";
}

/// As a style, the data stand in path("…").
std::string_view pathData(std::string_view text) {
  if (text == "none") return {};
  const auto call = text.starts_with("path(") ? cssCall(text) : std::nullopt;
  return call && call->arguments.size() > 1 ? call->arguments.substr(1, call->arguments.size() - 2) : text;
}

Point originIn(std::string_view text, const Box& reference) {
  const std::string lower = lowerCase(text);
  std::vector<std::string_view> words = cssSplit(lower, " \t\n,");
  if (words.empty()) return reference.low;
  words.resize(2, "center");
  if (words[0] == "top" || words[0] == "bottom" || words[1] == "left" || words[1] == "right")
    std::swap(words[0], words[1]);
  for (std::string_view& word : words) {
    if (word == "left" || word == "top") word = "0";
    if (word == "center") word = "50%";
    if (word == "right" || word == "bottom") word = "100%";
  }
  return reference.low + svgPoint(words[0], words[1], reference.high - reference.low);
}

constexpr std::array transformProperties{"translate", "rotate", "scale", "transform"};

bool isSet(const Style& style, const char* name) { return !style[name].empty() && !style.is(name, "none"); }

}  // namespace

Point svgPoint(std::string_view x, std::string_view y, Point viewport) {
  return {svgLength(x, viewport.x), svgLength(y, viewport.y)};
}

std::vector<Path> svgShape(pugi::xml_node node, const Style& style, Point viewport,
                           const Transform& placement) {
  const std::string_view name = localName(node.name());
  if (name == "path") return svgPaths(pathData(style["d"]), placement);
  if (name == "rect") return svgPaths(rectangleData(style, viewport), placement);
  if (name == "polyline" || name == "polygon")
    return svgPolyline(node.attribute("points").value(), name == "polygon", placement);
  if (name == "line") {
    Path line(placement, svgPoint(node.attribute("x1").value(), node.attribute("y1").value(), viewport));
    line.lineTo(svgPoint(node.attribute("x2").value(), node.attribute("y2").value(), viewport));
    return {line};
  }
  if (name != "circle" && name != "ellipse") return {};
  const double radius = svgLength(style["r"], length(viewport) / std::sqrt(2.0));
  const Point radii = name == "circle" ? Point{radius, radius} : radiiOf(style, viewport);
  if (radii.x <= 0 || radii.y <= 0) return {};
  return {Path::ellipse(placement *
                        Transform{{radii.x, 0}, {0, radii.y}, svgPoint(style["cx"], style["cy"], viewport)})};
}

Path svgRectangle(const Box& box, const Transform& placement) {
  Path path(placement, box.low);
  for (const Point corner : {Point{box.high.x, box.low.y}, box.high, Point{box.low.x, box.high.y}})
    path.lineTo(corner);
  path.close();
  return path;
}

bool hasTransform(const Style& style) {
  return std::ranges::any_of(transformProperties, [&](const char* name) { return isSet(style, name); });
}

Transform ownTransform(const Style& style, const Box& reference) {
  const Point origin = originIn(style["transform-origin"], reference);
  Transform whole = Transform::shift(origin);
  for (const char* name : transformProperties) {
    if (!isSet(style, name)) continue;
    const std::string text(style[name]);
    const bool isList = name == transformProperties.back();
    whole = whole * svgTransform(isList ? text : name + ("(" + text + ")"), reference.high - reference.low);
  }
  return whole * Transform::shift(-1 * origin);
}

Box viewBoxOf(pugi::xml_node node) {
  const auto view = svgNumbers(node.attribute("viewBox").value());
  if (view.size() != 4 || view[2] <= 0 || view[3] <= 0) return {};
  return {{view[0], view[1]}, {view[0] + view[2], view[1] + view[3]}};
}

Transform fitViewBox(pugi::xml_node node, Point size) {
  const Box view = viewBoxOf(node);
  if (view.empty() || size.x <= 0 || size.y <= 0) return {};
  const std::string fit = node.attribute("preserveAspectRatio").value();
  const auto says = [&](const char* word) { return fit.find(word) != std::string::npos; };
  Point scale{size.x / view.width(), size.y / view.height()};
  if (!says("none"))
    scale.x = scale.y = says("slice") ? std::max(scale.x, scale.y) : std::min(scale.x, scale.y);
  const auto share = [&](const char* low, const char* high) { return says(low) ? 0 : says(high) ? 1 : 0.5; };
  const Point slack{share("xMin", "xMax") * (size.x - scale.x * view.width()),
                    share("YMin", "YMax") * (size.y - scale.y * view.height())};
  return Transform::shift(slack) * Transform::scale(scale.x, scale.y) * Transform::shift(-1 * view.low);
}

}  // namespace wavebound::importing
