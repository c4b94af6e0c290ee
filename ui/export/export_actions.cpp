#include "ui/export/export_actions.h"

#include <QClipboard>
#include <QGuiApplication>
#include <QMenu>
#include <QPainter>

#include "solver/base/errors.h"
#include "solver/io/field_series.h"
#include "solver/io/listener_tables.h"
#include "solver/io/output_file.h"
#include "solver/io/result_tables.h"
#include "solver/simulation/error_pictures.h"
#include "ui/base/dialogs.h"
#include "ui/export/export_progress.h"
#include "ui/export/probe_tables.h"
#include "ui/plot/chart_view.h"
#include "ui/plot/figures.h"
#include "ui/plot/plot_panel.h"
#include "ui/plot/scale.h"
#include "ui/run/run_names.h"
#include "ui/run/session.h"
#include "ui/theme/controls.h"
#include "ui/theme/theme.h"
#include "ui/views/field_view.h"
#include "ui/views/view_pair.h"

namespace wavebound {
namespace {

constexpr QSize figureSize{1600, 1000};

QImage joined(const QImage& first, const QImage& second, QSize size) {
  QImage image = first.copy(QRect({}, size));
  if (image.isNull()) throw OutputError("There is not enough memory for a picture of this size.");
  QPainter(&image).drawImage(size.width() - second.width(), size.height() - second.height(), second);
  return image;
}

/// "paper’s scheme, degree 2, h = 0.05, k = 0.001, flux; the bound is guaranteed"
QString settingsOf(const RunRecord& record, const Frame& frame) {
  const Mesh& mesh = *frame.display->mesh;
  double size = 0;
  for (int cell = 0; cell < mesh.cellCount(); ++cell) size = std::max(size, cellDiameter(mesh, cell));
  const double step = record.rows()[std::min<std::size_t>(std::max(frame.row.step(), 1),
                                                          record.rows().size() - 1)][Quantity::k];
  const Problem& problem = record.problem();
  QStringList parts{phraseOf("method.scheme", problem), phraseOf("mesh.degree", problem),
                    "h = " + prettyNumber(size)};
  if (step > 0) parts << "k = " + prettyNumber(step);
  parts << phraseOf("estimator.elliptic", problem);
  return parts.join(", ") + (record.info().guaranteed() ? QObject::tr("; the bound is guaranteed")
                                                        : QObject::tr("; the bound is only an estimate"));
}

QString savedText(const QString& file) { return QObject::tr("Saved %1").arg(QFileInfo(file).fileName()); }

}  // namespace

ExportActions::ExportActions(Session* session, ViewPair* views, PlotPanel* plot, QMenu* menu)
    : QObject(views),
      session_(session),
      run_(session->run()),
      views_(views),
      plot_(plot),
      caption_(makeAction(this, {"figureCaption",
                                 tr("&Name the settings on figures"),
                                 tr("The scheme, h, k, and whether the bound is guaranteed"),
                                 {},
                                 "",
                                 true})),
      light_(makeAction(
          this, {"lightFigures", tr("Light figures in the &dark theme"), tr("For paper"), {}, "", true})) {
  const auto add = [this, menu](const ActionSpec& spec, const std::function<void()>& respond) {
    QAction* action = makeAction(menu, spec);
    menu->addAction(action);
    action->setEnabled(false);
    connect(run_, &RunController::began, action, [action] { action->setEnabled(true); });
    connect(action, &QAction::triggered, this, [this, respond] {
      run_->pause();
      respond();
    });
    return action;
  };
  menu->setObjectName("exportMenu");
  menu->setToolTipsVisible(true);
  add({"exportPicture",
       tr("&Picture…"),
       tr("A view or the window, as PNG at any size or to the clipboard"),
       {tr("Ctrl+P")}},
      [this] { exportPicture(); });
  add({"exportPlot", tr("P&lot as PDF or SVG…"), tr("The plot as a vector figure")},
      [this] { savePlot(views_->window(), ".pdf", figureSize); });
  add({"exportAnimation",
       tr("&Animation…"),
       tr("The run as MP4, GIF or numbered PNGs"),
       {tr("Ctrl+Shift+P")}},
      [this] { exportAnimation(); });
  add({"copyViews",
       tr("&Copy the views and the plot"),
       tr("Put them on the clipboard"),
       {tr("Ctrl+Shift+C")}},
      [this] {
        const std::vector<PictureSource> all = sources();
        const PictureSource& source = *std::ranges::find(all, QString("overview"), &PictureSource::stem);
        attempt(views_->window(), tr("Copied to the clipboard"),
                [&] { QGuiApplication::clipboard()->setImage(source.draw(source.size)); });
      });
  menu->addSeparator();
  add({"exportHistory", tr("&History as CSV…"), tr("Every term at every step so far")},
      [this] { exportHistory(); });
  for (const auto& entry : {std::pair(PlotKind::probes, ActionSpec{"exportProbes", tr("Pro&bes as CSV…"),
                                                                   tr("U at every probe against time")}),
                            {PlotKind::spectrum,
                             {"exportSpectra", tr("&Spectra as CSV…"),
                              tr("The amplitude at every probe against the angular frequency")}},
                            {PlotKind::cut,
                             {"exportCuts", tr("C&uts as CSV…"),
                              tr("U along every cut at the time shown, and its root mean square")}}}) {
    const PlotKind kind = entry.first;
    QAction* action = add(entry.second, [this, kind] { exportListeners(kind); });
    action->setVisible(false);
    connect(run_, &RunController::began, action, [this, action, kind] {
      const Problem& problem = run_->record().problem();
      action->setVisible(kind == PlotKind::cut ? !problem.cuts.empty() : !problem.probes.empty());
    });
  }
  add({"exportFields", tr("&Fields for ParaView…"),
       tr("u and the indicators of every frame on the timeline, as VTU files with a PVD")},
      [this] { exportFields(true); });
  add({"exportFrame", tr("&This frame for ParaView…"), tr("u and the indicators at the time shown")},
      [this] { exportFields(false); });
  menu->addSeparator();
  menu->addActions({caption_, light_});
}

FigurePainter ExportActions::dressed(FigurePainter paint) const {
  if (caption_->isChecked())
    paint = captioned(
        session_->document()->subject() + ": " + settingsOf(run_->record(), *run_->shown()->frame), paint);
  return [paint, light = light_->isChecked()](QPainter& painter, QSizeF page) {
    const LightColours colours(light);
    paint(painter, page);
  };
}

std::vector<PictureSource> ExportActions::sources() const {
  const auto dress = [this](const std::function<QImage(QSize)>& draw) {
    return [this, draw](QSize size) {
      const LightColours colours(light_->isChecked());
      if (!caption_->isChecked()) return draw(size);
      return figureImage(dressed([&](QPainter& painter, QSizeF page) {
                           painter.drawImage(QRectF({}, page),
                                             draw((page * painter.transform().m11()).toSize()));
                         }),
                         size);
    };
  };
  const auto field = [this](QSize size) {
    views_->catchUp();
    return views_->fieldView()->image(size);
  };
  const auto indicator = [this](QSize size) {
    views_->catchUp();
    return views_->indicatorView()->image(size);
  };
  const auto plot = [this](QSize size) { return chartImage(plot_->chartView()->chart(), size); };
  const auto both = [=](QSize size) {
    const QSize half(size.width() / 2, size.height());
    return joined(field(half), indicator({size.width() - half.width(), size.height()}), size);
  };
  const auto overview = [=](QSize size) {
    const int upper = size.height() * 3 / 5;
    return joined(both({size.width(), upper}), plot({size.width(), size.height() - upper}), size);
  };
  QWidget* window = views_->window();
  return {{tr("The wavefield"), "field", {1600, 1200}, dress(field)},
          {tr("The indicator map"), "indicator", {1600, 1200}, dress(indicator)},
          {tr("Both views"), "views", {2400, 900}, dress(both)},
          {tr("The plot"), "plot", figureSize, dress(plot)},
          {tr("Both views and the plot"), "overview", {1920, 1200}, dress(overview)},
          {tr("The window"), "window", 2 * window->size(), [this, window](QSize size) {
             views_->catchUp();
             return widgetImage(window, size);
           }}};
}

QString ExportActions::chooseFile(QWidget* parent, const QString& ending, const QStringList& filters) const {
  const Document* document = session_->document();
  const QString name =
      document->path().isEmpty() ? document->displayName() : QFileInfo(document->path()).completeBaseName();
  return chooseFileToSave(parent, tr("Export"), fileStem(name) + ending, filters);
}

ExportProgress* ExportActions::progressFor(const QString& file) {
  auto* progress = new ExportProgress(file, views_->window());
  connect(progress, &ExportProgress::message, this, &ExportActions::message);
  return progress;
}

bool ExportActions::attempt(QWidget* parent, const QString& success, const std::function<void()>& work) {
  try {
    work();
  } catch (const std::exception& error) {
    emit message(tr("The export failed, and no file was changed"));
    showFailure(parent, error.what());
    return false;
  }
  emit message(success);
  return true;
}

void ExportActions::exportPicture() {
  auto* dialog = new PictureDialog(
      PictureDialog::Kind::still, sources(),
      tr("Text and lines keep their proportions at any size. The plot can also be saved as PDF or SVG."),
      views_->window());
  connect(dialog, &PictureDialog::copyRequested, this, [this, dialog] {
    const auto copy = [dialog] {
      QGuiApplication::clipboard()->setImage(dialog->source().draw(dialog->pictureSize()));
    };
    if (attempt(dialog, tr("Copied to the clipboard"), copy)) dialog->accept();
  });
  connect(dialog, &PictureDialog::saveRequested, this, [this, dialog] {
    if (dialog->source().stem == "plot") {
      if (savePlot(dialog, ".png", dialog->pictureSize())) dialog->accept();
      return;
    }
    const QString file =
        chooseFile(dialog, '-' + dialog->source().stem + ".png", {tr("PNG picture (*.png)")});
    const auto save = [&] { savePng(dialog->source().draw(dialog->pictureSize()), toPath(file)); };
    if (!file.isEmpty() && attempt(dialog, savedText(file), save)) dialog->accept();
  });
  dialog->open();
}

bool ExportActions::savePlot(QWidget* parent, const QString& ending, QSize size) {
  const QString file = chooseFile(parent, "-plot" + ending, chartFileFilters());
  return !file.isEmpty() && attempt(parent, savedText(file), [&] {
    saveFigure(dressed(chartPainter(plot_->chartView()->chart())), toPath(file), size);
  });
}

void ExportActions::exportAnimation() {
  const std::vector<Snapshot>& snapshots = run_->record().snapshots();
  QString note = tr("From the %1 frames on the timeline, up to t = %2.")
                     .arg(snapshots.size())
                     .arg(snapshots.back().time(), 0, 'g', 4);
  if (run_->solver() != RunController::Solver::finished)
    note += tr(" Let the run finish first to have all of it.");
  auto* dialog = new PictureDialog(PictureDialog::Kind::animation, sources(), note, views_->window());
  connect(dialog, &PictureDialog::saveRequested, this, [this, dialog] {
    const int format = static_cast<int>(dialog->format());
    const QStringList endings{".mp4", ".gif", "-frames"};
    const QStringList filters{tr("MP4 video (*.mp4)"), tr("GIF animation (*.gif)"),
                              tr("A new folder of PNG pictures (*)")};
    const QString file = chooseFile(dialog, '-' + dialog->source().stem + endings[format], {filters[format]});
    if (file.isEmpty()) return;
    dialog->hide();
    film(*dialog, file);
    dialog->accept();
  });
  dialog->open();
}

void ExportActions::film(const PictureDialog& settings, const QString& file) {
  const int frames = settings.seconds() * MovieWriter::framesPerSecond;
  const double end = run_->record().snapshots().back().time();
  ExportProgress* progress = progressFor(file);
  connect(progress, &QDialog::finished, this, [this, time = run_->shown()->time()] { run_->seek(time); });
  progress->film(
      settings.format(), frames,
      [this, frames, end, draw = settings.source().draw, size = settings.pictureSize()](int frame) {
        run_->seek(end * frame / (frames - 1));
        return draw(size);
      });
}

void ExportActions::exportHistory() {
  const QString file = chooseFile(views_->window(), "-history.csv", {tr("CSV table (*.csv)")});
  if (file.isEmpty()) return;
  progressFor(file)->run([rows = run_->record().rows(), file](const std::stop_token& stop,
                                                              const ExportProgress::Report& report) {
    std::string table = historyHeader();
    for (const HistoryRow& row : rows) {
      throwIfCancelled(stop);
      table += historyLine(row);
      if (row.step() % 10'000 == 0) report(1.0 * row.step() / static_cast<double>(rows.size()));
    }
    writeAtomically(toPath(file), table);
  });
}

void ExportActions::exportListeners(PlotKind kind) {
  const QString ending = QString("-%1.csv").arg(plotNames.at(static_cast<std::size_t>(kind)));
  const QString file = chooseFile(views_->window(), ending, {tr("CSV table (*.csv)")});
  if (file.isEmpty()) return;
  // A new name needs no new run, so only the document has it.
  const Problem& edited = session_->document()->problem();
  const Problem& running = run_->record().problem();
  progressFor(file)->run(
      [problem = withoutAnnotations(edited) == withoutAnnotations(running) ? edited : running,
       probes = run_->probeRecord(), frame = run_->shown()->frame, kind,
       file](const std::stop_token& stop, const ExportProgress::Report&) {
        writeAtomically(toPath(file), kind == PlotKind::cut      ? cutTable(problem, *frame)
                                      : kind == PlotKind::probes ? signalTable(problem, probes, stop)
                                                                 : spectrumTable(problem, probes, stop));
      });
}

void ExportActions::exportFields(bool everyFrame) {
  const QString file = chooseFile(views_->window(), everyFrame ? "-fields.pvd" : "-frame.pvd",
                                  {tr("ParaView collection (*.pvd)")});
  if (file.isEmpty()) return;
  const std::vector<Snapshot> snapshots =
      everyFrame ? run_->record().snapshots() : std::vector{*run_->shown()};
  progressFor(file)->run([snapshots, file, companion = run_->enclosure().companion()](
                             const std::stop_token& stop, const ExportProgress::Report& report) {
    std::optional<ErrorPictures> errors;
    if (companion && !snapshots.front().extents.contains(FieldKind::error)) errors.emplace(companion);
    FieldSeriesWriter writer(toPath(file));
    double written = 0;
    for (const Snapshot& snapshot : snapshots) {
      writer.add(*(errors ? errors->complete(*snapshot.frame) : snapshot.frame));
      throwIfCancelled(stop);
      report(++written / static_cast<double>(snapshots.size()));
    }
    writer.commit();
  });
}

}  // namespace wavebound
