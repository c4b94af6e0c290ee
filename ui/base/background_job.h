#pragma once

#include <QObject>
#include <functional>
#include <memory>
#include <stop_token>

namespace wavebound {

/// Runs one piece of work at a time on a thread that the window never waits for. Cancelling asks the work to
/// stop and abandons it, so the work must own its inputs, and may touch widgets only through `post`.
class BackgroundJob : public QObject {
  Q_OBJECT

 public:
  struct Context {
    std::stop_token stop;
    /// Has a function called on the window's thread, in order, unless the job is cancelled first.
    std::function<void(std::function<void()>)> post;
  };

  /// Modest work gives way to all other threads, and waits for the end of the work that it replaces, so that
  /// abandoned work cannot pile up.
  enum class Manner { eager, modest };

  explicit BackgroundJob(QObject* parent = nullptr) : QObject(parent) {}
  explicit BackgroundJob(Manner manner);
  ~BackgroundJob() override;

  /// Cancels the work in progress, if any.
  void start(std::function<void(const Context&)> work);
  /// Nothing more is heard of the work: no posted call and no signal.
  void cancel();
  bool running() const { return link_ != nullptr; }

  /// Whether any thread, abandoned or not, is still at work. QCoreApplication's destructor waits for them.
  static bool anyThreadAlive();

 signals:
  /// The work returned.
  void finished();
  /// The work threw. `message` is plain text.
  void failed(const QString& message);

 private:
  void customEvent(QEvent* event) override;

  struct Link;
  class Turns;
  std::shared_ptr<Link> link_;
  std::shared_ptr<Turns> turns_;  ///< null for eager work
};

}  // namespace wavebound
