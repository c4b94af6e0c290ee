#pragma once

#include <QImage>
#include <filesystem>
#include <functional>

#include "ui/plot/chart.h"

class QPainter;
class QWidget;

namespace wavebound {

/// Draws a figure on a page of the given size, in the painter's font.
using FigurePainter = std::function<void(QPainter&, QSizeF page)>;

/// The chart as every figure shows it: without its hidden curves, and with a symbol for each colour, so that
/// it can be read in grey.
Chart forPrint(Chart chart);

FigurePainter chartPainter(const Chart& chart);
/// The figure under a line of plain text.
FigurePainter captioned(const QString& caption, FigurePainter paint);

/// A figure with text and lines in proportion to the size. Throws OutputError if the memory runs out.
QImage figureImage(const FigurePainter& paint, QSize size);
QImage chartImage(const Chart& chart, QSize size);
/// A widget as it is laid out now, drawn afresh to fit `size` and centred on the window's colour.
QImage widgetImage(QWidget* widget, QSize size);

/// These throw OutputError, and then leave an existing file as it was.
void savePng(const QImage& image, const std::filesystem::path& file);
/// Saves as .png, or as vector .svg or .pdf, by the file's ending.
void saveFigure(const FigurePainter& paint, const std::filesystem::path& file, QSize size);
void saveChart(const Chart& chart, const std::filesystem::path& file, QSize size = {1600, 1000});

}  // namespace wavebound
