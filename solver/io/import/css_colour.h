#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace wavebound::importing {

/// As much of a colour as the domain depends on.
struct Colour {
  std::string name;  ///< "white" for every spelling of it; otherwise it only tells colours apart
  double opacity = 1;

  bool isWhite() const { return name == "white"; }
};

/// A colour of CSS Color 4, or light-dark() or color-mix(), as on a light page. `current` is what
/// "currentColor" stands for. None if browsers would ignore the text; throws InputError if they might not.
std::optional<Colour> cssColour(std::string_view text, const Colour& current);

}  // namespace wavebound::importing
