#pragma once

#include <QWidget>

namespace wavebound {

class Document;

/// The page on which the domain is drawn, with its own tools, shape list and hint line. It wants all the room
/// to the right of the ProblemPanel, edits the document as the user draws, and meshes only while it is shown.
class DomainEditor : public QWidget {
  Q_OBJECT

 public:
  explicit DomainEditor(Document* document, QWidget* parent = nullptr);

 signals:
  /// The user has pressed "Done": show the views again and run.
  void finished();
};

}  // namespace wavebound
