#include "ui/plot/chart_painter.h"

#include <vtkAxis.h>
#include <vtkChartXY.h>
#include <vtkContext2D.h>
#include <vtkContextDevice2D.h>
#include <vtkContextScene.h>
#include <vtkDoubleArray.h>
#include <vtkNew.h>
#include <vtkPen.h>
#include <vtkPlotPoints.h>
#include <vtkStringArray.h>
#include <vtkTable.h>
#include <vtkTextProperty.h>

#include <QPainter>

#include "ui/plot/chart_legend.h"
#include "ui/plot/painter_device.h"
#include "ui/theme/theme.h"

namespace wavebound {
namespace {

bool drawable(double value, const ChartAxis& axis) {
  return std::isfinite(value) && (value > 0 || !axis.logarithmic);
}

Scale fitScale(const ChartAxis& axis, double low, double high) {
  if (low > high) low = high = 1;
  if (high - low <= 1e-9 * std::abs(high)) {
    const double half = high == 0 ? 1 : std::abs(high) / 2;
    low -= half;
    high += half;
  }
  const Scale tight{low, high, axis.logarithmic};
  Scale scale{axis.min.value_or(low == 0 ? 0 : tight.valueAt(-0.05)), axis.max.value_or(tight.valueAt(1.05)),
              axis.logarithmic};
  if (!(scale.max > scale.min)) scale.max = scale.min + std::max(1.0, std::abs(scale.min));
  return scale;
}

Box extentOf(const Chart& chart, bool onRightAxis) {
  Box box;
  for (const ChartSeries& series : chart.series) {
    if (series.hidden || series.onRightAxis != onRightAxis) continue;
    for (const Point& point : series.points) {
      if (drawable(point.x, chart.x) && drawable(point.y, onRightAxis ? chart.right : chart.y)) {
        box.include(point);
      }
    }
  }
  return box;
}

/// A title as short as "t" stands at the end of its axis, which leaves more height for the plot.
bool titleAtEnd(const Chart& chart, const ChartLayout& layout) {
  return chart.x.title.size() <= 2 && !layout.right;
}

std::vector<Tick> verticalTicks(const Scale& scale, const ChartLayout& layout, const QFont& font) {
  return scale.ticks(static_cast<int>(layout.plot.height() / (24 * typeUnit(font))));
}

std::vector<Tick> horizontalTicks(const ChartAxis& axis, const ChartLayout& layout, const QFont& font) {
  const int room = std::max(2, static_cast<int>(layout.plot.width() / (64 * typeUnit(font))));
  if (axis.ticks.empty()) return layout.x.ticks(room);
  std::vector<Tick> ticks;
  const std::size_t stride = (axis.ticks.size() + room - 1) / room;
  for (std::size_t i = 0; i < axis.ticks.size(); i += stride)
    ticks.push_back(
        {axis.ticks[i], axis.tickNames.value(static_cast<qsizetype>(i), prettyNumber(axis.ticks[i]))});
  return ticks;
}

void setPen(vtkPen* pen, const QColor& colour, double width) {
  pen->SetColor(colour.red(), colour.green(), colour.blue(), colour.alpha());
  pen->SetWidth(static_cast<float>(width));
}

/// Every axis runs from 0 to 1 with our own ticks: VTK turns a log axis linear when one series is zero.
void setAxis(vtkAxis* axis, const Scale& scale, const std::vector<Tick>& ticks, const QString& title) {
  const ThemeColours& colours = themeColours();
  vtkNew<vtkDoubleArray> positions;
  vtkNew<vtkStringArray> labels;
  for (const Tick& tick : ticks) {
    positions->InsertNextValue(std::clamp(scale.fraction(tick.value), 0.0, 1.0));
    labels->InsertNextValue(tick.label.toStdString());
  }
  axis->SetVisible(true);
  axis->SetBehavior(vtkAxis::FIXED);
  axis->SetRange(0, 1);
  axis->SetCustomTickPositions(positions, labels);
  axis->SetTitle(title.toStdString());
  axis->SetTickLength(4);
  setPen(axis->GetPen(), blend(colours.canvas, colours.text, 0.4), 1);
  setPen(axis->GetGridPen(), colours.grid, 1);
  axis->GetLabelProperties()->SetColor(colours.mutedText.redF(), colours.mutedText.greenF(),
                                       colours.mutedText.blueF());
  axis->GetTitleProperties()->SetColor(colours.text.redF(), colours.text.greenF(), colours.text.blueF());
}

void addSeries(vtkChartXY* plots, const ChartSeries& series, const std::vector<Point>& points,
               const ChartLayout& layout, double unit) {
  const Scale& scale = series.onRightAxis && layout.right ? *layout.right : layout.y;
  vtkNew<vtkDoubleArray> xs;
  vtkNew<vtkDoubleArray> ys;
  xs->SetName("x");
  ys->SetName("y");
  for (const Point& point : points) {
    const Point at{layout.x.fraction(point.x), scale.fraction(point.y)};
    if (!std::isfinite(at.x) || !std::isfinite(at.y)) continue;
    xs->InsertNextValue(at.x);
    ys->InsertNextValue(std::clamp(at.y, -1e3, 1e3));
  }
  if (xs->GetNumberOfValues() == 0) return;
  vtkNew<vtkTable> table;
  table->AddColumn(xs);
  table->AddColumn(ys);
  const bool lone = xs->GetNumberOfValues() == 1;
  const auto add = [&](const QColor& colour, double extra, int lineType) {
    auto* plot = static_cast<vtkPlotPoints*>(plots->AddPlot(lone ? vtkChart::POINTS : vtkChart::LINE));
    plot->SetInputData(table, 0, 1);
    setPen(plot->GetPen(), colour, (series.width + extra) * unit);
    plot->GetPen()->SetLineType(series.line == LineStyle::none ? vtkPen::NO_PEN : lineType);
    plot->SetMarkerStyle((series.markers && !series.symbol) || lone ? vtkPlotPoints::CIRCLE
                                                                    : vtkPlotPoints::NONE);
    plot->SetMarkerSize(static_cast<float>((3 + 2 * series.width + extra) * unit));
  };
  // A halo would cover a narrow band.
  if (series.highlighted && series.lowerEdge.empty())
    add(blend(themeColours().canvas, colourOf(series), 0.28), 5, vtkPen::SOLID_LINE);
  add(colourOf(series), 0,
      series.line == LineStyle::dashed   ? vtkPen::DASH_LINE
      : series.line == LineStyle::dotted ? vtkPen::DOT_LINE
                                         : vtkPen::SOLID_LINE);
}

void paintAxesAndCurves(QPainter& painter, const Chart& chart, const ChartLayout& layout) {
  const QFont font = painter.font();
  const QRectF& area = layout.plot;
  vtkNew<vtkChartXY> plots;
  plots->SetAutoAxes(false);
  plots->SetLayoutStrategy(vtkChart::AXES_TO_RECT);
  plots->SetSize(vtkRectf(area.left(), layout.page.height() - area.bottom(), area.width(), area.height()));
  setAxis(plots->GetAxis(vtkAxis::BOTTOM), layout.x, horizontalTicks(chart.x, layout, font),
          titleAtEnd(chart, layout) ? QString() : chart.x.title);
  setAxis(plots->GetAxis(vtkAxis::LEFT), layout.y, verticalTicks(layout.y, layout, font), chart.y.title);
  if (layout.right) {
    setAxis(plots->GetAxis(vtkAxis::RIGHT), *layout.right, verticalTicks(*layout.right, layout, font),
            chart.right.title);
    plots->GetAxis(vtkAxis::RIGHT)->SetGridVisible(false);
  }
  vtkNew<vtkContextScene> scene;
  scene->SetGeometry(qRound(layout.page.width()), qRound(layout.page.height()));
  scene->AddItem(plots);
  for (const bool highlighted : {false, true}) {
    for (auto series = chart.series.rbegin(); series != chart.series.rend(); ++series) {
      if (series->hidden || series->highlighted != highlighted) continue;
      addSeries(plots, *series, series->points, layout, typeUnit(font));
      addSeries(plots, *series, series->lowerEdge, layout, typeUnit(font));
    }
  }
  vtkNew<vtkContext2D> context;
  context->Begin(makePainterDevice(painter, layout.page.height()));
  scene->Paint(context);
  context->End();
}

void paintBand(QPainter& painter, const ChartSeries& series, const ChartLayout& layout) {
  // A lower edge of 0 lies at the foot of a logarithmic axis.
  const auto place = [&](Point point) {
    return layout.positionOf({point.x, std::clamp(point.y, layout.y.min, layout.y.max)});
  };
  QPolygonF outline;
  for (const Point& point : series.points) outline << place(point);
  for (auto point = series.lowerEdge.rbegin(); point != series.lowerEdge.rend(); ++point)
    outline << place(*point);
  painter.setPen(Qt::NoPen);
  painter.setBrush(bandColourOf(series));
  painter.drawPolygon(outline);
}

/// On every point of a series with markers. Otherwise at intervals, shifted so that those of close curves
/// take turns.
void paintSymbols(QPainter& painter, const ChartSeries& series, int symbol, const ChartLayout& layout) {
  const double interval = series.markers ? 0 : layout.plot.width() / 7;
  double due = layout.plot.left() + interval * std::fmod(0.3 + 0.382 * symbol, 1.0);
  for (const Point& point : series.points) {
    const QPointF at = layout.positionOf(point, series.onRightAxis);
    if (!std::isfinite(at.y()) || at.x() < due || !layout.plot.adjusted(-1, -1, 1, 1).contains(at)) continue;
    paintSymbol(painter, series, at);
    while (interval > 0 && due <= at.x()) due += interval;
  }
}

void paintTag(QPainter& painter, const ChartSeries& series, const ChartLayout& layout) {
  const QPointF end = layout.positionOf(std::ranges::min(series.points, {}, &Point::x));
  painter.setPen(themeColours().mutedText);
  painter.drawText(QRectF(end - QPointF(5, 0), QSizeF(0, 0)),
                   Qt::AlignRight | Qt::AlignVCenter | Qt::TextDontClip, series.tag);
}

/// `headroom` is for a title.
ChartLayout layOutPlot(const Chart& chart, QSizeF page, const QFont& font, double headroom = 0) {
  const Box left = extentOf(chart, false);
  const Box right = extentOf(chart, true);
  ChartLayout layout{.page = page};
  layout.x = fitScale(chart.x, std::min(left.low.x, right.low.x), std::max(left.high.x, right.high.x));
  layout.y = fitScale(chart.y, left.low.y, left.high.y);
  if (!right.empty()) layout.right = fitScale(chart.right, right.low.y, right.high.y);

  const QFontMetricsF metrics(font);
  const double unit = typeUnit(font);
  double legendHeight = layOutLegend(chart, layout, font);
  layout.shortNames = legendHeight > page.height() / 5;
  if (layout.shortNames) legendHeight = layOutLegend(chart, layout, font);
  const double top = std::round(legendHeight + headroom + 12 * unit);
  const double foot = 12 + metrics.ascent() + (titleAtEnd(chart, layout) ? 0 : metrics.height() + 6);
  layout.plot = {0, top, 1, std::max(10.0, std::round(page.height() - foot) - top)};
  const auto margin = [&](const Scale& scale, const QString& title) {
    double widest = 28 * unit;
    for (const Tick& tick : verticalTicks(scale, layout, font)) {
      widest = std::max(widest, metrics.horizontalAdvance(tick.label));
    }
    return widest + 16 + (title.isEmpty() ? 0 : metrics.height() + 4);
  };
  layout.plot.moveLeft(std::round(margin(layout.y, chart.y.title)));
  const double rightMargin = layout.right ? margin(*layout.right, chart.right.title) : 28 * unit;
  layout.plot.setWidth(std::max(10.0, std::round(page.width() - rightMargin) - layout.plot.left()));
  return layout;
}

void paintPlot(QPainter& painter, const Chart& chart, const ChartLayout& layout) {
  const ThemeColours& colours = themeColours();
  const double unit = typeUnit(painter.font());
  painter.fillRect(QRectF({}, layout.page), colours.canvas);
  painter.setRenderHint(QPainter::Antialiasing);
  if (!chart.message.isEmpty()) {
    painter.setPen(colours.mutedText);
    painter.drawText(layout.plot, Qt::AlignCenter | Qt::TextWordWrap, chart.message);
    return;
  }
  for (const ChartSeries& series : chart.series) {
    if (!series.hidden && !series.lowerEdge.empty()) paintBand(painter, series, layout);
  }
  paintAxesAndCurves(painter, chart, layout);
  for (const ChartSeries& series : chart.series) {
    if (series.hidden || series.points.empty()) continue;
    if (series.symbol) paintSymbols(painter, series, *series.symbol, layout);
    if (!series.tag.isEmpty()) paintTag(painter, series, layout);
  }
  paintLegend(painter, chart, layout);
  if (titleAtEnd(chart, layout)) {
    painter.setPen(colours.text);
    painter.drawText(layout.plot.bottomRight() + unit * QPointF(9, 4), chart.x.title);
  }
  if (chart.cursor) {
    const double x = layout.positionOf({*chart.cursor, 1}).x();
    painter.setPen(QPen(colours.accent, 1.2 * unit));
    painter.drawLine(QPointF(x, layout.plot.top()), QPointF(x, layout.plot.bottom()));
  }
}

/// The main plot or one panel, as a chart of its own. Its series keep their numbers.
Chart partOf(const Chart& chart, std::optional<int> panel) {
  Chart part = chart;
  for (ChartSeries& series : part.series) {
    if (series.panel != panel) series = {.hidden = true};
    if (panel) series.inLegend = false;
  }
  if (!panel) return part;
  part.y = chart.panels[*panel];
  part.y.title.clear();
  part.marksName.clear();
  return part;
}

void paintPanel(QPainter& painter, const Chart& chart, int index, const ChartLayout& layout) {
  painter.save();
  painter.translate(layout.origin);
  paintPlot(painter, partOf(chart, index), layout);
  painter.setFont(scaledFont(painter.font(), 1, QFont::DemiBold));
  const auto first = std::ranges::find(chart.series, index, &ChartSeries::panel);
  painter.setPen(
      blend(first == chart.series.end() ? themeColours().text : colourOf(*first), themeColours().text, 0.3));
  const double length = QFontMetricsF(painter.font()).horizontalAdvance(chart.panels[index].title);
  const double left = std::max(0.0, std::min(layout.plot.left(), layout.page.width() - length - 4));
  painter.drawText(QRectF(left, 0, layout.page.width(), layout.plot.top() - 4),
                   Qt::AlignBottom | Qt::TextDontClip, chart.panels[index].title);
  painter.restore();
}

}  // namespace

QPointF ChartLayout::positionOf(Point point, bool onRightAxis) const {
  return {plot.left() + plot.width() * x.fraction(point.x),
          plot.bottom() - plot.height() * (onRightAxis && right ? *right : y).fraction(point.y)};
}

ChartLayout layOutChart(const Chart& chart, QSizeF page, const QFont& font) {
  if (chart.panels.empty()) return layOutPlot(chart, page, font);
  constexpr int rows = 2;
  const int columns = (static_cast<int>(chart.panels.size()) + rows - 1) / rows;
  // The main plot is 1.5 panels wide.
  const QSizeF cell(std::floor(page.width() / (columns + 1.5)), std::floor(page.height() / rows));
  const double left = page.width() - columns * cell.width();
  ChartLayout layout = layOutPlot(partOf(chart, std::nullopt), {left, page.height()}, font);
  for (int index = 0; index < std::ssize(chart.panels); ++index) {
    const int row = index / columns;
    layout.panels.push_back(layOutPlot(partOf(chart, index), cell, font, 12 * typeUnit(font)));
    layout.panels.back().origin = {left + index % columns * cell.width(), row * cell.height()};
  }
  return layout;
}

void paintChart(QPainter& painter, const Chart& chart, const ChartLayout& layout) {
  if (chart.panels.empty()) return paintPlot(painter, chart, layout);
  const double width = layout.panels.front().page.width() * std::ceil(0.5 * chart.panels.size());
  painter.fillRect(QRectF(0, 0, layout.page.width() + width, layout.page.height()), themeColours().canvas);
  paintPlot(painter, partOf(chart, std::nullopt), layout);
  for (int index = 0; index < std::ssize(chart.panels); ++index)
    paintPanel(painter, chart, index, layout.panels[index]);
}

QColor colourOf(const ChartSeries& series) {
  return series.colour.isValid() ? series.colour : themeColours().text;
}

void paintCallout(QPainter& painter, QPointF anchor, const QString& text, QSizeF page) {
  const ThemeColours& colours = themeColours();
  const double unit = typeUnit(painter.font());
  const QPointF padding = unit * QPointF(7, 4);
  QRectF box({}, QFontMetricsF(painter.font()).size(0, text) + 2 * QSizeF(padding.x(), padding.y()));
  const double gap = 14 * unit;
  const auto beside = [gap](double at, double length, double room) {
    return at + gap + length < room ? at + gap : std::max(1.0, at - gap - length);
  };
  box.moveTo(beside(anchor.x(), box.width(), page.width()), beside(anchor.y(), box.height(), page.height()));
  QColor fill = colours.canvas;
  fill.setAlpha(240);
  painter.setPen(colours.border);
  painter.setBrush(fill);
  painter.drawRoundedRect(box, 5 * unit, 5 * unit);
  painter.setPen(colours.text);
  painter.drawText(box.translated(padding), Qt::TextDontClip, text);
}

}  // namespace wavebound
