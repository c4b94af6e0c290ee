#pragma once

#include <QWidget>

class QActionGroup;
class QLabel;
class QPushButton;
class QToolBar;

namespace wavebound {

class Canvas;
class Document;
class DomainPreview;
class Drawing;
enum class Tool;

/// The page on which the domain is drawn, with its own tools, shape list and hint line. It wants all the room
/// to the right of the ProblemPanel, edits the document as the user draws, and meshes only while it is shown.
class DomainEditor : public QWidget {
  Q_OBJECT

 public:
  explicit DomainEditor(Document* document, QWidget* parent = nullptr);

 signals:
  /// The user has pressed "Done": show the views again and run.
  void finished();

 private:
  bool event(QEvent* event) override;
  void keyPressEvent(QKeyEvent* event) override;

  QAction* addKeyedAction(QToolBar* bar, const QString& text, const QString& tip, char key,
                          QActionGroup* group);
  void addTools(QToolBar* bar, Tool first, Tool last);
  QToolBar* makeToolBar();
  QToolBar* makeWaveBar();
  QAction* readyMadeAction();
  QWidget* makeSideColumn();
  QLayout* makeGridRow();
  QAction* actionFor(const QKeyEvent& key) const;
  void followStyle();
  void showHint();
  void showNotice(const QString& text);
  void showMeshReport();
  void adviseOnNewShape();
  void adviseOnScheme();

  Drawing* drawing_;
  DomainPreview* preview_;
  Canvas* canvas_;
  QActionGroup* tools_;
  QActionGroup* operations_;
  QLabel* hint_;
  QPushButton* cutOut_;
  QPushButton* useTrapezoidal_;
  QLabel* report_;
  QPushButton* removeEntry_;
  QToolBar* toolBar_ = nullptr;
  QToolBar* waveBar_ = nullptr;  ///< walls and sources
  QWidget* side_ = nullptr;
};

}  // namespace wavebound
