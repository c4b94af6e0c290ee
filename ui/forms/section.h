#pragma once

#include <QAbstractButton>

namespace wavebound {

/// The heading of a part of a column, which folds the part away and then shows a summary of it.
/// Checked means open.
class SectionHeading : public QAbstractButton {
 public:
  SectionHeading(const QString& title, QWidget* body);

  void setSummary(const QString& summary);
  const QString& summary() const { return summary_; }
  QWidget* body() const { return body_; }

  QSize sizeHint() const override;

 private:
  void paintEvent(QPaintEvent* event) override;

  QWidget* body_;
  QString summary_;
};

}  // namespace wavebound
