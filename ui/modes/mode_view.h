#pragma once

#include <QElapsedTimer>
#include <QTimer>
#include <QWidget>

class QLabel;

namespace wavebound {

class FieldView;
class ViewPair;
struct DrumModes;

/// One mode, swinging in the place of the indicator. Higher modes swing faster, in their true proportion as
/// far as the eye can follow.
class ModeView : public QWidget {
  Q_OBJECT

 public:
  explicit ModeView(ViewPair* views);

  /// With null it gives the place back.
  void swing(const DrumModes* modes, int index);

 signals:
  void closed();

 private:
  void draw();

  ViewPair* views_;
  FieldView* view_;
  QLabel* title_;
  const DrumModes* modes_ = nullptr;
  int index_ = 0;
  QTimer beat_;
  QElapsedTimer clock_;
};

}  // namespace wavebound
