#pragma once

#include <QDialog>

#include "ui/base/background_job.h"
#include "ui/export/movie.h"

class QProgressBar;

namespace wavebound {

/// Shows an export going on in the background, with a Cancel button. It reports how the export ended, and
/// then deletes itself.
class ExportProgress : public QDialog {
  Q_OBJECT

 public:
  using Report = std::function<void(double share)>;

  ExportProgress(const QString& file, QWidget* parent);

  /// Runs `work` on another thread.
  void run(std::function<void(const std::stop_token&, const Report&)> work);
  /// Draws so many frames on this thread, while another one writes them.
  void film(MovieFormat format, int frames, std::function<QImage(int frame)> draw);

  void reject() override;

 signals:
  void message(const QString& text);

 private:
  void filmFrom(int frame, const QImage& image);
  void showShare(double share);
  void fail(const QString& cause);
  void end(const QString& text);

  QString file_;
  QProgressBar* bar_;
  BackgroundJob* job_;
  std::function<void()> next_;  ///< what follows the job in hand; empty if it is the last
  std::shared_ptr<MovieWriter> movie_;
  std::function<QImage(int)> draw_;
  int frames_ = 0;
};

}  // namespace wavebound
