#include "ui/modes/mode_strip.h"

#include <QAction>
#include <QEvent>
#include <QHBoxLayout>
#include <QLabel>
#include <QListWidget>
#include <QPushButton>
#include <QScrollBar>
#include <QToolButton>

#include "solver/base/errors.h"
#include "ui/base/key_words.h"
#include "ui/document/document.h"
#include "ui/document/drive.h"
#include "ui/modes/mode_view.h"
#include "ui/plot/scale.h"
#include "ui/theme/controls.h"
#include "ui/theme/theme.h"
#include "ui/views/colour_scale.h"

namespace wavebound {
namespace {

constexpr int usualCount = 8;
constexpr int mostModes = 64;

double frequencyOf(const Mode& mode) { return std::sqrt(std::max(0.0, mode.lambda)); }

/// Whether it is the constant of a drum without a fixed wall.
bool rests(const Mode& mode) { return std::ranges::min(mode.shape) > 1 - 1e-6; }

QIcon sketchOf(const DrumModes& modes, const Mode& mode) {
  constexpr int shades = 65;
  std::array<QRgb, shades> colours{};
  for (int i = 0; i < shades; ++i)
    colours[i] = colourAt(ColourMap::blueRed, i / (shades - 1.0), currentAppearance().dark).rgb();
  QImage image(modes.sketchSize, QImage::Format_ARGB32);
  image.fill(Qt::transparent);
  const auto inside = [&](int x, int y) {
    return image.rect().contains(x, y) && modes.sketch[y * image.width() + x];
  };
  for (int y = 0; y < image.height(); ++y) {
    for (int x = 0; x < image.width(); ++x) {
      if (!inside(x, y)) continue;
      const bool rim = !inside(x - 1, y) || !inside(x + 1, y) || !inside(x, y - 1) || !inside(x, y + 1);
      const double value = std::clamp(modes.sketch[y * image.width() + x]->valueOf(mode.shape), -1.0, 1.0);
      image.setPixel(x, y,
                     rim ? themeColours().mutedText.rgb() : colours[qRound((value + 1) / 2 * (shades - 1))]);
    }
  }
  QIcon icon(QPixmap::fromImage(image));
  icon.addPixmap(QPixmap::fromImage(image), QIcon::Selected);
  return icon;
}

QString readingOf(const Mode& mode, int number) {
  if (rests(mode)) return QObject::tr("Mode %1 is the constant, with λ = 0. It does not swing.").arg(number);
  const QString start = QObject::tr("Mode %1: ").arg(number);
  const auto outwards = [](double low, double high) {
    const int digits = std::clamp(static_cast<int>(2.5 - std::log10((high - low) / high + 1e-12)), 4, 9);
    return prettyInterval(low, high, digits, " ≤ λ ≤ ");
  };
  if (std::isfinite(mode.low + mode.high))
    return start + outwards(mode.low, mode.high) + QObject::tr("  ✓ guaranteed");
  if (std::isfinite(mode.high))
    return start + QObject::tr("λ ≤ %1, with no lower bound")
                       .arg(prettyInterval(mode.high, mode.high, 6, "|").section('|', -1));
  return start + QObject::tr("λ ≈ %1, not guaranteed").arg(prettyNumber(mode.lambda, 6));
}

}  // namespace

ModeStrip::ModeStrip(Document* document, ViewPair* views)
    : document_(document),
      views_(views),
      drum_(document),
      action_(makeAction(this, {"modes",
                                tr("M&odes"),
                                tr("Show the shapes and frequencies in which the domain rings"),
                                {tr("O")},
                                "modes",
                                true})),
      list_(new QListWidget),
      reading_(makeNote("modeReading", Role::plain)),
      notes_(makeNote("modeNotes", Role::muted)),
      drive_(new QPushButton(tr("Drive at this ω"))),
      more_(new QPushButton(tr("More"))) {
  list_->setObjectName("modeList");
  list_->setAccessibleName(tr("Modes"));
  list_->setViewMode(QListView::IconMode);
  list_->setMovement(QListView::Static);
  list_->setWrapping(false);
  list_->setFrameShape(QFrame::NoFrame);
  list_->setStyleSheet("QListView { border: none; } QListView::item { padding: 1px; }");
  list_->setFocusPolicy(Qt::TabFocus);
  list_->setHorizontalScrollMode(QAbstractItemView::ScrollPerPixel);
  list_->setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  reading_->setTextInteractionFlags(Qt::TextSelectableByMouse);
  reading_->setToolTip(
      plainTip(tr("The true eigenvalue λ = ω² of −∇·(a∇φ) = λφ, on the polygon that is meshed.")));
  drive_->setObjectName("driveMode");
  more_->setObjectName("moreModes");
  QToolButton* close = makeIconButton("closeModes", "close", tr("Put the modes away"));

  QHBoxLayout* header = layOutUnderHeader(this, list_);
  header->setSpacing(6);
  header->addWidget(reading_, 1);
  for (QWidget* button : std::initializer_list<QWidget*>{drive_, more_, close}) {
    button->setFocusPolicy(Qt::TabFocus);
    header->addWidget(button);
  }
  notes_->setContentsMargins(8, 0, 8, 3);
  layout()->addWidget(notes_);
  hide();

  connect(action_, &QAction::triggered, this, [this](bool on) { showModes(on ? usualCount : 0); });
  connect(close, &QToolButton::clicked, this, [this] { showModes(0); });
  connect(more_, &QPushButton::clicked, this,
          [this] { drum_.setCount(std::min(2 * drum_.count(), mostModes)); });
  connect(drive_, &QPushButton::clicked, this, &ModeStrip::drive);
  connect(&drum_, &Drum::changed, this, &ModeStrip::list);
  connect(document, &Document::problemChanged, this, &ModeStrip::describe);
  connect(list_, &QListWidget::currentRowChanged, this, [this](int row) {
    chosen_ = row;
    describe();
  });
}

void ModeStrip::showModes(int count) {
  chosen_ = -1;
  listed_ = nullptr;
  action_->setChecked(count > 0);
  setVisible(count > 0);
  drum_.setCount(std::min(count, mostModes));
  list();
}

void ModeStrip::changeEvent(QEvent* event) {
  if (event->type() != QEvent::StyleChange || drum_.count() == 0) return;
  listed_ = nullptr;
  list();
}

const Mode* ModeStrip::chosen() const {
  const DrumModes* modes = drum_.modes();
  return modes && chosen_ >= 0 && chosen_ < std::ssize(modes->found.modes) ? &modes->found.modes[chosen_]
                                                                           : nullptr;
}

void ModeStrip::list() {
  const DrumModes* modes = drum_.modes();
  const QSize picture = QSize(88, 48) * typeScale();
  const QSize cell = picture + QSize(8, fontMetrics().height() + 8);
  list_->setIconSize(picture);
  list_->setFixedHeight(cell.height() + list_->horizontalScrollBar()->sizeHint().height());
  notes_->setMinimumHeight(fontMetrics().height() + 3);  // so that a note moves nothing as it arrives
  if (std::exchange(listed_, modes) != modes || !modes) {
    const QSignalBlocker quiet(list_);
    list_->clear();
    for (std::size_t i = 0; modes && i < modes->found.modes.size(); ++i) {
      const Mode& mode = modes->found.modes[i];
      auto* item = new QListWidgetItem(
          sketchOf(*modes, mode), "ω " + (rests(mode) ? "0" : prettyNumber(frequencyOf(mode), 4)), list_);
      item->setToolTip(readingOf(mode, static_cast<int>(i) + 1));
      item->setSizeHint(cell);
    }
    list_->setCurrentRow(chosen_);
  }
  describe();
}

void ModeStrip::describe() {
  const Mode* mode = chosen();
  if (mode && !view_) {
    view_ = new ModeView(views_);
    connect(view_, &ModeView::closed, list_, [this] { list_->setCurrentRow(-1); });
  }
  if (view_) view_->swing(mode ? drum_.modes() : nullptr, chosen_);
  if (drum_.count() == 0) return;

  const bool drivable = frequencyParameter(document_->problem()).has_value();
  reading_->setText(!drum_.state().isEmpty() ? drum_.state()
                    : mode                   ? readingOf(*mode, chosen_ + 1)
                           : tr("Click a mode to see it swing, and the bounds of its λ = ω²."));
  drive_->setEnabled(mode && !rests(*mode) && drivable);
  drive_->setToolTip(plainTip(drivable
                                  ? tr("Set the frequency of the source or the driven wall to this mode’s.")
                                  : tr("Nothing drives this problem with a slider for its frequency. In "
                                       "Draw, place a source or shake a wall.")));
  more_->setEnabled(drum_.modes() && !drum_.running() && drum_.count() < mostModes);

  if (!drum_.modes()) return notes_->setText(drum_.running() ? notes_->text() : QString());
  QStringList notes;
  for (const auto* sentences : {&drum_.modes()->found.notes, &drum_.modes()->found.reasons}) {
    for (const std::string& sentence : *sentences) notes << inWords(sentence);
  }
  notes_->setText(notes.join(' '));
}

void ModeStrip::drive() {
  try {
    const double frequency = frequencyOf(*chosen());
    document_->edit(tr("drive at a mode"), [frequency](Problem& problem) { driveAt(problem, frequency); });
    emit message(tr("Driving at ω = %1. A source on a mode’s calm line cannot excite it.")
                     .arg(prettyNumber(frequency, 5)));
  } catch (const InputError& fault) {
    emit message(QString::fromStdString(fault.cause()));
  }
}

}  // namespace wavebound
