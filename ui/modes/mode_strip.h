#pragma once

#include <QWidget>

#include "ui/modes/drum.h"

class QLabel;
class QListWidget;
class QPushButton;

namespace wavebound {

class ModeView;
class ViewPair;

/// A row of the first modes, with the chosen one's guaranteed bounds, and the offer to drive at its
/// frequency.
class ModeStrip : public QWidget {
  Q_OBJECT

 public:
  ModeStrip(Document* document, ViewPair* views);

  /// Shows and hides the strip.
  QAction* action() const { return action_; }

  /// With 0 it hides.
  void showModes(int count);
  const Drum& drum() const { return drum_; }

 signals:
  void message(const QString& text);

 private:
  void changeEvent(QEvent* event) override;
  void list();
  void describe();
  void drive();
  const Mode* chosen() const;

  Document* document_;
  ViewPair* views_;
  Drum drum_;
  QAction* action_;
  QListWidget* list_;
  QLabel* reading_;
  QLabel* notes_;
  QPushButton* drive_;
  QPushButton* more_;
  ModeView* view_ = nullptr;  ///< made when first needed
  const DrumModes* listed_ = nullptr;
  int chosen_ = -1;
};

}  // namespace wavebound
