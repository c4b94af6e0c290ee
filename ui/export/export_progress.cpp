#include "ui/export/export_progress.h"

#include <QDialogButtonBox>
#include <QLabel>
#include <QProgressBar>
#include <QVBoxLayout>

#include "solver/io/output_file.h"
#include "ui/base/dialogs.h"
#include "ui/theme/controls.h"
#include "ui/theme/theme.h"

namespace wavebound {

ExportProgress::ExportProgress(const QString& file, QWidget* parent)
    : QDialog(parent), file_(file), bar_(new QProgressBar), job_(new BackgroundJob(this)) {
  setWindowTitle(tr("Export"));
  auto* buttons = new QDialogButtonBox;
  buttons->addButton(tr("Cancel"), QDialogButtonBox::RejectRole);
  auto* column = new QVBoxLayout(this);
  column->addWidget(makeNote("", Role::plain, tr("Writing %1…").arg(QFileInfo(file).fileName())));
  column->addWidget(bar_);
  column->addWidget(buttons);
  bar_->setMinimumWidth(qRound(340 * typeScale()));
  bar_->setValue(0);
  connect(buttons, &QDialogButtonBox::rejected, this, &ExportProgress::reject);
  connect(job_, &BackgroundJob::failed, this, &ExportProgress::fail);
  connect(job_, &BackgroundJob::finished, this, [this] {
    if (!next_) return end(tr("Saved %1").arg(QFileInfo(file_).fileName()));
    try {
      std::exchange(next_, {})();
    } catch (const OutputError& error) {
      fail(error.what());
    }
  });
  open();
}

void ExportProgress::run(std::function<void(const std::stop_token&, const Report&)> work) {
  job_->start([this, work = std::move(work)](const BackgroundJob::Context& context) {
    work(context.stop, [&](double share) { context.post([this, share] { showShare(share); }); });
  });
}

void ExportProgress::film(MovieFormat format, int frames, std::function<QImage(int)> draw) {
  frames_ = frames;
  draw_ = std::move(draw);
  try {
    movie_ = std::make_shared<MovieWriter>(file_, format);
    filmFrom(0, draw_(0));
  } catch (const OutputError& error) {
    fail(error.what());
  }
}

void ExportProgress::filmFrom(int frame, const QImage& image) {
  const bool last = frame + 1 == frames_;
  showShare(0.9 * (frame + 1) / frames_);
  run([movie = movie_, image, last](const std::stop_token& stop, const Report&) {
    movie->add(image);
    if (last) movie->commit(stop);
  });
  if (!last) next_ = [this, frame, following = draw_(frame + 1)] { filmFrom(frame + 1, following); };
}

void ExportProgress::showShare(double share) { bar_->setValue(qRound(100 * share)); }

void ExportProgress::reject() { end(tr("The export was cancelled, and no file was changed")); }

void ExportProgress::fail(const QString& cause) {
  end(tr("The export failed, and no file was changed"));
  showFailure(parentWidget(), cause);
}

void ExportProgress::end(const QString& text) {
  job_->cancel();
  movie_.reset();
  emit message(text);
  done(Accepted);
  deleteLater();
}

}  // namespace wavebound
