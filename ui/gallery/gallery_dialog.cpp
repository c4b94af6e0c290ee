#include "ui/gallery/gallery_dialog.h"

#include <QDialogButtonBox>
#include <QDir>
#include <QLabel>
#include <QListWidget>
#include <QMap>
#include <QPainter>
#include <QPainterPath>
#include <QPushButton>
#include <QScreen>
#include <QScrollArea>
#include <QStyledItemDelegate>
#include <QVBoxLayout>

#include "solver/io/examples.h"
#include "ui/forms/lesson_text.h"
#include "ui/theme/controls.h"
#include "ui/theme/theme.h"

namespace wavebound {
namespace {

constexpr int pictureRole = Qt::UserRole;
constexpr int exampleRole = Qt::UserRole + 1;  ///< its index; a heading has none

constexpr std::array lectures{"The paper: a posteriori estimation", "Schemes", "The ripple tank", "Drums"};

/// By the number in front of a lesson's file name.
int lectureOf(int number) {
  if (number >= 35) return 3;
  if (number >= 30 || (number >= 13 && number <= 15)) return 2;
  return number >= 18 && number <= 21 ? 1 : 0;
}

QSize cardSize() { return QSize(172, 150) * typeScale(); }

/// Paints an example as a card: its picture above its title.
class CardDelegate : public QStyledItemDelegate {
 public:
  using QStyledItemDelegate::QStyledItemDelegate;

  QSize sizeHint(const QStyleOptionViewItem& option, const QModelIndex& index) const override {
    if (index.data(exampleRole).isValid()) return cardSize();
    // A heading has a row to itself.
    return {static_cast<const QListWidget*>(parent())->maximumViewportSize().width() - 24,
            2 * option.fontMetrics.height()};
  }

  void paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const override {
    const ThemeColours& colours = themeColours();
    if (!index.data(exampleRole).isValid()) {
      painter->save();
      painter->setFont(scaledFont(option.font, 1.15, QFont::DemiBold));
      painter->setPen(colours.text);
      painter->drawText(option.rect.adjusted(6, 0, 0, -2), Qt::AlignBottom, index.data().toString());
      return painter->restore();
    }
    const bool chosen = option.state.testFlag(QStyle::State_Selected);
    const bool lit = chosen || option.state.testFlag(QStyle::State_MouseOver);
    const QRectF card = QRectF(option.rect).adjusted(4.5, 4.5, -4.5, -4.5);
    painter->save();
    painter->setRenderHints(QPainter::Antialiasing | QPainter::SmoothPixmapTransform);
    painter->setPen(QPen(lit ? colours.accent : colours.border, chosen ? 2 : 1));
    painter->setBrush(chosen ? blend(colours.canvas, colours.accent, 0.12) : colours.canvas);
    painter->drawRoundedRect(card, 8, 8);

    const double captionHeight = 2 * option.fontMetrics.height() + 8;
    const QRectF room = card.adjusted(6, 6, -6, -captionHeight);
    const auto picture = index.data(pictureRole).value<QImage>();
    if (picture.isNull()) {
      themedIcon("wavebound").paint(painter, room.toRect().adjusted(40, 10, -40, -10));
    } else {
      const double ratio = painter->device()->devicePixelRatioF();
      const QImage scaled =
          picture.scaled((room.size() * ratio).toSize(), Qt::KeepAspectRatio, Qt::SmoothTransformation);
      QRectF target({}, QSizeF(scaled.size()) / ratio);
      target.moveCenter(room.center());
      painter->drawImage(target, scaled);
    }
    painter->setPen(colours.text);
    painter->drawText(QRectF(room.left(), room.bottom(), room.width(), captionHeight),
                      Qt::AlignCenter | Qt::TextWordWrap, index.data().toString());
    painter->restore();
  }
};

QListWidget* exampleList() {
  auto* list = new QListWidget;
  list->setObjectName("examples");
  list->setViewMode(QListView::IconMode);
  list->setMovement(QListView::Static);
  list->setResizeMode(QListView::Adjust);
  list->setVerticalScrollMode(QAbstractItemView::ScrollPerPixel);
  list->setMouseTracking(true);
  list->setStyleSheet("QListView { border: none; background: transparent; }");
  list->setItemDelegate(new CardDelegate(list));
  const QStringList files = QDir(":/examples").entryList({"*.json"}, QDir::Files, QDir::Name);
  QMap<int, QList<int>> groups;
  for (int index = 0; index < files.size(); ++index)
    groups[lectureOf(files[index].section('-', 0, 0).toInt())] << index;
  for (const int lecture : groups.keys()) {
    (new QListWidgetItem(lectures[lecture], list))->setFlags(Qt::NoItemFlags);
    for (const int index : groups[lecture]) {
      const Example& example = builtInExamples()[index];
      auto* item = new QListWidgetItem(QString::fromStdString(example.problem.title), list);
      item->setData(exampleRole, index);
      item->setData(pictureRole, QImage(":/thumbnails/" + QString::fromStdString(example.name) + ".png"));
    }
  }
  return list;
}

}  // namespace

GalleryDialog::GalleryDialog(QWidget* parent) : QDialog(parent) {
  setWindowTitle(tr("Examples"));
  QListWidget* list = exampleList();
  QLabel* title = makeNote("", Role::title);
  auto* lesson = new LessonText;
  auto* lessonArea = new QScrollArea;
  lessonArea->setWidgetResizable(true);
  lessonArea->setWidget(lesson);
  auto* buttons = new QDialogButtonBox;
  QPushButton* run = buttons->addButton(tr("Run this example"), QDialogButtonBox::AcceptRole);
  run->setObjectName("run example");
  run->setDefault(true);
  buttons->addButton(tr("Close"), QDialogButtonBox::RejectRole);

  auto* side = new QWidget;
  side->setFixedWidth(qRound(290 * typeScale()));
  auto* column = new QVBoxLayout(side);
  column->setContentsMargins(6, 4, 4, 4);
  column->addWidget(title);
  column->addWidget(lessonArea, 1);
  column->addWidget(buttons);
  auto* row = new QHBoxLayout(this);
  row->addWidget(list, 1);
  row->addWidget(side);
  resize(QSize(5 * cardSize().width() + side->width() + 50, 4 * cardSize().height() + 26)
             .boundedTo(screen()->availableSize() - QSize(20, 50)));

  connect(list, &QListWidget::currentItemChanged, this, [this, title, lesson](const QListWidgetItem* item) {
    if (!item || !item->data(exampleRole).isValid()) return;
    chosen_ = item->data(exampleRole).toInt();
    const Problem& problem = builtInExamples()[chosen_].problem;
    title->setText(QString::fromStdString(problem.title));
    lesson->showLesson(problem.lesson, true);
  });
  const auto choose = [this] {
    accept();
    emit exampleChosen(builtInExamples()[chosen_]);
  };
  connect(list, &QListWidget::itemDoubleClicked, this, [choose](const QListWidgetItem* item) {
    if (item->data(exampleRole).isValid()) choose();
  });
  connect(buttons, &QDialogButtonBox::accepted, this, choose);
  connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
  list->setCurrentRow(1);
  list->setFocus();
}

}  // namespace wavebound
