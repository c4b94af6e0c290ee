#pragma once

#include <QWidget>

namespace wavebound {

class Document;

/// The first few sliders of the problem in a row, for when the left column is out of sight.
class SliderBar : public QWidget {
  Q_OBJECT

 public:
  explicit SliderBar(Document* document);

  /// The bar shows while it is wanted and the problem has a parameter.
  void setWanted(bool wanted);

 private:
  void rebuild();

  Document* document_;
  QStringList names_;
  QWidget* content_ = nullptr;
  bool wanted_ = false;
};

}  // namespace wavebound
