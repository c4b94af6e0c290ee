#include "ui/export/picture_dialog.h"

#include <QComboBox>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QLabel>
#include <QPushButton>
#include <QSpinBox>

#include "ui/theme/controls.h"
#include "ui/theme/theme.h"

namespace wavebound {
namespace {

QSpinBox* makeSpinBox(const char* name, int least, int most, int step, const QString& unit) {
  auto* box = new QSpinBox;
  box->setObjectName(name);
  box->setLocale(QLocale::c());
  box->setRange(least, most);
  box->setSingleStep(step);
  box->setSuffix(unit);
  box->setCorrectionMode(QAbstractSpinBox::CorrectToNearestValue);
  return box;
}

}  // namespace

PictureDialog::PictureDialog(Kind kind, std::vector<PictureSource> sources, const QString& note,
                             QWidget* parent)
    : QDialog(parent),
      kind_(kind),
      sources_(std::move(sources)),
      source_(new QComboBox),
      width_(makeSpinBox("export width", 64, kind == Kind::still ? 16000 : 4096, 100, " px")),
      height_(makeSpinBox("export height", 64, width_->maximum(), 100, " px")),
      preview_(new QLabel) {
  setWindowTitle(kind == Kind::still ? tr("Export a picture") : tr("Export an animation"));
  source_->setObjectName("export source");
  for (const PictureSource& each : sources_) source_->addItem(each.name);
  preview_->setFixedSize(QSize(560, 380) * typeScale());
  preview_->setAlignment(Qt::AlignCenter);
  setRole(preview_, Role::card);

  auto* form = new QFormLayout;
  form->setSpacing(8);
  form->addRow(tr("Of"), source_);
  form->addRow(tr("Width"), width_);
  form->addRow(tr("Height"), height_);
  if (kind == Kind::animation) addAnimationRows(form);
  form->addRow(makeNote("export note", Role::muted, note));
  auto* buttons = new QDialogButtonBox;
  const auto addButton = [&](const char* name, const QString& text, auto signal) {
    QPushButton* button = buttons->addButton(text, QDialogButtonBox::AcceptRole);
    button->setObjectName(name);
    connect(button, &QPushButton::clicked, this, signal);
    return button;
  };
  addButton("export save", tr("Save…"), &PictureDialog::saveRequested)->setDefault(true);
  if (kind == Kind::still)
    addButton("export copy", tr("Copy"), &PictureDialog::copyRequested)->setAutoDefault(false);
  buttons->addButton(tr("Close"), QDialogButtonBox::RejectRole)->setAutoDefault(false);
  connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);

  auto* grid = new QGridLayout(this);
  grid->setSizeConstraint(QLayout::SetFixedSize);
  grid->setHorizontalSpacing(14);
  grid->setColumnMinimumWidth(1, qRound(250 * typeScale()));
  grid->addWidget(preview_, 0, 0, 2, 1);
  grid->addLayout(form, 0, 1);
  grid->addWidget(buttons, 1, 1);

  previewDelay_.setSingleShot(true);
  previewDelay_.setInterval(150);
  connect(&previewDelay_, &QTimer::timeout, this, &PictureDialog::showPreview);
  for (QSpinBox* side : {width_, height_})
    connect(side, &QSpinBox::valueChanged, this, [this] { previewDelay_.start(); });
  connect(source_, &QComboBox::currentIndexChanged, this, &PictureDialog::suggestSize);
  connect(this, &QDialog::finished, this, &QObject::deleteLater);
  suggestSize();
}

void PictureDialog::addAnimationRows(QFormLayout* form) {
  seconds_ = makeSpinBox("export seconds", 1, 120, 1, " s");
  seconds_->setValue(8);
  format_ = new QComboBox;
  format_->setObjectName("export format");
  if (canEncodeMovies()) {
    format_->addItem(tr("MP4 video"), static_cast<int>(MovieFormat::mp4));
    format_->addItem(tr("GIF"), static_cast<int>(MovieFormat::gif));
  }
  format_->addItem(tr("Numbered PNGs"), static_cast<int>(MovieFormat::pngs));
  form->addRow(tr("Length"), seconds_);
  form->addRow(tr("Format"), format_);
  if (!canEncodeMovies())
    form->addRow(makeNote("export ffmpeg", Role::warning, tr("Install ffmpeg for MP4 and GIF.")));
}

const PictureSource& PictureDialog::source() const { return sources_[source_->currentIndex()]; }

QSize PictureDialog::pictureSize() const { return {width_->value(), height_->value()}; }

MovieFormat PictureDialog::format() const { return static_cast<MovieFormat>(format_->currentData().toInt()); }

int PictureDialog::seconds() const { return seconds_->value(); }

void PictureDialog::suggestSize() {
  const QSize size =
      kind_ == Kind::still ? source().size : source().size.scaled(1280, 720, Qt::KeepAspectRatio) / 2 * 2;
  width_->setValue(size.width());
  height_->setValue(size.height());
  showPreview();
}

void PictureDialog::showPreview() {
  previewDelay_.stop();
  const QSize room = (preview_->size() - QSize(12, 12)) * devicePixelRatioF();
  const QSize size = pictureSize().scaled(room, Qt::KeepAspectRatio).expandedTo({16, 16});
  QImage image = source().draw(2 * size).scaled(size, Qt::IgnoreAspectRatio, Qt::SmoothTransformation);
  image.setDevicePixelRatio(devicePixelRatioF());
  preview_->setPixmap(QPixmap::fromImage(image));
}

}  // namespace wavebound
