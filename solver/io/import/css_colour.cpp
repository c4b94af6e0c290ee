#include "solver/io/import/css_colour.h"

#include <charconv>
#include <cmath>

#include "solver/io/import/css_syntax.h"
#include "solver/io/import/scanner.h"

namespace wavebound::importing {
namespace {

constexpr std::string_view otherNames =
    " aliceblue antiquewhite aqua aquamarine azure beige bisque blanchedalmond blue blueviolet brown "
    "burlywood"
    " cadetblue chartreuse chocolate coral cornflowerblue cornsilk crimson cyan darkblue darkcyan "
    "darkgoldenrod"
    " darkgray darkgreen darkgrey darkkhaki darkmagenta darkolivegreen darkorange darkorchid darkred "
    "darksalmon"
    " darkseagreen darkslateblue darkslategray darkslategrey darkturquoise darkviolet deeppink deepskyblue"
    " dimgray dimgrey dodgerblue firebrick floralwhite forestgreen fuchsia gainsboro ghostwhite gold "
    "goldenrod"
    " gray green greenyellow grey honeydew hotpink indianred indigo ivory khaki lavender lavenderblush"
    " lawngreen lemonchiffon lightblue lightcoral lightcyan lightgoldenrodyellow lightgray lightgreen "
    "lightgrey"
    " lightpink lightsalmon lightseagreen lightskyblue lightslategray lightslategrey lightsteelblue "
    "lightyellow"
    " lime limegreen linen magenta maroon mediumaquamarine mediumblue mediumorchid mediumpurple "
    "mediumseagreen"
    " mediumslateblue mediumspringgreen mediumturquoise mediumvioletred midnightblue mintcream mistyrose"
    " moccasin navajowhite navy oldlace olive olivedrab orange orangered orchid palegoldenrod palegreen"
    " paleturquoise palevioletred papayawhip peachpuff peru pink plum powderblue purple rebeccapurple red"
    " rosybrown royalblue saddlebrown salmon sandybrown seagreen seashell sienna silver skyblue slateblue"
    " slategray slategrey snow springgreen steelblue tan teal thistle tomato turquoise violet wheat "
    "whitesmoke"
    " yellow yellowgreen ";

/// Colour profiles and rounding leave a white a little short of 1.
constexpr double white = 0.988;

Colour fromRgb(double red, double green, double blue, double opacity) {
  if (std::min({red, green, blue}) >= white) return {"white", opacity};
  if (std::max({red, green, blue}) <= 0) return {"black", opacity};
  const auto level = [](double value) {
    return std::to_string(std::lround(255 * std::clamp(value, 0.0, 1.0)));
  };
  return {level(red) + " " + level(green) + " " + level(blue), opacity};
}

std::optional<Colour> fromHex(std::string_view digits) {
  const std::size_t width = digits.size() > 4 ? 2 : 1;
  if (digits.size() != 3 * width && digits.size() != 4 * width) return std::nullopt;
  std::array<double, 4> channels{0, 0, 0, 1};
  for (std::size_t at = 0; at < digits.size(); at += width) {
    unsigned value = 0;
    const char* const end = digits.data() + at + width;
    if (std::from_chars(digits.data() + at, end, value, 16).ptr != end) return std::nullopt;
    channels.at(at / width) = value / (width == 1 ? 15.0 : 255.0);
  }
  return fromRgb(channels[0], channels[1], channels[2], channels[3]);
}

[[noreturn]] void refuseColour(std::string_view text) {
  refuseCss("colour", text, "Write it as #rrggbb, with #ffffff for a hole.");
}

Colour fromComponents(std::string_view text, const CssCall& call) {
  std::vector<std::string_view> words = cssSplit(call.arguments, " \t\n,/");
  std::string_view space = call.name;
  if (space == "color" && !words.empty()) {
    space = words.front();
    words.erase(words.begin());
  }
  const std::size_t count = space == "device-cmyk" ? 4 : 3;
  if (words.size() != count && words.size() != count + 1) refuseColour(text);
  // As a share of the number that 100% stands for.
  const auto share = [&](std::size_t at, double whole = 1) {
    const auto value = words[at] == "none" ? 0.0 : cssNumber(words[at], whole);
    if (!value) refuseColour(text);
    return *value / whole;
  };
  const double opacity = words.size() > count ? std::clamp(share(count), 0.0, 1.0) : 1;
  const auto whiteIf = [&](bool isWhite) { return Colour{isWhite ? "white" : std::string(text), opacity}; };
  const auto near = [](double value, double wanted) { return std::abs(value - wanted) <= 1 - white; };
  if (space == "rgb" || space == "rgba") return fromRgb(share(0, 255), share(1, 255), share(2, 255), opacity);
  if (space == "hsl" || space == "hsla")
    return whiteIf((1 - share(2, 100)) * (1 + share(1, 100)) <= 1 - white);
  if (space == "hwb") return whiteIf(share(1, 100) >= white * std::max(1.0, share(1, 100) + share(2, 100)));
  if (space == "lab")
    return whiteIf(share(0, 100) >= white && near(std::hypot(share(1, 125), share(2, 125)), 0));
  if (space == "oklab")
    return whiteIf(share(0) >= white && near(std::hypot(share(1, 0.4), share(2, 0.4)), 0));
  if (space == "lch") return whiteIf(share(0, 100) >= white && near(share(1, 150), 0));
  if (space == "oklch") return whiteIf(share(0) >= white && near(share(1, 0.4), 0));
  if (count == 4) return whiteIf(near(share(0) + share(1) + share(2) + share(3), 0));
  if (call.name != "color") refuseColour(text);
  if (!space.starts_with("xyz")) return fromRgb(share(0), share(1), share(2), opacity);
  const bool d50 = space == "xyz-d50";
  return whiteIf(near(share(0), d50 ? 0.9643 : 0.9505) && near(share(1), 1) &&
                 near(share(2), d50 ? 0.8251 : 1.0891));
}

/// "color-mix(in space, colour 30%, colour)"
Colour mixed(std::string_view text, const CssCall& call, const Colour& current) {
  const auto parts = cssSplit(call.arguments, ",");
  if (parts.size() != 3) refuseColour(text);
  std::array<Colour, 2> colours;
  std::array<std::optional<double>, 2> shares;
  for (std::size_t at = 0; at < 2; ++at) {
    for (const std::string_view word : cssSplit(parts[at + 1], blanks)) {
      if (word.ends_with('%')) {
        shares[at] = cssNumber(word);
      } else if (const auto colour = cssColour(word, current)) {
        colours[at] = *colour;
      } else {
        refuseColour(text);
      }
    }
  }
  const double first = shares[0].value_or(1 - shares[1].value_or(0.5));
  const std::array weights{first, shares[1].value_or(1 - first)};
  Colour mix{"white", 0};
  for (std::size_t at = 0; at < 2; ++at) {
    const double opacity = colours[at].opacity * weights[at] / std::max(1.0, weights[0] + weights[1]);
    mix.opacity += opacity;
    if (opacity > 0 && !colours[at].isWhite()) mix.name = text;
  }
  return mix;
}

}  // namespace

std::optional<Colour> cssColour(std::string_view text, const Colour& current) {
  if (text.size() > 300) refuseColour(text);
  const std::string whole = lowerCase(text);
  // An ICC colour may follow its sRGB stand-in.
  const std::string_view plain = trimmed(std::string_view(whole).substr(0, whole.find(" icc-")));
  if (const auto call = cssCall(plain)) {
    if (call->name == "color-mix") return mixed(plain, *call, current);
    if (call->name != "light-dark") return fromComponents(plain, *call);
    return cssColour(call->arguments.substr(0, cssFind(call->arguments, ",")), current);
  }
  if (plain.starts_with('#')) return fromHex(plain.substr(1));
  if (plain == "currentcolor") return current;
  if (plain == "transparent") return Colour{"black", 0};
  if (plain == "white" || plain == "canvas" || plain == "field" || plain == "window") return Colour{"white"};
  if (plain == "black" || plain == "canvastext" || plain == "fieldtext" || plain == "windowtext")
    return Colour{"black"};
  static const auto names = split(otherNames, " ", otherNames.size());
  if (std::ranges::find(names, plain) == names.end()) return std::nullopt;
  return Colour{std::string(plain)};
}

}  // namespace wavebound::importing
