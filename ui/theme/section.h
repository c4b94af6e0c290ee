#pragma once

#include <QAbstractButton>

namespace wavebound {

/// The heading of a part of a column, which sums the part up and folds it away.
/// Checked means open.
class SectionHeading : public QAbstractButton {
 public:
  SectionHeading(const QString& title, QWidget* body);

  void setSummary(const QString& summary);

  QWidget* body() const { return body_; }

  QSize sizeHint() const override;

 private:
  void paintEvent(QPaintEvent* event) override;

  QWidget* body_;
  QString summary_;
};

}  // namespace wavebound
