#pragma once

#include <QColor>
#include <QFont>
#include <QIcon>

class QWidget;

namespace wavebound {

struct Appearance {
  bool dark = false;
  bool presentation = false;  ///< large type
  bool operator==(const Appearance&) const = default;
};

struct ThemeColours {
  QColor window;  ///< behind toolbars and side panels
  QColor canvas;  ///< behind views, plots and input fields
  QColor text;
  QColor mutedText;
  QColor border;
  QColor grid;
  QColor accent;
  QColor onAccent;
  QColor good;
  QColor warning;
  QColor error;
};

/// Styles the whole application. Widgets that paint themselves read themeColours() and font() as they paint;
/// one that caches them listens for QEvent::StyleChange.
void applyAppearance(Appearance appearance);
Appearance currentAppearance();
const ThemeColours& themeColours();
/// While one lives, whatever paints itself does so in the light theme, if that is `wanted`.
class LightColours {
 public:
  explicit LightColours(bool wanted);
  ~LightColours();
  LightColours(const LightColours&) = delete;
  LightColours& operator=(const LightColours&) = delete;

 private:
  bool wasDark_;
};

/// 1, or more in presentation mode: the factor for lengths that go with the type.
double typeScale();
/// The same factor for a painter's font.
double typeUnit(const QFont& font);

/// `font` at `factor` times its size.
QFont scaledFont(QFont font, double factor, QFont::Weight weight = QFont::Normal);

/// `share` of `over` on top of `under`.
QColor blend(const QColor& under, const QColor& over, double share);

/// How the style sheet shows a widget: `primary` is for buttons, `card` for frames, the rest for labels.
/// `invalid` gives an input field a red edge.
enum class Role {
  plain,
  title,
  heading,
  muted,
  good,
  warning,
  error,
  formula,
  primary,
  card,
  invalid,
  caution,
  banner
};
void setRole(QWidget* widget, Role role);

/// resources/icons/NAME.svg, with "currentColor" drawn in the text colour of whichever theme is current.
QIcon themedIcon(const QString& name);

}  // namespace wavebound
