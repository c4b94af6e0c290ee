#include "solver/io/import/svg_figures.h"

#include "solver/base/errors.h"
#include "solver/base/text.h"
#include "solver/io/import/css_syntax.h"
#include "solver/io/import/outlines.h"
#include "solver/io/import/svg_shapes.h"
#include "solver/io/import/svg_syntax.h"
#include "solver/io/import/xml.h"

namespace wavebound::importing {
namespace {

constexpr int mostElements = 100'000;

/// Drawing programs give an opacity of 1% to frames that are only there to be clicked.
constexpr double faintest = 0.011;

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

bool isOneOf(pugi::xml_node node, std::initializer_list<std::string_view> names) {
  return std::ranges::count(names, localName(node.name())) > 0;
}

bool isDrawable(pugi::xml_node node) {
  return isOneOf(node, {"g", "path", "rect", "circle", "ellipse", "line", "polyline", "polygon", "use", "svg",
                        "a", "switch", "text", "flowRoot", "image", "foreignObject"});
}

/// For a reader of English whose browser has no extensions.
bool conditionsHold(pugi::xml_node node) {
  const auto languages = split(node.attribute("systemLanguage").as_string("en"), " ,-");
  return node.attribute("requiredExtensions").empty() && std::ranges::count(languages, "en") > 0;
}

double opacityOf(const Style& style, const char* name) {
  const auto value = style[name].empty() ? 1.0 : cssNumber(style[name]);
  if (!value) refuseCss(name, style[name], "Write it as a number from 0 to 1.");
  return std::clamp(*value, 0.0, 1.0);
}

/// What an element takes from those round it.
struct Context {
  Transform placement;
  Point viewport;
  double opacity = 1;
  std::shared_ptr<const Clip> clip;
  enum class Purpose { painting, clipping, measuring } purpose = Purpose::painting;
  int depth = 0;
};

class FigureReader {
 public:
  explicit FigureReader(const Source& source) : source_(source) {}

  SvgDrawing read(std::vector<std::string>& notes) {
    requireFewElements(source_);
    parseXml(source_, source_.content(), document_);
    root_ = current_ = document_.find_node([](pugi::xml_node node) { return isOneOf(node, {"svg"}); });
    SvgDrawing drawing;
    try {
      const Context context = openPage(drawing.page);
      document_.find_node([&](pugi::xml_node node) {
        index(current_ = node);
        return false;
      });
      visit(root_, {}, context, drawing.figures);
    } catch (const InputError& error) {
      source_.refuseAt(current_.offset_debug(), error.cause());
    }
    notes.insert(notes.end(), remarks_.begin(), remarks_.end());
    return drawing;
  }

 private:
  using Figures = std::vector<Figure>;
  using Purpose = Context::Purpose;

  void index(pugi::xml_node node) {
    if (const auto id = node.attribute("id")) byId_.emplace(id.value(), node);
    if (isOneOf(node, {"style"})) cascade_->addSheet(node);
    if (isOneOf(node, {"set", "animate", "animateTransform", "animateMotion", "script"}))
      remarks_.emplace("Ignored animations.");
  }

  /// y is flipped about the middle of the page, so that the drawing stays on it.
  Context openPage(Box& page) {
    const Point size = svgPoint(root_.attribute("width").value(), root_.attribute("height").value(), {});
    Box view = viewBoxOf(root_);
    if (view.empty()) view = {{}, size};
    const Point viewport = view.high - view.low;
    const Point screen = size.x > 0 && size.y > 0 ? size : viewport;
    cascade_.emplace(source_.content().substr(0, root_.offset_debug()), screen, remarks_);
    const Transform flip{{1, 0}, {0, -1}, {0, view.low.y + view.high.y}};
    if (viewport.x > 0 && viewport.y > 0) {
      // A page of another shape than the viewBox shows more than that.
      const Transform fit = fitViewBox(root_, screen);
      for (const Point corner : {-1 * fit.origin, screen - fit.origin})
        page.include(flip({corner.x / fit.xAxis.x, corner.y / fit.yAxis.y}));
    }
    return {flip, viewport};
  }

  pugi::xml_node find(std::string_view id) const {
    const auto found = byId_.find(id);
    return found == byId_.end() ? pugi::xml_node() : found->second;
  }

  pugi::xml_node linkedBy(pugi::xml_node node) const {
    const std::string_view address =
        node.find_attribute([](pugi::xml_attribute one) { return localName(one.name()) == "href"; }).value();
    return address.starts_with('#') ? find(address.substr(1)) : pugi::xml_node();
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

  /// Of an element that is referred to where it stands, not drawn.
  Style styleInPlace(pugi::xml_node node, int depth = 0) {
    if (node.type() != pugi::node_element) return {};
    spend(node, depth);
    return cascade_->styleOf(node, styleInPlace(node.parent(), depth + 1));
  }

  /// `user` is the style of the <use> that draws a copy of the element.
  void visit(pugi::xml_node node, const Style& parent, Context context, Figures& figures,
             const Style* user = nullptr) {
    spend(current_ = node, ++context.depth);
    if (!(isDrawable(node) || (user != nullptr && isOneOf(node, {"symbol"}))) || !conditionsHold(node))
      return;
    const Style style = cascade_->styleOf(node, parent);
    context.opacity *= opacityOf(style, "opacity");
    if (style.is("display", "none") || (context.opacity < faintest && context.purpose == Purpose::painting))
      return;
    const auto extent = [&] {
      Figures content;
      draw(node, style, {{}, context.viewport, 1, {}, Purpose::measuring, context.depth}, content, user);
      Box box;
      for (const Figure& figure : content) {
        for (const Path& path : figure.paths) path.includeIn(box, 256);
      }
      return box.empty() ? Box{{}, {}} : box;
    };
    if (hasTransform(style)) {
      const bool ownBox = !style["transform-box"].empty() && !style.is("transform-box", "view-box");
      context.placement =
          context.placement * ownTransform(style, ownBox ? extent() : Box{{}, context.viewport});
    }
    if (context.purpose != Purpose::measuring) applyClip(style, extent, context);
    draw(node, style, context, figures, user);
  }

  void applyClip(const Style& style, const std::function<Box()>& extent, Context& context) {
    const auto isSet = [&](const char* name) { return !style[name].empty() && !style.is(name, "none"); };
    if (isSet("mask") || isSet("filter"))
      remarks_.emplace("Ignored masks and filters. To keep them, apply them to the paths before saving.");
    if (!isSet("clip-path")) return;
    const pugi::xml_node clipPath = find(cssTarget(style["clip-path"]));
    if (!isOneOf(clipPath, {"clipPath"})) {
      remarks_.emplace("Ignored clipping that is not by a clipPath in the file. Apply it before saving.");
      return;
    }
    spend(clipPath, ++context.depth);
    const Style own = styleInPlace(clipPath);
    applyClip(own, extent, context);
    Context inner{context.placement * ownTransform(own, {{}, context.viewport}),
                  context.viewport,
                  1,
                  {},
                  Purpose::clipping,
                  context.depth};
    if (sameWord(clipPath.attribute("clipPathUnits").value(), "objectBoundingBox")) {
      const Box box = extent();
      inner.placement = inner.placement * Transform{{box.width(), 0}, {0, box.height()}, box.low};
    }
    Clip clip{{}, context.clip};
    for (const pugi::xml_node child : clipPath.children()) visit(child, own, inner, clip.figures);
    context.clip = std::make_shared<const Clip>(std::move(clip));
  }

  void draw(pugi::xml_node node, const Style& style, Context context, Figures& figures, const Style* user) {
    current_ = node;
    if (isOneOf(node, {"use"})) {
      const pugi::xml_node original = linkedBy(node);
      if (original.empty()) remarks_.emplace("Left out a clone whose original is not in the file.");
      context.placement =
          context.placement * Transform::shift(svgPoint(style["x"], style["y"], context.viewport));
      visit(original, style, context, figures, &style);
    } else if (isOneOf(node, {"switch"})) {
      const auto isChosen = [&](pugi::xml_node child) {
        spend(child, context.depth);
        return isDrawable(child) && conditionsHold(child);
      };
      visit(node.find_child(isChosen), style, context, figures);
    } else if (isOneOf(node, {"svg", "symbol", "g", "a"})) {
      if (node != root_ && isOneOf(node, {"svg", "symbol"})) enterViewport(node, style, user, context);
      for (const pugi::xml_node child : node.children()) visit(child, style, context, figures);
    } else if (isOneOf(node, {"text", "flowRoot", "foreignObject"})) {
      remarks_.emplace("Left out text. To keep it, convert it to paths before saving.");
    } else if (isOneOf(node, {"image"})) {
      remarks_.emplace("Left out a picture. To keep it, trace it as paths before saving.");
    } else if (!style.is("visibility", "hidden") && !style.is("visibility", "collapse")) {
      addFigure(node, style, context, figures);
    }
  }

  /// Fits an inner document or a symbol into the place that it is given.
  static void enterViewport(pugi::xml_node node, const Style& style, const Style* user, Context& context) {
    Point size = context.viewport;
    for (const Style* giver : {&style, user != nullptr ? user : &style}) {
      const Point given = svgPoint((*giver)["width"], (*giver)["height"], context.viewport);
      size = {given.x > 0 ? given.x : size.x, given.y > 0 ? given.y : size.y};
    }
    context.placement =
        context.placement * Transform::shift(svgPoint(style["x"], style["y"], context.viewport));
    if (size.x > 0 && size.y > 0 && !style.is("overflow", "visible") && !style.is("overflow", "auto"))
      context.clip =
          std::make_shared<const Clip>(Clip{{{{svgRectangle({{}, size}, context.placement)}}}, context.clip});
    context.placement = context.placement * fitViewBox(node, size);
    const Box view = viewBoxOf(node);
    context.viewport = view.empty() ? size : view.high - view.low;
  }

  static std::optional<Colour> colourOf(std::string_view text, const Style& style) {
    return cssColour(text.empty() ? "black" : text, cssColour(style["color"], {}).value_or(Colour{"black"}));
  }

  /// A gradient is as opaque as its most opaque stop, and white if all that show are.
  std::optional<Colour> gradientColour(pugi::xml_node gradient, int depth = 0) {
    spend(gradient, depth);
    if (gradient.empty()) return std::nullopt;
    std::optional<Colour> whole;
    const Style around = styleInPlace(gradient);
    for (const pugi::xml_node stop : gradient.children()) {
      spend(stop, depth);
      if (!isOneOf(stop, {"stop"})) continue;
      const Style style = cascade_->styleOf(stop, around);
      Colour colour = colourOf(style["stop-color"], style).value_or(Colour{"black"});
      colour.opacity *= opacityOf(style, "stop-opacity");
      if (!whole || (whole->isWhite() && colour.opacity >= faintest))
        whole = {colour.name, whole ? whole->opacity : 0};
      whole->opacity = std::max(whole->opacity, colour.opacity);
    }
    return whole ? whole : gradientColour(linkedBy(gradient), depth + 1);
  }

  /// None if it cannot be seen.
  std::optional<Colour> paintOf(std::string_view paint, const Style& style, double opacity) {
    std::optional<Colour> colour;
    if (const auto call = cssCall(paint); !call || call->name != "url") {
      colour = colourOf(paint, style);
    } else if (const pugi::xml_node server = find(cssTarget(paint)); server.empty()) {
      if (call->rest.empty())
        remarks_.emplace("Left out shapes whose gradient or pattern is not in the file.");
      if (!call->rest.empty()) colour = colourOf(call->rest, style);
    } else {
      colour =
          isOneOf(server, {"linearGradient", "radialGradient"}) ? gradientColour(server) : Colour{"pattern"};
    }
    if (colour) colour->opacity *= opacity;
    return colour && colour->opacity >= faintest ? colour : std::nullopt;
  }

  void addFigure(pugi::xml_node node, const Style& style, const Context& context, Figures& figures) {
    const bool painting = context.purpose == Purpose::painting;
    Figure figure{.paths = svgShape(node, style, context.viewport, context.placement),
                  .rule = style.is(painting ? "fill-rule" : "clip-rule", "evenodd") ? FillRule::evenOdd
                                                                                    : FillRule::nonZero,
                  .clip = context.clip};
    if (painting && !isOneOf(node, {"line"}))
      figure.fill = paintOf(style["fill"], style, context.opacity * opacityOf(style, "fill-opacity"));
    if (painting && !style["stroke"].empty() && !isZeroLength(style["stroke-width"]))
      figure.stroke = paintOf(style["stroke"], style, context.opacity * opacityOf(style, "stroke-opacity"));
    if (figure.paths.empty() || (painting && !figure.fill && !figure.stroke)) return;
    for (const char* name : {"x", "y", "width", "height", "cx", "cy", "r", "rx", "ry"}) {
      if (style[name].ends_with("em") || style[name].ends_with("ex"))
        remarks_.emplace("Took the font size as 16 for lengths in em and ex.");
    }
    for (const Path& path : figure.paths) pieces_ += static_cast<std::int64_t>(path.size());
    requireFewVertices(pieces_);
    figures.push_back(std::move(figure));
  }

  const Source& source_;
  pugi::xml_document document_;
  pugi::xml_node root_;
  pugi::xml_node current_;
  std::map<std::string_view, pugi::xml_node> byId_;
  std::set<std::string> remarks_;
  std::optional<Cascade> cascade_;
  std::int64_t pieces_ = 0;
  std::size_t effort_ = 0;
};

}  // namespace

SvgDrawing svgDrawing(const Source& source, std::vector<std::string>& notes) {
  return FigureReader(source).read(notes);
}

}  // namespace wavebound::importing
