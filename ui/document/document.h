#pragma once

#include <QObject>
#include <QString>
#include <functional>
#include <memory>

#include "solver/problem/problem.h"

class QUndoStack;

namespace wavebound {

/// The problem in the window, with its file and the history of its edits.
class Document : public QObject {
  Q_OBJECT

 public:
  enum class Change {
    replaced,   ///< another problem: new, opened, recovered or an example
    edited,     ///< an edit, an undo or a redo that calls for a new run
    annotated,  ///< the run stays valid: a title, a lesson, a slider's range, a stroke that it has applied
  };
  Q_ENUM(Change)

  explicit Document(QObject* parent = nullptr);
  ~Document() override;

  const Problem& problem() const { return *problem_; }
  /// Empty until the problem has a file of its own.
  const QString& path() const { return path_; }
  bool modified() const;
  /// Whether leaving would lose work. Trying other settings on a lesson, which has no file, is not work.
  bool needsSaving() const;
  /// The file's name, or else the title, for the title bar.
  QString displayName() const;
  /// The title, or else that name, for a caption.
  QString subject() const;
  QUndoStack* undoStack() const { return undoStack_; }

  /// Forgets the history. FileActions::replace asks about unsaved work first.
  void replace(Problem problem, const QString& path = {});

  /// An undoable edit, named for the menu ("move shape"). Edits that follow each other with the same
  /// non-empty `mergeKey` are undone as one, until finishMerging().
  void edit(const QString& name, const std::function<void(Problem&)>& change, const QString& mergeKey = {});
  void finishMerging() { ++mergeRound_; }

  /// Records a stroke that the run has applied already. Undoing or redoing it is an ordinary edit.
  void addStroke(const BrushStroke& stroke);

  void markSaved(const QString& path);
  void markUnsaved();

 signals:
  void problemChanged(wavebound::Document::Change change);
  /// The path, the name or the modified state has changed.
  void stateChanged();

 private:
  class Edit;
  void show(std::shared_ptr<const Problem> problem);

  std::shared_ptr<const Problem> problem_;
  std::shared_ptr<const Problem> opened_;  ///< as it came; null if it was recovered
  QString path_;
  QUndoStack* undoStack_;
  int mergeRound_ = 0;
  bool recordingStroke_ = false;
};

/// Whether two problems differ at most in their texts, the ranges of their sliders, and their probes and
/// cuts.
bool sameRun(const Problem& one, const Problem& other);

/// The unit square with a pulse at rest in it.
Problem blankProblem();

/// Without the texts, the names and the sliders' ranges, which change no number of a run.
Problem withoutAnnotations(Problem problem);

}  // namespace wavebound
