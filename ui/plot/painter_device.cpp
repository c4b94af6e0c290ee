#include "ui/plot/painter_device.h"

#include <vtkBrush.h>
#include <vtkContextDevice2D.h>
#include <vtkMatrix3x3.h>
#include <vtkPen.h>
#include <vtkStdString.h>
#include <vtkTextProperty.h>

#include <QPaintEngine>
#include <QPainter>
#include <cmath>
#include <optional>
#include <vector>

namespace wavebound {
namespace {

/// The part of a line inside a box, after Liang and Barsky. Qt's SVG writer cannot clip.
std::optional<QLineF> clipped(const QLineF& line, const QRectF& box) {
  double enter = 0;
  double leave = 1;
  const auto cut = [&](double towards, double room) {
    if (towards < 0) enter = std::max(enter, room / towards);
    if (towards > 0) leave = std::min(leave, room / towards);
    if (towards == 0 && room < 0) leave = -1;
  };
  cut(-line.dx(), line.x1() - box.left());
  cut(line.dx(), box.right() - line.x1());
  cut(-line.dy(), line.y1() - box.top());
  cut(line.dy(), box.bottom() - line.y1());
  if (enter > leave) return std::nullopt;
  return QLineF(line.pointAt(enter), line.pointAt(leave));
}

/// Drops the points that lie within `tolerance` of a straight run, which is most of a smooth curve.
QPolygonF simplified(const QPolygonF& line, double tolerance) {
  constexpr int longestRun = 48;
  QPolygonF kept{line.front()};
  for (qsizetype from = 0, to = 2; to < line.size(); ++to) {
    const QPointF chord = line[to] - line[from];
    const double squaredLength = QPointF::dotProduct(chord, chord);
    bool straight = to - from < longestRun;
    for (qsizetype i = from + 1; straight && i < to; ++i) {
      const QPointF offset = line[i] - line[from];
      const double along = std::clamp(QPointF::dotProduct(offset, chord) / (squaredLength + 1e-30), 0.0, 1.0);
      const QPointF miss = offset - along * chord;
      straight = QPointF::dotProduct(miss, miss) < tolerance * tolerance;
    }
    if (!straight) kept << line[from = to - 1];
  }
  return kept << line.back();
}

class PainterDevice : public vtkContextDevice2D {
 public:
  PainterDevice(QPainter& painter, double height) : painter_(painter), flip_(1, 0, 0, -1, 0, height) {
    InitializeObjectBase();
  }

  void DrawPoly(float* points, int n, unsigned char*, int) override {
    const QPolygonF line = mapped(points, n);
    QPolygonF piece;
    for (int i = 1; i < n; ++i) {
      std::optional<QLineF> part = QLineF(line[i - 1], line[i]);
      if (clipping_) part = clipped(*part, clip_);
      if (!part) continue;
      if (!piece.empty() && piece.back() != part->p1()) stroke(std::exchange(piece, {}));
      if (piece.empty()) piece << part->p1();
      piece << part->p2();
    }
    stroke(piece);
  }

  void DrawLines(float* points, int n, unsigned char* colours, int components) override {
    for (int i = 0; i + 1 < n; i += 2) DrawPoly(points + 2 * i, 2, colours, components);
  }

  void DrawPoints(float* points, int n, unsigned char*, int) override {
    painter_.setPen(Qt::NoPen);
    painter_.setBrush(colourOf(Pen->GetColorObject()));
    const double radius = Pen->GetWidth() / 2;
    for (const QPointF& point : mapped(points, n)) {
      if (!clipping_ || clip_.contains(point)) painter_.drawEllipse(point, radius, radius);
    }
  }

  void DrawMarkers(int, bool, float* points, int n, unsigned char* colours, int components) override {
    DrawPoints(points, n, colours, components);
  }

  void DrawString(float* point, const vtkStdString& string) override {
    const QString text = QString::fromStdString(string);
    const double* colour = TextProp->GetColor();
    painter_.save();
    painter_.setPen(QColor::fromRgbF(colour[0], colour[1], colour[2]));
    painter_.translate(mapped(point, 1).front());
    painter_.rotate(-TextProp->GetOrientation());
    const QFontMetricsF metrics(painter_.font());
    const QRectF box = justified(text);
    painter_.drawText(QPointF(box.left(), -box.center().y() + metrics.capHeight() / 2), text);
    painter_.restore();
  }

  void ComputeStringBounds(const vtkStdString& string, float bounds[4]) override {
    ComputeJustifiedStringBounds(string.c_str(), bounds);
    bounds[0] = bounds[1] = 0;
  }

  void ComputeJustifiedStringBounds(const char* string, float bounds[4]) override {
    const QRectF box = QTransform().rotate(TextProp->GetOrientation()).mapRect(justified(string));
    bounds[0] = box.x();
    bounds[1] = box.y();
    bounds[2] = box.width();
    bounds[3] = box.height();
  }

  void DrawMathTextString(float* point, const vtkStdString& string) override { DrawString(point, string); }

  void SetMatrix(vtkMatrix3x3* matrix) override { stack_.back() = transformOf(matrix); }
  void MultiplyMatrix(vtkMatrix3x3* matrix) override { stack_.back() = transformOf(matrix) * stack_.back(); }
  void PushMatrix() override { stack_.push_back(stack_.back()); }
  void PopMatrix() override { stack_.pop_back(); }
  void GetMatrix(vtkMatrix3x3* matrix) override {
    const QTransform& t = stack_.back();
    const double elements[] = {t.m11(), t.m21(), t.dx(), t.m12(), t.m22(), t.dy(), 0, 0, 1};
    matrix->DeepCopy(elements);
  }

  void SetClipping(int* box) override {
    clip_ = flip_.mapRect(QRectF(box[0], box[1], box[2], box[3])).adjusted(-0.5, -0.5, 0.5, 0.5);
  }
  void EnableClipping(bool enable) override { clipping_ = enable; }

  // VTK demands these of every device; a line chart draws with the pen alone and calls none of them.
  void DrawPointSprites(vtkImageData*, float*, int, unsigned char*, int) override {}
  void DrawEllipseWedge(float, float, float, float, float, float, float, float) override {}
  void DrawEllipticArc(float, float, float, float, float, float) override {}
  void DrawImage(float*, float, vtkImageData*) override {}
  void DrawImage(const vtkRectf&, vtkImageData*) override {}
  void SetColor4(unsigned char*) override {}
  void SetTexture(vtkImageData*, int) override {}
  void SetPointSize(float) override {}
  void SetLineWidth(float) override {}
  void SetLineType(int) override {}
#if __has_include(<vtkUnicodeString.h>)
  void DrawString(float*, const vtkUnicodeString&) override {}
  void ComputeStringBounds(const vtkUnicodeString&, float*) override {}
#endif

 private:
  static QColor colourOf(const vtkColor4ub& colour) { return {colour[0], colour[1], colour[2], colour[3]}; }

  static QTransform transformOf(vtkMatrix3x3* matrix) {
    const double* m = matrix->GetData();
    return {m[0], m[3], m[1], m[4], m[2], m[5]};
  }

  QPolygonF mapped(const float* points, int n) const {
    QPolygonF polygon(n);
    for (int i = 0; i < n; ++i) polygon[i] = {points[2 * i], points[2 * i + 1]};
    return (stack_.back() * flip_).map(polygon);
  }

  /// The box of a text about its anchor, with y upwards. VTK numbers its alignments 0, 1, 2.
  QRectF justified(const QString& text) const {
    const QFontMetricsF metrics(painter_.font());
    const QSizeF size(metrics.horizontalAdvance(text), metrics.ascent());
    return {QPointF(-size.width() * TextProp->GetJustification() / 2,
                    -size.height() * TextProp->GetVerticalJustification() / 2),
            size};
  }

  void stroke(const QPolygonF& line) {
    if (line.size() < 2 || Pen->GetLineType() == vtkPen::NO_PEN) return;
    QPen pen(colourOf(Pen->GetColorObject()), Pen->GetWidth(), Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin);
    if (Pen->GetLineType() == vtkPen::DASH_LINE) pen.setDashPattern({3, 3});
    if (Pen->GetLineType() == vtkPen::DOT_LINE) pen.setDashPattern({0.1, 2.2});
    painter_.setPen(pen);
    const bool raster = painter_.paintEngine()->type() == QPaintEngine::Raster;
    const QPolygonF kept = simplified(line, raster ? 0.1 / painter_.deviceTransform().m11() : 0.01);
    // Filling the outline of a long zigzag takes quadratic time, so a solid line goes in short pieces.
    const qsizetype piece = raster && pen.isSolid() ? 24 : kept.size();
    for (qsizetype from = 0; from + 1 < kept.size(); from += piece) {
      painter_.drawPolyline(&kept[from], static_cast<int>(std::min(piece + 1, kept.size() - from)));
    }
  }

  QPainter& painter_;
  QTransform flip_;
  std::vector<QTransform> stack_{QTransform()};
  QRectF clip_;
  bool clipping_ = false;
};

}  // namespace

vtkSmartPointer<vtkContextDevice2D> makePainterDevice(QPainter& painter, double height) {
  return vtkSmartPointer<vtkContextDevice2D>::Take(new PainterDevice(painter, height));
}

}  // namespace wavebound
