#pragma once

#include <QWidget>

namespace wavebound {

class Document;
class OfferButton;

/// One-click remedies for the fault that has stopped a run. It takes no room without one.
class FaultOffers : public QWidget {
  Q_OBJECT

 public:
  explicit FaultOffers(Document* document);

  /// `place` is a key of the problem. The offers go with the next edit.
  void offerFor(const QString& place, const QString& cause);

 private:
  OfferButton* followExact_;
  OfferButton* remove_;
  QString place_;
};

}  // namespace wavebound
