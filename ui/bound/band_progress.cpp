#include "ui/bound/band_progress.h"

#include <QLabel>
#include <QPushButton>
#include <QVBoxLayout>

#include "ui/base/key_words.h"
#include "ui/run/run_controller.h"
#include "ui/theme/controls.h"
#include "ui/theme/theme.h"

namespace wavebound {

BandProgress::BandProgress(RunController* run) {
  QLabel* note = makeNote("bandProgress", Role::muted);
  auto* goOn = new QPushButton(tr("Narrow the band further"));
  goOn->setObjectName("narrowBand");
  goOn->setFocusPolicy(Qt::TabFocus);
  goOn->setToolTip(plainTip(tr("Going on may take minutes, and gigabytes of memory.")));
  auto* column = new QVBoxLayout(this);
  column->setContentsMargins(12, 6, 10, 0);
  column->setSpacing(4);
  column->addWidget(note);
  column->addWidget(goOn);
  setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
  hide();

  connect(goOn, &QPushButton::clicked, run, &RunController::narrowBand);
  connect(run, &RunController::changed, this, [this, run, note, goOn] {
    const EnclosureRunner& band = run->enclosure();
    setVisible(band.running() || band.outOfBudget());
    goOn->setVisible(band.outOfBudget());
    note->setText(band.outOfBudget()
                      ? tr("The band has used up its modest budget.")
                      : tr("Band: %1…").arg(band.stage().isEmpty() ? tr("Starting") : inWords(band.stage())));
  });
}

}  // namespace wavebound
