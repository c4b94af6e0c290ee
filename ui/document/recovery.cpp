#include "ui/document/recovery.h"

#include <QDir>
#include <QStandardPaths>
#include <QUuid>

#include "solver/io/output_file.h"
#include "solver/io/problem_file.h"
#include "ui/base/dialogs.h"
#include "ui/document/document.h"

namespace wavebound {
namespace {

QDir recoveryFolder() {
  return QStandardPaths::writableLocation(QStandardPaths::AppDataLocation) + "/recovery";
}

}  // namespace

RecoveryCopy::RecoveryCopy()
    : RecoveryCopy(recoveryFolder().filePath(QUuid::createUuid().toString(QUuid::Id128))) {}

RecoveryCopy::RecoveryCopy(const QString& stem) : stem_(stem), lock_(stem + ".lock") {
  lock_.setStaleLockTime(0);  // only the death of its process frees a lock
}

std::unique_ptr<RecoveryCopy> RecoveryCopy::findOrphan() {
  for (const QFileInfo& file : recoveryFolder().entryInfoList({"*.json"}, QDir::Files, QDir::Time)) {
    std::unique_ptr<RecoveryCopy> copy(new RecoveryCopy(file.dir().filePath(file.completeBaseName())));
    if (copy->lock_.tryLock()) return copy;
  }
  return nullptr;
}

void RecoveryCopy::write(const std::string& problemJson, const QString& ownPath) {
  recoveryFolder().mkpath(".");
  if (!lock_.isLocked()) lock_.tryLock();
  if (ownPath != this->ownPath()) writeAtomically(toPath(stem_ + ".path"), ownPath.toStdString());
  writeAtomically(toPath(problemFile()), problemJson);
}

void RecoveryCopy::remove() {
  QFile::remove(problemFile());
  QFile::remove(stem_ + ".path");
  lock_.unlock();
}

QString RecoveryCopy::ownPath() const {
  QFile file(stem_ + ".path");
  return file.open(QIODevice::ReadOnly) ? QString::fromUtf8(file.readAll()) : QString();
}

RecoveryKeeper::RecoveryKeeper(const Document* document, QObject* parent)
    : QObject(parent), document_(document) {
  delay_.setSingleShot(true);
  delay_.setInterval(700);
  connect(&delay_, &QTimer::timeout, this, &RecoveryKeeper::write);
  connect(document, &Document::problemChanged, &delay_, qOverload<>(&QTimer::start));
  connect(document, &Document::stateChanged, this, &RecoveryKeeper::follow);
}

void RecoveryKeeper::takeOver(std::unique_ptr<RecoveryCopy> copy) {
  copy_->remove();
  copy_ = std::move(copy);
}

void RecoveryKeeper::discard() {
  delay_.stop();
  job_.cancel();
  copy_->remove();
}

void RecoveryKeeper::follow() {
  if (document_->modified()) {
    delay_.start();
  } else {
    discard();
  }
}

void RecoveryKeeper::write() {
  if (!document_->modified()) return;
  job_.start([this, problem = document_->problem()](const BackgroundJob::Context& context) {
    context.post([this, json = problemToJson(problem)] {
      try {
        copy_->write(json, document_->path());
      } catch (const OutputError& error) {
        emit failed(tr("No copy is being kept in case of a crash. %1").arg(error.what()));
      }
    });
  });
}

}  // namespace wavebound
