#pragma once

#include <QLockFile>
#include <QTimer>
#include <memory>

#include "ui/base/background_job.h"

namespace wavebound {

class Document;

/// A copy of unsaved work in the user's data folder. Its lock shows whether a window still owns it.
class RecoveryCopy {
 public:
  /// A new one, with nothing in it yet.
  RecoveryCopy();
  /// The latest copy whose window is gone, or null.
  static std::unique_ptr<RecoveryCopy> findOrphan();

  /// Throws OutputError.
  void write(const std::string& problemJson, const QString& ownPath);
  void remove();

  QString problemFile() const { return stem_ + ".json"; }
  /// The file that the problem had been opened from or saved to; empty if none.
  QString ownPath() const;

 private:
  explicit RecoveryCopy(const QString& stem);

  QString stem_;
  QLockFile lock_;
};

/// Keeps a RecoveryCopy of the document for as long as it has unsaved changes.
class RecoveryKeeper : public QObject {
  Q_OBJECT

 public:
  RecoveryKeeper(const Document* document, QObject* parent);

  /// Carries on with a copy that has been restored.
  void takeOver(std::unique_ptr<RecoveryCopy> copy);
  /// Removes the copy, until the next edit.
  void discard();

 signals:
  void failed(const QString& message);

 private:
  void follow();
  void write();

  const Document* document_;
  std::unique_ptr<RecoveryCopy> copy_ = std::make_unique<RecoveryCopy>();
  QTimer delay_;
  BackgroundJob job_;
};

}  // namespace wavebound
