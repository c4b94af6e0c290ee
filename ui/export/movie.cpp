#include "ui/export/movie.h"

#include <QBuffer>
#include <QImage>
#include <QProcess>
#include <QStandardPaths>

#include "solver/base/errors.h"
#include "solver/io/input_file.h"
#include "solver/io/output_file.h"
#include "ui/base/dialogs.h"

namespace wavebound {
namespace {

QString ffmpegProgram() { return QStandardPaths::findExecutable("ffmpeg"); }

/// ffmpeg's options for the best H.264 encoder that it has. Left to itself, a build without one would write
/// an older format, which slide programs do not play.
QStringList h264Encoder(const QString& target) {
  QProcess ffmpeg;
  ffmpeg.start(ffmpegProgram(), {"-nostdin", "-hide_banner", "-encoders"});
  if (!ffmpeg.waitForFinished() || ffmpeg.exitStatus() != QProcess::NormalExit || ffmpeg.exitCode() != 0)
    throw OutputError(toPath(target), "ffmpeg does not work. Install it again, or save numbered PNGs");
  const QByteArray encoders = ffmpeg.readAllStandardOutput();
  if (encoders.contains(" libx264 ")) return {"-c:v", "libx264", "-crf", "18", "-preset", "veryfast"};
  if (encoders.contains(" libopenh264 ")) return {"-c:v", "libopenh264", "-b:v", "12M"};
  throw OutputError(
      toPath(target),
      "This ffmpeg has no H.264 encoder. Install one with libx264 or libopenh264, or save a GIF "
      "or numbered PNGs");
}

}  // namespace

bool canEncodeMovies() { return !ffmpegProgram().isEmpty(); }

MovieWriter::MovieWriter(const QString& target, MovieFormat format)
    : target_(target),
      format_(format),
      staging_(QFileInfo(target).absoluteDir().filePath(".wavebound-XXXXXX")) {
  if (!staging_.isValid()) throw OutputError(toPath(target), staging_.errorString().toStdString());
  if (format == MovieFormat::pngs && QFileInfo::exists(target)) {
    throw OutputError(toPath(target), "It exists already. Choose a new name for the folder");
  }
  if (format == MovieFormat::mp4) encoder_ = h264Encoder(target);
  makeFolder(toPath(staging_.filePath("frames")));
}

void MovieWriter::add(const QImage& frame) {
  constexpr int quickCompression = 80;
  QBuffer png;
  if (!frame.save(&png, "PNG", quickCompression))
    throw OutputError(toPath(target_), "A frame could not be encoded");
  try {
    writeAtomically(toPath(staging_.filePath(QString::asprintf("frames/frame-%04d.png", frames_++))),
                    png.data().toStdString());
  } catch (const OutputError& error) {
    throw OutputError(toPath(target_), error.cause());
  }
}

void MovieWriter::commit(const std::stop_token& stop) {
  if (format_ == MovieFormat::pngs) {
    throwIfCancelled(stop);
    std::error_code error;
    std::filesystem::rename(toPath(staging_.filePath("frames")), toPath(target_), error);
    if (error) throw OutputError(toPath(target_), error.message());
    return;
  }
  if (format_ == MovieFormat::mp4) {
    // Slide programs play H.264 in 4:2:0 only, which needs even sides.
    // Without the tags a player guesses the matrix from the size, and shifts the colours.
    runFfmpeg(
        encoder_ + QStringList{"-vf",
                               "crop=trunc(iw/2)*2:trunc(ih/2)*2,scale=out_color_matrix=bt709:out_range=tv",
                               "-colorspace", "bt709", "-color_primaries", "bt709", "-color_trc",
                               "iec61966-2-1", "-color_range", "tv", "-pix_fmt", "yuv420p", "-movflags",
                               "+faststart", "-f", "mp4", "movie"},
        stop);
  } else {
    runFfmpeg({"-vf", "palettegen", "palette.png"}, stop);
    runFfmpeg({"-i", "palette.png", "-lavfi", "paletteuse=dither=none", "-f", "gif", "movie"}, stop);
  }
  const std::string movie = readBytes(toPath(staging_.filePath("movie")));
  throwIfCancelled(stop);
  writeAtomically(toPath(target_), movie);
}

// ffmpeg sees only our own names inside the staging folder, so nothing in the user's can pass for an option.
void MovieWriter::runFfmpeg(const QStringList& arguments, const std::stop_token& stop) const {
  QProcess ffmpeg;
  ffmpeg.setWorkingDirectory(staging_.path());
  const QStringList input{"-nostdin",   "-loglevel",
                          "error",      "-xerror",
                          "-framerate", QString::number(framesPerSecond),
                          "-i",         "frames/frame-%04d.png"};
  ffmpeg.start(ffmpegProgram(), input + arguments);
  if (!ffmpeg.waitForStarted())
    throw OutputError(toPath(target_), "ffmpeg did not start. Install it, or save numbered PNGs");
  while (ffmpeg.state() != QProcess::NotRunning && !ffmpeg.waitForFinished(50)) {
    if (stop.stop_requested()) ffmpeg.kill();
  }
  throwIfCancelled(stop);
  if (ffmpeg.exitStatus() == QProcess::NormalExit && ffmpeg.exitCode() == 0) return;
  throw OutputError(toPath(target_),
                    "ffmpeg failed: " + ffmpeg.readAllStandardError().trimmed().right(400).toStdString());
}

}  // namespace wavebound
