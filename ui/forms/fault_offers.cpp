#include "ui/forms/fault_offers.h"

#include <QHBoxLayout>

#include "ui/document/drive.h"
#include "ui/document/listener_edits.h"
#include "ui/document/offer_button.h"

namespace wavebound {

FaultOffers::FaultOffers(Document* document)
    : followExact_(new OfferButton("followExact", tr("Let the exact solution drive the walls"), document,
                                   driveWallsByExact)),
      remove_(new OfferButton("removeListener", tr("Remove it"), document, [this](Problem& problem) {
        removeListener(problem, place_.startsWith("cuts") ? Listener::Kind::cut : Listener::Kind::probe,
                       place_.section('[', 1).section(']', 0, 0).toUInt());
      })) {
  auto* row = new QHBoxLayout(this);
  row->setContentsMargins(10, 4, 10, 4);
  row->addWidget(followExact_);
  row->addWidget(remove_);
  row->addStretch();
  hide();
  connect(document, &Document::problemChanged, this, [this](Document::Change change) {
    if (change != Document::Change::annotated) hide();
  });
}

void FaultOffers::offerFor(const QString& place, const QString& cause) {
  place_ = place;
  followExact_->setVisible(cause.contains(R"("value": "exact")"));
  remove_->setVisible(place.startsWith("probes[") || place.startsWith("cuts["));
  setVisible(!followExact_->isHidden() || !remove_->isHidden());
}

}  // namespace wavebound
