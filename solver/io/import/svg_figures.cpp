#include "solver/io/import/svg_figures.h"

#include <map>
#include <set>

#include "solver/base/errors.h"
#include "solver/base/text.h"
#include "solver/io/import/outlines.h"
#include "solver/io/import/svg_syntax.h"
#include "solver/io/import/xml.h"

namespace wavebound::importing {
namespace {

using Properties = std::map<std::string, std::string>;

constexpr int mostElements = 100'000;

constexpr const char* propertyNames[] = {"fill",       "fill-rule", "fill-opacity", "stroke", "display",
                                         "visibility", "opacity",   "clip-path",    "mask",   "transform"};

std::string_view localName(std::string_view name) { return name.substr(name.find(':') + 1); }

void declare(std::string_view declarations, Properties& properties) {
  for (const std::string_view declaration : split(declarations, ";")) {
    const auto parts = split(declaration, ":!");
    const std::string name = parts.size() < 2 ? "" : lowerCase(trimmed(parts[0]));
    if (std::find(std::begin(propertyNames), std::end(propertyNames), name) == std::end(propertyNames))
      continue;
    properties[name] = lowerCase(trimmed(parts[1]).substr(0, 64));
  }
}

std::string plainPaint(std::string paint) {
  std::erase(paint, ' ');
  if (paint == "transparent" || (paint.starts_with("rgba(") && paint.ends_with(",0)"))) return "none";
  if (paint == "#000" || paint == "#000000" || paint == "currentcolor") return "black";
  for (const auto white : split(
           "#fff #ffff #ffffff #ffffffff #fefefe rgb(255,255,255) rgba(255,255,255,1) rgb(100%,100%,100%)")) {
    if (paint == white) return "white";
  }
  return paint;
}

/// Counted before the XML is parsed, which takes several times the file's size.
void requireFewElements(const Source& source) {
  const std::string_view text = source.content();
  int elements = 0;
  for (std::size_t at = text.find('<'); at < text.size() - 1; at = text.find('<', at + 1)) {
    if (std::isalpha(static_cast<unsigned char>(text[at + 1])) != 0 && ++elements > mostElements) {
      source.refuse("The drawing passes the limit of " + formatCount(mostElements) +
                    " elements. Combine its lines into one path, or save only the outline.");
    }
  }
}

/// What an element takes from those round it.
struct Context {
  Transform placement;
  Point viewport;
  std::string fill = "black";
  std::string stroke = "none";
  bool clearFill = false;
  bool evenOdd = false;
  bool hidden = false;
  int depth = 0;
};

class FigureReader {
 public:
  FigureReader(const Source& source, std::vector<std::string>& notes) : source_(source), notes_(notes) {}

  std::vector<Figure> read() {
    requireFewElements(source_);
    parseXml(source_, source_.content(), document_);
    readEntities();
    document_.find_node([&](pugi::xml_node node) {
      if (const auto id = node.attribute("id")) byId_.emplace(id.value(), node);
      if (localName(node.name()) == "style") readStyleSheet(node.text().get());
      return false;
    });
    const auto root =
        document_.find_node([](pugi::xml_node node) { return localName(node.name()) == "svg"; });
    try {
      visitElement(root, page(root));
    } catch (const InputError& error) {
      source_.refuseAt(current_.offset_debug(), error.cause());
    }
    notes_.insert(notes_.end(), remarks_.begin(), remarks_.end());
    return std::move(figures_);
  }

 private:
  /// Rules for one element name, class or id, as drawing programs write them.
  void readStyleSheet(std::string_view text) {
    std::string sheet;
    for (std::size_t at = 0; at < text.size();) {
      const std::size_t comment = std::min(text.find("/*", at), text.size());
      sheet += text.substr(at, comment - at);
      at = std::min(text.find("*/", comment), text.size()) + 2;
    }
    for (const std::string_view rule : split(sheet, "}", sheet.size())) {
      const auto parts = split(rule, "{");
      if (parts.size() != 2) continue;
      Properties declared;
      declare(parts[1], declared);
      for (const std::string_view selector : split(parts[0], ",")) {
        if (!declared.empty() && trimmed(selector).find_first_of(" >+~[") != std::string_view::npos)
          remarks_.emplace("Ignored style rules that select by position. Check what is filled.");
        for (const auto& [name, value] : declared) rules_[std::string(trimmed(selector))][name] = value;
      }
    }
  }

  /// Illustrator can write style="&st0;", with <!ENTITY st0 "fill:none"> above the drawing.
  void readEntities() {
    const std::string_view prologue = source_.content().substr(0, source_.content().find("<svg"));
    for (const std::string_view tag : split(prologue, "<")) {
      const auto parts = split(tag, "\"'");
      const auto words = split(parts.empty() ? "" : parts[0]);
      if (parts.size() > 1 && words.size() == 2 && words[0] == "!ENTITY")
        declare(parts[1], rules_["&" + std::string(words[1])]);
    }
  }

  Properties propertiesOf(pugi::xml_node node) const {
    Properties properties;
    for (const char* name : propertyNames) {
      // As an attribute, a transform is no style.
      if (const auto given = node.attribute(name); given && std::string_view(name) != "transform")
        declare(name + (":" + std::string(given.value())), properties);
    }
    const std::string element(localName(node.name()));
    std::vector<std::string> selectors{"*", element};
    for (const std::string_view name : split(node.attribute("class").value())) {
      selectors.insert(selectors.end(), {"." + std::string(name), element + "." + std::string(name)});
    }
    selectors.push_back("#" + std::string(node.attribute("id").value()));
    for (const std::string_view part : split(node.attribute("style").value(), "; ")) {
      if (part.starts_with('&')) selectors.emplace_back(part);
    }
    for (const std::string& selector : selectors) {
      const auto rule = rules_.find(selector);
      if (rule == rules_.end()) continue;
      for (const auto& [name, value] : rule->second) properties[name] = value;
    }
    declare(node.attribute("style").value(), properties);
    std::erase_if(properties,
                  [](const auto& entry) { return entry.second.empty() || entry.second == "inherit"; });
    return properties;
  }

  /// False if the element is not drawn.
  bool applyStyle(pugi::xml_node node, Context& context) {
    for (const auto& [name, value] : propertiesOf(node)) {
      const bool zero = toNumber(value) == 0.0;
      if ((name == "display" && value == "none") || (name == "opacity" && zero)) return false;
      if (name == "fill") context.fill = plainPaint(value);
      if (name == "stroke") context.stroke = plainPaint(value);
      if (name == "fill-opacity") context.clearFill = zero;
      if (name == "fill-rule") context.evenOdd = value == "evenodd";
      if (name == "visibility") context.hidden = value != "visible";
      if (name == "transform" && value != "none")
        remarks_.emplace("Ignored transforms in styles. To keep them, write them as attributes.");
      if ((name == "clip-path" || name == "mask") && value != "none") {
        remarks_.emplace("Ignored clipping and masks. To keep them, apply them to the paths before saving.");
      }
    }
    return true;
  }

  /// y is flipped about the middle of the page, so that the drawing stays on it.
  Context page(pugi::xml_node root) {
    current_ = root;
    const auto view = svgNumbers(root.attribute("viewBox").value());
    const Point size = view.size() == 4 ? Point{view[2], view[3]} : pointOf(root, "width", "height", {});
    return {{{1, 0}, {0, -1}, {0, size.y + (view.size() == 4 ? 2 * view[1] : 0)}}, size};
  }

  static Point pointOf(pugi::xml_node node, const char* x, const char* y, Point viewport) {
    return {svgLength(node.attribute(x).value(), viewport.x),
            svgLength(node.attribute(y).value(), viewport.y)};
  }

  /// Fits an inner document or a symbol into the place that it is given.
  static void enterViewport(pugi::xml_node node, pugi::xml_node user, Context& context) {
    Point size = context.viewport;
    for (const pugi::xml_node giver : {node, user}) {
      const Point given = pointOf(giver, "width", "height", context.viewport);
      size = {given.x > 0 ? given.x : size.x, given.y > 0 ? given.y : size.y};
    }
    context.placement = context.placement * Transform::shift(pointOf(node, "x", "y", context.viewport));
    context.viewport = size;
    const auto view = svgNumbers(node.attribute("viewBox").value());
    if (view.size() != 4 || !(std::min({view[2], view[3], size.x, size.y}) > 0)) return;
    const std::string fit = node.attribute("preserveAspectRatio").value();
    const auto says = [&](const char* word) { return fit.find(word) != std::string::npos; };
    Point scale{size.x / view[2], size.y / view[3]};
    if (!says("none"))
      scale.x = scale.y = says("slice") ? std::max(scale.x, scale.y) : std::min(scale.x, scale.y);
    const auto share = [&](const char* low, const char* high) {
      return says(low) ? 0 : says(high) ? 1 : 0.5;
    };
    const Point slack{share("xMin", "xMax") * (size.x - scale.x * view[2]),
                      share("YMin", "YMax") * (size.y - scale.y * view[3])};
    context.placement = context.placement * Transform::shift(slack) * Transform::scale(scale.x, scale.y) *
                        Transform::shift({-view[0], -view[1]});
    context.viewport = {view[2], view[3]};
  }

  /// Copies of copies could make a short file take for ever.
  void spend(pugi::xml_node node, int depth) {
    effort_ += 50;
    for (const pugi::xml_attribute attribute : node.attributes()) {
      effort_ += 4 + std::string_view(attribute.value()).size();
    }
    if (depth > 100 || effort_ > 20'000'000 + 20 * source_.content().size()) {
      throw InputError(
          "", "Groups and clones are nested too deeply, or in a circle. Unlink the clones and ungroup.");
    }
  }

  void visitElement(pugi::xml_node node, Context context, pugi::xml_node user = {}) {
    current_ = node;
    spend(node, ++context.depth);
    const std::string_view name = localName(node.name());
    if (!applyStyle(node, context)) return;
    context.placement = context.placement * svgTransform(node.attribute("transform").value());
    if (name == "use") {
      followLink(node, context);
    } else if (name == "svg" || name == "g" || name == "a" || name == "switch" ||
               (name == "symbol" && user)) {
      if ((name == "svg" && context.depth > 1) || name == "symbol") enterViewport(node, user, context);
      for (const pugi::xml_node child : node.children()) visitElement(child, context);
    } else if (name == "text" || name == "flowRoot") {
      remarks_.emplace("Left out text. To keep it, convert it to paths before saving.");
    } else if (name == "image") {
      remarks_.emplace("Left out a picture. To keep it, trace it as paths before saving.");
    } else if (!context.hidden) {
      addFigure(pathsOf(node, name, context), node, context);
    }
  }

  void followLink(pugi::xml_node use, Context context) {
    const auto link =
        use.find_attribute([](pugi::xml_attribute one) { return localName(one.name()) == "href"; });
    const std::string_view address = link.value();
    const auto target = address.starts_with('#') ? byId_.find(address.substr(1)) : byId_.end();
    if (target == byId_.end()) {
      remarks_.emplace("Left out a clone whose original is not in the file.");
      return;
    }
    context.placement = context.placement * Transform::shift(pointOf(use, "x", "y", context.viewport));
    visitElement(target->second, context, use);
  }

  /// Either radius stands for the other, if that is missing.
  static Point radiiOf(pugi::xml_node node, Point viewport) {
    const Point radii = pointOf(node, "rx", "ry", viewport);
    return {node.attribute("rx") ? radii.x : radii.y, node.attribute("ry") ? radii.y : radii.x};
  }

  /// For each shape but the round ones.
  static std::vector<Path> pathsOf(pugi::xml_node node, std::string_view name, const Context& context) {
    if (name == "path") return svgPaths(node.attribute("d").value(), context.placement);
    if (name == "polyline" || name == "polygon")
      return svgPolyline(node.attribute("points").value(), name == "polygon", context.placement);
    return svgPaths(pathData(node, name, context.viewport), context.placement);
  }

  /// The path that SVG defines for a line or a rectangle.
  static std::string pathData(pugi::xml_node node, std::string_view name, Point viewport) {
    const auto text = [](Point p) { return " " + formatNumber(p.x, 17) + " " + formatNumber(p.y, 17); };
    if (name == "line")
      return "M" + text(pointOf(node, "x1", "y1", viewport)) + text(pointOf(node, "x2", "y2", viewport));
    if (name != "rect") return {};
    const Point low = pointOf(node, "x", "y", viewport);
    const Point size = pointOf(node, "width", "height", viewport);
    if (size.x <= 0 || size.y <= 0) return {};
    const Point high = low + size;
    Point r = radiiOf(node, viewport);
    r = r.x > 0 && r.y > 0 ? Point{std::min(r.x, size.x / 2), std::min(r.y, size.y / 2)} : Point{};
    const std::string corner = "A" + text(r) + " 0 0 1";
    return "M" + text({low.x + r.x, low.y}) + text({high.x - r.x, low.y}) + corner +
           text({high.x, low.y + r.y}) + "L" + text({high.x, high.y - r.y}) + corner +
           text({high.x - r.x, high.y}) + "L" + text({low.x + r.x, high.y}) + corner +
           text({low.x, high.y - r.y}) + "L" + text({low.x, low.y + r.y}) + corner +
           text({low.x + r.x, low.y}) + "Z";
  }

  void addFigure(std::vector<Path> paths, pugi::xml_node node, const Context& context) {
    const std::string_view name = localName(node.name());
    if (name == "circle" || name == "ellipse") {
      const double radius = svgLength(node.attribute("r").value(), length(context.viewport) / std::sqrt(2.0));
      const Point radii = name == "circle" ? Point{radius, radius} : radiiOf(node, context.viewport);
      const Transform circle{{radii.x, 0}, {0, radii.y}, pointOf(node, "cx", "cy", context.viewport)};
      if (radii.x > 0 && radii.y > 0) paths.push_back(Path::ellipse(context.placement * circle));
    }
    const bool unfilled = context.clearFill || name == "line";
    Figure figure{std::move(paths), unfilled ? "none" : context.fill,
                  context.evenOdd ? FillRule::evenOdd : FillRule::nonZero, context.stroke != "none"};
    if (figure.paths.empty() || (figure.fill == "none" && !figure.stroked)) return;
    for (const Path& path : figure.paths) pieces_ += static_cast<std::int64_t>(path.size());
    requireFewVertices(pieces_);
    figures_.push_back(std::move(figure));
  }

  const Source& source_;
  std::vector<std::string>& notes_;
  pugi::xml_document document_;
  pugi::xml_node current_;
  std::map<std::string_view, pugi::xml_node> byId_;
  std::map<std::string, Properties> rules_;
  std::set<std::string> remarks_;
  std::vector<Figure> figures_;
  std::int64_t pieces_ = 0;
  std::size_t effort_ = 0;
};

}  // namespace

std::vector<Figure> svgFigures(const Source& source, std::vector<std::string>& notes) {
  return FigureReader(source, notes).read();
}

}  // namespace wavebound::importing
