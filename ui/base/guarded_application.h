#pragma once

#include <QApplication>
#include <QMessageBox>
#include <QPointer>

namespace wavebound {

/// Survives an exception in an event handler, which would otherwise end the event loop: it drops that event,
/// and says so in a box.
class GuardedApplication : public QApplication {
 public:
  using QApplication::QApplication;

  bool notify(QObject* receiver, QEvent* event) override;

 private:
  void tell();

  std::string cause_;  ///< of the first exception that has not been told; empty if memory ran out
  bool pending_ = false;
  QPointer<QMessageBox> box_;
};

}  // namespace wavebound
