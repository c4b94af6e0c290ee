#include "ui/views/colour_scale.h"

#include <algorithm>
#include <cmath>

#include "ui/theme/theme.h"

namespace wavebound {
namespace {

using Stops = std::array<QRgb, 9>;

// Samples of ColorBrewer's RdBu and PuOr, and of Matplotlib's maps: even in lightness and safe for
// colour-blind viewers.
constexpr std::array<Stops, colourMapNames.size()> maps{{
    {0x0A3B70, 0x2870B1, 0x62A7CE, 0xB8D8E9, 0xF5F5F5, 0xFACAB1, 0xE17860, 0xB82531, 0x730421},
    {0x2D004B, 0x5F3A91, 0x998FBF, 0xCECEE4, 0xF5F5F5, 0xFED6A1, 0xEE9D3C, 0xBE630A, 0x7F3B08},
    {0x440154, 0x472D7B, 0x3B528B, 0x2C728E, 0x21918C, 0x28AE80, 0x5EC962, 0xADDC30, 0xFDE725},
    {0x000004, 0x210C4A, 0x57106E, 0x8A226A, 0xBC3754, 0xE45A31, 0xF98E09, 0xF9CB35, 0xFCFFA4},
    {0x00224E, 0x1A386F, 0x434E6C, 0x61656F, 0x7D7C78, 0x9B9476, 0xBCAE6C, 0xDEC958, 0xFEE838},
    {0x000000, 0x212121, 0x3B3B3B, 0x595959, 0x777777, 0x979797, 0xB9B9B9, 0xDBDBDB, 0xFFFFFF},
}};
constexpr Stops darkBlueRed{0xC4E2FF, 0x68B0F4, 0x337CC4, 0x284C7A, 0x21252D,
                            0x78352F, 0xC4523A, 0xF58D5C, 0xFFD6B8};

}  // namespace

QColor colourAt(ColourMap map, double fraction, bool dark) {
  const Stops& stops = dark && map == ColourMap::blueRed ? darkBlueRed : maps[static_cast<std::size_t>(map)];
  const double place = std::clamp(fraction, 0.0, 1.0) * (stops.size() - 1);
  const std::size_t below = std::min(static_cast<std::size_t>(place), stops.size() - 2);
  return blend(stops[below], stops[below + 1], place - static_cast<double>(below));
}

double ColourScale::fraction(double value) const {
  double size = std::abs(value) / limit;
  if (logarithmic) size = std::max(0.0, 1 + std::log10(size) / decades);
  return symmetric ? 0.5 + 0.5 * std::copysign(size, value) : size;
}

std::vector<Tick> ColourScale::ticks(int count) const {
  if (!logarithmic) return Scale{symmetric ? -limit : 0, limit}.ticks(count);
  const Scale side{limit * std::pow(10, -decades), limit, true};
  if (!symmetric) return side.ticks(std::max(count, decades));
  std::vector<Tick> both{{0, "0"}};
  for (const Tick& tick : side.ticks(decades)) {
    if (side.fraction(tick.value) < 0.3) continue;
    both.push_back(tick);
    both.insert(both.begin(), {-tick.value, "−" + tick.label});
  }
  return both;
}

}  // namespace wavebound
