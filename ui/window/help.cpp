#include "ui/window/help.h"

#include <QBoxLayout>
#include <QDialog>
#include <QDialogButtonBox>
#include <QFile>
#include <QMainWindow>
#include <QMenuBar>
#include <QMessageBox>
#include <QPushButton>
#include <QRegularExpression>
#include <QTextBlock>
#include <QTextBrowser>

#include "ui/theme/theme.h"

namespace wavebound {
namespace {

QString row(const QString& keys, const QString& effect) {
  return QString("<tr><td style='color:%1; white-space:nowrap'>%2&nbsp;&nbsp;</td><td>%3</td></tr>")
      .arg(themeColours().accent.name(), keys.toHtmlEscaped(), effect.toHtmlEscaped());
}

QString heading(const QString& text) {
  return "<tr><td colspan='2' style='padding-top:10px'><b>" + text + "</b></td></tr>";
}

QString rowsOf(const QMenu* menu) {
  QString rows;
  for (const QAction* action : menu->actions()) {
    if (action->menu()) rows += rowsOf(action->menu());
    if (action->shortcut().isEmpty()) continue;
    const QString effect =
        action->objectName() == "play" ? QObject::tr("Run or pause") : action->text().remove('&').remove("…");
    rows += row(action->shortcut().toString(QKeySequence::NativeText), effect);
  }
  return rows;
}

/// Follows only the links between its own pages.
class ManualBrowser : public QTextBrowser {
 public:
  ManualBrowser() {
    setOpenLinks(false);
    setFrameShape(QFrame::NoFrame);
    document()->setDocumentMargin(16);
    connect(this, &QTextBrowser::anchorClicked, this, [this](const QUrl& link) {
      const QUrl target = source().resolved(link);
      if (target.scheme() != "qrc" || !QFile::exists(':' + target.path())) return;
      setSource(target.adjusted(QUrl::RemoveFragment));
      goToHeading(target.fragment());
    });
  }

  QVariant loadResource(int type, const QUrl& name) override {
    if (type != QTextDocument::ImageResource) return QTextBrowser::loadResource(type, name);
    const QImage image(":/manual/pictures/" + name.fileName());
    return image.scaledToWidth(std::min(image.width(), 820), Qt::SmoothTransformation);
  }

 private:
  void goToHeading(const QString& anchor) {
    static const QRegularExpression punctuation(R"([^\w -])");
    for (QTextBlock block = document()->begin(); block.isValid(); block = block.next()) {
      if (block.blockFormat().headingLevel() == 0 ||
          block.text().toLower().remove(punctuation).replace(' ', '-') != anchor)
        continue;
      moveCursor(QTextCursor::End);  // so that the heading comes to the top
      return setTextCursor(QTextCursor(block));
    }
  }
};

/// A window with the text above a Close button, which deletes itself.
QDialogButtonBox* frame(QTextBrowser* text, const char* name, const QString& title, QSize size,
                        QMainWindow* window) {
  auto* dialog = new QDialog(window);
  dialog->setObjectName(name);
  dialog->setAttribute(Qt::WA_DeleteOnClose);
  dialog->setWindowTitle(title);
  auto* buttons = new QDialogButtonBox(QDialogButtonBox::Close);
  QObject::connect(buttons, &QDialogButtonBox::rejected, dialog, &QDialog::close);
  auto* column = new QVBoxLayout(dialog);
  column->addWidget(text);
  column->addWidget(buttons);
  dialog->resize((size * typeScale()).boundedTo(window->size()));
  return buttons;
}

}  // namespace

void showKeys(QMainWindow* window) {
  QStringList sections;
  for (const QAction* entry : window->menuBar()->actions())
    sections << heading(entry->text().remove('&')) + rowsOf(entry->menu());
  sections << heading(QObject::tr("Mouse")) +
                  row(QObject::tr("drag"), QObject::tr("Pan, or turn the surface")) +
                  row(QObject::tr("right drag"), QObject::tr("Pan, with any tool")) +
                  row(QObject::tr("wheel"), QObject::tr("Zoom")) +
                  row(QObject::tr("Shift+wheel"), QObject::tr("Size of the brush")) +
                  row(QObject::tr("legend’s box"), QObject::tr("Hide or show a curve"));
  QString page = "<table width='100%'><tr>";
  for (const QStringList& column : {sections.mid(0, 3), sections.mid(3, 1), sections.mid(4)}) {
    page += "<td><table cellspacing='2'>" + column.join("") + "</table></td>";
  }

  auto* text = new QTextBrowser;
  text->setHtml(page + "</tr></table>");
  text->setFrameShape(QFrame::NoFrame);
  frame(text, "keysDialog", QObject::tr("Keys and mouse"), {860, 560}, window);
  static_cast<QDialog*>(text->window())->open();
}

void showManual(QMainWindow* window) {
  auto* text = new ManualBrowser;
  QDialogButtonBox* buttons = frame(text, "manualDialog", QObject::tr("Manual"), {900, 700}, window);
  QPushButton* back = buttons->addButton(QObject::tr("&Back"), QDialogButtonBox::ResetRole);
  back->setEnabled(false);
  QObject::connect(back, &QPushButton::clicked, text, &QTextBrowser::backward);
  QObject::connect(text, &QTextBrowser::backwardAvailable, back, &QWidget::setEnabled);
  text->setSource(QUrl("qrc:/manual/window.md"));
  text->window()->show();
}

void showAbout(QMainWindow* window) {
  QMessageBox::about(window, QObject::tr("About Wavebound"),
                     QObject::tr("<h3>Wavebound %1</h3><p>Solves the wave equation with finite elements, and "
                                 "bounds the error as it goes.</p>"
                                 "<p>The paper is E. H. Georgoulis, O. Lakkis and C. Makridakis, <i>A "
                                 "posteriori L<sup>∞</sup>(L<sup>2</sup>)-error "
                                 "bounds for finite element approximations to the wave equation</i>.</p>")
                         .arg(WAVEBOUND_VERSION));
}

}  // namespace wavebound
