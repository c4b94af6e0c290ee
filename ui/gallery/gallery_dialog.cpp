#include "ui/gallery/gallery_dialog.h"

#include <QDialogButtonBox>
#include <QLabel>
#include <QListWidget>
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

QSize cardSize() { return QSize(172, 150) * typeScale(); }

/// Paints an example as a card: its picture above its title.
class CardDelegate : public QStyledItemDelegate {
 public:
  using QStyledItemDelegate::QStyledItemDelegate;

  QSize sizeHint(const QStyleOptionViewItem&, const QModelIndex&) const override { return cardSize(); }

  void paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const override {
    const ThemeColours& colours = themeColours();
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
  for (const Example& example : builtInExamples()) {
    auto* item = new QListWidgetItem(QString::fromStdString(example.problem.title), list);
    item->setData(pictureRole, QImage(":/thumbnails/" + QString::fromStdString(example.name) + ".png"));
  }
  return list;
}

}  // namespace

GalleryDialog::GalleryDialog(QWidget* parent) : QDialog(parent) {
  setWindowTitle(tr("Examples"));
  QListWidget* list = exampleList();
  QLabel* title = makeNote("", Role::title);
  QLabel* lesson = makeNote("lesson text", Role::plain);
  lesson->setTextFormat(Qt::RichText);
  lesson->setAlignment(Qt::AlignTop);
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

  connect(list, &QListWidget::currentRowChanged, this, [title, lesson](int index) {
    if (index < 0) return;
    const Problem& problem = builtInExamples()[index].problem;
    title->setText(QString::fromStdString(problem.title));
    lesson->setText(lessonHtml(problem.lesson));
  });
  const auto choose = [this, list] {
    const Example& example = builtInExamples()[list->currentRow()];
    accept();
    emit exampleChosen(example);
  };
  connect(list, &QListWidget::itemDoubleClicked, this, choose);
  connect(buttons, &QDialogButtonBox::accepted, this, choose);
  connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
  list->setCurrentRow(0);
  list->setFocus();
}

}  // namespace wavebound
