#pragma once

#include <QStringList>
#include <QTemporaryDir>
#include <stop_token>

class QImage;

namespace wavebound {

enum class MovieFormat { mp4, gif, pngs };

/// Whether ffmpeg is installed, which MP4 and GIF need.
bool canEncodeMovies();

/// Gathers frames in a hidden folder beside the target. Nothing that exists is touched before commit(), and
/// without it nothing is left behind. For one thread at a time. Throws OutputError.
class MovieWriter {
 public:
  static constexpr int framesPerSecond = 25;

  /// Numbered PNGs go into `target` as a new folder.
  MovieWriter(const QString& target, MovieFormat format);

  void add(const QImage& frame);
  /// May throw Cancelled.
  void commit(const std::stop_token& stop);

 private:
  void runFfmpeg(const QStringList& arguments, const std::stop_token& stop) const;

  QString target_;
  MovieFormat format_;
  QStringList encoder_;
  QTemporaryDir staging_;
  int frames_ = 0;
};

}  // namespace wavebound
