#pragma once

#include <QObject>

#include "ui/export/picture_dialog.h"
#include "ui/plot/figures.h"

class QAction;
class QMenu;

namespace wavebound {

class ExportProgress;
class PlotPanel;
class RunController;
class Session;
class ViewPair;
enum class PlotKind;

/// The Export menu: pictures, animations and numbers of the run that the window shows. Each pauses the run,
/// so that what is saved is what was seen.
class ExportActions : public QObject {
  Q_OBJECT

 public:
  ExportActions(Session* session, ViewPair* views, PlotPanel* plot, QMenu* menu);

  /// Whether figures are to be light, whatever the theme.
  QAction* lightAction() const { return light_; }

 signals:
  /// One line of plain text for the status bar.
  void message(const QString& text);

 private:
  std::vector<PictureSource> sources() const;
  /// Under the run's settings, and in the light theme, as far as the menu asks for that.
  FigurePainter dressed(FigurePainter paint) const;
  QString chooseFile(QWidget* parent, const QString& ending, const QStringList& filters) const;
  ExportProgress* progressFor(const QString& file);
  /// Reports the outcome, and returns whether it went well.
  bool attempt(QWidget* parent, const QString& success, const std::function<void()>& work);

  void exportPicture();
  bool savePlot(QWidget* parent, const QString& ending, QSize size);
  void exportAnimation();
  void film(const PictureDialog& settings, const QString& file);
  void exportHistory();
  void exportListeners(PlotKind kind);
  void exportFields(bool everyFrame);

  Session* session_;
  RunController* run_;
  ViewPair* views_;
  PlotPanel* plot_;
  QAction* caption_;
  QAction* light_;
};

}  // namespace wavebound
