#include "solver/io/output_file.h"

#include <QSaveFile>

namespace wavebound {

OutputError::OutputError(const std::filesystem::path& file, const std::string& cause)
    : std::runtime_error("Cannot write " + file.string() + ": " + cause + "."), cause_(cause) {}

void writeAtomically(const std::filesystem::path& file, std::string_view content) {
  // Renaming over a device or a pipe would destroy it.
  if (std::error_code error; std::filesystem::is_other(file, error)) {
    throw OutputError(file, "It is a device or a pipe, not a file");
  }
  QSaveFile output(QString::fromStdString(file.string()));
  const auto size = static_cast<qint64>(content.size());
  // Unbuffered, since commit() does not notice a failure of its own flush.
  if (!output.open(QIODevice::WriteOnly | QIODevice::Unbuffered) ||
      output.write(content.data(), size) != size || !output.commit()) {
    throw OutputError(file, output.errorString().toStdString());
  }
}

void makeFolder(const std::filesystem::path& folder) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) throw OutputError(folder, error.message());
}

}  // namespace wavebound
