#pragma once

#include <QImage>
#include <filesystem>

#include "ui/plot/chart.h"

namespace wavebound {

/// A chart with text and lines in proportion to the size.
QImage chartImage(const Chart& chart, QSize size);

/// Saves as .png, or as vector .svg or .pdf, by the file's ending. Throws OutputError, and then leaves an
/// existing file as it was.
void saveChart(const Chart& chart, const std::filesystem::path& file, QSize size = {1600, 1000});

}  // namespace wavebound
