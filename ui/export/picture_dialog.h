#pragma once

#include <QDialog>
#include <QTimer>
#include <functional>
#include <vector>

#include "ui/export/movie.h"

class QComboBox;
class QFormLayout;
class QLabel;
class QSpinBox;

namespace wavebound {

/// Something in the window that can be drawn at any size.
struct PictureSource {
  QString name;
  QString stem;  ///< for the file's name
  QSize size;    ///< suggested
  std::function<QImage(QSize)> draw;
};

/// Asks what to draw and how large, with a preview; for an animation, also how long and in which format.
class PictureDialog : public QDialog {
  Q_OBJECT

 public:
  enum class Kind { still, animation };

  PictureDialog(Kind kind, std::vector<PictureSource> sources, const QString& note, QWidget* parent);

  const PictureSource& source() const;
  QSize pictureSize() const;
  /// Only for an animation.
  MovieFormat format() const;
  int seconds() const;

 signals:
  void saveRequested();
  void copyRequested();

 private:
  void addAnimationRows(QFormLayout* form);
  void suggestSize();
  void showPreview();

  Kind kind_;
  std::vector<PictureSource> sources_;
  QComboBox* source_;
  QSpinBox* width_;
  QSpinBox* height_;
  QComboBox* format_ = nullptr;
  QSpinBox* seconds_ = nullptr;
  QLabel* preview_;
  QTimer previewDelay_;
};

}  // namespace wavebound
