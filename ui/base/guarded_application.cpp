#include "ui/base/guarded_application.h"

#include <QThread>
#include <QTimer>

#include "ui/base/dialogs.h"

namespace wavebound {

bool GuardedApplication::notify(QObject* receiver, QEvent* event) {
  try {
    return QApplication::notify(receiver, event);
  } catch (const std::exception& error) {
    if (QThread::currentThread() != thread()) throw;
    if (pending_ || box_) return true;
    pending_ = true;
    cause_ = dynamic_cast<const std::bad_alloc*>(&error) ? "" : error.what();
    // Later, since the event may be one of painting, in which no box can open.
    QTimer::singleShot(0, this, &GuardedApplication::tell);
    return true;
  }
}

void GuardedApplication::tell() {
  pending_ = false;
  const QString what =
      cause_.empty()
          ? tr("The memory ran out. Use a coarser mesh or a lower degree, or switch the true error off.")
          : tr("The last action failed: %1").arg(QString::fromStdString(cause_));
  box_ = showFailure(activeWindow(), what + tr("\n\nYour problem is kept, and can be saved."));
}

}  // namespace wavebound
