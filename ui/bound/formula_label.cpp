#include "ui/bound/formula_label.h"

#include <QAbstractTextDocumentLayout>
#include <QPainter>
#include <QTextDocument>

#include "ui/theme/theme.h"

namespace wavebound {

FormulaLabel::FormulaLabel() {
  setObjectName("formula");
  setTextFormat(Qt::RichText);
  setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
  setRole(this, Role::formula);
}

void FormulaLabel::paintEvent(QPaintEvent*) {
  QTextDocument formula;
  formula.setDocumentMargin(0);
  formula.setDefaultFont(font());
  formula.setHtml(text());
  const double scale = std::min(1.0, width() / formula.size().width());
  QPainter painter(this);
  painter.translate(0, std::round((height() - scale * formula.size().height()) / 2));
  painter.scale(scale, scale);
  QAbstractTextDocumentLayout::PaintContext context;
  context.palette.setColor(QPalette::Text, themeColours().text);
  formula.documentLayout()->draw(&painter, context);
}

}  // namespace wavebound
