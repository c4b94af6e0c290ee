#pragma once

#include <QPolygonF>
#include <QRectF>
#include <vector>

#include "solver/geometry/point.h"

namespace wavebound {

/// Maps the plane, with y upwards, to a widget's pixels.
struct Viewport {
  Point centre{0.5, 0.5};
  double scale = 400;  ///< pixels per unit
  QSizeF size;

  QPointF toPixel(Point point) const {
    return {size.width() / 2 + scale * (point.x - centre.x),
            size.height() / 2 - scale * (point.y - centre.y)};
  }
  QRectF toPixels(const Box& box) const { return QRectF(toPixel(box.low), toPixel(box.high)).normalized(); }
  QPolygonF toPixels(const std::vector<Point>& points) const {
    QPolygonF pixels;
    for (const Point point : points) pixels << toPixel(point);
    return pixels;
  }
  Point toPoint(QPointF pixel) const {
    return centre + (1 / scale) * Point{pixel.x() - size.width() / 2, size.height() / 2 - pixel.y()};
  }
  Box visible() const { return {toPoint({0, size.height()}), toPoint({size.width(), 0})}; }

  /// The least of 1, 2 or 5 times a power of ten that spans so many pixels.
  double roundLength(double pixels) const {
    const double power = std::pow(10.0, std::floor(std::log10(pixels / scale)));
    for (const double factor : {1, 2, 5}) {
      if (factor * power * scale >= pixels) return factor * power;
    }
    return 10 * power;
  }
  bool operator==(const Viewport&) const = default;
};

}  // namespace wavebound
