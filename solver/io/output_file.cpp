#include "solver/io/output_file.h"

#include <QSaveFile>

namespace wavebound {

void writeAtomically(const std::filesystem::path& file, std::string_view content) {
  QSaveFile output(QString::fromStdString(file.string()));
  const auto size = static_cast<qint64>(content.size());
  if (!output.open(QIODevice::WriteOnly) || output.write(content.data(), size) != size || !output.commit()) {
    throw OutputError("Cannot write " + file.string() + ": " + output.errorString().toStdString());
  }
}

}  // namespace wavebound
