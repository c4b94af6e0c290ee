#include "ui/theme/theme.h"

#include <QApplication>
#include <QDir>
#include <QFile>
#include <QFontDatabase>
#include <QIconEngine>
#include <QPainter>
#include <QStyle>
#include <QSvgRenderer>
#include <QToolTip>
#include <QWidget>
#include <array>
#include <utility>

namespace wavebound {
namespace {

constexpr int basePixelSize = 13;
Appearance current;

class ThemedIconEngine : public QIconEngine {
 public:
  explicit ThemedIconEngine(QByteArray svg) : svg_(std::move(svg)) {}

  void paint(QPainter* painter, const QRect& rect, QIcon::Mode mode, QIcon::State state) override {
    const ThemeColours& colours = themeColours();
    QColor colour = state == QIcon::On ? colours.accent : colours.text;
    if (mode == QIcon::Disabled) colour = blend(colours.window, colours.text, 0.35);
    QSvgRenderer(QByteArray(svg_).replace("currentColor", colour.name().toLatin1())).render(painter, rect);
  }

  QPixmap pixmap(const QSize& size, QIcon::Mode mode, QIcon::State state) override {
    QPixmap result(size);
    result.fill(Qt::transparent);
    QPainter painter(&result);
    paint(&painter, result.rect(), mode, state);
    return result;
  }

  QIconEngine* clone() const override { return new ThemedIconEngine(svg_); }

 private:
  QByteArray svg_;
};

QByteArray resource(const QString& path) {
  QFile file(path);
  return file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
}

QPalette themePalette() {
  const ThemeColours& colours = themeColours();
  QPalette palette(colours.window, colours.window);
  for (const auto role :
       {QPalette::WindowText, QPalette::Text, QPalette::ButtonText, QPalette::ToolTipText}) {
    palette.setColor(role, colours.text);
    palette.setColor(QPalette::Disabled, role, blend(colours.window, colours.text, 0.4));
  }
  palette.setColor(QPalette::Base, colours.canvas);
  palette.setColor(QPalette::ToolTipBase, colours.canvas);
  palette.setColor(QPalette::AlternateBase, colours.window);
  palette.setColor(QPalette::PlaceholderText, blend(colours.canvas, colours.text, 0.5));
  palette.setColor(QPalette::Mid, colours.border);
  palette.setColor(QPalette::Highlight, colours.accent);
  palette.setColor(QPalette::Link, colours.accent);
  palette.setColor(QPalette::HighlightedText, colours.onAccent);
  return palette;
}

QString themeStyleSheet() {
  const ThemeColours& colours = themeColours();
  const auto pixels = [](double factor) {
    return QString("%1px").arg(qRound(basePixelSize * typeScale() * factor));
  };
  const std::initializer_list<std::pair<const char*, QString>> values{
      {"@window", colours.window.name()},
      {"@canvas", colours.canvas.name()},
      {"@text", colours.text.name()},
      {"@muted", colours.mutedText.name()},
      {"@border", colours.border.name()},
      {"@accent", colours.accent.name()},
      {"@onAccent", colours.onAccent.name()},
      {"@good", colours.good.name()},
      {"@warning", colours.warning.name()},
      {"@error", colours.error.name()},
      {"@hover", blend(colours.window, colours.text, 0.09).name()},
      {"@chosen", blend(colours.canvas, colours.accent, 0.18).name()},
      {"@faint", blend(colours.window, colours.text, 0.35).name()},
      {"@bodySize", pixels(1)},
      {"@titleSize", pixels(1.25)},
      {"@formulaSize", pixels(1.25)}};
  QString sheet = QString::fromUtf8(resource(":/styles/widgets.qss"));
  for (const auto& [name, value] : values) sheet.replace(name, value);
  return sheet;
}

}  // namespace

void applyAppearance(Appearance appearance) {
  current = appearance;
  if (qApp->styleSheet().isEmpty()) {
    for (const QFileInfo& file : QDir(":/fonts").entryInfoList({"*.otf"})) {
      QFontDatabase::addApplicationFont(file.filePath());
    }
    QApplication::setStyle("Fusion");
  }
  QFont font;
  font.setFamilies({"Inter", "STIXGeneral"});
  font.setPixelSize(qRound(basePixelSize * typeScale()));
  font.setHintingPreference(QFont::PreferVerticalHinting);
  font.setStyleStrategy(QFont::NoSubpixelAntialias);
  QApplication::setFont(font);
  QApplication::setPalette(themePalette());
  QToolTip::setFont(font);
  qApp->setStyleSheet(themeStyleSheet());
}

Appearance currentAppearance() { return current; }

const ThemeColours& themeColours() {
  static const ThemeColours light{0xF3F4F7, 0xFFFFFF, 0x1A1F29, 0x565F6E, 0xD3D7DF, 0xE8EAEF,
                                  0x1F66D1, 0xFFFFFF, 0x12784A, 0x955A00, 0xC22E2E};
  static const ThemeColours dark{0x1E222A, 0x14171D, 0xE9ECF2, 0xA3ACBB, 0x3A414E, 0x272C36,
                                 0x6AA7FF, 0x0D1420, 0x55D194, 0xF2B950, 0xFF8078};
  return current.dark ? dark : light;
}

LightColours::LightColours(bool wanted) : wasDark_(std::exchange(current.dark, current.dark && !wanted)) {}

LightColours::~LightColours() { current.dark = wasDark_; }

double typeScale() { return current.presentation ? 1.4 : 1; }

double typeUnit(const QFont& font) { return 1.0 * QFontInfo(font).pixelSize() / basePixelSize; }

QFont scaledFont(QFont font, double factor, QFont::Weight weight) {
  font.setPixelSize(qRound(QFontInfo(font).pixelSize() * factor));
  font.setWeight(weight);
  return font;
}

QColor blend(const QColor& under, const QColor& over, double share) {
  const auto mix = [share](int a, int b) { return qRound(a + share * (b - a)); };
  return {mix(under.red(), over.red()), mix(under.green(), over.green()), mix(under.blue(), over.blue())};
}

void setRole(QWidget* widget, Role role) {
  constexpr std::array names{"plain",   "title",   "heading", "muted",   "good",    "warning", "error",
                             "formula", "primary", "card",    "invalid", "caution", "banner"};
  const QString name = names[static_cast<std::size_t>(role)];
  if (widget->property("role") == name) return;
  widget->setProperty("role", name);
  widget->style()->unpolish(widget);
  widget->style()->polish(widget);
  widget->update();
}

QIcon themedIcon(const QString& name) {
  return QIcon(new ThemedIconEngine(resource(":/icons/" + name + ".svg")));
}

}  // namespace wavebound
