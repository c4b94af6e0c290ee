#include "ui/plot/figures.h"

#include <QApplication>
#include <QBuffer>
#include <QPainter>
#include <QPdfWriter>
#include <QSvgGenerator>
#include <QWidget>

#include "solver/base/os.h"
#include "solver/io/output_file.h"
#include "ui/plot/chart_painter.h"
#include "ui/theme/theme.h"

namespace wavebound {
namespace {

/// Every figure is laid out on a page of about the same area, and then magnified.
QSizeF pageFor(QSize size) {
  constexpr double area = 720 * 480;
  return QSizeF(size) * std::sqrt(area / size.width() / size.height());
}

void paintPage(QPaintDevice& device, double magnification, QSize size, const FigurePainter& paint) {
  QFont font = QApplication::font();
  font.setHintingPreference(QFont::PreferNoHinting);
  QPainter painter(&device);
  painter.setFont(font);
  painter.scale(magnification, magnification);
  paint(painter, pageFor(size));
}

QImage blankImage(QSize size, const QColor& colour) {
  QImage image(size, QImage::Format_RGB32);
  if (image.isNull()) throw OutputError("There is not enough memory for a picture of this size.");
  image.fill(colour);
  return image;
}

QByteArray svgOf(const FigurePainter& paint, QSize size) {
  QBuffer buffer;
  QSvgGenerator svg;
  svg.setOutputDevice(&buffer);
  svg.setResolution(96);
  svg.setSize(size);
  svg.setViewBox(QRectF({}, pageFor(size)));
  svg.setTitle("Wavebound plot");
  svg.setDescription("");
  paintPage(svg, 1, size, paint);
  return buffer.buffer().replace("font-family=\"Inter\"",
                                 "font-family=\"Inter, Helvetica, Arial, sans-serif\"");
}

QByteArray pdfOf(const FigurePainter& paint, QSize size) {
  QBuffer buffer;
  buffer.open(QIODevice::WriteOnly);
  QPdfWriter pdf(&buffer);
  pdf.setCreator("Wavebound");
  pdf.setResolution(96);
  pdf.setPageSize(QPageSize(0.75 * pageFor(size), QPageSize::Point, {}, QPageSize::ExactMatch));
  pdf.setPageMargins({});
  paintPage(pdf, 1, size, paint);
  return buffer.data();
}

void save(const QByteArray& bytes, const std::filesystem::path& file) {
  writeAtomically(file, {bytes.data(), static_cast<std::size_t>(bytes.size())});
}

}  // namespace

Chart forPrint(Chart chart) {
  std::erase_if(chart.series, [](const ChartSeries& series) { return series.hidden; });
  std::vector<QColor> colours;
  for (ChartSeries& series : chart.series) {
    series.highlighted = false;
    // Bands, dotted reference lines and panels stand out as they are, and so does the legend's entry for
    // dashes.
    const bool dashes = series.line == LineStyle::dashed && series.points.empty();
    if (!series.lowerEdge.empty() || series.line == LineStyle::dotted || dashes || series.panel) continue;
    const auto known = std::ranges::find(colours, series.colour);
    series.symbol = static_cast<int>(known - colours.begin());
    if (known == colours.end()) colours.push_back(series.colour);
  }
  return chart;
}

FigurePainter chartPainter(const Chart& chart) {
  return [printed = forPrint(chart)](QPainter& painter, QSizeF page) {
    paintChart(painter, printed, layOutChart(printed, page, painter.font()));
  };
}

FigurePainter captioned(const QString& caption, FigurePainter paint) {
  return [caption, paint = std::move(paint)](QPainter& painter, QSizeF page) {
    const QRectF room(10, 5, page.width() - 20, page.height() / 5);
    const double height =
        std::ceil(std::min(room.height(), painter.boundingRect(room, Qt::TextWordWrap, caption).height())) +
        9;
    painter.fillRect(QRectF({}, page), themeColours().canvas);
    painter.setPen(themeColours().text);
    painter.drawText(room, Qt::TextWordWrap, caption);
    painter.translate(0, height);
    paint(painter, {page.width(), page.height() - height});
  };
}

QImage figureImage(const FigurePainter& paint, QSize size) {
  QImage image = blankImage(size, themeColours().canvas);
  paintPage(image, size.width() / pageFor(size).width(), size, paint);
  return image;
}

QImage chartImage(const Chart& chart, QSize size) { return figureImage(chartPainter(chart), size); }

QImage widgetImage(QWidget* widget, QSize size) {
  const double magnification =
      std::min(1.0 * size.width() / widget->width(), 1.0 * size.height() / widget->height());
  QImage image = blankImage(size, themeColours().window);
  image.setDevicePixelRatio(magnification);
  const QSize margin = (size / magnification - widget->size()) / 2;
  widget->render(&image, {margin.width(), margin.height()});
  image.setDevicePixelRatio(1);
  return image;
}

void savePng(const QImage& image, const std::filesystem::path& file) {
  QBuffer buffer;
  if (!image.save(&buffer, "PNG"))
    throw OutputError(os::textOf(file) + ": the picture could not be encoded.");
  save(buffer.data(), file);
}

void saveFigure(const FigurePainter& paint, const std::filesystem::path& file, QSize size) {
  const QString ending = QString::fromStdString(os::textOf(file.extension())).toLower();
  if (ending == ".svg") return save(svgOf(paint, size), file);
  if (ending == ".pdf") return save(pdfOf(paint, size), file);
  if (ending != ".png") throw OutputError(os::textOf(file) + ": end the name in .png, .svg or .pdf.");
  savePng(figureImage(paint, size), file);
}

void saveChart(const Chart& chart, const std::filesystem::path& file, QSize size) {
  saveFigure(chartPainter(chart), file, size);
}

}  // namespace wavebound
