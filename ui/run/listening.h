#pragma once

#include <QColor>
#include <QObject>
#include <optional>

#include "ui/base/background_job.h"
#include "ui/document/listener_edits.h"

namespace wavebound {

class Companion;
class Document;
class RunController;

/// The probes and cuts of the document: their edits, the few that the plot shows, and what those have heard.
class Listening : public QObject {
  Q_OBJECT

 public:
  static constexpr std::size_t mostPlotted = 6;

  Listening(Document* document, const RunController* run);

  const Problem& problem() const;
  const RunController& run() const { return *run_; }

  /// Adds or changes one, as an edit that can be undone. Throws InputError.
  void write(const Listener& listener);
  void remove(const Listener& listener);

  /// Whether it touches the domain that is on show.
  bool reaches(const Listener& listener) const;

  /// Brings it into the plot.
  void choose(Listener::Kind kind, std::size_t index);
  std::optional<Listener> chosen(Listener::Kind kind) const;

  /// The chosen probe with its neighbours in the list.
  std::vector<Listener> plottedProbes() const;

  /// Its place in the lists of the run, which has none until it has started again.
  std::optional<std::size_t> recorded(const Listener& listener) const;

  /// The exact solution at a plotted probe over the whole time, or else the companion. Empty until known.
  std::vector<Point> reference(const Listener& probe) const;

  static QColor colourOf(const Listener& listener);

 signals:
  void changed();
  /// The user has placed, moved or picked one of this kind.
  void attended(wavebound::Listener::Kind kind);

 private:
  /// What the reference signals are computed from.
  struct Source {
    std::vector<Point> points;
    std::shared_ptr<const Companion> companion;
    int run = 0;

    bool operator==(const Source&) const = default;
  };

  void followRun();

  Document* document_;
  const RunController* run_;
  std::size_t probe_ = 0;
  std::size_t cut_ = 0;
  std::size_t firstPlotted_ = 0;
  int runs_ = 0;
  Source asked_;
  std::vector<std::pair<Point, std::vector<Point>>> references_;
  BackgroundJob job_{BackgroundJob::Manner::modest};
};

}  // namespace wavebound
